import pickle
import random
from fractions import Fraction

import pytest

from streamgen import ParseError, UnsupportedError, format_sentence, parse
from streamgen.logic.syntax import Atom, Cardinality, Count, Quantified, Sentence, Weight
from tests.worlds import count_worlds


def reading(text):
    return format_sentence(parse(text))


@pytest.mark.parametrize(
    "text",
    [
        "(V x E=1 y ~f(x, y))",
        "V x E!y !f(x,y)",
        "∀x∃!y ¬f(x,y)",
        "∀x∃=1y¬f(x,y).",
        "∀𝑥 ∃⁼¹𝑦 ¬𝑓(𝑥, 𝑦)",
        "(∀x)(∃!y) ¬f(x,y)",
        "forall x exists=1 y: not f(x, y)",
        "for all x, there exists exactly 1 y such that not f(x, y)",
        r"$\phi = \forall x \exists^{=1} y\; \lnot \f(x, y)$",
        r"\forall x\, \exists! y \left( \neg \mathit{f}(x, y) \right)",
        "\\forall x: (\\exists_{=1} y: (~f(x,y)))  # a comment\r\n\r\nV = 7\r\n",
        "\ufeff  V\u00a0x\tE = 1 y [~f( x , y )]\u200b ",
    ],
)
def test_notations_agree(text):
    assert reading(text) == "(V x E=1 y ~f(x, y))"


def test_tree():
    body = Quantified(Count("<=", 2), "b", Atom("likes", ("b", "a")))
    weight = Weight("likes", Fraction(1, 3), Fraction(-5, 2))
    assert parse("∀a ∃≤2 b likes(b, a); weight likes = 1/3, -2.5") == Sentence(
        Quantified("V", "a", body), (weight,)
    )


@pytest.mark.parametrize(
    ("symbol", "spellings"),
    [
        ("&", r"&& ∧ /\ and AND \land \wedge"),
        ("|", r"|| ∨ \/ or OR \lor \vee"),
        ("->", r"=> --> → ⇒ ⟹ implies \to \rightarrow \Rightarrow \Longrightarrow \implies"),
        ("<->", r"<=> ↔ ⇔ ⟺ iff IFF \iff \leftrightarrow \Leftrightarrow \Longleftrightarrow"),
    ],
)
def test_connectives(symbol, spellings):
    for spelling in spellings.split():
        assert reading(f"∀x P(x) {spelling} Q(x)") == f"(V x P(x) {symbol} Q(x))"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("∃≥2 x P(x)", "(E>=2 x P(x))"),
        (r"\exists^{\leq 3} x P(x)", "(E<=3 x P(x))"),
        (r"\exists_{!=0} X: (P(X))", "(E!=0 X P(X))"),
        ("exists at most 2 x: P(x)", "(E<=2 x P(x))"),
        ("E<2 x P(x)", "(E<2 x P(x))"),
        ("∄x P(x)", "(E=0 x P(x))"),
        ("∀x∃yB(x,y)", "(V x E y B(x, y))"),
        ("∀x,y x≠y ∨ R(x,y)", "(V x V y x != y | R(x, y))"),
        ("forall x y: R(x,y)", "(V x V y R(x, y))"),
        ("V x E y E(x,y) | V(y)", "(V x E y E(x, y) | V(y))"),
        ("V E E V V(E, V) or E", "(V E E V V(E, V) | E)"),
        ("∀n∀m n = m ∨ n(m)", "(V n V m n = m | n(m))"),
        (
            "∀x notable(x) or orange(x) or exists_in(x)",
            "(V x notable(x) | orange(x) | exists_in(x))",
        ),
        (r"\forall x\; U_{1}(x) \lor U_2(x)", "(V x U_1(x) | U_2(x))"),
        ("P|Q|R", "P | Q | R"),
        ("a -> b -> c <-> d | e & ~f", "a -> (b -> c) <-> d | e & ~f"),
        ("ExactlyOne[A, B]", "(V x ((A(x) | B(x)) & (~A(x) | ~B(x))))"),
    ],
)
@pytest.mark.filterwarnings("ignore::streamgen.ReadingWarning")
def test_spellings(text, expected):
    assert reading(text) == expected


