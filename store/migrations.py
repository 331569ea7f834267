"""The steps from each format of the store to the next. docs/store.md says how to add one."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from store import folder

if TYPE_CHECKING:
    from store.database import Store, Transaction

STEPS: dict[int, Callable[["Transaction"], None]] = {}
"""By the format that the step starts from. New tables exist, empty, before it runs."""


def upgrade(store: "Store", marked: int) -> None:
    """Bring a store whose marker says `marked` to the current format.

    Each step commits together with the format that it reaches, so that after a kill none is run
    twice. The marker follows last.
    """
    with store.read() as txn:
        version = txn.get_meta("format") or marked
    folder.refuse_newer(store.path, version)
    for old in range(version, folder.FORMAT):
        with store.write() as txn:
            STEPS[old](txn)
            txn.put_meta("format", old + 1)
