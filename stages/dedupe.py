"""Dedupe: queue for counting the first sentence with each key, and hide the rest.

Refinements arrive in order of simplicity, so the first is also the simplest.
"""

from functools import partial
from itertools import chain, compress, islice

import trio

from stages.refine import Refinement
from stages.runtime.flow import Pace, in_groups
from stages.runtime.ledger import Ledger
from store.engine.database import Transaction
from store.engine.packing import unpack
from store.tables import backlog, counters, search
from streamgen.search.families import RELATIONS
from streamgen.search.families.growth import SAME
from streamgen.search.rules.by_key import CELL_GRAPH


async def dedupe(
    family: str,
    ledger: Ledger,
    pace: Pace,
    refinements: trio.MemoryReceiveChannel[Refinement],
) -> None:
    async def handle(group: list[Refinement]) -> None:
        await ledger.commit(partial(_enter, family, group))

    await in_groups(refinements, handle, pace, lambda each: len(each.children.groups))


def _enter(family: str, group: list[Refinement], txn: Transaction) -> None:
    same = CELL_GRAPH.tally if family == RELATIONS else SAME
    is_new = iter(search.claim_keys(txn, chain(*(each.children.groups for each in group))))
    for layer, children, after in group:
        new = list(compress(children.firsts, islice(is_new, len(children.firsts))))
        backlog.enqueue(txn, layer, new, family)
        kept = (search.frontier_entry(code) for code, _ in map(unpack, new))
        search.extend_frontier(txn, children.frontier if family == RELATIONS else kept)
        counters.add(txn, layer, children.tally, family)
        twins = len(children.groups) - len(new)
        counters.add(txn, layer, {"queued": len(new), same: twins}, family)
        search.advance(txn, after, family)
