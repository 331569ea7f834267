"""Arrays and boards by their statistics: known triangles, plain twins, names, and what is mined."""

from collections import Counter
from itertools import islice, product
from math import comb

import pytest
from flint import fmpz_mat

from streamgen.automata.grid import automaton_of
from streamgen.errors import InputError
from streamgen.families.grids import FAMILY
from streamgen.families.grids.arrays import counting
from streamgen.reading import by_statistic, read
from tests.definitions import derived
from tests.rows import check_names, check_rows, rows_of, tallied

MIXED = "tilings of a 2 X n rectangle using monominoes, dominoes and trominoes"
APART = "n X 2 binary arrays with no two adjacent 1s"


@pytest.mark.parametrize(
    ("name", "by", "fourth"),
    [
        (APART, "ones", [1, 8, 18, 12, 2]),  # A035607
        (APART, "sum", [1, 8, 18, 12, 2]),
        ("matchings in the n-ladder graph", "size", [1, 10, 29, 26, 5]),  # A046741
        ("dominating subsets of the path tree P_n", "cardinality", [0, 0, 4, 4, 1]),  # A212633
        ("matchings in the fan graph F_{1,n}", "edges", [1, 7, 7]),  # A100898
        ("ways to place k nonattacking kings on an n X n board", None, [1, 16, 78, 140, 79]),
        ("tilings of a 2 X n board using dominoes and k 2 X 2 tiles", None, [5, 5, 1]),  # A128100
        ("domino tilings of a 2 X n rectangle with k vertical dominoes", None, [1, 0, 3, 0, 1]),
    ],
)
def test_a_known_triangle(name, by, fourth):
    assert rows_of(name, by, 4)[-1] == fourth


def test_counts_of_several_digits_keep_their_places():
    rows = rows_of("n X 3 binary arrays", "ones", 50)
    assert rows[-1] == [comb(150, k) for k in range(151)]


@pytest.mark.parametrize(
    ("by", "weights"),
    [("0's", (1, 0, 0)), ("twos", (0, 0, 1)), ("nonzero entries", (0, 1, 1)), ("sum", (0, 1, 2))],
)
def test_values_that_the_rules_treat_alike_are_told_apart_by_their_weights(by, weights):
    proper = [
        cells
        for cells in product(range(3), repeat=6)
        if all(cells[at] != cells[at + 2] for at in range(4))
        and all(cells[at] != cells[at + 1] for at in (0, 2, 4))
    ]
    row = tallied(sum(weights[cell] for cell in cells) for cells in proper)
    for shape in "n X 2", "2 X n":
        assert rows_of(f"{shape} 0..2 arrays with no adjacent elements equal", by, 3)[-1] == [*row]


def test_each_kind_of_tile_is_counted_as_its_cells_show():
    nouns = {
        (1, 1): ["monominoes"],
        (1, 2): ["dominoes", "horizontal dominoes"],
        (2, 1): ["dominoes", "vertical dominoes"],
        (1, 3): ["trominoes", "straight trominoes"],
        (2, 2): ["trominoes", "right trominoes"],
    }
    board = read(MIXED)
    extents = [
        [tuple(len(set(axis)) for axis in zip(*tile, strict=True)) for tile in tiling]
        for tiling in board.listing(4)
    ]
    found = [Counter(noun for e in each for noun in ["tiles", *nouns[e]]) for each in extents]
    assert {each.noun for each in board.statistics} == set().union(*found)
    for noun in set().union(*found):
        assert rows_of(MIXED, noun, 4)[-1] == [*tallied(each[noun] for each in found)]


@pytest.mark.parametrize(
    "name",
    [
        "(n-1) X 2 0..2 arrays with rows nondecreasing and an even number of 1s",
        "n X n binary arrays with no two adjacent 1s",
        "tilings of a 2 X (n+1) rectangle using monominoes and dominoes, with at most 4 tiles",
        "tilings of a 2 X n rectangle using monominoes and dominoes, with an odd number of tiles",
        "tilings of a 1 X 2n rectangle using monominoes and dominoes, with n+1 tiles",
        "tilings of a 2 X 2 X n box using dominoes and 2 X 2 tiles",
        "tilings of an (n+1) X (n+1) square using dominoes and right trominoes",
        "minimum dominating sets in the (n+2)-prism graph",
        "matchings of even size in the fan graph F_{2,n}",
        "proper 3-colorings of the (n+3)-wheel graph",
    ],
)
def test_rows_count_the_objects_under_each_kind_of_condition(name):
    definition = read(name)
    for statistic in definition.statistics:
        assert check_rows(definition, statistic, last=3, most=60)
        zero = definition.row_at_zero(statistic)
        assert (None if zero is None else sum(zero)) == definition.a0
    check_names(definition, definition.statistics[-1], last=2)


