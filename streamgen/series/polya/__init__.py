"""Generating functions of sets and cycles of structures, by the symbolic method and Pólya's theory.

`systems` has the equations, `marks` takes counts of things out of them, `shortening` makes them few
and short with the help of `fractions`, and `writing` gives the `Series`.
"""
