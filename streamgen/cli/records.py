"""A JSON record as text for a terminal."""

from collections.abc import Mapping, Sequence
from typing import Any

from streamgen import schema
from streamgen.cli.wording import labelled
from streamgen.families import BY_NAME, DEFAULT
from streamgen.rows import table

_MOST_SHIFTS = 5


def heading(record: Mapping[str, Any], with_interest: bool = False) -> str:
    family = f"{record['family']}, " * (record["family"] != DEFAULT.name)
    form = ", a triangle" if "rows" in record else ", a product" * bool(record["product_of"])
    interest = f", interest {record['interest']:.2f}" if with_interest else ""
    return f"{record['id']}  {family}layer {record['layer']}{form}{interest}"


def unit_of(record: Mapping[str, Any]) -> str:
    """Name what the record's lengths and agreements count."""
    return "rows" if "rows" in record else "terms"


def number_lines(record: Mapping[str, Any], remarks: Sequence[str] = ()) -> list[str]:
    """Give its terms on a line, or its rows as a table."""
    lines = table(record["rows"]) if "rows" in record else [on_one_line(record)]
    return labelled(unit_of(record), [*lines, *remarks])


def on_one_line(record: Mapping[str, Any]) -> str:
    """Give its terms, with a semicolon after each row. An empty row shows one 0."""
    return "; ".join(", ".join(row) or "0" for row in record.get("rows", [record["terms"]]))


def caption(record: Mapping[str, Any]) -> str:
    """Return the record's name or its sentence, whichever its family goes by."""
    return str(record["name" if _goes_by_name(record) else "sentence"])


def sentences(definition: Mapping[str, Any], *notations: str) -> list[str]:
    """List a definition's sentence in each distinct notation, unless it is only the name."""
    texts = dict.fromkeys([definition["sentence"], *notations])
    return [text for text in texts if text != definition["name"]]


def meaning_lines(record: Mapping[str, Any], reading: dict[str, Any]) -> list[str]:
    if _goes_by_name(record):
        return labelled("name", [record["name"]])
    lines: list[str] = reading["objects"].replace(" in which ", " in which\n", 1).split("\n")
    if reading["changes"]:
        lines.append(f"(read with {', '.join(reading['changes'])}, which keeps the counts)")
    return labelled("reading", lines)


def equinumerous_lines(
    others: Sequence[Mapping[str, Any]], unit: str, with_sentences: bool = False
) -> list[str]:
    """List further definitions of a record, each with the evidence that it agrees."""
    lines = []
    for other in others:
        terms = other["agreement"]["terms"]
        basis = _basis(other["agreement"]["proved"], terms, unit)
        if other["agreement"].get("unchecked"):
            basis = f"unchecked: {terms} {unit} agree, which stop short of the numbers in it"
        lines += [other["name"], *(f"  {text}" for text in sentences(other) if with_sentences)]
        lines.append(f"  ({other['family']}, layer {other['layer']}; {basis})")
    return lines


def coincidence_lines(found: schema.Coincidence, unit: str) -> list[str]:
    """List the sides with what their agreement rests on, and the statistics that agree too."""
    sides = [f"{each['name']}  ({each['family']})" for each in found["definitions"]]
    basis = _basis(found["proved"], found["terms"], unit)
    lines = labelled("sides", [*sides, f"({basis}; surprise {found['surprise']:.2f})"])
    compared, alike = found["equidistributed"], list[str]()
    for each in compared["statistics"]:
        first, *others = (side["text"] for side in each["sides"])
        alike += [first, *(f"  = {text}" for text in others)]
        alike.append(f"  ({_basis(each['proved'], each['rows'], 'rows')})")
    if not compared["complete"]:
        alike.append("(there was no time to compare all their statistics)")
    return lines + labelled("alike by", alike)


def _basis(is_proved: bool, count: int, unit: str) -> str:
    return "proved equal" if is_proved else f"{count} {unit} agree, not proved"


def shift_lines(shifts: list[schema.Shift], is_whole: bool = False) -> list[str]:
    """List the definitions of a record's shifts, each in terms of the record's own a(n)."""
    lines, shown = [], shifts if is_whole else shifts[:_MOST_SHIFTS]
    for each in shown:
        start = f" for n >= {each['start']}" * (each["start"] > 1)
        lines += [
            f"{moved(each['by'])}{start}: {caption(each)}",
            "  ({id}, {family}, layer {layer}; {terms} terms agree)".format_map(each),
        ]
    if more := len(shifts) - len(shown):
        lines.append(f"and {more} more, which `show` or --shifts lists")
    return labelled("shifts", lines)


def moved(by: int) -> str:
    return f"a(n {'+' if by > 0 else '-'} {abs(by)})" if by else "a(n)"


def _goes_by_name(record: Mapping[str, Any]) -> bool:
    """An unknown family goes by name: `tail` may follow a daemon that has other families."""
    return record["family"] not in BY_NAME or BY_NAME[record["family"]].goes_by_name
