"""What is known of a draft's terms: formulas in the OEIS's ASCII, and a PARI program from them."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import sympy

from streamgen.alarm import TimeLimitReached, time_limit
from streamgen.counting.formula import ClosedForm, find_formula
from streamgen.counting.recurrence import Laws
from streamgen.counting.recurrence.fitting import Fit
from streamgen.counting.recurrence.writing import equation_of
from streamgen.errors import InputError
from streamgen.explain.draft.notation import oeis_formula
from streamgen.explain.draft.zeros import Section
from streamgen.explain.laws import laws_of, shows_growth
from streamgen.names.amounts import Size
from streamgen.seam.countable import Countable
from streamgen.series.constants import with_constant
from streamgen.series.functions import Series
from streamgen.series.growth import Growth, growth_of
from streamgen.series.pari import program_of
from streamgen.series.printing import text_of, written
from streamgen.series.sections import Sampled

_N = sympy.Symbol("n", integer=True, nonnegative=True)
_INDEX = (
    '<a href="/index/Rec#order_{order:02}">Index entries for linear recurrences with constant '
    "coefficients</a>, signature ({signature})."
)


class Known(NamedTuple):
    """The laws of a draft's own a(n), from its offset on."""

    offset: int
    terms: Sequence[int]
    """From the offset."""
    closed: ClosedForm | None
    series: Series | None
    is_series_proved: bool
    fit: Fit | None
    is_fit_proved: bool
    checked: int
    """The last n at which a guess was checked."""
    growth: Growth | None
    whole: Sampled | None
    """A proved function of all sizes, if the draft has only some and no function of its own."""

    @property
    def is_proved(self) -> bool:
        """Whether something proved gives every term."""
        return bool(self.closed or self.is_series_proved or self.is_fit_proved or self.whole)

    def lines(self) -> list[str]:
        """Write the formulas, and after them the conjectures."""
        return sorted(self._lines(), key=lambda each: each.startswith("Conjectur"))

    def signature(self) -> list[str]:
        """Link to the index of linear recurrences, if one with constant coefficients is proved."""
        fit = self.fit
        if not (fit and self.is_fit_proved and fit.is_constant and fit.order):
            return []
        first, *others = fit.at(0)
        signature = ",".join(str(-each // first) for each in others)
        return [_INDEX.format(order=fit.order, signature=signature)] * (abs(first) == 1)

    def program(self) -> list[str]:
        """Write a PARI program that defines seq(n) from what is proved, or none."""
        series = self.series if self.is_series_proved else self.whole
        fit = self.fit if self.is_fit_proved else None
        lines = program_of(series, fit, self.terms, self.offset, self.closed)
        return [f"(PARI) {lines[0]}", *lines[1:]] if lines else []

    def _lines(self) -> Iterator[str]:
        evidence = f" (checked for n <= {self.checked})"
        if self.closed:
            yield f"a(n) = {oeis_formula(self.closed.general)}{self._range(self.closed)}."
        if self.whole:
            yield f"{self.whole.text}."
        if series := self.series:
            label = "E.g.f." if series.is_exponential else "G.f."
            said = f"{' A(x) satisfies ' if series.equations else ': '}{text_of(series)}"
            is_sure = self.is_series_proved
            yield f"{label}{said}." if is_sure else f"Conjectured {label.lower()}{said}."
        if fit := self.fit:
            said = equation_of(fit)
            yield f"{said}." if self.is_fit_proved else f"Conjecture: {said}{evidence}."
        is_plain = (fit and not fit.order) or (
            self.closed and self.growth and self.growth.text == f"a(n) ~ {self.closed.general}"
        )
        # That some terms grow more slowly than any exponential is no news as a guess.
        is_plain = is_plain or (self.growth and _is_a_bare_guess(self.growth))
        if (growth := self.growth) and not is_plain:
            if growth.proved:
                yield f"{growth.text}{' ' * growth.text.endswith('.')}."
            elif self.series and not self.is_series_proved:
                yield f"Conjecture: {growth.text} (from the conjectured generating function)."
            else:
                yield f"Conjecture: {growth.text} (a numerical estimate)."

    def _range(self, closed: ClosedForm) -> str:
        """A closed form is proved from n = 1 on, but for its exceptions."""
        wrong = [n for n, _ in closed.exceptions]
        if not self.offset and _at_zero(closed) != self.terms[0]:
            wrong.append(0)
        return f" for n >= {max(wrong) + 1}" if wrong else ""


def known_of(
    subject: Countable,
    size: Size,
    laws: Laws,
    terms: Sequence[int],
    offset: int,
    seconds: float | None,
) -> Known:
    """Bring the `laws` of all sizes to the draft's `terms`, which start at its `offset`."""
    from_one, own, counted = terms[1 - offset :], laws, subject
    if size != Size():
        counted = Section(subject, size, laws)
        own = laws_of(counted, seconds, from_one)
    whole = counted.sampled_series() if own.extraction else None
    fit, is_fit_proved = own.fit, own.is_fit_proved
    longest = max(from_one, own.terms, key=len)
    if fit and not offset:
        fit = _from_zero(fit, terms)
    series = own.series and with_constant(own.series, 0 if offset else terms[0])
    closed, growth = None, None
    with suppress(TimeLimitReached, InputError), time_limit(seconds):
        closed = _closed_form(subject, size)
    if series or shows_growth(counted, longest):
        with suppress(TimeLimitReached), time_limit(seconds):
            growth = growth_of(series, own.is_series_proved, longest)
    if whole:
        series = None
    return Known(
        offset, terms, closed, series, own.is_series_proved, fit, is_fit_proved,
        len(longest), growth, whole,
    )  # fmt: skip


def _is_a_bare_guess(growth: Growth) -> bool:
    return not growth.proved and growth.text.startswith("lim") and float(growth.rate) in (0, 1)


def _from_zero(fit: Fit, terms: Sequence[int]) -> Fit:
    """Start a recurrence one term sooner, if a(0) fits it."""
    n = fit.order
    if fit.start != n + 1 or n >= len(terms) or not (at := fit.at(n))[0]:
        return fit
    return fit if sum(c * terms[n - i] for i, c in enumerate(at)) else fit._replace(start=n)


def _closed_form(subject: Countable, size: Size) -> ClosedForm | None:
    closed = find_formula(subject.sentence) if subject.sentence else None
    if not closed or size == Size():
        return closed
    general = sympy.sympify(closed.general, {"n": _N}).subs(_N, size.at(_N))
    if any(n % size.times == size.plus for n, _ in closed.exceptions):
        return None
    return replace(closed, text=str(general), general=written(general), exceptions=())


def _at_zero(closed: ClosedForm) -> sympy.Expr | None:
    """Evaluate it at n = 0, unless it has a sum or a binomial, whose conventions differ there."""
    value = sympy.sympify(closed.text)
    n = sympy.Symbol("n")
    if any(each.args[0] != n for each in value.atoms(sympy.binomial, sympy.factorial2)):
        return None
    sums = (limit for each in value.atoms(sympy.Sum) for limit in each.limits)
    if any((low, high) != (0, n) for _, low, high in sums) or closed.exceptions:
        return None
    return value.subs(n, 0).doit()
