"""Restrictions on the lengths of a permutation's pieces, which are its cycles or its runs."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import ClassVar, Self

from streamgen.automata.machines import Machine
from streamgen.divisors import divisors
from streamgen.families.permutations.demands import (
    FALL,
    RISE,
    Demand,
    Demanding,
    Permutation,
    Utmost,
    so_many,
)
from streamgen.names.amounts import Amount, K
from streamgen.names.aperiodic import Aperiodic
from streamgen.restrictions.amounts import ANY_SIZE, OUTER, reads_well
from streamgen.restrictions.codes import among
from streamgen.restrictions.colours import noun
from streamgen.restrictions.sets import SETS
from streamgen.restrictions.sizes import Sized, of_size
from streamgen.restrictions.species import Attribute, Species
from streamgen.seam.statistics import Statistic

CYCLE = "cycle"
RUNS = {"increasing run": RISE, "decreasing run": FALL}
PIECES = (CYCLE, *RUNS)
_FIXED = Amount.ONE, (~Amount.ONE).of_positive


def lengths_of(thing: str) -> tuple[str, ...]:
    """The other words for a length, in one permutation and in a sum over all."""
    plurals = (f"lengths of {the}{thing}{s}" for the in ("", "the ") for s in ("", "s"))
    return thing, f"length of the {thing}", *plurals


def _demand(outer: Amount, piece: str, lengths: Amount) -> Demand:
    demand = so_many(outer, "cycles", lengths)
    if piece == CYCLE:
        return demand
    counted, direction = demand.of, RUNS[piece]

    def step(length: int, letter: int) -> tuple[int, int]:
        if letter != direction:
            return 1, length in counted
        return length + 1 if isinstance(counted, Aperiodic) else counted.after(length), 0

    return Demand(demand.amount, "descents", Machine(1, step, counted.__contains__))


@dataclass(frozen=True, slots=True)
class Pieces(Demanding):
    """So many pieces have such a length. That of a run is its number of entries."""

    piece: str = among(PIECES)
    size: Amount = among((ANY_SIZE, *SETS))

    def demands(self) -> Iterator[Demand]:
        yield _demand(self.outer, self.piece, self.size)

    def phrase(self, variant: Species) -> str:
        return Sized(self.outer, self.size).phrase(noun(self.piece), "length")

    def attribute(self, variant: Species) -> Attribute | None:
        return Sized(self.outer, self.size).attribute(noun(self.piece), "length", is_sum=False)

    def as_statistic(self, variant: Species | None = None) -> Statistic:
        one, many = of_size(self.size, noun(self.piece), "length")
        what = Pieces(K, self.piece, self.size)
        return Statistic(many, one, what, span=0 if self.size is ANY_SIZE else self.size.span)

    @property
    def span(self) -> int:
        return max(self.outer.span - 1, 1) * self.size.span

    @classmethod
    def _sized(cls, piece: str, cost: int, sizes: dict[Amount, int]) -> Iterator[tuple[int, Self]]:
        for (outer, own), (size, more) in product(OUTER.items(), sizes.items()):
            if reads_well(outer, size):
                is_plainest = outer in (Amount.EVERY, Amount.NONE) and more == 1
                yield max(cost + own + more, 2 if is_plainest else 4), cls(outer, piece, size)


@dataclass(frozen=True, slots=True)
class Cycles(Pieces):
    @classmethod
    def listed(cls, variant: Species, most: int) -> Iterator[tuple[int, Self]]:
        for outer, cost in OUTER.items():
            yield from [(2 + cost // 2, cls(outer, CYCLE, ANY_SIZE))] * bool(cost)
        for cost, each in cls._sized(CYCLE, 1, SETS):
            cost += cost == 2 and isinstance(each.size, Aperiodic)
            is_universal = each.outer in (Amount.EVERY, Amount.NONE)
            if each.size is not Amount.ONE and not (is_universal and each.size in _FIXED):
                yield cost, each


@dataclass(frozen=True, slots=True)
class Transpositions(Pieces):
    """What `Cycles` comes to in an involution."""

    @classmethod
    def listed(cls, variant: Species, most: int) -> Iterator[tuple[int, Self]]:
        for (outer, cost), size in product(OUTER.items(), (ANY_SIZE, Amount.TWO)):
            yield from [(2 + cost // 2, cls(outer, CYCLE, size))] * bool(cost)


@dataclass(frozen=True, slots=True)
class Runs(Pieces):
    @classmethod
    def listed(cls, variant: Species, most: int) -> Iterator[tuple[int, Self]]:
        sizes = {size: cost for size, cost in SETS.items() if not isinstance(size, Aperiodic)}
        return (each for run in RUNS for each in cls._sized(run, 2, sizes))


@dataclass(frozen=True, slots=True)
class Extremal(Utmost):
    """`outer` is the length of the longest piece, or of the shortest."""

    piece: str = among(PIECES)
    is_longest: int = among((False, True))
    mined: ClassVar[tuple[str, ...]] = ()

    @classmethod
    def listed(cls, variant: Species, most: int) -> Iterator[tuple[int, Self]]:
        for piece, length, is_longest in product(cls.mined, range(2, 6), (False, True)):
            yield 3 + (length > 3 or not is_longest), cls(Amount.among([length]), piece, is_longest)

    def demands(self) -> Iterator[Demand]:
        assert self.outer.bounds
        least, most = self.outer.bounds
        if not self.is_longest:
            yield _demand(Amount.NONE, self.piece, Amount.compared("<", least))
        elif most is not None:
            yield _demand(Amount.NONE, self.piece, Amount.compared(">", most))
        yield _demand(Amount.SOME, self.piece, self.outer)

    def bounded(self, k: int) -> list[Demand]:
        if self.is_longest:
            return [_demand(Amount.NONE, self.piece, Amount.compared(">", k))]
        return [_demand(Amount.SOME, self.piece, Amount.compared("<=", k))]

    def as_statistic(self, variant: Species | None = None) -> Statistic:
        said = f"{'longest' if self.is_longest else 'shortest'} {self.piece}"
        what = Extremal(K, self.piece, self.is_longest)
        return Statistic(f"{said} length", "", what, synonyms=lengths_of(said))

    def value(self, permutation: Permutation) -> int:
        sizes = range(1, len(permutation) + 1)
        demands = {k: _demand(Amount.SOME, self.piece, Amount.among([k])) for k in sizes}
        lengths = [k for k, each in demands.items() if each.holds(permutation)]
        return (max if self.is_longest else min)(lengths, default=0)

    def phrase(self, variant: Species) -> str:
        which = "longest" if self.is_longest else "shortest"
        return f"the {which} {self.piece} has length {self.outer.as_size}"


@dataclass(frozen=True, slots=True)
class ExtremalCycle(Extremal):
    mined = (CYCLE,)


@dataclass(frozen=True, slots=True)
class ExtremalRun(Extremal):
    mined = tuple(RUNS)


@dataclass(frozen=True, slots=True)
class Order(Demanding):
    """The order divides k if `outer` is "every", and is k if that is "at least one"."""

    k: int = among(range(256))

    @classmethod
    def listed(cls, variant: Species, most: int) -> Iterator[tuple[int, Self]]:
        for k in range(2, 13):
            yield from [(2 + (k > 4) + (k > 8), cls(Amount.EVERY, k))] * (k > 2)
            yield 3 + (k > 6), cls(Amount.SOME, k)

    def demands(self) -> Iterator[Demand]:
        """The order is k only if each greatest prime power in k divides some cycle's length."""
        yield so_many(Amount.EVERY, "cycles", Amount.among(divisors(self.k)))
        for power in _prime_powers(self.k) if self.outer is Amount.SOME else ():
            yield Demand(Amount.SOME, "cycles", Amount.congruent([0], power))

    def phrase(self, variant: Species) -> str:
        return f"the order {'divides' if self.outer is Amount.EVERY else 'is'} {self.k}"

    def attribute(self, variant: Species) -> Attribute:
        word = "dividing" if self.outer is Amount.EVERY else "exactly"
        return Attribute("of", f"order {word} {self.k}")

    @property
    def span(self) -> int:
        return self.k + 1


def _prime_powers(k: int) -> Iterator[int]:
    """Yield the greatest power of each prime that divides k.

    >>> list(_prime_powers(360))
    [8, 9, 5]
    """
    for prime in divisors(k)[1:]:
        power = 1
        while k % prime == 0:
            k, power = k // prime, power * prime
        yield from [power] * (power > 1)


@dataclass(frozen=True, slots=True)
class Zigzag(Demanding):
    """Ascents and descents take turns. `outer` is always "every"."""

    starts_down: int

    @classmethod
    def listed(cls, variant: Species, most: int) -> Iterator[tuple[int, Self]]:
        return ((2, cls(Amount.EVERY, starts_down)) for starts_down in range(2))

    def demands(self) -> Iterator[Demand]:
        start = FALL if self.starts_down else RISE
        yield Demand(Amount.NONE, "descents", Machine(start, lambda due, k: (1 - due, k != due)))

    def phrase(self, variant: Species) -> str:
        turns = "descents and ascents" if self.starts_down else "ascents and descents"
        return f"{turns} take turns, in that order"

    def attribute(self, variant: Species) -> Attribute:
        return Attribute("", f"{'down-up' if self.starts_down else 'up-down'} alternating")
