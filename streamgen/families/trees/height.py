"""The restriction on the height of a rooted tree. Only a name asks for it."""

from dataclasses import dataclass

from streamgen.families.graphs.measures import Measure
from streamgen.logic.syntax import Formula, Not
from streamgen.names.amounts import Amount, K
from streamgen.names.said import UncountableError
from streamgen.restrictions.formulas import all_of, arc, other, some
from streamgen.restrictions.species import Attribute, Restriction
from streamgen.restrictions.variant import Variant
from streamgen.seam.statistics import Statistic

HEIGHT = "a single node has height 0"
BY_HEIGHT = Statistic("height", "", Measure.HEIGHT, 2, HEIGHT)
_HIGHEST = 12
"""Each level takes one counter of the generating functions."""


@dataclass(frozen=True, slots=True)
class Height(Restriction[Variant]):
    @classmethod
    def of(cls, amount: Amount) -> "Height":
        if amount is not K and (not amount.bounds or amount.start > _HIGHEST + 1):
            raise UncountableError(f"a height can be one number or a range, up to {_HIGHEST}")
        return cls(amount)

    def formula(self, variant: Variant) -> Formula:
        assert self.outer.bounds
        least, most = self.outer.bounds
        return all_of(
            some("x", _has_ancestors("x", least)) if least else None,
            None if most is None else Not(some("x", _has_ancestors("x", most + 1))),
        )

    def phrase(self, variant: Variant) -> str:
        return f"the height is {self.outer.as_size}"

    def attribute(self, variant: Variant) -> Attribute:
        return Attribute("of", f"height {self.outer.as_size}")

    def glosses(self, variant: Variant) -> tuple[str, ...]:
        return (HEIGHT,)

    def as_statistic(self, variant: Variant) -> Statistic:
        return BY_HEIGHT


def _has_ancestors(at: str, count: int) -> Formula | None:
    return (
        some(other(at), arc(at, other(at)), _has_ancestors(other(at), count - 1)) if count else None
    )
