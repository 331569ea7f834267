"""The factors of all large sizes at once, where the sizes are treated periodically.

A partition of n has at most n/s parts of size s or more. So those are counted by their number k,
which takes about √n steps where the product over their sizes takes n. Without conditions this is
Euler's identity: the product of 1/(1 - x^j) over j >= s is the sum of x^(sk)/((1 - x)…(1 - x^k)).

Let W(s, q, k) count the ways to read the sizes down to s, with k parts and ending in the state q,
where a part p weighs x^(p - s). If the multiplicity m of s leads from q to r, then
W(s, r, k + m) has the term x^k W(s + 1, q, k). W is periodic in s, so for each k the terms with
m = 0 make a finite linear system. The series are packed as in `products.py`, and W(s, q, k) is
kept times x^(tk), for the least large size t, which drops the terms that cannot matter.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import accumulate
from math import isqrt
from typing import Any, NamedTuple, TypeAlias

from streamgen.counting.multiplicities import Automaton, State

Factor: TypeAlias = tuple[State, int]
"""The sorts of a size, and how many kinds it has."""
_Node: TypeAlias = tuple[int, State]
"""The place in the period that is read next, and the state."""
_LONGEST_PERIOD, _MOST_PLACES = 60, 200
_MANY_BITS = 1 << 19


class _Reading(NamedTuple):
    sorts: State
    drop: int
    """By how much its size is less than that of the reading before."""


def geometric(series: Any, shift: int) -> Any:
    """Divide by 1 - y, where y is a shift: 1/(1 - y) = (1 + y)(1 + y^2)(1 + y^4)….

    One of GMP's integers, if it is long, is cut into pieces, whose running sums take one pass.
    """
    bits = series.bit_length()
    if bits > _MANY_BITS and 1 << 10 < shift < bits >> 5 and not isinstance(series, int):
        from gmpy2 import pack, unpack

        return pack([*accumulate(reversed(unpack(series, shift)))][::-1], shift)
    while shift < bits:
        series = series + (series >> shift)
        shift *= 2
    return series


def large_parts(
    automaton: Automaton, factors: Sequence[Factor], one: Any, bits: int, marks: int, most: int
) -> tuple[dict[State, Any], int] | None:
    """Give each state's series after the large sizes, and the greatest size that is left.

    `factors` are those of the sizes 1, …, n, and a coefficient has so many `bits`. None means that
    they do not repeat, or that over `most` series would be needed at once.
    """
    n = len(factors)
    if not (found := _repeating(factors)):
        return None
    left, period = found
    readings = [
        _Reading(sorts, int(not kind)) for sorts, kinds in reversed(period) for kind in range(kinds)
    ]
    start, least = automaton.start, left + 1
    if any(automaton.step(start, each.sorts, 0) != start for each in readings):
        return None
    total: dict[State, Any] = {}
    # By k, the terms that arrive at a node. One with a period p arrives again at k + p.
    ahead: dict[int, dict[tuple[_Node, int], Any]] = defaultdict(dict)
    level: dict[_Node, Any] | None = {(place, start): one for place in range(len(readings))}
    for k in range(n // least + 1):
        if k:
            arrived: dict[_Node, Any] = {}
            for (node, again), series in ahead.pop(k, {}).items():
                _add(arrived, node, series)
                if again:
                    _add(ahead[k + again], (node, again), series >> bits * least * again)
            level = _closed(arrived, automaton, readings, bits * k, most)
        if level is None or sum(map(len, ahead.values())) > most:
            return None
        for (place, state), series in level.items():
            if not place:
                _add(total, state, series)
            sorts, drop = readings[place]
            for times, again, after in automaton.moves(state, sorts, n // least - k):
                if times and (term := series >> bits * (k * drop + least * times)):
                    node = (place + 1) % len(readings), after
                    _add(ahead[k + times], (node, again), term * marks if marks > 1 else term)
    return total, left


def _repeating(factors: Sequence[Factor]) -> tuple[int, Sequence[Factor]] | None:
    """Say how many sizes to take for small, and give one period of the factors after those.

    With s small sizes and the period p the work is about s + pn/2s, which is least at √(pn/2).
    """
    n = len(factors)
    later = factors[n // 3 :]
    periods = range(1, min(_LONGEST_PERIOD, n // 5) + 1)
    if not (period := next((p for p in periods if later[p:] == later[:-p]), 0)):
        return None
    small, best = n // 3, isqrt(period * n // 2)
    while small > best and factors[small - 1] == factors[small - 1 + period]:
        small -= 1
    kinds = [each for _, each in factors[small : small + period]]
    is_short = all(kinds) and sum(kinds) <= _MOST_PLACES
    return (small, factors[small : small + period]) if is_short else None


def _closed(
    series: dict[_Node, Any], automaton: Automaton, readings: list[_Reading], shift: int, most: int
) -> dict[_Node, Any] | None:
    """Pass the series on along the multiplicity 0, with a `shift` for each size.

    A node has at most one successor, so the nodes form trees that hang from cycles.
    """
    onward: dict[_Node, _Node] = {}
    nodes, seen = list(series), set(series)
    for node in nodes:
        place, state = node
        if (after := automaton.step(state, readings[place].sorts, 0)) is not None:
            onward[node] = target = (place + 1) % len(readings), after
            if target not in seen:
                seen.add(target)
                nodes.append(target)
        if len(nodes) > most:
            return None

    def pass_on(node: _Node) -> None:
        if node in series:
            _add(series, onward[node], series[node] >> shift * readings[node[0]].drop)

    waiting = Counter(onward.values())
    ready = [node for node in nodes if not waiting[node]]
    for node in ready:
        if node in onward:
            pass_on(node)
            waiting[target := onward.pop(node)] -= 1
            ready += [target] * (not waiting[target])
    while onward:
        cycle = [next(iter(onward))]
        while onward[cycle[-1]] != cycle[0]:
            cycle.append(onward[cycle[-1]])
        around = 0
        for node in [*cycle[1:], cycle[0]]:
            around = around >> shift * readings[node[0] - 1].drop
            around = around + series[node] if node in series else around
        if around:
            series[cycle[0]] = geometric(around, shift * sum(readings[at].drop for at, _ in cycle))
        for node in cycle[:-1]:
            pass_on(node)
        for node in cycle:
            del onward[node]
    return series


def _add(sums: dict[Any, Any], key: object, series: Any) -> None:
    if series:
        sums[key] = sums[key] + series if key in sums else series
