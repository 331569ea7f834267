"""The index by interest, and that of the sequences which are alike.

`ranks` has a run of entries, best first, for each combination of what a filter looks at. So the
best under any filter are a merge of the starts of a few hundred runs, however large the store is.
"""

import struct
from collections.abc import Iterator
from itertools import takewhile
from typing import Any, NamedTuple
from zlib import crc32

from store.engine.database import Transaction
from store.tables.records import Sequence
from streamgen.search.families import NAMES, RELATIONS
from streamgen.search.interest import WITHOUT_KEYS, Merit, likeness, points

PENDING, MATCH, UNEXAMINED, NEW, TRANSFORM = range(5)
"""Where a sequence stands with the OEIS.

The last three have no match. `TRANSFORM` also stands for an entry that agrees but is unchecked.
"""
LAST_PLACE = 9999
_BEST = 2000
_RELATIONS = NAMES.index(RELATIONS)
_ENTRY = struct.Struct(">4BHI")
_ORDER = struct.Struct(">BHII")


class Run(NamedTuple):
    family: int
    standing: int
    is_product: int
    layer: int


def is_kept(txn: Transaction) -> bool:
    return txn.format() >= 4 and txn.has("ranks")


def place_of(sequence: Sequence) -> int:
    """The higher the interest, the lower."""
    return _place(sum(sequence.points))


def _place(total: int) -> int:
    return min(max(_BEST - total, 0), LAST_PLACE)


def standing_of(answer: dict[str, Any] | None) -> int:
    if not answer:
        return PENDING
    if answer["matches"]:
        return MATCH
    if answer.get("transforms") or "unchecked" in answer:
        return TRANSFORM
    return NEW if "transforms" in answer else UNEXAMINED


def entries(sequence: Sequence, ordinal: int) -> list[bytes]:
    """Its keys in `ranks`."""
    standing = standing_of(sequence.oeis)
    rest = standing, bool(sequence.product_of), sequence.layer, place_of(sequence)
    if not sequence.members:
        return [_ENTRY.pack(_RELATIONS, *rest, ordinal)]
    return [_ENTRY.pack(NAMES.index(family), *rest, ordinal) for family in sequence.codes]


def relation_entry(
    answer: dict[str, Any] | None, is_product: bool, layer: int, merit: bytes, others: int
) -> bytes:
    """That of a record which no family has met, from its fields, and without its ordinal."""
    place = _place(sum(points(merit, others, 1, is_product)))
    return _ENTRY.pack(_RELATIONS, standing_of(answer), is_product, layer, place, 0)[:-4]


def runs(txn: Transaction) -> Iterator[Run]:
    cursor, start = txn.cursor("ranks"), 0
    while cursor.set_range(start.to_bytes(4)):
        yield Run(*cursor.key()[:4])
        start = int.from_bytes(cursor.key()[:4]) + 1


def best_in(txn: Transaction, run: Run, place: int, ordinal: int) -> Iterator[tuple[int, int]]:
    """Place and ordinal, from those on."""
    prefix, keys = bytes(run), txn.scan("ranks", _ENTRY.pack(*run, place, ordinal))
    return (_ENTRY.unpack(key)[4:] for key, _ in takewhile(lambda e: e[0][:4] == prefix, keys))


def likenesses(sequence: Sequence, ordinal: int) -> list[bytes]:
    """Its keys in `alike`: each of its merit's, and then its order among those that share it."""
    if len(sequence.merit) == WITHOUT_KEYS:
        return []
    merit = Merit.load(sequence.merit)
    place = _place(sum(merit[:4]))
    order = _ORDER.pack(sequence.layer, place, crc32(sequence.definition.code), ordinal)
    return [key + order for key in merit.each_key]


def leader(txn: Transaction, key: bytes) -> int | None:
    """The ordinal of the simplest sequence that has a key of likeness."""
    cursor, key = txn.cursor("alike"), key[: likeness.SIZE]
    is_found = cursor.set_range(key) and cursor.key().startswith(key)
    return int.from_bytes(cursor.key()[-4:]) if is_found else None


def outdone(txn: Transaction, merit: Merit, ordinal: int) -> int:
    """The kinds of its keys that have another leader."""
    return sum({key[0] for key in merit.each_key if leader(txn, key) != ordinal})
