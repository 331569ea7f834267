"""The spectrum of a sentence: its model counts for n = 1, 2, 3, …

The methods for needs are imported when a graph has some, so that `streamgen count` starts fast.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import islice, product

from streamgen.counting.compile.clause_forms import clause_vocabulary, sentence_form
from streamgen.counting.compile.compiler import (
    Compiler,
    assume,
    name_nested_properties,
    sizes_as_quantifiers,
)
from streamgen.counting.compile.forms import Form, Term, add_forms
from streamgen.counting.compile.vocabulary import Vocabulary, vocabulary_from
from streamgen.counting.compile.weighting import Weighting
from streamgen.counting.graph.cells import CellGraph, build_graph, sort_cells, unreduced_graph
from streamgen.counting.methods.elimination import series_by_cells
from streamgen.counting.methods.fixed_width import fits_kernel, series_in_kernel, words_for
from streamgen.errors import InputError
from streamgen.logic.clauses import Clauses, predicates_of, to_formula
from streamgen.logic.syntax import Atom, Cardinality, Sentence, Weight, arities, walk

MAX_NULLARY_PREDICATES = 8


def iter_terms(sentence: Sentence, terms: int) -> Iterator[int | Fraction]:
    """Yield a(1), …, a(terms), each as soon as it is known. Only weights can give a Fraction.

    Raises:
        InputError: the sentence is past a limit of the counter.
    """
    vocabulary, form, scale = compile_sentence(sentence)
    if any(term.limits for term in form) and _has_needs(form):
        # The methods for needs give out tags far faster than they carry a variable for each size.
        sentence = replace(sentence, formula=sizes_as_quantifiers(sentence.formula))
        vocabulary, form, scale = compile_sentence(sentence)
    constraints = sum(isinstance(part, Cardinality) for part in walk(sentence.formula))
    factor = scale if sentence.weights else 1
    done = 0
    while done < terms:
        # Under cardinality constraints every number is as wide as the last term needs, so the
        # early terms come from shorter passes.
        reach = min(terms, max(16, 2 * done)) if constraints else terms
        parts = [
            _limited_series(vocabulary, part, sentence.weights, reach, constraints)
            for part in _by_limits(form)
        ]
        totals = (factor * sum(next(part) for part in parts) for _ in range(reach))
        for total in islice(totals, done, None):
            yield int(total) if total.denominator == 1 else total
        done = reach


def iter_clause_terms(clauses: Clauses, terms: int) -> Iterator[int]:
    return map(int, iter_terms(Sentence(to_formula(clauses)), terms))


def clause_terms(clauses: Clauses, terms: int) -> list[int]:
    """The miner's path: the compiled kernel, and series shared between sentences."""
    predicates = predicates_of(clauses)
    words = words_for(clause_vocabulary(predicates).atoms(terms))
    totals = [0] * terms
    for term, coefficient in sentence_form(predicates, clauses).items():
        series = _term_series(predicates, term, terms, words)
        totals = [total + coefficient * value for total, value in zip(totals, series, strict=True)]
    mask = (1 << 64 * words) - 1
    return [total & mask for total in totals]


def compile_sentence(sentence: Sentence) -> tuple[Vocabulary, Form, Fraction]:
    """The sentence's form, summed over the values of nullary predicates, and a factor for it."""
    formula = name_nested_properties(sentence.formula)
    predicates = arities(formula)
    vocabulary = vocabulary_from(predicates)
    nullary = [name for name, arity in predicates.items() if not arity]
    if len(nullary) > MAX_NULLARY_PREDICATES:
        raise InputError(f"too many nullary predicates: the limit is {MAX_NULLARY_PREDICATES}")
    weights = {w.predicate: (w.false, w.true) for w in sentence.weights if w.predicate in nullary}
    scale = Fraction(1)
    for false, true in weights.values():
        scale /= false.denominator * true.denominator
    compiler = Compiler(vocabulary)
    form: Form = {}
    for values in product((False, True), repeat=len(nullary)):
        case, weight = formula, 1 / scale
        for name, value in zip(nullary, values, strict=True):
            case = assume(case, Atom(name, ()), value)
            weight *= weights.get(name, (1, 1))[value]
        form = add_forms(form, compiler.form(case), int(weight))
    return vocabulary, form, scale


