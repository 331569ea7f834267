"""The spectrum of a sentence, which is its number of models for n = 1, 2, 3, …

This file is the whole way from a parsed sentence to its terms, and reads from top to bottom:

1. Simplify the sentence (`beyond.py`), and choose a route for what is left. Those through
   `local/`, `by_degree/` and `methods/words.py` need none of the steps below.
2. Compile it to a signed sum, by inclusion and exclusion (`compile/`).
3. Build the cell graph of each summand (`graph/`).
4. Solve each summand by the fastest method that takes it (`solve.py`, `methods/`).
5. Add up the summands' values.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import islice
from math import factorial, prod

from streamgen.counting.beyond import (
    evidence_as_marks,
    evidence_factor,
    independent_parts,
    simplify,
)
from streamgen.counting.by_degree import ByDegree
from streamgen.counting.compile.compiler import compile_sentence, sizes_as_quantifiers
from streamgen.counting.compile.guides import Guide, with_guide
from streamgen.counting.compile.signed_sums import SignedSum
from streamgen.counting.compile.vocabulary import Vocabulary
from streamgen.counting.compile.weighting import Weighting
from streamgen.counting.graph.cells import NO_CELLS, reduce_graph, unreduced_graph
from streamgen.counting.local.equations import iter_local_terms
from streamgen.counting.local.fragment import Local
from streamgen.counting.methods.words import words_of
from streamgen.counting.problem import Problem
from streamgen.counting.solve import solve
from streamgen.logic.clauses import Clauses, to_formula
from streamgen.logic.combinations import is_beyond
from streamgen.logic.syntax import Cardinality, Sentence, Step, walk

_Counts = Iterator[int | Fraction]


def iter_terms(sentence: Sentence, terms: int, saves_memory: bool = False) -> _Counts:
    """Yield a(1), …, a(terms), each as soon as it is known. Only weights can give a Fraction.

    Raises:
        InputError: the sentence is past a limit of the counter, or combines what no method takes.
    """
    done = 0
    for simpler, reach in simplify(sentence, terms):
        if isinstance(simpler, Local):
            counts: _Counts = iter_local_terms(simpler, reach)
        elif isinstance(simpler, ByDegree):
            counts = simpler.terms(reach)
        elif len(parts := independent_parts(simpler)) > 1:
            factors = (iter_terms(part, reach, saves_memory) for part in parts)
            counts = map(prod, zip(*factors, strict=True))
        elif words := words_of(simpler):
            counts = words.terms(reach)
        elif is_beyond(simpler):
            counts = _count_beyond_c2(simpler, reach)
        else:
            counts = _count_in_c2(simpler, reach, saves_memory)
        for n, count in islice(enumerate(counts, 1), done, None):
            term = count * evidence_factor(sentence, n) if sentence.evidence else count
            yield int(term) if term.denominator == 1 else term
        done = reach


def iter_clause_terms(clauses: Clauses, terms: int, saves_memory: bool = False) -> Iterator[int]:
    return map(int, iter_terms(Sentence(to_formula(clauses)), terms, saves_memory))


def _count_in_c2(sentence: Sentence, terms: int, saves_memory: bool) -> _Counts:
    """Compile a sentence of C², and add up its summands in groups with equal constraints."""
    vocabulary, summands, scale = compile_sentence(sentence)
    if any(summand.constraints for summand in summands) and _has_degrees(summands):
        # The methods for degrees mark elements far faster than they carry a variable for each size.
        sentence = replace(sentence, formula=sizes_as_quantifiers(sentence.formula))
        vocabulary, summands, scale = compile_sentence(sentence)
    groups: dict[frozenset[Cardinality], SignedSum] = {}
    for summand, coefficient in summands.items():
        groups.setdefault(summand.constraints, {})[summand] = coefficient
    factor, done = scale if sentence.weights else 1, 0
    while done < terms:
        # Under cardinality constraints every number is as wide as the last term needs, so the
        # early terms come from shorter passes.
        reach = min(terms, max(16, 2 * done)) if any(groups) else terms
        parts = [
            _count_graphs(sentence, vocabulary, g, reach, saves_memory) for g in groups.values()
        ]
        yield from islice((factor * sum(map(next, parts)) for _ in range(reach)), done, None)
        done = reach


def _count_graphs(
    sentence: Sentence, vocabulary: Vocabulary, summands: SignedSum, terms: int, saves_memory: bool
) -> _Counts:
    """Build, solve and add up the cell graphs of summands that have the same constraints."""
    constraints = next(iter(summands)).constraints
    by_size = _constraints_by_size(vocabulary, summands)
    by_weight = constraints.difference(by_size)
    headroom = sum(isinstance(part, Cardinality) for part in walk(sentence.formula))
    weighting = Weighting(vocabulary, sentence.weights, by_weight, terms, headroom)
    is_weighted = bool(sentence.weights or by_weight)
    pose = partial(Problem, terms=terms, arithmetic=weighting.arithmetic, is_weighted=is_weighted)
    parts = []
    for summand, coefficient in summands.items():
        graph, cells = unreduced_graph(vocabulary, summand, weighting if is_weighted else None)
        if by_size:
            scores = tuple(tuple(vocabulary.score(c, each) for each in by_size) for c in cells)
            problem = pose(vocabulary, summand, graph, constraints=tuple(by_size), scores=scores)
        else:
            problem = pose(vocabulary, summand, reduce_graph(graph), saves_memory=saves_memory)
        parts.append((coefficient, solve(problem)))
    for n in range(1, terms + 1):
        total = sum(coefficient * next(part) for coefficient, part in parts)
        yield weighting.read(total, n) if is_weighted else total


def _count_beyond_c2(sentence: Sentence, terms: int) -> _Counts:
    """Count a sentence with an order, residues, axioms or evidence, or up to isomorphism."""
    sentence, guide = with_guide(sentence)
    steps = [s.k for s in walk(sentence.formula) if isinstance(s, Step) and s.is_circular]
    for n, count in enumerate(_count_summands(sentence, guide, terms), 1):
        if any(k % n == 0 for k in steps):
            # On so short a circle a step leads back to its start, so this n is compiled apart.
            *_, count = _count_summands(sentence, guide, n, circle=n)
        yield count * factorial(n) if sentence.is_any_order else count


def _count_summands(
    sentence: Sentence, guide: Guide | None, terms: int, circle: int | None = None
) -> _Counts:
    """Compile, solve and add up, without cell graphs, which would forget which atoms hold."""
    vocabulary, summands, scale = compile_sentence(sentence, circle)
    weighting = Weighting(vocabulary, sentence.weights)
    parts = []
    for summand, coefficient in summands.items():
        marked = evidence_as_marks(sentence, vocabulary, summand)
        problem = Problem(vocabulary, marked, NO_CELLS, terms, beyond=sentence, guide=guide)
        parts.append((coefficient, solve(problem)))
    for n in range(1, terms + 1):
        yield scale * weighting.read(sum(c * next(part) for c, part in parts), n)


def _constraints_by_size(vocabulary: Vocabulary, summands: SignedSum) -> list[Cardinality]:
    """Choose the constraints that the method "class sizes" meets faster than `Weighting` does."""
    constraints = next(iter(summands)).constraints
    unary = [c for c in constraints if all(name in vocabulary.unary for _, name in c.summands)]
    if not unary or _has_degrees(summands):
        return []
    return sorted(unary, key=lambda each: (each.summands, each.comparison, each.bound))


def _has_degrees(summands: SignedSum) -> bool:
    return any(summand.degrees() for summand in summands)
