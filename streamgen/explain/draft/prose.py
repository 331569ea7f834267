"""What a draft says of its own sequence: formulas, comments and an example."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from store.queries.public import other_families, public_record
from store.tables.records import Record
from streamgen.alarm import TimeLimitReached, time_limit
from streamgen.explain.draft.notation import oeis_formula
from streamgen.explain.gallery import gallery, is_by_shape
from streamgen.explain.laws import formula_line, formula_of, laws_of
from streamgen.seam.countable import Countable

_FEW, _MOST = 12, 40


def formulas_of(own: Countable, seconds: float | None, terms: list[int]) -> Iterator[str]:
    formula = None
    with suppress(TimeLimitReached), time_limit(seconds):
        formula = formula_of(own)
    if formula:
        yield f"{formula_line(formula | {'general': oeis_formula(formula['general'])})}."
    laws = laws_of(own, seconds and seconds / 2, terms)
    if found := laws.recurrence:
        yield f"{'Conjecture: ' * (not found.proved)}{found.text}."
        if found.generating_function:
            yield f"{'G.f.' if found.proved else 'Conjectured g.f.'}: {found.generating_function}."
    if series := laws.exponential:
        yield f"{'E.g.f.' if series.proved else 'Conjectured e.g.f.'}: {series.text}."


def equinumerous(record: Record | None) -> Iterator[str]:
    for other in other_families(public_record(record)) if record else ():
        said, agreement = quantity_in(other["name"]), other["agreement"]
        # A triangle's draft may have row 0, which the two need not share.
        said += ", for n >= 1" * bool(record and record.is_triangle)
        if agreement["proved"]:
            yield f"Also {said}."
        elif not agreement.get("unchecked"):
            yield f"Conjecture: also {said} (checked for n <= {agreement['terms']})."


def quantity_in(name: str) -> str:
    """Turn a name into what a term is.

    >>> quantity_in("Total number of parts in all partitions of n.")
    'the total number of parts in all partitions of n'
    """
    said = name.removeprefix("Triangle read by rows: T(n,k) is the ").removesuffix(".")
    return f"the {said[0].lower()}{said[1:]}"


def meaning_of(own: Countable) -> Iterator[str]:
    """Give its sentence, if it has one. The legend is of the sentence as it is read aloud."""
    if not (sentence := own.sentence):
        return
    reading = own.reading
    text = (reading.changed or own).text
    notes = reading.legend if reading.changed or not reading.changes else []
    models = "models up to isomorphism" if sentence.is_unlabelled else "models"
    yield " ".join([
        f"The number of {models} on n elements of the sentence",
        f"{text.removesuffix('; unlabelled')},",
        "where V is 'for all', E is 'there exists' and ~ is 'not'.",
        *notes,
    ])  # fmt: skip


def example_of(subject: Countable, terms: Sequence[int]) -> list[str]:
    """Draw all objects of the largest size that has few, or else of the least that has any."""
    sizes = [n for n, term in enumerate(terms[: subject.largest], 1) if term]
    few = [n for n in sizes if terms[n - 1] <= _FEW]
    is_dull = not few or terms[few[-1] - 1] == 1
    for n in [*sizes[len(few) : len(few) + 1] * is_dull, *few[-1:]]:
        if (found := subject.gallery(n, _MOST))["complete"]:
            notes = [*["xN marks a shape with N labelings"] * is_by_shape(found), *found["notes"]]
            remark = f" ({'; '.join(notes)})" if notes else ""
            lines = (f"  {line}" if line else "." for line in gallery(found))
            return [f"a({n}) = {terms[n - 1]}{remark}:", *lines]
    return []
