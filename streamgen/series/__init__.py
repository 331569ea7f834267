"""Generating functions as expressions, and all that follows from one. None knows a family.

    functions  what a counting method states: an expression in x, and equations for its unknowns
    expansion  its exact coefficients, against which it is checked before anyone sees it
    printing   its text, as the OEIS writes it
    rational   quotients of polynomials, in their usual form

It imports SymPy, which takes half a second, so whatever only counts imports this late.
"""
