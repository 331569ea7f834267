import gzip
import random
from pathlib import Path

import pytest

from streamgen import parse
from streamgen.logic.read.files import (
    MAX_BAD_LINES,
    MAX_BYTES,
    FileSentence,
    read_file,
    read_sentences,
)

LIST = "# two sentences, ¬ three\n\n  (V x E y B0(x, y))  \n \t\n∃x U(x) # trailing\n"
PROBLEM = """\
# coloured loops
\\forall X: (Loop(X,X) -> Red(X)) &
\\exists_{>=1} X: (Red(X))

beads = {a, b, c}
0.5 -1 Red
|Loop| + 2|Red| <= 4
"""


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_encodings(encoding, mark, newline):
    def read(text):
        return list(read_sentences((mark + text.replace("\n", newline)).encode(encoding)))

    assert read(LIST) == [
        FileSentence(3, parse("V x E y B0(x,y)")),
        FileSentence(5, parse("E x U(x)")),
    ]
    assert read("∀x P(x)\n") == [FileSentence(1, parse("V x P(x)"))]
    inline = "(∀X Loop(X,X) → Red(X)) ∧ (∃≥1 X Red(X)) ∧ |Loop| + 2|Red| ≤ 4; Red = 1/2, -1"
    assert read(PROBLEM) == [FileSentence(1, parse(inline), "3")]


def test_a_bad_line_spoils_only_itself():
    data = b"# caf\xe9\nE x P(x\nV = 7\nE x \xacP(x)\nE x P(x)\n"
    unclosed, domain, legacy, good = read_sentences(data)
    assert (unclosed.line, domain.line, legacy.line) == (2, 3, 4)
    assert "UTF-8" in legacy.reason
    assert good == FileSentence(5, parse("E x P(x)"))


def test_the_suffix_marks_a_problem_without_a_domain():
    data = b"E x P(x) &\nE x Q(x)\n"
    assert list(read_sentences(data, "a.wfomcs")) == [FileSentence(1, parse("E x P(x) & E x Q(x)"))]


def problem(text, name="a.wfomcs"):
    [entry] = read_sentences(text.encode(), name)
    return entry


@pytest.mark.parametrize("name", ["a.wfomcs", "-"])
@pytest.mark.parametrize(
    ("text", "ours"),
    [
        ("\\forall X: (A(X) -> B(X) -> C(X))\nV = 3", "∀X ((A(X) → B(X)) → C(X))"),
        ("\\forall X: (A(X) -> Tax -> AX)\nV = 3", "∀X ((A(X) → Tax) → AX())"),
        ("\\forall X: (A(X) | B(X))\nV = 3\n2 1 A 3 .5 B", "∀X A(X) ∨ B(X); A = 2; B = 3, 1/2"),
        (
            "\\forall X: (A(X) | B(X)) V = {a,\n b} 2 1 A |A| <= 2 3|B| >= 1 (|A| - |B|) = 0",
            "(∀X A(X) ∨ B(X)) ∧ |A| <= 2 ∧ 3|B| >= 1 ∧ |A| = |B|; A = 2",
        ),
    ],
)
@pytest.mark.filterwarnings("ignore::streamgen.ReadingWarning")
def test_a_problem_is_read_as_wfomc_reads_it(text, ours, name):
    sentence = problem(text, name).sentence
    assert (sentence, sentence.warnings) == (parse(ours), ())


@pytest.mark.parametrize(
    ("chain", "bracketed"),
    [
        ("A -> B -> C | D", "A -> (B -> C | D)"),
        ("A -> B -> C -> A & D", "(A -> B) -> (C -> A & D)"),
        ("A -> B -> C & D -> A", "(A -> (B -> C & D)) -> A"),
    ],
)
def test_where_wfomc_groups_to_the_right_we_follow_it_and_warn(chain, bracketed):
    sentence = problem(f"\\forall X: (P(X)) & ({chain})\nV = 1").sentence
    assert sentence == parse(f"(∀X P(X)) & ({bracketed})")
    assert "as WFOMC reads it" in sentence.warnings[0]


def test_a_quantifier_of_wfomc_ends_with_its_brackets():
    assert "free variable" in problem("\\forall X: (A(X)) & B(X)\nV = 3").reason


