"""`streamgen oeis`: index the dumps, and report how far the lookup has come."""

import json
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from store.dump_index import ensure_database, index_source, open_reference
from store.engine import folder
from store.migrations import open_reader
from store.tables import oeis
from streamgen.cli import oeis_flags
from streamgen.cli.arguments import add_switch
from streamgen.errors import InputError
from streamgen.oeis.dumps import DumpError
from streamgen.oeis.index import build, index_path
from streamgen.oeis.mirror import Mirror
from streamgen.oeis.options import LookupOptions
from streamgen.oeis.reference import indexed_version
from streamgen.oeis.replies import UnavailableError
from streamgen.urls import masked


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "action",
        choices=("sync", "status"),
        help="sync: index the dumps, downloading them if need be; status: count the matches",
    )
    add_switch(parser, "--json", "print a JSON object")
    oeis_flags.configure(parser, search=False)


def run(args: Namespace) -> int:
    report: dict[str, object] = {}
    if args.action == "sync":
        sync(args.db, oeis_flags.options(args))
    else:
        with open_reader(args.db) as store, store.read() as txn:
            report = {**oeis.status_counts(txn), "exact": oeis.exact_matches(txn)}
    with open_reference(args.db) as reference:
        source = reference.source if reference.has_index else {}
    report |= {"entries": source.get("entries", 0), "date": source.get("date")}
    lines = (f"{name}: {value}" for name, value in report.items() if value is not None)
    print(json.dumps(report) if args.json else "\n".join(lines))
    return 0


def sync(db: Path, options: LookupOptions) -> None:
    """Bring the index in `db` up to date. A daemon that is running there picks it up.

    Raises:
        InputError: The local dump is unusable, or there is nothing to index.
        ConnectionError: The download failed.
    """
    index = index_path(db)
    # This refuses a folder that is not ours.
    folder.format_of(db)
    for source in options.sources:
        index_source(db, source)
    if options.offline and not indexed_version(db):
        raise InputError(
            f"{db} has no OEIS index, and --offline is set; give --oeis-dump DIR or --oeis-data DIR"
        )
    if not options.sources and not options.offline and Mirror(index).is_due():
        ensure_database(db)
        _download(index, options)


def _download(index: Path, options: LookupOptions) -> None:
    import asyncio

    from rich.console import Console
    from rich.progress import DownloadColumn, Progress

    from streamgen.oeis.client import Client

    mirror = Mirror(index)
    client = Client(options.url, options.spacing, options.timeout, index.parent)
    if client.pause > client.patience:
        raise ConnectionError(
            "no dump from the OEIS: after an earlier failure, it is not to be asked for another "
            f"{client.pause:,.0f} s"
        )
    columns = (*Progress.get_default_columns(), DownloadColumn())
    print(f"downloading the dumps from {masked(options.url)}", file=sys.stderr)
    try:
        with Progress(*columns, console=Console(stderr=True)) as bars:

            def report(file: str, size: int, total: int | None) -> None:
                shown = [task.id for task in bars.tasks if task.description == file]
                bars.update(shown[0] if shown else bars.add_task(file), completed=size, total=total)

            dump = asyncio.run(mirror.download(client, report))
        build(dump, index)
        mirror.accept()
    except (UnavailableError, DumpError) as error:
        raise ConnectionError(f"no dump from the OEIS: {error}") from None
    finally:
        mirror.discard()
