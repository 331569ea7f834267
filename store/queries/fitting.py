"""How pasted terms lie in a triangle: along its rows, or down a column or the like."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from store.queries.alignment import alignments
from store.queries.pasted import Query, Terms
from store.tables.sections import ROW_SECTIONS, Section, downward_sections, run_of
from streamgen.rows import Row

_MOST_BEFORE = 2
"""So many terms other than 0, and none of them larger, may come before the first row."""
_SPREAD = 3
"""A row with fewer counts does not tell a triangle from a plain sequence."""


class Fit(NamedTuple):
    """All the pasted terms that lie within the known rows agree with a section of them."""

    section: Section
    start: int
    """The n of the first pasted term. By rows, it is that of the first row that is compared."""
    last: int
    """The last n that is compared."""
    compared: int
    reach: int
    """How many of the pasted terms lie no later than that."""
    skipped: int = 0
    """How many pasted terms come before the first row."""
    lacks_zeros: bool = False
    """Whether the zeros within the rows are left out too."""
    has_other_zeros: bool = False
    is_cut: bool = False
    """Whether a pasted row stops at the edge of its table, before ours ends."""
    terms: Sequence[int] = ()
    """Those of a section that goes downwards, from n = 1."""

    @property
    def is_by_rows(self) -> bool:
        return self.section in ROW_SECTIONS

    @property
    def is_literal(self) -> bool:
        """Whether the pasted terms are the start of the record's own."""
        is_changed = self.skipped or self.lacks_zeros or self.has_other_zeros or self.is_cut
        return self.section == Section("rows") and self.start == 1 and not is_changed

    def within(self, query: Query, rows: Sequence[Row]) -> "Fit | None":
        """Compare again with more rows, which may refute it."""
        if self.is_by_rows:
            return _along(query, rows, self.section, self.start, self.skipped, self.lacks_zeros)
        return _down(query.terms, self.section.terms(rows), self.section, self.start)

    @property
    def wording(self) -> str:
        """Say what the pasted terms are, to follow "your terms are"."""
        kind, j = self.section
        if not self.is_by_rows:
            said = {
                "row-sums": "the row sums",
                "column": f"the column T(n,{j})",
                "diagonal": f"the diagonal T(n,n{f'{-j:+}' * bool(j)})",
                "from-end": f"the entry {j} before the last of each row"
                if j
                else "the last entry of each row",
            }
            return f"{said[kind]}, from n = {self.start}"
        rows = f"rows {self.start} to {self.last}" if self.last > self.start else f"row {self.last}"
        before = "one term that is" if self.skipped == 1 else f"{self.skipped} terms that are"
        remarks = {
            "reversed": kind == "reversed-rows",
            "without column 0": j,
            "without the zeros within them": self.lacks_zeros,
            "apart from zeros at the ends": self.has_other_zeros,
            "as far as your table is wide": self.is_cut,
            f"after {before} not compared": self.skipped,
        }
        return ", ".join([rows, *(remark for remark, applies in remarks.items() if applies)])


def fits_by_rows(query: Query, rows: Sequence[Row]) -> list[Fit]:
    """List the ways in which the terms are rows one after another, the most literal first.

    >>> pascal = [[1, 1], [1, 2, 1], [1, 3, 3, 1], [1, 4, 6, 4, 1]]
    >>> fits_by_rows(Query((1, 1, 1, 1, 2, 1, 1, 3, 3, 1, 1, 4)), pascal)[0].wording
    'rows 1 to 4, after one term that is not compared'
    """
    pasted = query.terms
    places = [*islice((at for at, term in enumerate(pasted) if term != 0), _MOST_BEFORE + 1)]
    leads = [
        at + 1 for at in places[:-1] if all(0 <= (t or 0) <= _MOST_BEFORE for t in pasted[: at + 1])
    ]
    has_inner_zeros = any(0 in core for _, _, core, _ in _cores(rows))
    ways = (False, True) if has_inner_zeros else (False,)
    found = []
    for section in ROW_SECTIONS if places else ():
        firsts = {n: next(filter(None, section.piece(row)), 0) for n, row in enumerate(rows, 1)}
        starts = [n for n, first in firsts.items() if first]
        tried = [(n, 0) for n in starts if pasted[places[0]] in (None, firsts[n])]
        tried += [(n, lead) for n in starts[:1] for lead in leads]
        found += [_along(query, rows, section, *each, lacks) for lacks in ways for each in tried]
    return sorted(
        filter(None, found), key=lambda fit: (fit.is_cut, fit.lacks_zeros, fit.has_other_zeros)
    )


