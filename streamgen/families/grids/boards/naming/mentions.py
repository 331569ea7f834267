"""The ways to mention a graph, such as "the n-prism graph Y_n = K_2 X C_n", which has three."""

import re
from collections.abc import Callable
from math import prod
from typing import Any, NamedTuple

from streamgen.families.grids.boards import graphs
from streamgen.families.grids.boards.graphs import LEAPS, NAMED, Factor, Graph
from streamgen.families.grids.boards.naming.sides import (
    LINEAR,
    SIDES,
    TIMES,
    Sides,
    checked_rows,
    is_square,
    length_in,
    split,
)
from streamgen.names.amounts import Size
from streamgen.names.said import MeaninglessError, UncountableError, number_in
from streamgen.names.wording import Table

RULES = """
graph: mention _GRAPH?                          -> one
    | graph COMPARISON? mention _GRAPH?         -> again        // the n-prism graph Y_n = K_2 X C_n
mention: WRITTEN                                -> first
    | PRODUCT                                   -> product      // C_4 X P_n
    | CLASS _GRAPH? PRODUCT                     -> in_class     // grid graph P_3 X P_n
    | SIDES (CLASS | PIECE)                     -> of_sides     // 3 X n king
    | _STRONG PRODUCT _AND PRODUCT              -> strong
    | NAMED                                     -> unsized
    | SIZE NAMED                                -> indexed      // n-prism
    | NAMED _GRAPH? (_OF | _WITH) SIZE UNIT     -> of_order     // prism graph with 2n nodes
    | NAMED _GRAPH? _OF _LENGTH SIZE            -> of_length
    | SIZE UNIT NAMED                           -> order_first
%declare SIDES PIECE WRITTEN PRODUCT CLASS NAMED UNIT _GRAPH _WITH _STRONG _LENGTH
"""
_MOST_JOINED = 8
"""The most vertices that are all adjacent. A step tries every set of one vertex's edges."""

_ONE_IN_A_COLUMN = {
    "spokes": ("wheel", "gear", "helm"),
    "rungs": ("ladder", "prism", "moebius ladder"),
    "length": ("cycle",),
    "edges": ("cycle",),
}
"""The other measures that count a graph's columns. A path's length may be vertices or edges."""


class _Mention(NamedTuple):
    graph: Graph
    columns: Size | None


class _Product(NamedTuple):
    fixed: list[Factor]
    growing: list[tuple[str, Size]]


def _again(before: list[_Mention], *rest: Any) -> list[_Mention]:
    if rest[:-1] not in ((), ("=",)):
        raise MeaninglessError("graphs cannot be compared")
    return [*before, rest[-1]]


def _factors(found: re.Match[str]) -> _Product:
    product = _Product([], [])
    for text in re.split(TIMES, found[0]):
        letter, lengths = text[0], list(map(length_in, text[2:].split(",")))
        sizes = [each for each in lengths if isinstance(each, int)]
        if isinstance(lengths[0], Size) and letter != "K":
            product.growing.append((letter, lengths[0]))
        elif not sizes or (sum(sizes) > _MOST_JOINED and letter == "K"):
            raise UncountableError(f"a complete graph can have up to {_MOST_JOINED} vertices")
        elif min(sizes) < (3 if letter == "C" else 1) or (sizes[1:] and letter != "K"):
            raise MeaninglessError(f"{text} is no simple graph")
        else:
            product.fixed.append(graphs.factor(letter, *sizes))
    return product


def _long_factor(product: _Product) -> tuple[bool, Size]:
    checked_rows(prod(each.order for each in product.fixed))
    _, columns = split(tuple(size for _, size in product.growing))
    return product.growing[0][0] == "C", columns


def _product(product: _Product) -> _Mention:
    letters, sides = "".join(e for e, _ in product.growing), tuple(e for _, e in product.growing)
    if letters == "PP" and is_square(sides) and not product.fixed:
        return of_sides(sides, "grid")
    is_ring, columns = _long_factor(product)
    return _Mention(graphs.cartesian(product.fixed, is_ring), columns)


def _strong(one: _Product, other: _Product) -> _Mention:
    both = _Product(one.fixed + other.fixed, one.growing + other.growing)
    is_ring, columns = _long_factor(both)
    if len(both.fixed) != 1:
        raise UncountableError("a strong product can have only two factors")
    return _Mention(graphs.strong(both.fixed[0], is_ring), columns)


