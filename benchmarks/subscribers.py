"""What subscribers cost a mining daemon. Flags that are not listed here go to `serve`.

`crowd` attaches 200, of which one never reads. `cost` mines with none and with ten, in turn.
`status` asks for /api/status while mining. Subscribers check every event's number.
`health` times /healthz while each of several crowds arrives, and is meant for a large --db.
"""

import argparse
import json
import os
import resource
import selectors
import socket
import statistics
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from http.client import HTTPConnection
from pathlib import Path
from typing import Any

import psutil

from benchmarks.mining import STREAMGEN


@contextmanager
def daemon(flags: list[str], db: Path | None = None) -> Iterator[tuple[psutil.Process, int]]:
    """A daemon and its port. Without `db` it starts from an empty database."""
    with tempfile.TemporaryDirectory() as scratch:
        log = Path(scratch) / "log"
        line = [*STREAMGEN, "serve", "--db", str(db or Path(scratch) / "db"), "--offline"]
        with log.open("wb") as file:
            process = subprocess.Popen([*line, "--port", "0", *flags], stderr=file)
        try:
            while not (urls := [x for x in log.read_text().split("\n")[:-1] if '"url"' in x]):
                if process.poll() is not None:
                    raise SystemExit(log.read_text())
                time.sleep(0.01)
            yield psutil.Process(process.pid), int(json.loads(urls[0])["url"].split(":")[-1])
        finally:
            process.terminate()
            process.wait()


def timed_get(connection: HTTPConnection, path: str) -> tuple[float, Any]:
    start = time.perf_counter()
    connection.request("GET", path)
    response = connection.getresponse()
    body = response.read()
    assert response.status == 200, body
    return time.perf_counter() - start, json.loads(body)


def spread(seconds: list[float]) -> str:
    cuts = statistics.quantiles(seconds, n=100, method="inclusive")
    return (
        f"median {cuts[49] * 1e3:5.1f} ms  p99 {cuts[98] * 1e3:5.1f} ms  "
        f"worst {max(seconds) * 1e3:5.1f} ms  ({len(seconds)} requests)"
    )


def status_of(port: int) -> Any:
    with closing(HTTPConnection("127.0.0.1", port)) as connection:
        return timed_get(connection, "/api/status")[1]


class Subscriber:
    """It parses no JSON, so that it takes little of the CPU that it shares with the daemon."""

    def __init__(self, port: int) -> None:
        self.last = 0
        self.socket = socket.create_connection(("127.0.0.1", port))
        self.socket.sendall(b"GET /api/stream?after=0 HTTP/1.0\r\n\r\n")
        self._rest = b""

    def read(self) -> None:
        received = self.socket.recv(1 << 20)
        assert received, "the daemon ended a stream"
        whole, _, self._rest = (self._rest + received).rpartition(b"\n\n")
        for event in whole.split(b"\n\n"):
            if event.startswith(b"id: "):
                self.last += 1
                assert event.startswith(b"id: %d\n" % self.last), "an event was lost or repeated"


class Audience(ExitStack):
    def __init__(self, port: int, size: int) -> None:
        super().__init__()
        self.members = [Subscriber(port) for _ in range(size)]
        self._selector = self.enter_context(selectors.DefaultSelector())
        for member in self.members:
            self._selector.register(self.enter_context(member.socket), selectors.EVENT_READ, member)

    def listen(self, seconds: float) -> None:
        end = time.monotonic() + seconds
        while (left := end - time.monotonic()) > 0:
            for key, _ in self._selector.select(left):
                key.data.read()

    def catch_up(self, last: int) -> None:
        while any(member.last < last for member in self.members):
            self.listen(0.1)


def crowd(seconds: float, flags: list[str]) -> None:
    with daemon(flags) as (process, port), Audience(port, 199) as audience, Subscriber(port).socket:
        for step in range(1, 7):
            audience.listen(seconds / 6)
            memory = process.memory_info()
            print(
                f"{step * seconds / 6:4.0f} s  {status_of(port)['events']:>7,} events  "
                f"slowest reader at {min(member.last for member in audience.members):>7,}  "
                f"daemon allocates {(memory.rss - memory.shared) / 1e6:.0f} MB"
            )
        last = status_of(port)["events"]
        audience.catch_up(last)
        print(f"199 readers each got events 1 to {last:,}, in order, beside one that never read")


