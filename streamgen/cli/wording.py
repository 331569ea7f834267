"""Sequences as text for a terminal."""

import sys
from collections.abc import Sequence
from typing import Any

from streamgen.logic.syntax import Sentence
from streamgen.oeis.presenting import compared_with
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
        lines += [
            f"{match['id']} {entry_name(match)} ({evidence(match)})",
            f"  {match['relation']}",
        ]
    return lines or absence_lines(oeis)


def absence_lines(oeis: dict[str, Any]) -> list[str]:
    """For an answer without a match: what it was compared with, and what comes closest."""
    if oeis["status"] == "pending":
        return ["not looked up yet"]
    # Answers without `entries` are from releases that tried fewer transforms.
    is_new = {"entries", "transforms"} <= oeis.keys() and "attribution" not in oeis
    lines = [f"no match in {compared_with(oeis)}" + ", nor a simple transform of one" * is_new]
    for entry in oeis.get("unchecked", ()):
        lines += [f"unchecked: {entry['relation']}", f"  {entry['id']} {entry_name(entry)}"]
    for entry in oeis.get("transforms", ()):
        lines += [
            f"but {entry['relation']} ({evidence(entry)})",
            f"  {entry['id']} {entry['name']}",
        ]
    return lines


def evidence(match: dict[str, Any]) -> str:
    kind = f"{match['kind']}, " if "kind" in match else ""
    rest = "" if match.get("complete", True) else ", and the rest of the entry not"
    return f"{kind}{match['terms_compared']} terms compared{rest}"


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
        if other["agreement"].get("unchecked"):
            basis = f"unchecked: {terms} terms agree, which stop short of the numbers in it"
        lines += [other["name"], *[f"  {other['sentence']}"] * with_sentences]
        lines.append(f"  ({other['family']}, layer {other['layer']}; {basis})")
    return lines
