"""Each statistic as the engines count it, for all its values in one pass.

One that is a sum over the parts is a weight: each part has a power of y. Any other is a *gauge*, an
automaton that runs beside the restrictions' and ends in a state that tells the value.
"""

from collections.abc import Callable, Hashable, Sequence
from math import gcd
from typing import Any, NamedTuple

from streamgen.counting.multiplicities import Automaton, Item, Marked, Tracker
from streamgen.families.partitions.statistics import Measure, Other, Parts, Sizes
from streamgen.families.partitions.trackers import alike, always, settling


class Gauge(NamedTuple):
    tracker: Tracker
    value: Callable[[Any], int] = int
    takes_any_order: bool = False
    """It may be given the parts one by one, in any order."""


def marked(
    trackers: Sequence[Tracker],
    items: Callable[[int], Sequence[Item]],
    what: object,
    takes_any_order: bool = False,
) -> Marked:
    """Join trackers that read items with the gauge of a statistic, if that needs one."""
    if not (gauge := _gauge_of(what)):
        return Marked(Automaton(trackers), items, lambda _: 0, takes_any_order)
    tracker, value, is_free = _of_items(gauge)
    automaton = Automaton([*trackers, tracker])
    return Marked(automaton, items, lambda state: value(state[-1]), takes_any_order and is_free)


def gauge_in_any_order(what: object) -> Gauge:
    """Give a gauge of items that needs only equal sizes to come together. Not every one does."""
    if isinstance(what, Parts):
        total = Tracker(0, what.weight, lambda k, weight, times: k + weight * times, always, None)
        return _of_items(Gauge(total, takes_any_order=True))
    gauge = _gauge_of(what)
    is_symmetric = isinstance(what, Sizes) or what is Other.LARGEST_MULTIPLICITY
    assert gauge and (is_symmetric or gauge.takes_any_order)
    return _of_items(gauge)


def item_by_item(tracker: Tracker) -> Tracker:
    """Have a tracker of sizes read a size once for each of its kinds."""
    return tracker._replace(sort=lambda item: tracker.sort(item.size))


def all_kinds_at_once(tracker: Tracker) -> Tracker:
    """Have it read each size once. Its state is paired with the parts of that size so far."""
    start, period = tracker.settles or (0, 0)

    def step(state: tuple[Hashable, int], sort: tuple[Hashable, bool], times: int) -> Hashable:
        own, times = state[0], state[1] + times
        if not sort[1]:
            return own, (times - start) % period + start if period and times > start else times
        return None if (after := tracker.step(own, sort[0], times)) is None else (after, 0)

    return Tracker(
        (tracker.start, 0),
        lambda item: (tracker.sort(item.size), item.is_last),
        step,
        lambda state: tracker.accepts(state[0]),
        tracker.settles,
    )


def _of_items(gauge: Gauge) -> Gauge:
    if gauge.takes_any_order:
        return gauge._replace(tracker=item_by_item(gauge.tracker))
    return Gauge(all_kinds_at_once(gauge.tracker), lambda state: gauge.value(state[0]))


def _gauge_of(what: object) -> Gauge | None:
    match what:
        case Sizes(size, often):

            def step(k: int, fits: bool, times: int) -> int:
                return k + (fits and times > 0 and times in often)

            return Gauge(Tracker(0, size.__contains__, step, always, settling(often)))
        case Measure() | Other():
            return _GAUGES.get(what)
    return None


def _of_sizes(join: Callable[[int, int], int]) -> Gauge:
    """The state joins the sizes that have occurred. It is 0 before the first."""
    return Gauge(
        Tracker(0, int, lambda k, size, times: join(k or size, size) if times else k, always),
        takes_any_order=True,
    )


def _of_multiplicities(join: Callable[[int, int], int]) -> Gauge:
    return Gauge(Tracker(0, alike, lambda k, _, times: join(k, times), always, None))


def _spread(state: tuple[int, int], size: int, times: int) -> tuple[int, int]:
    """The state has the largest part and the latest."""
    return (state[0] or size, size) if times else state


def _durfee(state: tuple[int, int], size: int, times: int) -> tuple[int, int]:
    """Its side is the largest k for which k parts are at least k. Parts are counted until then."""
    parts, side = state
    if side:
        return state
    return (0, size) if parts + times >= size else (parts + times, 0)


_GAUGES: dict[Measure | Other, Gauge] = {
    Measure.LARGEST: _of_sizes(max),
    Measure.SMALLEST: _of_sizes(min),
    Measure.GCD: _of_sizes(gcd),
    Measure.TIMES_LARGEST: _of_multiplicities(lambda k, times: k or times),
    Measure.TIMES_SMALLEST: _of_multiplicities(lambda k, times: times or k),
    Other.LARGEST_MULTIPLICITY: _of_multiplicities(max),
    Measure.SPREAD: Gauge(Tracker((0, 0), int, _spread, always), lambda ends: ends[0] - ends[1]),
    Measure.DURFEE: Gauge(Tracker((0, 0), int, _durfee, always, None), lambda state: state[1]),
}
