"""Lifted model counting. Start at `spectrum.py`, which is the whole way from a sentence to terms.

docs/walkthrough.md follows one sentence through it. `formula` and `recurrence` explain the terms.
`sizes.py` counts a sentence by the size of a predicate.

These count without a sentence:

    products, exponentials   multisets of sizes and sets of blocks, under `multiplicities`
    ordered_trees            plane trees, by their equation
    permutations             by cycles, by ranks, in a band, or avoiding patterns
"""
