"""Each restriction as an automaton that reads the multiplicities, from the largest size to 1."""

from collections.abc import Callable, Hashable
from math import gcd
from typing import Any

from streamgen.counting.multiplicities import Tracker
from streamgen.families.partitions import conditions
from streamgen.families.partitions.restrictions import FOR_ALL_ALIKE, BySize, InBlocks, Within
from streamgen.families.partitions.statistics import Measure
from streamgen.names.amounts import Amount
from streamgen.names.aperiodic import Aperiodic
from streamgen.restrictions.sizes import Sized
from streamgen.restrictions.species import Restriction

_NO_PART = -1
"""The state before the first part."""
_ALL_ALIKE = 1, 1
"""How the sorts settle if they are `alike`."""


def tracker_of(rule: Restriction[Any]) -> Tracker:
    match rule:
        case InBlocks(outer, inner=size) if outer not in FOR_ALL_ALIKE:
            return _summing(outer, size)
        case conditions.Summed(outer, size):
            return _summing(outer, size)
        case BySize(outer, inner=size):
            return counter(outer, Sized(outer, size).counts)._replace(sorts_settle=settling(size))
        case Within(size):
            return counter(Amount.NONE, lambda k: k not in size)._replace(
                sorts_settle=settling(size)
            )
        case conditions.Repeats():
            return _repeats(rule)
        case conditions.Gaps(gaps=gaps):
            return _gaps(gaps)
        case conditions.Apart(barred=barred):
            return _apart(sum(1 << k for k in barred.members))
        case conditions.OfMeasure(values, measure):
            return _STATISTICS[measure](values)
        case conditions.Rank(values=values):
            return _rank(values)
    assert isinstance(rule, conditions.Balance)
    return Tracker(
        0,
        lambda k: (k in rule.these) - (k in rule.those),
        lambda excess, sign, times: excess + sign * times,
        rule.allows,
        None,
    )


def _reducing(amount: Amount) -> Callable[[int], int]:
    return int if isinstance(amount, Aperiodic) else amount.reduced


def settling(amount: Amount) -> tuple[int, int] | None:
    return None if isinstance(amount, Aperiodic) else (max(amount.start, 1), amount.period)


def counter(amount: Amount, weight: Callable[[Any], int]) -> Tracker:
    """The total weight of the parts must be in the amount."""
    reduced, end = _reducing(amount), amount.start if amount.is_finite else None

    def step(total: int, own: int, times: int) -> int | None:
        total += own * times
        return None if end is not None and total >= end else reduced(total)

    return Tracker(0, weight, step, amount.__contains__, settling(amount))


def _summing(amount: Amount, size: Amount) -> Tracker:
    reduced = _reducing(amount)
    return counter(amount, lambda k: reduced(k) if k in size else 0)


def _repeats(rule: conditions.Repeats) -> Tracker:
    """It is a counter to which a size adds at most 1."""
    total_of, times = counter(rule.outer, rule.size.__contains__), Sized(rule.outer, rule.times)
    return total_of._replace(
        step=lambda total, own, k: total_of.step(total, own, k > 0 and times.counts(k)),
        settles=settling(rule.times),
        sorts_settle=settling(rule.size),
    )


def _gaps(gaps: Amount) -> Tracker:
    """The state is the distance to the last part."""
    reduced = _reducing(gaps)

    def step(gap: int, _: None, times: int) -> int | None:
        if not times:
            return gap if gap == _NO_PART else reduced(gap + 1)
        fits = (gap == _NO_PART or gap + 1 in gaps) and (times == 1 or 0 in gaps)
        return 0 if fits else None

    return Tracker(_NO_PART, alike, step, always, (2, 1), _ALL_ALIKE)


def _apart(barred: int) -> Tracker:
    """Bit k of the state says that the size k below the one just read is barred."""

    def step(ahead: int, _: None, times: int) -> int | None:
        ahead >>= 1
        return ahead if not times else None if ahead & 1 else ahead | barred

    return Tracker(0, alike, step, always, sorts_settle=_ALL_ALIKE)


def _rank(values: Amount) -> Tracker:
    """From the largest part on, each size adds 1 and each part takes 1 away."""
    modulus = values.period if values.period > 1 and not values.start else 0

    def step(rank: int | str, _: None, times: int) -> Hashable:
        if isinstance(rank, str):
            return step(0, None, times) if times else rank
        return (rank + 1 - times) % modulus if modulus else rank + 1 - times

    def accepts(rank: int | str) -> bool:
        return isinstance(rank, int) and rank >= 0 and rank in values

    return Tracker("no part", alike, step, accepts, (1, modulus) if modulus else None, _ALL_ALIKE)


def _extreme(values: Amount, is_largest: bool, is_of_multiplicity: bool) -> Tracker:
    """The state says whether the first part, or else the latest, has passed."""

    def step(passed: bool, fits: bool, times: int) -> bool | None:
        if not times or (is_largest and passed):
            return passed
        fits = times in values if is_of_multiplicity else fits
        return fits or (None if is_largest else False)

    if is_of_multiplicity:
        return Tracker(False, alike, step, bool, settling(values), _ALL_ALIKE)
    return Tracker(False, values.__contains__, step, bool, sorts_settle=settling(values))


def _spread(values: Amount) -> Tracker:
    """The state has the distance to the first part, and whether that of the latest part passed."""
    reduced = _reducing(values)

    def step(state: tuple[int, bool], _: None, times: int) -> Hashable:
        distance, passed = state
        if distance == _NO_PART and not times:
            return state
        distance = reduced(distance + 1)
        if times and values.is_finite and distance >= values.start:
            return None
        return distance, distance in values if times else passed

    return Tracker((_NO_PART, False), alike, step, lambda state: state[1], sorts_settle=_ALL_ALIKE)


def _durfee(values: Amount) -> Tracker:
    """Its side is the largest k for which k parts are at least k. Parts are counted until then."""

    def step(parts: int | str, size: int, times: int) -> Hashable:
        if isinstance(parts, str):
            return parts
        if parts + times < size:
            return parts + times
        return "passed" if size in values else None

    return Tracker(0, int, step, lambda state: state == "passed", None)


def _gcd(values: Amount) -> Tracker:
    return Tracker(0, int, lambda d, k, times: gcd(d, k) if times else d, values.__contains__)


def alike(_: int) -> None:
    """The sort of a size, where all are alike."""


def always(_: object) -> bool:
    return True


_STATISTICS: dict[Measure, Callable[[Amount], Tracker]] = {
    Measure.LARGEST: lambda values: _extreme(values, True, False),
    Measure.SMALLEST: lambda values: _extreme(values, False, False),
    Measure.TIMES_LARGEST: lambda values: _extreme(values, True, True),
    Measure.TIMES_SMALLEST: lambda values: _extreme(values, False, True),
    Measure.SPREAD: _spread,
    Measure.DURFEE: _durfee,
    Measure.GCD: _gcd,
}
