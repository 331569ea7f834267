"""Counting where the 2-tables that a pair may have depend on more than its cells.

    values  what is added up: integers, or polynomials in the sums that the sentence bounds
    stars   a summand's star types, and the 2-tables between two of them
    bags    multisets of partly connected elements, and how two are joined
    series  a table of bags for each size, with products, exponentials and logarithms

The methods for an order use the first three. Axioms are formulas in the last.
"""
