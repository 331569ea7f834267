"""Each statistic of a permutation of 1, …, n in plain Python, under its noun."""

from itertools import combinations

from tests.families.permutations.meanings import NUMBERS, cycles, runs, shape


def longest_monotone(p, is_reversed):
    lengths = range(len(p), 0, -1)
    parts = (list(each) for k in lengths for each in combinations(p, k))
    return next(len(each) for each in parts if each == sorted(each, reverse=is_reversed))


def records(entries, best):
    return sum(each == best(entries[: at + 1]) for at, each in enumerate(entries))


TWINS = {
    **NUMBERS,
    "cycles of length 2": NUMBERS["2-cycles"],
    "cycles of even length": lambda p: sum(k % 2 == 0 for k in cycles(p)),
    "longest cycle length": lambda p: max(cycles(p)),
    "shortest cycle length": lambda p: min(cycles(p)),
    "longest increasing run length": lambda p: max(runs(p, "d")),
    "shortest decreasing run length": lambda p: min(runs(p, "u")),
    "first increasing run length": lambda p: runs(p, "d")[0],
    "first decreasing run length": lambda p: runs(p, "u")[0],
    "longest increasing subsequence length": lambda p: longest_monotone(p, False),
    "longest decreasing subsequence length": lambda p: longest_monotone(p, True),
    "major index": lambda p: sum(at for at, turn in enumerate(shape(p), 1) if turn == "d"),
    "left-to-right maxima": lambda p: records(p, max),
    "left-to-right minima": lambda p: records(p, min),
    "right-to-left maxima": lambda p: records(p[::-1], max),
    "right-to-left minima": lambda p: records(p[::-1], min),
    "occurrences of the consecutive pattern 132": lambda p: sum(
        a < c < b for a, b, c in zip(p, p[1:], p[2:], strict=False)
    ),
}
