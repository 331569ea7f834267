"""Where a function is analytic, as far as the way in which it is written shows."""

import sympy
from sympy import Expr

from streamgen.series.functions import X, prime
from streamgen.series.polynomials import rational_function
from streamgen.series.rings import IntractableError

_ENTIRE = (sympy.exp, sympy.sin, sympy.cos, sympy.sinh, sympy.cosh)
_SLOW = (sympy.totient, sympy.mobius, prime, sympy.floor, sympy.ceiling)


def is_entire(expression: Expr) -> bool:
    """Tell whether it is surely analytic everywhere. A sum must be of x^m/m!, a product of 1 more.

    >>> is_entire(sympy.exp(sympy.exp(X) - 1)), is_entire(sympy.exp(X / (1 - X)))
    (True, False)
    """
    if expression == X or not expression.has(X):
        return True
    if isinstance(expression, sympy.Sum | sympy.Product) and len(expression.limits) == 1:
        term = expression.function - int(isinstance(expression, sympy.Product))
        scale, power = term.as_independent(X, as_Add=False)
        base, exponent = power.as_base_exp()
        return bool(base == X and is_slow(scale * sympy.factorial(exponent)))
    if expression.is_Pow:
        # The whole is a power series, so a division by x leaves no pole.
        is_whole = expression.exp.is_Integer and (expression.exp > 0 or expression.base == X)
        return bool(is_whole) and is_entire(expression.base)
    if isinstance(expression, sympy.Integral):
        return is_entire(expression.function)
    is_known = expression.is_Add or expression.is_Mul or isinstance(expression, _ENTIRE)
    return is_known and all(map(is_entire, expression.args))


def is_analytic_in_disc(expression: Expr) -> bool:
    """Tell whether it is analytic for |x| < 1, as the sums and products for partitions are.

    >>> from streamgen.series.functions import K, sum_over
    >>> [is_analytic_in_disc(sum_over(K, 1, X**K / (1 - X) ** e)) for e in (1, K)]
    [True, False]
    """
    if not expression.has(X):
        return is_slow(expression)
    if expression.as_base_exp()[0] == X:
        return True
    if isinstance(expression, sympy.Product):
        long = (index for index, *ends in expression.limits if not all(e.is_Integer for e in ends))
        if not all(_tends_to_one(expression.function, {index}) for index in long):
            return False
    if isinstance(expression, sympy.Sum | sympy.Product | sympy.Integral):
        return is_analytic_in_disc(expression.function)
    if expression.is_Pow:
        base, exponent = expression.args
        if indexes := exponent.free_symbols:
            return is_slow(exponent) and _tends_to_one(base, indexes) and _is_unit(base)
        return is_analytic_in_disc(base) if exponent.is_Integer and exponent > 0 else _is_unit(base)
    if isinstance(expression, sympy.log):
        return _is_unit(expression.args[0])
    is_known = expression.is_Add or expression.is_Mul or isinstance(expression, _ENTIRE)
    parts = (each for each in expression.args if not _is_outweighed(each, expression))
    return is_known and all(map(is_analytic_in_disc, parts))


def _is_outweighed(factor: Expr, term: Expr) -> bool:
    """In the sum for compositions into distinct parts, x^(k*(k + 1)/2) outweighs k!."""
    if not (term.is_Mul and isinstance(factor, sympy.factorial) and len(factor.free_symbols) == 1):
        return False
    (index,) = factor.free_symbols
    exponents = [each.exp for each in term.args if each.is_Pow and each.base == X]
    own, *others = (each.as_poly(index) for each in [factor.args[0], *exponents])
    return bool(own) and any(each and each.degree() > own.degree() for each in others)


def _is_unit(expression: Expr) -> bool:
    """Tell whether it is analytic and not 0 for 0 < |x| < 1."""
    if not is_analytic_in_disc(expression):
        return False
    if expression.is_Atom or isinstance(expression, sympy.exp):
        return True
    if expression.is_Pow or isinstance(expression, sympy.Product):
        return _is_unit(expression.args[0])
    if expression.is_Mul:
        return all(map(_is_unit, expression.args))
    powers = powers_of_x(expression)
    try:
        above, _ = rational_function(
            expression.xreplace(dict.fromkeys(powers, X) if len(powers) == 1 else {})
        )
    except IntractableError:
        return False
    return all(each.is_cyclotomic() or not each[0] for each, _ in above.factor()[1])


def _tends_to_one(factor: Expr, indexes: set[Expr]) -> bool:
    """Then a product of k such factors, or a kth power, grows no faster than k does."""
    powers = powers_of_x(factor)
    is_fading = all(each.free_symbols >= indexes for each in powers)
    return is_fading and factor.xreplace(dict.fromkeys(powers, sympy.S.Zero)).doit() in (0, 1)


def powers_of_x(expression: Expr) -> set[Expr]:
    """Give the powers of x in it. A plain x counts only outside such a power."""
    if expression == X or (expression.is_Pow and expression.base == X):
        return {expression}
    return set().union(*map(powers_of_x, expression.args))


def is_slow(number: Expr) -> bool:
    """Tell whether a polynomial in the indexes bounds it."""
    if number.is_Atom or not number.free_symbols:
        return True
    if number.is_Pow:
        is_shrinking = number.base.is_Integer and (-number.exp).is_Symbol
        return bool(
            number.base == -1 or is_shrinking or (number.exp.is_Rational and is_slow(number.base))
        )
    is_known = number.is_Add or number.is_Mul or number.func in _SLOW
    return is_known and all(map(is_slow, number.args))
