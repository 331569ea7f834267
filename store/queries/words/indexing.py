"""Bringing the index of words up to date. Any process may, and one does at a time.

Naming a record costs a tenth of a millisecond, so that is no part of storing it. A process that
may not write to the index works on a temporary copy.
"""

import math
import shutil
import tempfile
import time
import weakref
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import TypeVar

from store.engine import cache, folder
from store.engine.database import Store, Transaction
from store.errors import DamageError
from store.queries.filters import Filter
from store.queries.words.bitmaps import Block
from store.queries.words.index import Batch, Held, Index, Progress
from store.tables import catalogue

T = TypeVar("T")

BATCH = 4096
"""The records of one commit. A search always waits for the first, which has the plainest."""
_SHORT_LAG = 200
"""A search waits for so few, unless it leaves them to the daemon."""
_EVENTS_IN_A_BATCH = 50_000
_PATIENCE = 5.0
"""The seconds for which another process may hold the lock without getting anywhere."""
_LOOK_EVERY = 0.01
_LEAST_TO_HELP = 1.0
"""A search with fewer seconds leaves the lag of a large store to the daemon."""
_SEARCHED = "searched"
"""An empty file beside the index, which every search touches."""

_copies: weakref.WeakKeyDictionary[Store, Path] = weakref.WeakKeyDictionary()


def index_path(db: Path) -> Path:
    return db / "words"


def was_searched(db: Path, seconds: float) -> bool:
    """Tell whether anyone has searched by words within so many seconds."""
    try:
        return time.time() - (index_path(db) / _SEARCHED).stat().st_mtime < seconds
    except OSError:
        return False


def look_up(
    store: Store, words: Sequence[str], wanted: Filter, seconds: float
) -> tuple[list[Block], int]:
    """Catch up for some seconds. Give the blocks that have the words, and the lag that is left."""

    def attempt(path: Path) -> tuple[list[Block], int]:
        with store.read() as txn:
            size = catalogue.size(txn)
        is_kept = path == index_path(store.files) and folder.is_claimed(store.files)
        if is_kept and seconds < _LEAST_TO_HELP:
            is_up_to_date = _catch_up(store, path, 0, _SHORT_LAG * (size <= BATCH))
        else:
            is_up_to_date = _catch_up(store, path, seconds, _SHORT_LAG)
        with cache.read(path) as entries:
            index = Index(entries)
            stored = index.progress()
            blocks = list(index.find(stored.labels, words, wanted))
        with store.read() as txn:
            progress = _valid(stored, txn)
            # The index may have been deleted since it caught up.
            lag = 0 if is_up_to_date and progress.size >= size else progress.lag(txn)
        return blocks if progress.labels else [], lag

    with suppress(OSError):
        index_path(store.files).mkdir(exist_ok=True)
        (index_path(store.files) / _SEARCHED).touch()
    with suppress(OSError):
        return _repairing(attempt, index_path(store.files))
    if store not in _copies:
        _copies[store] = _temporary_copy(store)
    return _repairing(attempt, _copies[store])


def keep_up(store: Store, seconds: float) -> bool:
    """Work on the store's own index for some seconds, and tell whether it has caught up."""
    return _repairing(
        lambda path: _catch_up(store, path, seconds, _SHORT_LAG), index_path(store.files)
    )


def _repairing(action: Callable[[Path], T], path: Path) -> T:
    """A cache that has met damage starts again empty, so a second try gets past it."""
    with suppress(DamageError):
        return action(path)
    return action(path)


def _temporary_copy(store: Store) -> Path:
    """It lasts as long as the store is open, and starts empty if the original cannot be read."""
    copy = Path(tempfile.mkdtemp(prefix="streamgen-words-"))
    weakref.finalize(store, shutil.rmtree, copy, ignore_errors=True)
    cache.copy(index_path(store.files), copy)
    return copy


def stored_progress(path: Path) -> Progress:
    with cache.read(path) as entries:
        return Index(entries).progress()


def _valid(progress: Progress, txn: Transaction) -> Progress:
    """Take the snapshot after reading the progress, or the index may seem to be from the future."""
    return progress if progress.holds_for(txn) else Progress()


def _progress(store: Store, path: Path) -> tuple[Progress, int]:
    progress = stored_progress(path)
    with store.read() as txn:
        progress = _valid(progress, txn)
        return progress, progress.lag(txn)


def _catch_up(store: Store, path: Path, seconds: float, short_lag: int) -> bool:
    """Index what the store has now, or wait while another does. Tell whether time sufficed."""
    with store.read() as txn:
        size, events = catalogue.size(txn), txn.size("events")
    moved_at = time.monotonic()
    deadline, last = moved_at + seconds, None
    while True:
        progress, lag = _progress(store, path)
        if not lag or (progress.size >= size and progress.event >= events):
            return True
        now = time.monotonic()
        if progress != last:
            moved_at, last = now, progress
        must = lag <= short_lag or progress.size < min(size, BATCH)
        if now > (moved_at + _PATIENCE) or (now >= deadline and not must):
            return False
        if not _add_batch(store, path, math.inf if must else deadline):
            time.sleep(_LOOK_EVERY)


def _add_batch(store: Store, path: Path, deadline: float) -> bool:
    """Index the next records, unless another process is at it."""
    with cache.try_writing(path) as writer:
        if not writer:
            return False
        stored = writer.read(lambda entries: Index(entries).progress())
        with store.read() as txn:
            before = _valid(stored, txn)
            steps = [
                (ordinal, catalogue.get(txn, ordinal) if ordinal else None, progress)
                for ordinal, progress in islice(_steps(txn, before.as_of(txn)), BATCH)
            ]
        known = [ordinal for ordinal, record, _ in steps if record and ordinal <= before.size]
        held = writer.read(lambda entries: Index(entries).held(known)) if known else {}
        batch, after = Batch(before.labels), before
        for ordinal, record, progress in steps:
            if record:
                batch.add(ordinal, record, held.get(ordinal, Held()))
            after = progress
            if time.monotonic() > deadline:
                break

        def add(entries: cache.Entries) -> None:
            # The file may have been deleted meanwhile.
            if (index := Index(entries)).progress() == stored:
                index.add(batch, before, after._replace(labels=batch.labels))

        if steps:
            writer.commit(add)
    return True


def _steps(txn: Transaction, progress: Progress) -> Iterator[tuple[int, Progress]]:
    """Yield each ordinal to index, with the progress that it makes. The ordinal 0 is no record.

    New records wait until the log has been followed to its end. So none is indexed again for a
    change that it already had.
    """
    size, events = catalogue.size(txn), txn.size("events")
    if progress.size:
        done, first = set[int](), progress.event
        for number, kind, ordinal in islice(catalogue.events_after(txn, first), _EVENTS_IN_A_BATCH):
            if kind == "update":
                progress = progress._replace(event=number, updates=progress.updates + 1)
                if ordinal <= progress.size and ordinal not in done:
                    done.add(ordinal)
                    yield ordinal, progress
        if (last := min(first + _EVENTS_IN_A_BATCH, events)) > first:
            yield 0, progress._replace(event=last)
            if last < events:
                return
    progress = progress._replace(event=events, updates=events - size)
    for ordinal in range(progress.size + 1, size + 1):
        yield ordinal, progress._replace(size=ordinal)