@pytest.mark.parametrize("name", ["a.wfomcs", "-"])
def test_a_missing_domain_line_is_named(name):
    error = problem("\\forall X: (A(X)) &\n\\exists X: (B(X))\n2 1 A\n", name)
    assert error.line == 3 and "domain line is missing" in error.reason
    assert "domain line is missing" in problem("\\forall X: (A(X))\n").sentence.warnings[0]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("E x P(x)", "a.MLN"),
        ("\\forall X: (\\exists Y: (R(X,Y))).\n~R(X,X).\n\npeople = 3\n", "-"),
        ("R(X,Y) -> R(Y,X).\n-1.5 \\exists Y: (R(X,Y))\nV = {a}\n", "a.wfomcs"),
        ("// declarations\nKnows(person, person)\n0.8 Knows(x, y) => Knows(y, x)\n", "a.txt"),
    ],
)
def test_a_markov_logic_network_is_refused_by_name(text, name):
    assert "Markov logic network (.mln)" in problem(text, name).reason


NAMES = b"# OEIS\n" + b"A000045 Fibonacci numbers: F(n) = F(n-1) + F(n-2).\n" * 3
WRONG_FILES = {
    "gzip file": gzip.compress(NAMES),
    "OEIS entries": NAMES,
    "--oeis-dump": b"A000045 ,0,1,1,2,3,5,8,\nA000079 ,1,2,4,8,\n",
    "not text": random.Random(1).randbytes(3000),
    "is plain text": b"\x7fELF\x02\x01\x01" + bytes(range(8)) * 100 + bytes(400) + b"main",
    "50 of its first 50 lines": b"".join(b"%d %d\n" % (n, n * n) for n in range(500)),
    "12 of its first 13 lines": b"Shopping\n" + b"two eggs, please\n" * 12,
    "20000 characters": b"(" * 100_000,
}


@pytest.mark.parametrize("cause", WRONG_FILES)
def test_a_file_of_another_kind_is_one_short_refusal(cause):
    [error] = read_sentences(WRONG_FILES[cause])
    assert cause in str(error) and len(str(error)) < 500


def test_an_endless_file_is_read_only_to_the_limit():
    data = read_file(Path("/dev/zero"))
    [error] = read_sentences(data)
    assert len(data) == MAX_BYTES + 1 and "limit of 16 MB" in str(error)


def test_a_list_that_turns_into_something_else_ends_there():
    *entries, last = read_sentences(b"E x P(x)\n" * 20 + b"1 2 3\n" * 1000)
    assert len(entries) == 20 + MAX_BAD_LINES and "in a row" in str(last)


def test_scattered_bad_lines_do_not_end_a_list():
    assert len(list(read_sentences(b"E x P(x)\nE x P(\n" * 150))) == 300


@pytest.mark.parametrize(
    "evidence", ["\nEdge(a,b)", "\n~Edge(a, b), P(a)", "\nP(a), Edge(a,b)", " Edge(a,b)"]
)
def test_evidence_on_a_relation_is_refused_as_such(evidence):
    error = problem("\\forall X: (Edge(X,X) | P(X))\nV = {a, b}" + evidence)
    assert error.reason.startswith("evidence must be unary")


@pytest.mark.parametrize(("name", "ours"), [("SUC", "PRED"), ("PRE2", "PRED2"), ("PRE", "PRED")])
def test_an_order_of_another_wfomc_is_a_free_predicate_with_a_warning(name, ours):
    text = "\\forall X: (\\forall Y: ({}(X,Y) -> P(X)))\nV = 4"
    [warning] = problem(text.format(name)).sentence.warnings
    assert "free predicate" in warning and f"write {ours}(X, Y) for {name}(X, Y)" in warning
    assert problem(text.format(ours)).sentence.is_any_order


def test_a_problem_of_wfomc_counts_pairs_and_names_predicates_as_it_likes():
    text = "\\forall X: (\\forall Y: ((E(X,Y) -> E(Y,X)) & odd(X)))\nV = 4\n2 1 E\n|E| = 6"
    assert problem(text).sentence.warnings == ()


@pytest.mark.parametrize("name", ["a.txt", "a.wfomcs"])
def test_a_file_of_comments_holds_no_sentence(name):
    assert list(read_sentences(b"# to do\n\n", name)) == []
