"""Lifted model counting. docs/walkthrough.md follows one sentence through it.

`spectrum` is the way in. It has a sentence compiled (`compile`) into summands, poses each one's
cell graph (`graph`) as a `problem`, and adds up what `solve` gets from one of the `methods`.
`formula` turns the same graphs into a formula, and `models` lists the smallest models.
"""
