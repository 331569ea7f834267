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
from stages.worker.preparing import prepare_findings
from stages.worker.refining import refine_shares

SECONDS = b"seconds"


@cache
def open_tape(path: Path) -> lmdb.Environment:
    return lmdb.open(str(path), map_size=1 << 36, sync=False, max_readers=512)


def _name(job: partial) -> bytes:
    """The same in every run, since batches are always cut alike."""
    if job.func is refine_shares:
        return b"r" + blake2b(pickle.dumps(job.args[1:])).digest()
    if job.func is count_batch:
        return b"c" + blake2b(pickle.dumps(job.args[2])).digest()
    if job.func is prepare_findings:
        return b"p" + blake2b(pickle.dumps(job.args[1])).digest()
    return b"other"


def record(tape: Path, job: partial) -> Iterator[Any]:
    name, start, items = _name(job), time.process_time(), []
    for item in job():
        items.append(item)
        yield item
    seconds = time.process_time() - start
    with open_tape(tape).begin(write=True) as txn:
        if name != b"other":
            txn.put(name, pickle.dumps(items))
        txn.put(SECONDS, repr(float(txn.get(SECONDS, b"0")) + seconds).encode())


def replay(tape: Path, job: partial) -> Iterator[Any]:
    """What is not on the tape, such as the slow lane, is run for real."""
    with open_tape(tape).begin() as txn:
        recorded = txn.get(_name(job))
    yield from pickle.loads(recorded) if recorded else job()


def warm_up() -> Iterator[None]:
    """Unpickling it imports everything. The wait keeps one worker from taking them all."""
    time.sleep(1)
    yield from ()
