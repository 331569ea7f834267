"""Tilings, against an exact cover by every placing of every tile."""

import random
from collections import Counter
from itertools import islice, permutations, product

import pytest

from streamgen.automata.frontier import sweep
from streamgen.errors import InputError
from streamgen.reading import read_name

PICTURES = {
    "monominoes": "#",
    "dominoes": "##",
    "straight trominoes": "###",
    "right trominoes": "## #.",
    "2 X 2 tiles": "## ##",
    "3 X 2 rectangles": "### ###",
    "3 X 3 squares": "### ### ###",
    "I tetrominoes": "####",
    "L tetrominoes": "### ..#",
    "T-shaped tetrominoes": "#. ## #.",
    "S tetrominoes": ".## ##.",
    "F pentominoes": "##. .## .#.",
    "L pentominoes": "#### #...",
    "N pentominoes": "###. ..##",
    "P pentominoes": "## ## #.",
    "T pentominoes": "#.. ### #..",
    "U pentominoes": "## #. ##",
    "V pentominoes": "### ..# ..#",
    "W pentominoes": "##. .## ..#",
    "X pentominoes": ".#. ### .#.",
    "Y pentominoes": "#### ..#.",
    "Z pentominoes": "#.. ### ..#",
}


def tilings(sides, names):
    box, placings = frozenset(product(*(range(1, each + 1) for each in sides))), set()
    for name in names:
        rows = enumerate(PICTURES[name].split())
        flat = [(y, x, 0) for y, row in rows for x, mark in enumerate(row) if mark == "#"]
        axes, signs = permutations(range(len(sides))), product((1, -1), repeat=len(sides))
        for order, ways, corner in product(axes, signs, box):
            turned = [
                [way * each[at] for at, way in zip(order, ways, strict=True)] for each in flat
            ]
            moves = [at - own for at, own in zip(corner, turned[0], strict=True)]
            cells = frozenset(tuple(map(sum, zip(each, moves, strict=True))) for each in turned)
            placings |= {cells} if cells <= box else set()

    def covers(bare):
        if not bare:
            return [frozenset()]
        first = min(bare)
        fitting = (each for each in placings if first in each and each <= bare)
        return [rest | {each} for each in fitting for rest in covers(bare - each)]

    return covers(box)


def check(name, n, expected):
    read = read_name(name)
    assert list(read.terms(n))[-1] == len(expected), name
    assert Counter(frozenset(map(frozenset, each)) for each in read.listing(n)) == Counter(expected)
    assert read_name(read.name).name == read.name


@pytest.mark.parametrize("tile", PICTURES)
def test_each_tile_lies_in_all_its_orientations(tile):
    n = 2 if tile in ("dominoes", "right trominoes") else 4
    expected = tilings((3, n), [tile, "monominoes"])
    check(f"tilings of a 3 X n rectangle using {tile} and monominoes", n, expected)


def test_random_sets_of_tiles():
    chance, found = random.Random(5), 0
    for _ in range(15):
        names = [chance.choice(list(PICTURES)[1:4]), *chance.sample(list(PICTURES)[2:], 2)]
        rows, n = chance.choice([(2, 6), (3, 4), (4, 3), (4, 4)])
        expected = tilings((rows, n), names)
        check(f"ways to tile an n X {rows} board with {', '.join(names)}", n, expected)
        found += len(expected)
    assert found > 200


def test_a_box_takes_its_tiles_in_every_direction():
    expected = tilings((2, 3, 2), ["dominoes", "2 X 2 tiles", "right trominoes"])
    check("tilings of a 2 X 2 X n box using dominoes, 1 X 2 X 2 bricks, L trominoes", 3, expected)


@pytest.mark.parametrize("other", ["monominoes", "right trominoes", "2 X 2 tiles"])
def test_no_four_tiles_meet_in_a_tatami_tiling(other):
    def is_tatami(tiling):
        owner = {cell: tile for tile in tiling for cell in tile}
        squares = (product((y, y + 1), (x, x + 1)) for y in (1, 2) for x in (1, 2, 3))
        return all(len(set(map(owner.get, each))) < 4 for each in squares)

    every = tilings((3, 4), ["dominoes", other])
    expected = list(filter(is_tatami, every))
    assert 0 < len(expected) < len(every)
    check(f"tatami tilings of a 3 X n room using dominoes and {other}", 4, expected)


@pytest.mark.parametrize(
    ("amount", "wanted"),
    [("exactly 5", [5]), ("at most n+1", range(6)), ("an odd number of", [5, 7])],
)
def test_the_number_of_tiles(amount, wanted):
    expected = [each for each in tilings((2, 4), ["monominoes", "dominoes"]) if len(each) in wanted]
    check(f"tilings of a 2 X n board by squares and dominoes, with {amount} tiles", 4, expected)


