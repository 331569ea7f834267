"""The generating function of permutations as sets of cycles, with a mark for each demand."""

from collections.abc import Sequence
from dataclasses import replace
from math import prod

from sympy import Expr, S

from streamgen.families.permutations.demands import Demand, Demanding, Utmost
from streamgen.families.permutations.joint import as_cycles
from streamgen.families.permutations.run_series import by_runs
from streamgen.names.amounts import Amount
from streamgen.names.aperiodic import Aperiodic
from streamgen.restrictions.size_sums import logarithmic, or_none, ordinary
from streamgen.series.functions import Series
from streamgen.series.polya.marks import Mark
from streamgen.series.polya.systems import Sets, System, UnwieldyError
from streamgen.series.polya.writing import derived

_MOST_MARKS = 4


def series_of(demands: Sequence[Demand], is_unlabelled: bool = False) -> Series | None:
    """Count the permutations that meet the demands.

    >>> from streamgen.series.printing import text_of
    >>> text_of(series_of([Demand(Amount.NONE, "cycles", Amount.ODD)]))
    '1/sqrt(1 - x^2)'
    """
    return _derived(list(demands), False, is_unlabelled)


def total_of(
    demands: Sequence[Demand], what: Demanding, is_unlabelled: bool = False
) -> Series | None:
    """Add up a statistic over them."""
    if isinstance(what, Utmost):
        return None
    marked = list(replace(what, outer=Amount.ANY).demands())
    return _derived([*demands, *marked], True, is_unlabelled) if len(marked) == 1 else None


@or_none
def _derived(demands: list[Demand], is_total: bool, is_unlabelled: bool) -> Series | None:
    """A total is of the things of the last demand."""
    if any(isinstance(each.amount, Aperiodic) for each in demands):
        return None
    if demands and all(each.aspect == "descents" for each in demands):
        return by_runs(demands[: len(demands) - is_total], demands[-1] if is_total else None)
    method = "a factor for each cycle length" if is_unlabelled else "the exponential formula"
    match demands:
        case [Demand(amount, "records")]:
            demands = [Demand(amount, "cycles", Amount.ANY)]
            method = f"Foata's transformation and {method}"
    own = list(map(as_cycles, demands))
    if any(each.aspect != "cycles" for each in own):
        return None
    return derived(is_unlabelled, method, lambda system: _sets(system, own, is_total))


def _sets(system: System, demands: list[Demand], is_total: bool) -> Expr:
    """Cycles are sorted by the demands that count them."""
    allowed, marked = Amount.ANY, []
    for demand in demands:
        if demand.amount is Amount.NONE:
            allowed &= ~demand.of
        else:
            marked.append((Mark(system), demand))
    if len(marked) > _MOST_MARKS:
        raise UnwieldyError
    kinds: list[tuple[Amount, tuple[Expr, ...]]] = [(allowed, ())]
    for mark, demand in marked:
        halves = (demand.of, (mark.y,)), (~demand.of, ())
        kinds = [(own & half, (*ys, *y)) for own, ys in kinds for half, y in halves]
    if system.is_unlabelled and any(isinstance(own, Aperiodic) for own, _ in kinds):
        raise UnwieldyError
    cycles = ordinary if system.is_unlabelled else logarithmic
    series = Sets(sum((prod(ys) * cycles(own) for own, ys in kinds), S.Zero))
    for mark, (amount, _, _) in marked[: len(marked) - is_total]:
        series = mark.among(series, [k in amount for k in range(amount.span)], amount.period)
    return marked[-1][0].total(series) if is_total else series
