"""Catalogue: commit what became of each sentence, together with its removal from the backlog."""

from collections import Counter
from collections.abc import Awaitable, Callable, Mapping
from functools import partial

import trio

from stages.products import Findings
from stages.runtime.flow import Pace, in_groups
from stages.runtime.ledger import Ledger
from stages.spectrum import Spectra
from stages.worker.factoring import Prepared
from store.engine.database import Transaction
from store.tables import backlog, counters
from store.tables.catalogue import Editor, Finding
from store.tables.joining import Arrival, Joiner
from store.tables.records import Attempt


async def catalogue(
    capacity: float,
    ledger: Ledger,
    pace: Pace,
    prepare: Callable[[Spectra], Awaitable[Findings]],
    seconds: Mapping[str, float],
    results: trio.MemoryReceiveChannel[Findings],
) -> None:
    """Once there are `capacity` sequences, every further sentence stays in the backlog.

    When two families meet in a sequence at the same moment, the later is prepared again.
    """
    before = ledger.read(counters.seconds)

    def commit(
        group: list[Findings], spent: Mapping[str, float], txn: Transaction
    ) -> list[Spectra]:
        counters.set_seconds(txn, before | {f: before.get(f, 0) + spent[f] for f in spent})
        return enter(capacity, group, txn)

    async def handle(group: list[Findings]) -> None:
        while again := await ledger.commit(partial(commit, group, dict(seconds))):
            group = [await prepare(spectra) for spectra in again]

    await in_groups(results, handle, pace, lambda each: len(each.findings))


def enter(capacity: float, group: list[Findings], txn: Transaction) -> list[Spectra]:
    """Give the attempts that have to be prepared again. They stay in the backlog.

    So do the later relations with their first terms, as the first to join a family is counted on.
    """
    editor = Editor(txn)
    joiner, again = Joiner(txn, editor), []
    held_back: set[bytes] = set()

    def enter_batch(spectra: Spectra, findings: list[Prepared]) -> list[Attempt]:
        layer, left, statuses = spectra.layer, [], []
        tally: Counter[str] = Counter()
        for attempt, finding in zip(spectra.attempts, findings, strict=True):
            is_entered = editor.size < capacity and attempt.packed_terms not in held_back
            if is_entered and isinstance(finding, Finding):
                is_entered = editor.add(finding, layer, tally)
            elif is_entered and isinstance(finding, Arrival):
                is_entered = joiner.add(finding)
            elif is_entered and attempt.status == "slow":
                backlog.defer(txn, attempt)
            elif is_entered and attempt.status != "zero":
                backlog.set_aside(txn, attempt)
            if is_entered:
                statuses.append(attempt.status)
            else:
                left.append(attempt)
                held_back.add(attempt.packed_terms)
        tally.update(statuses)
        counters.add(txn, layer, tally, spectra.family)
        return left

    with editor.in_bulk():
        for spectra, findings in group:
            left = enter_batch(spectra, findings)
            if spectra.ticket:
                backlog.dequeue(txn, spectra.ticket, [(each.code, each.key) for each in left])
            elif not left:
                backlog.settle(txn, spectra.attempts[0].code)
            again += [spectra._replace(attempts=left)] if left else []
    joiner.flush()
    return again if editor.size < capacity else []
