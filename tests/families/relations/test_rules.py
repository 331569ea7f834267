"""Each rule's claim, held against the counter."""

import random
from operator import mul

import pytest

from streamgen import parse
from streamgen.counting.mined import clause_terms
from streamgen.families.relations.language import Language, clauses_of_size
from streamgen.families.relations.rules import by_key, implications, products, spellings
from streamgen.logic.clauses import (
    EXISTS,
    FORALL,
    NO_QUANTIFIER,
    format_clauses,
    is_counting,
    literals_of,
    make_clause,
    prefix_of,
)
from streamgen.logic.clauses.clausal import to_clauses
from tests.sampling import random_clauses

TERMS = 4
LANGUAGE = Language(max_k=2, max_counting_literals=2, double_counting=True)
SHORT = clauses_of_size(LANGUAGE, 1)
POOL = [clause for size in (1, 2, 3) for clause in clauses_of_size(LANGUAGE, size)]


def read(text):
    return to_clauses(parse(text))


BOTH_PREDICATES = read("(V x U0(x) | ~U0(x) | B0(x, x))")


def models(*clauses):
    """Over both predicates, whichever the clauses use."""
    return clause_terms(BOTH_PREDICATES + clauses, TERMS)


def shortenings(clause):
    body = literals_of(clause)
    if len(body) == 1 or is_counting(clause):
        return []
    return [make_clause(*prefix_of(clause), set(body) - {literal}) for literal in body]


def test_subsumed_clauses_remove_no_model():
    rng = random.Random(0)
    pairs = [(rng.choice(POOL[:1200]), rng.choice(POOL)) for _ in range(40_000)]
    subsumed = [pair for pair in pairs if implications.subsumption(*pair)]
    assert len({(prefix_of(a), prefix_of(b)) for a, b in subsumed}) > 40
    for general, special in subsumed:
        assert models(general, special) == models(general), format_clauses((general, special))


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("(V x E y B(x, y)) & (V x E y B(y, x))", [1, 7, 265, 41503]),
        ("(V x E=1 y B(x, y)) & (V x E=1 y B(x, y) | U(y))", [2, 6, 30, 260]),
    ],
)
def test_subsumption_respects_the_prefix(text, terms):
    clauses = read(text)
    assert clause_terms(clauses, 4) == terms
    assert not implications.subsumption(*clauses)


def test_tautologies_hold_in_every_world():
    tautologies = list(filter(by_key.tautology, POOL))
    assert read("(V x E y B(x, y) | ~B(y, x))")[0] in tautologies
    assert read("(V x E=1 y B(x, y) | ~B(x, y))")[0] not in tautologies
    for clause in tautologies:
        assert models(clause) == [2 ** (n * n + n) for n in range(1, TERMS + 1)]


def test_contradictions_have_no_model():
    rng = random.Random(1)
    sample = [random_clauses(rng, 3, max_k=2, longest=1) for _ in range(600)]
    contradictions = list(filter(by_key.contradiction, sample))
    assert len(contradictions) > 20
    assert not any(any(clause_terms(clauses, 6)) for clauses in contradictions)
    assert not by_key.contradiction(read("(E=3 x U(x))"))


def test_a_trivial_constraint_shortens_the_other_clause():
    rng = random.Random(2)
    pairs = [
        (a, b)
        for a in SHORT
        for b in rng.sample(POOL, 100)
        if implications.trivial_constraint(a, b)
    ]
    assert len(pairs) > 200
    for constraint, other in pairs:
        shorter = [models(constraint, clause) for clause in shortenings(other)]
        assert models(constraint, other) in [[0] * TERMS, models(constraint), *shorter]


def test_decomposable_sentences_are_products():
    rng = random.Random(3)
    sample = [random_clauses(rng, 3, unary=2, binary=2, longest=2) for _ in range(300)]
    apart = [clauses for clauses in sample if products.decomposable(clauses[:-1], clauses[-1])]
    assert len(apart) > 30
    for clauses in apart:
        factors = clause_terms(clauses[:-1], 3), clause_terms(clauses[-1:], 3)
        assert clause_terms(clauses, 3) == list(map(mul, *factors))


def test_reflexive_atoms_are_a_unary_predicate_and_free_arcs():
    rng = random.Random(4)
    hidden = list(filter(products.reflexive_atoms, (random_clauses(rng, 2) for _ in range(400))))
    assert len(hidden) > 30
    for clauses in hidden:
        text = format_clauses(clauses).replace("B0(x, x)", "L(x)").replace("B0(y, y)", "L(y)")
        unary = enumerate(clause_terms(read(text), TERMS), 1)
        assert clause_terms(clauses, TERMS) == [a * 2 ** (n * n - n) for n, a in unary]


def test_quantifier_scope_leaves_an_equivalent_clause():
    kept = {}
    for clause in POOL:
        simpler = prefix_of(clause) in ((EXISTS, NO_QUANTIFIER), (FORALL, EXISTS))
        if simpler and not spellings.quantifier_scope(clause):
            kept.setdefault(tuple(models(clause)), []).append(clause)
    deleted = list(filter(spellings.quantifier_scope, POOL))
    assert len(deleted) > 100
    for clause in deleted:
        terms = models(clause)
        twins = [other for other in kept[tuple(terms)] if other[0] <= clause[0]]
        assert any(models(clause, other) == terms for other in twins)


def test_idle_parts_can_be_dropped():
    rng = random.Random(5)
    sample = [(rng.choice(POOL[:1200]), rng.choice(POOL)) for _ in range(400)]
    idle = [pair for pair in sample if by_key.idle_part((), pair)]
    assert 100 < len(idle) < len(sample)
    for a, b in idle:
        shorter = [(a,), (b,), *((a, c) for c in shortenings(b)), *((c, b) for c in shortenings(a))]
        assert models(a, b) in [models(*clauses) for clauses in shorter]
