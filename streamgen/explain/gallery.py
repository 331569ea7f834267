"""Objects side by side in a terminal, from the JSON of `Countable.gallery`."""

from itertools import zip_longest
from typing import Any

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


def is_by_shape(found: dict[str, Any]) -> bool:
    """Tell whether each picture stands for all the labelled objects of its shape."""
    return not (found["ordered"] or found["unlabelled"])
