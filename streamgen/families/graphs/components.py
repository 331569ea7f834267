"""The restriction on the number of connected components."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Self

from streamgen.families.graphs.measures import Measure
from streamgen.logic.syntax import (
    And,
    Atom,
    Axiom,
    Cardinality,
    Comparison,
    Formula,
    Or,
    Order,
    Quantified,
    Step,
    walk,
)
from streamgen.names.amounts import Amount
from streamgen.names.said import MeaninglessError, Tally, Things, UncountableError
from streamgen.names.wording import Table, nouns
from streamgen.restrictions.colours import noun
from streamgen.restrictions.conditions import amount_of
from streamgen.restrictions.elements import Elements
from streamgen.restrictions.formulas import CONNECTED, all_of
from streamgen.restrictions.species import Attribute, Noun, Restriction
from streamgen.restrictions.variant import RELATION, Variant
from streamgen.seam.statistics import Statistic

COMPONENT = "component"
_WORDS = "(|connected |weakly connected |weak )component"
_SEVERAL = Tally(Amount.compared(">=", 2), Things(COMPONENT))
COMPONENTS: Table = {
    "THING": nouns((COMPONENT, _WORDS, f"{_WORDS}s")),
    "SAID": {"disconnected|(that|which) are not connected": [_SEVERAL]},
}
_FOREST = Axiom("forest", RELATION)
_COSTS = {
    Amount.TWO: 2,
    Amount.compared(">=", 2): 2,
    Amount.among([3]): 3,
    Amount.EVEN: 3,
    Amount.ODD: 3,
    Amount.among([4]): 4,
    Amount.compared("<=", 2): 4,
}


@dataclass(frozen=True, slots=True)
class Components(Restriction[Variant]):
    @classmethod
    def of(cls, tally: Tally, variant: Variant) -> Self:
        if tally.things.tests or tally.said:
            raise UncountableError("of components, only their number can be said")
        if is_in_one_piece(variant):
            raise MeaninglessError(f"{variant.objects.rstrip(',')} have only one component")
        return cls(amount_of(tally))

    @classmethod
    def mined(cls, variant: Variant) -> Iterator[tuple[int, Self]]:
        """Yield each after its cost."""
        if not variant.colours and not is_in_one_piece(variant):
            yield from ((cost, cls(amount)) for amount, cost in _COSTS.items())

    @property
    def is_linking(self) -> bool:
        return False

    def has_formula(self, variant: Variant) -> bool:
        return self.outer is Amount.ONE or (_FOREST in variant.base and bool(self.outer.bounds))

    def formula(self, variant: Variant) -> Formula:
        """A forest of k trees has n - k edges, which are 2n - 2k arcs."""

        def limit(comparison: Comparison, trees: int) -> Formula:
            return Cardinality(((1, RELATION),), comparison, (Fraction(-2 * trees), Fraction(2)))

        assert self.outer.bounds
        least, most = self.outer.bounds
        if least == most:
            return CONNECTED if least == 1 else limit("=", least)
        return all_of(
            limit("<=", least) if least else None, None if most is None else limit(">=", most)
        )

    def phrase(self, variant: Variant) -> str:
        return f"the number of {_noun(variant).many} is {self.outer.as_size}"

    def attribute(self, variant: Variant) -> Attribute:
        return Attribute("with", _noun(variant).counted(self.outer))

    def as_statistic(self, variant: Variant) -> Statistic:
        one, many = _noun(variant)
        return Statistic(many, one, Measure.COMPONENTS)


def is_in_one_piece(variant: Variant) -> bool:
    whole = ("connected", "strongly_connected", "tree", "tournament")
    return any(Axiom(name, RELATION) in variant.base for name in whole)


def is_local(restriction: Elements[Variant], variant: Variant) -> bool:
    subject = variant.conditions[restriction.subject].formula
    return follows_arcs(all_of(subject and subject("x"), restriction.said(variant)))


def follows_arcs(formula: Formula) -> bool:
    """Whether an element's own component decides if it holds: all links go along arcs."""
    parts = list(walk(formula))
    is_ordered = any(isinstance(each, Order | Step) for each in parts)
    return not is_ordered and all(_needs_arc(e.body) for e in parts if isinstance(e, Quantified))


def check_local(restrictions: Iterable[Restriction[Any]], variant: Variant) -> None:
    """Refuse to count components beside a condition that looks from one of them into another."""
    own = list(restrictions)
    for each in own if any(isinstance(each, Components) for each in own) else ():
        if isinstance(each, Elements) and not is_local(each, variant):
            raise UncountableError(
                f'components cannot be counted where "{each.phrase(variant)}", '
                "since that depends on the other components or on the order of 1..n"
            )


def _needs_arc(formula: Formula) -> bool:
    match formula:
        case And(parts):
            return any(map(_needs_arc, parts))
        case Or(parts):
            return all(map(_needs_arc, parts))
    return isinstance(formula, Atom) and len(set(formula.arguments)) == 2


def _noun(variant: Variant) -> Noun:
    is_digraph = variant.drawing.name == "digraph"
    return noun(f"{'weakly ' * is_digraph}connected {COMPONENT}")
