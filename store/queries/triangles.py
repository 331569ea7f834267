"""The triangles that have some terms. In a search, they follow the sequences that have them.

They come in three tiers: those whose own flat terms these are, those that have them as rows under
another convention, and those that have them as a column, a diagonal or the row sums.
"""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import islice, pairwise

from store.engine.database import Transaction
from store.queries.fitting import Fit, fits_by_rows, fits_downwards
from store.queries.pasted import Query
from store.queries.ranked import LAST_RANK
from store.tables import catalogue, ranking, terms
from store.tables.records import Record
from store.tables.sections import BY_ROWS, DOWNWARDS, Run, run_of

_LITERAL, _CONVENTIONAL, _DOWNWARD = _TIERS = range(3)
_IN_A_TIER = ranking.LAST_PLACE + 1
RANKS = range(LAST_RANK + 1, LAST_RANK + 1 + len(_TIERS) * _IN_A_TIER)
"""What the first half of a triangle's rank may be. It is past that of any sequence."""
_STARTS, _STRETCHES, _LONGEST = 8, 6, 400
"""Runs are sought from so many first terms of so many stretches, each cut to this length."""


class Triangles:
    """The candidates of one query, within each tier by layer or `by_interest`."""

    def __init__(self, query: Query, by_interest: bool) -> None:
        self._query, self._by_interest, self._runs = query, by_interest, _runs_of(query)
        self._posted: dict[int, list[tuple[int, int]]] = {}

    def candidates(self, txn: Transaction, first: tuple[int, int]) -> Iterator[tuple[int, int]]:
        """Yield their ranks from `first` on. Each ends in an ordinal."""
        for tier in _TIERS:
            before = RANKS.start + tier * _IN_A_TIER
            if first[0] < before + _IN_A_TIER:
                posted = self._listed(txn, DOWNWARDS if tier == _DOWNWARD else BY_ROWS)
                later = islice(posted, bisect_left(posted, (first[0] - before, first[1])), None)
                yield from ((before + place, ordinal) for place, ordinal in later)

    def fits(self, record: Record, rank: tuple[int, int]) -> list[Fit]:
        """List how the terms lie in a candidate, unless it belongs to another tier."""
        tier, rows = (rank[0] - RANKS.start) // _IN_A_TIER, record.terms
        if tier == _DOWNWARD:
            found = fits_downwards(self._query, rows)
            return [] if not found or fits_by_rows(self._query, rows) else found
        found = fits_by_rows(self._query, rows)
        return found if found and found[0].is_literal == (tier == _LITERAL) else []

    def _listed(self, txn: Transaction, way: int) -> list[tuple[int, int]]:
        if way not in self._posted:
            found = {
                (layer, ordinal)
                for run in self._runs
                for layer, ordinal, near, far in terms.postings_from(txn, way, run.key, 0, 0)
                if run.may_go_on_as(near, far)
            }
            if self._by_interest:
                found = {(ranking.place_of(catalogue.get(txn, each)), each) for _, each in found}
            self._posted[way] = sorted(found)
        return self._posted[way]


def _runs_of(query: Query) -> set[Run]:
    """Hash from the first few terms of each stretch that has none unknown and no row cut short."""
    pasted = query.terms
    unknown = (at for at, term in enumerate(pasted) if term is None)
    ends = sorted({0, *query.cuts, *unknown, len(pasted)})
    stretches = ([*filter(None, pasted[start:end])][:_LONGEST] for start, end in pairwise(ends))
    tried = islice(filter(run_of, stretches), _STRETCHES)
    return {run for each in tried for start in range(_STARTS) if (run := run_of(each[start:]))}
