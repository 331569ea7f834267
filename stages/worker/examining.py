"""The job that asks of the best unmatched sequences whether they are transforms of OEIS entries."""

import heapq
import time
from collections.abc import Iterator
from itertools import islice, zip_longest
from pathlib import Path
from typing import NamedTuple

from store.engine.database import Patience, Transaction, open_reader
from store.tables import catalogue, ranking
from store.tables.oeis import Answer
from streamgen.oeis.index import index_path, open_index
from streamgen.oeis.variations import examined


class Examined(NamedTuple):
    ordinal: int
    packed_terms: bytes
    before: Answer
    after: Answer


def examine(db: Path, best: int, seconds: float) -> Iterator[list[Examined]]:
    """Those among each family's `best` that may be new, the families in turn, for so long."""
    done, deadline = [], time.monotonic() + seconds
    with (
        open_reader(db, Patience(seconds=0)) as store,
        open_index(index_path(db)) as index,
        store.read() as txn,
    ):
        for ordinal in due(txn, best) if index else ():
            sequence = catalogue.get(txn, ordinal)
            assert index and sequence.oeis
            after = examined(sequence.oeis, index, sequence.terms)
            done.append(Examined(ordinal, sequence.packed_terms, sequence.oeis, after))
            if time.monotonic() > deadline:
                break
    yield done


def due(txn: Transaction, best: int) -> list[int]:
    families: dict[int, list[Iterator[tuple[int, int, int]]]] = {}
    for run in ranking.runs(txn):
        if run.standing in (ranking.UNEXAMINED, ranking.NEW):
            families.setdefault(run.family, []).append(_marked(txn, run))
    queues = (
        [ordinal for _, ordinal, at in islice(heapq.merge(*runs), best) if at == ranking.UNEXAMINED]
        for runs in families.values()
    )
    return list(dict.fromkeys(each for turn in zip_longest(*queues) for each in turn if each))


def _marked(txn: Transaction, run: ranking.Run) -> Iterator[tuple[int, int, int]]:
    return ((*place, run.standing) for place in ranking.best_in(txn, run, 0, 0))
