"""Sets of structures on a few vertices, and the set in which a formula holds.

With m ground atoms, a structure is a number of m bits and a set of structures is a number of
2^m bits, so a sentence is evaluated on all of them at once.

>>> on_two = Structures([("U", (0,)), ("U", (1,))], 2)
>>> bin(on_two.where(Quantified("E", "x", Atom("U", ("x",))), {}))
'0b1110'
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial, reduce
from itertools import product
from operator import and_, or_
from typing import TypeAlias

from streamgen.counting.compile.compiler import bit_sets
from streamgen.logic.axioms import AXIOMS, first_order
from streamgen.logic.clauses import Clause, arity_of, listed, name_of, to_formula
from streamgen.logic.syntax import (
    COMPARE,
    Atom,
    Axiom,
    Cardinality,
    Equal,
    Formula,
    Order,
    Quantified,
    Step,
    accepts,
)

GroundAtom: TypeAlias = tuple[str, tuple[int, ...]]
"""A predicate and its vertices, numbered from 0."""


@dataclass(frozen=True, slots=True)
class Model:
    true_atoms: tuple[tuple[int, tuple[int, ...]], ...]
    """Predicates are numbered in order of appearance."""
    labellings: int
    """How many models are isomorphic to this one, itself included."""


def ground_atoms(predicates: int, n: int) -> list[GroundAtom]:
    arities = {name_of(p): arity_of(p) for p in listed(predicates)}
    return [(name, at) for name in arities for at in product(range(n), repeat=arities[name])]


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
        return self.where(to_formula((clause,)), {})

    def where(self, formula: Formula, values: dict[str, int]) -> int:
        """Give the structures in which a formula holds, with these vertices for its variables."""
        return bit_sets(self.all).fold(formula, partial(self._leaf, values))

    def _leaf(self, values: dict[str, int], formula: Formula) -> int:
        match formula:
            case Atom(name, arguments):
                return self.having[name, tuple([values[a] for a in arguments])]
            case Equal(left, right):
                return self.all * (values[left] == values[right])
            case Order(left, comparison, right):
                return self.all * COMPARE[comparison](values[left], values[right])
            case Step(left, right, k, is_circular):
                to = values[right] + k
                return self.all * (values[left] == (to % self.n if is_circular else to))
            case Axiom(name, predicate):
                vertices, worlds = range(self.n), AXIOMS[name].worlds
                arcs = [[self.having[predicate, (u, v)] for v in vertices] for u in vertices]
                return self.where(first_order(formula), {}) & (worlds(arcs) if worlds else -1)
            case Cardinality():
                return self._of_size(formula)
        assert isinstance(formula, Quantified)
        cases = [self.where(formula.body, values | {formula.variable: v}) for v in range(self.n)]
        if isinstance(formula.quantifier, str):
            return reduce(and_ if formula.quantifier == "V" else or_, cases)
        counts = enumerate(self.by_count(cases))
        return sum(worlds for count, worlds in counts if accepts(formula.quantifier, count))

    def _of_size(self, limit: Cardinality) -> int:
        totals = {0: self.all}
        for factor, name in limit.summands:
            atoms = (worlds for (p, _), worlds in self.having.items() if p == name)
            sizes, before, totals = list(enumerate(self.by_count(atoms))), totals, {}
            for (total, some), (size, others) in product(before.items(), sizes):
                totals[total + factor * size] = totals.get(total + factor * size, 0) | some & others
        bound = limit.bound_at(self.n)
        return sum(
            worlds for total, worlds in totals.items() if COMPARE[limit.comparison](total, bound)
        )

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
