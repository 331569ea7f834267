"""The event log, rendered once for all its subscribers.

A subscriber is only a number: it asks for what follows, at its own pace. Rendered pages are shared
through a cache of bounded size, and what has left the cache is read from the store again.
"""

import asyncio
import json
import struct
from collections import OrderedDict
from collections.abc import Callable
from contextlib import suppress
from itertools import islice
from typing import Any, NamedTuple

import msgpack

from stages.runtime.ledger import Ledger
from store.engine.database import Transaction
from store.queries.filters import Filter, Traits, traits_of
from store.tables import catalogue
from store.tables.records import public_record

PAGE_EVENTS = 128
CACHE_BYTES = 8 << 20
_TEXT, _BINARY, _PING = 0x81, 0x82, 0x89

_to_json = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


class Encoding(NamedTuple):
    event: Callable[[int, str, dict[str, Any]], bytes]
    heartbeat: bytes


def _frame(first_byte: int, payload: bytes) -> bytes:
    """A server's WebSocket frame (RFC 6455, 5.2) is unmasked, so the same for every client."""
    size = len(payload)
    if size < 126:
        return struct.pack(">BB", first_byte, size) + payload
    if size < 1 << 16:
        return struct.pack(">BBH", first_byte, 126, size) + payload
    return struct.pack(">BBQ", first_byte, 127, size) + payload


def _sse(number: int, kind: str, record: dict[str, Any]) -> bytes:
    return f"id: {number}\nevent: {kind}\ndata: {_to_json(record)}\n\n".encode()


def _json_frame(number: int, kind: str, record: dict[str, Any]) -> bytes:
    return _frame(_TEXT, _to_json({"id": number, "event": kind, "data": record}).encode())


def _msgpack_frame(number: int, kind: str, record: dict[str, Any]) -> bytes:
    return _frame(_BINARY, msgpack.packb({"id": number, "event": kind, "data": record}))


SSE = Encoding(_sse, b": heartbeat\n\n")
WEBSOCKET = {
    "json": Encoding(_json_frame, _frame(_PING, b"")),
    "msgpack": Encoding(_msgpack_frame, _frame(_PING, b"")),
}


class _Page(NamedTuple):
    """Page i holds the events after number i * PAGE_EVENTS, as far as they have been rendered."""

    traits: list[Traits]
    messages: list[bytes]


class Feed:
    """Call it on the asyncio thread only."""

    def __init__(self, ledger: Ledger, cache_bytes: int = CACHE_BYTES) -> None:
        self.is_closed = False
        self.cached_bytes = 0
        self._ledger = ledger
        self._cache_bytes = cache_bytes
        self._pages: OrderedDict[tuple[Encoding, int], _Page] = OrderedDict()
        self._rendering = asyncio.Lock()
        self._changed = asyncio.Event()
        self.last = 0

    def refresh(self) -> int:
        """Note the number of the last committed event, and wake those who wait for it."""
        last = self._ledger.read(lambda txn: txn.size("events"))
        if last > self.last:
            self.last = last
            self._changed.set()
            self._changed = asyncio.Event()
        return last

    def close(self) -> None:
        """Let each subscriber end once it has everything."""
        self.refresh()
        self.is_closed = True
        self._changed.set()

    async def wait(self, deadline: float) -> None:
        """Wait for a new event or the close, at most until the loop's clock shows `deadline`."""
        with suppress(TimeoutError):
            async with asyncio.timeout_at(deadline):
                await self._changed.wait()

    async def read(self, after: int, encoding: Encoding, wanted: Filter) -> tuple[bytes, int]:
        """The wanted events of one page, and the number reached. `after` must precede `last`."""
        index, skipped = divmod(after, PAGE_EVENTS)
        page = self._cached(encoding, index)
        if len(page.messages) <= skipped:
            # One page in each turn of the loop, so that requests never queue behind many.
            async with self._rendering:
                await asyncio.sleep(0)
                page = self._cached(encoding, index)
                if len(page.messages) <= skipped:
                    self._ledger.read(lambda txn: self._render(txn, encoding, index, page))
        messages = page.messages[skipped:]
        reached = after + len(messages)
        if wanted != Filter():
            pairs = zip(page.traits[skipped:], messages, strict=True)
            messages = [message for traits, message in pairs if wanted.admits(traits)]
        return b"".join(messages), reached

    def _cached(self, encoding: Encoding, index: int) -> _Page:
        if (encoding, index) not in self._pages:
            return _Page([], [])
        self._pages.move_to_end((encoding, index))
        return self._pages[encoding, index]

    def _render(self, txn: Transaction, encoding: Encoding, index: int, page: _Page) -> None:
        """A cached record may go stale, but every change to one is logged as a later event."""
        self._pages[encoding, index] = page
        events = catalogue.events_after(txn, index * PAGE_EVENTS + len(page.messages))
        for number, kind, ordinal in islice(events, PAGE_EVENTS - len(page.messages)):
            sequence = catalogue.get(txn, ordinal)
            page.messages.append(encoding.event(number, kind, public_record(sequence)))
            page.traits.append(traits_of(sequence))
            self.cached_bytes += len(page.messages[-1])
        while self.cached_bytes > self._cache_bytes:
            self.cached_bytes -= sum(map(len, self._pages.popitem(last=False)[1].messages))
