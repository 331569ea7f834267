"""A tiling as its tiles, and a set or a colouring on its graph."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import product
from math import dist
from string import ascii_letters
from typing import TypeAlias

from streamgen.automata.frontier.strips import Strip
from streamgen.seam.pictures import SPAN, Picture, Point, Shape, label, on_circle

EMPTY = "(empty)"
_COLOURS = ("red", "blue", "green", "gold", "violet", "brown", "yellow")
_Tiles: TypeAlias = Sequence[Sequence[tuple[int, ...]]]


def lettered(tiles: _Tiles) -> list[str]:
    """Write a tiling row by row, with a letter for each tile and a space between two layers.

    >>> lettered([[(1, 1), (2, 1)], [(1, 2), (1, 3)], [(2, 2), (2, 3)]])
    ['abb', 'acc']
    """
    letters: dict[tuple[int, ...], str] = {}
    for number, tile in enumerate(tiles):
        cells = [(*cell, 1)[:3] for cell in tile]
        # The letters come round again, but two tiles that touch never share one.
        near = {letters.get(other) for cell in cells for other in _around(cell)}
        start = number % len(ascii_letters)
        letter = next(each for each in ascii_letters[start:] + ascii_letters if each not in near)
        letters |= dict.fromkeys(cells, letter)
    rows, columns, layers = (range(1, each + 1) for each in max(letters, default=(0, 0, 0)))
    return [" ".join("".join(letters[y, x, z] for x in columns) for z in layers) for y in rows]


def tiling(tiles: _Tiles) -> Picture:
    """A tile is drawn as overlapping rectangles, each a little smaller than its cells."""
    if not (text := lettered(tiles)):
        return Picture([EMPTY])
    rows, width, columns = len(text), len(text[0]), len(text[0].split()[0])
    unit = min(20, SPAN / max(rows, width))
    kinds = sorted(set(map(len, tiles)))
    shapes = []
    for number, tile in enumerate(tiles):
        cells = {(y - 1, x - 1 + (sum(z) - len(z)) * (columns + 1)) for y, x, *z in tile}
        # In a box the colour helps to find a tile's cells in the other layers.
        colour = number if width > columns else kinds.index(len(tile))
        for y, x, high, wide in _blocks(cells):
            left, top = unit * (x + 0.07 - width / 2), unit * (y + 0.07 - rows / 2)
            at = left, top, unit * (wide - 0.14), unit * (high - 0.14)
            shapes.append(Shape("cell", at, f"letter-{colour % 3 + 1}"))
    return Picture(text, shapes)


def vertex_set(strip: Strip, columns: int, members: Collection[int]) -> Picture:
    inside = [vertex + 1 in members for vertex in range(strip.order(columns))]
    shapes = _graph(strip, columns, ["red" * each for each in inside], ())
    return Picture(_in_rows(strip, columns, [".*"[each] for each in inside]), shapes)


def pieces(strip: Strip, columns: int, members: Collection[int]) -> Picture:
    """Chess pieces stand on a chequered board, without the graph of their moves."""
    rows, shapes = strip.rows, []
    unit = min(20, SPAN / max(rows, columns))
    for vertex, (x, y) in enumerate(product(range(columns), range(rows)), 1):
        left, top = unit * (x - columns / 2), unit * (y - rows / 2)
        shapes.append(Shape("cell", (left, top, unit, unit), f"tile letter-{(x + y) % 2}"))
        if vertex in members:
            shapes.append(Shape("node", (left + unit / 2, top + unit / 2, unit / 4), "vertex red"))
    return vertex_set(strip, columns, members)._replace(shapes=shapes)


def colouring(strip: Strip, columns: int, colours: Sequence[int]) -> Picture:
    has_names = max(colours, default=0) <= len(_COLOURS)
    shapes = _graph(strip, columns, [_COLOURS[k - 1] if has_names else "" for k in colours], ())
    if not has_names:
        places = zip(_places(strip, columns), colours, strict=True)
        shapes += [label(place, colour, "small") for place, colour in places]
    return Picture(_in_rows(strip, columns, list(map(str, colours))), shapes)


def edge_set(strip: Strip, columns: int, edges: Collection[tuple[int, ...]], text: str) -> Picture:
    return Picture([text], _graph(strip, columns, [""] * strip.order(columns), edges))


def _around(cell: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    for axis, step in product(range(3), (1, -1)):
        yield (*cell[:axis], cell[axis] + step, *cell[axis + 1 :])


def _blocks(cells: set[tuple[int, int]]) -> Iterator[tuple[int, int, int, int]]:
    """Yield rectangles whose union is a tile, each as its top left cell, height and width."""
    (top, left), (bottom, right) = min(cells), max(cells)
    if cells == set(product(range(top, bottom + 1), range(left, right + 1))):
        yield top, left, bottom - top + 1, right - left + 1
        return
    for (y, x), high, wide in product(sorted(cells), (1, 2), (1, 2)):
        if cells.issuperset(product(range(y, y + high), range(x, x + wide))):
            yield y, x, high, wide


def _in_rows(strip: Strip, columns: int, marks: list[str]) -> list[str]:
    cells = strip.rows * columns
    rows = [" ".join(marks[row : cells : strip.rows]) for row in range(strip.rows) if columns]
    return rows + [f"hub {mark}" for mark in marks[cells:]] or [EMPTY]


def _places(strip: Strip, columns: int) -> list[Point]:
    """A ring's rows are circles round its hub. Otherwise they are lines below the hubs."""
    cells, rows, hubs = list(product(range(columns), range(strip.rows))), strip.rows, strip.hubs
    if strip.closing:
        # A row that leads to the next column's row 0 stands halfway there.
        later = {u for u, v, back in strip.edges if back and v < u}
        radii = [(SPAN / 2 - 4) * (row + 1) / rows for row in range(rows)]
        places = [on_circle(2 * x + (y in later), 2 * columns, radii[y]) for x, y in cells]
        return places + [(0, 0)] * hubs
    unit, above = min(26, SPAN / max(columns, hubs, rows + 1)), bool(hubs)
    middle = (rows - 1 - above) / 2
    places = [(unit * (x - (columns - 1) / 2), unit * (y - middle)) for x, y in cells]
    return places + [(unit * (x - (hubs - 1) / 2), unit * (-1 - middle)) for x in range(hubs)]


