"""A permutation in cycle notation, and as a grid of points or as cycles round a circle."""

from collections.abc import Callable, Iterator, Sequence

from streamgen.restrictions.variant import Drawing, Structure
from streamgen.seam.pictures import Picture, Shape, dot, label, on_circle


def in_cycles(images: Sequence[int]) -> str:
    """Write a permutation of 1, …, n in cycle notation.

    >>> in_cycles((3, 2, 1))
    '(1 3)(2)'
    """
    return _written(_cycles(dict(enumerate(images, 1))), str)


def plotted(images: Sequence[int], text: str) -> Picture:
    shapes = _grid([each - 1 for each in images], text, lambda _: "")
    return Picture([text], list(shapes))


def _draw(found: Structure, has_numbers: bool) -> tuple[list[list[int]], Picture]:
    cycles = _cycles(dict(found.arcs))
    text = _written(cycles, found.marks(has_numbers).__getitem__)
    if not has_numbers:
        return cycles, Picture([text], list(_ring(found, cycles)))
    images = [image for _, image in sorted(found.arcs)]
    return cycles, Picture([text], list(_grid(images, text.replace("*", ""), found.colour_of)))


def _cycles(images: dict[int, int]) -> list[list[int]]:
    cycles = []
    while images:
        cycle = [min(images)]
        while (image := images.pop(cycle[-1])) != cycle[0]:
            cycle.append(image)
        cycles.append(cycle)
    return cycles


def _written(cycles: list[list[int]], mark: Callable[[int], str]) -> str:
    return "".join(f"({' '.join(map(mark, cycle))})" for cycle in cycles)


def _grid(images: Sequence[int], caption: str, colour: Callable[[int], str]) -> Iterator[Shape]:
    """There is a point at each (i, p(i))."""
    n = len(images)
    unit = min(22, 80 / n)
    edge = unit * n / 2
    for at in (unit * k - edge for k in range(n + 1)):
        yield Shape("line", (at, -edge - 8, at, edge - 8), "string")
        yield Shape("line", (-edge, at - 8, edge, at - 8), "string")
    for i, image in enumerate(images):
        yield dot((unit * (i + 0.5) - edge, edge - 8 - unit * (image + 0.5)), colour(i))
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
