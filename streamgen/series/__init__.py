"""Generating functions as expressions, and all that follows from one. None knows a family.

    functions            what a method states: an expression in x, and equations for its unknowns
    grammars, polya      those of context-free grammars, and of sets and cycles
    elimination, algebraic                  from a polynomial system to one equation or a root
    sections, constants  the function of a(2n) or a(n + 1), and with another a(0)
    rational, tidying, printing             its usual form, and its text as the OEIS writes it
    expansion            its exact coefficients, against which it is checked before anyone sees it
    growth, pari         its asymptotics, and a program for its terms
    polynomials          the way from SymPy to FLINT and back

These import SymPy, which takes half a second, so whatever only counts imports them late. The
following need only FLINT:

    systems, substitution, resultants       from a grammar to a few equations, and to one
    holonomic, newton, continuation         many terms, by that one's recurrence or by iteration
    unrolling                               that recurrence's terms, compiled
    rings                                   quotients and linear relations of polynomials
"""
