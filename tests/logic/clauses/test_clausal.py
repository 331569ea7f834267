import random

import pytest

from streamgen import InputError, Sentence, format_sentence, parse
from streamgen.logic.clauses import (
    EXISTS,
    FORALL,
    exactly,
    format_clauses,
    make_clause,
    make_literal,
    to_formula,
)
from streamgen.logic.clauses.clausal import to_clauses
from tests.worlds import count_worlds


def test_the_papers_form_prints_and_reads_back():
    rng = random.Random(3)
    codes = (FORALL, EXISTS, exactly(1), exactly(12))

    def clause():
        shapes = [rng.choice((2, 3)), *rng.choices(range(6), k=rng.randint(0, 3))]
        literals = [make_literal(rng.randrange(12), s, rng.random() < 0.5) for s in shapes]
        return make_clause(rng.choice(codes), rng.choice(codes), literals)

    for _ in range(200):
        clauses = tuple(dict.fromkeys(clause() for _ in range(rng.randint(1, 3))))
        text = format_clauses(clauses)
        assert parse(text) == Sentence(to_formula(clauses))
        assert format_sentence(parse(text)) == text
        assert to_clauses(parse(text)) == clauses


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("∀b∃a likes(a,b)", "(V x E y B0(y, x))"),
        ("∀x∀y ¬R(x,x) ∧ (R(x,y) → R(y,x))", "(V x ~B0(x, x)) & (V x V y B0(y, x) | ~B0(x, y))"),
        ("∃x P(x) ∨ U0(x) ∨ U2(x) ∨ B0(x)", "(E x U0(x) | U1(x) | U2(x) | U3(x))"),
        ("¬∃x∀y R(x,y)", "(V x E y ~B0(x, y))"),
        ("∀x P(x) → ∃y R(x,y)", "(V x E y B0(x, y) | ~U0(x))"),
        ("∀x P(x) ↔ Q(x)", "(V x U1(x) | ~U0(x)) & (V x U0(x) | ~U1(x))"),
        ("∀x P(x) ∧ ∃!y R(y,x)", "(V x U0(x)) & (V x E=1 y B0(y, x))"),
    ],
)
def test_rewriting(text, expected):
    assert format_clauses(to_clauses(parse(text))) == expected


@pytest.mark.filterwarnings("ignore::streamgen.ReadingWarning")
def test_rewriting_keeps_the_count():
    rng = random.Random(4)

    def formula(bound, depth):
        if bound and (depth <= 0 or rng.random() < 0.3):
            a, b = rng.choices(bound, k=2)
            return rng.choice((f"P({a})", f"R({a},{b})"))
        if not bound or rng.random() < 0.4:
            variable = rng.choice("xy")
            prefix = rng.choice(("V", "V", "E", "~E", "~V", "E=1"))
            return f"({prefix} {variable} ({formula(bound + variable, depth - 1)}))"
        connective = rng.choice(("&", "|", "->", "<->", "| ~"))
        return f"({formula(bound, depth - 1)} {connective} {formula(bound, depth - 1)})"

    rewritten = 0
    for _ in range(800):
        sentence = parse(formula("", 4))
        try:
            clauses = to_clauses(sentence)
        except InputError:
            continue
        rewritten += 1
        for n in (1, 2, 3):
            assert count_worlds(Sentence(to_formula(clauses)), n) == count_worlds(sentence, n)
    assert rewritten > 200


@pytest.mark.parametrize(
    "text",
    [
        "∃x P(x) ∧ Q(x)",
        "∀x ∃≤1 y R(x,y)",
        "∀x P(x) ∨ ∃!y R(x,y)",
        "∀x∀y x = y ∨ R(x,y)",
        "∃x P(x) ∧ |P| = 1",
        "∃x P(x); weight P = 2",
        "∃x U21(x)",
        "∀x " + " ∨ ".join(f"P{i}(x) ∧ Q{i}(x)" for i in range(10)),
    ],
)
def test_refusals(text):
    sentence = parse(text)
    with pytest.raises(InputError, match="not a conjunction of quantified clauses"):
        to_clauses(sentence)
