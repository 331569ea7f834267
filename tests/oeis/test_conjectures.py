"""Reading the conjectures in an entry's lines."""

import pytest

from streamgen.oeis.conjectures import Frame, conjectures_in
from streamgen.oeis.expressions import FormulaError, expression_of

TWICE, SIGNED = "a(n) = 2*a(n-1)", " - _Zoë O'Name_, Jan 01 2020"


@pytest.mark.parametrize(
    ("line", "text", "frame"),
    [
        (f"Empirical: {TWICE}", TWICE, {}),
        (f"Empirical: {TWICE} for n>5.{SIGNED}", TWICE, {"start": 6}),
        (f"Conjecture: {TWICE}, n >= 5. [From A. B. Name, Jan 1 2020]", TWICE, {"start": 5}),
        (f"Conjecture: D-finite with recurrence {TWICE} (n > 5)", TWICE, {"start": 6}),
        (f"{TWICE} for n>1 (conjectured).{SIGNED}", TWICE, {"start": 2}),
        (f"Empirical (for n>=3): {TWICE}", TWICE, {"start": 3}),
        (f"Empirical for n mod 3 = 1: {TWICE}", TWICE, {"modulus": 3, "residue": 1}),
        (f"It appears that {TWICE} for even n>2", TWICE, {"modulus": 2, "start": 3}),
        ("Empirical: a(n) = 2·a(n−1) for n ≥ 4", TWICE, {"start": 4}),
        ("Empirical g.f.: G.f.: x/(1-x²) .", "x/(1-x^2)", {"kind": "ordinary"}),
        ("G.f. (conjectured): A(x) = 1/[1-x]", "1/[1-x]", {"kind": "ordinary"}),
        ("Conjectured e.g.f.: exp(2x)", "exp(2x)", {"kind": "exponential"}),
    ],
)
def test_a_line_is_read_with_its_range(line, text, frame):
    [found], unread = conjectures_in([line])
    assert (found.text, found.frame, unread) == (text, Frame(is_hedged=True, **frame), [])


def test_a_block_marks_its_own_lines_only():
    lines = ["a(n) = 1.", "Conjectures from _A. Name_, Jan 01 2020: (Start)", "a(n) = 2; a(n) = 3."]
    found, _ = conjectures_in([*lines, "G.f.: x. (End)", "a(n) = 4."])
    assert [each.text for each in found] == ["a(n) = 2", "a(n) = 3", "x"]
    assert all(each.frame.is_plain for each in found)


@pytest.mark.parametrize(
    "lines",
    [
        [f"Empirical: {TWICE}; n is prime"],
        [f"Empirical: {TWICE},", "for squarefree n."],
        ["Conjectures for prime n: (Start)", TWICE],
        ["Conjectures: (Start)", "Let n be prime.", TWICE],
    ],
)
def test_words_that_are_not_understood_may_restrict_a_conjecture(lines):
    [found], _ = conjectures_in(lines)
    assert (found.text, found.frame.is_plain) == (TWICE, False)


@pytest.mark.parametrize("rest", ["for n < 9", "for 1<n<9", "if n is prime", "+ A000001(n)", "= 3"])
def test_an_unknown_ending_leaves_it_unread(rest):
    line = f"Empirical: {TWICE} {rest}"
    assert conjectures_in([line]) == ([], [line])


@pytest.mark.parametrize(
    "text",
    [
        *("1/2x", "1/(1-x)(1+x)", "2^2n", "2^n^2", "1.5", "2 3", "(1+x]", "1+", "", "n!"),
        *("__import__('os')", "9^(9^9)", "((9^99)^99)^99", "x^99999", "٣"),
        pytest.param("(" * 999 + "n" + ")" * 999, id="deep"),
        pytest.param("9" * 5000, id="long"),
    ],
)
def test_what_is_ambiguous_unknown_or_huge_is_refused(text):
    with pytest.raises(FormulaError):
        expression_of(text)
