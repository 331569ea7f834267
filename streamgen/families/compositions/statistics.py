"""The usual statistics of compositions, the marker that counts each, and its value in one.

The `what` of a statistic is the restriction that counts the same things, or else an `Other`.
"""

from collections.abc import Callable
from enum import Enum, auto
from functools import cache
from itertools import accumulate, groupby, pairwise
from operator import lt, ne
from typing import Any, NamedTuple, TypeAlias

from streamgen.automata.parts import Marker
from streamgen.families.compositions.restrictions import Adjacent, Sizes, Special
from streamgen.families.words.statistics import asymmetry, offered, records
from streamgen.families.words.steps import EITHER_WAY, EQUAL, FALL, RISE
from streamgen.families.words.values import asymmetry_of
from streamgen.names.amounts import Amount, K
from streamgen.names.aperiodic import PRIME
from streamgen.restrictions.amounts import ANY_SIZE
from streamgen.rows import Row
from streamgen.seam.statistics import Statistic

_FIRST, _LAST, _LARGEST, _SMALLEST = range(4)
_ALSO = {_LARGEST: ("greatest", "maximum", "maximal"), _SMALLEST: ("least", "minimum", "minimal")}


class Other(Enum):
    RUNS, SIZES, MAXIMA, MINIMA, ASYMMETRY = auto(), auto(), auto(), auto(), auto()


class SumOf(NamedTuple):
    """The sum of the parts of some sizes."""

    size: Amount
    minds_order: bool = False


What: TypeAlias = Sizes | Adjacent | Special | SumOf | Other


@cache
def usual(species: Any, is_aperiodic: bool = False, is_free: bool = True) -> tuple[Statistic, ...]:
    """A Lyndon composition may be read with two ends or without. Only its rises are the same.

    If it `is_free`, no condition minds the order of the parts.
    """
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
    found += map(_sum_of, (Amount.ODD, Amount.EVEN, PRIME))
    if not is_aperiodic:
        found += [
            offered(Adjacent(K, FALL, Amount.SOME), species, 3, "descents", "descent"),
            offered(Adjacent(K, EITHER_WAY, EQUAL), species, 3, "levels", "level"),
        ]
    if not species.is_cyclic:
        gloss = "a run is a maximal block of equal parts"
        found += [_special(_FIRST, 2), _special(_LAST, 3)]
        found += [Statistic("runs", "run", Other.RUNS, 3, gloss, ("maximal runs",))]
        found += [records(Other.MAXIMA, "part", 3), records(Other.MINIMA, "part", 3, False)]
        found += [asymmetry(Other.ASYMMETRY, "parts", 2)] * is_free
    return tuple(found)


def empty_row(what: What, a0: int | None) -> Row | None:
    """The largest of no parts is 0, but they have no first, last or smallest."""
    if a0 is None or (a0 and isinstance(what, Special) and what.which != _LARGEST):
        return None
    return [a0] * bool(a0)


def minds_order(what: What) -> bool:
    return what is not Other.SIZES if isinstance(what, Other) else what.minds_order


def marker_of(what: What, is_palindrome: bool) -> Marker:
    """For asymmetry, the parts are taken to come in the order first, last, second, and so on.

    That order gives each composition once, and no condition can tell it from the usual one.
    """
    match what:
        case Sizes():
            return Marker(of_part=what.size.__contains__)
        case SumOf(size):
            return Marker(of_part=lambda part: part * (part in size))
        case Adjacent():
            return Marker(of_pair=what.counts)
        case Other.RUNS:
            return Marker(of_pair=ne, of_fold=lambda _: 1)
        case Other.SIZES:
            return Marker(fold=lambda met, part: met | 1 << part, of_fold=int.bit_count)
        case Other.MAXIMA:
            return _by_steps(max, lt)
        case Other.MINIMA:
            return _by_steps(_least, lambda least, part: not 0 < least <= part)
        case Other.ASYMMETRY:
            return _by_steps(lambda mate, p: 0 if mate else p, lambda mate, p: 0 < mate != p)
    if what.which == _LARGEST:
        return Marker(fold=max)
    if what.which == _SMALLEST:
        return Marker(fold=_least)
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
        case Other.MAXIMA | Other.MINIMA:
            return len(set(accumulate(parts, max if what is Other.MAXIMA else min)))
        case Other.ASYMMETRY:
            return asymmetry_of(parts)
        case SumOf(size):
            return sum(part for part in parts if part in size)
    return (parts[0], parts[-1], max(parts), min(parts))[what.which] if parts else 0


def _by_steps(fold: Callable[[int, int], int], finds: Callable[[int, int], int]) -> Marker:
    return Marker(fold=fold, of_fold=lambda _: 0, of_step=finds)


def _least(so_far: int, part: int) -> int:
    return min(so_far or part, part)


def _sum_of(size: Amount) -> Statistic:
    parts = f"{size.adjective} parts"
    synonyms = tuple(f"{sums} of {the}{parts}" for sums in ("sum", "sums") for the in ("", "the "))
    return Statistic(f"{size.adjective} part sum", "", SumOf(size), 0, synonyms=synonyms)


def _special(which: int, cost: int) -> Statistic:
    nouns = Special.NAMES[which], *(f"{word} part" for word in _ALSO.get(which, ()))
    synonyms = *nouns[1:], *(f"{noun}s" for noun in nouns)
    return offered(Special(K, which, ANY_SIZE), None, cost, *synonyms)
