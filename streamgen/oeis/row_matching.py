"""Deciding whether a triangle and an OEIS entry are the same, in one of the `layouts`.

The compositions of n into k parts give Pascal's triangle, once column 0 is left out:

>>> from math import comb
>>> rows = [[0, *(comb(n, k) for k in range(n + 1))] for n in range(9)]
>>> theirs = tuple(str(count) for row in rows for count in row[1:])
>>> [match] = RowComparison(rows, None, [Entry(7318, theirs)]).matches()
>>> Layout(**match["layout"]).columns, match["rows_compared"], match["terms_compared"]
('k = 1..n', 9, 45)

The entry may start with a few terms of its own. After those, every term must agree.
"""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, chain, islice
from math import comb
from typing import Any

from streamgen.oeis import aligning
from streamgen.oeis.entries import Entry, format_number
from streamgen.oeis.layouts import MOST_OMITTED, Layout, filled_rows, layouts, shapes
from streamgen.oeis.matching import CONVINCING_DIGITS, MIN_DIGITS, RUN, WINDOW, Match
from streamgen.rows import Row, first_nonzero

_MOST_OWN = 3
"""The terms that an entry may have before ours: two rows of a regular triangle."""
_ANCHOR = 4
"""With the entry's own terms, this is as far into an entry as the index looks."""
_LEAST_ROWS = 4
_LEAST_VALUES = 5
"""With fewer distinct nonzero values, one of the many layouts would too often fit by chance."""
_LEAST_OF_FEW_VALUES = 40
_ROWS_TO_LOOK_UP, _ENTRIES_TO_LOOK_UP = 5, 12
_LONGEST_GAP = 32
"""So many rows that add nothing are taken for the end of a triangle."""
_SAYS_ROWS = re.compile(r"triang|\brows?\b|antidiagonal|\bT\(|table|array|matrix", re.IGNORECASE)
_TELLING_DIGITS = 3
_HEAD = 12


def may_be_chance(entry: Entry) -> bool:
    """Tell whether an entry has only small terms, and a name that does not speak of rows.

    The exponent of 6 in the numbers 6^i 7^j runs 0; 1, 0; 2, 1, 0; … for longer than its data.

    >>> may_be_chance(Entry(25660, ("0", "1", "0", "2", "1", "0"), "Exponent of 6."))
    True
    """
    return max(map(len, entry.terms)) < _TELLING_DIGITS and not _SAYS_ROWS.search(entry.name)


