"""The ways to read a triangle as a sequence, and the postings by which those are found.

Pascal's triangle gives 1, 1, 1, 2, 1, … by rows, and 1, 3, 6, 10, … down column 2. The index leaves
the zeros out, since every source pads its rows in its own way. From each place where a query may
start, it hashes the shortest run of terms that is telling. The posting has digests of two longer
runs, so that most false candidates are rejected without reading their records.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, chain, islice
from typing import Literal, NamedTuple, TypeAlias

from streamgen.rows import Row
from streamgen.seam.lengths import ROW_LINE

BY_ROWS, DOWNWARDS = 7, 8
"""They stand for n in the keys of `terms`, where no search for plain terms or factors looks."""
LATEST_START = 6
"""A query may start at so many of the first terms of a column, not counting its zeros."""
_LEAST_TERMS, _LEAST_VALUES, _LEAST_DIGITS = 4, 3, 8
_MANY_DIGITS = 10**_LEAST_DIGITS
_FURTHER = 2, 8
"""How many more terms each digest covers."""
_BASE, _MODULUS, _DIGESTS = 0x9E3779B97F4A7C15, 2**64 - 59, 2**16 - 1

Kind: TypeAlias = Literal["rows", "reversed-rows", "column", "diagonal", "from-end", "row-sums"]


class Section(NamedTuple):
    """All the rows, or one number from each."""

    kind: Kind
    number: int = 0
    """The first k of the rows, the k of a column, or how far before T(n,n) or the row's end."""

    def piece(self, row: Row) -> Row:
        """Give what it takes of a row, if it goes by rows."""
        return row[self.number :][:: -1 if self.kind == "reversed-rows" else 1]

    def terms(self, rows: Sequence[Row]) -> list[int]:
        """Give its number from each row, if it goes downwards.

        >>> pascal = [[1, 1], [1, 2, 1], [1, 3, 3, 1]]
        >>> Section("column", 2).terms(pascal), Section("diagonal", 1).terms(pascal)
        ([0, 1, 3], [1, 2, 3])
        """
        kind, j = self
        if kind == "row-sums":
            return list(map(sum, rows))
        if kind == "diagonal":
            return [row[k] if 0 <= k < len(row) else 0 for k, row in enumerate(rows, 1 - j)]
        place = j if kind == "column" else -1 - j
        return [row[place] if j < len(row) else 0 for row in rows]


ROW_SECTIONS = (
    Section("rows"),
    Section("rows", 1),
    Section("reversed-rows"),
    Section("reversed-rows", 1),
)


def downward_sections(rows: Sequence[Row]) -> Iterator[Section]:
    """Yield those that enough of the indexed rows reach to be telling, the plainest kind first."""
    indexed = rows[: ROW_LINE.most]
    width = min(sorted(map(len, indexed))[-_LEAST_TERMS:])
    yield Section("row-sums")
    yield from (Section("column", k) for k in range(width))
    yield from (Section("diagonal", j) for j in range(-1, len(indexed) - _LEAST_TERMS + 2))
    yield from (Section("from-end", j) for j in range(width))


class Run(NamedTuple):
    """A telling run of terms, as the index has it."""

    key: int
    near: int
    """A digest of a slightly longer run, or 0 if the terms end before that."""
    far: int

    def may_go_on_as(self, near: int, far: int) -> bool:
        return all(0 in pair or pair[0] == pair[1] for pair in ((self.near, near), (self.far, far)))


def run_of(terms: Iterable[int]) -> Run | None:
    """Hash the first of some terms, none of which is 0. There is no run unless they are telling.

    >>> run_of([1, 3, 6, 10, 15]), run_of([1, 3, 6, 10, 15, 21, 28])[1:]
    (None, (0, 0))
    """
    rest, key, digits, values = iter(terms), 0, 0, set()
    for count, term in enumerate(rest, 1):
        key = (key * _BASE + term) % _MODULUS
        digits += len(str(min(abs(term), _MANY_DIGITS)))
        values.add(term)
        if digits >= _LEAST_DIGITS and count >= _LEAST_TERMS and len(values) >= _LEAST_VALUES:
            longer = [key]
            for further in islice(rest, _FURTHER[-1]):
                longer.append((longer[-1] * _BASE + further) % _MODULUS)
            return Run(key, *(1 + longer[n] % _DIGESTS if longer[n:] else 0 for n in _FURTHER))
    return None


def runs_in(rows: Sequence[Row]) -> list[tuple[int, Run]]:
    """List what a triangle is posted under, each after `BY_ROWS` or `DOWNWARDS`."""
    rows = rows[: ROW_LINE.most]
    found: dict[tuple[int, Run | None], None] = {}
    for pieces in {tuple(_nonzero(each.piece(row)) for row in rows) for each in ROW_SECTIONS}:
        flat = tuple(chain.from_iterable(pieces))
        for start in accumulate(map(len, pieces), initial=0):
            found[BY_ROWS, run_of(flat[start:])] = None
    for terms in {_nonzero(each.terms(rows)) for each in downward_sections(rows)}:
        for start in range(min(LATEST_START, len(terms) - _LEAST_TERMS + 1)):
            found[DOWNWARDS, run_of(terms[start:])] = None
    return sorted((way, run) for way, run in found if run)


def _nonzero(terms: Iterable[int]) -> tuple[int, ...]:
    return tuple(filter(None, terms))
