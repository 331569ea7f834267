"""Choosing the method that counts or lists the permutations which meet some demands."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import combinations, count, repeat
from operator import mul

from streamgen.counting.permutations import diagonals, statistics
from streamgen.counting.permutations.avoiders import count_avoiders, count_by_growth
from streamgen.counting.permutations.cycles import ByCycles
from streamgen.counting.permutations.listing import list_permutations
from streamgen.counting.permutations.ranks import ByRanks
from streamgen.errors import InputError
from streamgen.families.permutations.demands import (
    LONGEST_PATTERN,
    Aspect,
    Demand,
    Marking,
    Offsets,
    Permutation,
)
from streamgen.families.permutations.joint import as_cycles, jointly, quota_of
from streamgen.names.amounts import Amount

_MOST_CONTAINED, _MOST_LISTED = 4, 100_000


class Plan:
    """If a demand is a `Marking`, each term is the sum of the permutations' weights."""

    def __init__(self, demands: Sequence[Demand]) -> None:
        patterns = [each for each in demands if each.aspect == "patterns"]
        if any(len(each.of) > LONGEST_PATTERN for each in patterns):
            raise InputError(f"a pattern has at most {LONGEST_PATTERN} entries")
        self._basis = [each.of for each in patterns if each.amount is Amount.NONE]
        self._contained = [each.of for each in patterns if each.amount is Amount.SOME]
        if len(self._contained) > _MOST_CONTAINED:
            raise InputError(f"at most {_MOST_CONTAINED} patterns can be asked to occur")
        self._others = [each for each in demands if each.aspect != "patterns"]

    def terms(self) -> Iterator[int]:
        """Patterns that must occur are taken out by inclusion and exclusion."""
        contained = self._contained
        subsets = [each for k in range(len(contained) + 1) for each in combinations(contained, k)]
        signs = [(-1) ** len(each) for each in subsets]
        columns = [self._avoiding([*self._basis, *each]) for each in subsets]
        return (sum(map(mul, signs, row)) for row in zip(*columns, strict=True))

    def listing(self, n: int) -> Iterator[Permutation]:
        contained = [Demand(Amount.SOME, "patterns", each) for each in self._contained]
        found = self._list_avoiding(self._basis, n)
        return (each for each in found if all(demand.holds(each) for demand in contained))

    def _avoiding(self, basis: list[Permutation]) -> Iterator[int]:
        if any(len(each) < 2 for each in basis):
            return repeat(0)
        if not self._others:
            return count_avoiders(basis)
        if not basis and (terms := self.by_formula()):
            return terms
        if self._band is not None or self._of("records"):
            return (self._weigh(self._list_avoiding(basis, n), n) for n in count(1))
        tested = self._but_involutions
        return count_by_growth(
            basis,
            self._are_involutions,
            lambda permutation: _weight(tested, permutation),
            {each.aspect for each in tested},
            [each.of for each in self._of("blocks")],
            [each.of for each in self._of("displacements")],
        )

    def _weigh(self, listed: Iterator[Permutation], n: int) -> int:
        marks = [each for each in self._others if isinstance(each.amount, Marking)]
        if not marks and self._band is not None:
            return sum(1 for _ in listed)
        total = 0
        for number, each in enumerate(listed, 1):
            _check_listable(number, n)
            total += _weight(marks, each)
        return total

    def _list_avoiding(self, basis: list[Permutation], n: int) -> Iterator[Permutation]:
        if any(len(each) < 2 for each in basis):
            return iter(())
        if self._others and not basis and (method := self._by_cycles() or self._by_ranks()):
            return method.listing(n)
        barred = [each.of for each in self._of("displacements") if each.amount is Amount.NONE]
        allowed = {step for step in range(-n, n) if not any(step in each for each in barred)}
        tested = self._but_involutions
        found = list_permutations(
            n,
            basis,
            allowed,
            self._are_involutions,
            lambda start: all(each.may_start(start, n) for each in tested),
        )
        return (each for each in found if all(demand.holds(each) for demand in tested))

    def by_formula(self) -> Iterator[int] | None:
        """Count without enumeration, if a method takes the demands. Patterns are left aside."""
        if method := self._by_cycles() or self._by_ranks():
            return method.terms()
        match self._others:
            case [Demand(amount, "inversions")]:
                return statistics.by_inversions(quota_of(amount))
            case [Demand(amount, "successions", may_fall)]:
                return statistics.by_successions(quota_of(amount), may_fall)
            case [Demand(amount, "components")]:
                return statistics.by_components(quota_of(amount))
            case [Demand(amount, "records")]:
                # Foata's transformation turns each cycle into a record and the entries after it.
                return Plan([Demand(amount, "cycles", Amount.ANY)]).terms()
        return self._by_diagonals() or jointly(self._but_involutions, self._are_involutions)

    def _by_cycles(self) -> ByCycles | None:
        demands = list(map(as_cycles, self._others))
        if any(each.aspect != "cycles" for each in demands):
            return None
        return ByCycles([(quota_of(each.amount), each.of) for each in demands])

    def _by_ranks(self) -> ByRanks | None:
        machines, blocks = self._of("descents"), self._of("blocks")
        if len(machines) + len(blocks) < len(self._others):
            return None
        return ByRanks(
            [(quota_of(each.amount), each.of) for each in machines],
            [(quota_of(each.amount), each.of) for each in blocks],
        )

    def _by_diagonals(self) -> Iterator[int] | None:
        demands = list(map(self._as_displacements, self._but_involutions))
        own = [each for each in demands if each.aspect == "displacements"]
        rules = [(quota_of(each.amount), each.of) for each in own]
        inversions = [quota_of(each.amount) for each in demands if each.aspect == "inversions"]
        if len(rules) + len(inversions) * (not self._are_involutions) < len(demands):
            return None
        if (band := self._band) is not None:
            if self._are_involutions:
                return diagonals.involutions_within_band(band, rules)
            return diagonals.within_band(band, rules, inversions)
        if inversions or self._are_involutions:
            return None
        if not all(each.of.is_finite for each in own):
            is_by_sign = all(each.of.exceptions <= {0} for each in own)
            return statistics.by_signs(rules) if is_by_sign else None
        return diagonals.by_hits({step for each in own for step in each.of.exceptions}, rules)

    def _as_displacements(self, demand: Demand) -> Demand:
        """In an involution, each 2-cycle has one positive displacement."""
        amount, aspect, lengths = as_cycles(demand)
        if aspect != "cycles" or not (self._are_involutions or lengths is Amount.ONE):
            return demand
        offsets = Offsets(frozenset({0} if 1 in lengths else ()), has_positive=2 in lengths)
        return Demand(amount, "displacements", offsets)

    @cached_property
    def _band(self) -> list[int] | None:
        """The displacements that are allowed, if they are finitely many."""
        barred = [each.of for each in self._of("displacements") if each.amount is Amount.NONE]
        is_closed = any(each.has_negative for each in barred), any(e.has_positive for e in barred)
        if not all(is_closed):
            return None
        near = sorted({0}.union(*(each.exceptions for each in barred)))
        return [step for step in near if not any(step in each for each in barred)]

    @cached_property
    def _but_involutions(self) -> list[Demand]:
        """The demands besides patterns, without those which say that it is an involution."""
        return [each for each in self._others if not _says_involution(each)]

    @property
    def _are_involutions(self) -> bool:
        return len(self._but_involutions) < len(self._others)

    def _of(self, aspect: Aspect) -> list[Demand]:
        return [each for each in self._others if each.aspect == aspect]


def listable_sizes(terms: Iterable[int]) -> Iterator[int]:
    """Yield 1, 2, …, and refuse the first size with too many permutations before any is listed."""
    for n, term in enumerate(terms, 1):
        _check_listable(term, n)
        yield n


def _check_listable(number: int, n: int) -> None:
    if number > _MOST_LISTED:
        raise InputError(
            f"these are counted one by one, and at the size {n} they are over {_MOST_LISTED:,}, "
            "which is the limit"
        )


def _weight(demands: Sequence[Demand], permutation: Permutation) -> int:
    weight = 1
    for each in demands:
        if not (weight := weight * each.weight(permutation)):
            break
    return weight


def _says_involution(demand: Demand) -> bool:
    if demand.aspect != "cycles" or demand.amount is not Amount.NONE:
        return False
    return (~demand.of).of_positive is Amount.compared("<=", 2)
