"""Searching the catalogue, simplest first, in slices of bounded work.

Every source of candidates is a stream in order of `Rank`. A search merges them, checks each
candidate against its record, and can stop at any rank and go on from it in another transaction.
"""

import heapq
import math
import time
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from itertools import chain, groupby, islice, takewhile
from typing import NamedTuple, TypeAlias

from store.engine.database import Store, Transaction
from store.queries.alignment import (
    LEAST_TO_COUNT_ON,
    Alignment,
    alignments,
    is_possible,
    known_terms,
)
from store.queries.filters import Filter, admits_none, traits_of
from store.queries.fitting import Fit
from store.queries.pasted import Query, Terms
from store.queries.ranked import Ranked, Surprising
from store.queries.triangles import RANKS as TRIANGLE_RANKS
from store.queries.triangles import Triangles
from store.queries.words import Label
from store.tables import catalogue, coincidences, oeis, shifts, terms
from store.tables.records import Record, sequence_id

Rank: TypeAlias = tuple[int, int]
"""A result's sort key: its layer and its ordinal. A list by discovery has 0 for the layer."""
FIRST: Rank = (0, 0)
FIRST_TRIANGLE: Rank = (TRIANGLE_RANKS.start, 0)
LAST_ORDINAL = 2**32 - 1

_LAST_RESORT = 255
"""Stands for the layer in the ranks of what is tried only if all else has found nothing."""
_LAST_RESORT_POSTINGS = 200
_STEPS_IN_A_SLICE = 256
_SLOW_STEPS_IN_A_SLICE = 64
"""Each has to read a triangle in many ways."""
_POSTINGS_IN_A_STEP = 32
_MOST_TO_SORT = 20_000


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
        self._few: _Few | None = None
        if self._ranked and query and resume < FIRST_TRIANGLE:
            self._few = _Few(Search(query, wanted, 0), self._ranked)
        self._triangles = Triangles(query or Query(), by_interest)

    def run(self, store: Store, seconds: float = math.inf) -> None:
        """Search until it is done or the time is up, with a fresh snapshot for each slice.

        The time runs from when `resume` has moved, so that a caller who pages gets to the end.
        """
        deadline, start = math.inf, self.resume
        while not self.is_done and time.monotonic() < deadline:
            with store.read() as txn:
                self.advance(txn)
            if self.resume != start:
                deadline = min(deadline, time.monotonic() + seconds)

    def keep(self, hits: list[Hit]) -> None:
        """Drop all hits but these, so that the next run looks for others in their place."""
        if len(hits) < len(self.hits):
            self.is_done = self.resume is None
        self.hits = hits

    def advance(self, txn: Transaction) -> None:
        """Do a few milliseconds of work, however large the catalogue is."""
        assert self.resume is not None
        if admits_none(txn, self._wanted):
            self.resume, self.is_done = None, True
            return
        if self._few and not self._few.is_whole:
            self._few = self._few if self._few.gather(txn) else None
            return
        steps = _SLOW_STEPS_IN_A_SLICE if self.resume >= FIRST_TRIANGLE else _STEPS_IN_A_SLICE
        sequences = self._candidates(txn, self.resume) if self.resume < FIRST_TRIANGLE else ()
        triangles = ((rank, rank[1]) for rank in self._triangles.candidates(txn, self.resume))
        for step, (rank, ordinal) in enumerate(chain(sequences, triangles)):
            self.resume = rank
            if step == steps:
                return
            if hit := ordinal and self._hit(txn, catalogue.get(txn, ordinal), rank):
                if len(self.hits) == self._limit:
                    self.is_done = True
                    return
                self.hits.append(hit)
        self.resume, self.is_done = None, True

    def _hit(self, txn: Transaction, record: Record, rank: Rank) -> Hit | None:
        if rank >= FIRST_TRIANGLE:
            fits = self._admits(record) and self._triangles.fits(record, rank)
            return Hit(record, fits=tuple(fits)) if fits else None
        is_lenient = (
            self._few.is_lenient if self._few else not self._ranked and rank[0] == _LAST_RESORT
        )
        hit = self._check(record, is_lenient)
        return None if hit and self.folds and self._has_stand_in(txn, record, is_lenient) else hit

    def _candidates(self, txn: Transaction, first: Rank) -> Iterator[tuple[Rank, int]]:
        """Yield ranks with their ordinals. The ordinal 0 only marks progress up to that rank."""
        query = self._query
        if self._ranked:
            places = self._few.places(first) if self._few else self._ranked.places(txn, first)
            yield from ((rank, rank[1]) for rank in places)
        elif query is None and self._newest_first:
            # Counted down from a fixed point, so that a rank survives the catalogue's growth.
            for ordinal in range(min(catalogue.size(txn), LAST_ORDINAL - first[1]), 0, -1):
                yield (0, LAST_ORDINAL - ordinal), ordinal
        elif query is None:
            for ordinal in range(max(first[1], 1), catalogue.size(txn) + 1):
                yield (0, ordinal), ordinal
        elif query.a_number:
            ordinals = oeis.ordinals_matching(txn, query.a_number)
            ranks = sorted({(catalogue.get(txn, ordinal).layer, ordinal) for ordinal in ordinals})
            yield from ((rank, rank[1]) for rank in ranks if rank >= first)
        elif first[0] == _LAST_RESORT:
            yield from _last_resort(txn, query.terms, first[1])
        else:
            yield from _by_terms(txn, query, first, self._wanted.layers)
            if self._is_first_page and not self.hits:
                yield from _last_resort(txn, query.terms, 1)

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

        if self._query and (ordinal := _identified(txn, self._query)):
            named = catalogue.get(txn, ordinal)
            if named.first_of_shifts == record.first_of_shifts and fits(named):
                return named.id != record.id
        group: Iterable[Record] = shifts.group_of(txn, record)
        if self._by_surprise:
            group = sorted(group, key=lambda each: coincidences.place_of(each) or 0)
        elif given:
            group = sorted(group, key=lambda each: (each.layer, each.terms[: len(given)] != given))
        return any(map(fits, takewhile(lambda each: each.id != record.id, group)))

    def _admits(self, record: Record) -> bool:
        is_wanted = self._wanted.admits(traits_of(record))
        return is_wanted and not (self._by_surprise and coincidences.place_of(record) is None)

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


