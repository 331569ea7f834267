"""Limits on the sizes of unary predicates."""

import random
from fractions import Fraction
from math import comb, factorial

import pytest

from streamgen import parse, spectrum
from streamgen.counting import solve
from streamgen.counting import spectrum as counter
from streamgen.counting.methods import class_sizes
from streamgen.logic.syntax import COMPARE, And, Cardinality, Or, Sentence, arities
from tests.sampling import random_sentence
from tests.worlds import count_worlds

PERMUTATION = "(V x E=1 y f(x, y)) & (V x E=1 y f(y, x))"


def classes(names, limit):
    return f"ExactlyOne[{', '.join(names)}] & " + " & ".join(f"|{name}| {limit}" for name in names)


def only_at(size, value):
    return lambda n: value * (n == size)


def onto(n, k):
    return sum((-1) ** j * comb(k, j) * (k - j) ** n for j in range(k + 1))


@pytest.mark.parametrize(
    ("text", "terms", "formula"),
    [
        (classes("ABCD", "= 13"), 53, only_at(52, 53644737765488792839237440000)),
        (classes("ABCDFGH", "= 1"), 10, only_at(7, 5040)),
        (classes("ABCDFGHIJ", "= 5"), 45, only_at(45, factorial(45) // 120**9)),
        (classes("ABCDFG", ">= 1"), 20, lambda n: onto(n, 6)),
        (
            classes("ABC", "= n/3"),
            90,
            lambda n: (n % 3 == 0) * factorial(n) // factorial(n // 3) ** 3,
        ),
        ("ExactlyOne[A, B] & |A| = |B|", 300, lambda n: (n % 2 == 0) * comb(n, n // 2)),
        ("(V x A(x) -> B(x)) & |A| = 9 & |B| = 20", 40, lambda n: comb(n, 20) * comb(20, 9)),
        (f"{classes('ABCDFGH', '= 1')} & {PERMUTATION}", 10, only_at(7, 5040**2)),
        (f"{classes('ABCD', '= 5')} & V x E=1 y f(x, y)", 20, only_at(20, 11732745024 * 20**20)),
    ],
)
def test_multinomials(text, terms, formula, ran):
    assert spectrum(text, terms) == [formula(n) for n in range(1, terms + 1)]
    # Beside degree requirements, the sizes are counted as marks.
    assert ("class sizes" in ran) == ("E=1" not in text)


def limited_sentence(rng, predicates, is_fixed):
    sentence = random_sentence(rng, predicates, depth=3, weights=rng.random() < 0.3)
    # Every predicate occurs, whatever the random formula has left out.
    parts = [sentence.formula, parse("V x A(x) | ~A(x) | B(x)").formula]
    names = [name for name, arity in arities(And(tuple(parts))).items() if arity]
    for _ in range(rng.randint(2, 3)):
        if is_fixed:
            limit = Cardinality(((1, rng.choice("AB")),), "=", (Fraction(rng.randint(0, 2)),))
        else:
            summands = [
                (rng.choice([1, 1, 2, -1]), p) for p in rng.sample(names, rng.randint(1, 2))
            ]
            bound = Fraction(rng.randint(-1, 4), 2), Fraction(rng.choice([0, 0, 1, 2]), 2)
            limit = Cardinality(tuple(summands), rng.choice(list(COMPARE)), bound)
        parts.append(limit if rng.random() < 0.8 else Or((limit, parts.pop())))
    return Sentence(And(tuple(parts)), sentence.weights)


@pytest.mark.parametrize(
    ("predicates", "terms"), [({"A": 1, "B": 1, "C": 1}, 5), ({"A": 1, "B": 1, "R": 2}, 3)]
)
@pytest.mark.parametrize("is_fixed", [False, True])
def test_random_limits_agree_with_enumeration(monkeypatch, predicates, terms, is_fixed):
    calls = []

    def watched(problem):
        calls.append(problem.constraints)
        return class_sizes.series_by_class_sizes(problem)

    methods = [m._replace(series=watched) if m.name == "class sizes" else m for m in solve.METHODS]
    monkeypatch.setattr(solve, "METHODS", methods)
    rng = random.Random(f"{terms} {is_fixed}")
    for _ in range(60):
        sentence = limited_sentence(rng, predicates, is_fixed)
        expected = [count_worlds(sentence, n) for n in range(1, terms + 1)]
        assert spectrum(sentence, terms) == expected, sentence
    assert len(calls) > 60


def test_deeper_terms_agree_with_those_of_a_variable_for_each_limit(monkeypatch, ran):
    rng = random.Random(3)
    sentences = [limited_sentence(rng, {"A": 1, "B": 1}, trial % 2) for trial in range(20)]
    sentences.append(parse(f"{classes('ABC', '= 3')} & {PERMUTATION} & V x A(x) -> ~f(x, x)"))
    found = [spectrum(sentence, 9) for sentence in sentences]
    assert ran.pop("class sizes")
    monkeypatch.setattr(counter, "_constraints_by_size", lambda *_: [])
    monkeypatch.setattr(counter, "sizes_as_quantifiers", lambda formula: formula)
    assert found == [spectrum(sentence, 9) for sentence in sentences]
    assert "class sizes" not in ran
