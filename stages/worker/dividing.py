"""The job that divides a layer's refinement into jobs. It reads the frontier from the store."""

from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from stages.worker.factoring import store_at
from store.engine.database import Transaction
from store.engine.packing import pack_list
from store.tables import search
from store.tables.search import Position
from streamgen.seam.family import Family, Part

_AT_ONCE = 32


class Portion(NamedTuple):
    """What one job refines."""

    parts: Sequence[Part]
    next: Position


def divide_at(path: Path, family: Family, start: Position) -> Iterator[list[Portion]]:
    with store_at(path).read() as txn:
        portions = divide(family, start, txn)
    yield portions


def divide(family: Family, start: Position, txn: Transaction) -> list[Portion]:
    """Give the next few portions. The last of a layer leads to the layer after it."""
    return list(islice(_portions(family, start, txn), _AT_ONCE))


def _portions(family: Family, start: Position, txn: Transaction) -> Iterator[Portion]:
    layer, roots = start.layer, set(family.roots())
    # Jobs are small in the first layers, so that the first sequences show at once.
    job_size = min(family.job_size, 15 * 4**layer)
    gathered: list[Part] = []
    children = 0.0
    for parent in search.frontier_from(txn, family, start.parent):
        parts, estimate = (
            family.plan(parent, layer) if parent[0] < layer or parent in roots else (0, 0)
        )
        for part in range(start.part if parent == start.parent else 0, parts):
            if children >= job_size:
                yield Portion(pack_list(gathered), Position(layer, parent, part))
                gathered, children = [], 0.0
            gathered.append((parent, part, parts))
            children += max(1, estimate / parts)
    yield Portion(pack_list(gathered), Position(layer + 1))
