"""A summand's roles, and what passes between two cycles of elements that have them.

Up to isomorphism, models are counted by the permutations that fix them, and all the elements of a
cycle of such a permutation are alike. A labelled element is a cycle of length 1.

"c is k modulo m" is the mean over j of ω^(j(c - k)), for an m-th root of unity ω. So a need for a
residue becomes m roles without it, in each of which the links of its row turn the value by a phase.
"""

from collections.abc import Iterable
from functools import cache
from itertools import product
from math import gcd, lcm, prod
from operator import add, le
from typing import NamedTuple, TypeAlias

from streamgen.counting.compile.forms import collect, residue_of
from streamgen.counting.compile.vocabulary import column
from streamgen.counting.graph.cells import MAX_CELLS
from streamgen.counting.problem import Problem
from streamgen.counting.tables.values import Value, Values
from streamgen.errors import InputError

Counts: TypeAlias = tuple[int, ...]
"""A number for each need of a role."""
Bond: TypeAlias = dict[tuple[Counts, Counts], Value]
"""The value of all the links between two cycles, by the witnesses that an element of each gets."""
_Rows: TypeAlias = tuple[tuple[int, int], ...]


class Relation(NamedTuple):
    """The links that two cycles may have, as bit sets, as seen from the first."""

    links: int
    place: int = 0
    copies: int = 1
    apart: int = 0
    """Where cycles run through several copies of a structure, the links between two copies."""


class Role(NamedTuple):
    cell: int
    allowed: int
    needs: _Rows
    phases: _Rows
    """Rows, and the power of ω by which each link in them multiplies."""


class _Links(NamedTuple):
    """Those between two roles that have the same effect."""

    own: Counts
    other: Counts
    own_phase: int
    other_phase: int
    weight: Value
    number: int


