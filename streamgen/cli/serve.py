"""`streamgen serve`: the daemon's flags."""

import math
import os
import re
import signal
from argparse import ArgumentParser, Namespace
from typing import Any

from streamgen.cli import oeis_flags
from streamgen.cli.arguments import (
    add_switch,
    add_time_limit,
    add_value,
    integer,
    path,
    seconds,
    size,
)
from streamgen.cli.in_order import cores
from streamgen.cli.wording import report_warnings
from streamgen.errors import InputError
from streamgen.families import DEFAULT, FAMILIES, NAMES, parse_families
from streamgen.seam.family import LAST_LAYER, Family, Flag


def configure(parser: ArgumentParser) -> None:
    mined = parser.add_argument_group(
        "families", "The database records these. A restart without --family mines all that it has."
    )
    add_value(
        mined,
        "--family NAME,...",
        parse_families,
        f"all, or some of {', '.join(NAMES)} (default for a new database: {DEFAULT.name})",
    )
    add_value(mined, "--max-layer N", integer(0, LAST_LAYER), "the last layer of those families")
    add_value(
        mined,
        "--family-if-new NAME,...",
        parse_families,
        "the families of a new database, unless another flag says what to mine",
    )
    add_value(
        mined, "--terms N", integer(1, 1000), "the terms that identify a sequence (default: 10)"
    )
    for family in FAMILIES:
        if flags := family.flags():
            note = "The database records these, and supplies those that a restart leaves out."
            group = parser.add_argument_group(f"the search of {family.name}", note)
            for flag in flags:
                _add_flag(group, flag)

    _add_run_flags(parser)
    _add_web_flags(parser)
    oeis_flags.configure(parser)


def run(args: Namespace) -> int:
    # Until Trio takes the signals over, either one ends the start-up as quietly as it would a run.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        from stages.worker import early

        # A database that exists may have nothing left to mine.
        early.start(0 if os.path.exists(args.db) else args.workers, args.worker_memory)
        from streamgen.cli.daemon import run_daemon

        run_daemon(args, {family.name: _given_options(family, args) for family in FAMILIES})
    except KeyboardInterrupt:
        pass
    return 0


def _add_run_flags(parser: ArgumentParser) -> None:
    """Add the flags that belong to one run: its resources, when it ends, and its cluster."""
    run = parser.add_argument_group("this run")
    add_value(run, "--workers N", integer(1, 1024), "worker processes, one for each core", cores())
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


def _add_web_flags(parser: ArgumentParser) -> None:
    web = parser.add_argument_group("the page and the HTTP API")
    add_value(web, "--host HOST", _host, "the address to listen on", "127.0.0.1")
    add_value(
        web, "--port PORT", integer(0, 65535), "the port to listen on; 0 takes any free one", 8765
    )
    add_value(
        web,
        "--token TOKEN",
        _token,
        "the secret that a request to count must carry; without one, counting is offered "
        "only on loopback, and without --allow-host. "
        "STREAMGEN_TOKEN keeps it out of the process list",
    )
    add_value(
        web,
        "--allow-host NAME",
        _host,
        "accept requests for this host name too, as behind a proxy; may be repeated. "
        "Counting then needs --token",
        action="append",
    )


def _add_flag(group: Any, flag: Flag) -> None:
    if flag.bounds:
        add_value(group, f"--{flag.name} {flag.metavar}", integer(*flag.bounds), flag.help)
    elif flag.metavar:
        action, values = "append" if flag.is_repeated else "store", {"choices": flag.choices}
        group.add_argument(
            f"--{flag.name}", action=action, metavar=flag.metavar, help=flag.help, **values
        )
    else:
        group.add_argument(f"--{flag.name}", action="store_true", default=None, help=flag.help)


def _given_options(family: Family, args: Namespace) -> dict[str, Any]:
    values = dict(vars(args))
    for flag in family.flags():
        name = flag.name.replace("-", "_")
        if flag.metavar == "SENTENCE" and values[name] is not None:
            # Most daemons have no use for the parser.
            from streamgen.reading import read

            try:
                values[name] = read(values[name])
            except InputError as error:
                raise InputError(f"--{flag.name}: {error}") from None
            report_warnings(values[name])
    return family.options_in(values)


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


def _host(text: str) -> str:
    host = text.removeprefix("[").removesuffix("]").lower()
    labels = host.removesuffix(".").split(".")
    if host.count(":") == 1 or not all(re.fullmatch(r"[a-z0-9_:%-]{1,63}", x) for x in labels):
        raise InputError(f"expected a host name or address without a port, got {text!r}")
    return host


def _token(text: str) -> str:
    if not re.fullmatch(r"[!-~]+", text):
        raise InputError("expected printable ASCII characters without spaces")
    return text
