"""The workers' side of `benchmarks.feeding`: jobs that are recorded on a tape, and played back."""

import pickle
import time
from collections.abc import Iterator
from functools import cache, partial
from hashlib import blake2b
from pathlib import Path
from typing import Any

import lmdb

from stages.worker.counting import count_batch
from stages.worker.factoring import prepare_findings
from stages.worker.refining import refine_shares
from stages.worker.rows import Rows

SECONDS = b"seconds"


@cache
def open_tape(path: Path) -> lmdb.Environment:
    return lmdb.open(str(path), map_size=1 << 36, sync=False, max_readers=512)


def _names(job: partial) -> list[bytes]:
    """One for each row of its result, since batches are not cut alike in two runs."""
    if job.func is refine_shares:
        return [blake2b(repr(job.args[1:]).encode()).digest()]
    if job.func is count_batch:
        return [b"c" + code for code, _ in job.args[2]]
    if job.func is prepare_findings:
        return [b"p" + attempt.status.encode() + attempt.code for attempt in job.args[1]]
    return []


def record(tape: Path, job: partial) -> Iterator[Any]:
    start, items = time.process_time(), []
    for item in job():
        items.append(item)
        yield item
    seconds = time.process_time() - start
    rows = items if job.func is refine_shares else items[-1] if _names(job) else []
    with open_tape(tape).begin(write=True) as txn:
        for name, row in zip(_names(job), rows, strict=False):
            txn.put(name, pickle.dumps((row and type(row), row and row[:])))
        txn.put(SECONDS, repr(float(txn.get(SECONDS, b"0")) + seconds).encode())


def replay(tape: Path, job: partial) -> Iterator[Any]:
    """What is not on the tape, such as the slow lane, is run for real."""
    with open_tape(tape).begin() as txn:
        recorded = list(map(txn.get, _names(job)))
    if not recorded or None in recorded:
        yield from job()
        return
    rows = Rows(kind and kind._make(row) for kind, row in map(pickle.loads, recorded))
    yield rows[0] if job.func is refine_shares else rows


def warm_up() -> Iterator[None]:
    """Unpickling it imports everything. The wait keeps one worker from taking them all."""
    time.sleep(1)
    yield from ()
