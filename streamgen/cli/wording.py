"""Messages, and the answers of the OEIS, as text for a terminal."""

import sys
from collections.abc import Mapping, Sequence
from typing import Any

from streamgen.oeis.presenting import compared_with
from streamgen.seam.definition import Described


def printable(text: str) -> str:
    """Blank out control characters, which text from elsewhere could use to drive a terminal."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


def say(message: str) -> None:
    print(f"streamgen: {printable(message)}", file=sys.stderr)


def report_warnings(subject: Described) -> None:
    for warning in subject.warnings:
        say(f"warning: {warning}")


def report_time_limit(seconds: float, reached: str, place: str = "") -> None:
    say(f"{place}the time limit of {seconds:g} s was reached {reached}")


def report_refusal(refusal: Exception, reached: str, place: str = "") -> None:
    say(f"{place}stopped {reached}: {refusal}")


def how_far(reached: int, wanted: int, is_triangle: bool) -> str:
    return f"after {reached} of {wanted} {'rows' if is_triangle else 'terms'}"


def labelled(label: str, lines: Sequence[str]) -> list[str]:
    """Indent lines under one label. Without lines there is no label."""
    return [f"  {'' if i else label:<9} {printable(line)}" for i, line in enumerate(lines)]


def oeis_lines(oeis: Mapping[str, Any]) -> list[str]:
    lines = []
    for match in oeis["matches"]:
        lines += [
            f"{match['id']} {entry_name(match)} ({evidence(match)})",
            f"  {match['relation']}",
        ]
    return lines or absence_lines(oeis)


def absence_lines(oeis: Mapping[str, Any]) -> list[str]:
    """Say what a sequence without a match was compared with, and what comes closest."""
    if oeis["status"] == "pending":
        return ["not looked up yet"]
    # Answers without `entries` are from releases that tried fewer transforms.
    is_new = {"entries", "transforms"} <= oeis.keys() and "attribution" not in oeis
    wider = ", in any usual layout" if "as_triangle" in oeis else ", nor a simple transform of one"
    lines = [f"no match in {compared_with(oeis)}" + wider * is_new]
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
    rows = f" with {match['rows_compared']} whole rows" if "rows_compared" in match else ""
    return f"{kind}{match['terms_compared']} terms{rows} compared{rest}"


def entry_name(match: dict[str, Any]) -> str:
    return f"{'[dead entry] ' * match['dead']}{printable(match['name'])}"


def relation_of(match: dict[str, Any]) -> str:
    return f"{match['relation']}{'; a dead entry' * match['dead']}"
