"""Counting where the links between two elements depend on more than their cells.

    values   what is added up: integers, or polynomials in the sums that the sentence bounds
    roles    a summand's roles, and the links between two of them
    kinds    what an element, or a cycle of them, still needs; when two are twins; heaps of them
    merging  heaps of different kinds that have the same effect
    series   tables of heaps by size, with their products, exponentials and logarithms

The methods for an order use the first four. Axioms are formulas in the last.
"""