def rows_to_look_up(rows: Sequence[Row]) -> int:
    """Return how many rows are needed before the lack of a candidate proves anything.

    Zeros tell little, so it takes twelve nonzero entries that every layout has.

    >>> rows_to_look_up([(1, 1)] * 20), rows_to_look_up([(0, 1, 2, 3, 4, 5)] * 20)
    (14, 5)
    """
    found = 0
    for n in filled_rows(rows)[MOST_OMITTED:]:
        found += sum(map(bool, rows[n - 1][1:]))
        if found >= _ENTRIES_TO_LOOK_UP:
            return max(n, _ROWS_TO_LOOK_UP)
    return min(_LONGEST_GAP, max(_ROWS_TO_LOOK_UP, len(rows) + 1 + len(rows) // 4))


def anchored_runs(rows: Sequence[Row]) -> set[tuple[Any, ...]]:
    """Return runs of terms, of which an entry that matches has one where the index looks."""
    runs = set[tuple[Any, ...]]()
    for shape in shapes(rows):
        flat, anchors, starts = list[Any](), [-1], 0
        for row in shape.rows(rows):
            if starts <= MOST_OMITTED and any(row):
                starts += 1
                # An entry that starts with this row has the last anchor, unless that lies before.
                if len(flat) > anchors[-1]:
                    zeros = first_nonzero(row)
                    anchors.append(len(flat) + max(_ANCHOR, zeros))
            flat += row
            if starts > MOST_OMITTED and len(flat) >= anchors[-1] + RUN:
                break
        runs.update(tuple(flat[anchor : anchor + RUN]) for anchor in anchors[1:])
    return {run for run in runs if len(run) >= WINDOW}


@dataclass(frozen=True, slots=True)
class _Alignment:
    """Term i of the flat rows is term i + shift of the entry, as far as both go."""

    entry: Entry
    rows: Sequence[Row]
    layout: Layout
    ends: Sequence[int]
    """For each row from the layout's first, the number of flat terms up to its end."""
    shift: int
    first_width: int | None

    @property
    def room(self) -> int:
        return len(self.entry.terms) - self.shift

    @property
    def compared(self) -> int:
        return min(self.room, self.ends[-1])

    @property
    def whole_rows(self) -> int:
        return bisect_right(self.ends, self.compared)

    @property
    def rows_needed(self) -> int:
        """The row in which the entry ends. If that is yet to come, a guess that errs low."""
        before = self.layout.first_row - 1
        if (missing := self.room - self.ends[-1]) <= 0:
            return before + bisect_right(self.ends, self.room - 1) + 1
        widest = max(b - a for a, b in zip([0, *self.ends], self.ends, strict=False))
        return len(self.rows) + 1 + missing // (2 * widest)

    @property
    def has_run_dry(self) -> bool:
        """Whether the entry goes on where our rows seem to have ended."""
        is_idle = len(self.ends) > _LONGEST_GAP and self.ends[-_LONGEST_GAP] == self.ends[-1]
        return is_idle and self.room > self.ends[-1]

    @property
    def is_tail(self) -> bool:
        """Whether the entry has terms of its own in place of our first rows."""
        return bool(self.shift) and any(self.rows[: max(0, self.layout.first_row - 1)])

    @property
    def straddles_rows(self) -> bool:
        """Whether our rows grow as those of a regular entry do, but start within them.

        The entry 1; 0, 1; 0, 1, 1; 0, 1, 4, 1 is the Eulerian numbers reversed. From its third term
        on it is also 1, 0; 1, 1, 0; 1, 4, 1, 0, but that explains less.
        """
        return self.first_width is not None and self.shift != comb(self.first_width, 2)

    def nonzero(self, count: int) -> list[str]:
        return [term for term in self.entry.terms[self.shift :][:count] if term != "0"]

    def is_enough_evidence(self, count: int) -> bool:
        """Judge so many of the entry's terms, supposing that they agree."""
        nonzero = self.nonzero(count)
        if sum(map(len, nonzero)) < MIN_DIGITS:
            return False
        if count <= self.ends[-1] and len({0, *self.ends[: self.whole_rows]}) <= _LEAST_ROWS:
            return False
        if len(set(nonzero)) >= _LEAST_VALUES:
            return True
        layout = self.layout
        is_whole = layout.first_k is not None and not layout.omitted(self.rows)
        return is_whole and self.shift <= 1 and count >= _LEAST_OF_FEW_VALUES

    def rank(self) -> tuple[int, ...]:
        return (
            self.entry.is_dead,
            may_be_chance(self.entry),
            self.is_tail,
            sum(map(len, self.nonzero(self.compared))) < CONVINCING_DIGITS,
            self.layout.omitted(self.rows),
            self.layout.skips_zeros,
            self.straddles_rows,
            self.layout.reversed,
            max(1, self.shift),
            self.entry.number,
            self.shift,
        )

    def described(self) -> Match:
        entry = self.entry
        return {
            "id": format_number(entry.number),
            "name": entry.name,
            "kind": "tail" if self.is_tail else "exact",
            "terms_compared": self.compared,
            "rows_compared": self.whole_rows,
            "layout": self.layout._asdict(),
            "shift": self.shift,
            "step": 1,
            "offset": entry.offset,
            "complete": self.compared == self.room,
        } | ({"dead": True} if entry.has_dead_keyword else {})


class RowComparison:
    """Compares our rows with candidate entries, and keeps those that no term refutes."""

    def __init__(self, rows: Sequence[Row], row_zero: Row | None, entries: Iterable[Entry]) -> None:
        self._unrefuted = [
            alignment
            for alignment in _align(rows, row_zero, list(entries))
            if alignment.is_enough_evidence(alignment.room) and not alignment.has_run_dry
        ]

    @property
    def terms_needed(self) -> int:
        """The number of rows to count next, or that reached the end of every entry that is left."""
        return max((alignment.rows_needed for alignment in self._unrefuted), default=0)

    def matches(self) -> list[Match]:
        """Describe each entry that agrees so far, best first, in the form that is stored."""
        best: dict[int, _Alignment] = {}
        for alignment in sorted(self._unrefuted, key=_Alignment.rank):
            if alignment.is_enough_evidence(alignment.compared):
                best.setdefault(alignment.entry.number, alignment)
        return [alignment.described() for alignment in best.values()]


def closest_alignment(
    rows: Sequence[Row], row_zero: Row | None, entry: Entry, least: int
) -> Match | None:
    """Find how an entry agrees, if it is thought to, on so many nonzero terms or all that it has.

    That is less than a match needs, since here the entry is not one among thousands.
    """
    least = min(least, sum(term != "0" for term in entry.terms))
    found = [
        each
        for each in _align(rows, row_zero, [entry])
        if len(each.nonzero(each.compared)) >= max(1, least)
    ]
    return min(found, key=_Alignment.rank).described() if found else None


def _align(rows: Sequence[Row], row_zero: Row | None, entries: list[Entry]) -> Iterator[_Alignment]:
    """Yield each way in which an entry agrees. Of layouts with equal terms, the first stands."""
    theirs = defaultdict(list)
    for entry in entries:
        for shift in range(min(_MOST_OWN + 1, len(entry.terms))):
            theirs[entry.terms[shift : shift + _HEAD]].append((entry, shift))
    short = [start for start in theirs if len(start) < _HEAD]
    seen = set[tuple[Any, ...]]()
    for layout in layouts(rows, row_zero) if entries else ():
        # The first terms rule out most layouts, so few are written out in full.
        terms = chain.from_iterable(layout.rows(rows, row_zero))
        head = tuple(aligning.numerals_of(islice(terms, _HEAD)))
        starts = [head, *short] if len(head) == _HEAD else theirs
        near = [each for start in starts if _agree(start, head) for each in theirs.get(start, ())]
        if not near:
            continue
        written = list(layout.rows(rows, row_zero))
        if (flat := tuple(chain(*written))) in seen:
            continue
        seen.add(flat)
        ours = tuple(aligning.numerals_of(flat[: max(len(entry.terms) for entry, _ in near)]))
        agreeing = [(entry, shift) for entry, shift in near if _agree(ours, entry.terms[shift:])]
        if agreeing:
            ends, width = list(accumulate(map(len, written))), layout.first_width(rows, row_zero)
            for entry, shift in agreeing:
                yield _Alignment(entry, rows, layout, ends, shift, width)


def _agree(one: tuple[str, ...], other: tuple[str, ...]) -> bool:
    """Tell whether two lists of numerals are equal as far as both go."""
    return one[: len(other)] == other[: len(one)]
