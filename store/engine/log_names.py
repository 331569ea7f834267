"""The names of the event log, by which a subscriber knows that it still reads the same one.

A copy of a store has all that the original has, so no fixed name could tell them apart. Instead,
each run that writes gives the log a new random name, and notes where the old one ended. Say a
backup is taken at event 100 under the name A, and the original goes on to 166. The restored copy
notes that A ended at 100. A subscriber at (A, 90) may go on, and one at (A, 166) must start over,
however far the copy has been mined since.
"""

import os
from typing import Any, Literal, Protocol


class _Tables(Protocol):
    def get_meta(self, name: str) -> Any: ...
    def put_meta(self, name: str, value: object) -> None: ...
    def size(self, table: Literal["events"]) -> int: ...


def current(txn: _Tables) -> str | None:
    """The log's name. A store that only earlier versions have written to has none."""
    name: str | None = txn.get_meta("log")
    return name


def rename(txn: _Tables) -> None:
    if old := current(txn):
        txn.put_meta(f"log/{old}", txn.size("events"))
    txn.put_meta("log", os.urandom(8).hex())


def continues(txn: _Tables, name: str, number: int) -> bool:
    """Tell whether this log begins with the first `number` events of the log that had `name`."""
    end = txn.size("events") if name == current(txn) else txn.get_meta(f"log/{name}")
    return end is not None and number <= end
