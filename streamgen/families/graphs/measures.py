"""The statistics of a whole graph, and how each is read off its arcs."""

from collections import Counter
from collections.abc import Iterable
from enum import Enum, auto

from streamgen.restrictions.variant import Arcs


class Measure(Enum):
    """What a statistic is, if it is no number of `Witnesses`."""

    EDGES = auto()
    ARCS = auto()
    COMPONENTS = auto()
    GREATEST_DEGREE = auto()
    """It counts the arcs into an element, which in a rooted tree come from its children."""
    LEAST_DEGREE = auto()
    HEIGHT = auto()
    CYCLIC_POINTS = auto()
    OTHER_POINTS = auto()

    def of(self, arcs: Arcs, n: int) -> int:
        """Read it off one object on n elements.

        >>> rho = frozenset({(0, 1), (1, 2), (2, 1), (3, 3)})
        >>> Measure.CYCLIC_POINTS.of(rho, 4), Measure.HEIGHT.of(frozenset({(0, 1), (1, 2)}), 4)
        (3, 2)
        """
        match self:
            case Measure.EDGES:
                return len(set(map(frozenset, arcs)))
            case Measure.ARCS:
                return len(arcs)
            case Measure.COMPONENTS:
                return components_in(arcs, n)
            case Measure.GREATEST_DEGREE | Measure.LEAST_DEGREE:
                degrees = Counter(head for _, head in arcs)
                extreme = max if self is Measure.GREATEST_DEGREE else min
                return extreme((degrees[at] for at in range(n)), default=0)
            case Measure.HEIGHT:
                return sum(map(bool, _images(arcs, n)))
        cyclic = len([set[int](), *_images(arcs, n)][-1])
        return cyclic if self is Measure.CYCLIC_POINTS else n - cyclic


def components_in(arcs: Iterable[tuple[int, ...]], elements: int) -> int:
    """Count the components, with the directions ignored.

    >>> components_in([(0, 1), (1, 0), (2, 2)], 4)
    3
    """
    leaders: dict[int, int] = {}

    def leader(at: int) -> int:
        return leader(leaders[at]) if at in leaders else at

    for ends in arcs:
        one, other = map(leader, ends)
        if one != other:
            leaders[one] = other
    return elements - len(leaders)


def _images(arcs: Arcs, n: int) -> list[set[int]]:
    """List the sets of elements at which some walk of 1, 2, …, n arcs ends."""
    images = [set(range(n))]
    for _ in range(n):
        images.append({head for tail, head in arcs if tail in images[-1]})
    return images[1:]
