"""The names of sets and colourings in a graph, such as "maximal matchings in the n-prism graph"."""

import re
from collections.abc import Callable, Sequence
from math import prod
from typing import Any, NamedTuple

from streamgen.families.grids.boards import graphs
from streamgen.families.grids.boards.graphs import LEAPS, NAMED, Factor, Graph
from streamgen.families.grids.boards.marking import Marking
from streamgen.families.grids.boards.naming.sides import (
    LINEAR,
    SIDES,
    TIMES,
    Sides,
    checked_rows,
    length_in,
    named,
    qualities_in,
    so_many,
    split,
)
from streamgen.families.grids.boards.sets import INDEPENDENT, RULES
from streamgen.names.amounts import Amount, Size
from streamgen.names.said import MeaninglessError, Quality, Statement, UncountableError, number_in
from streamgen.names.wording import Table, Wording
from streamgen.seam.countable import Countable

_RULES = """
%override name: _NUMBER_OF? sets sized (_IN | _OF) (_A | _THE)? _GRAPH? graph remarks -> all_said
    | _NUMBER_OF? OBJECTS placed _PEACEFUL PIECE _OF (_A | _THE) SIDES _BOARD remarks -> placement
sets: kind                                      -> first
    | kind (_AND | _OR) kind                    -> both         // matchings (or domino tilings)
kind: OBJECTS                                   -> first
    | EXTREME OBJECTS                           -> joined
sized:                                          -> nothing
    | _OF measured                              -> of_size
placed: _ANY_NUMBER?                            -> nothing
    | amount                                    -> so_many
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
    | SIZE UNIT NAMED                           -> order_first
remarks:                                        -> nothing
    | remarks _COMMA? SAID                      -> joined
%declare SIDES PIECE EXTREME WRITTEN PRODUCT CLASS NAMED UNIT _GRAPH _PEACEFUL _BOARD _WITH
%declare _ANY_NUMBER _STRONG
"""
_MOST_JOINED = 8
"""The most vertices of a complete graph. A step tries every set of one vertex's edges."""


class _Mention(NamedTuple):
    graph: Graph
    columns: Size | None


class _Product(NamedTuple):
    fixed: list[Factor]
    growing: list[tuple[str, Size]]


