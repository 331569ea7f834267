"""The question that a counting method is asked: the values of one summand for n = 1, 2, 3, …"""

from dataclasses import dataclass, field
from typing import Literal, Self, TypeAlias

from streamgen.counting.compile.compiler import compile_sentence
from streamgen.counting.compile.guides import Guide
from streamgen.counting.compile.signed_sums import Summand
from streamgen.counting.compile.vocabulary import Vocabulary
from streamgen.counting.compile.weighting import EXACT, Arithmetic
from streamgen.counting.graph.cells import NO_CELLS, CellGraph, build_graph
from streamgen.logic.axioms import axioms_of
from streamgen.logic.combinations import is_beyond
from streamgen.logic.given import as_sentence
from streamgen.logic.syntax import Cardinality, Sentence

Feature: TypeAlias = Literal[
    "degrees",
    "weights",
    "class sizes",
    "no graph",
    "order",
    "residues",
    "axioms",
    "unlabelled",
    "guide",
]


@dataclass(frozen=True, slots=True)
class Problem:
    """A summand whose values for n = 1..terms are wanted. In C², equal problems have equal ones."""

    vocabulary: Vocabulary = field(compare=False)
    summand: Summand = field(compare=False)
    graph: CellGraph
    terms: int
    arithmetic: Arithmetic = EXACT
    is_weighted: bool = False
    """If not, each value is a number of worlds, which the summand alone determines."""
    constraints: tuple[Cardinality, ...] = ()
    scores: tuple[tuple[int, ...], ...] = ()
    """An element of cell i adds `scores[i][s]` to the sum that `constraints[s]` bounds."""
    at_once: bool = False
    """Whether the caller has no use for the first values until it has the last."""
    saves_memory: bool = False
    """Whether the caller prefers a slower method to one whose memory has no bound."""
    beyond: Sentence | None = None
    """The sentence, if it goes beyond C². The graph is then empty, and methods read the summand."""
    guide: Guide | None = None
    """The sentence's rules about words, which the summand then lacks."""

    @classmethod
    def example(cls, text: str, terms: int) -> Self:
        """Pose a sentence with one summand and no weights or constraints, to try a method on it."""
        sentence = as_sentence(text)
        vocabulary, (summand,), _ = compile_sentence(sentence)
        if is_beyond(sentence):
            return cls(vocabulary, summand, NO_CELLS, terms, beyond=sentence)
        return cls(vocabulary, summand, build_graph(vocabulary, summand), terms)

    def features(self) -> set[Feature]:
        """List everything in the problem that a method could get wrong by overlooking it."""
        present: dict[Feature, object] = {
            "degrees": any(self.graph.degrees),
            "weights": self.is_weighted,
            "class sizes": self.constraints,
        }
        if self.beyond:
            degrees = self.summand.degrees()
            present |= {
                "degrees": any(k > 0 for k in degrees),
                "no graph": True,
                "order": self.vocabulary.order_types > 1,
                "residues": any(k < 0 for k in (*degrees, *self.summand.mark_counts)),
                "axioms": axioms_of(self.beyond.formula),
                "unlabelled": self.beyond.is_unlabelled,
                "guide": self.guide,
            }
        return {feature for feature in present if present[feature]}
