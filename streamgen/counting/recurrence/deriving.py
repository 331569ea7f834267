"""The recurrence that follows from a generating function."""

import sympy

from streamgen.counting.recurrence.fitting import Fit
from streamgen.series.functions import Series, X


def recurrence_of(series: Series) -> Fit | None:
    """Give one that is proved for all n from its `start`, which uses no term before a(1).

    A quotient P/Q has Q's coefficients, from past the degree of P.

    >>> recurrence_of(Series(1 / (1 - X - X**2)))
    Fit(polynomials=((1,), (-1,), (-1,)), start=3)
    """
    if series.is_exponential or series.equations or not series.value.is_rational_function(X):
        return None
    above, below = (sympy.Poly(each, X) for each in sympy.fraction(sympy.cancel(series.value)))
    factors = below.all_coeffs()[::-1]
    start = max(above.degree(), below.degree()) + 1
    return Fit(tuple((int(each / factors[0]),) for each in factors), int(start))