class _Few:
    """A query's candidates, best first. If they are too many, the best sequences hold enough."""

    def __init__(self, plain: Search, ranked: Ranked | Surprising) -> None:
        self.is_whole = self.is_lenient = False
        self._plain, self._ranked = plain, ranked
        self._resume: Rank | None = FIRST
        self._ordinals: set[int] = set()
        self._places: list[Rank] = []

    def gather(self, txn: Transaction) -> bool:
        """A slice of them. False if they are too many, which is known before a record is read."""
        if self._resume:
            self._resume = self._list(txn, self._resume)
            return len(self._ordinals) < _MOST_TO_SORT
        for _ in range(min(len(self._ordinals), _STEPS_IN_A_SLICE)):
            ordinal = self._ordinals.pop()
            if (place := self._ranked.place_of(catalogue.get(txn, ordinal))) is not None:
                self._places.append((place, ordinal))
        if not self._ordinals:
            self._places.sort()
            self.is_whole = True
        return True

    def _list(self, txn: Transaction, first: Rank) -> Rank | None:
        """Note a slice of their ordinals, and tell where the next slice starts."""
        for step, (rank, ordinal) in enumerate(self._plain._candidates(txn, first)):
            if step == _STEPS_IN_A_SLICE:
                return rank
            if rank[0] == _LAST_RESORT and not self.is_lenient:
                if self._ordinals:
                    break
                self.is_lenient = True
            if ordinal:
                self._ordinals.add(ordinal)
        return None

    def places(self, first: Rank) -> Iterator[Rank]:
        return islice(self._places, bisect_left(self._places, first), None)


