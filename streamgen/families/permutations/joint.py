"""The formulas that take demands of different aspects together."""

from collections.abc import Callable, Iterator, Sequence

from streamgen.counting.permutations import necklaces
from streamgen.counting.permutations.arches import Step, by_arches
from streamgen.counting.permutations.cycles import by_cycles_and_excedances
from streamgen.counting.permutations.quotas import Quota
from streamgen.counting.permutations.ranks import ByRanks
from streamgen.families.permutations.demands import SELF_INVERSE, Demand, Marking, Offsets
from streamgen.families.permutations.statistics import STATISTICS
from streamgen.names.amounts import Amount
from streamgen.names.aperiodic import Aperiodic

_DESCENT, _ASCENT = STATISTICS["descent"].of, STATISTICS["ascent"].of


def quota_of(amount: Amount) -> Quota:
    if isinstance(amount, Marking):
        return Quota.marking(amount.shift)
    if isinstance(amount, Aperiodic):
        return Quota(amount.__contains__, int)
    if amount.is_finite:
        return Quota(amount.__contains__, lambda k: k if k < amount.start else None)
    return Quota(amount.__contains__, amount.reduced)


def as_cycles(demand: Demand) -> Demand:
    """The sign is that of the number of even cycles, and a displacement of 0 is a fixed point."""
    if demand.aspect == "inversions" and demand.amount in (Amount.EVEN, Amount.ODD):
        return Demand(demand.amount, "cycles", Amount.EVEN)
    if demand.aspect == "displacements" and demand.of == Offsets(frozenset({0})):
        return Demand(demand.amount, "cycles", Amount.ONE)
    return demand


def jointly(demands: Sequence[Demand], are_involutions: bool) -> Iterator[int] | None:
    """Give the terms, or None if no formula takes all the demands."""
    everything = [*demands, *[SELF_INVERSE] * are_involutions]
    return (
        _with_excedances(everything)
        or _with_descents(everything, are_involutions)
        or _by_arches(demands, are_involutions)
        or _with_inversions(everything)
    )


def without_labels(demands: Sequence[Demand], colours: int) -> Iterator[int]:
    """The cycle type must decide the demands."""
    rules = _by_lengths(demands, are_involutions=False)
    assert rules is not None
    return necklaces.unlabelled(rules, colours)


def _with_excedances(demands: Sequence[Demand]) -> Iterator[int] | None:
    found = [(quota_of(each.amount), _in_a_cycle(as_cycles(each))) for each in demands]
    rules = [(quota, things) for quota, things in found if things]
    return by_cycles_and_excedances(rules) if len(rules) == len(demands) else None


def _with_descents(demands: Sequence[Demand], are_involutions: bool) -> Iterator[int] | None:
    """Descents and ascents can be counted beside whatever the cycle type decides."""
    turns = [e for e in demands if e.aspect == "descents" and e.of in (_DESCENT, _ASCENT)]
    rules = _by_lengths([each for each in demands if each not in turns], are_involutions)
    quotas = [(quota_of(each.amount), each.of is _DESCENT) for each in turns]

    def weight(n: int, descents: int) -> int:
        numbers = [(quota, descents if falls else n - 1 - descents) for quota, falls in quotas]
        passes = all(quota.passes(k) for quota, k in numbers)
        return passes << sum(quota.bits * k for quota, k in numbers)

    return None if rules is None else necklaces.by_descents(rules, weight)


def _by_arches(demands: Sequence[Demand], are_involutions: bool) -> Iterator[int] | None:
    found = [(quota_of(each.amount), _in_a_step(each, are_involutions)) for each in demands]
    rules = [(quota, things) for quota, things in found if things]
    by_cycles = any(each.aspect == "cycles" and 2 in each.of for each in demands)
    by_inversions = any(each.aspect == "inversions" for each in demands)
    if len(rules) < len(demands) or (by_cycles and by_inversions and not are_involutions):
        return None
    return by_arches(rules, are_involutions, by_cycles)


def _with_inversions(demands: Sequence[Demand]) -> Iterator[int] | None:
    machines, blocks, inversions = (
        [(quota_of(each.amount), each.of) for each in demands if each.aspect == aspect]
        for aspect in ("descents", "blocks", "inversions")
    )
    if len(machines) + len(blocks) + len(inversions) < len(demands):
        return None
    return ByRanks(machines, blocks, [quota for quota, _ in inversions]).terms()


def _by_lengths(demands: Sequence[Demand], are_involutions: bool) -> necklaces.LengthRules | None:
    """Rules by a cycle's length alone. In an involution, a 2-cycle has one excedance."""
    rules = []
    for demand in map(as_cycles, demands):
        if not (things := _in_a_cycle(demand)):
            return None
        if not are_involutions and things(3, 1) != things(3, 2):
            return None
        rules.append((quota_of(demand.amount), lambda length, things=things: things(length, 1)))
    return rules


def _in_a_cycle(demand: Demand) -> Callable[[int, int], int] | None:
    """How many of its things a cycle has, if its length and its excedances tell."""
    _, aspect, of = demand
    if aspect == "cycles":
        return lambda length, _: length in of
    if aspect == "displacements" and of.exceptions <= {0}:
        down, fixed, up = -1 in of, 0 in of, 1 in of
        return lambda length, rises: up * rises + down * (length - rises) if length > 1 else fixed
    return None


def _in_a_step(demand: Demand, are_involutions: bool) -> Callable[[Step], int] | None:
    """How many of its things a step of a Motzkin path adds, if that can be told."""
    _, aspect, of = demand
    if aspect == "inversions":
        return lambda step: step.inversions
    if aspect == "components":
        return lambda step: step.ends_component
    if aspect == "displacements" and of.exceptions <= {0}:
        return lambda step: step.sign in of
    if aspect == "cycles" and (are_involutions or _is_alike_past_one(of)):
        return lambda step: step.closes_cycle and 1 + abs(step.sign) in of
    return None


def _is_alike_past_one(lengths: Amount) -> bool:
    return not isinstance(lengths, Aperiodic) and lengths.period == 1 and lengths.start <= 2
