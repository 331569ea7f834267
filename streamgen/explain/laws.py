"""The formula, recurrence and generating functions of a definition, as JSON."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from streamgen.errors import InputError, until_refused
from streamgen.seam.countable import Countable
from streamgen.seam.definition import Described

if TYPE_CHECKING:
    from streamgen.counting.recurrence import Laws

SECONDS = 2.0
"""The time for counting the terms in which a recurrence is sought, unless a user gives more."""


def formula_of(subject: Described) -> dict[str, Any] | None:
    # SymPy takes half a second to import, which `models` need not pay.
    from streamgen.counting.formula import find_formula
    from streamgen.explain.mathml import typeset

    try:
        formula = subject.sentence and find_formula(subject.sentence)
    except InputError:
        return None
    return formula.as_json() | {"mathml": typeset(formula.general)} if formula else None


def laws_of(
    subject: Countable,
    seconds: float | None = SECONDS,
    known: Sequence[int | Fraction] = (),
    count: Callable[[int], Iterable[Any]] | None = None,
) -> "Laws":
    """Find a recurrence and an e.g.f. that fit the `known` terms. `count` may set other limits."""
    from streamgen.counting.recurrence import find_laws

    if subject.is_triangle:
        raise InputError("a recurrence is sought for a sequence, and not for a triangle")

    def counted(terms: int) -> Iterable[Any]:
        return until_refused((count or subject.terms)(terms))

    bound = subject.recurrence_bound
    return find_laws(subject.sentence, seconds, counted, subject.threshold, bound, known)


def formula_line(formula: dict[str, Any], notation: str = "text") -> str:
    if notation != "text":
        return f"a(n) = {formula[notation]}"
    exceptions = ", ".join(f"a({n}) = {term}" for n, term in formula["exceptions"])
    return f"a(n) = {formula['general']}" + f", except that {exceptions}" * bool(exceptions)


def law_lines(laws: dict[str, Any]) -> list[str]:
    """Write the recurrence and generating functions, each with whether it is proved."""
    lines = []
    if recurrence := laws["recurrence"]:
        guessed = f"a conjecture, which {recurrence['terms_checked']} terms obey"
        lines.append(f"{recurrence['text']}  ({'proved' if recurrence['proved'] else guessed})")
        if function := recurrence["generating_function"]:
            lines.append(f"G.f.: {function}  ({_certainty(recurrence)})")
    if exponential := laws["exponential_generating_function"]:
        lines.append(f"E.g.f.: {exponential['text']}  ({_certainty(exponential)})")
    return lines


def _certainty(law: dict[str, Any]) -> str:
    return "proved" if law["proved"] else "a conjecture"