@pytest.mark.parametrize(
    ("name", "by"),
    [
        ("n X 3 0..2 arrays with no adjacent elements equal", "sum"),
        ("proper 3-colorings of the cycle graph C_n", "color 2"),
        ("tilings of a 2 X n rectangle using monominoes and dominoes", "vertical dominoes"),
    ],
)
def test_the_rows_obey_a_recurrence_within_their_bound(name, by):
    triangle = by_statistic(read(name), by)
    order = triangle.recurrence_bound
    at_3 = [sum(c * 3**k for k, c in enumerate(row)) for row in triangle.by_size(2 * order + 3)]
    windows = [at_3[start : start + order + 1] for start in range(order + 3)]
    assert fmpz_mat(windows).rank() == fmpz_mat([each[:-1] for each in windows]).rank() > 1


def test_k_may_be_the_first_condition_of_an_array():
    rows = rows_of("n X n binary matrices with exactly k ones and no zero rows or columns", last=3)
    assert rows == [[0, 1], [0, 0, 2, 4, 1], [0, 0, 0, 6, 45, 90, 78, 36, 9, 1]]


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("n X k binary arrays", "gives a table"),
        ("domino tilings of a 2k X n rectangle", "gives a table"),
        ("n X 2 binary arrays with k 2's", "do not have the value 2"),
        ("n X 2 binary arrays with at most k 1's", "exactly k"),
        ("n X 2 binary arrays with every 1 adjacent to one 0 and k 1's", "does not fit"),
        ("Half the number of n X 2 binary arrays with k 1's", "whole number"),
        ("Total number of 1's in all half the number of n X 2 binary arrays", "have none"),
        ("Total number of vertical dominoes in all domino tilings of an n X 2 board", '"tiles"'),
        (f"{MIXED}, with k dominoes, with 2 monominoes", "that of one kind"),
    ],
)
def test_what_has_no_sure_triangle_is_refused(name, reason):
    with pytest.raises(InputError, match=reason):
        read(name)


def test_rows_that_outgrow_their_room_are_refused(monkeypatch):
    free = automaton_of([], 2, 1, 9)
    assert len(list(islice(free.by_weight(bytes((0, 1)), 80), 99))) == 9
    monkeypatch.setattr(counting, "_ROW_BYTES", 200)
    with pytest.raises(InputError, match="next row"):
        rows_of(APART, "ones", 30)


def test_the_plainest_triangles_are_mined_and_none_that_has_one_count_in_a_row():
    mined = {(each.base.name[10:-1], each.statistic.noun) for each in derived("grids", 3)}
    assert mined >= {
        ("n X 2 binary arrays", "1's"),
        ("matchings in the 2 X n grid graph", "edges"),
        ("dominating sets in the path graph P_n", "vertices"),
        ("domino tilings of a 2 X n rectangle", "vertical dominoes"),
        ("tilings of a 2 X n rectangle using dominoes and 2 X 2 tiles", "tiles"),
    }
    assert ("domino tilings of a 2 X n rectangle", "tiles") not in mined
    assert not [name for name, _ in mined if name.startswith(("perfect", "spanning trees"))]


def test_the_places_that_codes_hold_are_pinned():
    def nouns(definition):
        return ", ".join(each.noun for each in definition.statistics)

    assert nouns(read("n X 2 0..2 arrays")) == "1's, 0's, 2's, nonzero elements, element sum"
    assert nouns(read(MIXED)) == (
        "tiles, monominoes, dominoes, straight trominoes, right trominoes, trominoes, "
        "vertical dominoes, horizontal dominoes"
    )
    assert FAMILY.decode(FAMILY.code(1, bytes((255, 1, 201)))).name.endswith("vertical dominoes.")
