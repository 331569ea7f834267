"""The names of tilings, such as "ways to tile a 4 X n board with 1 X 1 and 2 X 2 tiles"."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from math import prod
from typing import Any, NamedTuple

from streamgen.families.grids.boards.board import MOST_ROWS
from streamgen.families.grids.boards.naming.sides import (
    SIDES,
    Sides,
    checked_amount,
    checked_rows,
    is_square,
    named,
    qualities_in,
    so_many,
    split,
    with_amount,
)
from streamgen.families.grids.boards.naming.tiling_examples import EXAMPLES
from streamgen.families.grids.boards.polyominoes import NOUNS, SHAPES, Tile, brick, squares
from streamgen.families.grids.boards.statistics import TILES, of_kinds
from streamgen.families.grids.boards.tiling import ANY_WAY, TATAMI, Tiling
from streamgen.names.amounts import Amount, K, Varying, listed
from streamgen.names.said import (
    MeaninglessError,
    MisparsedError,
    Quality,
    Statement,
    UncountableError,
    as_amount,
)
from streamgen.names.wording import Table, Wording
from streamgen.seam.countable import Countable
from streamgen.seam.statistics import Statistic

_RULES = """
%override name: _NUMBER_OF? OBJECTS _OF? board using remarks -> tiling
    | _NUMBER_OF? OBJECTS using                 -> without_board
board: (_A | _THE)? SIDES (_BOARD | _ROW | _AREA)? -> board   // a 4 X n rectangle
    | (_A | _THE)? SIDES _SQUARE                -> square
    | (_A | _THE)? _ROW _OF _LENGTH SIZE        -> strip
    | (_A | _THE)? SIZE _ROW                    -> strip        // an n-board
using:                                          -> nothing
    | _USING groups                             -> using
    | _USING amount group                       -> using_so_many // using n trominoes
    | _USING groups _COMMA? _AND amount group   -> using_last   // using squares and k dominoes
    | _USING SIDES _MATS                        -> mats
groups: group                                   -> one
    | groups _COMMA _AND? group                 -> appended
    | groups _COMMA? _OR group                  -> appended
    | groups _AND group                         -> appended
group: TILES                                    -> first
    | KIND                                      -> of_any_shape
    | KIND _ANY_SHAPE                           -> of_any_shape
    | KIND LETTERS                              -> of_shapes    // pentominoes of shapes P, U
    | letters KIND?                             -> shaped       // L and T tetrominoes
    | SIDES KIND?                               -> of_sides     // 1 X 3 trominoes
    | _STRAIGHT SIDES KIND                      -> straight
    | _STRAIGHT KIND                            -> in_line
    | KIND _OF _SIDES SIDES                     -> sides_after
    | _WHOLE KIND                               -> whole        // integer-sided squares
    | _WHOLE KIND _OF _AREA numbers             -> whole
letters: LETTER                                 -> one
    | letters _COMMA _AND? LETTER               -> appended
    | letters _AND LETTER                       -> appended
remarks:                                        -> nothing
    | remarks _COMMA? SAID                      -> joined
    | remarks _COMMA? _USING amount KIND        -> in_all       // with at most 5 tiles
    | remarks _COMMA? _USING amount group       -> of_a_kind    // with k 2 X 2 tiles
