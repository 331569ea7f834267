"""The usual statistics of compositions, the marker that counts each, and its value in one.

The `what` of a statistic is the restriction that counts the same things, or else an `Other`.
"""

from enum import Enum, auto
from functools import cache
from itertools import groupby, pairwise
from operator import ne
from typing import Any, TypeAlias

from streamgen.automata.parts import Marker
from streamgen.families.compositions.restrictions import Adjacent, Sizes, Special
from streamgen.families.words.statistics import offered
from streamgen.families.words.steps import EITHER_WAY, EQUAL, FALL, RISE
from streamgen.names.amounts import Amount, K
from streamgen.restrictions.amounts import ANY_SIZE
from streamgen.rows import Row
from streamgen.seam.statistics import Statistic

_FIRST, _LAST, _LARGEST, _SMALLEST = range(4)
_ALSO = {_LARGEST: ("greatest", "maximum", "maximal"), _SMALLEST: ("least", "minimum", "minimal")}


class Other(Enum):
    RUNS, SIZES = auto(), auto()


What: TypeAlias = Sizes | Adjacent | Special | Other


@cache
def usual(species: Any, is_aperiodic: bool = False) -> tuple[Statistic, ...]:
    """A Lyndon composition may be read with two ends or without. Only its rises are the same."""
    found = [
        offered(Sizes(K, ANY_SIZE), species, 1, "summands")._replace(loose_synonyms=("length",)),
        offered(Adjacent(K, RISE, Amount.SOME), species, 2, "ascents", "ascent"),
        _special(_LARGEST, 2),
        _special(_SMALLEST, 2),
        offered(Sizes(K, Amount.ONE), species, 2, "1's", "ones", "parts equal to 1"),
        offered(Sizes(K, Amount.TWO), species, 3, "2's", "twos", "parts equal to 2"),
        offered(Sizes(K, Amount.ODD), species, 2),
        offered(Sizes(K, Amount.EVEN), species, 2),
        Statistic(
            "distinct part sizes",
            "distinct part size",
            Other.SIZES,
            3,
            synonyms=("different part sizes", "part sizes", "distinct sizes", "different sizes"),
            loose_synonyms=("distinct parts", "different parts"),
        ),
    ]
    if not is_aperiodic:
        found += [
            offered(Adjacent(K, FALL, Amount.SOME), species, 3, "descents", "descent"),
            offered(Adjacent(K, EITHER_WAY, EQUAL), species, 3, "levels", "level"),
        ]
    if not species.is_cyclic:
        gloss = "a run is a maximal block of equal parts"
        found += [_special(_FIRST, 2), _special(_LAST, 3)]
        found += [Statistic("runs", "run", Other.RUNS, 3, gloss, ("maximal runs",))]
    return tuple(found)


def empty_row(what: What, a0: int | None) -> Row | None:
    """The largest of no parts is 0, but they have no first, last or smallest."""
    if a0 is None or (a0 and isinstance(what, Special) and what.which != _LARGEST):
        return None
    return [a0] * bool(a0)


def minds_order(what: What) -> bool:
    return what is Other.RUNS if isinstance(what, Other) else what.minds_order


def marker_of(what: What, is_palindrome: bool) -> Marker:
    match what:
        case Sizes():
            return Marker(of_part=what.size.__contains__)
        case Adjacent():
            return Marker(of_pair=what.counts)
        case Other.RUNS:
            return Marker(of_pair=ne, of_fold=lambda _: 1)
        case Other.SIZES:
            return Marker(fold=lambda met, part: met | 1 << part, of_fold=int.bit_count)
    if what.which == _LARGEST:
        return Marker(fold=max)
    if what.which == _SMALLEST:
        return Marker(fold=lambda least, part: min(least or part, part))
    if what.which == _FIRST or is_palindrome:
        return Marker(fold=lambda first, part: first or part)
    return Marker(fold=lambda _, part: part)


def value_in(what: What, parts: tuple[int, ...], is_cyclic: bool) -> int:
    match what:
        case Sizes():
            return sum(part in what.size for part in parts)
        case Adjacent():
            return sum(what.counts(*pair) for pair in pairwise(parts + parts[:1] * is_cyclic))
        case Other.RUNS:
            return len(list(groupby(parts)))
        case Other.SIZES:
            return len(set(parts))
    return (parts[0], parts[-1], max(parts), min(parts))[what.which] if parts else 0


def _special(which: int, cost: int) -> Statistic:
    nouns = Special.NAMES[which], *(f"{word} part" for word in _ALSO.get(which, ()))
    synonyms = *nouns[1:], *(f"{noun}s" for noun in nouns)
    return offered(Special(K, which, ANY_SIZE), None, cost, *synonyms)
