"""The statistics of a sentence, which are the sizes of its predicates."""

from streamgen.logic.syntax import Sentence, arities
from streamgen.seam.statistics import Statistic

_ATOMS = {1: "element", 2: "ordered pair"}


def sizes_of(sentence: Sentence) -> list[Statistic]:
    """List the |P| of each unary or binary P. Its `what` is the name."""
    return [
        Statistic(f"{atom}s in {name}", f"{atom} in {name}", name, synonyms=(name, f"|{name}|"))
        for name, arity in arities(sentence.formula).items()
        if (atom := _ATOMS.get(arity))
    ]