def graph_series(graph: CellGraph, terms: int, mask: int = -1) -> Iterator[int]:
    if not any(graph.needs):
        return series_by_cells(graph, terms, mask)
    from streamgen.counting.methods.degrees import series_by_elements

    return series_by_elements(graph, terms, mask)


def _line_series(
    vocabulary: Vocabulary, term: Term, graph: CellGraph, terms: int
) -> Iterator[int] | None:
    """The series of an unweighted term, if it may be counted by rows and columns."""
    if not any(count > 1 for needs in graph.needs for count in needs):
        return None
    from streamgen.counting.methods.lines import line_roles, series_by_lines

    roles = line_roles(vocabulary, term)
    if not roles:
        return None
    return series_by_lines(roles, term.targets, terms, graph_series(graph, terms))


@lru_cache(maxsize=1 << 15)
def _term_series(predicates: int, term: Term, terms: int, words: int) -> list[int]:
    vocabulary = clause_vocabulary(predicates)
    graph = sort_cells(build_graph(vocabulary, term))
    if lines := _line_series(vocabulary, term, graph, terms):
        return list(lines)
    return _wrapped_series(graph, terms, words)


@lru_cache(maxsize=1 << 14)
def _wrapped_series(graph: CellGraph, terms: int, words: int) -> list[int]:
    if fits_kernel(graph, terms):
        return series_in_kernel(graph, terms, words)
    return list(graph_series(graph, terms))


def _has_needs(form: Form) -> bool:
    return any(role[1] for term in form for local in term.locals for role, _ in local)


def _by_limits(form: Form) -> list[Form]:
    parts: dict[frozenset[Cardinality], Form] = {}
    for term, coefficient in form.items():
        parts.setdefault(term.limits, {})[term] = coefficient
    return list(parts.values())


def _limited_series(
    vocabulary: Vocabulary, form: Form, weights: tuple[Weight, ...], terms: int, headroom: int
) -> Iterator[int | Fraction]:
    """The sum of a form whose terms all have the same limits."""
    limits = next(iter(form)).limits
    by_size = _limits_by_size(vocabulary, form, limits)
    weighting = Weighting(vocabulary, weights, limits.difference(by_size), terms, headroom)
    weighers = weighting.weigh_cell, weighting.weigh_links
    plain = not (weights or limits)

    def series(term: Term) -> Iterator[int]:
        if by_size:
            from streamgen.counting.methods.class_sizes import series_by_class_sizes

            graph, origins = unreduced_graph(vocabulary, term, *weighers)
            scores = [tuple(vocabulary.score(c, limit) for limit in by_size) for c in origins]
            return series_by_class_sizes(graph, scores, by_size, terms, weighting.mask)
        graph = build_graph(vocabulary, term, *weighers)
        lines = _line_series(vocabulary, term, graph, terms) if plain else None
        return lines or graph_series(graph, terms, weighting.mask)

    parts = [(factor, series(term)) for term, factor in form.items()]
    for n in range(1, terms + 1):
        total = sum(coefficient * next(part) for coefficient, part in parts)
        yield total if plain else weighting.read(total, n)


def _limits_by_size(
    vocabulary: Vocabulary, form: Form, limits: frozenset[Cardinality]
) -> list[Cardinality]:
    """The limits to meet by sharing out the elements, where `Weighting` would be slower."""
    unary = [c for c in limits if all(name in vocabulary.unary for _, name in c.summands)]
    if not unary or _has_needs(form):
        return []
    return sorted(unary, key=lambda limit: (limit.summands, limit.comparison, limit.bound))
