"""Arrays by name: their terms and objects against plain enumeration, and what is refused."""

import random
import re
from itertools import islice, pairwise, product

import pytest

from streamgen.errors import InputError, ParseError, UnsupportedError
from streamgen.families.grids.arrays import counting
from streamgen.reading import read, read_name
from tests.families.grids.array_meanings import MEANINGS, A, D, H, V, arrays, blocks, runs

SHAPES = (
    ("n X 3 binary", lambda n: (n, 3), 2, 3),
    ("3 X n 0..1", lambda n: (3, n), 2, 3),
    ("2Xn 0..2", lambda n: (2, n), 3, 2),
)


def allowed(shape, values, *phrases):
    return [a for a in arrays(*shape, values) if all(MEANINGS[p](a, values) for p in phrases)]


@pytest.mark.parametrize("phrase", MEANINGS, ids=lambda phrase: phrase[:60])
def test_each_phrase_counts_and_lists_what_it_means_and_reads_back(phrase):
    sizes = set()
    for head, shape, values, last in SHAPES:
        subject = read_name(f"{head} arrays {phrase}")
        expected = [allowed(shape(n), values, phrase) for n in range(1, last + 1)]
        assert list(subject.terms(last)) == list(map(len, expected)), head
        assert sorted(subject.listing(last)) == expected[-1], head
        assert subject.objects(2) == expected[1], head
        sizes |= {len(each) / len(arrays(*shape(n), values)) for n, each in enumerate(expected, 1)}
    assert sizes - {0, 1}
    assert read_name(subject.name).name == subject.name


def test_random_pairs_of_phrases_count_the_arrays_that_obey_both():
    rng, inhabited = random.Random(24), 0
    # Left out are those that take their directions, or their mistakes, from another phrase.
    is_alone = re.compile("with (?!no two adjacent|no isolated|.*lexicographic)").match
    phrases = list(filter(is_alone, MEANINGS))
    for _ in range(25):
        pair, (head, shape, values, last) = rng.sample(phrases, 2), rng.choice(SHAPES)
        subject = read_name(f"{head} arrays {pair[0]}, and {pair[1]}")
        expected = len(allowed(shape(last), values, *pair))
        assert subject.all_terms(last)[-1] == expected, subject.name
        assert read_name(subject.name).name == subject.name
        inhabited += bool(expected)
    assert inhabited > 10


@pytest.mark.parametrize(
    ("name", "terms"),
    [
        ("n X 3 binary arrays with no two adjacent 1s", [5, 17, 63, 227, 827, 2999, 10897]),
        (
            "Number of n X 2 0..2 arrays with every 0 next to a 1 and every 1 next to a 2 "
            "horizontally, diagonally or antidiagonally.",
            [3, 23, 145, 887, 5487, 33957, 210039],
        ),
        ("n X n binary matrices with no two adjacent 1's", [2, 7, 63, 1234, 55447, 5598861]),
        ("(n+1) X (1+1) 0..2 arrays with rows and columns nondecreasing", [20, 50, 105, 196]),
        ("2n X 1 binary arrays avoiding 11 vertically", [3, 8, 21, 55]),
        ("n X n (0,1) matrices with row and column sums 2", [0, 1, 6, 90, 2040]),
        ("nX2 arrays over {0,1,2} with no two equal adjacent entries", [6, 18, 54]),
        ("Half the number of n X 2 binary arrays with no adjacent elements equal", [1, 1, 1]),
    ],
)
def test_known_counts(name, terms):
    subject = read(name)
    assert list(subject.terms(len(terms))) == terms
    assert read(subject.name).name == subject.name


def test_the_lines_of_subblocks_are_those_of_the_array():
    subject = read(
        "(n+2) X 3 0..1 arrays with no 3 X 3 subblock diagonal sum 0 and no row sum 1 or 3"
    )
    expected = [
        a
        for a in arrays(3, 3, 2)
        if all(sum(b[::4]) for b in blocks(a, 3, 3).values())
        and all(sum(row) in (0, 2) for row in a)
    ]
    assert list(subject.listing(1)) == expected != []


