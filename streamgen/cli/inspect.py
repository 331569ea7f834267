"""`streamgen inspect`: a database's settings and progress, safe beside a live daemon."""

import json
from argparse import ArgumentParser, Namespace
from collections import Counter
from datetime import UTC, datetime
from typing import Any

from rich.console import Console
from rich.table import Table

from stages.settings import Settings
from store import folder
from store.database import open_reader
from store.summary import summarise
from streamgen.cli.arguments import add_db
from streamgen.cli.tables import layer_table


def configure(parser: ArgumentParser) -> None:
    add_db(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(args: Namespace) -> int:
    with open_reader(args.db) as store, store.read() as txn:
        settings = Settings.load(txn)
        summary = summarise(txn)
        size = store.size_on_disk()
    is_refined = summary["refining_layer"] > settings.language.last_layer
    report = {
        "format": folder.FORMAT,
        "daemon_running": folder.is_claimed(args.db),
        "complete": is_refined and not any(summary["backlog"].values()),
        "bytes_on_disk": size,
        "settings": settings.describe(),
        **summary,
        "checkpoint": datetime.fromtimestamp(summary["checkpoint"], UTC).isoformat("T", "seconds"),
        "refining_layer": None if is_refined else summary["refining_layer"],
    }
    if args.json:
        print(json.dumps(report))
    else:
        _print_tables(report)
    return 0


def _print_tables(report: dict[str, Any]) -> None:
    facts = Table.grid(padding=(0, 2))
    for name, value in report.items():
        if name != "layers":
            facts.add_row(name.replace("_", " "), _show(value))
    for fate in ("deleted", "hidden"):
        by_rule = sum((Counter(layer[fate]) for layer in report["layers"]), Counter[str]())
        facts.add_row(fate, _show(dict(by_rule.most_common())))
    Console(markup=False, highlight=False).print(facts, layer_table(report["layers"]))


def _show(value: object) -> str:
    match value:
        case None | () | {} if not value:
            return "none"
        case bool():
            return "yes" if value else "no"
        case int():
            return f"{value:,}"
        case dict():
            return "\n".join(f"{key.replace('_', '-')}: {_show(v)}" for key, v in value.items())
        case tuple():
            return ", ".join(value)
    return str(value)
