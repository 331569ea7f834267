"""The statistic that any sentence can be counted by: the number of elements of some kind."""

from typing import NamedTuple

from streamgen.logic.syntax import Formula
from streamgen.restrictions.species import Helper


class Witnesses(NamedTuple):
    """As a statistic's `what`, the elements x of which a formula holds. `Counted` has its rows."""

    formula: Formula
    helpers: tuple[Helper, ...] = ()
    """The predicates that the formula needs besides those of the variant."""
