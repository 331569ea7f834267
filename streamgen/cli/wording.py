"""Sequences as text for a terminal."""

import sys
from collections.abc import Sequence
from typing import Any

from streamgen.logic.syntax import Sentence
from streamgen.search.families import RELATIONS


def printable(text: str) -> str:
    """Blank out control characters, which text from elsewhere could use to drive a terminal."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


def say(message: str) -> None:
    print(f"streamgen: {printable(message)}", file=sys.stderr)


def report_warnings(sentence: Sentence) -> None:
    for warning in sentence.warnings:
        say(f"warning: {warning}")


def report_time_limit(seconds: float, reached: int, wanted: int, place: str = "") -> None:
    say(f"{place}the time limit of {seconds:g} s was reached after {reached} of {wanted} terms")


def labelled(label: str, lines: Sequence[str]) -> list[str]:
    """Indent lines under one label. Without lines there is no label."""
    return [f"  {'' if i else label:<9} {printable(line)}" for i, line in enumerate(lines)]


def meaning_lines(record: dict[str, Any], reading: dict[str, Any]) -> list[str]:
    if record["family"] != RELATIONS:
        return labelled("name", [record["name"]])
    lines: list[str] = reading["objects"].replace(" in which ", " in which\n", 1).split("\n")
    if reading["changes"]:
        lines.append(f"(read with {', '.join(reading['changes'])}, which keeps the counts)")
    return labelled("reading", lines)


def oeis_lines(oeis: dict[str, Any]) -> list[str]:
    lines = []
    for match in oeis["matches"]:
        evidence = f"{match['kind']}, {match['terms_compared']} terms compared"
        lines += [f"{match['id']} {entry_name(match)} ({evidence})", f"  {match['relation']}"]
    lines = lines or ["not looked up yet" if oeis["status"] == "pending" else "no match"]
    for entry in oeis.get("transforms", ()):
        evidence = f"{entry['terms_compared']} terms compared"
        lines += [f"but {entry['relation']} ({evidence})", f"  {entry['id']} {entry['name']}"]
    return lines


def entry_name(match: dict[str, Any]) -> str:
    return f"{'[dead entry] ' * match['dead']}{printable(match['name'])}"


def heading(record: dict[str, Any], with_interest: bool = False) -> str:
    family = f"{record['family']}, " * (record["family"] != RELATIONS)
    product = ", a product" * bool(record["product_of"])
    interest = f", interest {record['interest']:.2f}" if with_interest else ""
    return f"{record['id']}  {family}layer {record['layer']}{product}{interest}"


def caption(record: dict[str, Any]) -> str:
    """The name, or a relation's sentence, which is shorter. Old daemons give no family."""
    return str(record["sentence" if record.get("family", RELATIONS) == RELATIONS else "name"])


def equinumerous_lines(record: dict[str, Any], with_sentences: bool = False) -> list[str]:
    """Its definitions in other families, and on what their agreement rests."""
    lines = []
    for other in record["definitions"][1:]:
        is_proved, terms = other["agreement"]["proved"], other["agreement"]["terms"]
        basis = "proved equal" if is_proved else f"{terms} terms agree, not proved"
        lines += [other["name"], *[f"  {other['sentence']}"] * with_sentences]
        lines.append(f"  ({other['family']}, layer {other['layer']}; {basis})")
    return lines
