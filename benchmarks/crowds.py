"""How long /healthz takes beside heavy requests and crowds of them, in an existing database.

The daemon goes on mining meanwhile. Flags that are not listed here go to `serve`.
"""

import argparse
import asyncio
import time
from collections import Counter
from pathlib import Path
from urllib.parse import quote

import aiohttp
from yarl import URL

from benchmarks.subscribers import daemon
from store.migrations import open_reader
from store.tables import catalogue

PATIENCE = 30
"""The seconds after which a request counts as unanswered."""


def crowds(sequence_id: str) -> dict[str, tuple[int, str]]:
    """How many requests come at once, and for what."""
    search, one = "/api/sequences?", f"/api/sequences/{sequence_id}"
    huge_first = ",".join(map(str, (10**3999, *range(2, 61))))
    cubes = ",".join(str(n**3 + 7) for n in range(1, 61))
    b_file = quote("".join(f"{n} {n % 7}\n" for n in range(2500)))
    return {
        "a word that nothing has": (100, f"{search}q=zebra"),
        "the same, from a thousand": (1000, f"{search}q=zebra"),
        "transforms, 4,000 digits": (1, f"{search}transforms=true&q={huge_first}"),
        "transforms of 60 terms": (100, f"{search}transforms=true&q={cubes}"),
        "2, 4, 8 by interest": (100, f"{search}order=interest&q=2,4,8"),
        "zeros, to be counted on": (100, f"{search}q=0,0,0,0,0,1,12,137,1602,19710"),
        "a b-file of 2,500 lines": (100, f"{search}q={b_file}"),
        "15,000 parameters": (100, search + "a&" * 15_000),
        "a rare filter": (100, f"{search}layer=0&products=only"),
        "pages of 200": (100, f"{search}limit=200&order=interest"),
        "an A-number": (100, "/api/sequences/A000041"),
        "b-files": (100, f"{one}/bfile"),
        "explanations": (100, f"{one}/explanation"),
    }


async def measure(port: int, size: int, path: str) -> str:
    base = f"http://127.0.0.1:{port}"
    # Every check is on a new connection, as a supervisor's is.
    connector = aiohttp.TCPConnector(limit=0, force_close=True)
    timeout = aiohttp.ClientTimeout(PATIENCE)
    async with aiohttp.ClientSession(connector=connector, timeout=timeout) as http:

        async def status_of(path: str) -> str:
            try:
                async with http.get(URL(base + path, encoded=True)) as response:
                    await response.read()
                    return str(response.status)
            except (TimeoutError, aiohttp.ClientError):
                return "unanswered"

        start, worst = time.monotonic(), 0.0
        crowd = asyncio.gather(*(status_of(path) for _ in range(size)))
        while not crowd.done():
            await asyncio.sleep(0.05)
            asked = time.monotonic()
            await status_of("/healthz")
            worst = max(worst, time.monotonic() - asked)
    statuses = ", ".join(f"{n} × {status}" for status, n in sorted(Counter(await crowd).items()))
    return f"/healthz at worst {worst:5.2f} s; {statuses} in {time.monotonic() - start:.1f} s"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--db", type=Path, required=True)
    parser.add_argument("--only", default="", help="the crowds with this in their names")
    args, flags = parser.parse_known_args()
    with open_reader(args.db) as store, store.read() as txn:
        size = catalogue.size(txn)
        sequence_id = catalogue.get(txn, (size + 1) // 2).id.hex()
    print(f"{size:,} sequences")
    with daemon(flags, args.db) as (_, port):
        for name, crowd in crowds(sequence_id).items():
            if args.only in name:
                print(f"{name:<26} {asyncio.run(measure(port, *crowd))}", flush=True)


if __name__ == "__main__":
    main()
