"""The index of the records whose definitions are of different natures, most surprising first."""

import struct
from collections.abc import Iterator
from functools import lru_cache
from typing import TypeAlias

from store.engine.database import Transaction
from store.engine.packing import unpack
from store.tables.ranking import LAST_PLACE, place_for
from store.tables.records import Member, Record, threshold_in
from streamgen.families import family_of
from streamgen.interest.surprise import Coincidence, Side, are_of_one_nature, coincidence_among
from streamgen.seam.family import Family

_ENTRY = struct.Struct(">HI")
_Counted: TypeAlias = tuple[tuple[Family, Member], ...]
"""The members that have a length, each with its configured family. Empty unless there are two."""


def coincidence_of(record: Record) -> Coincidence | None:
    """A definition takes part only if it was compared far enough for its numbers to matter."""
    return _coincidence(_counted(record), record.packed_terms)


def place_of(record: Record) -> int | None:
    """Its place in the list, where the most surprising has the lowest."""
    return _place(counted, record.packed_terms) if (counted := _counted(record)) else None


def _counted(record: Record) -> _Counted:
    members = [member for member in record.members if member.length]
    if len(members) < 2:
        return ()
    return tuple([(family_of(each.code).configured(record.options), each) for each in members])


@lru_cache(1 << 12)
def _place(counted: _Counted, packed_terms: bytes) -> int | None:
    """When a record gains a member, its old entry has to be found in order to delete it."""
    found = _coincidence(counted, packed_terms)
    return found and place_for(found.surprise)


def _coincidence(counted: _Counted, packed_terms: bytes) -> Coincidence | None:
    definitions = [family.decode(member.code) for family, member in counted]
    if are_of_one_nature(definitions):
        return None
    first, best = max(counted, key=lambda each: each[1].length)
    least, checked = threshold_in(first, best.code), []
    for (family, member), definition in zip(counted, definitions, strict=True):
        is_proved = member == best or member.is_proved_equal(best)
        if is_proved or member.length >= max(least, threshold_in(family, member.code)):
            checked.append(Side(definition, member.length, is_proved))
    return coincidence_among(checked, unpack(packed_terms)[: best.length])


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
