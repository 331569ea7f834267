"""Definitions as people type them: the right terms, a warning, or a refusal that helps.

definitions.tsv is model-written, after the manner of textbooks, lecture notes and programs.
A ⏎ in it is a line end.
"""

import csv
import random
from itertools import product
from pathlib import Path

import pytest

from streamgen import ParseError, format_sentence
from streamgen.counting.spectrum import iter_terms
from streamgen.logic.read.parsing import parse
from streamgen.logic.read.width import is_wide, narrow
from streamgen.logic.syntax import And, Atom, Equal, Iff, Implies, Not, Or, Quantified, Sentence
from tests.worlds import count_worlds

TYPED = Path(__file__).parents[4] / "shared" / "typed.tsv"


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


DEFINITIONS = rows(Path(__file__).with_name("definitions.tsv"))


def outcome(row):
    sentence = parse(row["typed"].replace("⏎", "\n"))
    assert parse(format_sentence(sentence)) == sentence
    return ",".join(map(str, iter_terms(sentence, 3))), len(sentence.warnings)


@pytest.mark.parametrize("row", DEFINITIONS, ids=range(2, len(DEFINITIONS) + 2))
def test_definitions(row):
    assert outcome(row) == (row["terms"], int(row["warnings"])), row["typed"]


@pytest.mark.skipif(not TYPED.exists(), reason="no typed definitions beside the checkout")
def test_the_reference_definitions():
    assert [outcome(row) for row in rows(TYPED)] == [(row["terms"], 0) for row in rows(TYPED)]


@pytest.mark.parametrize(
    ("text", "reading", "advice"),
    [
        ("∀x ¬R(x,x) and symmetric", "without arguments", "forall x, y: R(x, y) -> R(y, x)"),
        ("∀x ¬E(x,x), connected", "without arguments", "connected(E)"),
        ("graph(E), unlabelled", "without arguments", "'; unlabelled'"),
        ("G is an acyclic graph", "directed", "forest(G)"),
        ("∀x∀y PRED(x,y) → R(x,y)", "factor n!", "y = x + 1"),
        ("A000085", "without arguments", "use show or extend"),
        ("c30117e01c7056149c2c", "without arguments", "use show or extend"),
        ("∀x it is not true that Px or Qx", "covering all", "first operand alone"),
        ("if P(x) for any x then ∃y Q(y)", "read as 'for all'", "for some"),
        ("graphs2", "without arguments", "graphs2()"),
        ("forall x: red or blue", "never used", "red(x)"),
        ("forall red x: P(x)", "'red' is read as a quantified variable", "leave it out"),
        ("forall x: P(x) -> F", "'F' is read as a predicate", "true or false"),
        ("forall i: M_ij", "'M_ij' is read as a predicate", "quantify every letter"),
        ("forall x: Redx", "'Redx' is read as a predicate", "R(x, y)"),
        ("forall x, y: R_x(y)", "its subscript as no argument", "R(x, …)"),
        ("forall x in S: P(x)", "S is read as the whole domain", "S(x) ->"),
        ("∀x∈A ∃y∈B R(x,y)", "A is read as a subset", "write V"),
        ("∀x (x ∈ V → P(x))", "V is read as a subset", "forall x in V"),
        ("forall x exists two y: R(x,y)", "at least 2 y", "exactly 2"),
        ("for any two x, y: R(x,y)", "may be equal", "distinct"),
        ("∀x (∃y R(x,y) → P(x))", "past the last use of y", "brackets"),
        ("∀x (¬∃y R(x,y) ∨ P(x))", "past the last use of y", "brackets"),
        ("∀x,y R(x,y), P(x) → P(y)", "A & (B -> C)", "A & B -> C"),
        ("∀x A(x) → B(x) ∧ C(x) → D(x)", "A -> ((B & C) -> D)", "(A -> B) & (C -> D)"),
        ("∀x A(x) xor B(x) xor C(x)", "odd number", "ExactlyOne"),
        ("∀x A(x) ↔ B(x) ↔ C(x)", "A <-> (B <-> C)", "(A <-> B) & (B <-> C)"),
        (r"\forall X: (A(X) -> B(X) -> C(X))", "A -> (B -> C)", "domain line"),
        (r"\forall x~\exists y~R(x,y)", "read as 'not'", "plain space"),
        ("∀x,y x likes y → y does not like x", "two predicates", "spell them alike"),
        ("∃x f(x) = 1", "values 0 and 1", "ExactlyOne"),
        ("∀x P(x) ∨ Q(x), #P = 2", "comment", "|P|"),
        ("∀x P(x) ∨ Q(x)\nP = 2", "size of the domain", "weight P = 2"),
        ("∀x∀y∈N(x) E(y,x)", "relation of its own", "E(x, y)"),
        ("exists y: R(x,y) for all x", "one witness", "forall x first"),
        ("∀x such that P(x) → Q(x), ∃y P(y)", "a condition for the next", "colon"),
    ],
)
def test_a_doubtful_reading_is_named_with_what_to_write(text, reading, advice):
    warnings = "\n".join(parse(text).warnings)
    assert reading in warnings and advice in warnings


