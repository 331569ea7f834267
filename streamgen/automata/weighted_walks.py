"""The lattice paths that an automaton accepts, by their length and a statistic.

Let P(x, v) be the polynomial whose coefficient of y^k counts the paths of length x that have k so
far, and end at the *place* v: a point, a state, and what the statistic remembers. A move of width w
from v to v' that adds j to the statistic adds y^j P(x, v) to P(x + w, v').

Each polynomial is one integer. Where walks.py spends its fields on the points, here they go to the
values of k, since j may depend on the point, as it does for an area.
"""

from collections.abc import Callable, Hashable, Iterator
from itertools import islice
from math import inf
from operator import add
from typing import Any, NamedTuple, TypeAlias

from streamgen.automata.lattice import Lattice, growing
from streamgen.automata.machines import Automaton
from streamgen.automata.walks import arcs_of, check_memory
from streamgen.rows import unpacked

Point: TypeAlias = tuple[int, ...]
_Place: TypeAlias = tuple[int, Hashable, Point]
_FIRST_LENGTH = 64
_BITS_FOR_A_PLACE = 8 * 1000
"""About what Python takes to keep a place with its moves."""


class Weight(NamedTuple):
    """Reads a path move by move, and adds up a statistic. Its memories may be infinitely many."""

    start: Hashable
    step: Callable[[Any, int, Point], tuple[Hashable, int]]
    """From a memory, a move and the point after it, to the next memory and what the move adds."""
    end: Callable[[Any, Point], int] = lambda *_: 0
    """What is added if the path ends here."""


def weigh_paths(
    automaton: Automaton, lattice: Lattice, weight: Weight, length: int
) -> Iterator[list[int]]:
    """For each length 0, 1, …, `length`, yield how many accepted paths have the weight 0, 1, ….

    Dyck paths by their returns to the axis:

    >>> from array import array
    >>> from streamgen.automata.lattice import Axis, Move
    >>> dyck = Lattice((Move(1, (1,)), Move(1, (-1,))), (Axis(0, 0),))
    >>> returns = Weight(None, lambda _, move, point: (None, point == (0,)))
    >>> list(weigh_paths(array("i", (1, 0, 0)).tobytes(), dyck, returns, 8))[::2]
    [[1], [0, 1], [0, 1, 1], [0, 2, 2, 1], [0, 5, 5, 3, 1]]

    Raises:
        InputError: The next length would take too much memory.
    """
    places, done = _Places(automaton, lattice, weight), 0
    for reach in growing(_FIRST_LENGTH // len(lattice.axes), length):
        width = lattice.bits(reach) // 8 + 1
        for packed in islice(places.polynomials(reach, 8 * width), done, None):
            yield unpacked(packed, width)
        done = reach + 1


class _Onward(NamedTuple):
    width: int
    least: float
    """The length that it takes at least to make this move, and then to end."""
    target: int
    found: int
    ways: int


class _Places:
    """They are numbered as they are met, and the moves from each are worked out once."""

    def __init__(self, automaton: Automaton, lattice: Lattice, weight: Weight) -> None:
        self._lattice, self._weight = lattice, weight
        self._accepting, self._arcs = arcs_of(automaton, lattice)
        self._places: list[_Place] = [(0, weight.start, (0,) * len(lattice.axes))]
        self._numbers = {self._places[0]: 0}
        self._known: dict[int, tuple[int | None, list[_Onward]]] = {}
        self._distances: dict[Point, float] = {}

    def polynomials(self, length: int, bits: int) -> Iterator[int]:
        """Yield those of the accepted paths of each length, at y = 2^`bits`."""
        widest, known = max(move.width for move in self._lattice.moves), self._known
        ahead: list[dict[int, int]] = [{0: 1}, *({} for _ in range(widest))]
        for left in range(length, -1, -1):
            total, held = 0, sum(map(int.bit_length, ahead[0].values()))
            check_memory(held * (widest + 1) + len(self._places) * _BITS_FOR_A_PLACE)
            for place, paths in ahead[0].items():
                last, moves = known.get(place) or self._explored(place)
                if last is not None:
                    total += paths << bits * last
                for width, least, target, found, ways in moves:
                    if least <= left:
                        later, moved = ahead[width], paths << bits * found if found else paths
                        moved = moved * ways if ways > 1 else moved
                        later[target] = later[target] + moved if target in later else moved
            yield total
            ahead = [*ahead[1:], {}]

    def _explored(self, number: int) -> tuple[int | None, list[_Onward]]:
        """Give what is added if a path ends at a place, or None if none may, and the moves on."""
        (state, memory, point), lattice = self._places[number], self._lattice
        moves = []
        for move, bands, target in self._arcs[state]:
            width, shift, ways = lattice.moves[move]
            to = tuple(map(add, point, shift))
            if (distance := self._distance(to)) < inf and lattice.band(to[0]) in bands:
                after, found = self._weight.step(memory, move, to)
                place = target, after, to
                if (own := self._numbers.setdefault(place, len(self._places))) == len(self._places):
                    self._places.append(place)
                moves.append(_Onward(width, width + distance, own, found, ways))
        may_end = self._accepting[state] and not self._distance(point)
        self._known[number] = self._weight.end(memory, point) if may_end else None, moves
        return self._known[number]

    def _distance(self, point: Point) -> float:
        """The least length from a point to an end, or less, but 0 only at an end."""
        if point not in self._distances:
            self._distances[point] = max(map(self._along, range(len(point)), point))
        return self._distances[point]

    def _along(self, axis: int, at: int) -> float:
        floor, end = self._lattice.axes[axis]
        if floor is not None and at < floor:
            return inf
        if end is None or at == end:
            return 0
        towards = (move for move in self._lattice.moves if move.shift[axis] * (end - at) > 0)
        return min((-((at - end) * m.width // m.shift[axis]) for m in towards), default=inf)
