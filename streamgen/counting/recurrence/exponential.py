"""Guessing an exponential generating function, for structures that are sets of components."""

from fractions import Fraction
from itertools import accumulate
from math import comb, factorial
from typing import Any

import sympy
from flint import nmod_poly
from sympy import Expr

from streamgen.counting.recurrence.fitting import PRIME, Terms, guess
from streamgen.counting.recurrence.writing import quotient_of
from streamgen.series.functions import X

_MOST_TERMS = 60
_MOST_ORDER = 8


def guess_exponential(terms: Terms) -> Expr | None:
    """exp(C(x)) - 1, where C' is rational, or C is a sum of polynomials times exponentials.

    It is fitted to the first terms, and checked against all.
    """
    components = _components(terms[:_MOST_TERMS])
    slopes = [Fraction(count, factorial(n)) for n, count in enumerate(components)]
    sequences: tuple[Terms, Terms] = slopes, components
    forms = zip(sequences, _residues(terms), (_integral, _exponentials), strict=True)
    for sequence, residues, exponent_of in forms:
        fit = guess(sequence, most_degree=0)
        if fit and fit.order <= _MOST_ORDER and fit.holds(residues):
            above, below = quotient_of(fit, sequence)
            if (exponent := exponent_of(sympy.apart(above / below / X, X))) is not None:
                logarithms, rest = sympy.sift(
                    sympy.Add.make_args(exponent), lambda part: part.has(sympy.log), binary=True
                )
                powers = (part.as_coeff_Mul() for part in logarithms)
                product = sympy.Mul(*(logarithm.args[0] ** power for power, logarithm in powers))
                return product * sympy.exp(sympy.Add(*rest)) - 1
    return None


def _components(terms: Terms) -> list[int | Fraction]:
    """Solve a(n) = Σ C(n - 1, k - 1)·c(k)·a(n - k) for c, the numbers of components."""
    found: list[int | Fraction] = []
    for n, term in enumerate(terms, 1):
        smaller = (comb(n - 1, k - 1) * c * terms[n - k - 1] for k, c in enumerate(found, 1))
        found.append(term - sum(smaller))
    return found


def _residues(terms: Terms) -> tuple[list[Any], list[Any]]:
    """The coefficients of C' = A'/A, and the c(n), for all the terms, as flint's `nmod`s.

    Exactly, they would take time quadratic in the number of terms.
    """
    factorials = list(accumulate(range(1, len(terms) + 1), lambda f, n: f * n % PRIME, initial=1))
    pairs = zip((1, *terms), factorials, strict=True)
    series = nmod_poly([t.numerator * pow(t.denominator * f, -1, PRIME) for t, f in pairs], PRIME)
    slope = series.derivative() * series.inverse_series_trunc(len(terms))
    slopes = [slope[n] for n in range(len(terms))]
    return slopes, [each * f for each, f in zip(slopes, factorials, strict=False)]


def _integral(slope: Expr) -> Expr | None:
    """Integrate partial fractions from 0, or give None if a pole is not rational."""
    total = sympy.Integer(0)
    for part in sympy.Add.make_args(slope):
        if part.is_polynomial(X):
            total += sympy.integrate(part, X)
        elif pole := _pole(part):
            weight, base, power = pole
            if power == 1:
                total -= weight / base * sympy.log(1 - base * X)
            else:
                total += weight / base / (power - 1) * ((1 - base * X) ** (1 - power) - 1)
        else:
            return None
    logarithms, rest = sympy.sift(sympy.Add.make_args(total), lambda p: p.has(sympy.log), True)
    plain = sympy.Add(*rest)
    return sympy.Add(*logarithms) + min(plain, sympy.factor(plain), key=sympy.count_ops)


def _exponentials(ordinary: Expr) -> Expr | None:
    """C(x), from the partial fractions of the sum of c(n + 1)·xⁿ."""
    slope = sympy.Integer(0)
    for part in sympy.Add.make_args(ordinary):
        if part.is_polynomial(X):
            slope += part / factorial(sympy.degree(part, X))
        elif pole := _pole(part):
            weight, base, power = pole
            rising = (comb(power - 1, k) * (base * X) ** k / factorial(k) for k in range(power))
            slope += weight * sum(rising) * sympy.exp(base * X)
        else:
            return None
    integral = sympy.integrate(sympy.expand(slope), X)
    return sympy.expand(integral - integral.subs(X, 0))


def _pole(part: Expr) -> tuple[Expr, Expr, int] | None:
    """Give w, b and k if a part is w/(1 - b·x)^k, and else None."""
    above, below = sympy.fraction(sympy.together(part))
    _, [(factor, power), *others] = sympy.factor_list(below, X)
    if others or above.has(X) or sympy.degree(factor, X) != 1:
        return None
    return part.subs(X, 0), -factor.coeff(X, 1) / factor.coeff(X, 0), int(power)