def test_a_defective_colouring_has_so_many_equal_pairs():
    subject = read(
        "defective 3-colorings of an n X 2 0..2 array connected horizontally, vertically, "
        "diagonally and antidiagonally with exactly two mistakes"
    )
    pairs = [sum(x == y for x, y in runs(a, 2, H, V, D, A)) for a in arrays(3, 2, 3)]
    assert subject.all_terms(3)[-1] == pairs.count(2) > 0


def test_terms_are_exact_far_past_one_machine_word():
    assert read("n X 5 0..6 arrays").all_terms(40) == [7 ** (5 * n) for n in range(1, 41)]


def test_a_large_array_is_listed_at_once_and_written_by_rows():
    subject = read("2 X n binary arrays with row sums 50 and no two 1s adjacent vertically")
    [first] = islice(subject.listing(100), 1)
    assert subject.notation(first) == f"{'0' * 50}{'1' * 50} / {'1' * 50}{'0' * 50}"


def test_a_picture_has_a_tile_and_a_digit_for_each_cell():
    picture = read("n X 3 0..2 arrays").draw(((0, 1, 2), (2, 0, 0)))
    assert picture.text == ["012", "200"]
    assert [shape.text for shape in picture.shapes if shape.shape == "text"] == list("012200")
    assert len({tuple(shape.at) for shape in picture.shapes if shape.shape == "cell"}) == 6


@pytest.mark.parametrize(
    ("phrase", "a0"),
    [("with no two adjacent 1s", 1), ("with exactly two 1s", 0), ("with upper left zero", None)],
)
def test_the_empty_array(phrase, a0):
    assert read(f"n X 2 binary arrays {phrase}").a0 == a0


def test_the_canonical_name_shows_the_conventions():
    one = read("n X 2 binary arrays with no two 1s adjacent vertically or diagonally")
    assert one.name.endswith("adjacent vertically or nw-se diagonally.") and one.warnings
    other = read("n X 2 0..2 arrays with every 0 next to a 1 diagonally, no adjacent values equal")
    assert "vertical" not in other.name and other.warnings


@pytest.mark.parametrize(
    ("name", "kind", "cause"),
    [
        ("n X 3 arrays with no two adjacent 1s", ParseError, "range of values"),
        ("n X 3 1..3 arrays", ParseError, "start at 0"),
        ("3 X 4 binary arrays", ParseError, "write n for one side"),
        ("n X (n+1) binary arrays", UnsupportedError, "must be equal"),
        ("n X 25 binary arrays", UnsupportedError, "between 1 and 24"),
        ("n X 2 0..32 arrays", UnsupportedError, "between 2 and 32"),
        ("n X 3 binary arrays avoiding 012 vertically", ParseError, "the value 2"),
        ("n X 3 binary arrays with values 0..2 introduced in row major order", ParseError, "0..2"),
        ("n X 3 binary arrays with rows and rows unimodal", ParseError, "twice"),
        ("n X 3 binary arrays with rows or columns unimodal", UnsupportedError, 'not "or"'),
        ("n X 3 binary arrays with no three consecutive 1s in a row", ParseError, "fit"),
        ("n X 3 binary arrays with every 0 next to one 1", UnsupportedError, "at least one"),
        ("n X 3 binary arrays with each entry not equal to a neighbor", ParseError, 'not "a"'),
        ("n X 3 binary arrays with diagonal sum 2", ParseError, "rows and columns"),
        ("n X 3 binary arrays with every 2 X 3 subblock singular", ParseError, "cannot be said"),
        ("n X 3 binary arrays with rows and columns in nondecreasing order", ParseError, "fit"),
        (
            "n X 3 binary arrays with every 1 next to a 0 horizontally and vertically",
            ParseError,
            "ambiguous",
        ),
        (
            "n X 3 binary arrays with every element equal to any king-move neighbor",
            ParseError,
            '"some" or "all"',
        ),
        (
            "n X 3 binary arrays with every 3 X 3 subblock row sum 1",
            UnsupportedError,
            "no 3 X 3 subblock",
        ),
        (
            "Half the number of n X 3 binary arrays with no two adjacent 1s",
            UnsupportedError,
            "whole number",
        ),
        ("n X 3 3-colorings", ParseError, "proper 3-colorings"),
        ("n X 3 0..2 arrays with two adjacent elements different", ParseError, "does not fit"),
    ],
)
def test_refusals_name_their_cause(name, kind, cause):
    with pytest.raises(kind, match=cause):
        read_name(name)


