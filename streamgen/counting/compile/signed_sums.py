"""Signed sums of sets of worlds, which the compiler adds and multiplies.

"x has an arc out" is "x has any arcs" minus "x has none". Each of those two is a *star type*: it
says which 2-tables x may have with the others, and how many y are in some masks (its *degree
requirements*). An `Indicator` is a signed sum of star types that is 1 if x has a property, and else
0. A `Summand` gives each cell an indicator, and its value in a world is their product over all x.

An outer `E=k x` puts a *mark* on its witnesses, and the summand keeps the choices of star types
with exactly k such marks. It is still 0 or 1 in every world, so without weights its count is at
most the number of worlds. A negative degree or count of marks is the `code_of` a residue.
"""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple, TypeAlias, TypeVar

from streamgen.errors import InputError
from streamgen.logic.syntax import Cardinality, Residue

MAX_SUMMANDS = 4096
MAX_MARKS = 10

Degrees: TypeAlias = tuple[tuple[int, int], ...]
StarType: TypeAlias = tuple[int, Degrees, int]
"""The mask of the allowed pairs, the degree requirements as (mask, count), and a set of marks."""
Indicator: TypeAlias = frozenset[tuple[StarType, int]]

NOBODY: Indicator = frozenset()
_T = TypeVar("_T")


class Summand(NamedTuple):
    indicators: tuple[Indicator, ...]
    mark_counts: tuple[int, ...] = ()
    constraints: frozenset[Cardinality] = frozenset()

    def degrees(self) -> list[int]:
        return [k for stars in self.indicators for star, _ in stars for _, k in star[1]]


SignedSum: TypeAlias = dict[Summand, int]


def code_of(residue: Residue) -> int:
    return -(residue.modulus << 16 | residue.k % residue.modulus)


def residue_of(code: int) -> Residue:
    return Residue(-code & 0xFFFF, -code >> 16)


def collect(pairs: Iterable[tuple[_T, int]]) -> dict[_T, int]:
    """Add up the coefficients of equal things, and drop those that cancel."""
    total: dict[_T, int] = {}
    for thing, coefficient in pairs:
        total[thing] = total.get(thing, 0) + coefficient
    return {thing: coefficient for thing, coefficient in total.items() if coefficient}


def star_type(allowed: int, *degrees: tuple[int, int]) -> Indicator:
    return frozenset([((allowed, degrees, 0), 1)])


def sum_of(summands: Iterable[tuple[Summand, int]]) -> SignedSum:
    """Add up summands. One that allows no cell is zero, since domains are not empty."""
    return collect(pair for pair in summands if any(pair[0].indicators))


def add_indicators(left: Indicator, right: Indicator, sign: int) -> Indicator:
    return frozenset(collect([*left, *((star, sign * weight) for star, weight in right)]).items())


def add_sums(left: SignedSum, right: SignedSum, sign: int) -> SignedSum:
    return collect([*left.items(), *((each, sign * weight) for each, weight in right.items())])


@lru_cache(maxsize=1 << 15)
def multiply_indicators(left: Indicator, right: Indicator, mark_shift: int = 0) -> Indicator:
    _check_size(len(left) * len(right))
    stars = []
    for (allowed, degrees, marks), weight in left:
        for (also_allowed, more_degrees, more_marks), factor in right:
            both = allowed & also_allowed
            joint = _join_degrees(degrees + more_degrees, both) if degrees or more_degrees else ()
            if joint is not None:
                stars.append(((both, joint, marks | more_marks << mark_shift), weight * factor))
    return frozenset(collect(stars).items())


def multiply_sums(left: SignedSum, right: SignedSum) -> SignedSum:
    _check_size(len(left) * len(right))
    summands = []
    for one, weight in left.items():
        shifts = [len(one.mark_counts)] * len(one.indicators)
        for other, factor in right.items():
            summand = Summand(
                tuple(map(multiply_indicators, one.indicators, other.indicators, shifts)),
                one.mark_counts + other.mark_counts,
                one.constraints | other.constraints if other.constraints else one.constraints,
            )
            summands.append((summand, weight * factor))
    return sum_of(summands)


def _join_degrees(degrees: Degrees, allowed: int) -> Degrees | None:
    """Drop repeated degree requirements. Give None if one cannot be met, or two disagree."""
    counts: dict[int, int] = {}
    residues: dict[tuple[int, int], int] = {}
    for mask, count in degrees:
        if count < 0 and not mask & allowed:
            if residue_of(count).k:
                return None
        elif count < 0:
            if residues.setdefault((mask & allowed, residue_of(count).modulus), count) != count:
                return None
        elif not mask & allowed or counts.setdefault(mask & allowed, count) != count:
            return None
    if residues:
        return (*counts.items(), *((mask, code) for (mask, _), code in residues.items()))
    return tuple(counts.items())


def _check_size(summands: int) -> None:
    if summands > MAX_SUMMANDS:
        raise InputError(
            f"too many cells: the quantifiers combine into more than {MAX_SUMMANDS} cases"
        )
