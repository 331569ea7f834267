"""Workers that start while the daemon still imports its libraries, so that neither waits."""

from collections.abc import Iterator
from contextlib import suppress
from importlib import import_module

from stages.worker.child import Child, WorkerDiedError

_MOST = 4
_started: list[tuple[int | None, Child]] = []


def start(workers: int, memory: int | None) -> None:
    """Start a few workers. Those that no pool takes end with this process."""
    # A pool will meet the same failure, and report it.
    with suppress(OSError, WorkerDiedError):
        for _ in range(min(workers, _MOST)):
            _started.append((memory, Child(memory)))
            _started[-1][1].send(_import_jobs)


def take(memory: int | None) -> Child | None:
    """Give a started worker with this limit. It will send `idle` twice, as it has had a job."""
    return _started.pop()[1] if _started and _started[-1][0] == memory else None


def _import_jobs() -> Iterator[None]:
    for name in ("refining", "counting", "preparing"):
        import_module(f"stages.worker.{name}")
    yield from ()
