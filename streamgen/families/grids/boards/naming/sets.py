"""The names of sets and colourings in a graph, such as "maximal matchings in the n-prism graph"."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from streamgen.families.grids.boards.marking import Marking
from streamgen.families.grids.boards.naming import mentions
from streamgen.families.grids.boards.naming.set_examples import EXAMPLES
from streamgen.families.grids.boards.naming.sides import named, qualities_in, so_many, with_amount
from streamgen.families.grids.boards.sets import INDEPENDENT, RULES
from streamgen.names.amounts import Amount, K, Size, depends_on_n
from streamgen.names.said import MeaninglessError, Quality, Statement
from streamgen.names.wording import Table, Wording, merged
from streamgen.seam.countable import Countable

_RULES = """
%override name: _NUMBER_OF? sets sized (_IN | _OF) (_A | _THE)? _GRAPH? graph remarks -> in_graph
    | _NUMBER_OF? sets                          -> first
    | _NUMBER_OF? OBJECTS placed _PEACEFUL PIECE _OF (_A | _THE) SIDES _BOARD remarks -> placement
sets: kind                                      -> first
    | kind (_AND | _OR) kind                    -> both         // matchings (or domino tilings)
kind: OBJECTS                                   -> first
    | EXTREME OBJECTS                           -> joined
    | FREE OBJECTS                              -> k_matchings
sized:                                          -> nothing
    | size                                      -> first
size: (_OF | _WITH) measured                    -> of_size
    | _WITH amount UNIT                         -> with_so_many // with 3 vertices
    | _WITH amount PIECE                        -> with_pieces
placed: _ANY_NUMBER?                            -> nothing
    | amount                                    -> so_many
remarks:                                        -> nothing
    | remarks _COMMA? SAID                      -> joined
    | remarks _COMMA size                       -> joined
    | remarks size                              -> size_after   // … grid graph with 3 edges
%declare EXTREME _PEACEFUL _BOARD _ANY_NUMBER
"""


def _define(statements: Sequence[Statement]) -> Countable:
    known = "sets", "extreme", "amount", "k", "unit", "piece", "graph", "colors"
    said = qualities_in(statements, known)
    if "sets" not in said:
        raise MeaninglessError('"ways to place" goes with pieces, such as "nonattacking kings"')
    if "graph" not in said:
        raise MeaninglessError('the graph is missing, as in "matchings in the 3 X n grid graph"')
    (graph, columns), sets = said["graph"], said["sets"]
    amount, extreme = said.get("amount", Amount.ANY), said.get("extreme", 0)
    if sets == "colorings":
        if extreme or "amount" in said or "k" in said or not said.get("colors"):
            raise MeaninglessError('colorings take only a number of colors, as in "3-colorings"')
        sets = said.pop("colors")
    if "colors" in said:
        raise MeaninglessError(f"{sets} have no colors")
    if "unit" in said and said["unit"] != (unit := _unit_of(sets)):
        raise MeaninglessError(f"the size of {sets} is their number of {unit}")
    if said.get("piece", graph.piece) != graph.piece or ("piece" in said and sets != INDEPENDENT):
        raise MeaninglessError(f"no {said['piece']}s are placed here")
    if extreme and "amount" in said:
        raise MeaninglessError('"maximum" and "minimum" already give the size')
    board = Marking(sets, graph, columns=columns, amount=amount, extreme=extreme)
    found = named(replace(board, is_square=graph.is_square))
    if graph.strip.closing and (short := (2 - columns.plus) // columns.times) > 0:
        found = found.warned(
            f"up to n = {short} the cycle is shorter than 3, so it has loops or parallel edges"
        )
    return with_amount(found, found.statistics[0], K) if "k" in said else found


def _unit_of(sets: str) -> str:
    return "edges" if RULES[sets].chooses_edges else "vertices"


def _both(these: list[Quality], those: list[Quality]) -> list[Quality]:
    """Two kinds of set may be named together if they are the complements of each other."""
    one, other = dict(these), dict(those)
    is_dual = {one.get("sets"), other.get("sets")} in _COMPLEMENTS
    if not is_dual or one.get("extreme", 0) != -other.get("extreme", 0):
        raise MeaninglessError("the name has two kinds of set; give one")
    return these


def _in_graph(sets: list[Quality], size: list[Quality], *rest: Any) -> list[Statement]:
    """A graph without a size has the index n, or else n columns."""
    said, remarks = rest
    lengths = {each.columns for each in said} - {None}
    if len({each.graph for each in said}) > 1 or len(lengths) > 1:
        raise MeaninglessError("the name has two different graphs")
    if _LOOSE in remarks and not lengths:
        raise MeaninglessError(
            "write n for the size of the graph, or else put a comma before the size of the sets"
        )
    remarks = [each for each in remarks if each != _LOOSE]
    graph = said[0].graph
    [columns] = lengths or [Size(1, -graph.scale.plus)]
    return [*sets, *size, Quality("graph", (graph, columns)), *remarks]


def _k_matchings(k: Amount, noun: list[Quality]) -> list[Statement]:
    if noun != [Quality("sets", "matchings")]:
        raise MeaninglessError('only matchings have a size before their noun; write "of size k"')
    return [*noun, *so_many(k)]


def _size_after(before: list[Quality], size: list[Quality]) -> list[Quality]:
    """Without a comma it may be the graph's, as in "the prism graph with 2n vertices"."""
    if depends_on_n(dict(size).get("amount")):
        raise MeaninglessError("if this is the size of the sets, put a comma before it")
    return [*before, *size, *[_LOOSE] * ("amount" in dict(size))]


def _placement(noun: list[Quality], amount: list[Quality], *rest: Any) -> list[Statement]:
    piece, sides, remarks = rest
    if noun:
        raise MeaninglessError('chess pieces go with "ways to place"')
    board = mentions.of_sides(sides, piece)
    return _in_graph([Quality("sets", INDEPENDENT)], amount, [board], remarks)


_MEANINGS: dict[str, Callable[..., Any]] = {
    "in_graph": _in_graph,
    "placement": _placement,
    "both": _both,
    "k_matchings": _k_matchings,
    "of_size": lambda measured: so_many(measured.values),
    "with_so_many": lambda values, unit: [*so_many(values), Quality("unit", unit)],
    "with_pieces": lambda values, piece: [*so_many(values), Quality("piece", piece)],
    "size_after": _size_after,
    "so_many": so_many,
}
_LOOSE = Quality("loose")
"""A number follows the graph, and is the size of the sets only if the graph has its own."""
_COMPLEMENTS = [{INDEPENDENT, "vertex covers"}, {f"maximal {INDEPENDENT}", "minimal vertex covers"}]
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
    "EXTREME": {
        "maximum|largest": [Quality("extreme", 1)],
        "minimum|smallest": [Quality("extreme", -1)],
    },
    "MEASURE": {"size|cardinality": "size"},
    "SAID": {"(with|using) (|at most )# colors": lambda k: [Quality("colors", k)]},
}
WORDING = Wording(
    "sets in grid graphs",
    merged(mentions.TABLE, _TABLE),
    _define,
    mentions.FORMS,
    _RULES + mentions.RULES,
    mentions.MEANINGS | _MEANINGS,
    examples=EXAMPLES,
)
