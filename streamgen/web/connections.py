"""Accepting connections up to a cap, and closing those that are idle.

asyncio's own server accepts a whole backlog before anything can count it, so this one accepts for
itself. At the cap, the connections that have been idle the longest are closed to admit the next.
"""

import asyncio
import heapq
import itertools
import resource
import socket
import time
from collections.abc import Callable, Coroutine, Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple, NoReturn

from aiohttp import web

MAX_SUBSCRIBERS = 2000
IDLE_SECONDS = 20.0
_MAX_OTHERS = 1000
_BACKLOG = 4096
"""A client that finds it full waits a second before it tries again."""
_ACCEPTED_AT_ONCE = 64
_EVICT_ONE_IN = 32
_DAEMON_DESCRIPTORS = 64
"""For the store, both event loops, the OEIS, Dask and the workers that start on demand."""
_WORKER_DESCRIPTORS = 2
_LEAST_DESCRIPTORS = 16
_GRACE_SECONDS = 0.1
"""The time that a new connection has for its request, even at the cap."""
_RETRY_SECONDS = 0.01
_LAST_SECONDS = 0.1


class DescriptorBudget(NamedTuple):
    """The descriptors for connections. A subscriber takes one; others may open a file too."""

    descriptors: int
    subscribers: int

    @classmethod
    def for_workers(cls, workers: int) -> "DescriptorBudget":
        """Return what the limit on open files leaves once the miner has all that it needs."""
        limit = resource.getrlimit(resource.RLIMIT_NOFILE)[0]
        limit = 1 << 30 if limit == resource.RLIM_INFINITY else limit
        left = max(_LEAST_DESCRIPTORS, limit - _DAEMON_DESCRIPTORS - _WORKER_DESCRIPTORS * workers)
        return cls(left, min(MAX_SUBSCRIBERS, limit // 2, left * 3 // 4))

    def connections(self, subscribers: int) -> int:
        """Return how many connections may be open, if so many of them are subscribers."""
        return subscribers + min(_MAX_OTHERS, (self.descriptors - subscribers) // 2)


class _Connection(socket.socket):
    """A socket that takes itself off the list when its transport closes it."""

    def __init__(self, accepted: socket.socket, listed: dict[int, "_Connection"]) -> None:
        super().__init__(fileno=accepted.detach())
        self.request: web.Request | None = None
        self.transport: asyncio.Transport | None = None
        self.active_at = time.monotonic()
        self._unsent = 0
        self._listed = listed
        listed[self.fileno()] = self

    @property
    def is_idle(self) -> bool:
        """Whether we wait for the client to send a request, finish one, or read a reply."""
        if self.transport is None:
            return False
        return self.request is None or not self.request.content.is_eof()

    async def hand_to(self, server: web.Server) -> None:
        try:
            loop = asyncio.get_running_loop()
            self.transport, _ = await loop.connect_accepted_socket(server, self)
            self.active_at = time.monotonic()
        except OSError:
            self.close()

    def note_progress(self) -> None:
        """Count a client as active while it takes a long reply, however slowly."""
        unsent = self.transport.get_write_buffer_size() if self.transport else 0
        if unsent != self._unsent:
            self._unsent, self.active_at = unsent, time.monotonic()

    def hang_up(self) -> None:
        """Shut the socket down, since its transport cannot be aborted within `sendfile`."""
        with suppress(OSError):
            self.shutdown(socket.SHUT_RDWR)

    def close(self) -> None:
        self._listed.pop(self.fileno(), None)
        super().close()


class Connections:
    """The open connections. Use it on the asyncio thread only."""

    def __init__(self, budget: DescriptorBudget, subscribers: Callable[[], int]) -> None:
        self._budget = budget
        self._subscribers = subscribers
        self._open: dict[int, _Connection] = {}
        self._tasks: set[asyncio.Task[None]] = set()
        self._handlers: set[asyncio.Task[object]] = set()

    @property
    def is_full(self) -> bool:
        return len(self._open) >= self._budget.connections(self._subscribers())

    def start(self, listeners: list[socket.socket], server: web.Server) -> None:
        self._start(self._time_out())
        for listener in listeners:
            listener.setblocking(False)
            listener.listen(_BACKLOG)
            self._start(self._accept(listener, server))

    async def stop(self) -> None:
        """Accept no more. The connections that are open stay so."""
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)

    async def end_requests(self, _: web.Application) -> None:
        """Give the requests under way a moment, then cancel the rest and wait for them.

        aiohttp does not wait for those that it cancels, and fails if one ends just as it gives up.
        """
        while self._handlers:
            for handler in (await asyncio.wait(self._handlers, timeout=_LAST_SECONDS))[1]:
                handler.cancel()

    @contextmanager
    def serving(self, request: web.Request) -> Iterator[None]:
        """Keep the connection from being closed as idle, once all of the request has come."""
        if handler := asyncio.current_task():
            self._handlers.add(handler)
            handler.add_done_callback(self._handlers.discard)
        its_socket = request.get_extra_info("socket")
        connection = self._open.get(its_socket.fileno()) if its_socket else None
        if connection:
            connection.request = request
        try:
            yield
        finally:
            if connection:
                connection.request, connection.active_at = None, time.monotonic()

    def _start(self, work: Coroutine[None, None, None]) -> None:
        self._tasks.add(task := asyncio.create_task(work))
        task.add_done_callback(self._tasks.discard)

    async def _accept(self, listener: socket.socket, server: web.Server) -> None:
        loop = asyncio.get_running_loop()
        for count in itertools.count(1):
            try:
                accepted, _ = await loop.sock_accept(listener)
                with accepted:
                    await self._evict_idle()
                    connection = _Connection(accepted, self._open)
                # This takes several iterations of the loop, which the next client need not await.
                self._start(connection.hand_to(server))
                if count % _ACCEPTED_AT_ONCE == 0:
                    await asyncio.sleep(0)
            except OSError:
                # The client has left already, or the system is short of descriptors.
                await asyncio.sleep(_RETRY_SECONDS)

    async def _evict_idle(self) -> None:
        """Close the longest idle until there is room: several at once, as each search is O(n)."""
        ending: set[_Connection] = set()
        while self.is_full:
            idle = (connection for connection in self._open.values() if connection.is_idle)
            count = 1 + len(self._open) // _EVICT_ONE_IN
            oldest = heapq.nsmallest(count, idle, key=lambda connection: connection.active_at)
            if due := {each for each in oldest if _age(each) >= _GRACE_SECONDS} - ending:
                ending |= due
                for connection in due:
                    connection.hang_up()
                # As a rule, their transports need only three iterations of the loop to close them.
                for _ in range(3):
                    await asyncio.sleep(0)
            else:
                await asyncio.sleep(_RETRY_SECONDS)

    async def _time_out(self) -> NoReturn:
        while True:
            await asyncio.sleep(IDLE_SECONDS / 20)
            for connection in self._open.values():
                connection.note_progress()
                if connection.is_idle and _age(connection) >= IDLE_SECONDS:
                    connection.hang_up()


def _age(connection: _Connection) -> float:
    return time.monotonic() - connection.active_at