def fits_downwards(query: Query, rows: Sequence[Row]) -> list[Fit]:
    """List the columns, diagonals and row sums that have the terms, those from n = 1 first."""
    # Of a telling run after two terms that are not compared, this term is sure to be a part.
    needed = list(islice(filter(None, query.terms), _MOST_BEFORE + 1))[-1:]
    found = []
    for section in downward_sections(rows):
        terms = section.terms(rows)
        if needed and needed[0] in terms:
            starts = (each.start for each in alignments(query.terms, terms))
            found += [_down(query.terms, terms, section, start) for start in starts]
    return sorted(filter(None, found), key=lambda fit: fit.start < 1)


def _down(pasted: Terms, terms: list[int], section: Section, start: int) -> Fit | None:
    overlap = pasted[max(1 - start, 0) : len(terms) - start + 1]
    if not _agree(overlap, terms[max(start - 1, 0) :]) or not run_of(filter(None, overlap)):
        return None
    last = min(len(terms), start + len(pasted) - 1)
    compared = len(overlap) - overlap.count(None)
    return Fit(section, start, last, compared, last - start + 1, terms=terms)


def _along(
    query: Query, rows: Sequence[Row], section: Section, start: int, skipped: int, lacks_zeros: bool
) -> Fit | None:
    """Take each row without the zeros at its ends. Between two rows, any zeros will do."""
    pasted, cuts, last = query.terms, query.cuts, start
    first = at = _past_zeros(pasted, skipped)
    own_zeros, zeros = 0, at - skipped
    has_other_zeros = is_cut = is_spread = False
    for n, before, core, after in _cores(rows, section, start):
        if lacks_zeros:
            before, core, after = 0, [*filter(None, core)], 0
        if at == len(pasted):
            break
        has_other_zeros |= zeros != own_zeros + before and not (skipped and at == first)
        edge = bisect_right(cuts, at)
        given = pasted[at : min([at + len(core), *cuts[edge : edge + 1]])]
        if not _agree(given, core):
            return None
        end = at + len(given)
        is_short = len(given) < len(core)
        is_cut |= is_short and end < len(pasted)
        is_spread |= (end < len(pasted) or not is_short) and len(given) - given.count(0) >= _SPREAD
        at, last = _past_zeros(pasted, end), n
        own_zeros, zeros = 0 if is_short else after, at - end
    has_other_zeros |= at == len(pasted) and zeros > own_zeros + _zeros_after(rows, section, last)
    overlap = pasted[first:at]
    if not is_spread or not run_of(filter(None, overlap)):
        return None
    skipped = skipped and first
    compared = at - skipped - overlap.count(None)
    last = last if at == len(pasted) else len(rows)
    return Fit(section, start, last, compared, at, skipped, lacks_zeros, has_other_zeros, is_cut)


def _cores(
    rows: Sequence[Row], section: Section = ROW_SECTIONS[0], start: int = 1
) -> Iterator[tuple[int, int, Row, int]]:
    """Yield each n that has counts, with the zeros before them, the counts, and the zeros after."""
    for n, row in enumerate(rows[start - 1 :], start):
        piece = section.piece(row)
        if places := [k for k, count in enumerate(piece) if count]:
            yield n, places[0], piece[places[0] : places[-1] + 1], len(piece) - places[-1] - 1


def _zeros_after(rows: Sequence[Row], section: Section, n: int) -> int:
    """Count the zeros with which the next row after row n starts."""
    return next((before for _, before, _, _ in _cores(rows, section, n + 1)), 0)


def _past_zeros(pasted: Terms, at: int) -> int:
    while at < len(pasted) and pasted[at] == 0:
        at += 1
    return at


def _agree(given: Terms, own: Sequence[int]) -> bool:
    return all(term in (None, ours) for term, ours in zip(given, own, strict=False))