%declare SIDES TILES KIND LETTER LETTERS _BOARD _ROW _LENGTH _USING _ANY_SHAPE _STRAIGHT _SIDES
%declare _WHOLE _AREA _MATS _SQUARE
"""


class _Kind(NamedTuple):
    """A noun for tiles, and what it says of them."""

    word: str
    area: int = 0


class _Whole(NamedTuple):
    """All the squares or rectangles that fit the board, and have such an area."""

    word: str
    areas: Amount


_Group = frozenset[Tile] | _Whole | _Kind
"""A noun alone is left for the whole name to settle."""
_SQUARES, _TILES = _Kind("squares"), _Kind("tiles")
_ONE_STATISTIC = "beside the number of all the tiles, a name can give that of one kind, and one k"


def _define(statements: Sequence[Statement]) -> Countable:
    if len({each for each in statements if isinstance(each, Quality) and each.name == "kind"}) > 1:
        raise UncountableError(_ONE_STATISTIC)
    said = qualities_in(statements, ("board", "tiles", "amount", "k", "kind", "tatami"))
    if "board" not in said:
        raise MeaninglessError('the board is missing, as in "tilings of a 4 X n rectangle"')
    sides = said["board"]
    fixed, columns = split((MOST_ROWS, sides[1]) if is_square(sides) else sides)
    checked_rows(prod(fixed))
    layers, rows = [1, *fixed][-2:]
    if "tiles" not in said:
        raise MeaninglessError('the tiles are missing, as in "using monominoes and dominoes"')
    if layers > 1 and said.get("tatami"):
        raise UncountableError("the tatami rule is for flat boards")
    groups = said["tiles"]
    tiles = frozenset(tile for each in groups for tile in _tiles(each, groups, layers, rows))
    if not tiles:
        raise MeaninglessError("no such tile fits the board")
    if is_square(sides) and any(map(_is_endless, groups)) and tiles != squares(1, rows):
        raise UncountableError("on a square board, take all the squares or name each tile")
    statistic, asked = TILES, said.get("k")
    if "kind" in said:
        group, values = said["kind"]
        statistic = _statistic(group, groups, tiles)
        if statistic is TILES and values is not K:
            others = (each for each in statements if each != Quality("kind", said["kind"]))
            return _define([*others, *so_many(values)])
        if asked:
            raise UncountableError(_ONE_STATISTIC)
        asked = values
    amount, areas = said.get("amount", Amount.ANY), {each.area for each in tiles}
    if (
        isinstance(amount, Varying)
        and amount.comparison == "="
        and len(areas) == 1
        and not is_square(sides)
    ):
        # "Using n pentominoes" on a 5 X n board says only what must be so.
        covered = [max(areas) * each for each in amount.size]
        amount = Amount.ANY if covered == [layers * rows * each for each in columns] else amount
    board = Tiling(rows, tiles, layers, "tatami" in said, columns=columns, amount=amount)
    is_turned = not isinstance(sides[0], int) and not is_square(sides)
    found = named(replace(board, is_square=is_square(sides), is_turned=is_turned))
    return with_amount(found, statistic, asked) if asked else found


def _statistic(group: _Group, groups: Sequence[_Group], tiles: frozenset[Tile]) -> Statistic:
    """Find the statistic that counts those of the tiles which a group names."""
    if isinstance(group, frozenset):
        meant = group
    elif isinstance(group, _Kind) and group.area:
        meant = frozenset(each for each in tiles if each.area == group.area)
    else:
        meant = tiles & squares(1, MOST_ROWS) if group == _SQUARES else frozenset()
        if len(meant) > 1 and _SQUARES in groups:
            raise MeaninglessError('say "1 X 1 tiles", or the sides of the counted squares')
    kinds = {tiles: TILES} | {each.what: each for each in of_kinds(tiles)}
    if meant not in kinds:
        nouns = listed([f'"{each.noun}"' for each in kinds.values()], "or")
        raise MeaninglessError(f"these tilings can have a number of {nouns}")
    return kinds[meant]


def _is_endless(group: _Group) -> bool:
    return isinstance(group, _Whole) and not group.areas.is_finite


def _tiles(group: _Group, groups: Sequence[_Group], layers: int, rows: int) -> Iterable[Tile]:
    if isinstance(group, frozenset):
        return group
    if isinstance(group, _Kind) and group.area:
        if layers > 1 and group.area > 3:
            raise UncountableError(f"in a box, say which {group.word} are meant")
        return SHAPES[group.area].values()
    if layers > 1:
        raise MeaninglessError(f'in a box, give the sides of the {group.word}, as in "1 X 2 X 2"')
    if isinstance(group, _Kind):
        # Beside other tiles, "squares" are of one cell, as in "squares and dominoes".
        if len(groups) == 1 or frozenset([brick(1, 1)]) in groups or _Kind(NOUNS[1], 1) in groups:
            raise MeaninglessError('say "1 X 1 tiles" or "integer-sided square tiles"')
        return [brick(1, 1)]
    if group.word == "squares":
        return (each for each in squares(1, rows) if each.area in group.areas)
    if not group.areas.is_finite or group.areas.start > MOST_ROWS + 1:
        raise UncountableError(f"rectangular tiles need an area, of at most {MOST_ROWS}")
    found = (brick(a, b) for a in range(1, rows + 1) for b in range(a, group.areas.start))
    return (each for each in found if each.area in group.areas)


def _of_any_shape(kind: _Kind) -> _Group:
    if kind != _SQUARES and kind.area not in SHAPES:
        raise MeaninglessError(f'say which {kind.word}, as in "2 X 3 {kind.word}"')
    return kind


def _shaped(letters: Sequence[str], kind: _Kind = _TILES) -> _Group:
    if kind.area not in SHAPES:
        raise MeaninglessError('a letter goes with "trominoes", "tetrominoes" or "pentominoes"')
    also = {3: {"V": "L"}, 4: {"S": "Z", "J": "L"}}.get(kind.area, {})
    meant = [also.get(each, each) for each in letters]
    for letter in set(meant) - set(SHAPES[kind.area]):
        raise MeaninglessError(f"no {kind.word} have the shape {letter}")
    return frozenset(SHAPES[kind.area][each] for each in meant)


def _of_sides(sides: Sides, kind: _Kind = _TILES) -> frozenset[Tile]:
    fixed = [each for each in sides if isinstance(each, int) and 1 <= each <= MOST_ROWS]
    if len(fixed) < len(sides):
        raise UncountableError(f"the sides of a tile are numbers from 1 to {MOST_ROWS}")
    tile = brick(*fixed)
    is_flat_square = tile.sides[0] == 1 and tile.sides[1] == tile.sides[2]
    is_odd = {"squares": not is_flat_square, "cubes": len(set(tile.sides)) > 1}.get(kind.word)
    if is_odd or kind.area not in (0, tile.area):
        raise MeaninglessError(f"{kind.word} are not {' X '.join(map(str, sides))}")
    return frozenset([tile])


def _square(sides: Sides) -> list[Statement]:
    if len(sides) > 2 or sides[0] != sides[1]:
        raise MeaninglessError("a square has two equal sides")
    return [Quality("board", sides)]


def _straight(sides: Sides, kind: _Kind) -> _Group:
    if (tiles := _of_sides(sides, kind)) != {brick(1, max(tiles).area)}:
        raise MeaninglessError("a straight tile is one cell wide")
    return tiles


def _whole(kind: _Kind, areas: Any = Amount.ANY) -> _Group:
    if kind.word not in ("squares", "rectangles") or isinstance(areas, Varying):
        raise UncountableError("integer-sided tiles are squares or rectangles of a fixed area")
    return _Whole(kind.word, as_amount(areas))


def _in_all(before: list[Statement], values: Any, kind: _Kind) -> list[Statement]:
    if kind != _TILES:
        raise MisparsedError("these are one kind of tile")
    return before + so_many(values)


def _of_a_kind(before: list[Statement], values: Any, group: _Group) -> list[Statement]:
    return [*before, Quality("kind", (group, checked_amount(values)))]


def _using(groups: Sequence[_Group]) -> list[Statement]:
    """Dominoes are the same group however they are said, as in "domino tilings … by dominoes"."""
    plain = (frozenset([brick(1, 2)]) if each == _Kind(NOUNS[2], 2) else each for each in groups)
    return [Quality("tiles", tuple(plain))]


_MEANINGS: dict[str, Callable[..., Any]] = {
    "tiling": lambda *parts: [each for part in parts for each in part],
    "without_board": lambda noun, using: noun + using,
    "board": lambda sides: [Quality("board", sides)],
    "square": _square,
    "strip": lambda size: [Quality("board", (1, size))],
    "using": _using,
    "mats": lambda sides: _using([_of_sides(sides)]) + _TATAMI,
    "using_so_many": lambda values, group: so_many(values) + _using([group]),
    "of_any_shape": _of_any_shape,
    "of_shapes": lambda kind, letters: _shaped(letters, kind),
    "shaped": _shaped,
    "of_sides": _of_sides,
    "sides_after": lambda kind, sides: _of_sides(sides, kind),
    "straight": _straight,
    "in_line": lambda kind: _shaped("I", kind),
    "whole": _whole,
    "in_all": _in_all,
    "of_a_kind": _of_a_kind,
    "using_last": lambda groups, values, last: _of_a_kind(_using([*groups, last]), values, last),
}
_TATAMI: list[Statement] = [Quality("tatami")]
_DOMINOES = _using([_Kind(NOUNS[2], 2)])
_WITH_MONOMERS = _using([frozenset([brick(1, 1), brick(1, 2)])])
_SYNONYMS = {1: "|monomers|unit squares", 2: "|dimers"}
_TABLE: Table = {
    "OBJECTS": {
        "tilings|3 dimensional tilings|ways (to tile|of tiling|to cover|of covering)": [],
        "(domino|dimer) (tilings|coverings)|domino tilings or dimer coverings": _DOMINOES,
        "monomer dimer (tilings|coverings)": _WITH_MONOMERS,
        "tatami tilings": _TATAMI,
    },
    "_BOARD": {"rectangle|grid(| graph)|region|floor|room|chessboard|square grid|box": None},
    "_ROW": {"strip|board": None},
    "_SQUARE": {"square(| board)": None},
    "_LENGTH": {"length": None},
    "_USING": {"using|with|by|into": None},
    "_ANY_SHAPE": {"of (any shape|all shapes)": None},
    "_STRAIGHT": {"straight": None},
    "_SIDES": {"(dimension|size|shape)(|s)": None},
    "_WHOLE": {"integer sided": None},
    "_MATS": {"tatami mats": None},
    "_AREA": {"area": None},
    "KIND": {
        "tile|tiles|pieces|bricks|boxes|plates": _TILES,
        "squares|square tiles": _SQUARES,
        "rectangles|rectangular (tiles|pieces)": _Kind("rectangles"),
        "cubes": _Kind("cubes"),
        **{
            f"{word}|{word[:-2]}s{_SYNONYMS.get(area, '')}": _Kind(word, area)
            for area, word in enumerate(NOUNS)
            if area
        },
    },
    "TILES": {
        "(right|bent) (trominoes|trominos|triominoes)": frozenset([SHAPES[3]["L"]]),
        "square (tetrominoes|tetrominos)": frozenset([brick(2, 2)]),
    },
    "_A": {"(a|an) fixed": None},
    "SAID": {
        "with monomers allowed": _WITH_MONOMERS,
        f"{ANY_WAY}|(|. )rotations and reflections are considered distinct(| tilings)": [],
        f"(in which|such that|where) ({TATAMI}|no four tiles meet at a corner)": _TATAMI,
        "(|. )at most 3 (tiles|tatami mats) may meet at a point": _TATAMI,
    },
}
_SHAPES = r"of shapes? [A-Z]\b(?:(?:, ?|,? and )[A-Z]\b(?![ -](?:shaped|t[re]|pent)))*"
"""A letter before a noun, as in "of shapes L, T and P pentominoes", starts the next group."""
_FORMS: dict[str, dict[str, Callable[[re.Match[str]], Any]]] = {
    "SIDES": SIDES,
    "LETTER": {r"([FIJLNOPSTUVWXYZ])(?:[ -]shaped)?": lambda found: found[1]},
    "LETTERS": {_SHAPES: lambda found: re.findall("[A-Z]", found[0])},
}
WORDING = Wording("tilings", _TABLE, _define, _FORMS, _RULES, _MEANINGS, examples=EXAMPLES)
