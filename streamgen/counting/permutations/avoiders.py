"""Permutations that avoid classical patterns, alone or under any further test."""

from collections.abc import Callable, Collection, Container, Iterator, Sequence
from itertools import count, product, repeat
from math import factorial
from operator import attrgetter, lt

from streamgen.counting.permutations import growth, prefixes
from streamgen.counting.permutations.quotas import Permutation
from streamgen.errors import InputError

_MOST_STATES, _LARGEST_MERGED = 2_000_000, 255
_MOST_GROWN, _LARGEST_GROWN, _MOST_KINDS = 20_000_000, 60, 200_000
_HEATS = 300, 2000
"""With more states than these, the sides are compared and at most two go on, and then one."""
_FAR_BEHIND = 3000
_SLOPES = list(product((b"\0", b"\1"), repeat=2))


def inverse(permutation: Permutation) -> Permutation:
    return tuple(sorted(range(len(permutation)), key=permutation.__getitem__))


def has_few_gaps(basis: Collection[Permutation]) -> bool:
    """Whether the values that a prefix of an avoider leaves are in a bounded number of intervals.

    Then the states grow polynomially. It is so if the basis has a pattern from each of the four
    classes of two monotone sequences side by side. That makes the insertion encoding regular.

    >>> has_few_gaps([(0, 2, 1), (2, 0, 1)]), has_few_gaps([(0, 2, 1)])
    (True, False)
    """
    rises = [bytes(map(lt, each, each[1:])) for each in basis]
    # Only the step from one sequence to the other may have either slope.
    met = {(a, b) for each in rises for a, b in _SLOPES if len(each.lstrip(a).rstrip(b)) <= 1}
    return len(met) == len(_SLOPES)


def count_avoiders(basis: Collection[Permutation]) -> Iterator[int]:
    """Merge prefixes. A plot can be read from four sides, and they race for the fewest states.

    >>> [term for _, term in zip(range(9), count_avoiders([(0, 2, 1, 3)]))]
    [1, 2, 6, 23, 103, 513, 2762, 15793, 94776]
    """
    if not basis:
        yield from map(factorial, count(1))
    turned = [list(basis), list(map(inverse, basis))]
    turned = list(filter(has_few_gaps, turned)) or turned
    sides = {tuple(sorted(p[::step] for p in each)) for each in turned for step in (1, -1)}
    # A short count is cheaper from any one side than a race is.
    waiting = (prefixes.Prefixes(side, _MOST_STATES) for side in sorted(sides))
    racing = [next(waiting)]
    for n in range(1, _LARGEST_MERGED + 1):
        try:
            if racing[0].states > _HEATS[0]:
                racing += (each for each in waiting if _catches_up(each, n - 1))
            racing = _leaders(racing) if racing[1:] else racing
            [term] = {each.count(n) for each in racing}
        except prefixes.TooManyStatesError:
            limit = f"{_MOST_STATES:,} states, which is the limit"
            raise InputError(f"permutations of {n} need over {limit}") from None
        yield term
        if not term:  # An avoider without its last entry would be one too.
            yield from repeat(0, _LARGEST_MERGED - n)
            break
    raise InputError(f"avoiders of patterns are counted up to the size {_LARGEST_MERGED}")


def _catches_up(side: prefixes.Prefixes, n: int) -> bool:
    """Count up to n, unless the side falls far behind. Its states may grow exponentially."""
    for size in range(1, n + 1):
        side.count(size)
        if side.states > _FAR_BEHIND:
            return False
    return True


def _leaders(racing: list[prefixes.Prefixes]) -> list[prefixes.Prefixes]:
    racing = sorted(racing, key=attrgetter("states"))
    if (fewest := racing[0].states) <= _HEATS[0]:
        return [each for each in racing if each.states <= _FAR_BEHIND]
    # Sides with as many states are likely to be images of each other.
    close = {each.states: each for each in racing if each.states < 1.5 * fewest}
    return list(close.values())[: 1 if fewest > _HEATS[1] else 2]


def count_by_growth(
    basis: Collection[Permutation],
    are_involutions: bool,
    weight: Callable[[Permutation], int],
    aspects: Collection[str] = (),
    blocks: Sequence[Permutation] = (),
    displacements: Sequence[Container[int]] = (),
) -> Iterator[int]:
    """Grow all the avoiders, and weigh one of each kind. A test is a weight of 0 or 1.

    The weight may depend only on the `aspects` that `growth` knows, on the numbers of occurrences
    of the consecutive `blocks`, and on the numbers of places with `displacements` in these sets.

    >>> is_derangement = lambda p: all(at != each for at, each in enumerate(p))
    >>> fine = count_by_growth([(2, 1, 0)], False, is_derangement, ["cycles"])
    >>> [term for _, term in zip(range(7), fine)]
    [0, 1, 2, 6, 18, 57, 186]
    """
    patterns = {*basis, *map(inverse, basis if are_involutions else ())}
    for n in range(1, _LARGEST_GROWN + 1):
        sorts = [[step in each for each in displacements] for step in range(-n, n)]
        classes = list(map(sorts.index, sorts))
        kinds = growth.Census(patterns, n, are_involutions, aspects, blocks, classes).kinds.values()
        yield sum(ways * weight(tuple(first)) for ways, first in kinds)
        if sum(ways for ways, _ in kinds) > _MOST_GROWN or len(kinds) > _MOST_KINDS:
            break
    raise InputError(
        f"these conditions together are counted by trying permutations, and past the size {n} "
        "those are too many"
    )
