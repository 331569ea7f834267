"""The formula, recurrence and generating functions of a sentence or a definition, as JSON."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, Any, TypeAlias

from streamgen.counting.spectrum import iter_terms
from streamgen.errors import InputError
from streamgen.logic.clauses import Definition, to_formula
from streamgen.logic.syntax import Sentence
from streamgen.search.families.definition import AnyDefinition
from streamgen.search.families.terms import iter_definition_terms
from streamgen.search.families.words.languages import recurrence_bound

if TYPE_CHECKING:
    from streamgen.counting.recurrence import Laws

Subject: TypeAlias = Sentence | AnyDefinition

SECONDS = 2.0
"""For the terms from which a recurrence is sought, unless a user gives more."""


def sentence_of(definition: AnyDefinition) -> Sentence:
    if isinstance(definition, Definition):
        return Sentence(to_formula(definition.clauses))
    return definition.sentence


def counter_of(subject: Subject) -> Callable[[int], Iterable[int | Fraction]]:
    """What gives so many of its terms, by the shortest way."""
    if isinstance(subject, Sentence):
        return partial(iter_terms, subject)
    return partial(iter_definition_terms, subject)


def formula_of(sentence: Sentence) -> dict[str, Any] | None:
    # SymPy takes half a second to import, which `models` need not pay.
    from streamgen.counting.formula import find_formula
    from streamgen.explain.mathml import typeset

    try:
        formula = find_formula(sentence)
    except InputError:
        return None
    return formula.as_json() | {"mathml": typeset(formula.general)} if formula else None


def laws_of(
    subject: Subject, seconds: float | None = SECONDS, known: Sequence[int | Fraction] = ()
) -> "Laws":
    """A guess must also fit the `known` first terms."""
    from streamgen.counting.recurrence import find_laws

    if isinstance(subject, Sentence):
        return find_laws(subject, seconds, known=known)
    bound = 0 if isinstance(subject, Definition) else recurrence_bound(subject)
    return find_laws(sentence_of(subject), seconds, counter_of(subject), bound, known)


def formula_line(formula: dict[str, Any], notation: str = "text") -> str:
    if notation != "text":
        return f"a(n) = {formula[notation]}"
    exceptions = ", ".join(f"a({n}) = {term}" for n, term in formula["exceptions"])
    return f"a(n) = {formula['general']}" + f", except that {exceptions}" * bool(exceptions)


def law_lines(laws: dict[str, Any]) -> list[str]:
    """Each says whether it is proved."""
    lines = []
    if recurrence := laws["recurrence"]:
        guessed = f"a conjecture, which {recurrence['terms_checked']} terms obey"
        lines.append(f"{recurrence['text']}  ({'proved' if recurrence['proved'] else guessed})")
        if function := recurrence["generating_function"]:
            lines.append(f"G.f.: {function}  ({_standing(recurrence)})")
    if exponential := laws["exponential_generating_function"]:
        lines.append(f"E.g.f.: {exponential['text']}  ({_standing(exponential)})")
    return lines


def _standing(law: dict[str, Any]) -> str:
    return "proved" if law["proved"] else "a conjecture"
