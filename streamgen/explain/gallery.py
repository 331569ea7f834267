"""Objects side by side in a terminal, from the JSON of `Countable.gallery`."""

from itertools import islice, zip_longest
from typing import Any

from streamgen.errors import InputError
from streamgen.seam.countable import Countable
from streamgen.triangles.derived import Triangle

_GAP = 3
_WIDTH = 84


def gallery(found: dict[str, Any]) -> list[str]:
    """Lay the pictures out in as many rows as they need. Bare models take a line each."""
    pictures = [list(model["text"]) for model in found["models"]]
    for picture, model in zip(pictures, found["models"], strict=True):
        picture[0] += f"  x{model['labellings']}" * is_by_shape(found)
    if not found["drawing"]:
        return [line for picture in pictures for line in picture]
    width = max((len(line) for picture in pictures for line in picture), default=0) + _GAP
    across, lines = max(1, _WIDTH // width), []
    for start in range(0, len(pictures), across):
        rows = list(zip_longest(*pictures[start : start + across], fillvalue=""))
        lines += [""] * (bool(start) and len(rows) > 1)
        lines += ("".join(cell.ljust(width) for cell in row).rstrip() for row in rows)
    return lines


def listed_by_value(subject: Countable, n: int, limit: int) -> dict[str, list[list[str]]]:
    """For a triangle whose objects can be listed, give row n's first ones for k = 0, 1, …."""
    if not isinstance(subject, Triangle):
        return {}
    try:
        listed = list(islice(subject.listing(n), limit))
    except InputError:
        return {}
    by_value: list[list[str]] = [[] for _ in range(max((k + 1 for _, k in listed), default=0))]
    for each, k in listed:
        by_value[k].append(subject.counted.notation(each))
    return {"by_value": by_value}


def value_lines(by_value: list[list[str]]) -> list[str]:
    """Lay the objects of each k out after it, in as many lines as they need."""
    width = max((len(text) for texts in by_value for text in texts), default=0) + _GAP
    margin = len(f"k = {len(by_value) - 1}") + _GAP
    across, lines = max(1, (_WIDTH - margin) // width), []
    for k, texts in enumerate(by_value):
        for start in range(0, len(texts), across):
            cells = (text.ljust(width) for text in texts[start : start + across])
            lines.append("".join([(f"k = {k}" * (not start)).ljust(margin), *cells]).rstrip())
    return lines


def is_by_shape(found: dict[str, Any]) -> bool:
    """Tell whether each picture stands for all the labelled objects of its shape."""
    return not (found["ordered"] or found["unlabelled"])
