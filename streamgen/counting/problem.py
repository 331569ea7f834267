"""What a counting method is asked."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, TypeAlias

from streamgen.counting.compile.signed_sums import Summand
from streamgen.counting.compile.vocabulary import Vocabulary
from streamgen.counting.graph.cells import CellGraph
from streamgen.logic.syntax import Cardinality, Weight

if TYPE_CHECKING:
    from streamgen.counting.local.fragment import Local

Feature: TypeAlias = Literal[
    "degrees",
    "weights",
    "class sizes",
    "no graph",
    "order",
    "residues",
    "axioms",
    "unlabelled",
    "local",
]


@dataclass(frozen=True, slots=True)
class Beyond:
    """What a cell graph cannot hold. A method that takes any of it works from the summand."""

    weights: tuple[Weight, ...] = ()
    """The value is scaled to an integer, as `Weighting` does it."""
    axioms: frozenset[str] = frozenset()
    predicate: str = ""
    """The one of which the axioms speak."""
    is_unlabelled: bool = False


@dataclass(frozen=True, slots=True)
class Problem:
    """The value of a summand's cell graph for n = 1..terms. Equal problems have equal values."""

    vocabulary: Vocabulary = field(compare=False)
    summand: Summand = field(compare=False)
    graph: CellGraph
    terms: int
    is_weighted: bool = False
    """If not, the value is a number of worlds, which the summand alone determines."""
    constraints: tuple[Cardinality, ...] = ()
    scores: tuple[tuple[int, ...], ...] = ()
    """An element of cell i adds `scores[i][s]` to the sum that `limits[s]` bounds."""
    at_once: bool = False
    """The caller has no use for the first values without the last."""
    saves_memory: bool = False
    """It would rather wait than run out of memory."""
    beyond: Beyond | None = None
    """If there is this, the graph is empty, and the summand's own limits and targets hold."""
    local: "Local | None" = None
    """If there is this, it is the whole sentence, and the summand is empty too."""

    def features(self) -> set[Feature]:
        """All that a method could get wrong by overlooking it."""
        present: dict[Feature, object] = {
            "degrees": any(self.graph.degrees),
            "weights": self.is_weighted,
            "class sizes": self.constraints,
            "local": self.local,
        }
        if beyond := self.beyond:
            counts = [
                k for local in self.summand.indicators for star, _ in local for _, k in star[1]
            ]
            present |= {
                "degrees": any(k > 0 for k in counts),
                "no graph": True,
                "order": self.vocabulary.order_types > 1,
                "residues": any(k < 0 for k in (*counts, *self.summand.mark_counts)),
                "axioms": beyond.axioms,
                "unlabelled": beyond.is_unlabelled,
            }
        return {feature for feature in present if present[feature]}
