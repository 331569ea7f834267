"""A cyclic word as beads on a string, clockwise from the top."""

from functools import partial

from streamgen.restrictions.variant import Drawing, Structure
from streamgen.seam.pictures import Picture, Shape, label, on_circle


def ring(symbols: tuple[str, ...]) -> Drawing:
    return Drawing("necklace", partial(_draw, symbols), ("clockwise",))


def _draw(
    symbols: tuple[str, ...], found: Structure, has_numbers: bool
) -> tuple[list[int], Picture]:
    letters = list(found.colours)
    # Where rotations count apart, a pointer shows the first place.
    shapes = [Shape("node", (0, 0, 32), "string"), *[Shape("pointer", (0, -44))] * has_numbers]
    radius = 1 if len(letters) <= 4 else 2
    grid = [[" "] * (4 * radius + 1) for _ in range(2 * radius + 1)]
    for place, letter in enumerate(letters):
        centre = on_circle(place, len(letters), 32)
        shapes += (
            Shape("node", (*centre, 10), f"tile letter-{letter % 4}"),
            label(centre, symbols[letter]),
        )
        x, y = on_circle(place, len(letters), 1)
        grid[round(radius * (1 + y))][round(2 * radius * (1 + x))] = symbols[letter]
    text = [line for row in grid if (line := "".join(row).rstrip())]
    return letters, Picture(text, shapes, "".join(symbols[letter] for letter in letters))
