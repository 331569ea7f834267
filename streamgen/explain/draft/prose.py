"""The lines of a draft that are sentences."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from streamgen.alarm import TimeLimitReached, time_limit
from streamgen.explain.draft.notation import oeis_formula
from streamgen.explain.laws import formula_line, formula_of, laws_of
from streamgen.explain.reading import reading_of
from streamgen.logic.clauses import Definition
from streamgen.logic.english import legend, read_aloud
from streamgen.logic.printing import format_sentence
from streamgen.logic.syntax import Sentence
from streamgen.search.families.definition import AnyDefinition, Restricted


def formulas_of(
    own: Sentence | AnyDefinition, sentence: Sentence, seconds: float | None, terms: list[int]
) -> Iterator[str]:
    formula = None
    with suppress(TimeLimitReached), time_limit(seconds):
        formula = formula_of(sentence)
    if formula:
        yield f"{formula_line(formula | {'general': oeis_formula(formula['general'])})}."
    laws = laws_of(own, seconds and seconds / 2, terms)
    if found := laws.recurrence:
        yield f"{'Conjecture: ' * (not found.proved)}{found.text}."
        if found.generating_function:
            yield f"{'G.f.' if found.proved else 'Conjectured g.f.'}: {found.generating_function}."
    if series := laws.exponential:
        yield f"{'E.g.f.' if series.proved else 'Conjectured e.g.f.'}: {series.text}."


def name_of(sentence: Sentence) -> str:
    return f"Number of {reading_of(sentence)['objects']}."


def equinumerous(record: dict[str, Any]) -> Iterator[str]:
    for other in record["definitions"][1:] if record else ():
        said, agreement = f"the n{other['name'][1:-1]}", other["agreement"]
        if agreement["proved"]:
            yield f"Also {said}."
        elif not agreement.get("unchecked"):
            yield f"Conjecture: also {said} (checked for n <= {agreement['terms']})."


def meaning_of(own: Sentence | AnyDefinition, sentence: Sentence) -> Iterator[str]:
    if isinstance(own, Definition):
        reading = read_aloud(own.clauses)
        text, notes = Definition(b"\0\0", reading.clauses).text, legend(reading)
    elif isinstance(own, Restricted):
        text, notes = own.text, own.legend
    else:
        given = reading_of(own)
        text, notes = format_sentence(sentence), [] if given["changes"] else given["legend"]
    models = "models up to isomorphism" if sentence.is_unlabelled else "models"
    yield " ".join([
        f"The number of {models} on n elements of the sentence",
        f"{text.removesuffix('; unlabelled')},",
        "where V is 'for all', E is 'there exists' and ~ is 'not'.",
        *notes,
    ])  # fmt: skip
