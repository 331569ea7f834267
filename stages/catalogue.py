"""Catalogue: commit what became of each sentence, together with its removal from the backlog."""

from collections import Counter
from collections.abc import Callable
from functools import partial

import trio

from stages.products import Findings
from stages.runtime.flow import in_groups
from stages.runtime.ledger import Ledger
from store.engine.database import Transaction
from store.tables import backlog, counters
from store.tables.catalogue import Editor


async def catalogue(
    capacity: float,
    ledger: Ledger,
    is_urgent: Callable[[], bool],
    results: trio.MemoryReceiveChannel[Findings],
) -> None:
    """Once there are `capacity` sequences, every further sentence stays in the backlog."""
    await in_groups(
        results, lambda group: ledger.commit(partial(enter, capacity, group)), is_urgent
    )


def enter(capacity: float, group: list[Findings], txn: Transaction) -> None:
    editor = Editor(txn)
    for spectra, findings in group:
        layer = spectra.layer
        tally: Counter[str] = Counter()
        entered = 0
        for attempt, finding in zip(spectra.attempts, findings, strict=True):
            if editor.size >= capacity:
                break
            if finding:
                editor.add(finding, layer, tally)
            elif attempt.status == "slow":
                backlog.defer(txn, attempt)
            elif attempt.status != "zero":
                backlog.set_aside(txn, attempt)
            tally[attempt.status] += 1
            entered += 1
        counters.add(txn, layer, tally)
        if spectra.ticket:
            left = [(attempt.code, attempt.key) for attempt in spectra.attempts[entered:]]
            backlog.dequeue(txn, spectra.ticket, left)
        elif entered:
            backlog.settle(txn, spectra.attempts[0].code)
