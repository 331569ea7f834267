"""The statistics of arrays. Each is a sum over the cells, and `what` is each value's weight."""

from functools import cache

from streamgen.seam.statistics import Statistic

_WORDS = {0: ("zeros", "zeroes"), 1: ("ones",), 2: ("twos",), 3: ("threes",)}


@cache
def of_arrays(values: int, is_mined: bool) -> tuple[Statistic, ...]:
    """List the cells of each value, the 1's first, and then the nonzero ones and their sum.

    In a binary array those two are the number of 1's.
    """
    ones, *others = (holding(value, values) for value in (1, 0, *range(2, values)))
    nonzero = Statistic(
        "nonzero elements",
        "nonzero element",
        bytes(map(bool, range(values))),
        synonyms=("nonzero entries", "nonzero entry", "nonzero cells"),
    )
    total = Statistic(
        "element sum",
        what=bytes(range(values)),
        synonyms=("sum of elements", "sum of the elements", "sum of entries", "sum of the entries"),
        loose_synonyms=("sum",),
    )
    ones = ones._replace(cost=int(is_mined))
    if values > 2:
        return ones, *others, nonzero, total
    same = nonzero.noun, *nonzero.synonyms, total.noun, *total.synonyms, *total.loose_synonyms
    return ones._replace(loose_synonyms=same), *others


def holding(value: int, values: int) -> Statistic:
    equal = (f"{noun} equal to {value}" for noun in ("elements", "entries", "cells"))
    weights = bytes(each == value for each in range(values))
    return Statistic(f"{value}'s", str(value), weights, synonyms=(*_WORDS.get(value, ()), *equal))
