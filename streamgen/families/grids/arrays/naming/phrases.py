"""The phrases and the notation in the names of arrays, and the grammar in the parser's own form."""

import re
from pathlib import Path
from typing import Any

from streamgen.families.grids.arrays import directions, measures
from streamgen.families.grids.arrays.blocks import Compared, Idempotent, Segments
from streamgen.families.grids.arrays.directions import ANTIDIAGONAL, COLUMN, DIAGONAL, ROW
from streamgen.families.grids.arrays.lines import BEFORE
from streamgen.families.grids.arrays.measures import Statistic, Term, statistic
from streamgen.families.grids.arrays.naming.said import Colours, Letter, Offsets, Shape, Values
from streamgen.families.grids.arrays.neighbours import Link
from streamgen.families.grids.arrays.numbers import COMPARISONS, Numbers, among
from streamgen.families.grids.tables import SHAPES_WITH_K
from streamgen.names.amounts import Size
from streamgen.names.said import MeaninglessError, number_in
from streamgen.names.tokens import size_in
from streamgen.names.wording import Forms, Table

_SYNONYMS = {
    ",": ";",
    "a": "an",
    "avoiding": "(that|which) avoid",
    "color": "colors",
    "differ": "differs|different|distinct",
    "element": "elements|entry|entries|cell|cells",
    "every": "each|all",
    "having": "has|have|containing|contains|contain",
    "is": "are",
    "mistake": "mistakes",
    "mod": "modulo",
    "neighbor": "neighbors|neighboring",
    "order": "sequential order",
    "pattern": "patterns",
    "subblock": "subblocks|block|blocks|contiguous (submatrix|submatrices)",
    "summing": "adding up",
    "totalling": "totaling",
    "value": "values",
    "with": "in which|where|such that",
}
_MEASURES = [*measures.OF_LISTS, *measures.OF_PAIRS, *measures.OF_BLOCKS, *measures.OF_SQUARES]
_ALL_SIX = "of all six edge and diagonal differences"
_DETERMINANT = statistic("determinant")

