"""The lookup's jobs: index the OEIS's data, choose what to compare, and compare it."""

import heapq
import time
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from functools import cached_property, partial
from itertools import filterfalse, groupby, islice
from operator import attrgetter
from pathlib import Path
from typing import Any, NamedTuple

from stages.worker.counting import count_slowly
from stages.worker.factoring import store_at
from store.dump_index import open_reference
from store.engine.database import Store, Transaction
from store.tables import catalogue, oeis, oeis_queue, ranking, records
from store.tables.oeis import Sweep
from store.tables.oeis_queue import Task
from streamgen.oeis.clone import Clone
from streamgen.oeis.dumps import Dump, DumpError
from streamgen.oeis.index import About, build, describe, index_path
from streamgen.oeis.lookup import Lookup, Outcome
from streamgen.oeis.presenting import Answer
from streamgen.oeis.reference import Reference
from streamgen.oeis.sieve import build_sieve
from streamgen.rows import Row
from streamgen.seam.definition import Definition
from streamgen.triangles.derived import Triangle

_READ_AT_ONCE = 64


class Verdict(NamedTuple):
    ordinal: int
    code: bytes
    """The code of the definition that gave the terms."""
    answer: Answer | None
    """What the lookup found, or None if there was nothing to compare with."""
    is_final: bool
    """If not, the count ended before every candidate was decided."""
    terms: Sequence[Any] = ()
    """The terms that were counted on. They are kept only for a match, as they take space."""
    unfetched: Sequence[int] = ()
    """The matched entries that had not been fetched. If one has been since, the match is void."""


class _Decoded:
    """A record's definition, which is decoded only if it is needed. For a miss it is not."""

    def __init__(self, sequence: records.Record) -> None:
        self._sequence = sequence
        self._threshold: int | None = None

    @cached_property
    def definition(self) -> Definition:
        return self._sequence.definition

    def threshold(self) -> int:
        if self._threshold is None:
            self._threshold = self.definition.threshold
        return self._threshold

    def row_zero(self) -> Row | None:
        assert isinstance(self.definition, Triangle)
        return self.definition.row_zero


def build_index(source: Dump | Clone, db: Path) -> Iterator[About | str | None]:
    """Yield what was indexed, or why nothing could be, or None if the index is up to date."""
    path = index_path(db, type(source))
    before = describe(path)
    try:
        about = build(source, path)
    except (DumpError, OSError) as error:
        yield str(error)
    else:
        yield None if about == before else about


def build_sieves(db: Path) -> Iterator[str | None]:
    """Give each index its sieve, unless it has one. Yield why that failed, or None."""
    try:
        for kind in Dump, Clone:
            build_sieve(index_path(db, kind))
    except OSError as error:
        yield str(error)
    else:
        yield None


def simplest_pending(db: Path, limit: int) -> Iterator[list[int]]:
    """The ordinals that await their first comparison: by layer, and within a layer best first."""
    with store_at(db).read() as txn:
        ordinals = filterfalse(oeis_queue.queued(txn).__contains__, _pending(txn))
        chosen = dict.fromkeys(islice(ordinals, limit))
    yield list(chosen)


def next_outdated(db: Path, sweep: Sweep, limit: int) -> Iterator[tuple[list[Task], int]]:
    """The next sequences of the sweep that have an answer, and the last ordinal looked at."""
    tasks, ordinal = [], sweep.done
    with store_at(db).read() as txn:
        for sequence in islice(catalogue.sequences_after(txn, ordinal), sweep.last - ordinal):
            ordinal += 1
            if sequence.oeis and not oeis_queue.lane_of(txn, ordinal):
                tasks.append(Task(ordinal))
            if len(tasks) == limit or ordinal - sweep.done > 50 * limit:
                break
    yield tasks, ordinal


def compare(
    db: Path, tasks: Sequence[Task], budget: float, time_slice: float, is_wary: bool = True
) -> Iterator[list[Verdict]]:
    """Yield verdicts in order, and start no more of them once the time slice is over.

    Counting on has `budget` seconds for each. If `is_wary`, the verdict so far is sent before that,
    so that it outlives a kill, and a later one for the same sequence supersedes it.
    """
    store, end, verdicts = store_at(db), time.monotonic() + time_slice, list[Verdict]()
    with open_reference(db, store) as reference:
        for task, sequence in _with_records(store, tasks):
            decoded = _Decoded(sequence)
            lookup = Lookup(
                reference, decoded.threshold, (*task.hits, *oeis.numbers_in(sequence.oeis))
            )
            if sequence.is_triangle:
                lookup = lookup._replace(row_zero=decoded.row_zero)
            outcome = lookup.outcome(sequence.terms)
            if not outcome.is_final:
                if is_wary:
                    yield [*verdicts, _verdict(task, sequence, reference, outcome)]
                    verdicts = []
                count = partial(count_slowly, decoded.definition, saves_memory=False)
                outcome = lookup.settled(outcome, count, budget)
            verdicts.append(_verdict(task, sequence, reference, outcome))
            if time.monotonic() > end:
                break
    yield verdicts


def today() -> str:
    return datetime.now(UTC).date().isoformat()


def _with_records(store: Store, tasks: Sequence[Task]) -> Iterator[tuple[Task, records.Record]]:
    """Read many in one transaction, as that costs as much as a comparison, and keep none open."""
    for start in range(0, len(tasks), _READ_AT_ONCE):
        with store.read() as txn:
            some = tasks[start : start + _READ_AT_ONCE]
            read = [(task, catalogue.get(txn, task.ordinal)) for task in some]
        yield from read


def _pending(txn: Transaction) -> Iterator[int]:
    by_layer = attrgetter("layer")
    runs = sorted((r for r in ranking.runs(txn) if r.novelty == ranking.PENDING), key=by_layer)
    for _, alike in groupby(runs, by_layer):
        for _, ordinal in heapq.merge(*(ranking.best_in(txn, run, 0, 0) for run in alike)):
            yield ordinal


def _verdict(
    task: Task, sequence: records.Record, reference: Reference, outcome: Outcome
) -> Verdict:
    head, found = (task.ordinal, sequence.best.code), outcome.answer
    source = _source(sequence.oeis, task, reference)
    if found["matches"] and not source:
        source = {"source": "search", "date": today()}
    # Without an index, a match whose entry is not at hand would be lost.
    is_blind = not reference.has_index and not all(
        map(reference.entry, oeis.numbers_in(sequence.oeis))
    )
    if found["status"] == "pending" or not source or is_blind:
        return Verdict(*head, None, outcome.is_final)
    if not found["matches"]:
        return Verdict(*head, found | source, outcome.is_final)
    unfetched = list(filterfalse(reference.is_fetched, oeis.numbers_in(found)))
    return Verdict(*head, found | source, outcome.is_final, outcome.terms, unfetched)


def _source(old: Answer | None, task: Task, reference: Reference) -> dict[str, Any]:
    """Where the latest real answer comes from, and when."""
    if task.searched:
        return {"source": "search", "date": task.searched}
    sources = [reference.source] if reference.has_index else []
    if old and (old["source"] == "search" or not sources):
        sources.insert(
            0, {name: old[name] for name in ("source", "date", "entries") if name in old}
        )
    return max(sources, key=lambda source: source["date"], default={})
