"""Putting a derived expression in a form that a person can read."""

from collections import Counter
from collections.abc import Iterable, Iterator
from math import prod

import sympy
from flint import fmpz_poly
from sympy import Expr

from streamgen.divisors import divisors
from streamgen.series.functions import X
from streamgen.series.printing import written
from streamgen.series.rational import quotient

LONGEST = 400
"""The most characters of a formula that is still worth reading."""
_MOST_MOVED, _MOST_SPELLED = 3, 6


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
    forms = [expression, expression.xreplace(whole), _multiplied_out(expression)]
    return _shortest(map(tidied, dict.fromkeys(forms)))


def in_lowest_terms(expression: Expr, variable: Expr = X) -> Expr:
    """Write a rational function as one fraction. Leave anything else.

    >>> in_lowest_terms(1 + X / (1 - X)), in_lowest_terms(X / ((1 - X) * (1 - X**2)))
    (1/(1 - x), x/((1 - x)*(1 - x**2)))
    """
    scale, rest = expression.as_independent(variable, as_Add=False)
    if not _is_rational(rest, variable) or rest.is_Atom:
        return expression
    own = rest.xreplace({variable: X})
    above, below = (sympy.Poly(list(map(int, e.coeffs()[::-1])), X) for e in _cancelled(own))
    if above.is_zero:
        return sympy.S.Zero
    if _is_upright(own) and sympy.degree(sympy.denom(own), X) == below.degree():
        forms = [own, *[quotient(above, below)] * (not sympy.denom(own).is_Mul)]
    else:
        forms = list(_fractions(above, below))
    return scale * _shortest(forms).xreplace({X: variable})


def tidied(expression: Expr) -> Expr:
    """Bring rational parts to lowest terms, and collect the terms that differ only in those.

    >>> tidied(X * sympy.exp(X) + X**2 * sympy.exp(X) / (1 - X))
    x*exp(x)/(1 - x)
    """
    if isinstance(expression, sympy.Sum | sympy.Product) or not expression.args:
        return expression
    if _is_rational(expression, X):
        lowest = in_lowest_terms(expression)
        return lowest if len(written(lowest)) <= LONGEST else expression
    if not (expression.is_Add or expression.is_Mul):
        return expression.func(*map(tidied, expression.args))
    collected: dict[Expr, Expr] = {}
    for term in sympy.Add.make_args(expression):
        plain, others = sympy.sift(sympy.Mul.make_args(term), _is_rational, binary=True)
        rest = sympy.Mul(*map(tidied, others))
        collected[rest] = collected.get(rest, 0) + sympy.Mul(*plain)
    return sympy.Add(*(in_lowest_terms(plain) * rest for rest, plain in collected.items()))


def _cancelled(fraction: Expr) -> tuple[fmpz_poly, fmpz_poly]:
    """Its numerator and denominator. SymPy takes seconds for this where fractions are nested."""
    if fraction == X:
        return fmpz_poly([0, 1]), fmpz_poly([1])
    if fraction.is_Rational:
        return fmpz_poly([fraction.p]), fmpz_poly([fraction.q])
    if fraction.is_Pow:
        above, below = _cancelled(fraction.base)[:: -1 if fraction.exp < 0 else 1]
        return above ** abs(int(fraction.exp)), below ** abs(int(fraction.exp))
    (above, below), *others = map(_cancelled, fraction.args)
    for top, bottom in others:
        above = above * bottom + top * below if fraction.is_Add else above * top
        below = below * bottom
        common = above.gcd(below)
        above, below = above // common, below // common
    return above, below


def _is_upright(fraction: Expr) -> bool:
    """Whether it is a product of powers of polynomials that each start with a positive term."""
    bases = [each.as_base_exp()[0] for each in sympy.Mul.make_args(fraction)]
    is_product = all(each.is_polynomial(X) for each in bases) and not fraction.is_Add
    return is_product and all(sympy.Poly(each, X).coeffs()[-1] > 0 for each in bases)


def _fractions(above: sympy.Poly, below: sympy.Poly) -> Iterator[Expr]:
    """Write a quotient factored, multiplied out, and with the roots of unity in factors 1 - x^m.

    >>> list(_fractions(sympy.Poly(X), sympy.Poly((1 - X) ** 2 * (1 + X))))[:2]
    [x/((1 - x)**2*(x + 1)), x/((1 - x)*(1 - x**2))]
    """
    yield quotient(above, below)
    if below.is_sqf:
        lowest = below.coeffs()[-1]
        yield (above.as_expr() / lowest) / (below.as_expr() / lowest)
    _, factors = fmpz_poly(list(map(int, below.all_coeffs()[::-1]))).factor()
    orders = Counter({factor.is_cyclotomic(): power for factor, power in factors})
    if 0 in orders:
        return
    if not orders and above.length() > _MOST_SPELLED:
        orders[1] = 1
    binomials = []
    while orders := +orders:
        binomials.append(1 - X ** max(orders))
        orders.subtract(divisors(max(orders)))
    if binomials:
        top = prod((sympy.Poly(each) for each in binomials), start=above).to_field().quo(below)
        yield quotient(top, sympy.S.One) / sympy.Mul(*binomials)
        yield top.as_expr() / sympy.Mul(*binomials)


def _multiplied_out(expression: Expr) -> Expr:
    """Expand it as a polynomial in its sums and products, where it has both."""
    if not (expression.has(sympy.Sum) and expression.has(sympy.Product)):
        return expression
    hidden = {each: sympy.Dummy() for each in expression.atoms(sympy.Sum, sympy.Product)}
    plain = expression.xreplace(hidden)
    if plain.has(X):
        return expression
    return sympy.expand(plain).xreplace({name: each for each, name in hidden.items()})


def _from_the_first(product: Expr, others: set[Expr]) -> Expr:
    """Write an endless product by the one with the same factor that starts first."""
    factor, (index, first, last) = product.function, product.limits[0]
    starts = [e.limits[0][1] for e in others if (e.function, e.limits[0][2]) == (factor, last)]
    is_plain = last is sympy.oo and all(each.is_Integer for each in starts)
    if not is_plain or first - min(starts) > _MOST_MOVED:
        return product
    early = (factor.xreplace({index: sympy.Integer(k)}) for k in range(min(starts), first))
    return sympy.Product(factor, (index, min(starts), last)) / sympy.Mul(*early)


def _shortest(forms: Iterable[Expr]) -> Expr:
    return min(forms, key=lambda each: len(written(each)))


def _is_rational(expression: Expr, variable: Expr = X) -> bool:
    if expression.free_symbols - {variable} or expression.has(sympy.Sum, sympy.Product):
        return False
    powers = expression.atoms(sympy.Pow)
    return not expression.has(sympy.Function) and all(each.exp.is_Integer for each in powers)
