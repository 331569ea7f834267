"""The rows of permutations that meet some demands, by a statistic that is a restriction on k."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import count, islice, pairwise
from math import factorial
from typing import TypeAlias

from streamgen.counting.permutations.tableaux import by_first_row
from streamgen.errors import InputError
from streamgen.families.permutations.demands import (
    LONGEST_PATTERN,
    SELF_INVERSE,
    Demand,
    Demanding,
    Marking,
    Utmost,
)
from streamgen.families.permutations.methods import Plan, listable_sizes
from streamgen.families.permutations.subsequences import Monotone
from streamgen.rows import unpacked

Terms: TypeAlias = Callable[[Sequence[Demand]], Iterator[int]]
_FIRST_STAGE = 32


def _labelled(demands: Sequence[Demand]) -> Iterator[int]:
    return Plan(demands).terms()


def rows_of(
    demands: Sequence[Demand], what: Demanding, last: int, terms: Terms = _labelled
) -> Iterator[list[int]]:
    """Yield the rows 1 to `last`. No term may be above 2^n n!."""
    if _is_by_tableaux(demands, what):
        return islice(by_first_row(bool(demands)), last)
    if isinstance(what, Utmost):
        return islice(_by_bounds(demands, what, terms), last)
    rows = _by_marks(demands, what, last, terms)
    if demands and any(each.aspect == "records" for each in _marks(what, 1)):
        return (next(rows) for _ in islice(listable_sizes(terms(demands)), last))
    return rows


def has_formula(demands: Sequence[Demand], what: Demanding) -> bool:
    """Whether the rows of labelled permutations are counted without enumeration."""
    if _is_by_tableaux(demands, what):
        return True
    own = what.bounded(3) if isinstance(what, Utmost) else _marks(what, 1)
    everything = [*demands, *own]
    has_patterns = any(each.aspect == "patterns" for each in everything)
    return not has_patterns and Plan(everything).by_formula() is not None


def _is_by_tableaux(demands: Sequence[Demand], what: Demanding) -> bool:
    return isinstance(what, Monotone) and all(each == SELF_INVERSE for each in demands)


def _by_marks(
    demands: Sequence[Demand], what: Demanding, last: int, terms: Terms
) -> Iterator[list[int]]:
    """A count needs room for the last row, so a long triangle goes in stages that grow fourfold."""
    done = 0
    while done < last:
        reach = min(last, max(_FIRST_STAGE, 4 * done))
        width = (factorial(reach).bit_length() + reach) // 8 + 1
        for packed in islice(terms([*demands, *_marks(what, width)]), done, reach):
            yield unpacked(packed, width)
        done = reach


def _marks(what: Demanding, width: int) -> Iterator[Demand]:
    return replace(what, outer=Marking(8 * width)).demands()


def _by_bounds(demands: Sequence[Demand], what: Utmost, terms: Terms) -> Iterator[list[int]]:
    """T(n,k) is the number with a length of at most k, less that with at most k - 1."""
    unbounded, columns = terms(demands), list[Iterator[int]]()
    for n in count(1):
        if n > LONGEST_PATTERN and isinstance(what, Monotone):
            raise InputError(
                f"under conditions, subsequences are measured up to the size {LONGEST_PATTERN}"
            )
        if n > 1:
            columns.append(islice(terms([*demands, *what.bounded(n - 1)]), n - 1, None))
        at_most = [0, 0, *map(next, columns), next(unbounded)]
        yield [more - fewer for fewer, more in pairwise(at_most)]
