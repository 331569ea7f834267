"""The index by interest, and that of the sequences which are alike.

`ranks` has a run of entries, best first, for each combination of what a filter looks at. So the
best under any filter are a merge of the starts of a few hundred runs, however large the store is.
"""

import operator
import struct
from collections.abc import Iterator
from functools import partial
from itertools import islice, takewhile
from typing import Any, NamedTuple
from zlib import crc32

from store.engine.database import Transaction
from store.tables.records import Record
from streamgen.families import family_of
from streamgen.interest import WITHOUT_KEYS, Merit, likeness, own_points

PENDING, MATCH, UNEXAMINED, NEW, TRANSFORM = range(5)
"""The *novelty* of a sequence: what the lookup in the OEIS has found.

The last three have no match. `TRANSFORM` also stands for an entry that agrees but is unchecked.
"""
LAST_PLACE = 9999
_BEST = 2000
_ENTRY = struct.Struct(">4BHI")
_ORDER = struct.Struct(">BHII")


class Run(NamedTuple):
    tag: int
    novelty: int
    is_product: int
    layer: int


def place_of(record: Record) -> int:
    """Its place in a list by interest, where the best has the lowest."""
    return place_for(sum(record.points))


def place_for(total: int) -> int:
    """Turn points into a place, so that the most points come first."""
    return min(max(_BEST - total, 0), LAST_PLACE)


def novelty_of(answer: dict[str, Any] | None) -> int:
    if not answer:
        return PENDING
    if answer["matches"]:
        return MATCH
    if answer.get("transforms") or "unchecked" in answer:
        return TRANSFORM
    return NEW if "transforms" in answer else UNEXAMINED


def entries(record: Record, ordinal: int) -> list[bytes]:
    """Its keys in `ranks`, one for each of its families."""
    traits = record.oeis, bool(record.product_of), record.layer, sum(record.points)
    return [entry(code, *traits, ordinal) for code in record.codes.values()]


def entry(
    code: bytes,
    answer: dict[str, Any] | None,
    is_product: bool,
    layer: int,
    total: int,
    ordinal: int,
) -> bytes:
    run = family_of(code).tag, novelty_of(answer), is_product, layer
    return _ENTRY.pack(*run, place_for(total), ordinal)


def moved(rank: bytes, total: int) -> bytes:
    """Give a key in `ranks`, without its ordinal, the place for other points."""
    return rank[:-2] + place_for(total).to_bytes(2)


def runs(txn: Transaction) -> Iterator[Run]:
    cursor, start = txn.cursor("ranks"), 0
    while cursor.set_range(start.to_bytes(4)):
        yield Run(*cursor.key()[:4])
        start = int.from_bytes(cursor.key()[:4]) + 1


def best_in(txn: Transaction, run: Run, place: int, ordinal: int) -> Iterator[tuple[int, int]]:
    """Yield the places and ordinals of a run, from the given ones on."""
    prefix, keys = bytes(run), txn.scan("ranks", _ENTRY.pack(*run, place, ordinal))
    return (_ENTRY.unpack(key)[4:] for key, _ in takewhile(lambda e: e[0][:4] == prefix, keys))


def ordinals_in(txn: Transaction, run: Run, most: int) -> list[int]:
    """The ordinals of a run's best `most`, read in bulk."""
    cursor, end = txn.cursor("ranks"), (int.from_bytes(run) + 1).to_bytes(4)
    cursor.set_range(bytes(run))
    in_run = takewhile(partial(operator.gt, end), cursor.iternext(values=False))
    keys = b"".join(islice(in_run, most))
    return [ordinal for (ordinal,) in struct.iter_unpack(">6xI", keys)]


def order_of(record: Record) -> tuple[int, int, int, bytes]:
    """The sort key among similar sequences: by layer, and within it by their own points."""
    code = record.best.code
    return code[0], place_for(own_points(record.merit)), crc32(code), code


def likenesses(record: Record, ordinal: int) -> list[bytes]:
    """Its keys in `alike`: each similarity key, and then its order among those that share it."""
    if len(merit := record.merit) == WITHOUT_KEYS:
        return []
    order, size = _ORDER.pack(*order_of(record)[:3], ordinal), likeness.SIZE
    return [merit[at : at + size] + order for at in range(WITHOUT_KEYS, len(merit), size)]


def simplest_with(txn: Transaction, key: bytes) -> int | None:
    """The ordinal of the simplest sequence that has a similarity key."""
    cursor, key = txn.cursor("alike"), key[: likeness.SIZE]
    is_found = cursor.set_range(key) and cursor.key().startswith(key)
    return int.from_bytes(cursor.key()[-4:]) if is_found else None


def outdone(txn: Transaction, merit: Merit, ordinal: int) -> int:
    """The kinds of its similarity keys that a simpler sequence has too, as a bit set."""
    return sum({key[0] for key in merit.each_key if simplest_with(txn, key) != ordinal})
