"""Compiling a sentence to a signed sum of sets of worlds, each simple enough to count."""