def _identified(txn: Transaction, query: Query) -> int | None:
    """The ordinal of the record that has the query's id, or the id of its first terms."""
    head = [term for term in query.terms[: txn.settings["terms"]] if term is not None]
    named = catalogue.ordinal_of(txn, query.id) if query.id else None
    return named or catalogue.ordinal_of(txn, sequence_id(head))


def _by_terms(
    txn: Transaction, query: Query, first: Rank, layers: range
) -> Iterator[tuple[Rank, int]]:
    """The sequence that the query identifies outright comes before the simpler near misses."""
    identifying, itself = txn.settings["terms"], _identified(txn, query)
    if itself and first == FIRST:
        yield FIRST, itself
    if not query.terms:
        return
    first = max(first, (layers.start, 0))
    starts = range(-1, terms.INDEXED_TERMS + 1)
    streams = [_early_postings(txn, query.terms, identifying, start, first) for start in starts]
    if _may_be_late(query.terms):
        streams.append(_late_postings(txn, query.terms, first))
    for rank, group in groupby(heapq.merge(*streams), key=lambda item: item[0]):
        if rank[0] >= layers.stop:
            return
        yield rank, rank[1] if rank[1] != itself and any(fits for _, fits in group) else 0


def _early_postings(
    txn: Transaction, pasted: Terms, identifying: int, start: int, first: Rank
) -> Iterator[tuple[Rank, bool]]:
    """Walk the postings of the rarest pasted term that falls on one of the first few n."""
    given = known_terms(pasted, 2 + terms.INDEXED_TERMS + 1)
    by_n = {start + place: term for place, term in given if start + place >= 1}
    known = {n: term for n, term in by_n.items() if n <= identifying}
    indexed = [n for n in known if n <= terms.INDEXED_TERMS]
    if not is_possible(list(by_n.values()), start):
        return iter(())
    if not indexed:
        return _late_postings(txn, pasted[1 - start :], first) if start < 1 else iter(())
    n = min(indexed, key=lambda n: terms.frequency(txn, n, known[n]))
    before, after = (_residues(known.get(m)) for m in (n - 1, n + 1))
    return _sift(terms.postings_from(txn, n, known[n], *first), before, after)


def _late_postings(txn: Transaction, pasted: Terms, first: Rank) -> Iterator[tuple[Rank, bool]]:
    """Walk those of the first pasted term, as the only one that is sure to be stored."""
    [(place, term)] = known_terms(pasted, 1)
    after = _residues(pasted[place + 1] if place + 1 < len(pasted) else None)
    postings = terms.postings_from(txn, terms.LATE, term, *first)
    # The last stored term has 1 for the residue of the next.
    return _sift(postings, (), after and (*after, 1))


def _may_be_late(pasted: Terms) -> bool:
    return is_possible([term for _, term in known_terms(pasted, 3)], terms.INDEXED_TERMS + 1)


def _residues(term: int | None) -> tuple[int, ...]:
    return () if term is None else (term % terms.MODULUS,)


def _sift(
    postings: Iterator[terms.Posting], before: tuple[int, ...], after: tuple[int, ...]
) -> Iterator[tuple[Rank, bool]]:
    """Pass on the postings whose neighbours have such residues, and now and then one that fails."""
    for count, (layer, ordinal, left, right) in enumerate(postings, 1):
        fits = (not before or left in before) and (not after or right in after)
        if fits or count % _POSTINGS_IN_A_STEP == 0:
            yield (layer, ordinal), fits


def _last_resort(txn: Transaction, pasted: Terms, first: int) -> Iterator[tuple[Rank, int]]:
    """Find sequences that end in the first one or two pasted terms, though those are small."""
    if _may_be_late(pasted) and max(t for _, t in known_terms(pasted, 2)) >= LEAST_TO_COUNT_ON:
        postings = islice(_late_postings(txn, pasted, FIRST), _LAST_RESORT_POSTINGS)
        ordinals = sorted({rank[1] for rank, fits in postings if fits and rank[1] >= first})
        yield from (((_LAST_RESORT, ordinal), ordinal) for ordinal in ordinals)
