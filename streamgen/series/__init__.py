"""Generating functions as expressions, and all that follows from one. None knows a family.

    functions            what a method states: an expression in x, and equations for its unknowns
    grammars, polya      those of context-free grammars, and of sets and cycles
    substitution, elimination, algebraic    from a polynomial system to one equation or a root
    sections, constants  the function of a(2n) or a(n + 1), and with another a(0)
    rational, tidying, printing             its usual form, and its text as the OEIS writes it
    expansion            its exact coefficients, against which it is checked before anyone sees it
    growth, pari         its asymptotics, and a program for its terms
    polynomials          the way from SymPy to FLINT and back

It imports SymPy, which takes half a second, so whatever only counts imports this late.
"""
