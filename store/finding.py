"""Searching the catalogue, simplest first, in slices of bounded work.

Every source of candidates is a stream in order of `Rank`. A search merges them, checks each
candidate against its record, and can stop at any rank and go on from it in another transaction.
"""

import heapq
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple, TypeAlias

from store import catalogue, oeis, terms
from store.database import Store, Transaction
from store.filters import Filter, traits_of
from store.pasted import Query
from store.records import Sequence, sequence_id

Rank: TypeAlias = tuple[int, int]
"""Layer and ordinal. A listing, whose order is that of ordinals alone, leaves the layer 0."""
FIRST: Rank = (0, 0)
LAST_ORDINAL = 2**32 - 1

# Where the first pasted term may fall, best first, and the terms that must then be compared.
_STARTS = {1: 1, 0: 3, **dict.fromkeys(range(2, terms.INDEXED_TERMS + 1), 3), -1: 5}
_STEPS_IN_A_SLICE = 256
_POSTINGS_IN_A_STEP = 32


class Alignment(NamedTuple):
    start: int
    """The n of the first pasted term: 0 if that is an a(0), which the catalogue lacks."""
    terms_compared: int


class Hit(NamedTuple):
    sequence: Sequence
    alignment: Alignment | None


class Search:
    """Call `advance` until `is_done`. `resume` is then where the next page starts, if anywhere.

    Without a query it lists the catalogue in order of discovery, or the reverse.
    """

    def __init__(
        self,
        query: Query | None,
        wanted: Filter,
        limit: int,
        resume: Rank = FIRST,
        newest_first: bool = False,
    ) -> None:
        self.hits: list[Hit] = []
        self.resume: Rank | None = resume
        self.is_done = False
        self._query = query
        self._wanted = wanted
        self._limit = limit
        self._newest_first = newest_first

    def advance(self, txn: Transaction) -> None:
        """Do a few milliseconds of work, however large the catalogue is."""
        assert self.resume is not None
        for step, (rank, ordinal, starts) in enumerate(self._candidates(txn, self.resume)):
            self.resume = rank
            if step == _STEPS_IN_A_SLICE:
                return
            if ordinal and (hit := self._check(catalogue.get(txn, ordinal), starts)):
                if len(self.hits) == self._limit:
                    self.is_done = True
                    return
                self.hits.append(hit)
        self.resume, self.is_done = None, True

    def _candidates(self, txn: Transaction, first: Rank) -> Iterator[tuple[Rank, int, list[int]]]:
        """Rank, ordinal and possible starts. Ordinal 0 only marks work done up to that rank."""
        query = self._query
        if query is None and self._newest_first:
            # Counted down from a fixed point, so that a rank survives the catalogue's growth.
            for ordinal in range(min(catalogue.size(txn), LAST_ORDINAL - first[1]), 0, -1):
                yield (0, LAST_ORDINAL - ordinal), ordinal, []
        elif query is None:
            for ordinal in range(max(first[1], 1), catalogue.size(txn) + 1):
                yield (0, ordinal), ordinal, []
        elif query.a_number:
            ordinals = oeis.ordinals_matching(txn, query.a_number)
            ranks = sorted({(catalogue.get(txn, ordinal).layer, ordinal) for ordinal in ordinals})
            yield from ((rank, rank[1], []) for rank in ranks if rank >= first)
        else:
            yield from _by_terms(txn, query, first, self._wanted.layers)

    def _check(self, sequence: Sequence, starts: list[int]) -> Hit | None:
        if not self._wanted.admits(traits_of(sequence)):
            return None
        if not starts or self._query is None:
            return Hit(sequence, None)
        known = sequence.terms
        for start in starts:
            if alignment := align(self._query.terms, known, start):
                return Hit(sequence, alignment)
        return None


def find(store: Store, query: Query, wanted: Filter, limit: int) -> Search:
    """Search until there are `limit` hits or no more, with a fresh snapshot for each slice."""
    search = Search(query, wanted, limit)
    while not search.is_done:
        with store.read() as txn:
            search.advance(txn)
    return search


def align(pasted: tuple[int, ...], known: tuple[int, ...], start: int) -> Alignment | None:
    """Compare all the terms that overlap when the first pasted one is a(start)."""
    pairs = list(zip(pasted[max(1 - start, 0) :], known[max(start - 1, 0) :], strict=False))
    if len(pairs) >= _STARTS[start] and all(ours == theirs for ours, theirs in pairs):
        return Alignment(start, len(pairs))
    return None


def _by_terms(
    txn: Transaction, query: Query, first: Rank, layers: range
) -> Iterator[tuple[Rank, int, list[int]]]:
    """The sequence that the query identifies outright comes before the simpler near misses."""
    identifying = txn.get_meta("settings")["terms"]
    named = query.id and catalogue.ordinal_of(txn, query.id)
    itself = named or catalogue.ordinal_of(txn, sequence_id(query.terms[:identifying]))
    if itself and first == FIRST:
        yield FIRST, itself, [] if named else list(_STARTS)
    first = max(first, (layers.start, 0))
    streams = [_postings(txn, query.terms, identifying, start, first) for start in _STARTS]
    for rank, group in groupby(heapq.merge(*streams), key=lambda item: item[0]):
        if rank[0] >= layers.stop:
            return
        possible = {start for _, start, fits in group if fits and rank[1] != itself}
        yield rank, rank[1] if possible else 0, [start for start in _STARTS if start in possible]


def _postings(
    txn: Transaction, pasted: tuple[int, ...], identifying: int, start: int, first: Rank
) -> Iterator[tuple[Rank, int, bool]]:
    """Walk the postings of the rarest pasted term, and sift them by its neighbours' residues."""
    by_n = {n: term for n, term in enumerate(pasted[: identifying + 2], start) if n >= 1}
    known = {n: term for n, term in by_n.items() if n <= identifying}
    indexed = [n for n in known if n <= terms.INDEXED_TERMS]
    if len(by_n) < _STARTS[start] or not indexed:
        return
    n = min(indexed, key=lambda n: terms.frequency(txn, n, known[n]))
    before, after = (known[m] % terms.MODULUS if m in known else None for m in (n - 1, n + 1))
    postings = terms.postings_from(txn, n, known[n], *first)
    for count, (layer, ordinal, left, right) in enumerate(postings, 1):
        fits = before in (left, None) and after in (right, None)
        if fits or count % _POSTINGS_IN_A_STEP == 0:
            yield (layer, ordinal), start, fits
