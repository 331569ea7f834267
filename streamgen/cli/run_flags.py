"""The flags of `serve` that belong to one run: its resources, when it ends, and its cluster."""

import math
import os
import re
from argparse import ArgumentParser

from streamgen.cli.arguments import (
    add_switch,
    add_time_limit,
    add_value,
    integer,
    path,
    seconds,
    size,
)
from streamgen.errors import InputError


def configure(parser: ArgumentParser) -> None:
    run = parser.add_argument_group("this run")
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    add_value(
        run,
        "--workers N",
        integer(1, 1024),
        "worker processes, unless given one for each core",
        cores or 1,
    )
    add_time_limit(parser)
    add_switch(run, "--exit-when-done", "exit after the last layer")
    add_value(run, "--stop-after N", integer(1), "exit once the catalogue holds N sequences")
    add_switch(
        run,
        "--retry-timeouts",
        "count the sentences that were set aside again, and finish the OEIS comparisons "
        "that timed out, under this run's limits",
    )
    add_value(
        run, "--worker-memory SIZE", size("100M"), "the most that one worker may allocate", "500M"
    )
    add_value(
        run,
        "--min-free-space SIZE",
        size("0"),
        "pause mining while the database's disk has less free",
        "500M",
    )
    add_value(
        run,
        "--max-size SIZE",
        _size_or_none,
        "pause mining once the database is this large, or `none`; the database keeps the value "
        "(default for a new database: 20G)",
    )
    add_value(
        run, "--stuck-after SECONDS", seconds, "fail /healthz when a stage is this late", 600.0
    )

    cluster = parser.add_argument_group("a Dask cluster", "These need streamgen[cluster].")
    add_value(
        cluster,
        "--scheduler ADDRESS",
        _address,
        "refine and count on the cluster of this scheduler, such as tcp://HOST:8786",
    )
    for name, meaning in (
        ("ca-file", "the certificate of the cluster's authority"),
        ("cert", "this client's certificate"),
        ("key", "its private key, unless that is in the same file"),
    ):
        add_value(cluster, f"--tls-{name} FILE", path, meaning)


def _size_or_none(text: str) -> float:
    try:
        return math.inf if text.lower() == "none" else size("1K")(text)
    except InputError:
        raise InputError(f"expected a size such as 800M or 20G, or none, got {text!r}") from None


def _address(text: str) -> str:
    if "@" in text:
        raise InputError("Dask takes no user name or password; use the --tls flags")
    match = re.fullmatch(r"(?:(?:tcp|tls)://)?(?:[\w.-]+|\[[\w:.%]+\]):([0-9]{1,5})", text)
    if not match or not 0 < int(match[1]) < 1 << 16:
        raise InputError(f"expected tcp://HOST:PORT or tls://HOST:PORT, got {text!r}")
    return text
