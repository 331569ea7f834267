"""The amounts that are mined: their codes and their costs. A name may have any other."""

from collections.abc import Iterator
from functools import cache
from itertools import product
from typing import NamedTuple

from streamgen.names.amounts import Amount

COUNTS = range(12)
"""These counts tell all mined amounts apart, since from 6 on each repeats with period 6."""
PERIOD = 6


class _Costs(NamedTuple):
    outer: int | None
    """Its cost as the number of things that a rule counts, unless it is never that."""
    inner: int | None
    """Its cost as a number of neighbours."""
    size: int | None
    """Its cost as the size of a run or a part."""


_COSTS = {
    Amount.EVERY: _Costs(0, None, None),
    Amount.NONE: _Costs(0, 0, None),
    Amount.SOME: _Costs(0, 0, None),
    Amount.compared("=", 1): _Costs(1, 1, 1),
    Amount.compared("=", 2): _Costs(2, 1, 1),
    Amount.compared("=", 3): _Costs(3, 2, 1),
    Amount.compared("=", 4): _Costs(4, 3, 2),
    Amount.compared("=", 5): _Costs(5, None, 2),
    Amount.EVEN: _Costs(1, 1, 1),
    Amount.ODD: _Costs(1, 1, 1),
    Amount.compared("<=", 1): _Costs(2, 1, None),
    Amount.compared("<=", 2): _Costs(2, 1, 1),
    Amount.compared("<=", 3): _Costs(3, 2, 1),
    Amount.compared("<=", 4): _Costs(4, 2, 2),
    Amount.compared("<=", 5): _Costs(5, None, 2),
    Amount.compared(">=", 2): _Costs(2, 1, 1),
    Amount.compared(">=", 3): _Costs(3, 2, 1),
    Amount.compared(">=", 4): _Costs(4, None, 2),
    Amount.compared(">=", 5): _Costs(None, None, 2),
}
CODED = tuple(_COSTS)
"""Codes hold places in this list, so it only grows at its end."""
OUTER = {amount: c.outer for amount, c in _COSTS.items() if c.outer is not None}
INNER = {amount: c.inner for amount, c in _COSTS.items() if c.inner is not None}
SIZES = {amount: c.size for amount, c in _COSTS.items() if c.size is not None}
ANY_SIZE = Amount.SOME


def well_worded(outer: Amount, inner: Amount) -> tuple[Amount, Amount]:
    """Turn "no vertex has at most two" into "every vertex has at least three", and the like.

    >>> well_worded(Amount.EVERY, Amount.NONE), well_worded(Amount.NONE, Amount.ODD)
    ((<no>, <at least one>), (<every>, <an even number of>))
    """
    if outer not in (Amount.EVERY, Amount.NONE) or not (~inner).as_size:
        return outer, inner
    barred = inner if outer is Amount.NONE else ~inner
    is_denied = barred is Amount.SOME or (barred.is_finite and 0 not in barred)
    is_denied |= not (~barred).as_size
    return (Amount.NONE, barred) if is_denied else (Amount.EVERY, ~barred)


@cache
def reads_well(outer: Amount, inner: Amount) -> bool:
    return well_worded(outer, inner) == (outer, inner)


def sized() -> Iterator[tuple[int, Amount, Amount]]:
    """List the restrictions "so many parts are of such a size", each after its cost."""
    for (outer, cost), (size, more) in product(OUTER.items(), ({ANY_SIZE: 0} | SIZES).items()):
        if (more or cost) and reads_well(outer, size):
            yield 1 + cost + more, outer, size


def measured(measure: str, amount: Amount) -> str:
    """Write "even length", or "length at most 3"."""
    return f"{amount.adjective} {measure}" if amount.adjective else f"{measure} {amount.as_size}"
