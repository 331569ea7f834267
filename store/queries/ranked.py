"""The catalogue in order of interest, under a filter, or of surprise."""

import heapq
from collections.abc import Iterator
from itertools import groupby
from typing import TypeAlias

from store.engine.database import Transaction
from store.queries.filters import Filter, Traits
from store.tables import catalogue, coincidences, ranking
from store.tables.ranking import Run
from store.tables.records import Record
from streamgen.families import BY_TAG

Place: TypeAlias = tuple[int, int]
"""What it is sorted by, and then its ordinal."""

_STATUSES = {ranking.PENDING: "pending", ranking.MATCH: "match"}
LAST_RANK = 256 * (ranking.LAST_PLACE + 1)


class Ranked:
    """Best first."""

    def __init__(self, wanted: Filter) -> None:
        self._wanted = wanted

    def place_of(self, record: Record) -> int | None:
        return ranking.place_of(record)

    def places(self, txn: Transaction, first: Place) -> Iterator[Place]:
        runs = (self._of_run(txn, run, first) for run in ranking.runs(txn) if self._admits(run))
        # A sequence is in a run of each of its families.
        return (place for place, _ in groupby(heapq.merge(*runs)))

    def admitted(self, txn: Transaction, most: int) -> bytearray | None:
        """Mark each ordinal that the filter admits with a 1, unless that takes `most` entries."""
        marks = bytearray(catalogue.size(txn) + 1)
        for run in filter(self._admits, ranking.runs(txn)):
            ordinals = ranking.ordinals_in(txn, run, most)
            if (most := most - len(ordinals)) == 0:
                return None
            for ordinal in ordinals:
                marks[ordinal] = 1
        return marks

    def _admits(self, run: Run) -> bool:
        status, is_new = _STATUSES.get(run.novelty, "no-match"), run.novelty == ranking.NEW
        traits = Traits(status, run.layer, bool(run.is_product), (BY_TAG[run.tag].name,), is_new)
        return self._wanted.admits(traits)

    def _of_run(self, txn: Transaction, run: Run, first: Place) -> Iterator[Place]:
        return ranking.best_in(txn, run, *first) if first[0] <= ranking.LAST_PLACE else iter(())


class Surprising:
    """The coincidences alone, the most surprising first."""

    def place_of(self, record: Record) -> int | None:
        return coincidences.place_of(record)

    def places(self, txn: Transaction, first: Place) -> Iterator[Place]:
        return coincidences.places(txn, first)
