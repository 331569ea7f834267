"""Usual names of functions, from which suggestions take their order."""

EXAMPLES = """
functions on [n]
    with no fixed points
    with exactly one fixed point
    with k fixed points
    in which every element has at most two preimages
    with exactly two components
    with an even number of fixed points
    without fixed points
    up to isomorphism
idempotent functions
connected functions on n labeled nodes
functions from [n] to [n]
"""
