"""Catalogue: commit what became of each definition, together with its removal from the backlog."""

from collections import Counter
from collections.abc import Awaitable, Callable, Iterator, Mapping
from functools import partial
from itertools import chain, repeat

import trio

from stages.products import Findings
from stages.runtime.flow import CommitPolicy, gather, in_groups
from stages.runtime.ledger import Ledger
from stages.runtime.shares import Shares
from stages.spectrum import Spectra
from stages.worker.preparing import Prepared
from store.engine.database import Transaction
from store.tables import backlog, counters
from store.tables.editor import Editor
from store.tables.joining import Finding, Joiner
from store.tables.records import Attempt


async def catalogue(
    capacity: float,
    ledger: Ledger,
    policy: CommitPolicy,
    prepare: Callable[[Spectra], Awaitable[Findings]],
    shares: Shares,
    results: trio.MemoryReceiveChannel[Findings],
) -> None:
    """Once there are `capacity` sequences, a definition with anything to add stays in the backlog.

    When two families meet in a sequence at the same moment, the later is prepared again.
    """
    before = ledger.read(counters.seconds)

    def commit(
        group: list[Findings], spent: Mapping[str, float], txn: Transaction
    ) -> list[Spectra]:
        counters.set_seconds(txn, before | {f: before.get(f, 0) + spent[f] for f in spent})
        return enter(capacity, group, txn)

    async def handle(group: list[Findings]) -> None:
        for spectra, prepared in group:
            shares.credit(spectra.family.name, prepared.worth)
        while again := await ledger.commit(partial(commit, group, dict(shares.seconds))):
            group = await gather([partial(prepare, spectra) for spectra in again])

    await in_groups(results, handle, policy, lambda each: len(each.prepared.rows))


def enter(capacity: float, group: list[Findings], txn: Transaction) -> list[Spectra]:
    """Enter the findings, and give the attempts that have to be prepared again.

    Those stay in the backlog. So do later ones with the same terms, which must not overtake them.
    """
    editor = Editor(txn)
    joiner, again = Joiner(txn, editor), []
    held_back: set[bytes] = set()

    def enter_batch(spectra: Spectra, prepared: Prepared, ordinals: Iterator[int]) -> list[Attempt]:
        attempts, left = spectra.attempts, []
        tally = Counter(prepared.statuses)
        for place, (row, ordinal) in enumerate(zip(prepared.rows, ordinals, strict=False)):
            if held_back and attempts[place].packed_terms in held_back:
                is_entered = False
            elif row is None:
                continue
            elif editor.size >= capacity:
                is_entered = False
            elif isinstance(row, Finding):
                is_entered = joiner.add(row, ordinal)
            else:
                (backlog.defer if row.status == "slow" else backlog.set_aside)(txn, row)
                continue
            if not is_entered:
                left.append(attempts[place])
                held_back.add(attempts[place].packed_terms)
                tally[(row if isinstance(row, Attempt) else attempts[place]).status] -= 1
        counters.add(txn, spectra.family, spectra.layer, tally)
        return left

    with editor.in_bulk():
        ordinals = _ordinals(joiner, [each.prepared for each in group], capacity - editor.size)
        for spectra, prepared in group:
            left = enter_batch(spectra, prepared, ordinals)
            if spectra.ticket:
                backlog.dequeue(txn, spectra.ticket, [(each.code, each.key) for each in left])
            elif not left:
                backlog.settle(txn, spectra.attempts[0].code)
            again += [spectra._replace(attempts=left)] if left else []
    return again if editor.size < capacity else []


def _ordinals(joiner: Joiner, group: list[Prepared], room: float) -> Iterator[int]:
    """Number all the rows at once, or give 0 for each unless it is sure which will be new."""
    ids = [each.ids for each in group if each.ids is not None]
    if len(ids) < len(group) or sum(map(len, ids)) >= room:
        return repeat(0)
    return iter(joiner.number(chain(*ids)))
