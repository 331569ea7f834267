"""What is said of a match wherever it is shown: how it is shifted, and whether its entry is dead.

Both follow from what is stored, so that the matches of an older database have them too.
"""

from collections.abc import Iterable, Sequence
from typing import Any

from streamgen.oeis.entries import is_dead
from streamgen.oeis.matching import TERMS_TO_LOOK_UP, View, views


def presented(matches: Iterable[dict[str, Any]], terms: Sequence[str]) -> list[dict[str, Any]]:
    """The matches of these terms, each with `relation` and `dead`, and the dead ones last."""
    shown = (
        match | {"relation": _relation(match, terms), "dead": is_dead(match["name"])}
        for match in matches
    )
    return sorted(shown, key=lambda match: match["dead"])


def named_match(record: dict[str, Any], a_number: str | None) -> dict[str, Any] | None:
    """The match with the named entry, or without a name the best one."""
    return next((m for m in record["oeis"]["matches"] if a_number in (None, m["id"])), None)


def view_of(match: dict[str, Any], terms: Sequence[str]) -> View:
    """Which of our terms the entry has."""
    return views(terms[:TERMS_TO_LOOK_UP])[-1] if match["step"] > 1 else View(0, 1)


def linear(step: int, constant: int) -> str:
    """Write an index such as `n` or `2n - 1`."""
    multiple = "n" if step == 1 else f"{step}n"
    return f"{multiple} {'+' if constant > 0 else '-'} {abs(constant)}" if constant else multiple


def indexes_of(match: dict[str, Any], terms: Sequence[str]) -> tuple[str, str, int]:
    """Our index and the entry's, of equal terms, and the entry's offset.

    The dumps lack offsets. Without one, it is that which shifts least.
    """
    shift, offset = match["shift"], match["offset"]
    first = max(0, 1 - shift) if offset is None else offset
    start, step = view_of(match, terms)
    return linear(step, start + 1 - step), linear(1, first + shift - 1), first


def _relation(match: dict[str, Any], terms: Sequence[str]) -> str:
    ours, theirs, first = indexes_of(match, terms)
    text = f"a({ours}) = {match['id']}({theirs})"
    if match["kind"] == "tail":
        text += " but for the first terms"
    return f"{text}, if its offset is {first}" if match["offset"] is None else text