def _graph(
    strip: Strip, columns: int, fills: list[str], chosen: Collection[tuple[int, ...]]
) -> list[Shape]:
    places, shapes, copies = _places(strip, columns), [], Counter[tuple[int, int]]()
    for vertex in range(strip.rows * columns):
        for other in strip.neighbours_before(vertex, columns):
            if other is not None:
                u, v = ends = min(vertex, other), max(vertex, other)
                copy = copies[ends]
                copies[ends] += 1
                is_chosen = (u + 1, v + 1, copy)[: 3 if copy else 2] in chosen
                path = _path(places[u], places[v], copy, places)
                shapes.append(Shape("line", path, "chosen" if is_chosen else "string"))
    radius = min(4.5, 24 / max(1, columns, strip.rows * (1 + bool(strip.closing))))
    nodes = zip(places, fills, strict=True)
    return shapes + [Shape("node", (*place, radius), f"vertex {fill}") for place, fill in nodes]


def _path(one: Point, other: Point, copy: int, places: list[Point]) -> list[float]:
    """An edge bends where it would hide another, or run through a vertex."""
    (x, y), (to_x, to_y), length = one, other, dist(one, other)
    if not length:
        return [x, y, x - 4 - copy, y - 7, x + 4 + copy, y - 7, x, y]
    on_the_way = sum(dist(one, each) + dist(each, other) < length + 1e-6 for each in places)
    bend = 5 * (copy + max(on_the_way - 2, 0) ** 0.5) / length
    middle = (x + to_x) / 2 + bend * (to_y - y), (y + to_y) / 2 - bend * (to_x - x)
    return [x, y, *(middle if bend else ()), to_x, to_y]
