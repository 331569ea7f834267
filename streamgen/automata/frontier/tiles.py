"""Tilings of a box whose cross-section is fixed. A flat board has one layer.

The cells are taken column by column. Where one is still bare, a tile must start there, and a state
is the set of cells ahead that are already covered.
"""

from collections.abc import Iterable, Iterator
from functools import cache, partial
from itertools import permutations, product
from typing import TypeAlias

from streamgen.automata.frontier.sweep import Move, Sweep

Cell: TypeAlias = tuple[int, int, int]
"""Its column, layer and row."""
Cells: TypeAlias = tuple[Cell, ...]
_COVERED, _CORNER = 1, 2
"""A state has these two bits for each cell."""


@cache
def orientations(tile: Cells) -> tuple[Cells, ...]:
    """List the rotations and reflections of a tile, each with its cells in order from 0, 0, 0.

    >>> len(orientations(((0, 0, 0), (0, 0, 1), (1, 0, 0))))
    12
    """
    found = set()
    for (i, j, k), (a, b, c) in product(permutations(range(3)), product((1, -1), repeat=3)):
        cells = sorted((a * cell[i], b * cell[j], c * cell[k]) for cell in tile)
        x, y, z = cells[0]
        found.add(tuple((u - x, v - y, w - z) for u, v, w in cells))
    return tuple(sorted(found))


def tiling_sweep(rows: int, layers: int, tiles: Iterable[Cells], is_tatami: bool = False) -> Sweep:
    """A letter is the cells of the tile that starts at a cell, as if in column 0, or else None.

    In a tatami tiling of a flat board, no four tiles meet at a point. Four meet just where one
    tile has a top left corner and another a bottom right one, so such a corner claims its point.

    The domino tilings of a 4 X n rectangle:

    >>> from streamgen.automata.frontier.lumping import lumped
    >>> from streamgen.automata.frontier.sweep import tabulate
    >>> list(lumped(tabulate(tiling_sweep(4, 1, [((0, 0, 0), (0, 0, 1))]))).totals(6))
    [1, 1, 5, 11, 36, 95, 281]
    """
    turned = sorted({each for tile in tiles for each in orientations(tile)})

    def bits(cells: Iterable[Cell]) -> int:
        return sum(1 << 2 * ((x * layers + y) * rows + z) for x, y, z in cells)

    steps = []
    for place, (layer, row) in enumerate(product(range(layers), range(rows))):
        fitting = []
        for tile in turned:
            cells = tuple((x, y + layer, z + row) for x, y, z in tile)
            if all(0 <= y < layers and 0 <= z < rows for _, y, z in cells):
                corners = set(_corners(cells, rows)) if is_tatami else ()
                fitting.append(
                    (cells, _COVERED * bits(cells) + _CORNER * bits(corners) >> 2 * place)
                )
        steps.append(partial(_lay, fitting))
    return Sweep([(None, 0, 0)], steps, _is_flush)


def _corners(cells: Cells, rows: int) -> Iterator[Cell]:
    """Yield the top left and bottom right corners, each as the cell below it to the right."""
    for x, y, z in cells:
        if (x - 1, y, z) not in cells and (x, y, z - 1) not in cells:
            yield x, y, z
        if (x + 1, y, z) not in cells and (x, y, z + 1) not in cells and z + 1 < rows:
            yield x + 1, y, z + 1


def _lay(fitting: list[tuple[Cells, int]], taken: int) -> list[Move]:
    if taken & _COVERED:
        return [(None, 0, taken >> 2)]
    return [(cells, 1, (taken | bits) >> 2) for cells, bits in fitting if not taken & bits]


def _is_flush(taken: int) -> bool:
    """Whether no tile sticks out. The number 4^k // 3 has the lower of each two bits."""
    return not taken & 4 ** taken.bit_length() // 3
