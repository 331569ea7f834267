"""Permutations by their longest increasing subsequence.

A permutation is a pair of standard tableaux of one shape, and an involution is one such tableau.
The first row is as long as that subsequence (Schensted). The number of tableaux of a shape is the
sum of those of the shapes with one cell less.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import count

from streamgen.counting.permutations.quotas import check_room


def by_first_row(are_involutions: bool) -> Iterator[list[int]]:
    """Yield rows by its length. By symmetry they are those of decreasing subsequences too.

    >>> [row for _, row in zip(range(4), by_first_row(False))]
    [[0, 1], [0, 1, 1], [0, 1, 4, 1], [0, 1, 13, 9, 1]]
    """
    level: dict[tuple[int, ...], int] = {(): 1}
    for n in count(1):
        before, level = level, defaultdict(int)
        for shape, ways in before.items():
            level[*shape, 1] += ways
            for length in set(shape):
                at = shape.index(length)
                level[*shape[:at], length + 1, *shape[at + 1 :]] += ways
        check_room(len(level), n)
        row = [0] * (n + 1)
        for shape, ways in level.items():
            row[shape[0]] += ways if are_involutions else ways * ways
        yield row
