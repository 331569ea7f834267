"""When the site may next be asked, kept in a file so that a restart or a second command knows."""

import asyncio
import fcntl
import hashlib
import json
import time
from collections.abc import AsyncIterator
from contextlib import ExitStack, asynccontextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from yarl import URL

_LONGEST_BACK_OFF = 3600.0
_MOST_DOUBLINGS = 40
_POLL_SECONDS = 0.05


class _Record(NamedTuple):
    """Times are by the wall clock, the only one that outlives a reboot."""

    written: float = 0.0
    replied: float = 0.0
    held_until: float = 0.0
    failures: float = 0
    is_asking: bool = False


class Pace:
    """Requests are `spacing` seconds apart, and each failure in a row doubles the wait.

    Without a `folder`, or with one that cannot be written, only this object remembers.
    """

    def __init__(self, url: str, spacing: float, timeout: float, folder: Path | None) -> None:
        site = hashlib.sha256(str(URL(url).origin()).encode()).hexdigest()[:16]
        self._file = folder and folder / f"pace-{site}.json"
        self._spacing = spacing
        self._timeout = timeout
        self._turn = asyncio.Lock()
        self._not_before = 0.0
        self._unreached = 0
        self._record = self._last_read = _Record()
        self._read()

    @property
    def pause(self) -> float:
        """The seconds until the next request may leave, as far as this process has heard."""
        return max(0.0, self._not_before - time.monotonic())

    @asynccontextmanager
    async def turn(self) -> AsyncIterator[None]:
        """Wait until a request may leave. The next wait runs from the end of the block."""
        async with self._turn:
            while True:
                await asyncio.sleep(self.pause)
                with ExitStack() as stack:
                    await self._lock(stack)
                    if self._read().is_asking:
                        # Its process was killed, so the site may have seen it only just now.
                        self._write(is_asking=False, replied=time.time())
                    if self.pause:
                        continue
                    self._write(is_asking=True)
                    try:
                        yield
                    finally:
                        self._write(is_asking=False, replied=time.time())
                    return

    def hold(self, seconds: float) -> None:
        """Let no request leave for so long."""
        self._write(held_until=max(self._read().held_until, time.time() + seconds))

    def back_off(self) -> None:
        failures = self._read().failures + 1
        self._write(failures=failures)
        self.hold(self._doubled(failures))

    def back_off_alone(self) -> None:
        """After a request that never reached the site. Whoever mends that need not wait for it."""
        self._unreached += 1
        self._wait_at_least(self._doubled(self._unreached))

    def recover(self) -> None:
        self._unreached = 0
        if self._read().failures:
            self._write(failures=0)

    def _doubled(self, failures: float) -> float:
        return min(self._spacing * 2.0 ** min(failures, _MOST_DOUBLINGS), _LONGEST_BACK_OFF)

    async def _lock(self, stack: ExitStack) -> None:
        """Wait for another process's request, though not for ever: it may be suspended."""
        if not self._file:
            return
        with suppress(OSError):
            self._file.parent.mkdir(exist_ok=True)
            lock = stack.enter_context(self._file.with_suffix(".lock").open("ab"))
            async with asyncio.timeout(2 * self._timeout):
                while True:
                    with suppress(BlockingIOError):
                        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                        return
                    await asyncio.sleep(_POLL_SECONDS)

    def _read(self) -> _Record:
        """Take in what another process has written."""
        record = self._record
        if self._file:
            with suppress(OSError, ValueError, TypeError):
                *numbers, is_asking = _Record(**json.loads(self._file.read_bytes()))
                written, replied, held_until, failures = map(float, numbers)
                found = _Record(written, replied, held_until, failures, bool(is_asking))
                if found != self._last_read:
                    record = self._last_read = found
        self._adopt(record)
        return self._record

    def _write(self, **changes: float) -> None:
        record = self._read()._replace(written=time.time(), **changes)  # type: ignore[arg-type]
        self._adopt(record)
        if self._file:
            draft = self._file.with_suffix(f".{time.time_ns()}")
            with suppress(OSError):
                try:
                    draft.write_text(json.dumps(record._asdict()))
                    draft.replace(self._file)
                    self._last_read = record
                finally:
                    draft.unlink(missing_ok=True)

    def _adopt(self, record: _Record) -> None:
        now = time.time()
        # A clock that was put back must not lengthen the wait.
        lead = max(0.0, record.written - now)
        replied, held_until = record.replied - lead, record.held_until - lead
        self._record = record._replace(
            written=record.written - lead, replied=replied, held_until=held_until
        )
        self._wait_at_least(max(replied + self._spacing, held_until) - now)

    def _wait_at_least(self, seconds: float) -> None:
        self._not_before = max(self._not_before, time.monotonic() + seconds)
