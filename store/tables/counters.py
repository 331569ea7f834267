"""Tallies by family and layer, such as `generated`, `hidden/cell-graph` and `sequences`."""

from collections import Counter
from collections.abc import Mapping

from store.engine.database import Transaction
from store.engine.packing import pack, unpack
from streamgen.search.families import NAMES, RELATIONS


def add(txn: Transaction, layer: int, changes: Mapping[str, int], family: str = RELATIONS) -> None:
    if not any(changes.values()):
        return
    key = bytes((layer,)) + _suffix(family)
    stored = txn.get("counters", key)
    counts: dict[str, int] = unpack(stored) if stored else {}
    for name, change in changes.items():
        counts[name] = counts.get(name, 0) + change
    txn.put("counters", key, pack(counts))


def by_layer(txn: Transaction, family: str = RELATIONS) -> dict[int, Counter[str]]:
    suffix, rows = _suffix(family), txn.scan("counters")
    return {key[0]: Counter(unpack(value)) for key, value in rows if key[1:] == suffix}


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


def _suffix(family: str) -> bytes:
    return b"" if family == RELATIONS else bytes((NAMES.index(family),))
