"""Discover integer sequences by counting the models of two-variable logic."""
