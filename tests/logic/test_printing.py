import random
from fractions import Fraction

import pytest

from streamgen import format_sentence, parse
from streamgen.logic.syntax import (
    COMPARE,
    And,
    Atom,
    Cardinality,
    Count,
    Equal,
    Iff,
    Implies,
    Not,
    Or,
    Quantified,
    Sentence,
    Truth,
    Weight,
)


def random_formula(rng, bound, depth):
    def part():
        return random_formula(rng, bound, depth - 1)

    comparison = rng.choice(list(COMPARE))
    if depth == 0 or rng.random() < 0.15:
        polynomial = (Fraction(rng.randint(-2, 2), 3), Fraction(0), Fraction(-3, 2))
        sizes = ((rng.choice((-2, -1, 1, 3)), "V"),)
        leaves = [Atom("is_on", ()), Truth(rng.random() < 0.5)]
        leaves.append(Cardinality(sizes, comparison, polynomial[: rng.choice((1, 3))]))
        if bound:
            a, b = rng.choices(sorted(bound), k=2)
            leaves += [Atom("V", (a,)), Atom("E", (a, b)), Equal(a, b)] * 2
        return rng.choice(leaves)
    kind = rng.choice((Not, And, Or, Implies, Iff, Quantified, Quantified, Quantified))
    if kind is Quantified:
        variable = rng.choice("xy")
        quantifier = rng.choice(("V", "E", Count(comparison, rng.randint(0, 3))))
        return Quantified(quantifier, variable, random_formula(rng, bound | {variable}, depth - 1))
    if kind in (And, Or):
        return kind(tuple(part() for _ in range(rng.randint(2, 3))))
    return Not(part()) if kind is Not else kind(part(), part())


@pytest.mark.parametrize("notation", ["ascii", "unicode", "latex"])
@pytest.mark.filterwarnings("ignore::streamgen.ReadingWarning")
def test_round_trip(notation):
    rng = random.Random(2)
    for _ in range(400):
        weights = (Weight("is_on", Fraction(-1, 3), Fraction(2)),)[: rng.randint(0, 1)]
        mentions = (Atom("is_on", ()), Quantified("E", "x", Atom("V", ("x",))))
        sentence = Sentence(And((random_formula(rng, set(), 5), *mentions)), weights)
        assert parse(format_sentence(sentence, notation)) == sentence


def test_notations():
    sentence = parse("V x E<=2 y ~likes(x,y) -> x != y")
    assert format_sentence(sentence, "unicode") == "(∀x ∃≤2 y ¬likes(x, y) ⇒ x ≠ y)"
    assert format_sentence(sentence, "latex") == (
        r"(\forall x \exists^{\leq2} y\; \neg \mathit{likes}(x, y) \Rightarrow x \neq y)"
    )
