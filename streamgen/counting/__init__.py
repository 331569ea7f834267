"""Lifted model counting. Start at `spectrum.py`, which is the whole way from a sentence to terms.

docs/walkthrough.md follows one sentence through it. `formula` and `recurrence` explain the terms.
"""
