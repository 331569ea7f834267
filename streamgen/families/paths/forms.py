"""The notation in the names of paths: points, lists of steps, blocks, regions and bounds.

What they say of the whole path is a `Quality`, which setting.py uses up.
"""

import re
from collections.abc import Callable
from typing import Any

from streamgen.families.paths.species import Vector
from streamgen.names.amounts import NUMBERS, Amount, Size
from streamgen.names.said import (
    Is,
    MeaninglessError,
    Measured,
    Quality,
    Statement,
    Tally,
    Things,
    UncountableError,
    number_in,
)
from streamgen.names.tokens import size_in
from streamgen.names.wording import Forms

_NUMBER = r"[+-]?\d+"
_SIZE = r"(?:\d+ ?\*? ?)?n(?: ?[+-] ?\d+)?"
_VECTOR = rf"\( ?{_NUMBER}(?: ?, ?{_NUMBER}){{1,2}} ?\)"
_POINT = (
    rf"(?:the origin|origin|\((?: ?(?:{_SIZE}|{_NUMBER}) ?,){{1,2}} ?(?:{_SIZE}|{_NUMBER}) ?\))"
)
_ORIGIN = r"(?:(?:the )?origin(?: \(0, ?0\))?|\(0, ?0(?:, ?0)?\))"
_NAMED = rf"[A-Za-z] ?= ?{_VECTOR}"
_STEP = rf"(?:[A-Za-z] ?= ?)?{_VECTOR}"
_AND = r"(?:,? (?:and|or) |, ?)"
_LIST = rf"(?:(?:S ?= ?)?\{{ ?{_STEP}(?:{_AND}{_STEP})* ?\}}|{_STEP}(?:{_AND}{_STEP})*)"
_RISES = rf"\{{ ?{_NUMBER}(?:, ?{_NUMBER})* ?\}}"
COMPASS = {"N": (0, 1), "S": (0, -1), "E": (1, 0), "W": (-1, 0)}
COMPASS |= {a + b: (COMPASS[b][0], COMPASS[a][1]) for a in "NS" for b in "EW"}
_HEADING = r"(?:[NS][EW]?|[EW])\b"
_STEPS = (
    r"(?:(?:with|using|(?:that )?uses?|(?:each )?consist(?:ing)? of|(?:which|that) take)"
    r"(?: only)?(?: the)? "
    r"(?:steps?(?: set)?(?: taken)?(?: from| in)?|segments given by the vectors)"
    r"|where each step is|taken from|from)"
)
_THAT = r"(?:(?:that|which) )?"
_NEVER = (
    rf"{_THAT}(?:never|not|do not|does not) "
    r"(?:go|goes|going|pass|passes|passing|fall|falling|rise|rising)"
)
_STAY = rf"{_THAT}(?:stay|stays|staying|remain|remains|remaining|lie|lying)"
_AXIS = r"(?:the )?(?:x[- ]axis|horizontal axis|axis)"
_DIAGONAL = r"(?:the )?(?:(?:line |diagonal )?(?:y ?= ?x|x ?= ?y)|(?:main )?diagonal)"
_INSIDE = rf"(?:(?:{_STAY} )?(?:in|within) )"
_START = r"(?:that start|start(?:ing)?)(?: at| from)"
_END = r"(?:that end|end(?:ing)?|finish(?:ing)?)"
_BLOCK = rf"(?:[UDHFLNSEW]+|[udh]+|(?:{_VECTOR})+)"
_CALLED = (
    r"(?:(?:\(possibly overlapping\) )?(?:occurrences? of )?(?:the )?"
    r"(?:(?:consecutive (?:steps|(?:step )?patterns?)|strings?|blocks?|factors?|subwords?) )?)"
)


def _integer(text: str) -> int:
    return number_in(text.lstrip("+-")) * (-1 if text[0] == "-" else 1)


def _vector(text: str) -> Vector:
    return tuple(map(_integer, re.findall(_NUMBER, text)))


def _point(text: str) -> tuple[Size, ...]:
    """The origin has no coordinates, since their number is not known yet."""
    texts = text.strip("()").replace(" ", "").split(",") if "origin" not in text else []
    return tuple(size_in(each) if "n" in each else Size(0, _integer(each)) for each in texts)


def _letters(found: re.Match[str]) -> list[Statement]:
    named = re.findall(rf"([A-Za-z]) ?= ?({_VECTOR})", found[0])
    return [Quality("letter", (letter, _vector(vector))) for letter, vector in named]


def _steps(found: re.Match[str]) -> list[Statement]:
    vectors = list(map(_vector, re.findall(_VECTOR, found[0])))
    if found[0].startswith("from") and "{" not in found[0]:
        raise UncountableError("a path starts at the origin")
    return [_set_of(vectors), *_letters(found)]


def _rises(found: re.Match[str]) -> list[Statement]:
    return [_set_of([(1, rise) for rise in _vector(found[1])]), Quality("given by rises")]


def _headings(found: re.Match[str]) -> list[Statement]:
    return [_set_of([COMPASS[each] for each in re.findall(_HEADING, found[1])])]


def _strip(found: re.Match[str]) -> list[Statement]:
    return [Quality("floor", 0), Measured("height", Amount.compared("<=", number_in(found[1])))]


def _set_of(vectors: list[Vector]) -> Quality:
    if len(set(vectors)) < len(vectors) or len(set(map(len, vectors))) > 1:
        raise MeaninglessError("the steps must differ, and have equally many coordinates")
    return Quality("steps", frozenset(vectors))