def cost(sequences: int, flags: list[str]) -> None:
    totals = {0: 0.0, 10: 0.0}
    for size in (0, 10, 10, 0):
        with daemon(flags) as (process, port), Audience(port, size) as audience:
            start = time.monotonic()
            # Commits come in steps, so the rate is taken at the one that passes the mark.
            while (status := status_of(port))["sequences"] < sequences and not status["complete"]:
                audience.listen(0.05)
            seconds, cpu = time.monotonic() - start, sum(process.cpu_times()[:2])
            audience.catch_up(status["events"])
        totals[size] += seconds / status["sequences"]
        print(
            f"{size:>2} subscribers: {status['sequences']:,} sequences in {seconds:.2f} s, "
            f"daemon's own CPU {cpu:.2f} s"
        )
    print(f"ten subscribers change the time for a sequence by {totals[10] / totals[0] - 1:+.1%}")


def status(seconds: float, flags: list[str]) -> None:
    with daemon(flags) as (_, port), Audience(port, 10) as audience:
        times, end = [], time.monotonic() + seconds
        with closing(HTTPConnection("127.0.0.1", port)) as connection:
            while time.monotonic() < end:
                taken, report = timed_get(connection, "/api/status")
                times.append(taken)
                audience.listen(0.01)
    print(f"/api/status with ten subscribers, up to {report['sequences']:,} sequences:")
    print(spread(times))


_UPGRADE = (
    "Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\n"
    f"Sec-WebSocket-Key: {'A' * 22}==\r\n"
)
_CROWDS = {
    "200 with oeis=match from 0": (200, "/api/stream?after=0&oeis=match", ""),
    "200 from all over the log": (200, "/api/stream?after={place}", ""),
    "200 WebSockets from all over": (200, "/api/ws?after={place}&products=exclude", _UPGRADE),
    "1,900 from all over": (1900, "/api/stream?after={place}&layer=-6", ""),
    "900 for /api/status": (900, "/api/status", ""),
    "900 for /metrics": (900, "/metrics", ""),
    "1,900 for /api/status": (1900, "/api/status", ""),
}
_PATIENCE = 40


def health(seconds: float, flags: list[str], db: Path | None) -> None:
    """Each probe is a new connection, as a monitor's is, and the first follows the whole crowd."""
    most = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (most, most))
    for name, (size, path, headers) in _CROWDS.items():
        with daemon(flags, db) as (_, port), ExitStack() as stack:
            events, times = status_of(port)["events"], []
            selector = stack.enter_context(selectors.DefaultSelector())
            for member in range(size):
                joined = stack.enter_context(socket.socket())
                joined.settimeout(_PATIENCE)
                target = path.format(place=events * member // size)
                with suppress(TimeoutError):
                    joined.connect(("127.0.0.1", port))
                    joined.sendall(
                        f"GET {target} HTTP/1.1\r\nHost: localhost\r\n{headers}\r\n".encode()
                    )
                    selector.register(joined, selectors.EVENT_READ)
                    continue
                break
            end = time.monotonic() + seconds
            reading = threading.Thread(target=_drain, args=(selector, end))
            reading.start()
            while time.monotonic() < end:
                with closing(HTTPConnection("127.0.0.1", port, timeout=_PATIENCE)) as probe:
                    try:
                        times.append(timed_get(probe, "/healthz")[0])
                    except TimeoutError:
                        times.append(_PATIENCE)
                time.sleep(0.05)
            reading.join()
        worst = f"{max(times):.2f} s" if max(times) < _PATIENCE else f"no answer in {_PATIENCE} s"
        print(f"{name:<30} worst {worst}, median {statistics.median(times):.3f} s of {len(times)}")


def _drain(selector: selectors.BaseSelector, end: float) -> None:
    while (left := end - time.monotonic()) > 0:
        for key, _ in selector.select(left):
            if not os.read(key.fd, 1 << 20):
                selector.unregister(key.fd)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("measure", choices=("crowd", "cost", "status", "health"))
    parser.add_argument(
        "--seconds", type=float, default=30, help="for crowd, status and each crowd of health"
    )
    parser.add_argument("--db", type=Path, help="for health: a database, which is written to")
    parser.add_argument("--sequences", type=int, default=10_000, help="for each run of cost")
    args, flags = parser.parse_known_args()
    if args.measure == "cost":
        cost(args.sequences, flags)
    elif args.measure == "health":
        health(args.seconds, flags, args.db)
    else:
        {"crowd": crowd, "status": status}[args.measure](args.seconds, flags)


if __name__ == "__main__":
    main()
