"""The index of the records whose definitions are of different natures, most surprising first."""

import struct
from collections.abc import Iterator

from store.engine.database import Transaction
from store.tables.ranking import LAST_PLACE, place_for
from store.tables.records import Record
from streamgen.interest.surprise import Coincidence, Side, are_of_one_nature, coincidence_among

_ENTRY = struct.Struct(">HI")


def coincidence_of(record: Record) -> Coincidence | None:
    """A definition takes part only if it was compared far enough for its numbers to matter."""
    counted = [member for member in record.members if member.length]
    if len(counted) < 2:
        return None
    definitions = [record.decode(member.code) for member in counted]
    if are_of_one_nature(definitions):
        return None
    best, least = record.best, record.definition.threshold
    sides = [
        Side(definition, member.length, member == best or member.is_proved_equal(best))
        for member, definition in zip(counted, definitions, strict=True)
    ]
    checked = [e for e in sides if e.is_proved or e.length >= max(least, e.definition.threshold)]
    return coincidence_among(checked, record.terms[: record.length])


def place_of(record: Record) -> int | None:
    """Its place in the list, where the most surprising has the lowest."""
    found = coincidence_of(record)
    return found and place_for(found.surprise)


def entries(record: Record, ordinal: int) -> list[bytes]:
    return [] if (place := place_of(record)) is None else [_ENTRY.pack(place, ordinal)]


def replace(txn: Transaction, ordinal: int, old: Record | None, new: Record) -> None:
    for entry in entries(old, ordinal) if old else ():
        txn.delete("coincidences", entry)
    for entry in entries(new, ordinal):
        txn.put("coincidences", entry, b"")


def places(txn: Transaction, first: tuple[int, int]) -> Iterator[tuple[int, int]]:
    """Yield places with their ordinals, from the given ones on."""
    start = _ENTRY.pack(min(first[0], LAST_PLACE + 1), first[1])
    return (_ENTRY.unpack(key) for key, _ in txn.scan("coincidences", start))
