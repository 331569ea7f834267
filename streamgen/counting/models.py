"""Sets of structures on a few vertices, and their isomorphism classes.

With m ground atoms, a structure is a number of m bits and a set of structures is a number of
2^m bits, so a sentence is evaluated on all of them at once.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import reduce
from itertools import islice, permutations, product
from operator import and_, or_
from typing import TypeAlias

from streamgen.logic.clauses import (
    EXISTS,
    FORALL,
    NO_QUANTIFIER,
    SHAPES,
    Clause,
    arity_of,
    listed,
    literals_of,
    predicate_of,
    prefix_of,
    shape_of,
)

MAX_ATOMS = 20
MAX_VERTICES = 6

GroundAtom: TypeAlias = tuple[int, tuple[int, ...]]
"""The number of a predicate, and its vertices, numbered from 0."""


@dataclass(frozen=True, slots=True)
class Model:
    true_atoms: tuple[GroundAtom, ...]
    labellings: int
    """How many models are isomorphic to this one, itself included."""


def ground_atoms(predicates: int, n: int) -> list[GroundAtom]:
    return [(p, at) for p in listed(predicates) for at in product(range(n), repeat=arity_of(p))]


class Structures:
    """Every structure on n vertices with some of these atoms. Sets of them are bit sets."""

    def __init__(self, atoms: list[GroundAtom], n: int) -> None:
        self.n = n
        self.bits = {atom: 1 << position for position, atom in enumerate(atoms)}
        self.having: dict[GroundAtom, int] = {}
        self.all = 1
        for atom, bit in self.bits.items():
            self.having = {known: old | old << bit for known, old in self.having.items()}
            self.having[atom] = self.all << bit
            self.all |= self.all << bit

    def satisfying(self, clause: Clause) -> int:
        outer, inner = prefix_of(clause)
        vertices = range(self.n)
        rows = ([self._body(clause, x, y) for y in vertices] for x in vertices)
        return self._quantify(outer, [self._quantify(inner, row) for row in rows])

    def classes(self, models: int, is_rigid: bool = False) -> Iterator[Model]:
        """Yield one model of each class, sparsest first. If `is_rigid`, each is its own class."""
        renamings = list(islice(permutations(range(self.n)), 1 if is_rigid else None))
        for of_one_size in self.by_count(self.having.values()):
            remaining = models & of_one_size
            while remaining:
                first = (remaining & -remaining).bit_length() - 1
                atoms = tuple(atom for atom, bit in self.bits.items() if first & bit)
                orbit = {
                    sum({self.bits[p, tuple(to[v] for v in vertices)] for p, vertices in atoms})
                    for to in renamings
                }
                for structure in orbit:
                    remaining ^= 1 << structure
                yield Model(atoms, len(orbit))

    def _body(self, clause: Clause, x: int, y: int) -> int:
        result = 0
        for literal in literals_of(clause):
            vertices = tuple(x if name == "x" else y for name in SHAPES[shape_of(literal)][1])
            having = self.having[predicate_of(literal), vertices]
            result |= self.all ^ having if literal & 1 else having
        return result

    def _quantify(self, quantifier: int, cases: list[int]) -> int:
        if quantifier in (FORALL, NO_QUANTIFIER):
            return reduce(and_, cases)
        if quantifier == EXISTS:
            return reduce(or_, cases)
        k = quantifier - EXISTS
        return self.by_count(cases)[k] if k <= len(cases) else 0

    def by_count(self, sets: Iterable[int]) -> list[int]:
        """Item k holds the structures that are in exactly k of the sets."""
        counts = [self.all]
        for members in sets:
            others = self.all ^ members
            counts = [
                same & others | fewer & members
                for same, fewer in zip([*counts, 0], [0, *counts], strict=True)
            ]
        return counts
