"""Dedupe: queue for counting the first sentence with each cell-graph key, and hide the rest.

Refinements arrive in order of simplicity, so the first is also the simplest.
"""

from collections.abc import Callable
from functools import partial

import trio

from stages.refine import Refinement
from stages.runtime.flow import in_groups
from stages.runtime.ledger import Ledger
from store.engine.database import Transaction
from store.tables import backlog, counters, search
from streamgen.search.rules.by_key import CELL_GRAPH


async def dedupe(
    ledger: Ledger,
    is_urgent: Callable[[], bool],
    refinements: trio.MemoryReceiveChannel[Refinement],
) -> None:
    await in_groups(refinements, lambda group: ledger.commit(partial(_enter, group)), is_urgent)


def _enter(group: list[Refinement], txn: Transaction) -> None:
    # One layer at most: the next does not start until this one is committed.
    waiting = []
    for layer, children, after in group:
        new = search.claim_keys(txn, children.groups)
        waiting += new
        search.extend_frontier(txn, children.frontier)
        counters.add(txn, layer, children.tally)
        twins = len(children.groups) - len(new)
        counters.add(txn, layer, {"queued": len(new), CELL_GRAPH.tally: twins})
        search.advance(txn, after)
    backlog.enqueue(txn, group[0].layer, waiting)
