"""A normal form of mined restrictions on parts. Equal forms have the same objects.

The restrictions on all parts come to one set of allowed sizes. Every other set of sizes is cut down
to those, and restrictions that then count the same things are joined.
"""

from collections.abc import Hashable, Sequence
from dataclasses import fields
from functools import lru_cache
from typing import Any, TypeAlias

from streamgen.families.partitions.conditions import Gaps, OfMeasure, Repeats
from streamgen.families.partitions.restrictions import FOR_ALL, BySize, InBlocks
from streamgen.names.amounts import Amount
from streamgen.names.aperiodic import Aperiodic
from streamgen.restrictions.species import Restriction

_Measure: TypeAlias = tuple[Hashable, ...]


def normal_form(rules: Sequence[Restriction[Any]]) -> bytes | None:
    """Give None if the form shows that no positive size has an object."""
    allowed, others = Amount.SOME, []
    for each in rules:
        if isinstance(each, BySize) and each.outer in FOR_ALL:
            size = each.inner if each.outer is Amount.EVERY else _others(each.inner)
            allowed = _both(allowed, size)
        else:
            others.append(each)
    if allowed is Amount.EMPTY:
        return None
    values: dict[_Measure, Amount] = {}
    for rule in others:
        measure, possible, asked = _asked(rule, allowed)
        left = values[measure] = _both(values.get(measure, possible), asked)
        # Multiplicities and gaps are asked of all that there are, and there may be none.
        if left is Amount.EMPTY and measure[0] not in ("multiplicities", "gaps"):
            return None
        if left is possible:
            del values[measure]
    repeats = "multiplicities", allowed
    if 0 not in values.get(("gaps",), Amount.ANY) and 1 in values.get(repeats, Amount.EMPTY):
        del values[repeats]
    said = sorted(repr([*map(_spelled, (*each, value))]) for each, value in values.items())
    return f"{_spelled(allowed)}{said}".encode()


def _asked(rule: Restriction[Any], allowed: Amount) -> tuple[_Measure, Amount, Amount]:
    """Tell what a rule measures, the values that this can have, and those that it must."""
    match rule:
        case BySize(outer, inner=size):
            size = _both(size, allowed)
            is_weighted = isinstance(rule, InBlocks) and outer is not Amount.SOME
            return ("elements" if is_weighted else "parts", size), _counts(size, allowed), outer
        case Repeats(Amount.EVERY, size, times):
            size = _both(size, allowed)
            return (
                ("multiplicities", size),
                Amount.SOME,
                Amount.SOME if size is Amount.EMPTY else times,
            )
        case Repeats(outer, size, times):
            size = _both(size, allowed)
            possible = _counts(size, allowed if times is Amount.SOME else Amount.ANY)
            return ("sizes", size, times), possible, outer
        case Gaps(gaps=gaps):
            return ("gaps",), Amount.ANY, gaps
        case OfMeasure(outer, measure):
            return (measure.name,), Amount.ANY, outer
    verbatim = (getattr(rule, each.name) for each in fields(rule))
    return (type(rule).__name__, *verbatim), Amount.ANY, Amount.ONE


def _counts(size: Amount, allowed: Amount) -> Amount:
    """The numbers of parts of some sizes that a partition of a positive number may have."""
    return Amount.NONE if size is Amount.EMPTY else Amount.SOME if size is allowed else Amount.ANY


@lru_cache(1 << 16)
def _both(these: Amount, those: Amount) -> Amount:
    return these & those


@lru_cache(1 << 12)
def _others(amount: Amount) -> Amount:
    return ~amount


@lru_cache(1 << 14)
def _spelled(value: Hashable) -> str:
    """Write a value in full. The wording of an amount may be empty."""
    if isinstance(value, Aperiodic):
        return repr([_spelled(each) for each in value.__reduce__()[1]])
    if isinstance(value, Amount) and value is not Amount.EVERY:
        return f"{value.start} {value.period} {sorted(value.members)}"
    return repr(value)
