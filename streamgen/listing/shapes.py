"""Generates unlabelled forests, functions and partitions directly, each exactly once.

A rooted tree is a root with a multiset of rooted trees. A free tree is rooted at its centroid, or
is a pair of halves. A function is a multiset of cycles of rooted trees. All are built on demand.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import islice, tee
from typing import TypeAlias

Shape: TypeAlias = tuple[int | None, ...]
"""For each element, the distance to its parent, or None. So shapes are joined by concatenation."""
Arcs: TypeAlias = list[tuple[int, int]]
Parts: TypeAlias = tuple[Shape, ...]
_Rank: TypeAlias = tuple[int, int]
"""A shape's size, and its place among those of that size."""


def _bits(numbers: Iterable[int]) -> int:
    return sum(1 << number for number in numbers)


class _Species:
    """Shapes by size, each kept once it is generated, and the ways to combine them.

    Every `counts` is a bit set of the allowed numbers of parts.
    """

    def __init__(self, generate: Callable[[int], Iterable[Shape]]) -> None:
        self._kept = cache(lambda size: tee(generate(size))[0])
        self._counts = cache(self._possible_counts)

    def of_size(self, size: int) -> Iterator[Shape]:
        return tee(self._kept(size))[1]

    def _possible_counts(self, total: int, largest: int) -> int:
        """Give the numbers of parts, none above `largest`, whose sizes can add up to `total`."""
        if not total or not largest:
            return int(not total)
        counts = self._counts(total, largest - 1)
        if largest <= total and any(self.of_size(largest)):
            counts |= self._counts(total - largest, largest) << 1
        return counts

    def multisets(
        self, total: int, counts: int, largest: int, choices: int | None = None
    ) -> Iterator[Parts]:
        """Yield multisets in falling rank, with only the first `choices` shapes of the top size."""
        if not total and counts & 1:
            yield ()
        for size in range(1, min(total, largest) + 1):
            if self._counts(total - size, size) & counts >> 1:
                shapes = islice(self.of_size(size), choices if size == largest else None)
                for place, shape in enumerate(shapes, 1):
                    for rest in self.multisets(total - size, counts >> 1, size, place):
                        yield shape, *rest

    def necklaces(
        self, total: int, counts: int, word: tuple[_Rank, ...] = (), period: int = 1
    ) -> Iterator[Parts]:
        """Yield the ways to end a word so that it is the greatest of its rotations.

        This is the rule of Fredricksen, Kessler and Maiorana: no letter exceeds the one a period
        before it, a smaller one makes the whole word the period, and the period divides the length.
        """
        if not total and counts & 1 and len(word) % period == 0:
            yield ()
        top = word[-period] if word else (total + 1, 0)
        for size in range(min(total, top[0]), 0, -1) if word else range(1, total + 1):
            if self._counts(total - size, word[0][0] if word else size) & counts >> 1:
                shapes = islice(self.of_size(size), top[1] if size == top[0] else None)
                for place, shape in enumerate(shapes, 1):
                    longer = (*word, (size, place))
                    repeat = period if longer[-1] == top else len(longer)
                    for rest in self.necklaces(total - size, counts >> 1, longer, repeat):
                        yield shape, *rest


def _under_root(trees: Parts) -> Shape:
    shape: Shape = (None,)
    for tree in trees:
        shape += (-len(shape), *tree[1:])
    return shape


def _round_cycle(trees: Parts) -> Shape:
    shape: Shape = ()
    for tree in trees[:-1]:
        shape += (len(tree), *tree[1:])
    return (*shape, -len(shape), *trees[-1][1:])


def _rooted(children: int, branches: _Species | None = None) -> _Species:
    """Give the trees with a root over `branches`, which by default are these trees themselves."""
    trees: _Species = _Species(
        lambda size: map(_under_root, (branches or trees).multisets(size - 1, children, size - 1))
    )
    return trees


def _unions(components: _Species, n: int, is_connected: bool) -> Iterator[Arcs]:
    whole = zip(components.of_size(n)) if is_connected else components.multisets(n, -1, n)
    for parts in whole:
        steps = (step for part in parts for step in part)
        yield [(u, u + step) for u, step in enumerate(steps) if step is not None]


def forests(n: int, degrees: set[int], is_connected: bool) -> Iterator[Arcs]:
    """Yield the forests, or trees, whose degrees are all among those given.

    >>> [sum(1 for _ in forests(n, {1, 2, 3, 4}, True)) for n in range(2, 10)]  # Alkanes.
    [1, 1, 2, 3, 5, 9, 18, 35]
    """
    branches = _rooted(_bits(degrees) >> 1)

    def trees(size: int) -> Iterator[Shape]:
        yield from map(_under_root, branches.multisets(size - 1, _bits(degrees), (size - 1) // 2))
        for one, other in branches.multisets(size, 1 << 2, size // 2):
            yield *one, -len(one), *other[1:]

    for arcs in _unions(_Species(trees), n, is_connected):
        yield arcs + [(v, u) for u, v in arcs]


def functions(
    n: int, preimages: set[int], cycles: set[int], is_partial: bool, is_connected: bool
) -> Iterator[Arcs]:
    """Yield the functions with the given numbers of preimages and lengths of cycles.

    A partial function without cycles is a rooted forest.

    >>> [sum(1 for _ in functions(n, {0, 1, 2}, set(), True, True)) for n in range(1, 9)]
    [1, 1, 2, 3, 6, 11, 23, 46]
    """
    trees = _rooted(_bits(preimages))
    on_cycle = _rooted(_bits(preimages) >> 1, trees)

    def components(size: int) -> Iterator[Shape]:
        if is_partial:
            yield from trees.of_size(size)
        if cycles:
            yield from map(_round_cycle, on_cycle.necklaces(size, _bits(cycles)))

    return _unions(_Species(components), n, is_connected)


def partitions(n: int, sizes: set[int], is_connected: bool) -> Iterator[Arcs]:
    """Yield the equivalence relations whose blocks have the given sizes.

    >>> [sum(1 for _ in partitions(n, {1, 2, 3}, False)) for n in range(1, 9)]
    [1, 2, 3, 4, 5, 7, 8, 10]
    """
    blocks = _Species(lambda size: [tuple(range(0, -size, -1))] * (size in sizes))
    for leaders in _unions(blocks, n, is_connected):
        yield [(u, v) for u, one in leaders for v, other in leaders if one == other]
