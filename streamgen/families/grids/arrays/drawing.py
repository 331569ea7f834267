"""An array as a grid of tiles, each with its value."""

from streamgen.families.grids.arrays.checks import Array
from streamgen.seam.pictures import SPAN, Picture, Shape, label

_WIDEST_TILE = 24


def rows_of(array: Array, values: int) -> list[str]:
    return [(" " * (values > 10)).join(map(str, row)) for row in array]


def picture_of(array: Array, values: int) -> Picture:
    """Tiles that are too small for a digit go by their colours alone."""
    height, width = len(array), len(array[0])
    side, shapes = min(_WIDEST_TILE, SPAN / max(height, width)), []
    for i, row in enumerate(array):
        for j, value in enumerate(row):
            left, top = side * (j - width / 2), side * (i - height / 2)
            shapes.append(Shape("cell", (left, top, side, side), f"tile letter-{value % 4}"))
            if side >= 10 or values > 4:
                shapes.append(label((left + side / 2, top + side / 2), value, "small"))
    rows = rows_of(array, values)
    return Picture(rows, shapes, " / ".join(rows), data={"atoms": {}, "layout": array})
