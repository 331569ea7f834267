"""A word as a row of tiles."""

from streamgen.restrictions.variant import Drawing, Structure
from streamgen.seam.pictures import STRIP, Picture, Shape, label


def _draw(found: Structure, _: bool) -> tuple[list[int], Picture]:
    letters, shapes = list(found.colours), []
    width = min(16, 104 / len(letters))
    for place, letter in enumerate(letters):
        left = width * (place - len(letters) / 2)
        shapes.append(Shape("cell", (left, -10, width - 1, 20), f"tile letter-{letter}"))
        shapes.append(label((left + width / 2 - 0.5, 0), letter))
    return letters, Picture(["".join(map(str, letters))], shapes, box=STRIP)


ROW = Drawing("word", _draw)
