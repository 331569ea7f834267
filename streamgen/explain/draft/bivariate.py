"""The rational function Sum T(n,k) x^n y^k of a triangle that an automaton counts, with a program.

The rows, as polynomials in y, obey a recurrence of a known order b. At a huge y they are integers,
whose least recurrence has those polynomials as its digits. What a recurrence leaves over obeys the
automaton's too, so one that holds exactly for b rows in a row holds for ever.
"""

from collections.abc import Sequence

import sympy
from flint import fmpz_poly

from streamgen.counting.recurrence.fitting import shortest
from streamgen.oeis.layouts import Layout
from streamgen.rows import Row
from streamgen.series.functions import X, Y
from streamgen.series.printing import written

MOST_BOUND = 40
_BASE = 1 << 32
_LONGEST = 400


def function_of(rows: Sequence[Row], row_zero: Row, bound: int) -> str | None:
    """Write the function from the 2·`bound` + 1 rows after row 0, or None if it is unwieldy.

    >>> function_of([(1, 1), (1, 2, 1), (1, 3, 3, 1)], (1,), 1)
    '1/(1 - (1 + y)*x)'
    """
    polynomials = [fmpz_poly(list(row)) for row in (row_zero, *rows)]
    if not (fit := shortest([int(each(_BASE)) for each in polynomials[1:]], bound)):
        return None
    below = [_digits(each) for each in fit.at(0)]
    left = [
        sum((c * polynomials[n - i] for i, c in enumerate(below[: n + 1])), fmpz_poly())
        for n in range(len(polynomials))
    ]
    if any(each.coeffs() for each in left[bound + 1 :]) or len(rows) <= 2 * bound:
        return None
    above, divisor = _in_x(left), _in_x(below)
    text = f"{above}/({divisor})" if " " not in above else f"({above})/({divisor})"
    return text if len(text) <= _LONGEST else None


def program_for(function: str, layout: Layout) -> list[str]:
    """Write PARI for a row, and for the terms by rows."""
    first, start = layout.first_k or 0, layout.first_row
    shift = f"/{written(Y**first)}" * bool(first)
    if layout.last_k:
        width = written(sympy.sympify(layout.last_k) + 1 - first)
        row = f"vector({width}, k, polcoef(p, k-1, y))"
    else:
        row = "if(p, Vecrev(p), [0])"
    length = written(sympy.Symbol("n") + 1 - start)
    return [
        f"(PARI) row(n) = my(p = polcoef({function} + O(x*x^n), n){shift}); {row};",
        f"seq(n) = my(v = [], r = {start}); "
        f"while(#v < {length}, v = concat(v, row(r)); r++); v[1..{length}];",
    ]


def _digits(number: int) -> fmpz_poly:
    """Give the polynomial with small coefficients that has this value at `_BASE`."""
    digits = []
    while number:
        number, digit = divmod(number + _BASE // 2, _BASE)
        digits.append(digit - _BASE // 2)
    return fmpz_poly(digits)


def _in_x(coefficients: Sequence[fmpz_poly]) -> str:
    """Write a polynomial in rising powers of x, each with its polynomial in y."""
    text = ""
    for power, each in enumerate(coefficients):
        if terms := [(int(c), k) for k, c in enumerate(each.coeffs()) if c]:
            sign = 1 if terms[0][0] > 0 else -1
            inner = " + ".join(written(sign * c * Y**k) for c, k in terms).replace("+ -", "- ")
            factor = f"({inner})" if terms[1:] and (power or sign < 0) else inner
            said = f"{factor}*{written(X**power)}".removeprefix("1*") if power else factor
            text += f" {'+' if sign > 0 else '-'} {said}"
    return text[3:] if text.startswith(" +") else f"-{text[3:]}"
