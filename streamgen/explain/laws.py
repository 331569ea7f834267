"""The formula, recurrence and generating functions of a definition, as JSON."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from streamgen.alarm import TimeLimitReached, take_within, time_limit
from streamgen.errors import InputError, until_refused
from streamgen.seam.countable import Countable
from streamgen.seam.definition import Described

if TYPE_CHECKING:
    from streamgen.counting.recurrence import Laws
    from streamgen.series.functions import Series

SECONDS = 2.0
"""The time for counting the terms in which a recurrence is sought, unless a user gives more."""
NO_LAWS = dict.fromkeys(
    ("recurrence", "exponential_generating_function", "generating_function", "growth", "extraction")
)
_CHECKED, _MOST_CHECKED = 24, 60
_THRESHOLDS = 4


def formula_of(subject: Described, seconds: float | None = None) -> dict[str, Any] | None:
    if not subject.sentence:
        return None
    # SymPy takes half a second to import, which `models` need not pay.
    from streamgen.counting.formula import find_formula
    from streamgen.explain.mathml import typeset

    try:
        with time_limit(seconds):
            formula = find_formula(subject.sentence)
    except (InputError, TimeLimitReached):
        return None
    return formula.as_json() | {"mathml": typeset(formula.general)} if formula else None


def laws_of(
    subject: Countable,
    seconds: float | None = SECONDS,
    known: Sequence[int | Fraction] = (),
    count: Callable[[int], Iterable[Any]] | None = None,
    has_growth: bool = False,
    may_guess: bool = True,
    needs_recurrence: bool = False,
) -> "Laws":
    """Find the recurrence and generating functions, and the growth if asked to.

    Each has `seconds`, and `count` may set other limits. A function is given only if its expansion
    has the `known` terms, and some that are counted here. Beside the method's own function,
    nothing is guessed, unless the caller `needs_recurrence`.
    """
    from streamgen.counting.recurrence import find_laws
    from streamgen.series.constants import with_constant
    from streamgen.series.growth import growth_of
    from streamgen.series.sections import Sampled

    if subject.is_triangle:
        raise InputError("a recurrence is sought for a sequence, and not for a triangle")

    def counted(terms: int) -> Iterable[Any]:
        return until_refused((count or subject.terms)(terms))

    own, sampled, bound = None, None, subject.recurrence_bound
    with suppress(TimeLimitReached, InputError), time_limit(seconds):
        if source := subject.series() or subject.sampled_series():
            known = max(known, take_within(seconds and seconds / 2, counted(_CHECKED)), key=len)
            if isinstance(source, Sampled):
                sampled = source if _gives(*source, terms=known) else None
            else:
                own = source if _gives(source, terms=known) else None
    hidden, may_guess = subject.threshold, may_guess and (needs_recurrence or not own)
    laws = find_laws(
        subject.sentence, seconds, counted, hidden, bound, known, own, sampled, may_guess=may_guess
    )
    if sampled and not laws.is_series_proved:
        laws = laws._replace(extraction=sampled.text)
    terms = max(known, laws.terms, key=len)
    is_checked = laws.series is own and terms is known
    if laws.series and (is_checked or _gives(laws.series, terms=terms)):
        laws = laws._replace(series=with_constant(laws.series, subject.a0 or 0))
    else:
        laws = laws._replace(series=None, is_series_proved=False)
    if has_growth and (laws.series or shows_growth(subject, terms)):
        with suppress(TimeLimitReached), time_limit(seconds):
            return laws._replace(growth=growth_of(laws.series, laws.is_series_proved, terms))
    return laws


def law_fields(subject: Countable, known: Sequence[int | Fraction] = ()) -> dict[str, Any]:
    """What an explanation says of the laws and the growth. For a triangle, each field is null."""
    if subject.is_triangle:
        return NO_LAWS
    return laws_of(subject, known=known, has_growth=True).as_json()


def shows_growth(subject: Countable, terms: Sequence[int | Fraction]) -> bool:
    """Tell whether the terms go far enough past the definition's own numbers to extrapolate.

    A limit of 70 peaks first matters at length 142, but spares nearly every path of length 300.
    """
    return len(terms) > _THRESHOLDS * subject.threshold


def _gives(
    series: "Series", times: int = 1, plus: int = 0, *, terms: Sequence[int | Fraction]
) -> bool:
    """Tell whether the terms are its counts at the positive sizes times·n + plus."""
    from streamgen.series.expansion import NoSeriesError, counts

    sizes = range(times + plus, _MOST_CHECKED + 1, times)
    pairs = [(size, term) for size, term in zip(sizes, terms, strict=False) if size > 0]
    with suppress(NoSeriesError):
        expanded = counts(series, pairs[-1][0]) if pairs else []
        return bool(pairs) and all(expanded[size] == term for size, term in pairs)
    return False


def formula_line(formula: dict[str, Any], notation: str = "text") -> str:
    if notation != "text":
        return f"a(n) = {formula[notation]}"
    exceptions = ", ".join(f"a({n}) = {term}" for n, term in formula["exceptions"])
    return f"a(n) = {formula['general']}" + f", except that {exceptions}" * bool(exceptions)


def law_lines(laws: dict[str, Any]) -> list[str]:
    """Write the recurrence and generating functions, each with whether it is proved."""
    lines = []
    if recurrence := laws["recurrence"]:
        lines.append(_recurrence_line(recurrence))
        if function := recurrence["generating_function"]:
            lines.append(f"G.f.: {function}  ({_certainty(recurrence)})")
    if exponential := laws["exponential_generating_function"]:
        lines.append(f"E.g.f.: {exponential['text']}  ({_certainty(exponential)})")
    return lines


def function_lines(laws: dict[str, Any]) -> list[str]:
    """Write the best generating function, the recurrence and the growth."""
    lines = [f"{laws['extraction']}  (proved)"] if laws["extraction"] else []
    if function := laws["generating_function"]:
        label = "E.g.f." if function["kind"] == "exponential" else "G.f."
        label += " A(x) satisfies" * function["is_equation"]
        lines.append(f"{label}: {function['text']}  ({_certainty(function)})")
    if recurrence := laws["recurrence"]:
        lines.append(_recurrence_line(recurrence))
    if growth := laws["growth"]:
        basis = "proved" if growth["proved"] else "a numerical estimate"
        lines.append(f"growth rate {growth['rate']}: {growth['text']}  ({basis})")
    return lines


def _recurrence_line(recurrence: dict[str, Any]) -> str:
    guessed = f"a conjecture, which {recurrence['terms_checked']} terms obey"
    return f"{recurrence['text']}  ({'proved' if recurrence['proved'] else guessed})"


def _certainty(law: dict[str, Any]) -> str:
    return "proved" if law["proved"] else "a conjecture"
