"""Dedupe: queue for counting the first definition with each key, and hide the rest.

A family's refinements arrive in order of simplicity, so the first is also the simplest. All
families share this stage, and so its commits.
"""

from collections import Counter
from functools import partial
from itertools import chain, compress, islice

import trio

from stages.refine import Refinement
from stages.runtime.flow import CommitPolicy, in_groups
from stages.runtime.ledger import Ledger
from store.engine.database import Transaction
from store.engine.packing import unpack
from store.tables import backlog, counters, search
from streamgen.seam.family import Family


async def dedupe(
    ledger: Ledger, policy: CommitPolicy, refinements: trio.MemoryReceiveChannel[Refinement]
) -> None:
    async def handle(group: list[Refinement]) -> None:
        await ledger.commit(partial(_enter, group))

    await in_groups(refinements, handle, policy, lambda each: len(each.children.groups))


def _enter(group: list[Refinement], txn: Transaction) -> None:
    for family in dict.fromkeys(each.family for each in group):
        _enter_family(family, [each for each in group if each.family is family], txn)


def _enter_family(family: Family, group: list[Refinement], txn: Transaction) -> None:
    is_new = iter(search.claim_keys(txn, family, chain(*(each.children.groups for each in group))))
    for _, layer, children, after in group:
        new = list(compress(children.firsts, islice(is_new, len(children.firsts))))
        backlog.enqueue(txn, family, layer, new)
        kept = (search.frontier_entry(code) for code, _ in map(unpack, new))
        search.extend_frontier(txn, kept if children.frontier is None else children.frontier)
        tally = Counter(children.tally | {"queued": len(new)})
        tally[f"hidden/{family.same_key[0]}"] += children.kept - len(new)
        counters.add(txn, family, layer, tally)
        search.advance(txn, family, after)