@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        ("without adjacent 1s", lambda rows, columns: not _has_pair(rows + columns, (1, 1))),
        (
            "with adjacent entries differing by at most 1",
            lambda rows, columns: not _has_pair(rows + columns, (0, 2), (2, 0)),
        ),
        (
            "with weakly increasing rows and columns",
            lambda rows, columns: all(list(line) == sorted(line) for line in rows + columns),
        ),
        (
            "with no two 2s in the same row or column",
            lambda rows, columns: all(line.count(2) < 2 for line in rows + columns),
        ),
        (
            "with at least one 1 in each row and each column",
            lambda rows, columns: all(1 in line for line in rows + columns),
        ),
        ("with even row sums", lambda rows, _: all(sum(row) % 2 == 0 for row in rows)),
        ("with no column summing to 1 or 2", lambda _, columns: not {1, 2} & {*map(sum, columns)}),
    ],
)
def test_a_textbook_wording(condition, holds):
    every = product(product(range(3), repeat=3), repeat=2)
    meant = {rows for rows in every if holds(rows, tuple(zip(*rows, strict=True)))}
    assert set(read_name(f"2 by N ternary matrices {condition}").listing(3)) == meant


def test_a_usage_that_differs_from_everyday_english_gets_a_warning():
    for said, cause in [
        ("no two 1s adjacent horizontally, vertically or diagonally", "antidiagonal"),
        ("no 1 adjacent to two 0s", "exact"),
    ]:
        read = read_name(f"n X 3 binary arrays with {said}")
        assert cause in read.warnings[0] and not read_name(read.name).warnings


def test_a_second_trend_may_be_of_the_subblocks_or_of_the_cells():
    said = "every 2 X 2 subblock sum nonincreasing horizontally and nondecreasing vertically"
    with pytest.raises(InputError, match="several readings") as refusal:
        read_name(f"n X 3 binary arrays with {said}")
    readings = [line.strip() for line in refusal.value.reason.splitlines()[1:]]
    assert [read_name(each).name for each in readings] == readings and len(readings) == 2


def _has_pair(lines, *pairs):
    return any(pair in pairs for line in lines for pair in pairwise(line))


def test_far_too_wide_an_array_is_refused_without_exploring_it(monkeypatch):
    widths, automaton_of = [], counting.automaton_of

    def watched(tallies, values, width, most):
        widths.append(width)
        return automaton_of(tallies, values, width, most)

    monkeypatch.setattr(counting, "automaton_of", watched)
    with pytest.raises(InputError, match="past the limit"):
        list(read_name("n X 20 0..3 arrays with no adjacent elements equal").terms(1))
    assert max(widths) < 10


def test_too_many_fillings_or_states_are_refused_and_square_arrays_keep_their_terms(monkeypatch):
    with pytest.raises(InputError, match="16 cells"):
        read("n X 4 0..2 arrays with every 4 X 4 subblock summing to 9").all_terms(1)
    monkeypatch.setattr(counting, "MOST_STATES", 60)
    terms = read("n X n binary arrays with no two adjacent 1s").terms(9)
    assert list(islice(terms, 3)) == [2, 7, 63]
    with pytest.raises(InputError, match="limit of 60 states"):
        list(terms)