def _define(statements: Sequence[Statement]) -> Countable:
    said = qualities_in(statements, ("sets", "extreme", "amount", "graph", "colors"))
    if "sets" not in said:
        raise MeaninglessError('"ways to place" goes with pieces, such as "nonattacking kings"')
    (graph, columns), sets = said["graph"], said["sets"]
    amount, extreme = said.get("amount", Amount.ANY), said.get("extreme", 0)
    if sets == "colorings":
        if extreme or "amount" in said or not said.get("colors"):
            raise MeaninglessError('colorings take only a number of colors, as in "3-colorings"')
        sets = said.pop("colors")
    if "colors" in said:
        raise MeaninglessError(f"{sets} have no colors")
    if extreme and "amount" in said:
        raise MeaninglessError('"maximum" and "minimum" already give the size')
    found = named(Marking(sets, graph, columns=columns, amount=amount, extreme=extreme))
    if graph.strip.closing and (short := (2 - columns.plus) // columns.times) > 0:
        return found.warned(
            f"up to n = {short} the cycle is shorter than 3, so it has loops or parallel edges"
        )
    return found


def _both(these: list[Quality], those: list[Quality]) -> list[Quality]:
    """Two kinds of set may be named together if they are the complements of each other."""
    one, other = dict(these), dict(those)
    is_dual = {one.get("sets"), other.get("sets")} in _COMPLEMENTS
    if not is_dual or one.get("extreme", 0) != -other.get("extreme", 0):
        raise MeaninglessError("the name has two kinds of set; give one")
    return these


def _all_said(sets: list[Quality], size: list[Quality], *rest: Any) -> list[Statement]:
    mentions, remarks = rest
    lengths = {each.columns for each in mentions} - {None}
    if len({each.graph for each in mentions}) > 1 or len(lengths) > 1:
        raise MeaninglessError("the name has two different graphs")
    if not lengths:
        raise MeaninglessError('the graph needs a size, as in "the n-prism graph"')
    return [*sets, *size, Quality("graph", (mentions[0].graph, *lengths)), *remarks]


def _placement(noun: list[Quality], amount: list[Quality], *rest: Any) -> list[Statement]:
    piece, sides, remarks = rest
    if noun:
        raise MeaninglessError('chess pieces go with "ways to place"')
    return _all_said([Quality("sets", INDEPENDENT)], amount, [_of_sides(sides, piece)], remarks)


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


def _of_sides(sides: Sides, word: str) -> _Mention:
    fixed, columns = split(sides)
    if word == "grid":
        return _product(_Product([graphs.factor("P", each) for each in fixed], [("P", columns)]))
    if word not in LEAPS:
        raise MeaninglessError(f'say which side is the cycle, as in "C_{fixed[0]} X P_n"')
    if fixed[1:]:
        raise UncountableError("chess pieces stand on a flat board")
    return _Mention(graphs.moves_of(word, checked_rows(fixed[0])), columns)


def _solved(graph: Graph, given: Size, by_columns: Size) -> _Mention:
    """Find the number of columns from an index or a number of vertices."""
    times, plus = given.times, given.plus - by_columns.plus
    if times % by_columns.times or plus % by_columns.times:
        raise MeaninglessError(f"for this graph, {given} must be of the form {by_columns}")
    return _Mention(graph, Size(times // by_columns.times, plus // by_columns.times))


def _of_order(graph: Graph, size: Size, unit: str) -> _Mention:
    strip = graph.strip
    if unit == "spokes" and not strip.hubs:
        raise MeaninglessError("this graph has no spokes")
    return _solved(graph, size, Size() if unit == "spokes" else Size(strip.rows, strip.hubs))


def _written(graph: Graph, index: str) -> _Mention:
    columns = length_in(index)
    assert isinstance(columns, Size)
    return _Mention(graph, columns)


def _fan(found: re.Match[str]) -> _Mention:
    if not 1 <= (hubs := number_in(found[1])) <= _MOST_JOINED:
        raise UncountableError(f"a fan has from 1 to {_MOST_JOINED} hubs")
    return _written(graphs.fan(hubs), found[2])


_MEANINGS: dict[str, Callable[..., Any]] = {
    "all_said": _all_said,
    "placement": _placement,
    "both": _both,
    "of_size": lambda measured: so_many(measured.values),
    "so_many": so_many,
    "again": _again,
    "product": _product,
    "in_class": _in_class,
    "of_sides": _of_sides,
    "strong": _strong,
    "unsized": lambda graph: _Mention(graph, None),
    "indexed": lambda size, graph: _solved(graph, size, graph.index),
    "of_order": _of_order,
    "order_first": lambda size, unit, graph: _of_order(graph, size, unit),
}
_COMPLEMENTS = [{INDEPENDENT, "vertex covers"}, {f"maximal {INDEPENDENT}", "minimal vertex covers"}]
_CLASSES = {"grid": "P+", "stacked prism": "CP", "torus": "CC"}
_INDEPENDENT = "independent (sets|vertex subsets|sets of vertices|sets of nodes)"
_SYNONYMS = {
    INDEPENDENT: f"{_INDEPENDENT}|stable sets",
    f"maximal {INDEPENDENT}": f"maximal {_INDEPENDENT}|independent dominating sets",
    "dominating sets": "dominating subsets",
    "matchings": "independent edge sets|independent edge sets and matchings",
    "maximal matchings": "maximal independent edge sets",
    "perfect matchings": "perfect matchings or domino tilings|1 factors",
    "nonempty connected induced subgraphs": "connected induced (|non null |nonempty )subgraphs"
    "|non null connected induced subgraphs",
    "undirected Hamiltonian cycles": "(|undirected )(hamiltonian|hamilton) (cycles|circuits)",
    "undirected Hamiltonian paths": "(|undirected )(hamiltonian|hamilton) paths",
    "spanning forests": "acyclic spanning subgraphs",
}
_COLOURINGS = Quality("sets", "colorings")
_TABLE: Table = {
    "OBJECTS": {
        "ways to place|ways of placing": [],
        **{name.lower().replace("-", " "): [Quality("sets", name)] for name in RULES},
        **{words: [Quality("sets", name)] for name, words in _SYNONYMS.items()},
        "proper (|vertex )colorings": [_COLOURINGS],
        "(|proper )# colorings": lambda k: [_COLOURINGS, Quality("colors", k)],
    },
    "_PEACEFUL": {"nonattacking|non attacking": None},
    "_ANY_NUMBER": {"any number of": None},
    "_BOARD": {"board|chessboard": None},
    "_GRAPH": {"graph": None},
    "_STRONG": {"strong product of": None},
    "_WITH": {"with": None},
    "PIECE": {f"{piece}|{piece}s": piece for piece in LEAPS},
    "EXTREME": {"maximum": [Quality("extreme", 1)], "minimum": [Quality("extreme", -1)]},
    "CLASS": {"grid": "grid", "stacked prism|cylinder": "stacked prism", "torus": "torus"},
    "NAMED": {
        **NAMED,
        "(mobius|m ö bius) ladder": NAMED["moebius ladder"],
        "circular ladder": NAMED["prism"],
    },
    "UNIT": {"vertex|vertices|node|nodes": "vertices", "spokes": "spokes"},
    "MEASURE": {"size|cardinality": "size"},
    "SAID": {"(with|using) (|at most )# colors": lambda k: [Quality("colors", k)]},
}
_INDEX = rf"(?:\{{{LINEAR}\}}|\({LINEAR}\)|[0-9]*n)"
_FACTOR = rf"[PCK]_(?:{_INDEX}|[0-9]+|\{{[0-9]+(?:, ?[0-9]+)*\}})"
_LETTERS = {"M": "moebius ladder", "Y": "prism", "L": "ladder"}
_FORMS: dict[str, dict[str, Callable[[re.Match[str]], Any]]] = {
    "SIDES": SIDES,
    "PRODUCT": {rf"{_FACTOR}(?:{TIMES}{_FACTOR})*": _factors},
    "WRITTEN": {
        rf"([MYL])_({_INDEX})": lambda found: _written(NAMED[_LETTERS[found[1]]], found[2]),
        rf"(?:fan graph )?F_\{{([0-9]+), ?({LINEAR})\}}": _fan,
    },
}
WORDING = Wording("sets in grid graphs", _TABLE, _define, _FORMS, _RULES, _MEANINGS)
