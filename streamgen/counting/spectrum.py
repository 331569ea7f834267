"""The spectrum of a sentence: its model counts for n = 1, 2, 3, …"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import islice

from streamgen.counting.compile.compiler import compile_sentence, sizes_as_quantifiers
from streamgen.counting.compile.evidence import evidence_as_sizes, evidence_classes, one_naming
from streamgen.counting.compile.residues import residues_as_counts
from streamgen.counting.compile.signed_sums import SignedSum, Summand
from streamgen.counting.compile.vocabulary import Vocabulary
from streamgen.counting.compile.weighting import Weighting
from streamgen.counting.graph.cells import reduce_graph, unreduced_graph
from streamgen.counting.mined import clause_terms as clause_terms
from streamgen.counting.problem import Problem
from streamgen.counting.solve import solve
from streamgen.logic.clauses import Clauses, to_formula
from streamgen.logic.combinations import check_combination, is_beyond
from streamgen.logic.syntax import MAX_K, Cardinality, Sentence, arities, walk

_LARGE_MODULUS = 6
_FEW_PREDICATES = 7


def iter_terms(
    sentence: Sentence, terms: int, saves_memory: bool = False
) -> Iterator[int | Fraction]:
    """Yield a(1), …, a(terms), each as soon as it is known. Only weights can give a Fraction.

    Raises:
        InputError: the sentence is past a limit of the counter, or combines what no method takes.
    """
    if is_beyond(sentence):
        yield from _terms_beyond(sentence, terms)
        return
    vocabulary, summands, scale = compile_sentence(sentence)
    if any(summand.constraints for summand in summands) and _has_degrees(summands):
        # The methods for needs give out tags far faster than they carry a variable for each size.
        sentence = replace(sentence, formula=sizes_as_quantifiers(sentence.formula))
        vocabulary, summands, scale = compile_sentence(sentence)
    factor = scale if sentence.weights else 1
    done = 0
    while done < terms:
        # Under cardinality constraints every number is as wide as the last term needs, so the
        # early terms come from shorter passes.
        reach = (
            min(terms, max(16, 2 * done)) if any(each.constraints for each in summands) else terms
        )
        parts = [
            _limited_series(vocabulary, part, sentence, reach, saves_memory)
            for part in _by_constraints(summands)
        ]
        totals = (factor * sum(next(part) for part in parts) for _ in range(reach))
        yield from map(_plain, islice(totals, done, None))
        done = reach


def iter_clause_terms(clauses: Clauses, terms: int, saves_memory: bool = False) -> Iterator[int]:
    return map(int, iter_terms(Sentence(to_formula(clauses)), terms, saves_memory))


def _terms_beyond(sentence: Sentence, terms: int) -> Iterator[int | Fraction]:
    """If it has nothing but a little evidence, or large moduli, the methods for C² are faster."""
    from streamgen.counting.beyond import iter_terms_beyond

    done, classes = 0, evidence_classes(sentence)
    if classes and len(classes) + len(arities(sentence.formula)) <= _FEW_PREDICATES:
        check_combination(sentence)
        if not is_beyond(plain := evidence_as_sizes(sentence)):
            for done, term in enumerate(iter_terms(plain, terms), 1):
                yield _plain(term * one_naming(classes, done))
    if not is_beyond(residues_as_counts(sentence, 1, _LARGE_MODULUS)):
        while done < (reach := min(terms, MAX_K, max(10, 2 * done))):
            plain = residues_as_counts(sentence, reach, _LARGE_MODULUS)
            yield from islice(iter_terms(plain, reach), done, None)
            done = reach
    if done < terms:
        simpler = residues_as_counts(sentence, terms, max(terms + 1, _LARGE_MODULUS))
        yield from map(_plain, islice(iter_terms_beyond(simpler, terms), done, None))


def _plain(term: int | Fraction) -> int | Fraction:
    return int(term) if term.denominator == 1 else term


def _has_degrees(summands: SignedSum) -> bool:
    return any(
        star[1] for summand in summands for indicator in summand.indicators for star, _ in indicator
    )


def _by_constraints(summands: SignedSum) -> list[SignedSum]:
    parts: dict[frozenset[Cardinality], SignedSum] = {}
    for summand, coefficient in summands.items():
        parts.setdefault(summand.constraints, {})[summand] = coefficient
    return list(parts.values())


def _limited_series(
    vocabulary: Vocabulary, summands: SignedSum, sentence: Sentence, terms: int, saves_memory: bool
) -> Iterator[int | Fraction]:
    """The sum of a form whose summands all have the same limits."""
    constraints = next(iter(summands)).constraints
    by_size = _constraints_by_size(vocabulary, summands, constraints)
    headroom = sum(isinstance(part, Cardinality) for part in walk(sentence.formula))
    weighting = Weighting(
        vocabulary, sentence.weights, constraints.difference(by_size), terms, headroom
    )
    is_weighted = bool(sentence.weights) or len(by_size) < len(constraints)

    def pose(summand: Summand) -> Problem:
        graph, origins = unreduced_graph(vocabulary, summand, weighting if is_weighted else None)
        posed = partial(Problem, vocabulary, summand, terms=terms, is_weighted=is_weighted)
        if not by_size:
            return posed(reduce_graph(graph), saves_memory=saves_memory)
        scores = tuple(
            tuple(vocabulary.score(c, constraint) for constraint in by_size) for c in origins
        )
        return posed(graph, constraints=tuple(by_size), scores=scores)

    parts = [(factor, solve(pose(each), weighting.arithmetic)) for each, factor in summands.items()]
    for n in range(1, terms + 1):
        total = sum(coefficient * next(part) for coefficient, part in parts)
        yield weighting.read(total, n) if is_weighted else total


def _constraints_by_size(
    vocabulary: Vocabulary, summands: SignedSum, constraints: frozenset[Cardinality]
) -> list[Cardinality]:
    """The limits to meet by sharing out the elements, where `Weighting` would be slower."""
    unary = [c for c in constraints if all(name in vocabulary.unary for _, name in c.summands)]
    if not unary or _has_degrees(summands):
        return []
    return sorted(
        unary, key=lambda constraint: (constraint.summands, constraint.comparison, constraint.bound)
    )