@pytest.mark.parametrize(
    ("text", "bracketed"),
    [
        ("∀x ¬R(x,x) ∧ ∀x∀y R(x,y) ⇒ R(y,x)", "(∀x ¬R(x,x)) ∧ (∀x∀y (R(x,y) ⇒ R(y,x)))"),
        ("∀x U(x) ∧ ∃y B(x,y)", "∀x (U(x) ∧ (∃y B(x,y)))"),
        ("∀x∀y R(x,y) & S(x) -> S(y)", "∀x∀y ((R(x,y) & S(x)) -> S(y))"),
        ("∀x∀y (R(x,y) & S(x)) -> S(y)", "∀x∀y ((R(x,y) & S(x)) -> S(y))"),
        ("∀x∃!y R(x,y) ∨ U(x)", "∀x (∃!y (R(x,y) ∨ U(x)))"),
        ("∀x∃≤1y R(x,y) ∧ ∃≤1y R(y,x)", "∀x ((∃≤1y R(x,y)) ∧ (∃≤1y R(y,x)))"),
        ("∀x∀y R(x,y) → ∃z S(x,z)", "∀x∀y (R(x,y) → (∃z S(x,z)))"),
        ("∀x P(x) → ∃y R(x,y) ∧ ∃x Q(x)", "(∀x (P(x) → (∃y R(x,y)))) ∧ (∃x Q(x))"),
        ("∀x P(x) → Q(x) ∧ (∃x P(x))", "(∀x (P(x) → Q(x))) ∧ (∃x P(x))"),
        ("∀x P(x) → Q(x) ∧ ¬∀x P(x)", "(∀x (P(x) → Q(x))) ∧ ¬(∀x P(x))"),
        ("∀x P(x) → Q(x) ∧ |P| = 2", "(∀x (P(x) → Q(x))) ∧ (|P| = 2)"),
        ("∀x (∃y (R(x,y)) → P(x))", "∀x ((∃y R(x,y)) → P(x))"),
        ("∀x∀y (∃x (R(y,x)) → R(x,y))", "∀x∀y ((∃x R(y,x)) → R(x,y))"),
    ],
)
def test_scope(text, bracketed):
    assert parse(text) == parse(bracketed)


def test_the_papers_scope_gives_simple_graphs():
    sentence = parse("∀x ¬R(x,x) ∧ ∀x∀y R(x,y) ⇒ R(y,x)")
    assert [count_worlds(sentence, n) for n in (1, 2, 3)] == [1, 2, 8]


@pytest.mark.parametrize(
    ("text", "summands", "comparison", "bound"),
    [
        ("|A| = 10", {"A": 1}, "=", (10,)),
        ("|A| <= 2n", {"A": 1}, "<=", (0, 2)),
        ("|A| ≥ n(n-1)/2", {"A": 1}, ">=", (0, Fraction(-1, 2), Fraction(1, 2))),
        (r"|A| \neq (n + 1)^2 - n²", {"A": 1}, "!=", (1, 2)),
        ("(2|A| - |B|) + |A| > 0", {"A": 3, "B": -1}, ">", (0,)),
        ("|A| = 2 * |B| + 1", {"A": 1, "B": -2}, "=", (1,)),
        ("0.5|A| < 1.5", {"A": 1}, "<", (3,)),
    ],
)
def test_cardinalities(text, summands, comparison, bound):
    expected = Cardinality(tuple((c, name) for name, c in summands.items()), comparison, bound)
    for joint in (" & ", "; ", "\nthings = 5\n"):
        assert parse(f"∀x A(x) | B(x){joint}{text}").formula.parts[-1] == expected


