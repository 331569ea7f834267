"""A sequence's recurrence and generating functions: proved, or else guessed.

`deriving` takes the recurrence from a method's own function, by way of `differential`, and `bounds`
gives the order that an automaton allows. `operators` proves one recurrence from another. `fitting`
and `exponential` find them from terms, and `writing` makes the text.
"""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, dataclass
from math import log
from typing import Any, NamedTuple

from streamgen.alarm import TimeLimitReached, take_within, time_limit
from streamgen.counting.formula.exponential import derive_exponential
from streamgen.counting.recurrence import writing
from streamgen.counting.recurrence.bounds import order_bound
from streamgen.counting.recurrence.deriving import recurrence_at, recurrence_of
from streamgen.counting.recurrence.exponential import guess_exponential
from streamgen.counting.recurrence.fitting import Fit, Terms, guess, shortest
from streamgen.counting.recurrence.operators import Counter
from streamgen.errors import InputError
from streamgen.logic.syntax import Sentence
from streamgen.series.expansion import counts
from streamgen.series.functions import Series
from streamgen.series.growth import Growth
from streamgen.series.printing import text_of, written
from streamgen.series.rational import quotient
from streamgen.series.sections import Sampled

PASSES = (40, 64, 100, 160, 300)
"""The numbers of terms from which a guess is tried."""
_MOST_BOUND = 4000
_MOST_DERIVED = 300
"""A product of a few factors can give a recurrence of a far higher order, which nobody reads."""
_CONFIRMING_SECONDS = 1.0
_FITTING_SECONDS = 2.0
"""The least time for a guess, since counting its terms may have taken all that there was."""
_CHECKED = 10
_BY_GROUPS = "the product rule for labeled objects"


@dataclass(frozen=True, slots=True)
class Recurrence:
    """The sum over i of `coefficients[i]` × a(n - i) is 0 for all n ≥ `start`."""

    coefficients: tuple[str, ...]
    """Polynomials in n, as `sympy.sympify` reads them."""
    start: int
    proved: bool
    """If not, it is a conjecture: it predicted at least 20 terms to which it was not fitted."""
    text: str
    terms_checked: int
    generating_function: str | None
    """The sum of a(n)·x^n from n = 1, if the coefficients are constants."""


@dataclass(frozen=True, slots=True)
class Exponential:
    """The sum of a(n)·x^n/n! from n = 1."""

    text: str
    proved: bool


@dataclass(frozen=True, slots=True)
class GeneratingFunction:
    """It has a(0) for its constant term, or 0 where a(0) is a convention."""

    kind: str
    """Either "ordinary" or "exponential"."""
    text: str
    is_equation: bool
    """Whether the text is an equation for A(x)."""
    proved: bool


class Laws(NamedTuple):
    recurrence: Recurrence | None
    exponential: Exponential | None
    terms: Terms
    """All that were counted."""
    is_cut_short: bool
    """The time limit ended a search that more terms might have helped."""
    threshold: int = 0
    """The n up to which the sentence's own numbers can hide. A guess needs terms past it."""
    fit: Fit | None = None
    """The `recurrence` as numbers."""
    series: Series | None = None
    """The `function` as an expression."""
    is_series_proved: bool = False
    growth: Growth | None = None
    extraction: str | None = None
    """At sizes such as 2n, a(n) as a coefficient of the proved function of all sizes."""

    @property
    def is_fit_proved(self) -> bool:
        return bool(self.recurrence and self.recurrence.proved)

    @property
    def function(self) -> GeneratingFunction | None:
        if not (series := self.series):
            return None
        kind = "exponential" if series.is_exponential else "ordinary"
        is_equation = bool(series.equations)
        return GeneratingFunction(kind, text_of(series), is_equation, self.is_series_proved)

    def as_json(self) -> dict[str, Any]:
        found, series = self.recurrence, self.exponential
        recurrence = found and {
            "coefficients": list(found.coefficients),
            "from": found.start,
            "proved": found.proved,
            "text": found.text,
            "terms_checked": found.terms_checked,
            "generating_function": found.generating_function,
        }
        exponential = series and {"text": series.text, "proved": series.proved}
        return {
            "recurrence": recurrence,
            "exponential_generating_function": exponential,
            "generating_function": (function := self.function) and asdict(function),
            "growth": self.growth and asdict(self.growth),
            "extraction": self.extraction,
        }


