"""Putting a derived expression in a form that a person can read."""

from collections.abc import Iterable

import sympy
from sympy import Expr

from streamgen.series.functions import X
from streamgen.series.printing import written
from streamgen.series.rational import quotient

LONGEST = 400
"""The most characters of a formula that is still worth reading."""


def readable(expression: Expr) -> Expr:
    """The shortest of a few tidy forms.

    >>> from streamgen.series.functions import K, product_over
    >>> readable(product_over(K, 1, 1 / (1 - X**K)) - product_over(K, 2, 1 / (1 - X**K)))
    x*Product(1/(1 - x**k), (k, 1, oo))
    """
    expression = expression.replace(
        lambda each: each.is_Pow and each.base.is_Pow and each.base.base == X,
        lambda each: X ** (each.base.exp * each.exp),
    )
    products = expression.atoms(sympy.Product)
    whole = {each: _from_the_first(each, products) for each in products}
    return _shortest(map(tidied, dict.fromkeys([expression, expression.xreplace(whole)])))


def in_lowest_terms(expression: Expr, variable: Expr = X) -> Expr:
    """Write a rational function as one fraction. Leave anything else.

    >>> in_lowest_terms(1 + X / (1 - X)), in_lowest_terms(X / ((1 - X) * (1 - X**2)))
    (1/(1 - x), x/((1 - x)*(1 - x**2)))
    """
    scale, rest = expression.as_independent(variable, as_Add=False)
    if not _is_rational(rest, variable) or rest.is_Atom:
        return expression
    above, below = sympy.fraction(sympy.cancel(rest.xreplace({variable: X})))
    if above == 0:
        return above
    lowest = sympy.Poly(below, X).coeffs()[-1]
    whole = sympy.expand(above / lowest) / sympy.expand(below / lowest)
    own, factored = rest.xreplace({variable: X}), quotient(above, below)
    top, bottom = sympy.fraction(own)
    is_fraction = top.is_polynomial(X) and bottom.is_polynomial(X) and not own.is_Add
    if is_fraction and sympy.degree(bottom, X) == sympy.degree(below, X):
        return scale * _shortest([own, *[factored] * (not bottom.is_Mul)]).xreplace({X: variable})
    is_plain = sympy.Poly(below, X).is_sqf
    return scale * _shortest([factored, *[whole] * is_plain]).xreplace({X: variable})


def tidied(expression: Expr) -> Expr:
    """Bring rational parts to lowest terms, and collect the terms that differ only in those.

    >>> tidied(X * sympy.exp(X) + X**2 * sympy.exp(X) / (1 - X))
    x*exp(x)/(1 - x)
    """
    if isinstance(expression, sympy.Sum | sympy.Product) or not expression.args:
        return expression
    if _is_rational(expression, X):
        return in_lowest_terms(expression)
    if not (expression.is_Add or expression.is_Mul):
        return expression.func(*map(tidied, expression.args))
    collected: dict[Expr, Expr] = {}
    for term in sympy.Add.make_args(expression):
        plain, others = sympy.sift(sympy.Mul.make_args(term), _is_rational, binary=True)
        rest = sympy.Mul(*map(tidied, others))
        collected[rest] = collected.get(rest, 0) + sympy.Mul(*plain)
    return sympy.Add(*(in_lowest_terms(plain) * rest for rest, plain in collected.items()))


def _from_the_first(product: Expr, others: set[Expr]) -> Expr:
    """Write an endless product by the one with the same factor that starts first."""
    index, first, last = product.limits[0]
    starts = [
        e.limits[0][1] for e in others if e.function == product.function and e.limits[0][2] == last
    ]
    if (
        last is not sympy.oo
        or not all(each.is_Integer for each in starts)
        or first - min(starts) > 3
    ):
        return product
    early = (
        product.function.xreplace({index: sympy.Integer(k)}) for k in range(min(starts), first)
    )
    return sympy.Product(product.function, (index, min(starts), last)) / sympy.Mul(*early)


def _shortest(forms: Iterable[Expr]) -> Expr:
    return min(forms, key=lambda each: len(written(each)))


def _is_rational(expression: Expr, variable: Expr = X) -> bool:
    is_plain = expression.free_symbols <= {variable} and not expression.has(
        sympy.Sum, sympy.Product
    )
    return is_plain and bool(expression.is_rational_function(variable))
