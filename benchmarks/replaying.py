"""The workers' side of `benchmarks.feeding`: jobs that are recorded on a tape, and played back."""

import pickle
import time
from collections.abc import Iterator
from functools import cache, partial
from hashlib import blake2b
from pathlib import Path
from typing import Any

import lmdb

from stages.worker.counting import count_batch, identify_slowly
from stages.worker.dividing import divide_at
from stages.worker.preparing import prepare_findings
from stages.worker.refining import refine_parts
from stages.worker.timing import timed

SECONDS = b"seconds"


@cache
def open_tape(path: Path) -> lmdb.Environment:
    return lmdb.open(str(path), map_size=1 << 36, sync=False, max_readers=512)


def _name(job: partial) -> str | None:
    """The same in every run, since batches are always cut alike."""
    if job.func is timed:
        return _name(job.args[0])
    if job.func is refine_parts:
        subject = [job.args[0].name, *job.args[1:]]
    elif job.func is divide_at:
        subject = [job.args[1].name, job.args[2]]
    elif job.func in (count_batch, prepare_findings):
        subject = [job.args[2 if job.func is count_batch else 1]]
    elif job.func is identify_slowly:
        subject = [job.args[0].code]
    else:
        return None
    # Pickle would write a plain list by which of its parts are one object.
    texts = [repr(each) if isinstance(each, list | tuple) else each for each in subject]
    return job.func.__name__ + blake2b(pickle.dumps(texts), digest_size=16).hexdigest()


def record(tape: Path, job: partial) -> Iterator[Any]:
    name, start, items = _name(job), time.process_time(), []
    for item in job():
        items.append(item)
        yield item
    seconds = time.process_time() - start
    with open_tape(tape).begin(write=True) as txn:
        if name:
            txn.put(name.encode(), pickle.dumps((seconds, items)), overwrite=False)
        txn.put(SECONDS, repr(float(txn.get(SECONDS, b"0")) + seconds).encode())


def replay(tape: Path, played: Path, pace: float, job: partial) -> Iterator[Any]:
    """Take `pace` times as long as the job did, and leave a file with its seconds in `played`.

    What is not on the tape is run for real. So is a batch that has to be prepared a second time.
    """
    recorded = None
    if (name := _name(job)) and not (played / name).exists():
        with open_tape(tape).begin() as txn:
            recorded = txn.get(name.encode())
    if not name or not recorded:
        yield from job()
        return
    seconds, items = pickle.loads(recorded)
    time.sleep(pace * seconds)
    (played / name).write_text(repr(seconds))
    yield from items


def warm_up() -> Iterator[None]:
    """Unpickling it imports everything. The wait keeps one worker from taking them all."""
    time.sleep(1)
    yield from ()
