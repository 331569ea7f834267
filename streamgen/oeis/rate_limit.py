"""The rate limiter for the site. Its state is in a file, which other commands and runs share."""

import asyncio
import fcntl
import hashlib
import time
from collections.abc import AsyncIterator
from contextlib import ExitStack, asynccontextmanager, suppress
from pathlib import Path

import msgspec
from yarl import URL

_LONGEST_BACK_OFF = 3600.0
_MOST_DOUBLINGS = 40
_POLL_SECONDS = 0.05


class _State(msgspec.Struct):
    """What the file holds. Its times are by the wall clock, the only one that outlives a reboot."""

    written: float = 0.0
    replied: float = 0.0
    held_until: float = 0.0
    failures: float = 0
    is_asking: bool = False


class RateLimiter:
    """Keeps requests `spacing` seconds apart, and doubles the wait with each failure in a row.

    If the `folder` cannot be written, the state is kept only in memory.
    """

    def __init__(self, url: str, spacing: float, timeout: float, folder: Path) -> None:
        site = hashlib.sha256(str(URL(url).origin()).encode()).hexdigest()[:16]
        self._file = folder / f"pace-{site}.json"
        self._spacing = spacing
        self._timeout = timeout
        self._one_at_a_time = asyncio.Lock()
        self._not_before = 0.0
        self._connect_failures = 0
        self._state, self._file_content = _State(), b""
        self._read()

    @property
    def pause(self) -> float:
        """The seconds until the next request may leave, as far as this process has heard."""
        return max(0.0, self._not_before - time.monotonic())

    @asynccontextmanager
    async def request(self) -> AsyncIterator[None]:
        """Wait until a request may leave. The next wait runs from the end of the block."""
        async with self._one_at_a_time:
            while True:
                await asyncio.sleep(self.pause)
                with ExitStack() as stack:
                    await self._lock(stack)
                    if self._read().is_asking:
                        # A process was killed mid-request, which the site may only now have seen.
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
        self._write(failures=self._read().failures + 1)
        self.hold(self._doubled(self._state.failures))

    def back_off_locally(self) -> None:
        """Slow only this process: after mending its network, a user should not have to wait."""
        self._connect_failures += 1
        self._wait_at_least(self._doubled(self._connect_failures))

    def recover(self) -> None:
        self._connect_failures = 0
        if self._read().failures:
            self._write(failures=0)

    def _doubled(self, failures: float) -> float:
        return min(self._spacing * 2.0 ** min(failures, _MOST_DOUBLINGS), _LONGEST_BACK_OFF)

    async def _lock(self, stack: ExitStack) -> None:
        """Wait for another process's request, though not for ever: it may be suspended."""
        with suppress(OSError):
            self._file.parent.mkdir(exist_ok=True)
            lock = stack.enter_context(self._file.with_suffix(".lock").open("ab"))
            async with asyncio.timeout(2 * self._timeout):
                while True:
                    with suppress(BlockingIOError):
                        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                        return
                    await asyncio.sleep(_POLL_SECONDS)

    def _read(self) -> _State:
        """Take in what another process has written since the last look."""
        with suppress(OSError, msgspec.DecodeError):
            if (content := self._file.read_bytes()) != self._file_content:
                self._state, self._file_content = msgspec.json.decode(content, type=_State), content
        state, now = self._state, time.time()
        # A clock that was put back must not lengthen the wait.
        if (lead := state.written - now) > 0:
            state.written = now
            state.replied -= lead
            state.held_until -= lead
        self._wait_at_least(max(state.replied + self._spacing, state.held_until) - now)
        return state

    def _write(self, **changes: float) -> None:
        self._state = msgspec.structs.replace(self._read(), written=time.time(), **changes)
        draft = self._file.with_suffix(f".{time.time_ns()}")
        with suppress(OSError):
            try:
                draft.write_bytes(msgspec.json.encode(self._state))
                draft.replace(self._file)
            finally:
                draft.unlink(missing_ok=True)
        self._read()

    def _wait_at_least(self, seconds: float) -> None:
        self._not_before = max(self._not_before, time.monotonic() + seconds)
