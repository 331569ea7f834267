"""Searching the catalogue, simplest first, in slices of bounded work.

Every source of candidates is a stream in order of `Rank`. A search merges them, checks each
candidate against its record, and can stop at any rank and go on from it in another transaction.
"""

import math
import time
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, compress, takewhile
from typing import NamedTuple

from store.engine.database import Store, Transaction
from store.queries import by_terms
from store.queries.alignment import Alignment, alignments
from store.queries.by_terms import FIRST, Rank
from store.queries.filters import Filter, admits_none, traits_of
from store.queries.fitting import Fit
from store.queries.pasted import Query, Terms
from store.queries.ranked import Ranked, Surprising
from store.queries.shortlist import Shortlist
from store.queries.sieve import Sieve
from store.queries.signatures import Signatures, signatures_of
from store.queries.triangles import RANKS as TRIANGLE_RANKS
from store.queries.triangles import Triangles
from store.queries.words import Label
from store.tables import catalogue, coincidences, oeis, shifts
from store.tables.records import Record

FIRST_TRIANGLE: Rank = (TRIANGLE_RANKS.start, 0)
LAST_ORDINAL = 2**32 - 1

_LAST_RESORT = 255
"""Stands for the layer in the ranks of what is tried only if all else has found nothing."""
_STEPS_IN_A_SLICE = 256
_SLOW_STEPS_IN_A_SLICE = 64
"""Each has to read a triangle in many ways."""
_STEPS_FOR_A_BATCH = 16
"""What a step counts for if it marks the end of a batch of postings."""
_BATCHES_TO_STREAM = 2
_REFUSALS_FOR_A_HIT = 100
"""A filter that refuses more records than this for each hit is looked up in the index."""
_MOST_ADMITTED = 500_000


class Hit(NamedTuple):
    sequence: Record
    alignments: tuple[Alignment, ...] = ()
    """Best first. Counting on may refute some."""
    transform: str | None = None
    """How the query comes from the sequence, in a search with transforms."""
    sought: Terms = ()
    """What the alignments are of, if that is not the query."""
    checked_to: int | None = None
    """The last n that was compared, if the query goes on past it."""
    shifts: tuple[Record, ...] = ()
    """The records that it stands for, as they have its terms moved along."""
    fits: tuple[Fit, ...] = ()
    """How the terms lie in a triangle, best first. Counting on may refute some."""
    matched: Label | None = None
    """The name that has the words."""

    @property
    def fit(self) -> Fit | None:
        return self.fits[0] if self.fits else None

    @property
    def alignment(self) -> Alignment | None:
        if fit := self.fit:
            return Alignment(fit.start, fit.compared)
        return self.alignments[0] if self.alignments else None

    @property
    def reach(self) -> int:
        """How many of the query's terms lie no later than the sequence's last."""
        assert self.alignment
        if fit := self.fit:
            return fit.reach
        return len(self.sequence.terms) - self.alignment.start + 1

    @property
    def unchecked(self) -> str | None:
        """What every interface says of a hit that was checked only in part."""
        if self.checked_to is None:
            return None
        return f"checked only as far as n = {self.checked_to}; your later terms were not compared"


