"""The kinds of restriction. A definition stores each by its place in its variant's `kinds`."""
