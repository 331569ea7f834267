"""The spectrum of a sentence: its model counts for n = 1, 2, 3, …"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import islice

from streamgen.counting.compile.compiler import compile_sentence, sizes_as_quantifiers
from streamgen.counting.compile.evidence import evidence_as_sizes, profiles_of, share_of_one_naming
from streamgen.counting.compile.forms import Form, Summand
from streamgen.counting.compile.residues import residues_as_counts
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


def iter_terms(sentence: Sentence, terms: int, is_frugal: bool = False) -> Iterator[int | Fraction]:
    """Yield a(1), …, a(terms), each as soon as it is known. Only weights can give a Fraction.

    Raises:
        InputError: the sentence is past a limit of the counter, or combines what no method takes.
    """
    if is_beyond(sentence):
        yield from _terms_beyond(sentence, terms)
        return
    vocabulary, form, scale = compile_sentence(sentence)
    if any(summand.limits for summand in form) and _has_needs(form):
        # The methods for needs give out tags far faster than they carry a variable for each size.
        sentence = replace(sentence, formula=sizes_as_quantifiers(sentence.formula))
        vocabulary, form, scale = compile_sentence(sentence)
    factor = scale if sentence.weights else 1
    done = 0
    while done < terms:
        # Under cardinality constraints every number is as wide as the last term needs, so the
        # early terms come from shorter passes.
        reach = min(terms, max(16, 2 * done)) if any(each.limits for each in form) else terms
        parts = [
            _limited_series(vocabulary, part, sentence, reach, is_frugal)
            for part in _by_limits(form)
        ]
        totals = (factor * sum(next(part) for part in parts) for _ in range(reach))
        yield from map(_plain, islice(totals, done, None))
        done = reach


def iter_clause_terms(clauses: Clauses, terms: int, is_frugal: bool = False) -> Iterator[int]:
    return map(int, iter_terms(Sentence(to_formula(clauses)), terms, is_frugal))


def _terms_beyond(sentence: Sentence, terms: int) -> Iterator[int | Fraction]:
    """If it has nothing but a little evidence, or large moduli, the methods for C² are faster."""
    from streamgen.counting.beyond import iter_terms_beyond

    done, profiles = 0, profiles_of(sentence)
    if profiles and len(profiles) + len(arities(sentence.formula)) <= _FEW_PREDICATES:
        check_combination(sentence)
        if not is_beyond(plain := evidence_as_sizes(sentence)):
            for done, term in enumerate(iter_terms(plain, terms), 1):
                yield _plain(term * share_of_one_naming(profiles, done))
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


def _has_needs(form: Form) -> bool:
    return any(role[1] for summand in form for local in summand.locals for role, _ in local)


def _by_limits(form: Form) -> list[Form]:
    parts: dict[frozenset[Cardinality], Form] = {}
    for summand, coefficient in form.items():
        parts.setdefault(summand.limits, {})[summand] = coefficient
    return list(parts.values())


def _limited_series(
    vocabulary: Vocabulary, form: Form, sentence: Sentence, terms: int, is_frugal: bool
) -> Iterator[int | Fraction]:
    """The sum of a form whose summands all have the same limits."""
    limits = next(iter(form)).limits
    by_size = _limits_by_size(vocabulary, form, limits)
    headroom = sum(isinstance(part, Cardinality) for part in walk(sentence.formula))
    weighting = Weighting(vocabulary, sentence.weights, limits.difference(by_size), terms, headroom)
    is_weighted = bool(sentence.weights) or len(by_size) < len(limits)

    def pose(summand: Summand) -> Problem:
        graph, origins = unreduced_graph(vocabulary, summand, weighting if is_weighted else None)
        posed = partial(Problem, vocabulary, summand, terms=terms, is_weighted=is_weighted)
        if not by_size:
            return posed(reduce_graph(graph), is_frugal=is_frugal)
        scores = tuple(tuple(vocabulary.score(c, limit) for limit in by_size) for c in origins)
        return posed(graph, limits=tuple(by_size), scores=scores)

    parts = [(factor, solve(pose(each), weighting.arithmetic)) for each, factor in form.items()]
    for n in range(1, terms + 1):
        total = sum(coefficient * next(part) for coefficient, part in parts)
        yield weighting.read(total, n) if is_weighted else total


def _limits_by_size(
    vocabulary: Vocabulary, form: Form, limits: frozenset[Cardinality]
) -> list[Cardinality]:
    """The limits to meet by sharing out the elements, where `Weighting` would be slower."""
    unary = [c for c in limits if all(name in vocabulary.unary for _, name in c.summands)]
    if not unary or _has_needs(form):
        return []
    return sorted(unary, key=lambda limit: (limit.summands, limit.comparison, limit.bound))
