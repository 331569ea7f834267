"""A draft follows the OEIS's conventions, and its parts agree with each other."""

import json
import re
from contextlib import redirect_stdout
from io import StringIO
from math import comb, factorial

import pytest
from sympy import Symbol, fibonacci, sympify

from benchmarks.gp import HAS_GP, run_programs
from store.dump_index import find_sources, index_source
from streamgen.counting.recurrence.fitting import Fit
from streamgen.errors import InputError
from streamgen.explain.draft import draft_of
from streamgen.explain.draft.cautions import cautions_on
from streamgen.explain.draft.formulas import Known
from streamgen.explain.draft.zeros import comment_on, nonzero_sizes
from streamgen.names.amounts import Size
from streamgen.reading import by_statistic, read
from streamgen.series.growth import Growth
from tests.oeis_site import entry, field, write_clone

JARGON = re.compile(r"\b(models?|sentence|layer|family|record|predicate|labell|neighbour)|\bV x")


def drafted(text, folder, reach=16, **options):
    draft = draft_of(read(text), folder, None, reach, **options)
    assert draft.entry.isascii() and not JARGON.search(draft.entry + (draft.bfile or ""))
    return draft


def data_of(draft):
    return list(map(int, "".join(field(draft.entry, "[STU]")).split(",")))


def pari_of(draft):
    first, *rest = field(draft.entry, "o")
    return [first.removeprefix("(PARI) "), *rest]


@pytest.mark.parametrize(
    ("text", "size", "term", "formula"),
    [
        (
            "set partitions into blocks of size 2",
            "[2n]",
            lambda n: factorial(2 * n) // (factorial(n) * 2**n),
            "a(n) = (2*n - 1)*a(n-1) for n >= 1.",
        ),
        (
            "compositions with exactly one part of size 1, in which every part is 1 or 3",
            "of 3n+1 ",
            lambda n: n + 1,
            "a(n) = 2*a(n-1) - a(n-2) for n >= 2.",
        ),
    ],
)
def test_regular_zeros_are_left_out(tmp_path, text, size, term, formula):
    draft = drafted(text, tmp_path)
    [name], data = field(draft.entry, "N"), data_of(draft)
    assert size in name and field(draft.entry, "O")[0].startswith("0,")
    assert data == list(map(term, range(17))) == [read(name).a0, *read(name).terms(16)]
    assert formula in field(draft.entry, "F") and field(draft.entry, "C")[0].startswith("For every")
    assert "checked" not in draft.entry
    if HAS_GP:
        [run] = run_programs([(pari_of(draft), [16])])
        assert run.vectors == [list(map(str, data))]


def test_a_name_that_counts_on_2n_has_the_function_of_all_sizes(tmp_path):
    draft = drafted("set partitions of [2n] into blocks of size 2", tmp_path)
    assert field(draft.entry, "F")[:2] == [
        "a(n) = (2*n)! * [x^(2*n)] exp(x^2/2).",
        "a(n) = (2*n - 1)*a(n-1) for n >= 1.",
    ]


def test_zeros_that_were_only_seen_say_how_far():
    terms = [1, 1, 0, 2, 0, 5, 0, 9]
    assert nonzero_sizes(terms) == Size(2)
    assert comment_on("Number of things on n nodes.", Size(2), terms, None) == [
        "For every odd m > 1, as far as checked (m <= 8), there are no things on m nodes."
    ]


def test_a_later_exception_keeps_the_zeros(tmp_path):
    draft = drafted("compositions into parts 2 and 15", tmp_path, 20)
    assert "of n into" in field(draft.entry, "N")[0] and data_of(draft)[:4] == [1, 0, 1, 0]


def test_a_zero_that_is_a_convention_or_unwanted_is_left_out(tmp_path):
    assert field(drafted("binary words of length n-1", tmp_path).entry, "O") == ["1,2"]
    draft = drafted("binary words avoiding 11", tmp_path, offset=1)
    assert data_of(draft)[:3] == [2, 3, 5] and field(draft.entry, "O") == ["1,1"]
    assert field(draft.entry, "F")[:2] == [
        "G.f.: x*(2 + x)/(1 - x - x^2).",
        "a(n) = a(n-1) + a(n-2) for n >= 3.",
    ]


def test_a_sequence_that_ends_has_no_trailing_zeros(tmp_path):
    draft = drafted("compositions into at most 2 parts of size at most 3", tmp_path)
    assert data_of(draft) == [1, 1, 2, 3, 3, 2, 1]
    assert field(draft.entry, "K") == ["nonn,fini,full,easy"]


