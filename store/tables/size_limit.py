"""The size of the data file at which mining pauses. A store keeps it from one run to the next."""

import math
from pathlib import Path

from store.engine import folder
from store.engine.database import Transaction

DEFAULT = 20 * 10**9


def load(txn: Transaction) -> int | None:
    """The limit in bytes, or None if there is none."""
    limit: int | None = txn.get_meta("max_size")
    return limit


def settle(txn: Transaction, given: float | None, is_new: bool) -> None:
    """Keep the limit that is given, where infinity is none, or give a new store the default."""
    if given is not None:
        txn.put_meta("max_size", None if given == math.inf else int(given))
    elif is_new:
        txn.put_meta("max_size", DEFAULT)


def why_reached(txn: Transaction, path: Path) -> str | None:
    """If the store has reached its limit, say so, and how to go on."""
    limit, size = load(txn), folder.size_on_disk(path)
    if limit is None or size < limit:
        return None
    return (
        f"mining is paused: the database takes {_in_units(size)}, and its --max-size is "
        f"{_in_units(limit)}. To go on, restart the daemon with a higher one, such as "
        f"--max-size {_in_units(2 * size, digits=1)}, or with --max-size none"
    )


def _in_units(size: int, digits: int = 3) -> str:
    """Write a size as the flag takes it, rounded to so many significant digits.

    >>> _in_units(20_049_000_000), _in_units(1_536_000), _in_units(160_000_000, digits=1)
    ('20G', '1.54M', '200M')
    """
    power = min((len(str(size)) - 1) // 3, 5)
    return f"{float(f'{size / 1000**power:.{digits}g}'):g}{'BKMGTP'[power]}"