@pytest.mark.parametrize(
    ("name", "canonical", "terms"),
    [
        ("domino tilings of a 4 X n rectangle", None, [1, 5, 11, 36, 95]),
        ("dimer coverings of 4x(n-1) board", "domino tilings of a 4 X (n-1) rectangle", [1, 1, 5]),
        (
            "tilings of a 3 X n rectangle with n trominoes",
            "tilings of a 3 X n rectangle using trominoes of any shape (in any orientation)",
            [1, 3, 10, 23],
        ),
        (
            "ways to tile a 3 X n region with 1 X 1, 2 X 2 and 3 X 3 tiles",
            "tilings of a 3 X n rectangle using integer-sided square tiles",
            [1, 3, 6, 13],
        ),
        (
            "tilings of a 4 X n rectangle using integer-sided rectangular tiles of area 4",
            "tilings of a 4 X n rectangle using tetrominoes of shapes I, O (in any orientation)",
            [1, 2, 3, 9],
        ),
        (
            "ways to tile a strip of length n with squares and dominos",
            "tilings of a 1 X n rectangle using monominoes and dominoes",
            [1, 2, 3, 5],
        ),
    ],
)
def test_the_usual_names(name, canonical, terms):
    read = read_name(name)
    assert (read.name, list(read.terms(len(terms)))) == (f"Number of {canonical or name}.", terms)


def test_a_long_board_is_listed_at_once_and_tiles_that_touch_differ_in_their_letters():
    read = read_name("domino tilings of a 3 X 2n rectangle")
    for tiling in islice(read.listing(50), 3):
        rows = read.notation(tiling).split("/")
        cells = {(y, x): letter for y, row in enumerate(rows) for x, letter in enumerate(row)}
        pairs = [(at, (at[0] + down, at[1] + 1 - down)) for at in cells for down in (0, 1)]
        assert sum(cells[one] == cells.get(other) for one, other in pairs) == len(tiling) == 150
    with pytest.raises(InputError, match="limit is 100"):
        read.listing(51)


@pytest.mark.parametrize(
    ("name", "terms"),
    [
        ("ways to tile a 2 by n strip with squares and dominoes", [2, 7, 22, 71]),
        ("Ways To Cover A 3-by-2N Board With Dominoes", [3, 11, 41]),
        ("tilings of an n-board with squares or dominoes", [1, 2, 3, 5]),
        ("tilings of a 2 X n board into dominoes and square tetrominoes", [1, 3, 5, 11]),
        ("tilings of a 2 X n by 1 X 2 tiles", [1, 2, 3]),
        ("domino tilings of a 2n X 2n square", [2, 36, 6728]),
        ("tilings of an n X n board with integer-sided squares", [1, 2, 6, 40]),
    ],
)
def test_plain_wordings_and_square_boards(name, terms):
    read = read_name(name)
    assert list(read.terms(len(terms))) == terms and len(set(read.listing(2))) == terms[1]
    assert read_name(read.name).name == read.name


def test_too_wide_a_board_is_refused_when_it_is_counted(monkeypatch):
    monkeypatch.setattr(sweep, "MOST_MOVES", 500)
    with pytest.raises(InputError, match="over 500 entries"):
        list(read_name("domino tilings of a 24 X n rectangle").terms(1))


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("tilings of a 3 X n rectangle", "tiles are missing"),
        ("tilings of a 3 X n board using squares and 1 X 1 tiles", "integer-sided"),
        ("domino tilings of a 2 X n square", "equal sides"),
        ("tilings of an n X n square using integer-sided squares of area > 1", "all the squares"),
        ("domino tilings", "board is missing"),
        ("tilings of a 3 X n rectangle using squares", "integer-sided"),
        ("tilings of a 3 X n rectangle using hexominoes", "say which"),
        ("tilings of a 3 X n rectangle using 1 X 4 trominoes", "are not 1 X 4"),
        ("tilings of a 3 X n rectangle using 2 X 3 squares", "are not 2 X 3"),
        ("tilings of a 3 X n rectangle using X tetrominoes", "shape X"),
        ("tilings of a 3 X n rectangle using L-shaped tiles", "goes with"),
        ("tilings of a 3 X n rectangle using 1 X n tiles", "sides of a tile"),
        ("tilings of a 3 X n rectangle using integer-sided rectangles", "need an area"),
        ("domino tilings of a 3 X n rectangle using trominoes", "contradicts"),
        ("tilings of a 2 X 2 X n box using tetrominoes", "in a box"),
        ("tatami tilings of a 2 X 2 X n box using dominoes", "flat boards"),
    ],
)
def test_what_is_unclear_is_refused_with_its_reason(name, reason):
    with pytest.raises(InputError, match=reason):
        read_name(name)
