"""The local half of the lookup: compare sequences with the indexes, the simplest first.

To confirm a match, a comparison may have to count further terms. It gets 0.5 s, then 20 s, then
`--time-limit`, each in a queue of its own (a lane), so that a slow sentence holds up no quick one.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import trio

from stages.runtime.ledger import Ledger
from stages.runtime.pool import Workers
from stages.worker import matching
from stages.worker.child import TimeLimits, WorkerDiedError
from stages.worker.matching import Verdict
from store.engine.database import Transaction
from store.tables import catalogue, oeis, oeis_queue
from store.tables.editor import Editor
from store.tables.oeis import Sweep
from store.tables.oeis_queue import LANES, PLACES, QUICK, TIMED_OUT, Lane, Task

_BATCH = 4000
_ROUND, _ROUND_SECONDS = 8 * _BATCH, 6.0
"""Within a round, a batch is compared during the last one's commit. A new round chooses anew."""
_BUDGETS = dict(zip(LANES, (0.5, 20.0, math.inf), strict=True))
_SLICE = 2.0
"""Seconds between two commits of quick comparisons."""
_GRACE = 5.0
"""A worker this far past its budget is stuck where no signal handler runs, and is killed."""


class Comparer(NamedTuple):
    """Makes the comparisons of one lane. The quick one also takes what is in no lane yet."""

    lane: Lane
    time_limit: float
    ledger: Ledger
    workers: Workers

    async def follow_lane(self) -> None:
        """Compare the lane's sequences for ever."""
        first = partial(oeis_queue.tasks, lane=self.lane, limit=256)
        while True:
            await self.ledger.wait_until(partial(first, limit=1))
            await self._compare(self.ledger.read(first))

    async def compare_pending(self, spare: Workers | None) -> bool:
        """Give the simplest sequences their first comparison, and tell if there were any."""
        if not self.ledger.read(oeis.status_counts)["pending"]:
            return False
        job = partial(matching.simplest_pending, self.ledger.path, _ROUND)
        if not (left := await self.workers.run(job)):
            return False
        end = trio.current_time() + _ROUND_SECONDS

        async def take_batches(comparer: Comparer) -> None:
            while left and trio.current_time() < end:
                batch = list(map(Task, left[:_BATCH]))
                del left[:_BATCH]
                verdicts = await comparer._judge(batch)
                left[:0] = [task.ordinal for task in batch[len(verdicts) :]]
                enter = partial(self._enter, batch, verdicts, is_first=True)
                nursery.start_soon(self.ledger.commit, enter)

        async with trio.open_nursery() as nursery:
            for workers in [spare] * spare.size if spare else ():
                nursery.start_soon(take_batches, self._replace(workers=workers))
            await take_batches(self)
        return True

    async def renew_outdated(self, version: str) -> bool:
        """Compare the next batch of answers from an older index, and tell if there was one."""
        sweep = self.ledger.read(partial(oeis.sweep, version=version))
        if not self.ledger.read(partial(oeis.has_begun, sweep=sweep)):
            await self.ledger.commit(partial(oeis.set_sweep, reached=sweep))
        if sweep.done == sweep.last:
            return False
        job = partial(matching.next_outdated, self.ledger.path, sweep, _BATCH)
        tasks, passed = await self.workers.run(job)
        if tasks and (done := await self._compare(tasks)) < len(tasks):
            passed = tasks[done].ordinal - 1
        await self.ledger.commit(partial(oeis.set_sweep, reached=sweep._replace(done=passed)))
        return True

    async def mark_done(self, version: str, size: int) -> None:
        """Record that the first `size` sequences have all been compared, for `inspect`."""
        if self.ledger.read(partial(oeis.sweep, version=version)).done < size:
            await self.ledger.commit(partial(oeis.set_sweep, reached=Sweep(version, size, size)))

    async def _compare(self, tasks: Sequence[Task]) -> int:
        """Compare the first of the tasks and commit the verdicts, and tell how many they were."""
        verdicts = await self._judge(tasks)
        await self.ledger.commit(partial(self._enter, tasks, verdicts))
        return len(verdicts)

    @property
    def _budget(self) -> float:
        return min(self.time_limit, _BUDGETS[self.lane])

    async def _judge(self, tasks: Sequence[Task]) -> list[Verdict]:
        """Have a worker compare as many of the first tasks as it has time for, and at least one.

        A message before each count would cost more than most quick counts. So the quick lane asks
        for those only after it has lost a worker, to learn which sequence is to blame.
        """
        time_slice = _SLICE if self.lane == QUICK else 0
        verdicts: dict[int, Verdict] = {}

        def take(more: list[Verdict]) -> None:
            verdicts.update((verdict.ordinal, verdict) for verdict in more)

        job = partial(matching.compare, self.ledger.path, tasks, self._budget, time_slice)
        limits = TimeLimits(time_slice + self._budget + _GRACE)
        for is_wary in (False, True) if self.lane == QUICK else (True,):
            with suppress(trio.TooSlowError, WorkerDiedError):
                await self.workers.stream(partial(job, is_wary), take, limits)
                break
        # A worker that was lost before its first verdict must not be given the same again.
        return list(verdicts.values()) or [Verdict(tasks[0].ordinal, b"", None, False)]

    def _enter(
        self,
        tasks: Sequence[Task],
        verdicts: list[Verdict],
        txn: Transaction,
        is_first: bool = False,
    ) -> None:
        """A first comparison yields to an answer that a lane has given meanwhile."""
        is_last_lane = self._budget == self.time_limit
        later = TIMED_OUT if is_last_lane else PLACES[PLACES.index(self.lane) + 1]
        answers = []
        queued = set() if all(task.stamp for task in tasks) else oeis_queue.queued(txn)
        fetched_since = oeis.fetched_among(txn, (n for each in verdicts for n in each.unfetched))
        for task, verdict in zip(tasks, verdicts, strict=False):
            if task.stamp:
                is_current = oeis_queue.take(txn, self.lane, task)
            else:
                is_current = task.ordinal not in queued
            sequence = catalogue.get(txn, task.ordinal)
            if not is_current or (is_first and sequence.oeis):
                continue
            is_stale = not fetched_since.isdisjoint(verdict.unfetched)
            if is_stale or verdict.code not in (b"", sequence.best.code):
                oeis_queue.request(txn, task.ordinal, task.hits, task.searched)
                continue
            # A match that may yet be refuted is not announced while there is time for more terms.
            is_last_try = verdict.is_final or is_last_lane
            if verdict.answer and (is_last_try or _names_no_entry(verdict)):
                answers.append((task.ordinal, verdict.answer))
                if verdict.terms:
                    Editor(txn).extend_terms(task.ordinal, verdict.terms)
            if not verdict.is_final:
                oeis_queue.move(txn, later, task)
        oeis.record_each(txn, answers)


def _names_no_entry(verdict: Verdict) -> bool:
    """Tell whether the answer names no entry, so that more terms cannot refute it."""
    return verdict.answer is not None and "attribution" not in verdict.answer
