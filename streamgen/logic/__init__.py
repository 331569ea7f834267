"""Sentences: their syntax, printing and canonical forms."""
