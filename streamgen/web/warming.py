"""Jobs that make a new worker import what its first request would otherwise wait for.

Each family is imported when one of its definitions is first read or counted. The first records
of a store are the plainest of its families, so working on those costs little but the imports.
"""

import gc
from collections.abc import Iterator
from functools import cache
from itertools import islice
from pathlib import Path

from store.queries.public import public_record
from store.tables import catalogue
from store.tables.records import Record
from streamgen.explain.warming_up import name_ahead, sign_more
from streamgen.web.jobs import kept_reader

_RECORDS = 20
_SHORT_PAUSES = 20_000, 100, 100
"""The collector's thresholds. With those of a miner, it would stop a search for 100 ms."""


def for_reading(db: Path) -> Iterator[object]:
    return map(public_record, _first_records(db))


def for_searching(db: Path) -> Iterator[bool]:
    """Yield whether all is done. One job is short, so a request can come between two."""
    yield next(_naming(db), True)


@cache
def _naming(db: Path) -> Iterator[bool]:
    """Each job takes one more step of this."""
    for _ in name_ahead(kept_reader(db).store):
        gc.freeze()
        gc.set_threshold(*_SHORT_PAUSES)
        yield False


def signing(db: Path) -> Iterator[bool]:
    """Yield whether all records are signed, after one such short step."""
    yield sign_more(kept_reader(db).store)


def for_counting(db: Path) -> Iterator[object]:
    """Count one term in each family that the first records have."""
    records = _first_records(db)
    yield from map(public_record, records)
    plain = (record for record in reversed(records) if not record.is_triangle)
    of_family = {name: each.decode(code) for each in plain for name, code in each.codes.items()}
    for definition in of_family.values():
        yield from definition.countable().terms(1)


def _first_records(db: Path) -> list[Record]:
    reader = kept_reader(db)
    with reader.store.read() as txn:
        return list(islice(catalogue.sequences_after(txn, 0), _RECORDS))
