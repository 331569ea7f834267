"""The report that `inspect --json` prints and `/api/status` serves."""

from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from store.engine import folder
from store.engine.database import Transaction
from store.queries.summary import summarise
from store.tables import search
from store.tables.settings import Settings
from streamgen.logic.clauses import decode, format_clauses


def status_report(txn: Transaction, path: Path) -> dict[str, Any]:
    """Describe a store, in a time that does not grow with it."""
    settings = Settings.load(txn)
    summary = summarise(txn)
    position = search.position(txn)
    is_refined = position.layer > settings.language.last_layer
    refine = {
        "layer": position.layer,
        "parent": format_clauses(decode(position.parent)) or None,
        "part": position.part,
    }
    return {
        "format": txn.format(),
        "daemon_running": folder.is_claimed(path),
        "complete": is_refined and not any(summary["backlog"].values()),
        "bytes_on_disk": (path / folder.DATA).stat().st_size,
        "settings": settings.describe(),
        **summary,
        "checkpoint": datetime.fromtimestamp(summary["checkpoint"], UTC).isoformat("T", "seconds"),
        "refining_layer": None if is_refined else position.layer,
        "cursors": {"refine": None if is_refined else refine, **summary["cursors"]},
    }
