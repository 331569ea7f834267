"""Per-layer tallies, such as `generated`, `hidden/cell-graph` and `sequences`."""

from collections import Counter
from collections.abc import Mapping

from store.engine.database import Transaction
from store.engine.packing import pack, unpack


def add(txn: Transaction, layer: int, changes: Mapping[str, int]) -> None:
    if not any(changes.values()):
        return
    stored = txn.get("counters", bytes((layer,)))
    counts: dict[str, int] = unpack(stored) if stored else {}
    for name, change in changes.items():
        counts[name] = counts.get(name, 0) + change
    txn.put("counters", bytes((layer,)), pack(counts))


def by_layer(txn: Transaction) -> dict[int, Counter[str]]:
    return {key[0]: Counter(unpack(value)) for key, value in txn.scan("counters")}


def set_aside(counts: Counter[str]) -> int:
    return counts["timeout"] + counts["crash"] + counts["refused"]


def waiting(counts: Counter[str]) -> int:
    return counts["queued"] - counts["counted"] - counts["zero"] - set_aside(counts)
