"""The lattice paths that an automaton accepts: how many there are of each length, and which.

Let P(x, q) be the polynomial whose coefficient of u^p counts the paths of length x that end at
the point p and in the state q. A move of width w and shift s that leads from q to r adds
u^s P(x, q) to P(x + w, r), less the points that are out of bounds. Each polynomial is one integer.
"""

from array import array
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import islice
from typing import NamedTuple

from streamgen.automata.lattice import Lattice, Packing, growing, shifted
from streamgen.automata.machines import Automaton
from streamgen.errors import InputError

_FIRST_LENGTH = 96
"""Shared between the axes, it is enough for the terms that identify most sequences."""
_MOST_BITS = 1 << 31


class Arc(NamedTuple):
    move: int
    bands: frozenset[int]
    target: int


def count_paths(automaton: Automaton, lattice: Lattice, length: int) -> Iterator[int]:
    """Yield the numbers of accepted paths of length 0, 1, …, `length`.

    Dyck paths, and walks in the quarter plane with the steps north, south, east and west:

    >>> from streamgen.automata.lattice import Axis, Move
    >>> dyck = Lattice((Move(1, (1,)), Move(1, (-1,))), (Axis(0, 0),))
    >>> list(count_paths(array("i", (1, 0, 0)).tobytes(), dyck, 8))
    [1, 0, 1, 0, 2, 0, 5, 0, 14]
    >>> compass = tuple(Move(1, shift) for shift in ((0, 1), (0, -1), (1, 0), (-1, 0)))
    >>> quadrant = Lattice(compass, (Axis(0), Axis(0)))
    >>> list(count_paths(array("i", (1, 0, 0, 0, 0)).tobytes(), quadrant, 5))
    [1, 2, 6, 18, 60, 200]

    Raises:
        InputError: The next length would take too much memory.
    """
    accepting, arcs = arcs_of(automaton, lattice)
    done = 0
    for reach in growing(_FIRST_LENGTH // len(lattice.axes), length):
        yield from islice(_counts(accepting, arcs, lattice, reach), done, None)
        done = reach + 1


def list_paths(
    automaton: Automaton, lattice: Lattice, length: int
) -> Iterator[tuple[tuple[int, int], ...]]:
    """Yield the accepted paths of one length as pairs of a move and its colour, without dead ends.

    Raises:
        InputError: They would take too much memory.
    """
    accepting, arcs = arcs_of(automaton, lattice)
    packing, moves = Packing(lattice, length, 1), lattice.moves
    check_memory(packing.size * len(arcs) * (length + 1))
    within, ends = cache(packing.within), packing.ends()
    offsets = [packing.offset(move.shift) for move in moves]
    # For each length that is left and each state, the points from which a path can be finished.
    alive = [[ends * accepts for accepts in accepting]]

    def onward(left: int, arc: Arc) -> int:
        if (left := left - moves[arc.move].width) < 0:
            return 0
        return shifted(alive[left][arc.target] & within(arc.bands), -offsets[arc.move])

    for left in range(1, length + 1):
        alive.append([0] * len(arcs))
        for state, own in enumerate(arcs):
            for arc in own:
                alive[left][state] |= onward(left, arc)
    onward = cache(onward)
    stack: list[tuple[tuple[tuple[int, int], ...], int, int, int]] = []
    stack += [((), 0, packing.origin, length)] * (alive[length][0] >> packing.origin & 1)
    while stack:
        path, state, at, left = stack.pop()
        yield from [path] * (not left)
        for arc in reversed(arcs[state]):
            if onward(left, arc) >> at & 1:
                width, _, ways = moves[arc.move]
                after = arc.target, at + offsets[arc.move], left - width
                stack += (((*path, (arc.move, way)), *after) for way in reversed(range(ways)))


def _counts(
    accepting: list[int], arcs: list[list[Arc]], lattice: Lattice, length: int
) -> Iterator[int]:
    moves = lattice.moves
    widest = max(move.width for move in moves)
    packing = Packing(lattice, length, lattice.bits(length))
    masks = {arc.bands for own in arcs for arc in own}
    check_memory(packing.size * (len(arcs) * (widest + 1) + len(masks) + 3))
    within, ends = cache(packing.within), packing.ends()
    offsets = [packing.offset(move.shift) for move in moves]
    plan = [
        [(moves[m].width, offsets[m], moves[m].ways, within(bands), to) for m, bands, to in own]
        for own in arcs
    ]
    ahead: list[dict[int, int]] = [{0: 1 << packing.origin}, *({} for _ in range(widest))]
    for _ in range(length + 1):
        now = ahead[0]
        yield packing.total(sum([paths for state, paths in now.items() if accepting[state]]) & ends)
        for state, paths in now.items():
            for width, offset, ways, mask, target in plan[state]:
                if moved := shifted(paths, offset) & mask:
                    later, moved = ahead[width], moved * ways if ways > 1 else moved
                    later[target] = later[target] + moved if target in later else moved
        ahead = [*ahead[1:], {}]


def arcs_of(automaton: Automaton, lattice: Lattice) -> tuple[list[int], list[list[Arc]]]:
    """Which states accept, and the arcs from each. None leads to the state that never accepts."""
    cells, width = array("i", automaton), len(lattice.moves) * lattice.bands + 1
    rows = [cells[at : at + width] for at in range(0, len(cells), width)]
    dead = {state for state, row in enumerate(rows) if not row[0] and set(row[1:]) == {state}}
    arcs = []
    for row in rows:
        bands = defaultdict(list)
        for letter, target in enumerate(row[1:]):
            if target not in dead:
                bands[letter // lattice.bands, target].append(letter % lattice.bands)
        arcs.append([Arc(move, frozenset(own), to) for (move, to), own in bands.items()])
    return [row[0] for row in rows], arcs


def check_memory(bits: int) -> None:
    if bits > _MOST_BITS:
        raise InputError(f"paths of this length would take over {_MOST_BITS >> 23} MB")
