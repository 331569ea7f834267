"""The state of a store as one JSON object, for `inspect` and for progress reports."""

from collections import Counter
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from store.engine import folder, log_names
from store.engine.database import Table, Transaction
from store.tables import backlog, catalogue, counters, oeis, search, size_limit
from store.tables.settings import Settings
from streamgen.families import DEFAULT, definition_of
from streamgen.seam.family import Family


def status_report(txn: Transaction, path: Path) -> dict[str, Any]:
    """What `inspect --json` prints and `/api/status` serves, in constant time.

    `layers`, `refining_layer` and the cursors of the search are those of the default family.
    """
    settings = Settings.load(txn)
    summary = summarise(txn)
    position = search.position(txn, DEFAULT)
    is_refined = settings.only([DEFAULT.name]).is_refined(txn)
    is_complete = settings.is_refined(txn) and not any(summary["backlog"].values())
    refine = {
        "layer": position.layer,
        "parent": DEFAULT.decode(position.parent).text or None if position.parent else None,
        "part": position.part,
    }
    return {
        "format": folder.FORMAT,
        "daemon_running": folder.is_claimed(path),
        "complete": is_complete,
        "paused": None if is_complete else size_limit.why_reached(txn, path),
        "bytes_on_disk": folder.size_on_disk(path),
        "max_size": size_limit.load(txn),
        "log": log_names.current(txn),
        "settings": settings.describe(),
        **summary,
        "checkpoint": datetime.fromtimestamp(summary["checkpoint"], UTC).isoformat("T", "seconds"),
        "refining_layer": None if is_refined else position.layer,
        "cursors": {"refine": None if is_refined else refine, **summary["cursors"]},
    }


def summarise(txn: Transaction) -> dict[str, Any]:
    layers = [_layer(layer, counts) for layer, counts in counters.by_layer(txn, DEFAULT).items()]
    slow = txn.size("slow")
    screened = txn.get_meta("oeis_screened")
    deferred, recheck = (_first_key(txn, table) for table in ("slow", "recheck"))
    batch = next(backlog.tickets(txn, DEFAULT), None)
    settings = Settings.load(txn)
    families = [_family(txn, settings, family) for family in settings.mined]
    return {
        "checkpoint": txn.get_meta("checkpoint"),
        "refining_layer": search.position(txn, DEFAULT).layer,
        "sequences": catalogue.size(txn),
        "products": sum(layer["products"] for layer in layers),
        "events": txn.size("events"),
        "frontier": txn.size("frontier"),
        "timeouts": txn.size("timeouts"),
        "oeis": oeis.status_counts(txn),
        "oeis_exact_matches": oeis.exact_matches(txn),
        "oeis_tasks": txn.size("oeis_pending"),
        "cursors": {
            "spectrum": batch and {"layer": batch[1], "batch": backlog.serial_of(batch)},
            "slow_lane": deferred and definition_of(deferred, txn.settings).text,
            "recheck": recheck and {"layer": recheck[0], "ordinal": int.from_bytes(recheck[1:])},
            "lookup": screened and {"dump": screened[0], "ordinal": screened[1]},
        },
        "backlog": {
            "queue": sum(family["waiting"] for family in families) - slow,
            "slow_lane": slow,
            "recheck": txn.size("recheck"),
        },
        "layers": layers,
        "families": families,
    }


def _family(txn: Transaction, settings: Settings, family: Family) -> dict[str, Any]:
    """`sequences` are those with a definition in it, so one may count for several families."""
    layers = [_layer(layer, counts) for layer, counts in counters.by_layer(txn, family).items()]
    totals = ("generated", "waiting", "counted", "timeouts", "sequences")
    name = family.name
    layer, seconds = search.position(txn, family).layer, counters.seconds(txn).get(name)
    return {
        "name": name,
        "revision": search.revision(txn, family) or family.revision,
        "max_layer": dict(settings.families)[name],
        "refining_layer": layer if layer <= settings.last_layer(family) else None,
        **{total: sum(each[total] for each in layers) for total in totals},
        "seconds": seconds and round(seconds, 1),
        "layers": layers,
    }


def _first_key(txn: Transaction, table: Table) -> bytes | None:
    return next((key for key, _ in txn.scan(table)), None)


def _layer(layer: int, counts: Counter[str]) -> dict[str, Any]:
    def by_rule(prefix: str) -> dict[str, int]:
        return {
            name.removeprefix(prefix): count
            for name, count in sorted(counts.items())
            if name.startswith(prefix) and count
        }

    return {
        "layer": layer,
        "generated": counts["generated"],
        "deleted": by_rule("deleted/"),
        "hidden": by_rule("hidden/"),
        "waiting": counters.waiting(counts),
        "counted": counts["counted"] + counts["zero"],
        "zero": counts["zero"],
        "timeouts": counters.set_aside(counts),
        "sequences": counts["sequences"],
        "products": counts["products"],
    }
