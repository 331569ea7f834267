"""The formulas by which names speak of displacements and of the order, such as |p(i)-i| <= 2."""

import re
from collections.abc import Callable, Collection, Iterable

from streamgen.families.permutations.demands import Demanding
from streamgen.families.permutations.displacements import Displacements
from streamgen.families.permutations.pieces import Order
from streamgen.names.amounts import NUMBERS, Amount
from streamgen.names.said import MeaninglessError, UncountableError, number_in

_FARTHEST = 24
_P = r"(?:p|pi|s|sigma|w)"
_PARTS = {
    "SHIFT": rf"{_P}\((?P<i>[ijk])\)_-_(?P=i)",
    "DISTANCE": rf"(?:\||abs\()(?=(?:{_P}\()?(?P<i>[ijk]))"
    rf"(?:{_P}\((?P=i)\)_-_(?P=i)|(?P=i)_-_{_P}\((?P=i)\))[|)]",
    "ALWAYS": r"(?:,? for (?:all|each|every) (?P=i)(?: in \[n\]|_=_UPTO)?|,? (?P=i)_=_UPTO)?",
    "UPTO": r"1(?:,_2)?_,?_\.{2,3}_,?_n",
    "NUMBERS": r"\{_INTEGER(?:_,_INTEGER)*_\}",
    "INTEGER": r"-?\d+",
    "ATMOST": "_(?:<=|≤)_",
    "WORD": rf"\d+|{'|'.join(NUMBERS)}",
    "IMAGE": _P,
}
"""An underscore between them is a space that may be left out."""

Found = re.Match[str]


def _expanded(pattern: str) -> str:
    for name, part in _PARTS.items():
        pattern = pattern.replace(name, f"(?:{part})")
    return pattern.replace("_", " ?")


def _integer(text: str) -> int:
    text = text.replace(" ", "")
    k = NUMBERS.index(text) if text in NUMBERS else number_in(text.lstrip("+-") or "0")
    if k > _FARTHEST:
        raise UncountableError(f"a displacement is at most {_FARTHEST}")
    return -k if text.startswith("-") else k


def _set(text: str) -> set[int]:
    return set(map(_integer, re.findall(r"-?\d+", text)))


def _between(least: int, most: int) -> set[int]:
    return set(range(least, most + 1))


def _both_ways(distances: Iterable[int]) -> set[int]:
    return {sign * each for each in distances if each >= 0 for sign in (1, -1)}


def displaced(outer: Amount, members: Collection[int]) -> list[Demanding]:
    if not members:
        raise MeaninglessError("no displacement meets all that is said of p(i)-i")
    return [Displacements.within(outer, members)]


def _all_in(members: Collection[int], is_denied: object = False) -> list[Demanding]:
    if is_denied and not members:
        return []
    return displaced(Amount.NONE if is_denied else Amount.EVERY, members)


def within(distance: int) -> list[Demanding]:
    return _all_in(_both_ways(range(_integer(str(distance)) + 1)))


def _stock(found: Found) -> list[Demanding]:
    return _all_in(_between(-_integer(found["k"]), _integer(found["r"])) - _set(found["set"]))


def _compared(found: Found) -> tuple[set[int], bool]:
    """The displacements that a bound on the distance allows, or else those that it bars."""
    k, sign = _integer(found["k"]), found["sign"].replace("≤", "<=").replace("≥", ">=")
    if sign in ("=", "!=", "<>"):
        return _both_ways([k]), sign != "="
    return _both_ways(range(k + (sign in ("<=", ">")))), sign.startswith(">")


def _greatest(found: Found) -> list[Demanding]:
    k = _integer(found["k"])
    return within(k) + displaced(Amount.SOME, _both_ways([k]))


def _listed(found: Found) -> list[Demanding]:
    shifts = re.findall(r"[ijk](?: ?([+-] ?\d+))?(?= or|,|$)", found["images"])
    return _all_in(set(map(_integer, shifts)), is_denied=True)


def _meeting(found: Found) -> set[int]:
    members, is_denied = _compared(found)
    if is_denied:
        raise UncountableError("the indices that are counted must have finitely many displacements")
    return members