def find_laws(
    sentence: Sentence | None,
    seconds: float | None,
    count: Counter,
    hidden: int,
    bound: int = 0,
    known: Terms = (),
    own: Series | None = None,
    sampled: Sampled | None = None,
    may_guess: bool = True,
) -> Laws:
    """Find the recurrence and the exponential generating function of what `count` gives.

    Counting has `seconds`. A `bound` on the recurrence's order proves it, and a sentence may give
    one. A guess needs more terms than the threshold `hidden`, and fits the `known` ones too.
    The `own` function of the method is taken as proved, and then no other is guessed. Without
    one, a recurrence may follow from the function of all sizes from which the terms are `sampled`.

    Raises:
        InputError: The sentence cannot be counted at all.
    """
    end = time.monotonic() + (seconds or 0)

    def left(part: float = 1.0) -> float | None:
        return seconds and max(part * (end - time.monotonic()), 1e-3)

    derived = None
    with suppress(TimeLimitReached, InputError), time_limit(left(0.5)):
        if own and not own.equations and own.is_exponential:
            derived = own.value - counts(own, 0)[0]
        elif sentence:
            derived = derive_exponential(sentence)
        bound = bound or (order_bound(sentence) if sentence and not own else 0)
    by_groups = None if derived is None else Series(derived, (), True, _BY_GROUPS)
    fit, terms, method = _proved(own or by_groups or sampled, bound, count, left)
    is_proved, is_cut_short, guessed = bool(fit), False, None
    if not fit and may_guess:
        fit, terms, is_cut_short = _guessed(count, left, known, hidden)
        is_unlabelled = sentence and sentence.is_unlabelled
        is_ruled_out = is_unlabelled or (fit and fit.is_constant) or _is_too_fast(terms)
        if derived is None and not own and not is_ruled_out and len(terms) > hidden and any(terms):
            guessed = guess_exponential(terms)
    egf = guessed if derived is None else derived
    choices = [
        (own, True),
        (not own and fit and _rational(fit, terms, method), is_proved),
        (egf is not None and Series(egf, (), True, _BY_GROUPS * (egf is derived)), egf is derived),
    ]
    series, is_sure = max(choices, key=lambda each: (bool(each[0]), each[1]))
    return Laws(
        fit and _described(fit, terms, is_proved),
        None if egf is None else Exponential(written(egf), egf is derived),
        terms,
        is_cut_short,
        0 if is_proved else hidden,
        fit,
        series or None,
        bool(series) and is_sure,
    )


def _proved(
    source: Series | Sampled | None,
    bound: int,
    count: Counter,
    left: Callable[[float], float | None],
) -> tuple[Fit | None, Terms, str]:
    """Give a recurrence that is proved, the terms against which it was checked, and its method."""
    fit, function = None, source.series if isinstance(source, Sampled) else source
    with suppress(TimeLimitReached), time_limit(left(0.5)):
        if isinstance(source, Sampled):
            fit = recurrence_at(source)
        elif source:
            fit = recurrence_of(source)
    is_ordinary = function and not function.is_exponential
    if 0 < bound <= _MOST_BOUND and not (fit and fit.is_constant and is_ordinary):
        # What a recurrence leaves over obeys the automaton's too, so `bound` zeros are for ever.
        whole = [int(term) for term in take_within(left(0.5), count(2 * bound + 1))]
        if len(whole) > 2 * bound:
            return shortest(whole, bound), whole, "the transfer-matrix method"
    if function and fit and fit.order <= _MOST_DERIVED:
        terms = take_within(left(0.5), count(fit.start + fit.order + _CHECKED))
        if len(terms) >= fit.start and fit.holds(terms):
            return fit.checked(terms) if fit.is_constant else fit, terms, function.method
    return None, [], ""


def _rational(fit: Fit, terms: Terms, method: str) -> Series | None:
    if not fit.is_constant:
        return None
    return Series(quotient(*writing.quotient_of(fit, terms)), method=method)


def _guessed(
    count: Counter, left: Callable[[], float | None], known: Terms, hidden: int
) -> tuple[Fit | None, Terms, bool]:
    """Once there is a guess, the further passes try to refute it, for as long as they are quick.

    Nothing is guessed from terms that stop short of `hidden`, or from zeros alone, which say only
    that the smallest model has yet to come.
    """
    fit: Fit | None = None
    terms: Terms = []
    spent = 0.0
    for reach in PASSES:
        seconds, started = left(), time.monotonic()
        if fit:
            seconds = min(seconds or _CONFIRMING_SECONDS, max(_CONFIRMING_SECONDS - spent, 1e-3))
        try:
            counted = known[:reach] if reach <= len(known) else take_within(seconds, count(reach))
        except InputError:
            # So many terms are past a limit. If even one is, the caller is told.
            take_within(seconds, count(1))
            break
        spent += (time.monotonic() - started) * bool(fit)
        if len(longest := max(counted, known[:reach], key=len)) > len(terms):
            terms = longest
            is_hopeless = not any(terms) or hidden >= max(PASSES[-1], len(known))
            if is_hopeless or _is_too_fast(terms):
                return None, terms, False
            if len(terms) > hidden and not (fit and fit.holds(terms)):
                try:
                    with time_limit((spare := left()) and max(spare, _FITTING_SECONDS)):
                        fit = guess(terms)
                except TimeLimitReached:
                    return None, terms, True
        if len(counted) < reach:
            return fit, terms, not fit
    if len(known) > len(terms):
        terms, fit = known, fit if fit and fit.holds(known) else None
    return fit, terms, False


def _is_too_fast(terms: Terms) -> bool:
    """Tell whether a(n + 1)/a(n) outgrows every power of n, which rules out a recurrence."""

    def exponent(n: int) -> float:
        late, early = (max(abs(t.numerator) for t in terms[m - 6 : m]) for m in (n, n - 6))
        return log(max(late, 1)) / 6 / log(n) - log(max(early, 1)) / 6 / log(n)

    n = len(terms)
    if n < 24 or not all(isinstance(term, int) for term in terms) or not any(terms[: n // 4]):
        return False
    return exponent(n) > max(2.5, 1.5 * exponent(n // 2))


def _described(fit: Fit, terms: Terms, is_proved: bool) -> Recurrence:
    return Recurrence(
        writing.coefficients_of(fit),
        fit.start,
        is_proved,
        writing.equation_of(fit),
        len(terms),
        writing.generating_function_of(fit, terms) if fit.is_constant else None,
    )