_PHRASES: dict[str, dict[str, Any]] = {
    "OBJECTS": {"array(|s)|matrices|matrix": None, "# colorings": Colours},
    "FRACTION": {"half|one half": 2, "one (quarter|fourth)": 4, "1 / #": int},
    "VALUES": {"binary": Values(2), "ternary": Values(3)},
    "BASE": {"base # number": int},
    "DIRECTION": {
        "horizontal(|ly)|row(|s)": ROW,
        "vertical(|ly)|column(|s)": COLUMN,
        "(|nw se |nw to se |nw + se )diagonal(|s|ly)|nw se": DIAGONAL,
        "(|ne sw |ne to sw )antidiagonal(|s|ly)|ne to sw diagonal(|s|ly)": ANTIDIAGONAL,
    },
    "WAY": {"rightwards": ROW, "downwards": COLUMN},
    "AXIS": {"i": COLUMN, "j": ROW},
    "MOVES": {
        "king move": Offsets(directions.both_ways(directions.DIRECTIONS)),
        "knight move": Offsets(directions.both_ways(directions.KNIGHT)),
    },
    "SIDE": {
        "leftward": Offsets([(0, -1)]),
        "upward": Offsets([(-1, 0)]),
        "left upward diagonal": Offsets([(-1, -1)]),
        "right upward antidiagonal": Offsets([(-1, 1)]),
    },
    "BEFORE": {words: direction for direction, words in BEFORE.items()},
    "COMPARISON": {
        **{each.words: sign for sign, each in COMPARISONS.items()},
        "=|equals": "=",
        "not equal to|!=|different from": "!=",
        "(fewer|smaller) than|<": "<",
        "(more|larger) than|>": ">",
        "at most|(no|not) (more|greater|larger) than|<=": "<=",
        "at least|(no|not) (less|fewer|smaller) than|>=": ">=",
    },
    "TREND": {
        **{each.trend: sign for sign, each in COMPARISONS.items()},
        "weakly increasing|non decreasing": "<=",
        "weakly decreasing|non increasing": ">=",
    },
    "SHARE": {"a strict majority": "a strict majority", "at least half": "at least half"},
    "PARITY": {"even": Numbers("=", (0,), 2), "odd": Numbers("=", (1,), 2)},
    "SIGN": {"plus": 1, "minus|-": -1},
    "TIMES": {"once": 1, "twice": 2},
    "TUPLE": {"pair(|s)": 2, "triple(|s)": 3, "# tuple(|s)": int},
    "MEASURE": {
        **{name: name for name in _MEASURES if not name.startswith("number of")},
        "differences": "difference",
        "sums": "sum",
        "determinants": "determinant",
        "permanents": "permanent",
        f"sum of the absolute values {_ALL_SIX}": "sum of absolute differences",
        f"sum of the squares {_ALL_SIX}": "sum of squared differences",
        "sum of the absolute values of the edge differences": "sum of absolute edge differences",
        "sum of the squares of the edge differences": "sum of squared edge differences",
    },
    "COUNTED": {
        **{name[10:]: name for name in _MEASURES if name.startswith("number of")},
        "counterclockwise": "number of counterclockwise edge increases",
        "nonzero entries": "number of nonzero elements",
    },
    "TEST": {
        "idempotent": Idempotent(),
        "singular": Compared(_DETERMINANT, among([0])),
        "nonsingular": Compared(_DETERMINANT, ~among([0])),
    },
    "_OF_BITS": {"of (0s|0's|zeros|zeroes) and (1s|1's|ones)": None},
    "_UPPER_LEFT": {"(upper|top) left": None},
    "_BOTH_SIGNS": {"plus and minus": None},
    "_THE_SUM_OF_ELEMENTS": {"the sum of (|the )elements": None},
    "_ALL_GAPS": {f"the absolute values {_ALL_SIX}": None},
    "_CITY_BLOCK": {"city block distance": None},
    "_ROW_MAJOR": {"row major": None},
    "_NEXT_TO": {"(next|adjacent) to": None},
    "_LEXICOGRAPHIC": {"lexicographic(|ally)": None},
    "_MOST_SIGNIFICANT": {"with top and left being the most significant (bits|digits)": None},
}

_SIDE = r"(?:\d* ?\*? ?[nN](?![a-wyz])|\d+)(?: ?[+-] ?\d+)?"
_ANY_SIDE = rf"\({_SIDE}\)|{_SIDE}"
_NOT_A_MODULUS = "(?<!mod )(?<!modulo )"
"""In "increasing mod 3 by 2", "3 by 2" is no shape."""
_CELL = r"x\(i,j\)"
_NEIGHBOUR = r"x\(i(?:,j-1|(-1),j)\)"


def _side(text: str) -> Size | int:
    if "n" in text.lower():
        return size_in(text.lower())
    return sum(
        number_in(each[1]) * (-1 if each[0] == "-" else 1)
        for each in re.findall(r"(-?) ?(\d+)", text)
    )


def _values(found: re.Match[str]) -> Values:
    if found[1] != "0":
        raise MeaninglessError("the values of an array start at 0")
    return Values(number_in(found[2]) + 1)


def _listed_values(found: re.Match[str]) -> Values:
    if (values := _each_value(found)) != list(range(len(values))):
        raise MeaninglessError("the values of an array start at 0, and have no gaps")
    return Values(len(values))


def _each_value(found: re.Match[str]) -> list[int]:
    return list(map(number_in, found[1].replace(" ", "").split(",")))


def _signed(text: str | None) -> int:
    return number_in(text.lstrip("+-")) * (-1 if text[0] == "-" else 1) if text else 0


def _formula(measure: str) -> Any:
    """A function of x(i,j) and the cell before it is a statistic of a pair."""
    return lambda found: (Segments(2, (COLUMN if found[1] else ROW,)), Statistic((Term(measure),)))


