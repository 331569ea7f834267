"""The proved formulas of a sequence, in the entry's indexes and the OEIS's notation."""

from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from math import factorial, gcd
from typing import Any, NamedTuple

from flint import fmpq_poly, fmpz_poly

from streamgen.alarm import TimeLimitReached, time_limit
from streamgen.explain.improve.claims import Linear
from streamgen.explain.improve.counted import Counted

_LONGEST, _MOST_FACTORED = 10_000, 40


class Formula(NamedTuple):
    text: str
    argument: str


class Formulas:
    """A conjecture that was just proved gives the rational ones, and the `laws` the others."""

    def __init__(self, terms: Counted, proved: tuple[Linear, str] | None) -> None:
        self._terms, self._proved = terms, proved

    def of_kind(self, kind: str) -> Formula | None:
        """Give an "ordinary" or "exponential" function, a "recurrence" or an "explicit" formula."""
        if kind == "recurrence":
            found = self._recurrence()
        else:
            found = self._explicit() if kind == "explicit" else self._function(kind)
        return found if found and len(found.text) <= _LONGEST else None

    @cached_property
    def _quotient(self) -> tuple[Any, Any, str] | None:
        """The ordinary function as two polynomials in lowest terms, with the argument for it."""
        terms, proved = self._terms, self._proved
        if not proved and (laws := terms.proved_laws) and (fit := laws.fit) and fit.is_constant:
            below = fmpq_poly([each[0] for each in fit.polynomials])
            proved = Linear(below, fit.start - terms.shift), terms.derivation[0]
        if not proved or terms.offset < 0:
            return None
        (below, start), argument = proved
        if not terms.count_to(start := max(start, terms.offset + below.degree())):
            return None
        first = fmpq_poly([terms[n] if n >= terms.offset else 0 for n in range(start)])
        above = fmpq_poly((first * below).coeffs()[:start])
        common = above.gcd(below)
        common *= below[0] / common[0]
        # By Fatou's lemma, both are whole once the denominator starts with 1.
        return (above // common).numer(), (below // common).numer(), argument

    def _function(self, kind: str) -> Formula | None:
        if kind == "ordinary" and self._quotient:
            above, below, argument = self._quotient
            return Formula(f"G.f.: {quotient_text(above, below)}", argument)
        terms = self._terms
        is_rational = self._proved or terms.subject.recurrence_bound
        laws = None if is_rational or terms.shift or terms.offset < 0 else terms.laws
        if not laws or not laws.is_series_proved or not (series := laws.series):
            return None
        if series.is_exponential != (kind == "exponential"):
            return None
        from streamgen.series.constants import with_constant
        from streamgen.series.expansion import counts
        from streamgen.series.functions import X
        from streamgen.series.printing import text_of

        series = with_constant(series, 0 if terms.offset else terms[0])
        for n, term in enumerate(counts(series, max(terms.offset - 1, 0))[1:], 1):
            scale = factorial(n) if series.is_exponential else 1
            series = replace(series, value=series.value - int(term) * X**n / scale)
        label = ("E.g.f." if series.is_exponential else "G.f.") + " A(x) satisfies" * bool(
            series.equations
        )
        argument = f"It is derived from the definition, by {terms.derivation[1]}."
        return Formula(f"{label}: {text_of(series)}", argument)

    def _recurrence(self) -> Formula | None:
        terms = self._terms
        if self._quotient:
            above, below, argument = self._quotient
            summands = [(-c, f"a(n-{i})") for i, c in enumerate(below.coeffs()) if i]
            start = max(above.degree() + 1, terms.offset + below.degree())
            return Formula(f"a(n) = {_sum_text(summands)} for n >= {start}", argument)
        if not (laws := terms.proved_laws) or not (fit := laws.fit):
            return None
        from streamgen.counting.recurrence.writing import equation_of

        moved = (fmpz_poly(list(each))(fmpz_poly([terms.shift, 1])) for each in fit.polynomials)
        polynomials = tuple(tuple(map(int, each.coeffs())) or (0,) for each in moved)
        start = max(fit.start - terms.shift, terms.offset + fit.order)
        text = equation_of(fit._replace(polynomials=polynomials, start=start))
        return Formula(text, f"{terms.derivation[0]} The recurrence is derived from that.")

    def _explicit(self) -> Formula | None:
        terms, found = self._terms, None
        if terms.shift or not terms.subject.sentence:
            return None
        from streamgen.explain.laws import formula_of

        with suppress(TimeLimitReached), time_limit(terms.clock.share()):
            found = formula_of(terms.subject)
        if not found:
            return None
        from streamgen.explain.draft.notation import oeis_formula

        start = max([1, terms.offset, *(n + 1 for n, _ in found["exceptions"])])
        argument = "It is derived from the definition, by summing over the types of the elements."
        return Formula(f"a(n) = {oeis_formula(found['general'])} for n >= {start}", argument)


def quotient_text(above: Any, below: Any) -> str:
    """Write whole polynomials, of which the second starts with 1.

    >>> quotient_text(fmpz_poly([0, 2, 2]), fmpz_poly([1, -4, 4]))
    '2*x*(1 + x)/(1 - 2*x)^2'
    """
    tops, bottoms = _factors(above), _factors(below)
    top = "*".join(tops).replace("-1*", "-", tops[:1] == ["-1"]) or "1"
    bottom = f"({'*'.join(bottoms)})" if bottoms[1:] else "".join(bottoms)
    return f"{top}/{bottom}" if bottom else top


def _factors(polynomial: Any) -> list[str]:
    lowest, *_ = (i for i, each in enumerate(polynomial.coeffs()) if each)
    rest = polynomial.coeffs()[lowest:]
    scale = gcd(*map(int, rest)) * (1 if rest[0] > 0 else -1)
    primitive = fmpz_poly([each // scale for each in rest])
    texts = [str(scale)] * (scale != 1) + [_power_text("x", lowest)] * bool(lowest)
    whole = [_bracketed(primitive)] * (len(rest) > 1)
    if len(rest) > _MOST_FACTORED:
        return texts + whole
    factors = sorted(primitive.factor()[1], key=lambda each: each[0].degree())
    apart = [_power_text(_bracketed(factor), power) for factor, power in factors]
    return texts + (apart if 2 * len("".join(apart)) <= 3 * len("".join(whole)) else whole)


def _bracketed(polynomial: Any) -> str:
    rising = (polynomial if polynomial[0] > 0 else -polynomial).coeffs()
    return f"({_sum_text([(each, _power_text('x', i)) for i, each in enumerate(rising)])})"


def _power_text(base: str, exponent: int) -> str:
    return f"{base}^{exponent}" if exponent > 1 else base * exponent


def _sum_text(summands: list[tuple[Any, str]]) -> str:
    text = ""
    for factor, name in (each for each in summands if each[0]):
        product = name if name and abs(factor) == 1 else f"{abs(factor)}*{name}".rstrip("*")
        text += f" {'+' if factor > 0 else '-'} {product}" if text else "-" * (factor < 0) + product
    return text or "0"
