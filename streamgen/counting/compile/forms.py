"""The indicator of a formula as a signed sum, and the algebra of such sums.

A *role* is a promise by one element: it has only `allowed` links (a row), and for each of its
`needs` exactly so many links in a given row. A *local* is a signed sum of roles, which is 1 if an
element of one cell has some property, and else 0. A *summand* gives each cell a local, and its
value in a world is the product over the elements. A *form* is a signed sum of summands.

A role may also carry `tags`, one bit for each outer counting quantifier. A summand then keeps only
the choices of roles in which each tag occurs as often as its `targets` say. It is still 0 or 1 in
every world, so without weights its count is at most the number of worlds.

A negative number, as the count of a need or as a target, is the `code_of` a residue.
"""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple, TypeAlias, TypeVar

from streamgen.errors import InputError
from streamgen.logic.syntax import Cardinality, Residue

MAX_SUMMANDS = 4096
MAX_TAGS = 10

Needs: TypeAlias = tuple[tuple[int, int], ...]
Role: TypeAlias = tuple[int, Needs, int]
"""Allowed links, needs as (row, count), tags."""
Local: TypeAlias = frozenset[tuple[Role, int]]

NOBODY: Local = frozenset()
_T = TypeVar("_T")


class Summand(NamedTuple):
    locals: tuple[Local, ...]
    targets: tuple[int, ...] = ()
    limits: frozenset[Cardinality] = frozenset()


Form: TypeAlias = dict[Summand, int]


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


def local_of(roles: Iterable[tuple[Role, int]]) -> Local:
    return frozenset(collect(roles).items())


def form_of(summands: Iterable[tuple[Summand, int]]) -> Form:
    """A summand that allows no cell is zero, since domains are not empty."""
    return collect(pair for pair in summands if any(pair[0].locals))


def add_locals(left: Local, right: Local, sign: int) -> Local:
    return local_of([*left, *((role, sign * weight) for role, weight in right)])


def add_forms(left: Form, right: Form, sign: int) -> Form:
    return collect([*left.items(), *((each, sign * weight) for each, weight in right.items())])


@lru_cache(maxsize=1 << 15)
def multiply_locals(left: Local, right: Local, tag_shift: int = 0) -> Local:
    _check_size(len(left) * len(right))
    roles = []
    for (allowed, needs, tags), weight in left:
        for (also_allowed, more_needs, more_tags), factor in right:
            both = allowed & also_allowed
            joint = _join_needs(needs + more_needs, both) if needs or more_needs else ()
            if joint is not None:
                roles.append(((both, joint, tags | more_tags << tag_shift), weight * factor))
    return local_of(roles)


def multiply_forms(left: Form, right: Form) -> Form:
    _check_size(len(left) * len(right))
    summands = []
    for one, weight in left.items():
        shifts = [len(one.targets)] * len(one.locals)
        for other, factor in right.items():
            summand = Summand(
                tuple(map(multiply_locals, one.locals, other.locals, shifts)),
                one.targets + other.targets,
                one.limits | other.limits if other.limits else one.limits,
            )
            summands.append((summand, weight * factor))
    return form_of(summands)


def _join_needs(needs: Needs, allowed: int) -> Needs | None:
    """Drop repeated needs; None if one cannot be met or two disagree."""
    counts: dict[int, int] = {}
    residues: dict[tuple[int, int], int] = {}
    for row, count in needs:
        if count < 0 and not row & allowed:
            if residue_of(count).k:
                return None
        elif count < 0:
            if residues.setdefault((row & allowed, residue_of(count).modulus), count) != count:
                return None
        elif not row & allowed or counts.setdefault(row & allowed, count) != count:
            return None
    if residues:
        return (*counts.items(), *((row, code) for (row, _), code in residues.items()))
    return tuple(counts.items())


def _check_size(summands: int) -> None:
    if summands > MAX_SUMMANDS:
        raise InputError(
            f"too many cells: the quantifiers combine into more than {MAX_SUMMANDS} cases"
        )
