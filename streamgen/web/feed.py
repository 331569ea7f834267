"""The event log, rendered once for all its subscribers.

A subscriber holds only the number of its last event, and asks for what follows at its own pace.
Rendered pages are shared through an LRU cache, and an evicted page is read from the store again.
"""

import asyncio
import json
import struct
import time
from collections import OrderedDict
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache
from itertools import islice
from typing import Any, NamedTuple, TypeAlias

import msgpack

from stages.runtime.ledger import Ledger
from store.engine import log_names
from store.engine.database import Transaction
from store.queries.filters import Filter, Traits, traits_of
from store.queries.public import public_record
from store.tables import catalogue
from streamgen.web.fairness import FairQueue

PAGE_EVENTS = 128
CACHE_BYTES = 8 << 20
_ENTRY_BYTES = 300
_SLICE_SECONDS = 0.005
_TEXT, _BINARY, _PING = 0x81, 0x82, 0x89

_to_json = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


class Encoding(NamedTuple):
    event: Callable[[int, str, Mapping[str, Any]], bytes]
    heartbeat: bytes


def _frame(first_byte: int, payload: bytes) -> bytes:
    """Make a WebSocket frame (RFC 6455, 5.2). A server's is unmasked, so clients can share it."""
    size = len(payload)
    if size < 126:
        return struct.pack(">BB", first_byte, size) + payload
    if size < 1 << 16:
        return struct.pack(">BBH", first_byte, 126, size) + payload
    return struct.pack(">BBQ", first_byte, 127, size) + payload


def _sse(number: int, kind: str, record: Mapping[str, Any]) -> bytes:
    return f"id: {number}\nevent: {kind}\ndata: {_to_json(record)}\n\n".encode()


def _json_frame(number: int, kind: str, record: Mapping[str, Any]) -> bytes:
    return _frame(_TEXT, _to_json({"id": number, "event": kind, "data": record}).encode())


def _msgpack_frame(number: int, kind: str, record: Mapping[str, Any]) -> bytes:
    return _frame(_BINARY, msgpack.packb({"id": number, "event": kind, "data": record}))


SSE = Encoding(_sse, b": heartbeat\n\n")
WEBSOCKET = {
    "json": Encoding(_json_frame, _frame(_PING, b"")),
    "msgpack": Encoding(_msgpack_frame, _frame(_PING, b"")),
}


class _Entry(NamedTuple):
    traits: Traits
    message: bytes
    """Empty until a subscriber wants it, since rendering costs far more than filtering."""

    @property
    def size(self) -> int:
        return _ENTRY_BYTES + len(self.message)


_Page: TypeAlias = list[_Entry]
"""Page i holds the events after number i * PAGE_EVENTS, as far as they have been read."""


class Feed:
    """The log as subscribers read it. Use it on the asyncio thread only."""

    def __init__(
        self, ledger: Ledger, cache_bytes: int = CACHE_BYTES, requests: FairQueue | None = None
    ) -> None:
        """Subscribers give way to the `requests` that are waiting to start."""
        self.is_closed = False
        self.cached_bytes = 0
        self._ledger = ledger
        self._cache_bytes = cache_bytes
        self._pages: OrderedDict[tuple[Encoding, int], _Page] = OrderedDict()
        self.queue = FairQueue(behind=requests)
        """Subscribers wait here before each piece of work."""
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

    def log_name(self) -> str:
        return self._ledger.read(log_names.current) or ""

    def continues(self, name: str, number: int) -> bool:
        """Tell whether our log includes the named log's events up to this number."""
        return self._ledger.read(lambda txn: log_names.continues(txn, name, number))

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
        """Return at most a page of wanted events, and the number reached, for `after < last`."""
        await self.queue.wait()
        index, start = divmod(after, PAGE_EVENTS)
        page = self._pages.setdefault((encoding, index), [])
        self._pages.move_to_end((encoding, index))
        # The events of a page have few different traits.
        admits = cache(wanted.admits)
        messages = [entry.message for entry in page[start:] if admits(entry.traits)]
        end = len(page)
        if end <= start or not all(messages):
            end = self._ledger.read(lambda txn: self._fill(txn, encoding, index, start, admits))
            messages = [entry.message for entry in page[start:end] if admits(entry.traits)]
        while self.cached_bytes > self._cache_bytes:
            self.cached_bytes -= sum(entry.size for entry in self._pages.popitem(last=False)[1])
        return b"".join(messages), after + end - start

    def _fill(
        self,
        txn: Transaction,
        encoding: Encoding,
        index: int,
        start: int,
        admits: Callable[[Traits], bool],
    ) -> int:
        """Render a page's admitted events from `start` for one time slice, and return the end.

        A cached record may go stale, but every change to one is logged as a later event.
        """
        page, deadline = self._pages[encoding, index], time.monotonic() + _SLICE_SECONDS
        first = min(start, len(page))
        events = islice(
            catalogue.events_after(txn, index * PAGE_EVENTS + first), PAGE_EVENTS - first
        )
        end = start
        for place, (number, kind, ordinal) in enumerate(events, first):
            old = page[place] if place < len(page) else None
            if not old or (not old.message and admits(old.traits)):
                sequence = catalogue.get(txn, ordinal)
                traits, message = traits_of(sequence), b""
                if place >= start and admits(traits):
                    message = encoding.event(number, kind, public_record(sequence))
                page[place : place + 1] = [entry := _Entry(traits, message)]
                self.cached_bytes += entry.size - (old.size if old else 0)
            end = max(start, place + 1)
            if end > start and time.monotonic() > deadline:
                break
        return end
