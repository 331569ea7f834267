"""The lines of a draft that are sentences."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from streamgen.alarm import TimeLimitReached, take_within, time_limit
from streamgen.explain.draft.notation import oeis_formula
from streamgen.explain.laws import formula_line, formula_of, laws_of
from streamgen.explain.reading import reading_of
from streamgen.logic.clauses import Definition
from streamgen.logic.english import legend, read_aloud
from streamgen.logic.numerals import to_decimal
from streamgen.logic.printing import format_sentence
from streamgen.logic.syntax import Sentence
from streamgen.oeis.index import Index
from streamgen.oeis.matching import TERMS_TO_LOOK_UP
from streamgen.oeis.presenting import indexes_of
from streamgen.oeis.variations import transforms_of
from streamgen.search.families.codes import HEAD
from streamgen.search.families.definition import AnyDefinition, Restricted
from streamgen.search.families.terms import iter_definition_terms


def references_of(
    index: Index | None, own: Sentence | AnyDefinition, terms: list[int]
) -> tuple[list[str], list[str]]:
    """Notes, and cross-references: what it is a transform of, and its objects less restricted."""
    if index is None or len(terms) < TERMS_TO_LOOK_UP:
        why = "there is no index of the OEIS" if index is None else "the terms are too few"
        return [f"it was not looked up, as {why}; search oeis.org first"], []
    notes = [f"the dump of {index.about.date} lacks it; search oeis.org too"]
    transforms = transforms_of(index, terms)
    notes += [f"an editor may call it a mere variation: {each['relation']}" for each in transforms]
    references = {each["id"]: each["id"] for each in transforms}
    if isinstance(own, Restricted):
        wider = [own.code[:HEAD] + part for part in own.parts if own.parts[1:]]
        for each in map(Restricted, [own.code[:HEAD]] * bool(own.parts) + wider):
            counts = take_within(1.0, iter_definition_terms(each, TERMS_TO_LOOK_UP + 2))
            for found in index.compare(list(map(to_decimal, counts))).matches()[:1]:
                references[found["id"]] = f"{found['id']} ({each.name[10:-1]})"
    return notes, list(references.values())


def formulas_of(
    own: Sentence | AnyDefinition, sentence: Sentence, seconds: float | None
) -> Iterator[str]:
    formula = None
    with suppress(TimeLimitReached), time_limit(seconds):
        formula = formula_of(sentence)
    if formula:
        yield f"{formula_line(formula | {'general': oeis_formula(formula['general'])})}."
    laws = laws_of(own, seconds and seconds / 2)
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
        else:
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


def interpretation(match: dict[str, Any], names: list[str], numerals: list[str]) -> list[str]:
    """The comments for an entry that has these terms."""
    ours, theirs, _ = indexes_of(match, numerals)
    start = ", but for the first terms," * (match["kind"] == "tail")
    first, *others = (f"the n{name[1:-1]}" for name in names)
    subject = f"a({theirs})" if ours == "n" else "b(n)"
    where = "" if ours == "n" else f"a({theirs}) = b({ours}), where "
    evidence = f"checked for {match['terms_compared']} terms"
    return [
        f"It appears that{start} {where}{subject} is {first} ({evidence}).",
        *(f"It appears that {subject} is also {each}." for each in others),
    ]
