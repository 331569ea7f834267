"""The sets of steps that are mined. Each is a subset of a *pool*, and is coded as a bit set."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import product

from streamgen.families.paths.classical import BRIDGE, EXCURSION, MEANDER
from streamgen.families.paths.species import PathSpecies, Vector
from streamgen.families.paths.stepped import cornered, directed, walks
from streamgen.names.amounts import Size

_BYTES = 4


@dataclass(frozen=True, eq=False)
class Pool:
    make: Callable[[Sequence[Vector]], PathSpecies]
    costs: Mapping[Vector, int]
    """Codes hold places in this table."""
    layer: Callable[[int], int]
    """From the costs of some steps together to their layer."""
    seed: tuple[Vector, ...]
    """The steps of the pool's root, of which all its other sets are children."""
    seed_layer: int

    def subsets(self, layer: int) -> list[bytes]:
        """List the codes of a layer's sets, without those in which a step can never be taken."""
        found = self._within(list(self.costs), 0, layer)
        return [self._code(each) for each in found if _is_of_use(self, each)]

    def steps(self, code: bytes) -> list[Vector]:
        bits = int.from_bytes(code)
        return [each for place, each in enumerate(self.costs) if bits >> place & 1]

    def is_valid(self, code: bytes) -> bool:
        return any(code) and code == self._code(self.steps(code))

    def _code(self, steps: Sequence[Vector]) -> bytes:
        return sum(1 << at for at, each in enumerate(self.costs) if each in steps).to_bytes(_BYTES)

    def _within(self, rest: list[Vector], spent: int, layer: int) -> Iterator[tuple[Vector, ...]]:
        for place, step in enumerate(rest):
            total = spent + self.costs[step]
            if (own := max(self.layer(total), self.seed_layer + 1)) <= layer:
                yield from [(step,)] * (own == layer)
                yield from ((step, *more) for more in self._within(rest[place + 1 :], total, layer))


@lru_cache(1 << 12)
def chosen(pool: Pool, code: bytes) -> PathSpecies:
    return pool.make(pool.steps(code))


def _is_of_use(pool: Pool, steps: Sequence[Vector]) -> bool:
    """Each axis needs a step up. Where it must end at 0, or is the only one, it needs one down.

    A step that falls along an axis with a floor can be taken only after one that rises there.
    """
    species = pool.make(steps)
    axes, shifts = list(enumerate(species.axes)), [step.move.shift for step in species.steps]
    risen = {at for at, axis in axes if axis.floor is None}
    for _, shift in product(axes, shifts):
        if all(at in risen or shift[at] >= 0 for at, _ in axes):
            risen |= {at for at, _ in axes if shift[at] > 0}
    must_fall = (at for at, axis in axes if axis.end == 0 or len(axes) == 1)
    return (
        len(risen) == len(axes)
        and all(any(shift[at] > 0 for shift in shifts) for at, _ in axes)
        and all(any(shift[at] < 0 for shift in shifts) for at in must_fall)
        and set(steps) not in (set(pool.seed), *_CLASSICAL * (len(axes) == 1))
    )


def _small(dimensions: int) -> dict[Vector, int]:
    return {each: 1 for each in product((-1, 0, 1), repeat=dimensions) if any(each)}


_CLASSICAL = ({(1, 1), (1, -1)}, {(1, 1), (1, -1), (1, 0)}, {(1, 1), (1, -1), (2, 0)})
_FORWARD: dict[Vector, int] = {
    **{(1, rise): max(1, 2 * abs(rise) - 1) for rise in range(-6, 7)},
    **{(2, rise): 2 + 2 * abs(rise) for rise in range(-2, 3)},
    (3, 0): 4,
    (4, 0): 6,
}
_NORTH_EAST: dict[Vector, int] = {
    (x, y): 2 * max(x, y) - 1 + (0 != x != y != 0) for x in range(5) for y in range(5) if x or y
}
_COMPASS = ((-1, 0), (0, -1), (0, 1), (1, 0))
_CUBIC = tuple(each for each in _small(3) if sum(map(abs, each)) == 1)
_IN_QUADRANT = partial(walks, region="the quarter plane")
_TO_CORNER = partial(cornered, corner=(Size(), Size()))


def _forward(cost: int) -> int:
    return cost // 2 + 1


def _plane(steps: int) -> int:
    return 4 + (steps > 4)


def _space(steps: int) -> int:
    return 2 * steps - 1


POOLS = {
    128: Pool(partial(directed, axis=EXCURSION), _FORWARD, _forward, ((1, -2), (1, 1)), 2),
    129: Pool(partial(directed, axis=MEANDER), _FORWARD, _forward, ((1, -1), (1, 2)), 3),
    130: Pool(partial(directed, axis=BRIDGE), _FORWARD, _forward, ((1, -2), (1, 1)), 3),
    131: Pool(_TO_CORNER, _NORTH_EAST, _forward, ((0, 1), (1, 0)), 2),
    132: Pool(partial(_TO_CORNER, side="above"), _NORTH_EAST, _forward, ((0, 1), (1, 0)), 3),
    133: Pool(partial(_IN_QUADRANT, end=(None, None)), _small(2), _plane, _COMPASS, 2),
    134: Pool(partial(_IN_QUADRANT, end=(0, 0)), _small(2), _plane, _COMPASS, 2),
    135: Pool(partial(_IN_QUADRANT, end=(0, None)), _small(2), _plane, _COMPASS, 3),
    136: Pool(
        partial(walks, region="the first octant", end=(None,) * 3), _small(3), _space, _CUBIC, 3
    ),
}
"""Under the numbers that codes have for them, after those of the classical paths."""
