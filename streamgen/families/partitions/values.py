"""A statistic of one partition, read off it plainly. The tests hold the rows to this."""

from collections import Counter
from collections.abc import Collection, Sequence
from math import gcd

from streamgen.families.partitions.statistics import Measure, Members, Other, Parts, Sizes


def value_of(what: Parts | Sizes | Measure | Other, sizes: Sequence[int]) -> int:
    """Give a statistic that depends only on the sizes of the parts. Without any, it is 0.

    >>> [value_of(each, [5, 3, 3]) for each in Measure]
    [5, 3, 1, 2, 2, 3, 1]
    """
    times = Counter(sizes)
    match what:
        case Parts(size, is_sum):
            chosen = [each for each in sizes if each in size]
            return sum(chosen) if is_sum else len(chosen)
        case Sizes(size, often):
            return sum(each in size and times[each] in often for each in times)
    largest, smallest = max(sizes, default=0), min(sizes, default=0)
    return {
        Measure.LARGEST: largest,
        Measure.SMALLEST: smallest,
        Measure.TIMES_LARGEST: times[largest],
        Measure.TIMES_SMALLEST: times[smallest],
        Measure.SPREAD: largest - smallest,
        Measure.DURFEE: sum(size > row for row, size in enumerate(sorted(sizes, reverse=True))),
        Measure.GCD: gcd(*sizes),
        Other.LARGEST_MULTIPLICITY: max(times.values(), default=0),
    }[what]


def members_in(what: Members, blocks: Sequence[Sequence[int]], red: Collection[int]) -> int:
    """Count some elements of a coloured set partition."""

    def has(element: int, colour: str) -> bool:
        return colour in ("", "red" if element in red else "blue")

    return sum(
        has(element, what.colour) and sum(has(e, what.mates) for e in block) in what.amount
        for block in blocks
        for element in block
    )
