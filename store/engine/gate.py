"""A lock that many threads can pass at once, or one can shut."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager


class Gate:
    """A thread that is inside, or that has shut the gate, is never kept out."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._inside: dict[object, int] = {}
        self._keeper: int | None = None

    @property
    def is_empty(self) -> bool:
        return not self._inside

    @property
    def has_this_thread(self) -> bool:
        return threading.get_ident() in self._inside.copy().values()

    @property
    def is_shut_by_this_thread(self) -> bool:
        return self._keeper == threading.get_ident()

    @contextmanager
    def passing(self) -> Iterator[None]:
        ticket, me = object(), threading.get_ident()
        try:
            with self._changed:
                while self._keeper not in (None, me) and not self.has_this_thread:
                    self._changed.wait()
                self._inside[ticket] = me
            yield
        finally:
            # First, and in one step, so that Ctrl-C in a notebook leaves no ticket behind.
            self._inside.pop(ticket, None)
            if self._keeper is not None:
                with self._changed:
                    self._changed.notify_all()

    @contextmanager
    def shut(self, patience: float | None = None) -> Iterator[None]:
        """Keep other threads out, and wait up to `patience` seconds for those inside to leave."""
        me = threading.get_ident()
        if self._keeper == me:
            yield
            return
        try:
            with self._changed:
                if self._changed.wait_for(lambda: self._keeper is None, patience):
                    self._keeper = me
                    self._changed.wait_for(
                        lambda: {*self._inside.copy().values()} <= {me}, patience
                    )
            yield
        finally:
            with self._changed:
                if self._keeper == me:
                    self._keeper = None
                    self._changed.notify_all()

    def forget_other_threads(self) -> None:
        """After a fork they are gone, and one of them may have held the lock."""
        self._changed = threading.Condition()
        self._keeper = None
