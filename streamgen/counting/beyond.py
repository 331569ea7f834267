"""The terms of a sentence that goes beyond C², of which no cell graph is made."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import islice

from streamgen.counting.axioms.sides import with_sides
from streamgen.counting.compile.compiler import compile_sentence
from streamgen.counting.compile.definitions import without_definitions
from streamgen.counting.compile.evidence import evidence_as_marks, evidence_classes, one_naming
from streamgen.counting.compile.signed_sums import Summand
from streamgen.counting.compile.vocabulary import vocabulary_of
from streamgen.counting.compile.weighting import Weighting
from streamgen.counting.graph.cells import NO_CELLS
from streamgen.counting.local.fragment import Local, local_form
from streamgen.counting.problem import Beyond, Problem
from streamgen.counting.solve import solve
from streamgen.logic.axioms import axioms_of
from streamgen.logic.combinations import check_combination
from streamgen.logic.syntax import Sentence, Step, walk


def iter_terms_beyond(sentence: Sentence, terms: int) -> Iterator[Fraction]:
    """Raises `InputError` for a combination that no method takes."""
    check_combination(sentence)
    if local := local_form(sentence):
        yield from map(Fraction, iter_local_terms(local, terms))
        return
    predicate, axioms = next(iter(axioms_of(sentence.formula).items()), ("", frozenset[str]()))
    beyond = Beyond(sentence.weights, axioms, predicate, sentence.is_unlabelled)
    formula = without_definitions(sentence)
    steps = [part.k for part in walk(formula) if isinstance(part, Step) and part.is_circular]
    if "bipartite" in axioms:
        formula = with_sides(formula, predicate)
    sentence = replace(sentence, formula=formula)
    usual = _series(sentence, beyond, terms, None)
    # On a circle no longer than a step, the step may lead back to where it starts.
    for n, term in enumerate(usual, 1):
        if any(k % n == 0 for k in steps):
            yield next(islice(_series(sentence, beyond, n, n), n - 1, None))
        else:
            yield term


def iter_local_terms(local: Local, terms: int) -> Iterator[int]:
    return solve(Problem(vocabulary_of((), ()), Summand(()), NO_CELLS, terms, local=local))


def _series(sentence: Sentence, beyond: Beyond, terms: int, size: int | None) -> Iterator[Fraction]:
    vocabulary, summands, scale = compile_sentence(sentence, size)
    weighting = Weighting(vocabulary, sentence.weights, frozenset(), 1, 0)
    classes = evidence_classes(sentence)
    parts = [
        (factor, solve(Problem(vocabulary, summand, NO_CELLS, terms, beyond=beyond)))
        for plain, factor in summands.items()
        for summand in [evidence_as_marks(vocabulary, plain, classes)]
    ]
    orders = 1
    for n in range(1, terms + 1):
        orders *= n if sentence.is_any_order else 1
        total = orders * sum(factor * next(part) for factor, part in parts)
        term = scale * weighting.read(total, n)
        yield term * one_naming(classes, n) if classes else term
