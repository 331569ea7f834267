"""Labelled sentences that ask of each element only its colours, its loop and one of its degrees.

They need no cells and no bags: an element is a weight that depends on its degree, and each kind of
structure has a formula in those weights.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

from streamgen.counting.by_degree import formulas, functions, histograms
from streamgen.counting.by_degree.fragment import degree_form
from streamgen.counting.by_degree.tallies import Tally
from streamgen.counting.by_degree.weights import Weights
from streamgen.logic.syntax import Sentence

_Formula: TypeAlias = Callable[[Weights, int], Iterator[Tally]]
_FEW_TERMS = 24
"""Up to so many, `by_preimages` keeps up with the general methods even where they do best."""


class ByDegree(NamedTuple):
    formula: _Formula
    weights: Weights

    def terms(self, count: int) -> Iterator[int]:
        found = self.formula(self.weights, count)
        if self.weights.form.is_connected:
            found = formulas.connected(self.weights.tallies, found)
        return map(self.weights.tallies.models, found)

    def is_quick(self, count: int) -> bool:
        """Tell whether to prefer it to the general methods for so many terms."""
        is_long = self.formula is functions.by_preimages and count > _FEW_TERMS
        return not (is_long and functions.only_forbids_preimages(self.weights))


def by_degree(sentence: Sentence) -> ByDegree | None:
    """Give the way to count a sentence by degrees, or None if the general methods must do it.

    >>> from streamgen import parse
    >>> list(by_degree(parse("acyclic(B) & (E=1 x ~(E y B(x, y)))")).terms(5))
    [1, 2, 15, 316, 16885]
    """
    if not (form := degree_form(sentence)):
        return None
    formula = _formula_for(weights := Weights(form))
    return ByDegree(formula, weights) if formula else None


def _formula_for(weights: Weights) -> _Formula | None:
    match weights.form.shape:
        case "digraph":
            return formulas.digraphs
        case "acyclic":
            return formulas.acyclic_digraphs
        case "function":
            return functions.by_preimages if weights.form.degrees else functions.by_images
        case _ if weights.period == 1:
            return histograms.by_low_degrees if histograms.is_quick(weights) else None
        case _:
            return formulas.by_parities if (weights.start, weights.period) == (0, 2) else None
