"""Counting trees, functions and partitions under rules about neighbours alone.

    fragment  which sentences these are, and what they say of one element
    series    generating functions whose coefficients are kept apart by some counters
    views     what an element may show to its neighbours, given what it sees of them

`methods/neighbourhoods.py` assembles them.
"""