class Roles:
    def __init__(self, problem: Problem) -> None:
        self._vocabulary = vocabulary = problem.vocabulary
        locals_ = problem.summand.locals
        moduli = [
            [residue_of(k).modulus for _, k in needs if k < 0]
            for local in locals_
            for (_, needs, _), _ in local
        ]
        if sum(map(prod, moduli)) > MAX_CELLS:
            raise InputError(f"too many cells: the limit is {MAX_CELLS}")
        self.turn = lcm(*(m for each in moduli for m in each))
        self.scale = lcm(*map(prod, moduli))
        """Each element weighs this many times too much, so that the means are whole numbers."""
        self.values = Values(problem, self.turn)
        self._size = vocabulary.links // vocabulary.places
        self.every_link = (1 << self._size) - 1
        self._weights: dict[Role, list[tuple[int, int, int]]] = {}
        for cell, local in enumerate(locals_):
            for (role, tags, phase), weight in collect(self._expand(cell, sorted(local))).items():
                if all(k < problem.terms for _, k in role.needs):
                    self._weights.setdefault(role, []).append((tags, phase, weight))
        self._roles = list(self._weights)
        self.needs = [tuple(k for _, k in role.needs) for role in self._roles]
        self.greatest_need = max((k for needs in self.needs for k in needs), default=0)
        self._reverse = cache(vocabulary.reverse)
        self._cut = cache(self._cut_role)
        self.links = cache(self._links)
        self.bond = cache(self._bond)
        self.is_idle = cache(self._is_idle)

    def arcs(self, predicate: str) -> tuple[int, int]:
        """The links with an arc of a predicate from x to y, and those with one from y to x."""
        bit = 2 * self._vocabulary.binary.index(predicate)
        return column(bit, self._size), column(bit + 1, self._size)

    def have_at_most_one(self, links: int) -> bool:
        """Whether every role allows an element no more than one of these links."""
        row = links * (self._vocabulary.others // self.every_link)
        return all(
            not (open_ := role.allowed & row)
            or any(k == 1 and not open_ & ~counted for counted, k in role.needs)
            for role in self._roles
        )

    def turned(self, relation: Relation) -> Relation:
        """The same relation, as seen from its other end."""
        place = relation.place ^ (self._vocabulary.places > 1)
        return relation._replace(links=self._reverse(relation.links), place=place)

    def cycle(self, index: int, length: int, inside: Relation) -> dict[Counts, Value]:
        """The value of one cycle with the links within it, by the witnesses that these give."""
        role, values, needs = self._roles[index], self.values, self.needs[index]
        atoms = prod(
            (pair[role.cell >> at & 1] for at, pair in enumerate(values.atoms.values())),
            start=values.one,
        )
        weight = sum(
            factor * values.phase(phase) * values.power(atoms * values.tagged(tags), length)
            for tags, phase, factor in self._weights[role]
        )
        total: Bond = {((0,) * len(needs), ()): weight * self.scale ** (length - 1)}
        offsets = (length - 1) // 2
        within = offsets // inside.copies
        for links, orbits in (inside.links, within), (inside.apart, offsets - within):
            # An element is at both ends of such links.
            orbit = [
                (tuple(map(add, each.own, each.other)), (), self._value(each, 1, 1, length))
                for each in (self.links(index, index, links, 0) if orbits else ())
            ]
            total = self._times(total, orbit, orbits, needs, ())
        if length % 2 == 0:
            links = inside.apart if length // 2 % inside.copies else inside.links
            orbit = [
                (each.own, (), self._value(each, 1, 0, length // 2))
                for each in self.links(index, index, links & self._symmetric(), 0)
            ]
            total = self._times(total, orbit, 1, needs, ())
        return {own: values.cut(value) for (own, _), value in total.items()}

    def _is_idle(self, index: int, relation: Relation) -> bool:
        """Whether, to any cycle at all, there is just one link, which does nothing."""
        return all(
            len(found := self.links(index, other, links, relation.place)) == 1
            and not any((*found[0].own, *found[0].other, found[0].own_phase, found[0].other_phase))
            and found[0].weight == found[0].number == 1
            for links in {relation.links, relation.apart if relation.copies > 1 else relation.links}
            for other in range(len(self._roles))
        )

    def _bond(self, one: int, a: int, other: int, b: int, relation: Relation) -> Bond:
        """Cycles of lengths a and b have gcd(a, b) orbits of links between them."""
        needs, common = (self.needs[one], self.needs[other]), gcd(a, b)
        total: Bond = {((0,) * len(needs[0]), (0,) * len(needs[1])): self.values.one}
        within, own, theirs = common // relation.copies, b // common, a // common
        for links, orbits in (relation.links, within), (relation.apart, common - within):
            orbit = [
                (
                    tuple([own * k for k in each.own]),
                    tuple([theirs * k for k in each.other]),
                    self._value(each, own, theirs, a * own),
                )
                for each in (self.links(one, other, links, relation.place) if orbits else ())
            ]
            total = self._times(total, orbit, orbits, *needs)
        return total

    def _value(self, links: _Links, own: int, other: int, pairs: int) -> Value:
        phase = self.values.phase(own * links.own_phase + other * links.other_phase)
        return links.number * phase * self.values.power(links.weight, pairs)

    def _times(
        self,
        total: Bond,
        orbit: Iterable[tuple[Counts, Counts, Value]],
        orbits: int,
        *needs: Counts,
    ) -> Bond:
        """Multiply by so many orbits, and drop whatever overfills a need."""
        values = self.values
        ways = collect(
            ((own, other), value)
            for own, other, value in orbit
            if all(map(le, own + other, needs[0] + needs[1]))
        )
        if orbits and not any(any(own + other) for own, other in ways):
            ways, orbits = {key: values.power(value, orbits) for key, value in ways.items()}, 1
        for _ in range(orbits):
            total = collect(
                (both, values.cut(value * factor))
                for (own, other), value in total.items()
                for (more, others), factor in ways.items()
                for both in [(tuple(map(add, own, more)), tuple(map(add, other, others)))]
                if all(map(le, both[0] + both[1], needs[0] + needs[1]))
            )
        return total

    def _links(self, one: int, other: int, links: int, place: int) -> list[_Links]:
        a, b = self._roles[one], self._roles[other]
        allowed, *near = self._cut(one, b.cell, place, False)
        also_allowed, *far = self._cut(other, a.cell, place ^ (self._vocabulary.places > 1), True)
        binary = [self.values.atoms[name] for name in self._vocabulary.binary for _ in "xy"]
        weighed = [(column(bit, self._size), w) for bit, w in enumerate(binary) if w != [1, 1]]
        parts: list[tuple[int, Counts]] = [(links & allowed & also_allowed, ())]
        for row in (*near, *far, *(ones for ones, _ in weighed)):
            halves = (
                (part & side, (*bits, side == row)) for part, bits in parts for side in (row, ~row)
            )
            parts = [half for half in halves if half[0]]
        found = []
        for part, bits in parts:
            own, others, atoms = bits[: len(near)], bits[len(near) :], bits[len(near) + len(far) :]
            weight = prod(
                (w[bit] for (_, w), bit in zip(weighed, atoms, strict=True)), start=self.values.one
            )
            counts = own[: len(a.needs)], others[: len(b.needs)]
            found.append(
                _Links(*counts, _phase(a, own), _phase(b, others), weight, part.bit_count())
            )
        return [each for each in found if each.number]

    def _cut_role(self, index: int, cell: int, place: int, is_turned: bool) -> list[int]:
        """The links of each of a role's rows to one cell in one place."""
        role, start = self._roles[index], cell * self._vocabulary.links + place * self._size
        rows = (role.allowed, *(row for row, _ in role.needs + role.phases))
        links = [row >> start & self.every_link for row in rows]
        return list(map(self._reverse, links)) if is_turned else links

    def _symmetric(self) -> int:
        links = self.every_link
        for forward, backward in map(self.arcs, self._vocabulary.binary):
            links &= ~(forward ^ backward)
        return links

    def _expand(
        self, cell: int, local: Iterable[tuple[tuple[int, _Rows, int], int]]
    ) -> Iterable[tuple[tuple[Role, int, int], int]]:
        """Yield roles without residues, each with its tags and its phase, and their weights."""
        for (allowed, needs, tags), weight in local:
            exact = tuple(sorted((row, k) for row, k in needs if k > 0))
            residues = [(row, residue_of(k)) for row, k in needs if k < 0]
            share = weight * self.scale // prod(residue.modulus for _, residue in residues)
            for turns in product(
                *(range(0, self.turn, self.turn // r.modulus) for _, r in residues)
            ):
                chosen = list(zip(residues, turns, strict=True))
                phases = tuple(sorted((row, turn) for (row, _), turn in chosen if turn))
                phase = -sum(residue.k * turn for (_, residue), turn in chosen) % self.turn
                yield (Role(cell, allowed, exact, phases), tags, phase), share


def _phase(role: Role, bits: Counts) -> int:
    return sum(
        turn * bit for (_, turn), bit in zip(role.phases, bits[len(role.needs) :], strict=False)
    )
