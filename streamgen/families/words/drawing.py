"""A word as a row of tiles, and a subset as a row of numbers in which its own are marked."""

from collections.abc import Iterable
from functools import partial

from streamgen.restrictions.variant import Drawing, Structure
from streamgen.seam.pictures import STRIP, Picture, Shape, label


def row(symbols: tuple[str, ...]) -> Drawing:
    return Drawing("word", partial(_draw, symbols))


def _draw(symbols: tuple[str, ...], found: Structure, _: bool) -> tuple[list[int], Picture]:
    letters, shapes = list(found.colours), []
    width = min(16, 104 / len(letters))
    for place, letter in enumerate(letters):
        left = width * (place - len(letters) / 2)
        shapes.append(Shape("cell", (left, -10, width - 1, 20), f"tile letter-{letter % 4}"))
        shapes.append(label((left + width / 2 - 0.5, 0), symbols[letter]))
    text = (" " * (len(symbols) > 10)).join(symbols[letter] for letter in letters)
    return letters, Picture([text], shapes, box=STRIP)


def in_braces(elements: Iterable[int]) -> str:
    return f"{{{','.join(map(str, elements))}}}"


def _draw_subset(found: Structure, _: bool) -> tuple[list[int], Picture]:
    n, shapes = len(found.colours), []
    width = min(16, 104 / n)
    for place, letter in enumerate(found.colours):
        left = width * (place - n / 2)
        shapes.append(Shape("cell", (left, -10, width - 1, 20), f"tile letter-{letter}"))
        shapes += [label((left + width / 2 - 0.5, 0), place + 1)] * letter
    elements = [at for at, letter in enumerate(found.colours, 1) if letter]
    return elements, Picture([in_braces(elements)], shapes, box=STRIP)


MARKED = Drawing("subset", _draw_subset)
