"""A readers-writer lock: many threads can share it, or one can hold it exclusively."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager


class SharedLock:
    """It is re-entrant: a thread that holds it in either way never waits to share it."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._sharers: dict[object, int] = {}
        self._owner: int | None = None

    @property
    def is_unshared(self) -> bool:
        return not self._sharers

    @property
    def is_shared_by_this_thread(self) -> bool:
        return threading.get_ident() in self._sharers.copy().values()

    @property
    def is_owned_by_this_thread(self) -> bool:
        return self._owner == threading.get_ident()

    @contextmanager
    def shared(self) -> Iterator[None]:
        token, me = object(), threading.get_ident()
        try:
            with self._changed:
                while self._owner not in (None, me) and not self.is_shared_by_this_thread:
                    self._changed.wait()
                self._sharers[token] = me
            yield
        finally:
            # First, and in one step, so that Ctrl-C in a notebook leaves no token behind.
            self._sharers.pop(token, None)
            if self._owner is not None:
                with self._changed:
                    self._changed.notify_all()

    @contextmanager
    def exclusive(self, timeout: float | None = None) -> Iterator[None]:
        """Keep other threads out, and wait up to `timeout` seconds for the sharers to leave."""
        me = threading.get_ident()
        if self._owner == me:
            yield
            return
        try:
            with self._changed:
                if self._changed.wait_for(lambda: self._owner is None, timeout):
                    self._owner = me
                    self._changed.wait_for(
                        lambda: {*self._sharers.copy().values()} <= {me}, timeout
                    )
            yield
        finally:
            with self._changed:
                if self._owner == me:
                    self._owner = None
                    self._changed.notify_all()

    def forget_other_threads(self) -> None:
        """Reset after a fork: the other threads are gone, and one may have held the lock."""
        self._changed = threading.Condition()
        self._owner = None
