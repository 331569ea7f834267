"""The ways in which the OEIS writes a triangle as one flat sequence.

Our rows start at n = 1 and k = 0, and end with their last nonzero entry. For the Stirling numbers,
one entry has k = 1..n, and another has row 0 and column 0 as well:

>>> rows = [(0, 1), (0, 1, 1), (0, 1, 3, 1)]
>>> Layout(first_k=1, last_k="n").flat(rows)
[1, 1, 1, 1, 3, 1]
>>> Layout(first_row=0, last_k="n").flat(rows, row_zero=[1])
[1, 0, 1, 0, 1, 1, 0, 1, 3, 1]
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import chain, pairwise, product
from math import comb
from typing import Any, NamedTuple

from streamgen.rows import Row, first_nonzero

MOST_OMITTED = 2
"""How many of our first rows an entry may lack, besides those that are empty."""
_MOST_PADDING = 2
"""The zeros that a new entry may add to its late rows in order to be regular."""

_USUAL: dict[str, Callable[[int], int]] = {"n": lambda n: n, "n-1": lambda n: n - 1}
_NARROW: dict[str, Callable[[int], int]] = {
    "n+1": lambda n: n + 1,
    "n+2": lambda n: n + 2,
    "n-2": lambda n: n - 2,
    "n-3": lambda n: n - 3,
    "floor(n/2)": lambda n: n // 2,
    "floor((n-1)/2)": lambda n: (n - 1) // 2,
    "floor((n+1)/2)": lambda n: (n + 1) // 2,
    "floor(n/2)+1": lambda n: n // 2 + 1,
    "floor(n/3)": lambda n: n // 3,
}
_WIDE: dict[str, Callable[[int], int]] = {
    "2*n": lambda n: 2 * n,
    "2*n-1": lambda n: 2 * n - 1,
    "2*n-2": lambda n: 2 * n - 2,
    "n*(n-1)/2": lambda n: n * (n - 1) // 2,
    "n*(n+1)/2": lambda n: n * (n + 1) // 2,
    "n^2": lambda n: n * n,
}
_LAST_K = _USUAL | _NARROW | _WIDE
"""The columns up to which an entry may pad its rows with zeros, by the way they are written."""


class Layout(NamedTuple):
    """Which T(n,k) are written, and in which order."""

    first_row: int = 1
    first_k: int | None = 0
    """The column at which each row starts, or None for its first nonzero entry."""
    last_k: str | None = None
    """Such as "n-1" or "floor(n/2)", or None if each row ends with its last nonzero entry."""
    reversed: bool = False
    skips_empty_rows: bool = False
    """If not, a row of zeros is padded like any other, or where rows are cut it is one 0."""
    skips_zeros: bool = False
    """Whether the zeros within a row are left out too."""

    def row(self, n: int, row: Row) -> list[Any]:
        """Write one row. It must `fit`.

        >>> Layout(first_k=None, last_k="n", reversed=True).row(4, (0, 0, 2, 3))
        [0, 3, 2]
        """
        start = first_nonzero(row) if self.first_k is None else self.first_k
        written = list(row[start:])
        if self.skips_zeros:
            written = [each for each in written if each]
        if not written and self.skips_empty_rows:
            return []
        if self.last_k and (written or self.first_k is not None):
            written += [0] * (_last_k(self.last_k, n) + 1 - start - len(written))
        elif not written:
            return [0]
        return written[::-1] if self.reversed else written

    def rows(self, rows: Sequence[Row], row_zero: Row | None = None) -> Iterator[list[Any]]:
        """Write the rows from `first_row` on. One that is skipped is an empty list."""
        return (self.row(n, row) for n, row in self._numbered(rows, row_zero))

    def flat(self, rows: Sequence[Row], row_zero: Row | None = None) -> list[Any]:
        return list(chain.from_iterable(self.rows(rows, row_zero)))

    def fits(self, rows: Sequence[Row], row_zero: Row | None = None) -> bool:
        """Tell whether `first_row` is known, and no row from there goes on past `last_k`."""
        if not self.first_row and row_zero is None:
            return False
        last, numbered = self.last_k, self._numbered(rows, row_zero)
        return not last or all(len(row) <= _last_k(last, n) + 1 for n, row in numbered if row)

    def omitted(self, rows: Sequence[Row]) -> int:
        """Count the nonzero entries from n = 1 on that are not written."""
        before = rows[: max(0, self.first_row - 1)]
        left = (row[: self.first_k or 0] for row in rows[len(before) :])
        return sum(map(bool, chain(*before, *left)))

    def first_width(self, rows: Sequence[Row], row_zero: Row | None = None) -> int | None:
        """Return the length of the first row, if each later one is one term longer."""
        widths = list(filter(None, map(len, self.rows(rows, row_zero))))
        return widths[0] if widths and all(b == a + 1 for a, b in pairwise(widths)) else None

    def keyword(self, rows: Sequence[Row], row_zero: Row | None = None, lead: int = 0) -> str:
        """Return `tabl` if the rows have 1, 2, 3, … terms, and else `tabf`.

        An entry's own `lead` terms may make up the first of those rows.

        >>> rows = [(0, 1), (0, 1, 1), (0, 1, 3, 1)]
        >>> Layout(first_k=1).keyword(rows), Layout().keyword(rows), Layout().keyword(rows, lead=1)
        ('tabl', 'tabf', 'tabl')
        """
        width = self.first_width(rows, row_zero)
        return "tabl" if width and lead == comb(width, 2) else "tabf"

    @property
    def columns(self) -> str:
        """Say which k a row has.

        >>> Layout(first_k=1, last_k="n").columns, Layout(reversed=True).columns
        ('k = 1..n', 'k from the last nonzero entry down to 0')
        """
        if self.skips_zeros:
            return f"the nonzero entries by {'de' if self.reversed else 'in'}creasing k"
        first = "the first nonzero entry" if self.first_k is None else str(self.first_k)
        last = self.last_k or "the last nonzero entry"
        if self.reversed:
            return f"k from {last} down to {first}"
        if self.first_k is None:
            return f"k from {first} to {self.last_k or 'the last'}"
        return f"k = {first}..{last}" if self.last_k else f"k from {first} to {last}"

    def _numbered(self, rows: Sequence[Row], row_zero: Row | None) -> Iterator[tuple[int, Row]]:
        if self.first_row:
            return enumerate(rows[self.first_row - 1 :], self.first_row)
        assert row_zero is not None
        return enumerate([row_zero, *rows])


def usual_layout(rows: Sequence[Row], row_zero: Row | None) -> Layout:
    """Choose the layout for a new entry. It has every count from n = 1 on, and no column of zeros.

    Row 0 is kept if it lies within the columns of the others. The triangle is regular if the
    rows all but fill it, and otherwise a formula ends them only if it is exact.

    >>> usual_layout([(0, 1), (0, 1, 1), (0, 1, 3, 1)], [1])[:3]
    (1, 1, 'n')
    >>> usual_layout([(1,), (1, 1), (1, 2, 2, 1), (1, 3, 5, 6, 5, 3, 1)], [1])[:3]
    (0, 0, 'n*(n-1)/2')
    >>> usual_layout([[1] * (n // 2 + 1) for n in range(1, 9)], [1])[:3]
    (0, 0, 'floor(n/2)')
    """
    filled = filled_rows(rows)
    first_k = min((first_nonzero(rows[n - 1]) for n in filled), default=0)
    has_row_zero = row_zero is not None and not any(row_zero[:first_k])
    first_row = 0 if has_row_zero and row_zero else min(filled, default=1)
    # Some rows of zeros in front may make room for the others.
    for start in reversed(range(0 if has_row_zero else 1, first_row + 1)):
        regular = Layout(start, first_k, _n_plus(first_k - start))
        padding = min((n + first_k - start + 1 - len(rows[n - 1]) for n in filled[-2:]), default=0)
        if padding <= _MOST_PADDING and regular.fits(rows, row_zero):
            return regular
    cut = Layout(first_row, first_k)
    for last_k in _LAST_K:
        exact = cut._replace(last_k=last_k)
        if exact.fits(rows, row_zero) and exact.flat(rows, row_zero) == cut.flat(rows, row_zero):
            return exact
    return cut


def layouts(rows: Sequence[Row], row_zero: Row | None = None) -> Iterator[Layout]:
    """Yield each layout that an entry may have, the plainest first. Several may give equal terms.

    >>> rows = [(0, 1), (0, 1, 1), (0, 1, 3, 1), (0, 1, 7, 6, 1)]
    >>> next(each for each in layouts(rows) if each.flat(rows)[:5] == [1, 1, 0, 1, 3]).columns
    'k from n down to 0'
    """
    everything: list[Row] = [row_zero or (), *rows]
    latest = max(filled_rows(rows)[: MOST_OMITTED + 1], default=0)
    fits = cache(lambda first_row, last_k: Layout(first_row, last_k=last_k).fits(rows, row_zero))
    for shape in shapes(rows):
        for first_row in range(latest + 1):
            layout = Layout(first_row, *shape[1:])
            if fits(first_row, shape.last_k) and layout.row(first_row, everything[first_row]):
                yield layout


def shapes(rows: Sequence[Row]) -> Iterator[Layout]:
    """Yield the `layouts` but for their first rows. Each starts at the first row that has objects.

    The rows that an entry may omit need not fit.
    """
    if not (filled := filled_rows(rows)):
        return
    lowest = min(first_nonzero(rows[n - 1]) for n in filled)
    firsts = [*dict.fromkeys((0, 1, lowest)), None]
    lasts = [*_paddings(rows, filled[: MOST_OMITTED + 1][-1]), None]
    for is_reversed, first_k, last_k in product((False, True), firsts, lasts):
        yield Layout(filled[0], first_k, last_k, is_reversed)
        # Without such a row past the first, a later `first_row` gives the same terms.
        if not all(row[first_k or 0 :] for row in rows[filled[0] :]):
            yield Layout(filled[0], first_k, last_k, is_reversed, skips_empty_rows=True)
    if any(0 in row[first_nonzero(row) :] for row in rows):
        for is_reversed in (False, True):
            yield Layout(
                filled[0], None, None, is_reversed, skips_empty_rows=True, skips_zeros=True
            )


def filled_rows(rows: Sequence[Row]) -> list[int]:
    """List the n of the rows that are not empty."""
    return [n for n, row in enumerate(rows, 1) if row]


def _paddings(rows: Sequence[Row], start: int) -> list[str]:
    """Choose the `_LAST_K` that hold from a row on. An unusual one must be reached by some row."""
    ends = [(n, len(row) - 1) for n, row in enumerate(rows, 1) if row and n >= start]
    found = [name for name, last in _USUAL.items() if all(k <= last(n) for n, k in ends)]
    for name, last in (_NARROW if found else _NARROW | _WIDE).items():
        if all(k <= last(n) for n, k in ends) and (
            name in _WIDE or any(k == last(n) for n, k in ends[1:])
        ):
            found.append(name)
    return found


def _n_plus(constant: int) -> str:
    return f"n{constant:+}" if constant else "n"


def _last_k(formula: str, n: int) -> int:
    """Evaluate one of `_LAST_K`, or any `_n_plus`."""
    return _LAST_K[formula](n) if formula in _LAST_K else n + int(formula[1:])
