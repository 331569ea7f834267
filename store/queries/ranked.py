"""The catalogue in order of interest, under a filter, or of surprise."""

import heapq
from collections.abc import Iterator
from itertools import groupby
from typing import TypeAlias

from store.engine.database import Transaction
from store.queries.filters import Filter, Traits
from store.tables import coincidences, ranking
from store.tables.ranking import Run
from store.tables.records import Record
from streamgen.families import BY_TAG

Place: TypeAlias = tuple[int, int]
"""What it is sorted by, and then its ordinal."""

_STATUSES = {ranking.PENDING: "pending", ranking.MATCH: "match"}
_STEP = ranking.LAST_PLACE + 1
LAST_RANK = 256 * _STEP


class Ranked:
    """Best first, or with `by_layer` the best first within each layer."""

    def __init__(self, wanted: Filter, by_layer: bool = False) -> None:
        self._wanted, self._step = wanted, _STEP * by_layer

    def place_of(self, record: Record) -> int | None:
        return self._step * record.layer + ranking.place_of(record)

    def places(self, txn: Transaction, first: Place) -> Iterator[Place]:
        runs = (self._of_run(txn, run, first) for run in ranking.runs(txn) if self._admits(run))
        # A sequence is in a run of each of its families.
        return (place for place, _ in groupby(heapq.merge(*runs)))

    def _admits(self, run: Run) -> bool:
        status, is_new = _STATUSES.get(run.novelty, "no-match"), run.novelty == ranking.NEW
        traits = Traits(status, run.layer, bool(run.is_product), (BY_TAG[run.tag].name,), is_new)
        return self._wanted.admits(traits)

    def _of_run(self, txn: Transaction, run: Run, first: Place) -> Iterator[Place]:
        before = self._step * run.layer
        place, ordinal = max((first[0] - before, first[1]), (0, 0))
        found = ranking.best_in(txn, run, place, ordinal) if place < _STEP else ()
        return ((before + place, ordinal) for place, ordinal in found)


class Surprising:
    """The coincidences alone, the most surprising first."""

    def place_of(self, record: Record) -> int | None:
        return coincidences.place_of(record)

    def places(self, txn: Transaction, first: Place) -> Iterator[Place]:
        return coincidences.places(txn, first)