class Search:
    """It runs until `is_done`. `resume` is then where the next page starts, if anywhere.

    Without a query it lists the catalogue in order of discovery, or the reverse. By interest,
    a rank is a place of `Ranked`, and by surprise one of `Surprising`. Unless it
    `unfolds` shifts, it gives only one of the records that are shifts of each other. The triangles
    that have a query's terms come last.
    """

    def __init__(
        self,
        query: Query | None,
        wanted: Filter,
        limit: int,
        resume: Rank = FIRST,
        order: str = "simplest",
        unfolds: bool = False,
    ) -> None:
        by_interest, self._by_surprise = order == "interest", order == "surprise"
        self.hits: list[Hit] = []
        self.resume: Rank | None = resume
        self.is_done = False
        self.folds = not unfolds and bool(query or by_interest or self._by_surprise)
        self._query = query
        self._wanted = wanted
        self._limit = limit
        self._newest_first = order == "newest"
        self._is_first_page = resume == FIRST
        self._ranked: Ranked | Surprising | None = None
        if self._by_surprise:
            self._ranked = Surprising()
        elif by_interest:
            self._ranked = Ranked(wanted)
        self._shortlist: Shortlist | None = None
        self._signatures = Signatures()
        self._posted: by_terms.Posted | None = None
        self._streamed = 0
        self._refusals: int | None = None if by_interest and not query else 0
        """How many records the filter has refused, until the index has been asked instead."""
        self._admitted = bytearray(1)
        """For each ordinal, whether the filter may admit it. There is no ordinal 0."""
        self._surprise_places: dict[object, int | None] = {}
        self._triangles = Triangles(query or Query(), by_interest)

    def run(
        self,
        store: Store,
        seconds: float = math.inf,
        until: Callable[[Hit], bool] = lambda _: False,
    ) -> None:
        """Search until it is done or the time is up, with a fresh snapshot for each slice.

        It also stops after the slice that finds a hit for which `until` holds.
        The time runs from when `resume` has moved, so that a caller who pages gets to the end.
        """
        deadline, start = math.inf, self.resume
        self._signatures = signatures_of(store)
        while not self.is_done and time.monotonic() < deadline:
            known = len(self.hits)
            with store.read() as txn:
                self.advance(txn)
            if any(map(until, self.hits[known:])):
                return
            if self.resume != start:
                deadline = min(deadline, time.monotonic() + seconds)

    def keep(self, hits: list[Hit]) -> None:
        """Drop all hits but these, so that the next run looks for others in their place."""
        if len(hits) < len(self.hits):
            self.is_done = self.resume is None
        self.hits = hits

    def advance(self, txn: Transaction) -> None:
        """Do a bounded amount of work, which is mostly a few milliseconds."""
        assert self.resume is not None
        if admits_none(txn, self._wanted):
            self.resume, self.is_done = None, True
            return
        self._mark_admitted(txn)
        steps = _SLOW_STEPS_IN_A_SLICE if self.resume >= FIRST_TRIANGLE else _STEPS_IN_A_SLICE
        sequences = self._candidates(txn, self.resume) if self.resume < FIRST_TRIANGLE else ()
        triangles = ((rank, rank[1]) for rank in self._triangles.candidates(txn, self.resume))
        for rank, ordinal in chain(sequences, triangles):
            self.resume = rank
            if steps <= 0:
                return
            steps -= 1 if ordinal else _STEPS_FOR_A_BATCH
            if not self._admitted[ordinal]:
                continue
            if hit := self._hit(txn, catalogue.get(txn, ordinal), rank):
                if len(self.hits) == self._limit:
                    self.is_done = True
                    return
                self.hits.append(hit)
        self.resume, self.is_done = None, True

    def _mark_admitted(self, txn: Transaction) -> None:
        """Stop reading records to refuse them, once the filter has proved to be a narrow one."""
        if self._refusals and self._refusals > _REFUSALS_FOR_A_HIT * (len(self.hits) + 1):
            self._admitted = Ranked(self._wanted).admitted(txn, _MOST_ADMITTED) or self._admitted
            self._refusals = None
        self._admitted += b"\1" * (catalogue.size(txn) + 1 - len(self._admitted))

    def _hit(self, txn: Transaction, record: Record, rank: Rank) -> Hit | None:
        if not self._wanted.admits(traits_of(record)):
            if self._refusals is not None:
                self._refusals += 1
            return None
        if rank >= FIRST_TRIANGLE:
            fits = self._admits(record) and self._triangles.fits(record, rank)
            return Hit(record, fits=tuple(fits)) if fits else None
        shortlist = self._shortlist
        is_lenient = (
            shortlist.is_lenient if shortlist else not self._ranked and rank[0] == _LAST_RESORT
        )
        hit = self._check(record, is_lenient)
        return None if hit and self.folds and self._has_stand_in(txn, record, is_lenient) else hit

    def _candidates(self, txn: Transaction, first: Rank) -> Iterator[tuple[Rank, int]]:
        """Yield ranks with their ordinals. The ordinal 0 only marks progress up to that rank."""
        query = self._query
        if self._ranked and query:
            self._shortlist = self._shortlist or Shortlist(
                txn, query, self._wanted, self._ranked, self._signatures
            )
            yield from self._shortlist.candidates(txn, first, self.hits)
        elif self._ranked:
            yield from ((rank, rank[1]) for rank in self._ranked.places(txn, first))
        elif query is None and self._newest_first:
            # Counted down from a fixed point, so that a rank survives the catalogue's growth.
            last = min(catalogue.size(txn), LAST_ORDINAL - first[1])
            for ordinal in self._admitted_among(range(last, 0, -1)):
                yield (0, LAST_ORDINAL - ordinal), ordinal
        elif query is None:
            for ordinal in self._admitted_among(range(max(first[1], 1), catalogue.size(txn) + 1)):
                yield (0, ordinal), ordinal
        elif query.a_number:
            ordinals = oeis.ordinals_matching(txn, query.a_number)
            ranks = sorted({(catalogue.get(txn, ordinal).layer, ordinal) for ordinal in ordinals})
            yield from ((rank, rank[1]) for rank in ranks if rank >= first)
        elif first[0] == _LAST_RESORT:
            yield from _last_resort(txn, query.terms, first[1])
        else:
            yield from self._by_terms(txn, query, first)
            if self._is_first_page and not self.hits:
                yield from _last_resort(txn, query.terms, 1)

    def _admitted_among(self, ordinals: range) -> Iterator[int]:
        return compress(ordinals, self._admitted[ordinals.start : ordinals.stop : ordinals.step])

    def _by_terms(self, txn: Transaction, query: Query, first: Rank) -> Iterator[tuple[Rank, int]]:
        """The sequence that the query identifies outright comes before the simpler near misses."""
        itself = by_terms.identified(txn, query)
        sieve = Sieve(query.terms, txn.settings["terms"], self._signatures)
        if itself and first == FIRST:
            yield FIRST, itself
        for ranks, reached in self._batches(txn, query.terms, sieve, first):
            passing = sieve.passing(txn, (each for _, each in ranks if self._admitted[each]))
            passing.discard(itself)
            yield from ((rank, rank[1]) for rank in ranks if rank[1] in passing)
            if reached:
                yield reached, 0

    def _batches(
        self, txn: Transaction, pasted: Terms, sieve: Sieve, first: Rank
    ) -> Iterator[by_terms.Batch]:
        """Most pages are full after a batch or two. For the others, read all the postings."""
        if not self._posted:
            for batch in by_terms.batches(txn, pasted, first, self._wanted.layers):
                self._streamed += 1
                yield batch
                if batch.reached and self._streamed >= _BATCHES_TO_STREAM:
                    first = batch.reached
                    break
            else:
                return
            self._posted = by_terms.Posted(txn, pasted, self._wanted.layers)
            self._posted.ordinals = sieve.likely(txn, self._posted.ordinals)
        yield from self._posted.batches(first)

    def _has_stand_in(self, txn: Transaction, record: Record, is_lenient: bool) -> bool:
        """Tell whether a shift of it is shown in its place.

        That is the one that the query identifies outright, or else the simplest that fits, and
        within a layer one that starts with the given terms. Of coincidences it is the most
        surprising. So the answer is the same on every page, and a filter never hides all of them.
        One that has to be counted on may yet be refuted, so it stands in for none.
        """
        given = self._query.terms if self._query else ()

        def fits(other: Record) -> bool:
            hit = self._check(other, is_lenient)
            return hit is not None and (not hit.alignment or hit.reach >= len(given))

        if self._query and (ordinal := by_terms.identified(txn, self._query)):
            named = catalogue.get(txn, ordinal)
            if named.first_of_shifts == record.first_of_shifts and fits(named):
                return named.id != record.id
        group: Iterable[Record] = shifts.group_of(txn, record)
        if self._by_surprise:
            admitted = (each for each in group if self._wanted.admits(traits_of(each)))
            group = sorted(admitted, key=lambda each: self._surprise_place(each) or 0)
        elif given:
            group = sorted(group, key=lambda each: (each.layer, each.terms[: len(given)] != given))
        return any(map(fits, takewhile(lambda each: each.id != record.id, group)))

    def _admits(self, record: Record) -> bool:
        is_wanted = self._wanted.admits(traits_of(record))
        return is_wanted and not (self._by_surprise and self._surprise_place(record) is None)

    def _surprise_place(self, record: Record) -> int | None:
        """It takes a millisecond or so, and each of a record's shifts asks for it again."""
        if (key := (record.id, record.members)) not in self._surprise_places:
            self._surprise_places[key] = coincidences.place_of(record)
        return self._surprise_places[key]

    def _check(self, sequence: Record, is_lenient: bool) -> Hit | None:
        query = self._query
        if not self._admits(sequence):
            return None
        if (
            query
            and query.a_number
            and int(query.a_number[1:]) not in oeis.numbers_in(sequence.oeis)
        ):
            return None
        if query is None or not query.terms or query.id == sequence.id:
            return Hit(sequence)
        found = not sequence.is_triangle and alignments(query.terms, sequence.terms, is_lenient)
        return Hit(sequence, tuple(found)) if found else None


def _last_resort(txn: Transaction, pasted: Terms, first: int) -> Iterator[tuple[Rank, int]]:
    ordinals = by_terms.last_resort(txn, pasted)
    return (((_LAST_RESORT, ordinal), ordinal) for ordinal in ordinals if ordinal >= first)
