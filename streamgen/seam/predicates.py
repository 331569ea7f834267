"""The statistics of a sentence, which are the sizes of its predicates."""

from streamgen.logic.syntax import Sentence, arities
from streamgen.seam.statistics import Statistic

_ATOMS = {1: "elements", 2: "ordered pairs"}


def sizes_of(sentence: Sentence) -> list[Statistic]:
    """List the |P| of each unary or binary P. Its `what` is the name."""
    return [
        Statistic(name, name, name, 0, f"{_ATOMS[arity]} of which {name} holds", (f"|{name}|",))
        for name, arity in arities(sentence.formula).items()
        if arity
    ]
