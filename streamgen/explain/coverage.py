"""What a search covers, in sentences: the sequences mined so far, and how a query is compared."""

from collections import defaultdict
from pathlib import Path
from typing import Any

from store.engine.database import Transaction
from store.queries.pasted import Query
from store.queries.summary import status_report
from streamgen.families import NAMES


def covered(txn: Transaction, db: Path, query: Query) -> list[str]:
    status = status_report(txn, db)
    return [*_mined(status), _progress(status), *_compared(query)]


def listed(words: list[str]) -> str:
    """Join words as a sentence does.

    >>> listed(["paths"]), listed(["paths", "trees", "words"])
    ('paths', 'paths, trees and words')
    """
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def _mined(status: dict[str, Any]) -> list[str]:
    by_extent = defaultdict(list)
    for family in status["families"]:
        by_extent[_extent(family)].append(family["name"])
    extents = "; ".join(f"{listed(names)} {extent}" for extent, names in by_extent.items())
    size = status["sequences"]
    said = [f"The catalogue has {size:,} sequence{'s' * (size != 1)}, from {extents}."]
    if not size:
        said = ["The catalogue has no sequences yet."]
    mined = {family["name"] for family in status["families"]}
    if others := [name for name in NAMES if name not in mined]:
        said.append(f"It is not set to mine {listed(others)}; `serve --family all` does.")
    return said


def _extent(family: dict[str, Any]) -> str:
    """Say up to which layer each definition has been tried."""
    begun = [each["layer"] for each in family["layers"] if each["generated"]]
    unfinished = [each["layer"] for each in family["layers"] if each["waiting"]]
    if family["refining_layer"] is not None:
        unfinished.append(family["refining_layer"])
    if not begun:
        return "not yet begun"
    if not unfinished:
        return f"to layer {max(begun)}"
    done = min(unfinished) - 1
    if done < min(begun):
        return "just begun"
    return f"to layer {done}{' and in part beyond' * (max(begun) > done)}"


def _progress(status: dict[str, Any]) -> str:
    if status["complete"]:
        state = "Mining has reached the limits that it was given."
    elif not status["daemon_running"]:
        state = "Mining is not finished, and no daemon is running."
    elif status["paused"]:
        state = "Mining is paused, as the database has reached its --max-size."
    else:
        state = "Mining is not finished, so a later search may find more."
    if slow := status["timeouts"]:
        state += f" {slow:,} definition{'s were' if slow > 1 else ' was'} too slow to count."
    return state


def _compared(query: Query) -> list[str]:
    if query.words:
        return [
            "A sequence is found if one of its definitions, or its OEIS match, has all the words."
        ]
    if query.id or not query.terms:
        return []
    if any(term and term < 0 for term in query.terms):
        return ["Every sequence here counts something, so none has a negative term."]
    if query.rows:
        return [
            "Rows are compared in order, also reversed, without column 0 and without their zeros. "
            "Every entry that overlaps must agree."
        ]
    return [
        "Terms are compared from n = 1, from up to two places earlier and from later stored terms, "
        "and with the rows, columns, diagonals and row sums of triangles. "
        "Every term that overlaps must agree."
    ]
