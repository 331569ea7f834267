"""When the rules on a composition tell only finitely many sizes apart, its function is rational."""

from collections.abc import Sequence
from math import lcm

from streamgen.families.compositions.restrictions import Adjacent, More, OnParts, Sizes, Special
from streamgen.families.compositions.statistics import What
from streamgen.families.compositions.traits import IS_PALINDROME
from streamgen.names.amounts import Amount
from streamgen.names.aperiodic import Aperiodic
from streamgen.restrictions.sizes import Sized


def largest_telling_size(rules: Sequence[OnParts], by: What | None = None) -> int:
    """A size past which each is barred, or acts as the one a period below. 0 if none is known.

    >>> largest_telling_size([Sizes(Amount.ONE, Amount.ODD), Special(Amount.SOME, 0, Amount.TWO)])
    4
    """
    if any(isinstance(each, More) or isinstance(each.outer, Aperiodic) for each in rules):
        return 0
    bounded = [
        each.size.start - 1
        for each in rules
        if isinstance(each, Sizes) and each.is_periodic and _bars_large_parts(each)
    ]
    if bounded:
        return min(bounded)
    told = [_told(each) for each in [*rules, *[by] * bool(by)] if each != IS_PALINDROME]
    sets = [each for each in told if each and not isinstance(each, Aperiodic)]
    if len(sets) < len(told) or isinstance(by, Special):
        return 0
    return max([1, *(each.start for each in sets)]) + lcm(*(each.period for each in sets)) - 1


def _bars_large_parts(rule: Sizes) -> bool:
    outer, size = rule.outer, rule.size
    barred = map(Sized(outer, size).counts, range(size.start, size.span))
    return outer in (Amount.EVERY, Amount.NONE) and all(barred)


def _told(rule: object) -> Amount | None:
    """The one set whose start and period say which sizes a rule takes for alike."""
    match rule:
        case Sizes(size=size) | Special(which=0 | 1, size=size):
            return size
        case Special(size=size) if not isinstance(size, Aperiodic) and size.period == 1:
            return size
        case Adjacent(way=0, difference=gaps) if not isinstance(gaps, Aperiodic):
            is_symmetric = all(-gap % gaps.period in gaps for gap in gaps.members)
            return gaps if is_symmetric and not gaps.start else None
    return None