@pytest.mark.parametrize(
    "text",
    [
        "P | Q -> R",
        "Rain -> forall x: Wet(x)",
        "exists x (P(x) -> Q)",
        "forall x: P(x) and symmetric()",
        "forall x: P(x) or rainy; weight rainy = 2",
        "E>=3 x true",
        "(V x E=1 y B0(x, y) | U0(x))",
        "∀x∃y R(x,y) → P(x)",
        "∀x ((∃y R(x,y)) → P(x))",
    ],
)
def test_a_plain_sentence_has_no_warning(text):
    assert parse(text).warnings == ()


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("∀x∀y∀z R(x,y) ∧ R(y,z) → R(x,z)", "transitivity"),
        ("R is transitive", "three variables"),
        ("∀x ¬E(x,x), E is symmetric", "forall x, y: E(x, y) -> E(y, x)"),
        ("injective(F)", "permutation(F)"),
        ("planar(E)", "paths of any length"),
        ("graph(G) & eulerian(G)", "E=0 mod 2 y G(x, y)"),
        ("graph(G) & |G| is even", "G is a relation"),
        ("tree(B, C)", "no quantifier binds it"),
        ("E<=1 mod 2 x P(x)", "a residue takes ="),
        ("E=1 mod n x P(x)", "from 1 to 255"),
        ("∀x deg(x) = n - 1", "|{y : R(x, y)}|"),
        ("∀x deg(x) < x", "|{y : R(x, y)}|"),
        ("∀x colour(x) < n", "function(f)"),
        ("∀x x = 0 → P(x)", "from 1 to n"),
        ("all(a[i] or i < n - 1 for i in range(n))", "from 1 to n"),
        ("∀x∀y y < x + 1 mod n", "a circle has no order"),
        ("∀x∀y |x - y| = n", "a distance is compared with a number"),
        ("graph(B); given B(a, b)", "evidence must be unary"),
        ("R(x,y) -> R(y,x)", "put forall x:"),
        ("∀x P(x) ^ Q(x)", "write & for and, or xor"),
        ("∀x P(x) V Q(x)", "write |"),
        ("∀x P(x) xor Q(x) or R(x)", "add brackets"),
        ("∀x,y R(x,y) such that x ≠ y", "put the condition first"),
        ("∀x deg(x) = 1", "|{y : R(x, y)}|"),
        ("∀x M(x,x) = 2", "always false"),
        ("∀x f(x) <= 2 * x", "only arithmetic"),
        ("∀x R(x, x + 1)", "x < n"),
        ("∀x x is even", "x = 0 mod 2"),
        ("∀x∈ℕ P(x)", "n elements"),
        ("∀x,y R(x,y) → R(f(x),f(y))", "a function's value"),
        ("∀x,y m(x,y) = x", "one argument"),
        ("∀x,y {x,y} ∈ E", "pairs are ordered"),
        ("∀x exists an even number of y, z: R(y,z)", "binds one variable"),
        ("∀x,y exists another z: R(x,z)", "say it with !="),
        (r"\sum_{i,j} M_{ij} = 2", "pairs of R is |R|"),
        ("∀x if P(x) Q(x)", "if … then …"),
        ("∀x neither P(x) or Q(x)", "no nor"),
        ("∀x P(x) else Q(x)", "no if"),
        ("|A| = 2", "forall x: A(x) or not A(x)"),
    ],
)
def test_a_refusal_says_what_to_type_or_why_nothing_will_do(text, advice):
    with pytest.raises(ParseError) as caught:
        parse(text)
    assert advice in caught.value.reason


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "∀x,y nor(y,x) ∨ then(x, y) ∨ Or ( x , y )",
            "(V x V y nor(y, x) | then(x, y) | Or(x, y))",
        ),
        (
            "forall node other: with(node) | node = other",
            "(V node V other with(node) | node = other)",
        ),
        ("exists a b: all(a) & Not(b)", "(E a E b all(a) & Not(b))"),
        ("∀x P(x) implies that(x,x)", "(V x P(x) -> that(x, x))"),
        ("exists one: Ex (one)", "(E one Ex(one))"),
        ("∀y P(y) → rainy", "(V y P(y) -> rainy)"),
        ("(∀x P(x)) → Ax", "(V x P(x)) -> Ax()"),
        (r"$F \to \forall x\, T(x)$", "F -> (V x T(x))"),
    ],
)
def test_a_name_stays_a_name_though_it_could_be_a_keyword(text, expected):
    assert format_sentence(parse(text)) == expected


