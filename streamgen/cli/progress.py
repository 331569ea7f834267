"""The daemon's progress: a live display on a terminal, and log lines otherwise."""

import sys
from collections import deque
from collections.abc import Mapping
from datetime import timedelta
from typing import Any

import structlog
import trio
from rich.console import Console, Group
from rich.live import Live
from rich.text import Text

from stages.runtime.ledger import Ledger
from store.engine.database import Transaction
from store.queries.public import public_record
from store.queries.summary import summarise
from store.tables import catalogue
from streamgen.cli.records import caption
from streamgen.cli.tables import family_table, has_only_default, layer_table

_LOG_EVERY = 5.0
_DRAW_EVERY = 0.5
_RATE_WINDOW = 20
_LATEST = 4

log = structlog.get_logger()


async def report_progress(ledger: Ledger) -> None:
    """Report until cancelled."""
    await (_draw if sys.stderr.isatty() else _log)(ledger)


async def _log(ledger: Ledger) -> None:
    reported = ledger.read(catalogue.size)

    def has_news(txn: Transaction) -> bool:
        return catalogue.size(txn) > reported

    while True:
        await ledger.wait_until(has_news)
        summary = ledger.read(summarise)
        latest = ledger.read(_latest)[-1]
        reported, families = summary["sequences"], summary["families"]
        found = {family["name"]: family["sequences"] for family in families}
        by_family = {"family": latest["family"], "name": latest["name"], "families": found}
        log.info(
            "progress",
            sequences=reported,
            layer=latest["layer"],
            **({} if has_only_default(families) else by_family),
            sentence=latest["sentence"],
            terms=latest["terms"][:10],
            **summary["backlog"],
        )
        await trio.sleep(_LOG_EVERY)


async def _draw(ledger: Ledger) -> None:
    started = trio.current_time()
    samples: deque[tuple[float, int]] = deque(maxlen=_RATE_WINDOW)

    def picture(summary: dict[str, Any], latest: list[Mapping[str, Any]]) -> Group:
        now, found = trio.current_time(), summary["sequences"]
        samples.append((now, found))
        then, found_then = samples[0]
        rate = (found - found_then) / max(now - then, _DRAW_EVERY)
        headline = (
            f"{found:,} sequences   {rate:,.0f} a second   {summary['timeouts']:,} set aside   "
            f"{timedelta(seconds=int(now - started))}"
        )
        lines = [
            Text(line, style, no_wrap=True, overflow="ellipsis")
            for record in latest
            for line, style in (
                (", ".join(record["terms"]), ""),
                (f"  {caption(record)}", "dim"),
            )
        ]
        is_plain = has_only_default(families := summary["families"])
        table = layer_table(summary["layers"][-10:]) if is_plain else family_table(families)
        pause = [Text(summary["paused"], "yellow")] if summary["paused"] else []
        return Group(Text(headline, "bold"), table, *lines, *pause)

    with Live(console=Console(stderr=True), auto_refresh=False) as live:
        try:
            while True:
                live.update(picture(ledger.status(), ledger.read(_latest)), refresh=True)
                await trio.sleep(_DRAW_EVERY)
        finally:
            live.update(picture(ledger.status(), ledger.read(_latest)))


def _latest(txn: Transaction) -> list[Mapping[str, Any]]:
    sequences = catalogue.sequences_after(txn, max(0, catalogue.size(txn) - _LATEST))
    return [public_record(sequence) for sequence in sequences]
