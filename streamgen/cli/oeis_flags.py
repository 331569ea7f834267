"""The flags that say where answers about the OEIS come from."""

from argparse import ArgumentParser, Namespace, _ActionsContainer

from streamgen.cli.arguments import add_switch, add_value, path, seconds
from streamgen.errors import InputError
from streamgen.oeis.clone import Clone
from streamgen.oeis.dumps import Dump
from streamgen.oeis.options import LookupOptions
from streamgen.urls import is_http_url, split_credentials

_DEFAULT = LookupOptions()


def configure(parser: ArgumentParser, search: bool = True) -> None:
    group = parser.add_argument_group("the OEIS")
    add_switch(group, "--offline", "make no request to the OEIS")
    add_sources(group)
    add_value(group, "--oeis-url URL", _url, "the site", _DEFAULT.url)
    if search:
        add_switch(
            group,
            "--oeis-search",
            "also query the live search, which the site's robots.txt disallows",
        )
    add_value(
        group,
        "--oeis-spacing SECONDS",
        seconds,
        "the least time between two requests",
        _DEFAULT.spacing,
    )
    add_value(
        group, "--oeis-timeout SECONDS", seconds, "the longest wait for a reply", _DEFAULT.timeout
    )


def add_sources(parser: _ActionsContainer) -> None:
    add_value(
        parser,
        "--oeis-dump DIR",
        path,
        "use the files stripped and names in DIR, gzipped or not, and do not download them",
    )
    add_value(
        parser,
        "--oeis-data DIR",
        path,
        "use a clone of oeis/oeisdata, whole or in part, which has the entries' offsets too",
    )


def sources(args: Namespace) -> tuple[Dump | Clone, ...]:
    """Refuse a dump or a clone whose files are missing, or do not start as they should."""
    from store.dump_index import find_sources

    return find_sources({"--oeis-dump": args.oeis_dump, "--oeis-data": args.oeis_data})


def options(args: Namespace) -> LookupOptions:
    given = vars(args)
    return LookupOptions(
        offline=args.offline,
        sources=sources(args),
        url=args.oeis_url,
        search=given.get("oeis_search", False),
        spacing=args.oeis_spacing,
        timeout=args.oeis_timeout,
        time_limit=given.get("time_limit", _DEFAULT.time_limit),
        worker_memory=given.get("worker_memory"),
        retries=given.get("retry_timeouts", False),
        lingers=not (given.get("exit_when_done") or given.get("stop_after")),
    )


def _url(text: str) -> str:
    address, _ = split_credentials(text)
    if not is_http_url(address) or "?" in address or "#" in address:
        raise InputError(f"expected an address such as {_DEFAULT.url}, got {text!r}")
    return text
