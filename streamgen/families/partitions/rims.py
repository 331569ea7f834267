"""Cores and self-conjugate partitions by a statistic, as automata that walk along the rim.

From its top right corner, the rim of a diagram has a step down for each part, and a step left for
each size. A hook of length t is a step down with a step left t steps later.
"""

from collections.abc import Hashable
from typing import Any

from streamgen.counting.multiplicities import Automaton, Item, Marked, Tracker
from streamgen.families.partitions.gauges import gauge_in_any_order, item_by_item, marked
from streamgen.families.partitions.statistics import Measure, Parts
from streamgen.families.partitions.trackers import alike, always
from streamgen.names.amounts import Amount
from streamgen.seam.statistics import Statistic


def cores(t: int, statistic: Statistic) -> Marked:
    def step(downs: int, sort: None, times: int) -> int | None:
        for _ in range(times):
            downs = _down(downs, t)
        return _left(downs)

    what = statistic.what
    weight = what.weight if isinstance(what, Parts) else lambda _: 0
    tracker = item_by_item(Tracker(0, alike, step, always, (max(t, 1), 1)))
    return marked([tracker], lambda size: [Item(size, power=weight(size))], what)


def self_conjugate(t: int, statistic: Statistic) -> Marked:
    """Count them as sets of hooks on the diagonal, which give the first half of the rim.

    Say that d hooks are longer than 2a + 1. If that is a hook too, the rim steps down, at a part
    a + d + 1. Otherwise it steps left, and its mirror image down, at a part d. So the gauge meets
    equal parts together, but the sizes in no order. The state has d, the last step, the state of
    `_down`, and the gauge's.
    """
    is_side = statistic.what is Measure.DURFEE
    gauge = gauge_in_any_order(Parts(Amount.EMPTY) if is_side else statistic.what)
    tracker = gauge.tracker

    def with_part(own: Hashable, size: int) -> Hashable:
        return tracker.step(own, tracker.sort(Item(size, is_last=False)), 1)

    def closed(own: Hashable, size: int) -> Hashable:
        return tracker.step(own, tracker.sort(Item(size)), 0)

    def step(state: tuple[int, bool, int, Hashable], arm: int, times: int) -> Hashable:
        d, was_down, downs, own = state
        if times > 1 or not (times or d):
            return None if times else state
        if was_down != times:
            own = closed(own, arm + d + 1 if was_down else d)
        if times:
            return d + 1, True, _down(downs, t), with_part(own, arm + d + 1)
        return None if (after := _left(downs)) is None else (d, False, after, with_part(own, d))

    def has_no_hook_across(state: tuple[int, bool, int, Hashable]) -> bool:
        """The mirror image of a step down is a step left, as far after the middle."""
        return not state[2] & int(f"{state[2]:0{t}b}"[::-1], 2)

    def value(states: tuple[Any, ...]) -> int:
        [(d, _, _, own)] = states
        return d if is_side else gauge.value(closed(own, d))

    start = 0, False, 0, tracker.start
    rim = Tracker(start, lambda hook: hook.size // 2, step, has_no_hook_across, (2, 1))
    return Marked(Automaton([rim]), lambda size: [Item(size)] * (size % 2), value)


def _down(downs: int, t: int) -> int:
    """Step down. The bits say which of the last t steps were down, with the latest highest."""
    return (downs | 1 << t) >> 1


def _left(downs: int) -> int | None:
    return None if downs & 1 else downs >> 1
