"""Once someone looks at the page, the workers give way to its requests.

Until then they keep their share of a busy machine. All must give way together, or one long job
would starve the others.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from stages.worker.child import Child


class Priority:
    """Its methods may be called from any thread."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._is_low = False
        self._at_work: set[Child] = set()

    def lower(self) -> None:
        with self._lock:
            self._is_low = True
            for child in self._at_work:
                child.give_way()

    @contextmanager
    def applied_to(self, child: Child) -> Iterator[None]:
        with self._lock:
            self._at_work.add(child)
            if self._is_low:
                child.give_way()
        try:
            yield
        finally:
            with self._lock:
                self._at_work.remove(child)


OF_WORKERS = Priority()
