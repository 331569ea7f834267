"""The candidates of a query in order of interest or of surprise, which their index does not have.

If they are rare, each is read for its place, and they are sorted. If they are common, it is quicker
to go down the ranking and pick them out.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sized
from itertools import islice

from store.engine.database import Transaction
from store.queries import by_terms
from store.queries.by_terms import Rank
from store.queries.filters import Filter
from store.queries.pasted import Query
from store.queries.ranked import Ranked, Surprising
from store.queries.sieve import Sieve
from store.queries.signatures import Signatures
from store.tables import catalogue, oeis

_MOST_POSTED = 20_000
"""If the index of terms has this many candidates, every record is taken for one."""
_MOST_TO_SORT = 20_000
_MOST_TO_SCAN = 2_000_000
_PLACES_IN_A_BATCH = 512
_PLACES_FOR_A_READ = 8
"""Going down so many places takes as long as reading one record for its place."""
_PLACES_BEFORE_A_SCAN, _PLACES_BEFORE_A_QUICK_SCAN = 8192, 2048


class Shortlist:
    """It starts down the ranking, and sorts once that has taken about as long as sorting would."""

    def __init__(
        self,
        txn: Transaction,
        query: Query,
        wanted: Filter,
        ranked: Ranked | Surprising,
        signatures: Signatures,
    ) -> None:
        self.is_lenient = False
        """Whether its candidates are those of the last resort."""
        self._ranked, self._sieve = ranked, Sieve(query.terms, txn.settings["terms"], signatures)
        self._is_scan_quick = signatures.has_most(txn)
        self._has_scanned = False
        self._itself = set(filter(None, [by_terms.identified(txn, query)]))
        self._ordinals = self._listed(txn, query, wanted.layers)
        self._places: list[Rank] | None = None
        self._left = self._patience()
        """How many more places it will go down."""

    def candidates(self, txn: Transaction, first: Rank, hits: Sized) -> Iterator[tuple[Rank, int]]:
        """Yield places with their ordinals. The ordinal 0 only marks progress up to that place.

        Once there are `hits`, it keeps them waiting for no slow scan of the catalogue.
        """
        places = self._ranked.places(txn, first)
        while self._places is None and (batch := list(islice(places, _PLACES_IN_A_BATCH))):
            if self._left < len(batch) and self._sort(
                txn, may_scan=self._is_scan_quick or not hits
            ):
                first = batch[0]
                break
            self._left -= len(batch)
            passing = self._ordinals
            if passing is None:
                passing = self._sieve.passing(txn, (each for _, each in batch)) | self._itself
            yield from ((place, place[1]) for place in batch if place[1] in passing)
            if batch[-1][1] not in passing:
                yield batch[-1], 0
        later = islice(self._places or (), bisect_left(self._places or (), first), None)
        yield from ((place, place[1]) for place in later)

    def _patience(self) -> float:
        if self._ordinals is None:
            return _PLACES_BEFORE_A_QUICK_SCAN if self._is_scan_quick else _PLACES_BEFORE_A_SCAN
        return _PLACES_FOR_A_READ * len(self._ordinals)

    def _listed(self, txn: Transaction, query: Query, layers: range) -> set[int] | None:
        """Give the ordinals from an index, or None if there are too many."""
        if query.a_number:
            return set(oeis.ordinals_matching(txn, query.a_number))
        posted = by_terms.Posted(txn, query.terms, layers).ordinals
        if len(posted) >= _MOST_POSTED or len(self._itself.union(posted)) >= _MOST_POSTED:
            return None
        if posted or self._itself:
            return self._sieve.passing(txn, posted) | self._itself
        self.is_lenient = True
        return set(by_terms.last_resort(txn, query.terms))

    def _sort(self, txn: Transaction, may_scan: bool) -> bool:
        """Find the places of all the candidates, unless that would take too long."""
        may_scan &= self._is_scan_quick or catalogue.size(txn) <= _MOST_TO_SCAN
        if self._ordinals is None and may_scan and not self._has_scanned:
            self._has_scanned = True
            if (passing := self._sieve.all_passing(txn, _MOST_TO_SORT)) is not None:
                self._ordinals = passing | self._itself
        if self._ordinals is None or len(self._ordinals) > _MOST_TO_SORT:
            return False
        places = ((self._ranked.place_of(catalogue.get(txn, o)), o) for o in sorted(self._ordinals))
        self._places = sorted((place, each) for place, each in places if place is not None)
        return True