@pytest.mark.parametrize(
    ("words", "symbols"),
    [
        ("Ax and not both Bx and Cx", "Ax & ~(Bx & Cx)"),
        ("not both Ax and not Bx and Cx", "~(Ax & ~Bx) & Cx"),
        ("Ax and neither Bx nor Cx", "Ax & ~(Bx | Cx)"),
        ("neither Ax nor Bx nor Cx and Dx", "~(Ax | Bx | Cx) & Dx"),
        ("Ax and either Bx or Cx", "Ax & (Bx | Cx)"),
        ("it is not the case that Ax and Bx, Cx", "~(Ax & Bx) & Cx"),
        ("Ax but not Bx unless Ex", "~Ex -> Ax & ~Bx"),
        ("not either Ax or Bx", "~(Ax | Bx)"),
        ("either Ax and Bx or Cx and Dx", "Ax & Bx | Cx & Dx"),
        ("either both Ax and Bx or neither Ax nor Bx", "Ax & Bx | ~(Ax | Bx)"),
        ("if both Ax and Bx then neither Cx nor Dx", "Ax & Bx -> ~(Cx | Dx)"),
        ("Ax and either Bx or exists y: Rxy and Ay", "Ax & (Bx | (E y Rxy & Ay))"),
    ],
)
def test_paired_words_are_brackets(words, symbols):
    assert parse(f"forall x: {words}") == parse(f"forall x: {symbols}")


@pytest.mark.parametrize("comparison", ["=", "!=", "<", ">="])
@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("A_i + B_i + C_i", lambda a, b, c: a + b + c),
        ("2 * A_i - B_i C_i", lambda a, b, c: 2 * a - b * c),
        ("A_i + 0 * B_i + C_i", lambda a, b, c: a + c),
    ],
)
def test_arithmetic_on_entries(text, value, comparison):
    python = "==" if comparison == "=" else comparison
    ways = sum(eval(f"{value(*bits)} {python} 1") for bits in product((0, 1), repeat=3))
    assert list(iter_terms(parse(f"∀i {text} {comparison} 1"), 2)) == [ways, ways**2]


def test_sparing_a_third_variable_keeps_the_models():
    rng = random.Random(2)

    def literal(*names):
        atom = rng.choice([Atom("P", names[:1]), Atom("R", names), Atom("R", names[::-1])])
        return rng.choice([atom, atom, Not(atom)])

    def twins():
        seed = rng.random()
        # Now and then the two differ, and nothing may be rewritten.
        pairs = []
        for name in "yz":
            rng.seed(seed + (name == "z" and rng.random() < 0.2))
            pairs.append(And((literal(name, "x"), literal(name, rng.choice("xx" + name)))))
        return pairs

    rewritten = 0
    for _ in range(300):
        (of_y, of_z), same = twins(), Equal("y", "z")
        unique = Quantified("V", "z", rng.choice([Implies, Iff])(of_z, same))
        both = And((of_y, of_z, Not(same), literal("x", rng.choice("xxy"))))
        body = rng.choice(
            [
                Quantified("V", "y", Quantified("V", "z", Not(both))),
                Quantified("E", "y", Quantified("E", "z", both)),
                Quantified("V", "y", Or((Not(of_y), unique))),
                Quantified("E", "y", And((of_y, unique))),
                Quantified("E", "y", unique),
            ]
        )
        formula = Quantified(rng.choice("VE"), "x", body)
        narrower = narrow(formula)
        rewritten += is_wide(formula) and not is_wide(narrower)
        assert count_worlds(Sentence(Not(Iff(formula, narrower))), 3) == 0, formula
    assert rewritten > 60


def test_mangled_definitions_are_read_or_refused():
    rng = random.Random(4)
    texts = [row["typed"].replace("⏎", "\n").split(" ") for row in DEFINITIONS]
    read = 0
    for _ in range(4000):
        words, other = list(rng.choice(texts)), rng.choice(texts)
        at = rng.randrange(len(words))
        words[at : at + rng.randint(0, 2)] = rng.sample(other, rng.randint(0, 1))
        try:
            sentence = parse(" ".join(words))
        except ParseError:
            continue
        read += 1
        assert not is_wide(sentence.formula), words
    assert 400 < read < 3600
