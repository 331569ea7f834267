"""What restrictions on permutations come to: so many things of some aspect.

A permutation is a tuple of 0, …, n - 1 here. The aspect decides which method can count it.
"""

from abc import abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import accumulate, combinations, pairwise
from typing import Any, Literal, NamedTuple, TypeAlias

from streamgen.automata.machines import Machine
from streamgen.names.amounts import Amount
from streamgen.restrictions.species import Restriction, Species

Permutation: TypeAlias = tuple[int, ...]
Aspect: TypeAlias = Literal[
    "cycles",
    "descents",
    "displacements",
    "inversions",
    "successions",
    "components",
    "intervals",
    "records",
    "blocks",
    "patterns",
]
LONGEST_PATTERN = 15
FALL, RISE = 0, 1
"""The letters that a machine reads for a descent and for an ascent."""


class Offsets(NamedTuple):
    """A set of displacements: all, or none, of the negative and the positive ones, but for a few.

    >>> [k for k in range(-2, 4) if k in ~Offsets(frozenset({0, 2}), has_positive=True)]
    [-2, -1, 2]
    """

    exceptions: frozenset[int]
    has_negative: bool = False
    has_positive: bool = False

    def __contains__(self, k: Any) -> bool:
        usual = self.has_negative if k < 0 else k > 0 and self.has_positive
        return usual != (k in self.exceptions)

    def __invert__(self) -> "Offsets":
        return Offsets(self.exceptions ^ {0}, not self.has_negative, not self.has_positive)

    @property
    def is_finite(self) -> bool:
        return not (self.has_negative or self.has_positive)


class Record(NamedTuple):
    """A kind of entry that is greater, or less, than all those on one side of it."""

    is_from_left: bool
    is_maximum: bool


class Marking(Amount):
    """Any number of things, each of which multiplies a permutation's weight by 2^shift."""

    def __init__(self, shift: int) -> None:
        super().__init__(0, 1, frozenset({0}))
        self.shift = shift


class Demand(NamedTuple):
    amount: Amount
    aspect: Aspect
    of: Any = None
    """Which things count.

    For cycles it is an `Amount` of lengths, for descents a `Machine`, and for displacements their
    `Offsets`. For successions it says whether falling ones count too. For records it is a
    `Record`. For "blocks", which are consecutive patterns, and for classical "patterns" it is the
    pattern.
    """

    def holds(self, permutation: Permutation) -> bool:
        return self.number_in(permutation) in self.amount

    def number_in(self, permutation: Permutation) -> int:
        return self._found(permutation, len(permutation))

    def weight(self, permutation: Permutation) -> int:
        """It is 0 or 1, unless the things are marked."""
        amount, number = self.amount, self.number_in(permutation)
        return 1 << amount.shift * number if isinstance(amount, Marking) else number in amount

    def may_start(self, start: Permutation, n: int) -> bool:
        """False if a permutation of n that starts so has too many already."""
        return not self.amount.is_finite or self._found(start, n) < self.amount.start

    def _found(self, start: Permutation, n: int) -> int:
        return sum(_FINDERS[self.aspect](start, n, self.of))


@dataclass(frozen=True, slots=True)
class Demanding(Restriction[Species]):
    """A restriction on permutations that is counted without logic."""

    @abstractmethod
    def demands(self) -> Iterator[Demand]: ...

    @property
    def oddity(self) -> int:
        """The points that it loses for numbers which an editor would call arbitrary."""
        return 0

    @property
    def is_of_cycle_type(self) -> bool:
        """Whether the cycles' lengths decide it, so that it has a meaning without labels."""
        return all(e.aspect == "cycles" for e in replace(self, outer=Amount.ONE).demands())

    def value(self, permutation: Permutation) -> int:
        """The number that `outer` speaks of, if this is a statistic."""
        [demand] = self.demands()
        return demand.number_in(permutation)


@dataclass(frozen=True, slots=True)
class Utmost(Demanding):
    """`outer` is the length of the longest, or the shortest, of some things. No weight marks it."""

    @abstractmethod
    def bounded(self, k: int) -> list[Demand]:
        """Ask that the length is at most k."""


def so_many(outer: Amount, aspect: Aspect, among: Any) -> Demand:
    """ "Every" becomes none of the others."""
    is_every = outer is Amount.EVERY
    return Demand(Amount.NONE, aspect, ~among) if is_every else Demand(outer, aspect, among)


SELF_INVERSE = so_many(Amount.EVERY, "cycles", Amount.among([1, 2]))


def _cycles(start: Permutation, n: int, lengths: Amount) -> Iterator[int]:
    """Each closed cycle is met at its least element."""
    for first, at in enumerate(start):
        length = 1
        while first < at < len(start):
            at, length = start[at], length + 1
        yield at == first and length in lengths


def _descents(start: Permutation, n: int, machine: Machine) -> Iterator[int]:
    state = machine.start
    for one, following in pairwise(start):
        state, found = machine.step(state, int(one < following))
        yield found
    yield len(start) == n and machine.end(state)


def _inversions(start: Permutation, n: int, _: None) -> Iterator[int]:
    return (each - sum(other < each for other in start[:at]) for at, each in enumerate(start))


def _successions(start: Permutation, n: int, may_fall: bool) -> Iterator[int]:
    return (b - a == 1 or (may_fall and a - b == 1) for a, b in pairwise(start))


def _components(start: Permutation, n: int, _: None) -> Iterator[int]:
    yield from (at == greatest for at, greatest in enumerate(accumulate(start, max)))
    yield len(start) < n


def _intervals(start: Permutation, n: int, _: None) -> Iterator[int]:
    for first in range(len(start)):
        ends = zip(accumulate(start[first:], min), accumulate(start[first:], max), strict=True)
        yield any(0 < most - least == gap < n - 1 for gap, (least, most) in enumerate(ends))


def _records(start: Permutation, n: int, kind: Record) -> Iterator[int]:
    """One is sure to come while the greatest entry is missing, or from the right the last."""
    entries = [each if kind.is_maximum else n - 1 - each for each in start]
    for at, each in enumerate(entries):
        greater_before = sum(other > each for other in entries[:at])
        yield greater_before == (0 if kind.is_from_left else n - 1 - each)
    yield len(start) < n and not (kind.is_from_left and n - 1 in entries)


def _is_like(entries: Permutation, pattern: Permutation) -> bool:
    return tuple(map(sorted(entries).__getitem__, pattern)) == entries


def _blocks(start: Permutation, n: int, pattern: Permutation) -> Iterator[int]:
    k = len(pattern)
    return (_is_like(start[at : at + k], pattern) for at in range(len(start) - k + 1))


def _patterns(start: Permutation, n: int, pattern: Permutation) -> Iterator[int]:
    """Only whether there is any is asked."""
    yield any(_is_like(each, pattern) for each in combinations(start, len(pattern)))


_FINDERS: dict[Aspect, Callable[[Permutation, int, Any], Iterator[int]]] = {
    "cycles": _cycles,
    "descents": _descents,
    "displacements": lambda start, _, among: (p - at in among for at, p in enumerate(start)),
    "inversions": _inversions,
    "successions": _successions,
    "components": _components,
    "intervals": _intervals,
    "records": _records,
    "blocks": _blocks,
    "patterns": _patterns,
}
