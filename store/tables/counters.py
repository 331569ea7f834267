"""Tallies by family and layer, such as `generated`, `hidden/cell-graph` and `sequences`."""

from collections import Counter
from collections.abc import Mapping
from itertools import takewhile

from store.engine.database import Transaction
from store.engine.packing import pack, unpack
from streamgen.seam.family import Family


def add(txn: Transaction, family: Family, layer: int, changes: Mapping[str, int]) -> None:
    if not any(changes.values()):
        return
    key = bytes((family.tag, layer))
    stored = txn.get("counters", key)
    counts: dict[str, int] = unpack(stored) if stored else {}
    for name, change in changes.items():
        counts[name] = counts.get(name, 0) + change
    txn.put("counters", key, pack(counts))


def by_layer(txn: Transaction, family: Family) -> dict[int, Counter[str]]:
    rows = txn.scan("counters", bytes((family.tag,)))
    own = takewhile(lambda row: row[0][0] == family.tag, rows)
    return {key[1]: Counter(unpack(value)) for key, value in own}


def clear_search(txn: Transaction, family: Family) -> None:
    """Forget what a family's search has done, and keep the tallies of its records."""
    for layer, counts in by_layer(txn, family).items():
        kept = {name: counts[name] for name in ("sequences", "products")}
        txn.put("counters", bytes((family.tag, layer)), pack(kept))


def seconds(txn: Transaction) -> dict[str, float]:
    """The processor time that workers have spent on each family, in runs that mined any."""
    return txn.get_meta("seconds") or {}


def set_seconds(txn: Transaction, by_family: dict[str, float]) -> None:
    if by_family:
        txn.put_meta("seconds", by_family)


def set_aside(counts: Counter[str]) -> int:
    return counts["timeout"] + counts["crash"] + counts["refused"]


def waiting(counts: Counter[str]) -> int:
    return counts["queued"] - counts["counted"] - counts["zero"] - set_aside(counts)