@pytest.mark.parametrize(
    ("text", "kind", "at", "cause"),
    [
        ("(V x B(x, x) |)", ParseError, ")", "expected a formula"),
        ("(V x B(x, x)", ParseError, "", "closing bracket"),
        ("V x B(x, x))", ParseError, ")", "closes no bracket"),
        ("(V x B(x, x)]", ParseError, "]", "does not close"),
        ("∀x P(x) Q(x)", ParseError, "Q(x)", "expected a connective"),
        ("∀x P(x) @ Q(x)", ParseError, "@ Q(x)", "'@'"),
        ("∀(P(x))", ParseError, "(P(x))", "expected a variable"),
        ("", ParseError, "", "expected a formula"),
        ("∃=2 x,y R(x,y)", ParseError, "y R(x,y)", "one variable"),
        (r"\exists^{=k} x P(x)", ParseError, r"\exists^{=k} x P(x)", "whole number"),
        ("∀x∀y∀z R(x,y) ∧ R(y,z)", UnsupportedError, "z R(x,y) ∧ R(y,z)", "three variables"),
        ("∀x R(x,y)", UnsupportedError, "y)", "free variable"),
        ("(∀x P(x)) ∧ Q(x)", UnsupportedError, "x)", "free variable"),
        ("∀x R(x,1)", UnsupportedError, "1)", "constant"),
        ("∀x R(x) ∨ R(x,x)", UnsupportedError, "R(x,x)", "two arities"),
        ("∀x R(x,x,x)", UnsupportedError, "R(x,x,x)", "arity 3"),
        ("graph(LEQ)", UnsupportedError, "graph(LEQ)", "WFOMC's order"),
        ("∀x PRED33(x,x)", UnsupportedError, "PRED33(x,x)", "1 to 32"),
        ("∀x∀y x + y < n", UnsupportedError, "< n", "only arithmetic"),
        (r"\exists_{1 mod 0} X: (P(X))", UnsupportedError, r"\exists_{1 mod 0} X: (P(X))", "mod"),
        ("E=256 x P(x)", UnsupportedError, "E=256 x P(x)", "limit"),
        ("∀x P(x)\nd = {a, b}\nP(a), ~Q(b)", ParseError, "~Q(b)", "evidence"),
        ("∀x P(x)\nd = {a, b}\nP(a), ~P(c)", ParseError, "~P(c)", "not an element"),
        ("∀x P(x) ∧ |Q| = 1", ParseError, "|Q| = 1", "no atom"),
        ("P ↔ |P| = 0", UnsupportedError, "|P| = 0", "no size"),
        ("∀x P(x) ∧ |P| = n/0", ParseError, "0", "divisor"),
        ("∀x P(x) ∧ |P| = n^9", UnsupportedError, "^9", "degree"),
        ("∀x P(x) ∧ |P| = n * |P|", UnsupportedError, "|P|", "only by a number"),
        ("∀x P(x); weight Q = 1, 2", ParseError, "weight Q = 1, 2", "no atom"),
        ("∀x P(x); weight P = 1/0", ParseError, "weight P = 1/0", "zero"),
        ("∀x P(x); P = 2; P = 3", ParseError, "P = 3", "already"),
    ],
)
def test_refusals_point_at_the_cause(text, kind, at, cause):
    with pytest.raises(ParseError) as caught:
        parse(text)
    error = caught.value
    assert type(error) is kind
    assert cause in error.reason
    assert error.text[error.column - 1 :] == at


def test_message_has_the_line_and_a_caret():
    with pytest.raises(ParseError) as caught:
        parse("V x P(x) &\nV x Q(y)")
    header, line, caret = str(pickle.loads(pickle.dumps(caught.value))).split("\n")
    assert header.startswith("line 2, column 7: ")
    assert (line, caret) == ("  V x Q(y)", "        ^")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("(" * 5000 + "P" + ")" * 5000, "nesting"),
        ("~" * 5000 + "P", "nesting"),
        ("∀x " * 5000 + "P", "nesting"),
        ("∃x " * 2000 + "P", "nesting"),
        ("P -> " * 3000 + "P", "nesting"),
        ("E x P(x) & |P| = " + "(" * 5000 + "1" + ")" * 5000, "nesting"),
        ("E x P(x) & |P| = " + "9" * 5000, "digits"),
        ("E x P(x) & |P| = ((9^99)^99)^99", "digits"),
        ("∀x x" + ".next" * 3000, "nesting"),
        ("∀x " + "f^40(" * 40 + "x" + ")" * 40 + " = x", "nesting"),
        ("∀x f^99999(x) = x", "nesting"),
        ("∀x x ∈ " + "(" * 5000 + "A", "nesting"),
        ("both " * 1000 + "P" + " and P" * 1000, "nesting"),
        ("P & " * 6000 + "P", "length"),
    ],
    ids=lambda value: value[:12],
)
def test_limits(text, cause):
    with pytest.raises(UnsupportedError, match=cause) as caught:
        parse(text)
    assert len(str(caught.value)) < 400


def test_many_clauses_are_not_nesting():
    assert len(parse(" ∧ ".join(["∀x∀y R(x,y) → R(y,x)"] * 300)).formula.parts) == 300


@pytest.mark.filterwarnings("ignore::streamgen.ReadingWarning")
def test_typing_errors_are_parsed_or_refused():
    rng = random.Random(1)
    samples = [
        "(V x E=1 y ~B(x, y) | x = y) & (|B| <= n(n-1)/2); weight B = 1/2, 3",
        "\\forall X: (\\exists_{<2} Y: (R(X,Y))) & ExactlyOne[A, B]\nV = {a}\n2 1 A\n|A| - |B| = 1",
        "(∀x)(∃!y) f(x,y) ⇔ ¬∀x,y exists at most 2 x: true",
    ]
    alphabet = sorted(set("".join(samples)) | set("²₁½ⁿ\0"))
    refused = 0
    for _ in range(3000):
        text = rng.choice(samples)
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(text))
            text = text[:at] + rng.choice(["", *alphabet]) + text[at + rng.randint(0, 2) :]
        try:
            parse(text)
        except ParseError:
            refused += 1
    assert 0 < refused < 3000
