"""Estimates a sentence's *threshold*: the n by which every number in it has had an effect.

`E<=60 x U(x)` has 2^n models up to n = 60, so no guess or match may rest on fewer than 61 terms.

>>> from streamgen import parse
>>> threshold(parse("E<=60 x U(x)")), threshold(parse("tournament(B) & (E x E<=4 y B(x, y))"))
(61, 11)

Each conjunct needs some elements before its numbers matter, and these needs are added. It is no
theorem: a sentence without any number can change late too, as a binary counter does.
"""

from collections.abc import Iterable
from fractions import Fraction
from math import ceil, isqrt
from typing import NamedTuple

from streamgen.logic.syntax import (
    Axiom,
    Cardinality,
    Count,
    Formula,
    Not,
    Quantified,
    Quantifier,
    Residue,
    Sentence,
    Step,
    arities,
    children,
    conjuncts,
    free_variables,
    is_ordered,
    walk,
)

_SPARSE_AXIOMS = {"function", "permutation", "tree", "forest", "equivalence"}
"""Under these, two elements cannot both be linked to many of the same others."""


class Need(NamedTuple):
    """The elements that the numbers of one conjunct need.

    "Five vertices have four neighbours each" needs few vertices in a graph, where they can share
    their neighbours, and five times as many in a forest, where they cannot.
    """

    dense: int
    sparse: int
    makes_sparse: bool
    stretch: int = 1
    """A factor on all the needs: under |A| = n/3, ten elements of A take thirty."""


def threshold(sentence: Sentence) -> int:
    """Estimate how many terms it takes for every number in the sentence to have an effect."""
    known, parts = arities(sentence.formula), conjuncts(sentence.formula)
    unary = frozenset(name for name, arity in known.items() if arity < 2)
    named = len({each.element for each in sentence.evidence})
    may_be_dense = bool(known.keys() - unary - sparse_relations(parts))
    return named + total((need_of(part, unary) for part in parts), may_be_dense)


def sparse_relations(parts: Iterable[Formula]) -> set[str]:
    """Return the predicates that an axiom among these conjuncts keeps sparse."""
    return {p.predicate for p in parts if isinstance(p, Axiom) and p.name in _SPARSE_AXIOMS}


def total(needs: Iterable[Need], may_be_dense: bool) -> int:
    """Add up the needs of the conjuncts, and multiply by the largest stretch.

    If any conjunct makes a relation sparse, the sum of the sparse needs counts. The sum of the
    dense ones then counts only if it is larger and another relation `may_be_dense`.
    """
    dense, sparse, is_sparse, stretch = 0, 0, False, 1
    for need in needs:
        dense, sparse = dense + need.dense, sparse + need.sparse
        is_sparse, stretch = is_sparse or need.makes_sparse, max(stretch, need.stretch)
    return stretch * (max(dense * may_be_dense, sparse) if is_sparse else dense)


def need_of(conjunct: Formula, unary: frozenset[str] = frozenset()) -> Need:
    """Estimate one conjunct's need. `unary` has the predicates whose sizes grow only like n.

    >>> from streamgen import parse
    >>> need_of(parse("E>=5 x E>=4 y B(x, y)").formula)
    Need(dense=13, sparse=25, makes_sparse=False, stretch=1)
    """
    if not any(map(_has_number, walk(conjunct))) and _depth(conjunct) < 3:
        return Need(0, 0, _makes_sparse(conjunct))
    dense, sparse = (_elements(conjunct, unary, is_sparse) for is_sparse in (False, True))
    limits = (part for part in walk(conjunct) if isinstance(part, Cardinality))
    stretch = max((_ratio(each) for each in limits if _is_unary(each, unary)), default=1)
    return Need(dense, sparse, _makes_sparse(conjunct), stretch)


def _elements(formula: Formula, unary: frozenset[str], is_sparse: bool) -> int:
    """Count the elements that a formula needs, besides the values of its free variables."""
    match formula:
        case Step(k=k, is_circular=is_circular):
            return 2 * k - 1 if is_circular else k - 1
        case Cardinality():
            return _size(formula, unary, is_sparse)
        case Quantified(quantifier, _, body):
            within, witnesses = _elements(body, unary, is_sparse), _witnesses(quantifier)
            if is_sparse or is_ordered(body):
                return witnesses * (1 + within)
            if _has_number(formula) and free_variables(formula):
                # In a tournament, k out-neighbours for every vertex take 2k + 1 vertices.
                is_exact = isinstance(quantifier, Count) and quantifier.comparison in ("=", "!=")
                return 2 * (witnesses - is_exact) + within
            return witnesses + within
    parts = [_elements(part, unary, is_sparse) for part in children(formula)]
    most, summed = max(parts, default=0), sum(parts)
    # The places that one element's steps reach overlap.
    return most if most != summed and _has_step(formula) and free_variables(formula) else summed


def _witnesses(quantifier: Quantifier) -> int:
    """Count the candidates with which a quantifier shows all its behaviour: k + 1 for E<=k."""
    match quantifier:
        case Count(comparison, k):
            return max(1, k + (comparison not in (">=", "<")))
        case Residue(k, modulus):
            return k + modulus
    return 1


def _size(limit: Cardinality, unary: frozenset[str], is_sparse: bool) -> int:
    atoms = ceil(abs(limit.bound[0]) / min(_factors(limit))) if limit.bound else 0
    if _is_unary(limit, unary):
        return atoms + 2
    # A bipartite relation, with each pair one way at most, has up to n²/4 atoms.
    is_linear = is_sparse or any(limit.bound[1:])
    return (atoms if is_linear else min(atoms, 2 * isqrt(atoms) + 1)) + 2 * _ratio(limit)


def _ratio(limit: Cardinality) -> int:
    """Return the ratio of the coefficients: 50 in |A| <= n/50 and |A| = 50|B|, 2 in |A| = |B|."""
    return max(len(limit.summands), ceil(max(_factors(limit)) / min(_factors(limit))))


def _factors(limit: Cardinality) -> list[Fraction]:
    """List the absolute coefficients of the sizes and of the positive powers of n."""
    factors = [*limit.bound[1:], *(Fraction(c) for c, _ in limit.summands)]
    return [abs(each) for each in factors if each] or [Fraction(1)]


def _is_unary(limit: Cardinality, unary: frozenset[str]) -> bool:
    return any(name in unary for _, name in limit.summands)


def _has_number(formula: Formula) -> bool:
    if isinstance(formula, Quantified):
        return _witnesses(formula.quantifier) > 1
    return isinstance(formula, Step | Cardinality)


def _depth(formula: Formula) -> int:
    """Return the quantifier depth. Nesting can spell a number out: "a later 1" five times."""
    return isinstance(formula, Quantified) + max(map(_depth, children(formula)), default=0)


def _has_step(formula: Formula) -> bool:
    return any(isinstance(part, Step) for part in walk(formula))


def _makes_sparse(conjunct: Formula) -> bool:
    """Tell whether a conjunct bounds the degree of every element, or of all of some kind."""
    match conjunct:
        case Axiom(name):
            return name in _SPARSE_AXIOMS
        case Quantified("V", _, body):
            return _has_step(body) or _compares(body, ("=", "<=", "<"))
        case Not(Quantified("E", _, body)):
            return _compares(body, (">=", ">", "!="))
    return False


def _compares(formula: Formula, comparisons: tuple[str, ...]) -> bool:
    quantifiers = (part.quantifier for part in walk(formula) if isinstance(part, Quantified))
    return any(isinstance(each, Count) and each.comparison in comparisons for each in quantifiers)
