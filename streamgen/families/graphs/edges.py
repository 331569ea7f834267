"""The restriction on the number of edges or arcs. Only a name asks for it."""

from dataclasses import dataclass
from fractions import Fraction

from streamgen.logic.syntax import Cardinality, Comparison, Formula
from streamgen.names.amounts import Varying
from streamgen.names.said import MeaninglessError, Tally, UncountableError
from streamgen.restrictions.colours import noun
from streamgen.restrictions.conditions import amount_of
from streamgen.restrictions.formulas import all_of
from streamgen.restrictions.variant import RELATION, Attribute, Noun, Restriction, Variant


@dataclass(frozen=True, slots=True)
class Edges(Restriction[Variant]):
    @classmethod
    def of(cls, tally: Tally) -> "Edges":
        amount = amount_of(tally)
        if tally.things.tests or tally.said:
            raise MeaninglessError("of edges, only their number can be said")
        if not (amount.bounds or isinstance(amount, Varying)):
            raise UncountableError("the number of edges can be one number, or a range")
        return cls(amount)

    def formula(self, variant: Variant) -> Formula:
        """An edge is two arcs."""

        def limit(comparison: Comparison, edges: int) -> Formula:
            arcs = Fraction(edges * (1 + variant.drawing.is_undirected))
            return Cardinality(((1, RELATION),), comparison, (arcs,))

        assert self.outer.bounds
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


def _noun(variant: Variant) -> Noun:
    return noun("edge" if variant.drawing.is_undirected else "arc")