FORMS: Forms = {
    "SHAPE": {
        rf"{_NOT_A_MODULUS}({_ANY_SIDE})(?: ?[Xx×] ?|[ -]by[ -])({_ANY_SIDE})": lambda found: Shape(
            _side(found[1]), _side(found[2])
        ),
        **SHAPES_WITH_K,
    },
    "VALUES": {
        r"(\d+) ?\.\. ?(\d+)": _values,
        r"[({]?(0)(?:-|, ?)(1)[)}-]*(?= ?(?:arr|mat))": _values,
        r"\{(\d+(?:, ?\d+)+)\}": _listed_values,
    },
    "EACH_VALUE": {r"x ?= ?(\d+(?:,\d+)*)": _each_value},
    "OFFSET": {r"\((-?\d+), ?(-?\d+)\)": lambda f: Offsets([(_signed(f[1]), _signed(f[2]))])},
    "LETTER": {r"z([+-]\d+)?": lambda found: (Letter(_signed(found[1]), True),)},
    "_X": {_CELL: lambda _: None},
    "TERM": {
        rf"\({_CELL}([+-]\d+)\)": lambda found: Link("=", 1, _signed(found[1])),
        rf"(\d+)-{_CELL}": lambda found: Link("=", -1, number_in(found[1])),
    },
    "FORMULA": {
        rf"{_CELL}\+{_NEIGHBOUR}": _formula("sum"),
        rf"{_CELL}-{_NEIGHBOUR}": _formula("difference"),
        rf"absolute value of {_CELL}-{_NEIGHBOUR}": _formula("absolute difference"),
        rf"min\({_CELL},{_NEIGHBOUR}\)": _formula("minimum"),
        rf"max\({_CELL},{_NEIGHBOUR}\)": _formula("maximum"),
    },
    "_REMARK": {
        r"\((?:constant-stress (?:tilted )?1 ?X ?1 tilings"
        r"|colorings ignoring permutations of colors"
        r"|unlabell?ed \d+-colorings with no clashing color pairs"
        r"|rock paper and scissors drawn positions)\)": lambda _: None
    },
}
"""A remark gives another view of the same arrays, and adds no condition."""

CAUTIONS = {
    r"(?i)\b(having|next to|adjacent to) (\w+ ){1,3}\d('?s)? and (\w+ ){1,3}\d('?s)?\.?$": (
        'the number after the last "and" is taken to be that in the whole array'
    ),
    r"(?i)^(?!.*(antidiagonal|nw.{1,4}se|subblock)).*\bdiagonal": (
        '"diagonal" is only northwest to southeast, as in the OEIS; for both, add "antidiagonal"'
    ),
    r"(?i)\bno \S+ (is )?(adjacent|next) to (two|three|[2-8]) (?!or )": (
        'a number of neighbors is exact, also after "no"; or write "at least"'
    ),
}


def grammar() -> tuple[str, Table]:
    """Give the rules with a terminal for each word in quotes, and the table with those words."""
    table = dict(_PHRASES)

    def terminals(quoted: re.Match[str]) -> str:
        kinds = {
            word: "_COMMA" if word == "," else f"_{word.upper()}" for word in quoted[1].split()
        }
        for word, kind in kinds.items():
            table[kind] = dict.fromkeys(filter(None, (word, _SYNONYMS.get(word))))
        said = " ".join(map(kinds.__getitem__, quoted[1].split()))
        # Brackets slow Lark's start, and only an optional phrase needs them.
        return f"({said})" if quoted.string.startswith("?", quoted.end()) and " " in said else said

    rules = re.sub(r'"([^"\n]+)"', terminals, Path(__file__).with_name("grammar.lark").read_text())
    declared = dict.fromkeys([*table, *FORMS, "DIGITS", "NUMBER", "SYMBOLS"])
    return f"{rules}\n%declare {' '.join(declared)}\n", table
