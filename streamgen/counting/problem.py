"""What a counting method is asked."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from streamgen.counting.compile.forms import Summand
from streamgen.counting.compile.vocabulary import Vocabulary
from streamgen.counting.graph.cells import CellGraph
from streamgen.logic.syntax import Cardinality

Feature: TypeAlias = Literal["needs", "weights", "class sizes"]


@dataclass(frozen=True, slots=True)
class Problem:
    """The value of a summand's cell graph for n = 1..terms. Equal problems have equal values."""

    vocabulary: Vocabulary = field(compare=False)
    summand: Summand = field(compare=False)
    graph: CellGraph
    terms: int
    is_weighted: bool = False
    """If not, the value is a number of worlds, which the summand alone determines."""
    limits: tuple[Cardinality, ...] = ()
    scores: tuple[tuple[int, ...], ...] = ()
    """An element of cell i adds `scores[i][s]` to the sum that `limits[s]` bounds."""
    at_once: bool = False
    """The caller has no use for the first values without the last."""
    is_frugal: bool = False
    """It would rather wait than run out of memory."""

    def features(self) -> set[Feature]:
        """All that a method could get wrong by overlooking it."""
        present: dict[Feature, object] = {
            "needs": any(self.graph.needs),
            "weights": self.is_weighted,
            "class sizes": self.limits,
        }
        return {feature for feature in present if present[feature]}
