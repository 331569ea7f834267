import random
from math import comb, factorial

import pytest

from streamgen import InputError, parse, spectrum
from streamgen.counting.mined import clause_terms
from streamgen.counting.spectrum import iter_clause_terms, iter_terms
from streamgen.logic.clauses import format_clauses, to_formula
from streamgen.logic.syntax import Sentence
from tests.sampling import all_prefixes, random_clause, random_clauses, random_sentence
from tests.worlds import count_worlds

GRAPH = "(V x ~E(x, x)) & (V x V y E(x, y) -> E(y, x))"


def enumerated(sentence, terms):
    return [count_worlds(sentence, n) for n in range(1, terms + 1)]


@pytest.mark.parametrize("prefix", all_prefixes(3))
@pytest.mark.parametrize(("predicates", "terms", "trials"), [(1, 4, 5), (2, 3, 1), (2, 2, 10)])
def test_every_prefix_agrees_with_enumeration(prefix, predicates, terms, trials, without):
    rng = random.Random(f"{prefix} {predicates} {terms}")
    shape = {"unary": predicates, "binary": predicates}
    for trial in range(trials):
        clauses = (random_clause(rng, prefix, longest=4, **shape),)
        if trial % 2:
            clauses += random_clauses(rng, most=2, max_k=2, **shape)
        expected = enumerated(Sentence(to_formula(clauses)), terms)
        with without("kernel"):
            assert list(iter_clause_terms(clauses, terms)) == expected, format_clauses(clauses)
        assert clause_terms(clauses, terms) == expected, format_clauses(clauses)


@pytest.mark.parametrize(
    ("predicates", "terms", "trials"),
    [({"U": 1, "B": 2}, 4, 25), ({"U": 1, "W": 1, "B": 2, "C": 2, "P": 0}, 2, 100)],
)
@pytest.mark.parametrize("weights", [False, True])
@pytest.mark.parametrize("constraints", [0, 1, 2])
def test_nested_sentences_agree_with_enumeration(
    predicates, terms, trials, weights, constraints, without
):
    rng = random.Random(f"{terms} {weights} {constraints}")
    for _ in range(trials):
        sentence = random_sentence(rng, predicates, weights=weights, constraints=constraints)
        # Weighing a million worlds is slow.
        reach = min(terms, 3) if weights or constraints else terms
        expected = enumerated(sentence, reach)
        assert list(iter_terms(sentence, reach)) == expected, sentence
        with without("kernel"):
            assert list(iter_terms(sentence, reach)) == expected, sentence


@pytest.mark.parametrize(("predicates", "terms", "trials"), [(1, 7, 150), (1, 12, 15), (2, 8, 15)])
def test_the_kernel_agrees_with_its_plain_twin(predicates, terms, trials, ran, without):
    rng = random.Random(terms)
    for _ in range(trials):
        most = 3 if terms == 7 else 1
        clauses = random_clauses(rng, most, unary=predicates, binary=predicates, longest=4)
        with without("kernel"):
            expected = list(iter_clause_terms(clauses, terms))
        assert clause_terms(clauses, terms) == expected, format_clauses(clauses)
        assert list(iter_clause_terms(clauses, terms)) == expected, format_clauses(clauses)
    assert min(ran["kernel"], ran["removing cells"]) > trials


def derangements(n):
    return sum((-1) ** k * factorial(n) // factorial(k) for k in range(n + 1))


def two_in_each_line(n):
    total = sum(
        (-2) ** k * factorial(2 * n - 2 * k) * comb(n, k) ** 2 * factorial(k) for k in range(n + 1)
    )
    return total // 4**n


@pytest.mark.parametrize(
    ("text", "terms", "formula"),
    [
        ("(V x E y B(x, y))", 130, lambda n: (2**n - 1) ** n),
        ("(V x E=3 y B(x, y))", 40, lambda n: comb(n, 3) ** n),
        ("(V x E<=1 y B(x, y))", 40, lambda n: (n + 1) ** n),
        ("(E=20 x U(x))", 40, lambda n: comb(n, 20)),
        ("(V x ~B(x, x)) & (V x E=1 y B(x, y)) & (V x E=1 y B(y, x))", 60, derangements),
        ("(V x E=2 y B(x, y)) & (V x E=2 y B(y, x))", 12, two_in_each_line),
        (f"{GRAPH} & |E|/2 = 5", 40, lambda n: comb(comb(n, 2), 5)),
        (f"{GRAPH} & |E| <= 2n", 35, lambda n: sum(comb(comb(n, 2), k) for k in range(n + 1))),
        ("(E x H(x)); weight H = 4, 1", 40, lambda n: 5**n - 1),
    ],
)
def test_deep_terms_follow_their_formula(text, terms, formula):
    assert spectrum(text, terms) == [formula(n) for n in range(1, terms + 1)]


def test_a_sentence_past_the_limit_of_cells_is_refused():
    body = " | ".join(f"P{i}(x)" for i in range(13))
    with pytest.raises(InputError, match="too many cells"):
        next(iter_terms(parse(f"(V x {body})"), 1))
