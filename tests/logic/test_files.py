import pytest

from streamgen import parse
from streamgen.logic.files import Entry, read_sentences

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

    assert read(LIST) == [Entry(3, parse("V x E y B0(x,y)")), Entry(5, parse("E x U(x)"))]
    inline = "(∀X Loop(X,X) → Red(X)) ∧ (∃≥1 X Red(X)) ∧ |Loop| + 2|Red| ≤ 4; Red = 1/2, -1"
    assert read(PROBLEM) == [Entry(1, parse(inline), "3")]


def test_a_bad_line_spoils_only_itself():
    data = b"# caf\xe9\nE x P(x\nV = 7\nE x \xacP(x)\nE x P(x)\n"
    unclosed, domain, legacy, good = read_sentences(data)
    assert (unclosed.line, domain.line, legacy.line) == (2, 3, 4)
    assert "UTF-8" in legacy.reason
    assert good == Entry(5, parse("E x P(x)"))


def test_the_suffix_marks_a_problem_without_a_domain():
    data = b"E x P(x) &\nE x Q(x)\n"
    assert list(read_sentences(data, "a.wfomcs")) == [Entry(1, parse("E x P(x) & E x Q(x)"))]
