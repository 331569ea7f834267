"""The exponential generating function of a sentence whose groups of elements are independent."""

import sympy
from sympy import Expr, Rational

from streamgen.counting.formula.addends import Addend, NoFormulaError, constant_of, slope
from streamgen.counting.formula.sums import addends_of
from streamgen.logic.syntax import Sentence
from streamgen.series.functions import X


def derive_exponential(sentence: Sentence) -> Expr | None:
    """Give Σ a(n)·xⁿ/n! from n = 1. Each addend is a product, with a factor for each group."""
    try:
        total = sympy.Add(*map(_of_addend, addends_of(sentence)))
    except NoFormulaError:
        return None
    return total - total.subs(X, 0)


def _of_addend(addend: Addend) -> Expr:
    if addend.powers or any(exponent.total_degree() > 1 for exponent in addend.exponents.values()):
        raise NoFormulaError
    factor = Rational(addend.weight) * X**addend.placed / sympy.factorial(addend.placed)
    exponent = 0
    for group, structure in addend.free.items():
        step = 2 if structure == "pairs" else 1
        rates = (
            sympy.Integer(prime) ** Rational(step * constant_of(slope(each, group)))
            for prime, each in addend.exponents.items()
        )
        term = sympy.Mul(*rates) * X**step / step
        if structure == "permutation":
            factor /= 1 - term
        else:
            exponent += term
    return factor * sympy.exp(exponent)
