"""The names of triangles, totals and columns, whatever the family."""

from math import comb

import pytest

import streamgen
from streamgen import InputError
from streamgen.reading import read
from tests.rows import rows_of

NARAYANA = [[0, *(comb(n, k) * comb(n, k - 1) // n for k in range(1, n + 1))] for n in range(1, 7)]
CANONICAL = (
    "Triangle read by rows: T(n,k) is the number of Dyck paths of semilength n with k peaks."
)


@pytest.mark.parametrize(
    "name",
    [
        CANONICAL,
        "Dyck paths with exactly k peaks",
        "T(n,k) = number of Dyck paths of semilength n having k peaks, 1 <= k <= n.",
        "Triangle T(n, k) (n >= 1, 1 <= k <= n) read by rows: number of Dyck paths with k peaks",
        "Irregular triangle read by rows where T(n,k) is the number of Dyck paths with k peaks",
        "triangular array read by rows. T(n,k) gives the number of Dyck paths with k peaks (k ≥ 1)",
        "Number T(n,k) of Dyck paths with k peaks; triangle T(n,k), n>=0, 0<=k<=n, read by rows.",
        "T(n,k) is the number of Dyck paths with k peaks (n, k >= 0; k <= max(1, 2n-1))",
    ],
)
def test_a_triangle_is_named_in_many_ways(name):
    assert (read(name).name, rows_of(name)) == (CANONICAL, NARAYANA)


@pytest.mark.parametrize("closing", [", 0 <= k <= n", " (0 <= k <= n)", "; n>=1", ", k <= n."])
@pytest.mark.parametrize(
    ("objects", "fourth"),
    [
        ("binary words of length n with k runs avoiding 000, 111", [0, 0, 2, 6, 2]),
        ("compositions of n into k parts with no parts 1, 2", [0, 1]),
    ],
)
def test_a_closing_range_takes_no_item_from_a_list(objects, fourth, closing):
    assert streamgen.triangle(f"T(n,k) is the number of {objects}{closing}", rows=4)[3] == fourth


@pytest.mark.parametrize(
    ("name", "terms"),
    [
        ("functions with exactly 2 cyclic points", [0, 2, 12, 96]),
        ("Total number of matchings in the path graph on n nodes", [1, 2, 3, 5]),
    ],
)
def test_words_that_only_look_like_a_size_or_a_total_are_read(name, terms):
    assert streamgen.spectrum(name, 4) == terms


def test_a_triangles_terms_are_its_rows_in_one_list():
    assert streamgen.spectrum(CANONICAL, 25) == [each for row in NARAYANA for each in row][:25]
    assert list(streamgen.objects(CANONICAL, 2)) == [(tuple("UUDD"), 1), (tuple("UDUD"), 2)]


@pytest.mark.parametrize(
    ("name", "term"),
    [
        ("total number of peaks in all Dyck paths of semilength n", lambda n: comb(2 * n - 1, n)),
        ("Number of 1's in all binary words of length 2n", lambda n: n * 4**n),
        ("Total number of parts in all compositions of n.", lambda n: (n + 1) * 2**n // 4),
        (
            "Sum of the root degree over all ordered rooted trees with n edges",
            lambda n: 3 * comb(2 * n, n - 1) // (n + 2),
        ),
    ],
)
def test_a_total_adds_up_the_statistic_and_lists_as_many_objects(name, term):
    assert streamgen.spectrum(name, 9) == list(map(term, range(1, 10)))
    assert len(set(streamgen.objects(name, 3))) == term(3)
    assert read(read(name).name).name == read(name).name


@pytest.mark.parametrize(
    ("amount", "picked"),
    [("exactly 2", slice(2, 3)), ("at most two", slice(3)), ("at least 3", slice(3, None))],
)
def test_a_column_needs_no_condition_of_the_family(amount, picked):
    board = "tilings of a 2 X n rectangle with squares and dominoes"
    column = read(f"{board}, with {amount} tiles")
    terms = [sum(row[picked]) for row in rows_of(board, "tiles", 4)]
    assert list(column.terms(4)) == terms == [len(list(column.listing(n))) for n in range(1, 5)]
    assert list(read(column.name).terms(4)) == terms


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("Dyck paths of semilength k", "the size is n"),
        ("Dyck paths with at most k peaks", '"exactly k"'),
        ("Dyck paths with k peaks and k returns", "one statistic"),
        ("Dyck paths with no peak at height k", "k can only be"),
        ("Triangle read by rows: T(n,k) is the number of Dyck paths", "needs a statistic"),
        ("Sum of the peaks over all Dyck paths", "no sum of peaks is known"),
        ("Total number of wombats in all Dyck paths", '"peaks"'),
        ("Sum of the parts over all partitions of n", "total number of parts"),
        ("Total number of peaks in all Dyck paths with k returns", "by a statistic already"),
        ("matchings in the cycle graph with 5 edges", "write n for the size"),
        ("matchings in the cycle graph with exactly 5 edges", "write n for the size"),
        ("functions with 2 cyclic points", "write n for the size"),
        ("binary words with no run containing k 1's", "put a comma"),
        ("binary words of length n with exactly one run with two 1's", "put a comma"),
        ("graphs on n nodes with a component with k edges", "put a comma"),
        ("permutations of [n] with no cycle containing k fixed points", "of one cycle"),
        ("graphs on n nodes with two components with k edges", "put a comma"),
        ("permutations of [n] with k-cycles", "k is a size"),
        ("T(n,k) is the number of partitions of n into k parts, <= n/2", "column"),
    ],
)
def test_what_is_no_triangle_or_total_is_refused(name, said):
    with pytest.raises(InputError, match=said):
        read(name)


@pytest.mark.parametrize(
    ("name", "terms"),
    [
        ("Sum of the odd parts in all partitions of n into distinct parts", [1, 0, 4, 4, 9, 10]),
        ("Sum of largest parts of all partitions of n", [1, 3, 6, 12, 20, 35]),
    ],
)
def test_a_sum_of_things_adds_their_sizes(name, terms):
    assert streamgen.spectrum(name, 6) == streamgen.spectrum(read(name).name, 6) == terms


def test_a_row_at_size_zero_that_is_a_convention_is_refused():
    with pytest.raises(InputError, match="the largest part is a matter of convention"):
        streamgen.triangle("partitions of n-2", "largest part", 3)


def test_a_triangle_without_objects_has_empty_rows_and_no_terms():
    none = "partitions of 2n+1 into even parts, with k parts"
    assert streamgen.triangle(none, rows=3) == [[], [], []]
    with pytest.raises(InputError, match="all empty"):
        streamgen.spectrum(none, 1)


def test_no_recurrence_is_claimed_for_a_triangles_flat_terms():
    with pytest.raises(InputError, match="not for a triangle"):
        streamgen.find_recurrence("binary words with k 1's")
