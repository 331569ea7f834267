"""What the page and `show` say of a record, as JSON."""

from collections.abc import Iterator
from typing import Any

from store.tables.coincidences import coincidence_of
from store.tables.records import Record
from streamgen import schema
from streamgen.errors import InputError
from streamgen.explain.equidistribution import equidistributions
from streamgen.explain.laws import formula_of, law_fields
from streamgen.logic.printing import format_sentence
from streamgen.seam.countable import Countable
from streamgen.seam.definition import Described
from streamgen.seam.lengths import LINE, ROW_LINE


def explain(record: Record) -> dict[str, Any]:
    """Give the notation and reading of its definition, and any formula or recurrence."""
    return {name: value for part in parts_of(record) for name, value in part.items()}


def parts_of(record: Record) -> Iterator[dict[str, Any]]:
    """Yield the fields of its explanation, the quickest first.

    `largest_models` has the most elements on which each family's definition can be drawn.
    `identified_on` is the number of terms that tell it from others, unless they fill a data line.
    For a triangle it counts rows, and there is no formula or recurrence.
    """
    own = record.definition.countable()
    first, line = list(record.terms[: record.identifying]), ROW_LINE if own.is_triangle else LINE
    yield wording(own) | {
        "identified_on": None if line.is_reached(first, 0) else len(first),
        "largest_models": {name: definition_in(record, name).largest for name in record.codes},
        "statistics": [each.noun for each in own.statistics],
    }
    formula = formula_of(own)
    if not formula and record.bulk and record.bulk != record.best:
        other = record.decode(record.bulk.code)
        formula = (found := formula_of(other)) and found | {"family": other.family.name}
    yield {"formula": formula}
    yield law_fields(own, record.terms)


def wording(subject: Countable) -> dict[str, Any]:
    """Give the parts of an explanation that need no counting."""
    reading = subject.reading
    said = reading.as_json("parts", "legend") | {"notation": _notation(reading.changed or subject)}
    return {"notation": _notation(subject), "reading": said, "largest_model": subject.largest}


def equidistributed(record: Record) -> schema.Equidistributions:
    """Compare the statistics of a coincidence's sides. Any other record has none to compare."""
    sides = found.sides if (found := coincidence_of(record)) else ()
    return equidistributions([side.definition.countable() for side in sides])


def definition_in(record: Record, family: str | None) -> Countable:
    """Return the record's simplest definition in a family, or without a family its own.

    Raises:
        InputError: It has none in that family.
    """
    if not family or family == record.definition.family.name:
        return record.definition.countable()
    if family not in (codes := record.codes):
        raise InputError(f"family: expected one in which it is defined: {', '.join(codes)}")
    return record.decode(codes[family]).countable()


def _notation(subject: Described) -> dict[str, str]:
    text, sentence = subject.text, subject.sentence
    return {
        "ascii": text,
        "unicode": format_sentence(sentence, "unicode") if sentence else text,
        "latex": format_sentence(sentence, "latex") if sentence else text,
    }
