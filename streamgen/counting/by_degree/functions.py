"""Functions and permutations of 1..n, by where each element goes and how many preimages it has."""

from collections import defaultdict
from collections.abc import Iterator
from functools import reduce
from itertools import islice
from math import comb
from typing import TypeAlias

from streamgen.counting.by_degree.fragment import DOWN, LOOP, UP, UP_BY_ONE
from streamgen.counting.by_degree.tallies import Tally, combined
from streamgen.counting.by_degree.weights import Weights
from streamgen.logic.syntax import NONE, SOME

_Table: TypeAlias = dict[tuple[int, int, int, int], int]
"""Numbers by the open arcs up, those down, the preimages so far, and the place in a tally."""
_FIRST_PASS = 12


def by_images(weights: Weights, terms: int) -> Iterator[Tally]:
    """If preimages do not matter, each element chooses its image alone.

    Unless it may go far up, its choices are the same for every n that leaves one above it.
    """
    (down,), (loop,), (by_one,), (up,) = map(weights.by_degree, (DOWN, LOOP, UP_BY_ONE, UP))
    times, earlier = weights.tallies.times, weights.tallies.one

    def choices(below: int, above: int) -> Tally:
        return combined(
            [(below, down), (1, loop), (min(above, 1), by_one), (max(above - 1, 0), up)]
        )

    for last in range(terms):
        if up:
            factors = (choices(below, last - below) for below in range(last))
            earlier = reduce(times, factors, weights.tallies.one)
        elif last:
            earlier = times(earlier, choices(last - 1, 1))
        yield times(earlier, choices(last, 0))


def by_preimages(weights: Weights, terms: int) -> Iterator[Tally]:
    """Each element plans for all the later ones, so the early terms come from shorter passes."""
    done, is_bounded = 0, _most_preimages(weights) is not None
    while done < terms:
        reach = terms if is_bounded else min(terms, max(_FIRST_PASS, 3 * done))
        yield from islice(_left_to_right(weights, reach), done, None)
        done = reach


def only_forbids_preimages(weights: Weights) -> bool:
    """Tell whether the rules merely deny preimages to those that go up, go down or stay.

    "No excedance has a preimage" is such a rule. Star types need no signed sum for it, and their
    work grows more slowly with n than that of `by_preimages`.
    """
    form = weights.form
    if form.colours or form.outer or any(each.wanted not in (NONE, SOME) for each in form.inner):
        return False
    down, loop, by_one, up = map(weights.by_degree, (DOWN, LOOP, UP_BY_ONE, UP))
    return by_one == up and all(without or not some for without, some in (down, loop, up))


def _most_preimages(weights: Weights) -> int | None:
    lists = map(weights.by_degree, (DOWN, LOOP, UP_BY_ONE, UP))
    most = max((k for each in lists for k, weight in enumerate(each) if weight), default=0)
    return most if most < weights.start else None


def _left_to_right(weights: Weights, terms: int) -> Iterator[Tally]:
    """Add the elements in order, and keep the numbers of arcs that cross the gap after the last.

    A new element ends any of the open arcs up. It also opens arcs down to itself, which it puts
    anywhere in a queue. An element that goes down takes the first of that queue.
    """
    down, loop, by_one, up = map(weights.by_degree, (DOWN, LOOP, UP_BY_ONE, UP))
    # An open arc up may end at the very next element, so a step of one weighs only the difference.
    by_one = [combined([(1, a), (-1, b)]) for a, b in zip(by_one, up, strict=True)]
    moves = (-1, 0, 0, down), (0, 0, 0, loop), (0, 0, 1, by_one), (0, 1, 0, up)
    bound = _most_preimages(weights)
    most = terms if bound is None else bound
    reduced = [weights.reduced(k) for k in range(len(up) + most + 1)]
    sums = weights.tallies.sums
    table: _Table = {(0, 0, 0, place): 1 for place in weights.tallies.one}
    for left in reversed(range(terms)):
        ended: _Table = defaultdict(int)
        for (ups, downs, degree, place), number in table.items():
            for k in range(max(0, ups - left * most), min(ups, most) + 1):
                ended[ups - k, downs, reduced[degree + k], place] += number * comb(ups, k)
        table = defaultdict(int)
        for (ups, downs, degree, place), number in ended.items():
            for taken, opened, passed, by_degree in moves:
                if (queue := downs + taken) < 0:
                    continue
                for k in range(min(left - queue, most) + 1):
                    for own, weight in by_degree[reduced[degree + k]].items():
                        if (total := sums[place][own]) is not None:
                            ways = weight * comb(queue + k, k)
                            table[ups + opened, queue + k, passed, total] += number * ways
        yield {at: table.get((0, 0, 0, at), 0) for at in range(len(sums))}
