"""A permutation in cycle notation, and as a grid of points or as cycles round a circle."""

from collections.abc import Iterator

from streamgen.restrictions.variant import Drawing, Structure
from streamgen.seam.pictures import Picture, Shape, dot, label, on_circle


def _draw(found: Structure, has_numbers: bool) -> tuple[list[list[int]], Picture]:
    images, cycles, marks = dict(found.arcs), [], found.marks(has_numbers)
    while images:
        cycle = [min(images)]
        while (image := images.pop(cycle[-1])) != cycle[0]:
            cycle.append(image)
        cycles.append(cycle)
    text = "".join(f"({' '.join(marks[at] for at in cycle)})" for cycle in cycles)
    shapes = _grid(found, text.replace("*", "")) if has_numbers else _ring(found, cycles)
    return cycles, Picture([text], list(shapes))


def _grid(found: Structure, caption: str) -> Iterator[Shape]:
    """There is a point at each (i, p(i))."""
    n = len(found.colours)
    unit = min(22, 80 / n)
    edge = unit * n / 2
    for at in (unit * k - edge for k in range(n + 1)):
        yield Shape("line", (at, -edge - 8, at, edge - 8), "string")
        yield Shape("line", (-edge, at - 8, edge, at - 8), "string")
    for i, image in sorted(found.arcs):
        yield dot((unit * (i + 0.5) - edge, edge - 8 - unit * (image + 0.5)), found.colour_of(i))
    yield label((0, 43), caption, "small")


def _ring(found: Structure, cycles: list[list[int]]) -> Iterator[Shape]:
    order = [at for cycle in cycles for at in cycle]
    centres = {at: on_circle(place, len(order), 31) for place, at in enumerate(order)}
    for u, v in sorted(found.arcs):
        if u == v:
            yield Shape("node", (*centres[u], 9), "string")
        else:
            yield Shape("arrow", (*centres[u], *centres[v], 12 * ((v, u) in found.arcs)))
    yield from (dot(centres[at], found.colour_of(at)) for at in order)


PERMUTATION = Drawing("permutation", _draw)