def block_of(text: str, is_plural: bool = False) -> Things:
    steps = re.findall(rf"{_VECTOR}|\w", text.replace(" ", ""))
    return Things("block", tuple(map(Is, steps)), is_plural)


def _says(name: str, value: Any = True) -> Callable[[re.Match[str]], list[Statement]]:
    return lambda _: [Quality(name, value)]


def _beyond(found: re.Match[str]) -> Is:
    heights = Amount.compared(">" if found[1] == "above" else "<", number_in(found[2]))
    return Is(Things("at", (Measured("height", heights),)))


def _target(found: re.Match[str]) -> list[Statement]:
    return [Quality("target", _point(found[1]))]


FORMS: Forms = {
    "SAID": {
        r"(?:prefixes|left factors) of(?! length| height| \d*n\b)": _says("left factors"),
        "(?i)Schröder": _says("family", "Schroeder"),
        rf"{_STEPS} {_LIST}(?! to )": _steps,
        rf"(?:{_STEPS} )?({_RISES})": _rises,
        rf"{_STEPS} \{{?({_HEADING}(?:{_AND}{_HEADING})+)\}}?": _headings,
        rf"(?:{_INSIDE}the (?:strip|region) 0 ?<= ?y|with vertices \(\w,k\) satisfying 0 <= k)"
        r" ?<= ?(\d+)": _strip,
        r"(?:where|assuming that|in which) the (?:H|F|level|flat|horizontal|\(1,0\))[- ]steps "
        r"come in (\d+|two|three|four|five|six) colou?rs": lambda found: [
            Quality("colors", NUMBERS.index(k) if (k := found[1]) in NUMBERS else number_in(k))
        ],
        rf"(?:(?:where|here|with) )?{_NAMED}(?:{_AND}{_NAMED})*": _letters,
        rf"(?:{_START}|from) {_ORIGIN}": _says("start"),
        rf"(?:(?:running )?from {_ORIGIN} to|{_END} at) ({_POINT})": _target,
        rf"(?:(?:running )?from {_ORIGIN} to|{_END} at) \( ?({_SIZE}) ?, ?k ?\)": lambda found: [
            Quality("target", (size_in(found[1].replace(" ", "")), None)),
            Quality("by its end"),
        ],
        rf"(?:that start|start(?:ing)?) and {_END} at {_ORIGIN}": _says("target", ()),
        rf"(?:return(?:ing)?|that return) to {_ORIGIN}": _says("target", ()),
        rf"from {_ORIGIN} to the line x ?= ?({_SIZE})": lambda found: [
            Quality("target", (size_in(found[1]), None))
        ],
        rf"{_END} on the (?:y[- ]axis|vertical axis)": _says("target", (Size(0), None)),
        rf"{_END} on {_AXIS}": _says("target", (None, Size(0))),
        rf"{_NEVER} below {_AXIS}|{_STAY} (?:on or|weakly) above {_AXIS}": _says("floor", 0),
        rf"(?:{_NEVER} below|{_STAY} (?:on or|weakly) above) (?:the line )?y ?= ?(0|-\d+)": (
            lambda found: [Quality("floor", _integer(found[1]))]
        ),
        rf"{_NEVER} (above|below) {_DIAGONAL}": lambda found: [Quality("side", found[1])],
        rf"{_STAY} (?:on or|weakly) below {_DIAGONAL}": _says("side", "above"),
        rf"{_STAY} (?:on or|weakly) above {_DIAGONAL}": _says("side", "below"),
        r"in the region (?:x ?>= ?y|y ?<= ?x)(?! ?[-+<>=])": _says("side", "above"),
        rf"{_INSIDE}(?:N\^2(?: \(the first quadrant of Z\^2\))?|(?:the )?(?:quarter[- ]plane|"
        r"first quadrant(?: \((?:but may touch (?:the )?horizontal axis|x,y >= 0)\))?))": _says(
            "region", "the quarter plane"
        ),
        rf"{_INSIDE}(?:N\^3(?: \(the first octant of Z\^3\))?"
        r"|(?:the )?first (?:\(nonnegative\) )?octant)": _says("region", "the first octant"),
        rf"{_INSIDE}the upper half[- ]plane(?: y ?>= ?0)?": _says("region", "the upper half-plane"),
        rf"({_BLOCK})-(?:free|avoiding)": lambda found: [Tally(Amount.NONE, block_of(found[1]))],
        # Remarks that say what is so here anyway.
        r"i\.e\.": lambda _: [],
        r"(?i)\(?a hill(?: in a Dyck path)? is a peak at (?:level|height) 1": lambda _: [],
        r"(?i)\(?an ascent is a maximal sequence of consecutive \(1,1\)-steps": lambda _: [],
        r"\(a Dyck path is (?:said to be )?hill-free if it has no peaks at level 1": lambda _: [],
        r"\(can be easily \w+ \w+ RNA secondary structure terminology": lambda _: [],
        r"\(i\.e\., (?:of )?Motzkin paths of length n with no \(1,0\)[- ]steps at positive "
        r"heights\)": _says("said to be dispersed"),
    },
    "PROPERTY": {r"(above|below) (?:height|level) (\d+)": _beyond},
    "THING": {
        rf"{_CALLED}({_BLOCK})('?s|[- ]steps?)?(?![\w'])": lambda found: block_of(
            found[1], bool(found[2]) and found[2][-1] == "s"
        ),
        rf"[A-Za-z] ?= ?({_VECTOR})[- ]steps": lambda found: block_of(found[1], True),
    },
}