def test_a_sequence_of_zeros_is_refused(tmp_path):
    with pytest.raises(InputError, match="nothing to draft"):
        drafted("compositions into parts of size at least 30", tmp_path)


def test_the_example_is_of_a_size_at_which_the_conditions_bite(tmp_path):
    draft = drafted("Dyck paths avoiding UUU", tmp_path)
    [example] = field(draft.entry, "e")
    head, _, paths = example.removesuffix(".").partition(" are ")
    assert head == "The a(3) = 4 paths" and field(draft.entry, "K") == ["nonn,easy,walk"]
    assert set(paths.split(", ")) == {"UUDUDD", "UUDDUD", "UDUUDD", "UDUDUD"}


def test_a_sentence_is_named_and_shown_as_it_was_written(tmp_path):
    """Its plainest reading would negate U, and so misdescribe the listed sets."""
    draft = drafted("E=1 x ~U(x)", tmp_path, 6)
    assert "exactly one vertex is not red" in field(draft.entry, "N")[0]
    [example] = field(draft.entry, "e")
    assert example.startswith("The a(5) = 5 colorings are red = {") and "{1, 2, 3, 4}" in example


def test_guesses_come_last_and_earn_no_link_or_program():
    growth = Growth("2.000000", "a(n) ~ 2^n", False)
    known = Known(0, [1, 2, 4], None, None, False, Fit(((1,), (-2,)), 1), False, 40, growth, None)
    assert known.lines() == [
        "Conjecture: a(n) = 2*a(n-1) for n >= 1 (checked for n <= 40).",
        "Conjecture: a(n) ~ 2^n (a numerical estimate).",
    ]
    assert not (known.signature() or known.program() or known.is_proved)
    assert known._replace(is_fit_proved=True).signature()[0].endswith("signature (2).")


def test_without_a_formula_the_program_is_plain_python(tmp_path, monkeypatch):
    monkeypatch.setattr(Known, "program", lambda _: [])
    draft = draft_of(read("graph(likes)"), tmp_path, None, 4)
    first, *lines = field(draft.entry, "o")
    assert first == "(Python)" and not JARGON.search(draft.entry)
    with redirect_stdout(StringIO()) as printed:
        exec("\n".join([*lines[:-1], "print([a(n) for n in range(4)])"]), {})
    assert json.loads(printed.getvalue()) == data_of(draft)[:4] == [1, 1, 2, 8]


def test_a_triangle_of_an_automaton_has_its_function(tmp_path):
    draft = draft_of(by_statistic(read("compositions into odd parts"), "parts"), tmp_path, None, 8)
    [line], x, y = field(draft.entry, "F"), Symbol("x"), Symbol("y")
    function = sympify(line.removesuffix(".").partition(" = ")[2])
    assert (function - x * y / (1 - x * y - x**2)).simplify() == 0
    rows = [
        comb((n + k) // 2 - 1, k - 1) * ((n + k + 1) % 2)
        for n in range(1, 9)
        for k in range(1, n + 1)
    ]
    assert data_of(draft) == rows
    if HAS_GP:
        assert run_programs([(pari_of(draft), [36])])[0].vectors == [list(map(str, rows))]


def test_neighbours_are_cited(tmp_path):
    entries = [
        entry(900001, [1, *(2**n for n in range(40))], "All of them."),
        entry(900002, (int(fibonacci(n + 1)) for n in range(40)), "With a smaller bound."),
    ]
    [source] = find_sources({"dump": None, "clone": write_clone(tmp_path / "clone", entries)})
    index_source(tmp_path / "db", source)
    draft = drafted("compositions into parts of size at most 3", tmp_path / "db", 40)
    assert field(draft.entry, "Y") == [
        "Cf. A900001 (compositions of n), A900002 (compositions of n into parts of size at most 2)."
    ]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("binary words avoiding 11", None),
        ("permutations avoiding 1324", None),
        ("partitions into parts congruent to 1 or 4 mod 5", None),
        ("domino tilings of a 4 X n rectangle", None),
        ("binary words avoiding 0110100", "the long pattern 0110100"),
        ("binary words avoiding 0000 and 0101", "the patterns 0000 and 0101"),
        ("partitions with at most 17 parts", "a number as large as 17"),
        ("binary words avoiding 000, starting with 1, ending with 0", "3 conditions"),
        ("n X 3 binary arrays with no two adjacent 1's", "a condition on arrays"),
        ("V x (A(x) | C(x) | D(x))", "3 sets or relations"),
    ],
)
def test_arbitrary_parameters_get_a_warning(text, reason):
    warnings = cautions_on(read(text))
    assert [reason in each for each in warnings] == [True] if reason else not warnings
