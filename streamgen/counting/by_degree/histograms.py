"""Graphs and tournaments in which all degrees above some k have the same weight W.

Write each weight as W + c(d), so that c is 0 above k, and expand the product over the vertices.
Then m of them are free, and the other s induce a structure whose degrees are at most k. One with
degree e there weighs g(e) = Σ c(d) · C(m, d - e), for its pairs with the free ones. So

    a(n) = Σ C(n, m) · W^m · 2^C(m, 2) · Σ H(s, h) · Π g(e)^h(e),

where H(s, h) structures have h(e) vertices of degree e. H is the same for every sentence. For
tournaments it ends at s = 2k + 1.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from math import comb, prod
from operator import sub
from typing import TypeAlias

from streamgen.counting.by_degree.tallies import Tallies, Tally, combined
from streamgen.counting.by_degree.weights import Weights

_Histograms: TypeAlias = tuple[tuple[tuple[int, ...], int], ...]
_MOST_DEGREES = {"graph": 3, "tournament": 6}


def is_quick(weights: Weights) -> bool:
    """Where a graph's degrees are all bounded, the general methods have fewer states."""
    shape = weights.form.shape
    is_bounded = shape == "graph" and not weights.by_degree()[-1]
    return weights.start <= _MOST_DEGREES[shape] and not is_bounded


def by_low_degrees(weights: Weights, terms: int) -> Iterator[Tally]:
    tallies, is_tournament = weights.tallies, weights.form.shape == "tournament"
    *low, high = weights.by_degree()
    excesses = [combined([(1, each), (-1, high)]) for each in low]
    while excesses and not excesses[-1]:
        excesses.pop()
    tables: list[_Histograms] = [(((0,) * len(excesses), 1),)]
    free, powers = [tallies.one], list[list[list[Tally]]]()
    for n in range(terms + 1):
        if n:
            free.append(tallies.times(free[-1], high))
            tables.append(_with_another_vertex(tables[-1], is_tournament))
        shifted = (enumerate(excesses[e:]) for e in range(len(excesses)))
        powers.append([[tallies.one, combined((comb(n, j), c) for j, c in g)] for g in shifted])
        addends = (
            (comb(n, m) << comb(m, 2), tallies.times(free[m], _weighed(tallies, table, powers[m])))
            for m, table in enumerate(reversed(tables))
            if table and free[m]
        )
        if n:
            yield combined(addends)


def _weighed(tallies: Tallies, table: _Histograms, powers: list[list[Tally]]) -> Tally:
    """Give Σ H(h) · Π g(e)^h(e). `powers[e]` lists those of g(e), and grows as needed."""
    times, size = tallies.times, sum(table[0][0])
    for listed in powers:
        while len(listed) <= size:
            listed.append(times(listed[-1], listed[1]))
    addends = []
    for histogram, number in table:
        weight = None
        for listed, count in zip(powers, histogram, strict=True):
            if count:
                weight = listed[count] if weight is None else times(weight, listed[count])
        addends.append((number, tallies.one if weight is None else weight))
    return combined(addends)


@lru_cache(1 << 7)
def _with_another_vertex(table: _Histograms, is_tournament: bool) -> _Histograms:
    """Choose which of the old vertices gain a degree. In a tournament, the new one beats the rest.

    >>> dict(_with_another_vertex((((2, 0), 1),), is_tournament=False))
    {(3, 0): 1, (1, 2): 2}
    """
    found: dict[tuple[int, ...], int] = {}
    for histogram, number in table:
        size, degrees = sum(histogram), len(histogram)
        most = size if is_tournament else degrees - 1
        for gaining in product(*(range(min(count, most) + 1) for count in histogram[:-1])):
            own = size - sum(gaining) if is_tournament else sum(gaining)
            if own < degrees:
                gained = map(sub, (0, *gaining), (*gaining, 0))
                grown = list(map(int.__add__, histogram, gained))
                grown[own] += 1
                ways = number * prod(map(comb, histogram, gaining))
                key = tuple(grown)
                found[key] = found.get(key, 0) + ways
    return tuple(found.items())
