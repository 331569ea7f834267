"""A summand's star types, and the weight of all the pairs between two cycles of elements.

Up to isomorphism, models are counted by the permutations that fix them, and all the elements of a
cycle of such a permutation are alike. A labelled element is a cycle of length 1.

"c is k modulo m" is the mean over j of ω^(j(c - k)), for an m-th root of unity ω. So a degree that
is required modulo m becomes m star types, in each of which a witness multiplies by a phase ω^j.
"""

from collections.abc import Iterable
from functools import cache, reduce
from itertools import product
from math import gcd, lcm, prod
from operator import add, le, or_
from typing import NamedTuple, TypeAlias

from streamgen.counting.compile.signed_sums import Indicator, collect, residue_of
from streamgen.counting.compile.vocabulary import column
from streamgen.counting.graph.cells import MAX_CELLS
from streamgen.counting.problem import Problem
from streamgen.counting.tables.values import Value, Values
from streamgen.errors import InputError

Counts: TypeAlias = tuple[int, ...]
"""A number for each degree requirement of a star type."""
PairValues: TypeAlias = dict[tuple[Counts, Counts], Value]
"""The value of all the pairs between two cycles, by the witnesses that an element of each gets."""
_Orbit: TypeAlias = Iterable[tuple[Counts, Counts, Value]]
_Masks: TypeAlias = tuple[tuple[int, int], ...]


class Allowed(NamedTuple):
    """The bit set of 2-tables that may hold between two cycles, as seen from the first."""

    two_tables: int
    order_type: int = 0
    copies: int = 1
    apart: int = 0
    """Where cycles run through several copies of a structure, those between two copies."""


class StarType(NamedTuple):
    cell: int
    allowed: int
    degrees: _Masks
    phases: _Masks
    """Masks, each with the power of ω by which a pair in it multiplies."""


class Effect(NamedTuple):
    """A `number` of 2-tables that give the same witnesses and phases, and have one weight."""

    own: Counts
    other: Counts
    own_phase: int
    other_phase: int
    weight: Value
    number: int


def is_neutral(effects: list[Effect]) -> bool:
    """Tell whether there is just one 2-table, which has no effect."""
    return len(effects) == 1 and all(
        not any((*each.own, *each.other, each.own_phase, each.other_phase))
        and each.weight == each.number == 1
        for each in effects
    )