def _in_class(word: str, product: _Product) -> _Mention:
    letters = sorted(each[0] for each in [*product.fixed, *product.growing])
    if not re.fullmatch(_CLASSES[word], "".join(letters)):
        raise MeaninglessError(f"this product is no {word} graph")
    return _product(product)


def of_sides(sides: Sides, word: str) -> _Mention:
    if is_square(sides) and word in ("grid", *LEAPS):
        return _Mention(graphs.square(word.replace("grid", "wazir")), split(sides[1:])[1])
    fixed, columns = split(sides)
    if word == "grid":
        return _product(_Product([graphs.factor("P", each) for each in fixed], [("P", columns)]))
    if word not in LEAPS:
        raise MeaninglessError(f'say which side is the cycle, as in "C_{fixed[0]} X P_n"')
    if fixed[1:]:
        raise UncountableError("chess pieces stand on a flat board")
    if word == "bishop" and fixed[0] > _MOST_JOINED:
        raise UncountableError(f"a board for bishops has at most {_MOST_JOINED} rows")
    return _Mention(graphs.moves_of(word, checked_rows(fixed[0])), columns)


def _solved(graph: Graph, given: Size, by_columns: Size) -> _Mention:
    """Find the number of columns from an index or a number of vertices."""
    times, plus = given.times, given.plus - by_columns.plus
    if times % by_columns.times or plus % by_columns.times:
        raise MeaninglessError(f"for this graph, {given} must be of the form {by_columns}")
    return _Mention(graph, Size(times // by_columns.times, plus // by_columns.times))


def _of_order(graph: Graph, size: Size, unit: str) -> _Mention:
    strip = graph.strip
    if unit == "vertices":
        return _solved(graph, size, Size(strip.rows, strip.hubs))
    if graph not in map(NAMED.get, _ONE_IN_A_COLUMN[unit]):
        raise MeaninglessError(f"give the size of this graph by its vertices, not by its {unit}")
    return _Mention(graph, size)


def _written(graph: Graph, index: str) -> _Mention:
    columns = length_in(index)
    assert isinstance(columns, Size)
    return _Mention(graph, columns)


def _fan(found: re.Match[str]) -> _Mention:
    if not 1 <= (hubs := number_in(found[1])) <= _MOST_JOINED:
        raise UncountableError(f"a fan has from 1 to {_MOST_JOINED} hubs")
    return _written(graphs.fan(hubs), found[2])


MEANINGS: dict[str, Callable[..., Any]] = {
    "again": _again,
    "product": _product,
    "in_class": _in_class,
    "of_sides": of_sides,
    "strong": _strong,
    "unsized": lambda graph: _Mention(graph, None),
    "indexed": lambda size, graph: _solved(graph, size, graph.scale),
    "of_order": _of_order,
    "of_length": lambda graph, size: _of_order(graph, size, "length"),
    "order_first": lambda size, unit, graph: _of_order(graph, size, unit),
}
_CLASSES = {"grid": "P+", "stacked prism": "CP", "torus": "CC"}
TABLE: Table = {
    "_GRAPH": {"graph": None},
    "_STRONG": {"strong product of": None},
    "_WITH": {"with": None},
    "PIECE": {f"{piece}(|s| ' s)": piece for piece in LEAPS},
    "CLASS": {"grid": "grid", "stacked prism|cylinder": "stacked prism", "torus": "torus"},
    "NAMED": {
        **NAMED,
        "(mobius|m ö bius) ladder": NAMED["moebius ladder"],
        "circular ladder": NAMED["prism"],
        "path tree": NAMED["path"],
    },
    "UNIT": {
        "vertex|vertices|node|nodes": "vertices",
        "edge|edges": "edges",
        "spokes": "spokes",
        "rungs": "rungs",
    },
    "_LENGTH": {"length": None},
}
_INDEX = rf"(?:\{{{LINEAR}\}}|\({LINEAR}\)|[0-9]*n)"
_FACTOR = rf"[PCK]_(?:{_INDEX}|[0-9]+|\{{[0-9]+(?:, ?[0-9]+)*\}})"
_LETTERS = {"M": "moebius ladder", "Y": "prism", "L": "ladder"}
FORMS: dict[str, dict[str, Callable[[re.Match[str]], Any]]] = {
    "SIDES": SIDES,
    "PRODUCT": {rf"{_FACTOR}(?:{TIMES}{_FACTOR})*": _factors},
    "WRITTEN": {
        rf"([MYL])_({_INDEX})": lambda found: _written(NAMED[_LETTERS[found[1]]], found[2]),
        rf"(?:fan graph )?F_\{{([0-9]+), ?({LINEAR})\}}": _fan,
    },
}