_SIGN = "_(?P<sign><=|>=|!=|<>|[<>=≤≥])_"
_FACTS: dict[str, Callable[[Found], list[Demanding]]] = {
    r"-_k ATMOST SHIFT ATMOST r and IMAGE\((?P=i)\)_-_(?P=i) not in (?:the set )?I ALWAYS, with "
    r"k_=_(?P<k>\d+), r_=_(?P<r>\d+),? (?:and )?I_=_(?P<set>NUMBERS|\{_\})": _stock,
    "(?P<least>INTEGER) ATMOST SHIFT ATMOST (?P<most>INTEGER) ALWAYS": lambda found: _all_in(
        _between(_integer(found["least"]), _integer(found["most"]))
    ),
    r"(?P<i>[ijk])(?P<least>_[+-]_\d+|) ATMOST IMAGE\((?P=i)\) ATMOST (?P=i)(?P<most>_[+-]_\d+|)"
    " ALWAYS": lambda found: _all_in(_between(_integer(found["least"]), _integer(found["most"]))),
    "SHIFT (?:is )?(?P<not>not )?in (?P<set>NUMBERS) ALWAYS": lambda found: _all_in(
        _set(found["set"]), found["not"]
    ),
    "DISTANCE (?:is )?(?P<not>not )?in (?P<set>NUMBERS) ALWAYS": lambda found: _all_in(
        _both_ways(_set(found["set"])), found["not"]
    ),
    "SHIFT_(?:!=|<>|≠)_(?P<k>INTEGER) ALWAYS": lambda found: _all_in(_set(found["k"]), True),
    rf"DISTANCE{_SIGN}(?P<k>\d+) ALWAYS": lambda found: _all_in(*_compared(found)),
    r"(?P<least>\d+) ATMOST DISTANCE ATMOST (?P<most>\d+) ALWAYS": lambda found: _all_in(
        _both_ways(_between(_integer(found["least"]), _integer(found["most"])))
    ),
    r"IMAGE\((?P<i>[ijk])\)(?: is not |_(?:!=|<>|≠)_)(?P<images>(?P=i)(?:_[+-]_\d+)?"
    r"(?:(?:,? or |, )(?P=i)(?:_[+-]_\d+)?(?!_=))*) ALWAYS": _listed,
    "(?:all )?displacements (?:restricted to|in) (?P<set>NUMBERS)": lambda found: _all_in(
        _set(found["set"])
    ),
    "(?:the )?(?:maximal|maximum) displacement (?:of an element )?(?:equals|is) (?P<k>WORD)": (
        _greatest
    ),
    r"IMAGE\^(?P<k>[1-9]\d*)_=_(?i:id|identity)": lambda found: [
        Order(Amount.EVERY, number_in(found["k"]))
    ],
}
_INDICES: dict[str, Callable[[Found], set[int]]] = {
    "SHIFT (?:is )?in (?P<set>NUMBERS)": lambda found: _set(found["set"]),
    "SHIFT_=_(?P<k>INTEGER)": lambda found: _set(found["k"]),
    r"IMAGE\((?P<i>[ijk])\)_=_(?P=i)(?P<k>_[+-]_\d+|)": lambda found: {_integer(found["k"])},
    "(?P<least>INTEGER) ATMOST SHIFT ATMOST (?P<most>INTEGER)": lambda found: _between(
        _integer(found["least"]), _integer(found["most"])
    ),
    rf"DISTANCE{_SIGN}(?P<k>\d+)": _meeting,
}


def _spaced(pattern: str) -> str:
    """A part that brings its own spaces is set off above only to be read."""
    return _expanded(re.sub(" (?=ATMOST|ALWAYS)|(?<=ATMOST) ", "", pattern))


FACTS = {_spaced(pattern): meaning for pattern, meaning in _FACTS.items()}
"""What is said of all places at once."""
INDICES = {f"(?:with|such that) {_spaced(each)}": meaning for each, meaning in _INDICES.items()}
"""What follows "indices i", and gives a set of displacements."""
