"""The order that a sentence's recurrence cannot exceed, where a finite automaton counts it."""

from dataclasses import replace

from streamgen.counting.beyond import without_definitions
from streamgen.counting.compile.compiler import compile_sentence, sizes_as_quantifiers
from streamgen.counting.compile.guides import ORDERED, with_guide
from streamgen.counting.graph.cells import NO_CELLS
from streamgen.counting.methods.automaton import dimension_of
from streamgen.counting.methods.words import words_of
from streamgen.counting.problem import Problem
from streamgen.logic.axioms import axioms_of
from streamgen.logic.syntax import And, Sentence, Step, arities, is_ordered, walk

_ANY_LENGTH = 1 << 30
"""As the number of terms, it keeps every star type and every count that any n could need."""


def order_bound(sentence: Sentence) -> int:
    """Bound the order of a recurrence with constant coefficients from n = 1, or give 0 if unknown.

    With a transition matrix M, a(n) is u·Mⁿ·v, so M's characteristic polynomial is a recurrence.
    """
    has_extras = sentence.is_unlabelled or sentence.is_any_order or sentence.evidence
    if has_extras or sentence.weights or axioms_of(sentence.formula):
        return 0
    if not is_ordered(sentence.formula) and 2 in arities(sentence.formula).values():
        return 0
    formula = sizes_as_quantifiers(without_definitions(sentence))
    if words := words_of(replace(sentence, formula=formula), counts_in_states=True):
        return words.order_bound()
    rest, guide = with_guide(replace(sentence, formula=And((formula, ORDERED))))
    vocabulary, summands, _ = compile_sentence(rest)
    # A circle that is no longer than a step is counted apart, so its terms may be any.
    steps = (part.k for part in walk(formula) if isinstance(part, Step) and part.is_circular)
    total = 1 + max(steps, default=0)
    for summand in summands:
        problem = Problem(vocabulary, summand, NO_CELLS, _ANY_LENGTH, beyond=rest, guide=guide)
        if summand.constraints or (dimension := dimension_of(problem)) is None:
            return 0
        total += dimension
    return total