class StarTypes:
    def __init__(self, problem: Problem) -> None:
        self._vocabulary = vocabulary = problem.vocabulary
        indicators = problem.summand.indicators
        moduli = [
            [residue_of(k).modulus for _, k in degrees if k < 0]
            for indicator in indicators
            for (_, degrees, _), _ in indicator
        ]
        if sum(map(prod, moduli)) > MAX_CELLS:
            raise InputError(f"too many cells: the limit is {MAX_CELLS}")
        self.turn = lcm(*(m for each in moduli for m in each))
        self.scale = lcm(*map(prod, moduli))
        """Each element weighs this many times too much, so that the means are whole numbers."""
        self.values = Values(problem, self.turn)
        self._size = vocabulary.two_tables // vocabulary.order_types
        self._is_ordered = vocabulary.order_types > 1
        self.all_two_tables = (1 << self._size) - 1
        self._weights: dict[StarType, list[tuple[int, int, int]]] = {}
        for cell, indicator in enumerate(indicators):
            for (star, marks, phase), weight in self._expand(cell, indicator).items():
                if all(k < problem.terms for _, k in star.degrees):
                    self._weights.setdefault(star, []).append((marks, phase, weight))
        self._stars = list(self._weights)
        self.degrees = [tuple(k for _, k in star.degrees) for star in self._stars]
        self.cells = [star.cell for star in self._stars]
        self.max_degree = max((k for degrees in self.degrees for k in degrees), default=0)
        self._reverse = cache(vocabulary.reverse)
        self._cut = cache(self._cut_star)
        self.effects = cache(self._effects)
        self.pair_values = cache(self._pair_values)
        self.is_idle = cache(self._is_idle)

    def arcs(self, predicate: str) -> tuple[int, int]:
        """Give the 2-tables with an arc of a predicate from x to y, and those with one back."""
        bit = 2 * self._vocabulary.binary.index(predicate)
        return column(bit, self._size), column(bit + 1, self._size)

    def have_at_most_one(self, two_tables: int) -> bool:
        """Tell whether every star type allows an element at most one pair of these 2-tables."""
        mask = two_tables * (self._vocabulary.others // self.all_two_tables)
        return all(
            not (open_ := star.allowed & mask)
            or any(k == 1 and not open_ & ~counted for counted, k in star.degrees)
            for star in self._stars
        )

    def turned(self, between: Allowed) -> Allowed:
        """Give the same 2-tables as seen from the other cycle."""
        order_type = between.order_type ^ self._is_ordered
        return between._replace(two_tables=self._reverse(between.two_tables), order_type=order_type)

    def possible(self) -> int:
        """Give the 2-tables that some two star types may have."""
        everyone = range(len(self._stars))
        return reduce(or_, (self._mutual(a, b, 0) for a, b in product(everyone, repeat=2)), 0)

    def weights(self, index: int) -> list[tuple[int, int, int]]:
        """List the marks, the phase and the factor with which a star type can be chosen."""
        return self._weights[self._stars[index]]

    def atoms(self, index: int) -> Value:
        """Weigh the atoms of a star type's cell."""
        cell, pairs = self._stars[index].cell, enumerate(self.values.atoms.values())
        return prod((pair[cell >> at & 1] for at, pair in pairs), start=self.values.one)

    def cycle(self, index: int, length: int, inside: Allowed) -> dict[Counts, Value]:
        """Weigh one cycle with the pairs within it, by the witnesses that these give."""
        atoms, values, degrees = self.atoms(index), self.values, self.degrees[index]
        weight = sum(
            factor * values.phase(phase) * values.power(atoms * values.marked(marks), length)
            for marks, phase, factor in self.weights(index)
        )
        total: PairValues = {((0,) * len(degrees), ()): weight * self.scale ** (length - 1)}
        offsets = (length - 1) // 2
        within = offsets // inside.copies
        for two_tables, orbits in (inside.two_tables, within), (inside.apart, offsets - within):
            # An element is at both ends of such pairs.
            orbit = [
                (tuple(map(add, each.own, each.other)), (), self._value(each, 1, 1, length))
                for each in (self.effects(index, index, two_tables, 0) if orbits else ())
            ]
            total = self._times(total, orbit, orbits, degrees, ())
        if length % 2 == 0:
            two_tables = inside.apart if length // 2 % inside.copies else inside.two_tables
            orbit = [
                (each.own, (), self._value(each, 1, 0, length // 2))
                for each in self.effects(index, index, two_tables & self.symmetric(), 0)
            ]
            total = self._times(total, orbit, 1, degrees, ())
        return {own: values.cut(value) for (own, _), value in total.items()}

    def _is_idle(self, index: int, between: Allowed) -> bool:
        """Tell whether a star type has just one 2-table with any other, which has no effect."""
        return all(
            is_neutral(self.effects(index, other, two_tables, between.order_type))
            for two_tables in (between.two_tables, between.apart)[: between.copies]
            for other in range(len(self._stars))
        )

    def _pair_values(self, one: int, a: int, other: int, b: int, between: Allowed) -> PairValues:
        """Cycles of lengths a and b have gcd(a, b) orbits of pairs between them."""
        degrees, common = (self.degrees[one], self.degrees[other]), gcd(a, b)
        total: PairValues = {((0,) * len(degrees[0]), (0,) * len(degrees[1])): self.values.one}
        within, own, theirs = common // between.copies, b // common, a // common
        for allowed, orbits in (between.two_tables, within), (between.apart, common - within):
            orbit = [
                (
                    tuple([own * k for k in each.own]),
                    tuple([theirs * k for k in each.other]),
                    self._value(each, own, theirs, a * own),
                )
                for each in (
                    self.effects(one, other, allowed, between.order_type) if orbits else ()
                )
            ]
            total = self._times(total, orbit, orbits, *degrees)
        return total

    def _value(self, effect: Effect, own: int, other: int, pairs: int) -> Value:
        phase = self.values.phase(own * effect.own_phase + other * effect.other_phase)
        return effect.number * phase * self.values.power(effect.weight, pairs)

    def _times(self, total: PairValues, orbit: _Orbit, orbits: int, *degrees: Counts) -> PairValues:
        """Multiply by so many orbits, and drop whatever exceeds a required degree."""
        values, most = self.values, degrees[0] + degrees[1]
        ways = collect(((a, b), value) for a, b, value in orbit if all(map(le, a + b, most)))
        if orbits and not any(any(own + other) for own, other in ways):
            ways, orbits = {key: values.power(value, orbits) for key, value in ways.items()}, 1
        for _ in range(orbits):
            total = collect(
                (both, values.cut(value * factor))
                for (own, other), value in total.items()
                for (more, others), factor in ways.items()
                for both in [(tuple(map(add, own, more)), tuple(map(add, other, others)))]
                if all(map(le, both[0] + both[1], most))
            )
        return total

    def _effects(self, one: int, other: int, two_tables: int, order_type: int) -> list[Effect]:
        a, b = self._stars[one], self._stars[other]
        _, *near = self._cut(one, b.cell, order_type, False)
        _, *far = self._cut(other, a.cell, order_type ^ self._is_ordered, True)
        binary = [self.values.atoms[name] for name in self._vocabulary.binary for _ in "xy"]
        weighed = [(column(bit, self._size), w) for bit, w in enumerate(binary) if w != [1, 1]]
        parts: list[tuple[int, Counts]] = [(two_tables & self._mutual(one, other, order_type), ())]
        for mask in (*near, *far, *(ones for ones, _ in weighed)):
            halves = ((p & side, (*b, side == mask)) for p, b in parts for side in (mask, ~mask))
            parts = [half for half in halves if half[0]]
        found = []
        for part, bits in parts:
            own, others, atoms = bits[: len(near)], bits[len(near) :], bits[len(near) + len(far) :]
            factors = (w[bit] for (_, w), bit in zip(weighed, atoms, strict=True))
            weight, number = prod(factors, start=self.values.one), part.bit_count()
            counts = own[: len(a.degrees)], others[: len(b.degrees)]
            found.append(Effect(*counts, _phase(a, own), _phase(b, others), weight, number))
        return [each for each in found if each.number]

    def _mutual(self, one: int, other: int, order_type: int) -> int:
        """Give the 2-tables that both star types allow, as seen from the first."""
        near = self._cut(one, self._stars[other].cell, order_type, False)
        far = self._cut(other, self._stars[one].cell, order_type ^ self._is_ordered, True)
        return near[0] & far[0]

    def _cut_star(self, index: int, cell: int, order_type: int, is_turned: bool) -> list[int]:
        """Cut from each mask of a star type its 2-tables with one cell, in one order type."""
        star = self._stars[index]
        start = cell * self._vocabulary.two_tables + order_type * self._size
        masks = (star.allowed, *(mask for mask, _ in star.degrees + star.phases))
        two_tables = [mask >> start & self.all_two_tables for mask in masks]
        return list(map(self._reverse, two_tables)) if is_turned else two_tables

    def symmetric(self) -> int:
        """Give the 2-tables that look the same from both ends."""
        two_tables = self.all_two_tables
        for forward, backward in map(self.arcs, self._vocabulary.binary):
            two_tables &= ~(forward ^ backward)
        return two_tables

    def _expand(self, cell: int, indicator: Indicator) -> dict[tuple[StarType, int, int], int]:
        """Replace residues by phases. Give the weight of each star type, marks and phase."""
        found = []
        for (allowed, degrees, marks), weight in sorted(indicator):
            exact = tuple(sorted((mask, k) for mask, k in degrees if k > 0))
            residues = [(mask, residue_of(k)) for mask, k in degrees if k < 0]
            scaled = weight * self.scale // prod(residue.modulus for _, residue in residues)
            roots = [range(0, self.turn, self.turn // residue.modulus) for _, residue in residues]
            for turns in product(*roots):
                chosen = list(zip(residues, turns, strict=True))
                phases = tuple(sorted((mask, turn) for (mask, _), turn in chosen if turn))
                phase = -sum(residue.k * turn for (_, residue), turn in chosen) % self.turn
                found.append(((StarType(cell, allowed, exact, phases), marks, phase), scaled))
        return collect(found)


def _phase(star: StarType, bits: Counts) -> int:
    return sum(turn * bits[at] for at, (_, turn) in enumerate(star.phases, len(star.degrees)))
