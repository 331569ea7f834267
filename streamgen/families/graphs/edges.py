"""The restriction on the number of edges or arcs."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Self

from streamgen.families.graphs.components import is_in_one_piece
from streamgen.families.graphs.measures import Measure
from streamgen.logic.syntax import Axiom, Cardinality, Comparison, Formula
from streamgen.names.amounts import Amount
from streamgen.names.said import MeaninglessError, Tally
from streamgen.restrictions.colours import noun
from streamgen.restrictions.conditions import amount_of
from streamgen.restrictions.formulas import all_of, arc, counted
from streamgen.restrictions.species import Attribute, Noun, Restriction
from streamgen.restrictions.variant import RELATION, Variant
from streamgen.seam.statistics import Statistic

_COSTS = {
    Amount.EVEN: 2,
    Amount.ODD: 2,
    **{Amount.among([k]): max(k, 3) for k in range(2, 6)},
}
_FIXED = Axiom("tree", RELATION), Axiom("tournament", RELATION)
"""Their number of edges follows from their size."""


@dataclass(frozen=True, slots=True)
class Edges(Restriction[Variant]):
    @classmethod
    def of(cls, tally: Tally) -> "Edges":
        amount = amount_of(tally)
        if tally.things.tests or tally.said:
            raise MeaninglessError("of edges, only their number can be said")
        return cls(amount)

    @classmethod
    def mined(cls, variant: Variant) -> Iterator[tuple[int, Self]]:
        """Yield each after its cost. Only finitely many connected graphs have few edges."""
        if not variant.colours and not any(each in variant.base for each in _FIXED):
            for amount, cost in _COSTS.items():
                if not (amount.is_finite and is_in_one_piece(variant)):
                    yield cost, cls(amount)

    def has_formula(self, variant: Variant) -> bool:
        is_parity = self.outer in (Amount.EVEN, Amount.ODD)
        return bool(self.outer.bounds) or (is_parity and not variant.drawing.is_undirected)

    def formula(self, variant: Variant) -> Formula:
        """An edge is two arcs. Arcs are as odd in number as the vertices of odd outdegree."""

        def limit(comparison: Comparison, edges: int) -> Formula:
            arcs = Fraction(edges * (1 + variant.drawing.is_undirected))
            return Cardinality(((1, RELATION),), comparison, (arcs,))

        if not self.outer.bounds:
            return counted(self.outer, "x", None, counted(Amount.ODD, "y", None, arc("x", "y")))
        least, most = self.outer.bounds
        if least == most:
            return limit("=", least)
        return all_of(
            limit(">=", least) if least else None, None if most is None else limit("<=", most)
        )

    def phrase(self, variant: Variant) -> str:
        return f"the number of {_noun(variant).many} is {self.outer.as_size}"

    def attribute(self, variant: Variant) -> Attribute:
        return Attribute("with", _noun(variant).counted(self.outer))

    def as_statistic(self, variant: Variant) -> Statistic:
        one, many = _noun(variant)
        return Statistic(many, one, measure_of_edges(variant))


def measure_of_edges(variant: Variant) -> Measure:
    return Measure.EDGES if variant.drawing.is_undirected else Measure.ARCS


def _noun(variant: Variant) -> Noun:
    return noun("edge" if variant.drawing.is_undirected else "arc")
