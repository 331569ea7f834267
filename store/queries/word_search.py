"""A search by words. The index proposes records, and each is checked against its own names."""

import heapq
import math
import time
from array import array
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from itertools import dropwhile, groupby, islice

from store.engine.database import Store, Transaction
from store.queries.by_terms import Rank
from store.queries.filters import Filter, traits_of
from store.queries.finding import Hit
from store.queries.ranked import Place, Ranked, Surprising
from store.queries.words import Match, match_of
from store.queries.words.bitmaps import Block
from store.queries.words.indexing import look_up
from store.tables import catalogue, shifts
from store.tables.ranking import Run
from store.tables.records import Record

_MOST_TO_SORT = 5000
"""With more candidates, it is quicker to look for them among the best sequences."""
_SORTED_AT_ONCE = 1000
"""With more, the best sequences get one slice first, which mostly fills the page."""
_SLIGHT = 0.05
"""Beside a miner the index always lags a little. That matters only where a list ends."""
_STEPS_IN_A_SLICE = 256
_PLACES_IN_A_STEP = 64


class _Among(Ranked):
    """The best of some records. The others are dropped before the runs are merged, which is slow.

    A few of those stay, so that a search can tell how far it has come.
    """

    def __init__(self, wanted: Filter, is_candidate: Callable[[int], int]) -> None:
        super().__init__(wanted)
        self._is_candidate = is_candidate

    def _of_run(self, txn: Transaction, run: Run, first: Place) -> Iterator[Place]:
        has, places = self._is_candidate, enumerate(super()._of_run(txn, run, first))
        return (each for at, each in places if has(each[1]) or not at % _PLACES_IN_A_STEP)


class WordSearch:
    """It is run and paged as a `Search` is. The plainest come first, unless an order is given."""

    def __init__(
        self,
        words: Sequence[str],
        wanted: Filter,
        limit: int,
        resume: Rank,
        order: str,
        unfolds: bool,
    ) -> None:
        self.hits: list[Hit] = []
        self.resume: Rank | None = resume
        self.is_done, self.folds = False, not unfolds
        self.unread = 0
        """At most so many records were not searched, if that is worth saying."""
        self._words, self._wanted, self._limit = words, wanted, limit
        self._places = array("H")
        """By ordinal, one more than the place that the index has for a record, or 0."""
        orders: dict[str, Ranked | Surprising] = {
            "interest": _Among(wanted, self._places.__getitem__),
            "surprise": Surprising(),
        }
        self._ranked = orders.get(order)
        self._blocks: list[Block] = []
        self._few: list[Rank] | None = None
        self._matches: dict[bytes, Match | None] = {}
        self._groups: dict[bytes, dict[int, Record]] = {}

    def run(self, store: Store, seconds: float = math.inf) -> None:
        """The index has some seconds to catch up, and then the search has as many."""
        self._blocks, self.unread = look_up(store, self._words, self._wanted, seconds)
        with store.read() as txn:
            self._make_room(txn)
            for block in self._blocks:
                block.note_places(self._places)
            candidates = sum(block.size for block in self._blocks)
            if self._ranked and candidates <= _MOST_TO_SORT:
                if candidates > _SORTED_AT_ONCE:
                    self._advance(txn)
                if not self.is_done:
                    self._sort(txn, self._ranked)
            size = catalogue.size(txn)
        deadline = time.monotonic() + max(seconds, 0)
        while not self.is_done:
            with store.read() as txn:
                self._advance(txn)
            if time.monotonic() > deadline:
                break
        if self.resume and self.unread < _SLIGHT * size:
            self.unread = 0

    def _make_room(self, txn: Transaction) -> None:
        self._places.frombytes(bytes(2 * (catalogue.size(txn) + 1 - len(self._places))))

    def _sort(self, txn: Transaction, ranked: Ranked | Surprising) -> None:
        """The index cannot sort the candidates, as interest changes without an event."""
        ordinals = sorted({each for block in self._blocks for each in block.all_ordinals()})
        places = ((ranked.place_of(catalogue.get(txn, each)), each) for each in ordinals)
        self._few = sorted((place, each) for place, each in places if place is not None)

    def _advance(self, txn: Transaction) -> None:
        assert self.resume is not None
        self._make_room(txn)
        for step, (rank, is_candidate) in enumerate(self._candidates(txn, self.resume)):
            self.resume = rank
            if step == _STEPS_IN_A_SLICE:
                return
            if hit := is_candidate and self._hit(txn, rank):
                if len(self.hits) == self._limit:
                    self.is_done = True
                    return
                self.hits.append(hit)
        self.resume, self.is_done = None, True

    def _candidates(self, txn: Transaction, first: Rank) -> Iterator[tuple[Rank, bool]]:
        """Yield the ranks to check, and now and then one that only marks progress."""
        if not self._ranked:
            merged = heapq.merge(*(block.places(first[0]) for block in self._blocks))
            return ((rank, True) for rank, _ in groupby(dropwhile(first.__gt__, merged)))
        if self._few is not None:
            return ((rank, True) for rank in islice(self._few, bisect_left(self._few, first), None))
        return ((rank, bool(self._places[rank[1]])) for rank in self._ranked.places(txn, first))

    def _hit(self, txn: Transaction, rank: Rank) -> Hit | None:
        record = catalogue.get(txn, rank[1])
        match = self._match(record)
        # The index has each of a record's labels, and only the plainest counts.
        if not match or (not self._ranked and match.place != rank[0]):
            return None
        if not self.folds:
            return Hit(record, matched=match.label)
        if record.first_of_shifts not in self._groups:
            self._groups[record.first_of_shifts] = dict(shifts.numbered_group_of(txn, record))
        group = self._groups[record.first_of_shifts]
        if self._standing_for(group, record).id != record.id:
            return None
        others = tuple(each for each in group.values() if each.id != record.id)
        return Hit(record, matched=match.label, shifts=others)

    def _match(self, record: Record) -> Match | None:
        if record.id not in self._matches:
            is_ranked = not self._ranked or self._ranked.place_of(record) is not None
            is_wanted = is_ranked and self._wanted.admits(traits_of(record))
            self._matches[record.id] = match_of(record, self._words) if is_wanted else None
        return self._matches[record.id]

    def _standing_for(self, group: dict[int, Record], record: Record) -> Record:
        """Choose among its shifts the plainest that fits, or the most surprising coincidence.

        There may be hundreds, so the index says which to name first.
        """
        places = {each.id: self._places[ordinal] for ordinal, each in group.items()}
        proposed = [each for each in group.values() if places[each.id]]
        if isinstance(self._ranked, Surprising):
            proposed.sort(key=lambda each: Surprising().place_of(each) or 0)
        else:
            proposed.sort(key=lambda each: places[each.id])
        return next(filter(self._match, proposed), record)
