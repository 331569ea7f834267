"""Converting the contents of a store of format 1 to 5. docs/store.md says how they differ."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from typing import Any

from store.engine.database import Store, Table, Transaction
from store.engine.packing import pack, unpack
from store.engine.pairs import PairBuffer
from store.tables import coincidences, factors, shifts, terms
from store.tables.merging import kept_members
from store.tables.ranker import Ranker
from store.tables.records import Member, Record
from streamgen.families import family_of
from streamgen.interest import Merit, with_outdone
from streamgen.oeis.presenting import relation

_UNCHANGED: tuple[Table, ...] = (
    "ids", "events", "recheck", "oeis_pending", "oeis_matches", "oeis_entries",
)  # fmt: skip
_AT_ONCE = 20_000
_WORDS, _RELATIONS = 0, 8
_AS_WORDS, _COMPOSITIONS = bytes((255, _WORDS, 3)), bytes((255, 9, 0))
"""What follows the layer in the code of a composition: as a variant of words, and now."""
_GUESSED_OFFSET = re.compile(
    r"(?P<before>.*)(?P<id>A[0-9]+)\(n(?: (?P<sign>[-+]) (?P<by>[0-9]+))?\)(?P<after>.*?)"
    r"(?P<tail> but for the first terms)?, if its offset is (?P<offset>[0-9]+)"
)


def stored_settings(txn: Transaction) -> dict[str, Any]:
    """The settings of a store of any format, as the current format has them."""
    families = dict(txn.settings.get("families", [("relations", None)]))
    if "words" in families and (txn.get_meta("format") or 1) < 6:
        families["compositions"] = families["words"]
    return {**txn.settings, "families": tuple(families.items())}


def convert(old: Transaction, new: Store, progress: Callable[[float], None]) -> None:
    """Fill an empty store from a snapshot, and report the fraction that is done now and then."""
    settings, size = stored_settings(old), old.size("sequences")
    has_all_postings = (old.get_meta("format") or 1) > 1
    new.append("meta", old.scan("meta"))
    new.commit(partial(_convert_meta, settings))
    for table in (*_UNCHANGED, "terms") if has_all_postings else _UNCHANGED:
        new.append(table, old.scan(table))
    progress(0.15)
    tallies = _convert_search(old, new)
    progress(0.3)
    records = (_record(packed, settings) for _, packed in old.scan("sequences"))
    for done in range(0, size, _AT_ONCE):
        batch = list(islice(records, _AT_ONCE))
        new.commit(partial(_enter, done + 1, batch, not has_all_postings))
        for code in (code for record in batch for code in record.codes.values()):
            tallies[family_of(code).tag, code[0]]["sequences"] += 1
        progress(0.3 + 0.7 * (done + len(batch)) / size)
    new.append("counters", ((bytes(at), pack(dict(tallies[at]))) for at in sorted(tallies)))


def _convert_meta(settings: dict[str, Any], txn: Transaction) -> None:
    """All that was searched was of each family's first revision."""
    txn.put_meta("settings", settings)
    txn.put_meta("position/relations", txn.get_meta("position"))
    txn.delete("meta", b"position")
    txn.delete("meta", b"outlasted")
    for name in {"relations", *dict(settings["families"])}:
        if position := txn.get_meta(f"position/{name}"):
            txn.put_meta(f"revision/{name}", 1)
            if _is_composition(position[1]):
                txn.put_meta(f"position/{name}", position[:1])


def _convert_search(old: Transaction, new: Store) -> dict[tuple[int, int], Counter[str]]:
    """Copy the frontier, the keys and the backlog, and give the counters by tag and layer.

    Compositions are left out. Their own family has not begun, and will make them again.
    """
    tallies: dict[tuple[int, int], Counter[str]] = defaultdict(Counter)
    for key, counts in old.scan("counters"):
        tallies[key[1] if key[1:] else _RELATIONS, key[0]].update(unpack(counts) | {"sequences": 0})

    def stays(code: bytes, *statuses: str) -> bool:
        if _is_composition(code):
            tallies[_WORDS, code[0]].subtract(("generated", "queued", *statuses))
        return not _is_composition(code)

    def batches() -> Iterator[tuple[bytes, bytes]]:
        for ticket, batch in old.scan("queue"):
            if left := [each for each in unpack(batch) if stays(each[0])]:
                yield bytes((family_of(left[0][0]).tag,)) + ticket[-9:], pack(left)

    keys = ((key, _split(codes)) for key, codes in old.scan("keys") if not _is_composition(codes))
    new.append("keys", ((key, pack(codes)) for key, codes in keys))
    new.append("frontier", (row for row in old.scan("frontier") if row[0][:3] != _AS_WORDS))
    new.append("queue", sorted(batches()))
    new.append("slow", (row for row in old.scan("slow") if stays(row[0])))
    new.append(
        "timeouts", (row for row in old.scan("timeouts") if stays(row[0], unpack(row[1])[1]))
    )
    return tallies


def _record(packed: bytes, settings: dict[str, Any]) -> Record:
    identity, numbers, code, key, others, product_of, oeis, *members = unpack(packed)
    merit = members.pop() if members and isinstance(members[-1], bytes) else b""
    if oeis and "transforms" in oeis:
        oeis["transforms"] = tuple(map(_transform, oeis["transforms"]))
    listed = [*map(Member._make, members or [(code, 0, 0)]), *map(Member, others)]
    kept = kept_members(each._replace(code=_recoded(each.code)) for each in listed)
    record = Record(identity, numbers, kept, merit and with_outdone(merit, 0), oeis, {}, settings)
    record = record.with_fields(key=key, product_of=product_of)
    is_current = merit and not _is_composition(code) and _has_its_points(record)
    return record if is_current else record.scored()


def _has_its_points(record: Record) -> bool:
    """Format 6 has other points for some families, but not for the bulk one."""
    definition = record.definition
    stored = Merit.load(record.merit).definition
    return definition.family.is_bulk or stored == definition.points.brevity


def _transform(old: dict[str, Any]) -> dict[str, Any]:
    """Format 5 guessed the entry's offset, and did not note whether it compared all its terms."""
    text = old["relation"]
    if found := _GUESSED_OFFSET.fullmatch(text):
        shift = 1 + int(f"{found['sign'] or ''}{found['by'] or 0}") - int(found["offset"])
        kind = "tail" if found["tail"] else "exact"
        match = {"id": found["id"], "shift": shift, "step": 1, "kind": kind, "offset": None}
        text = f"{found['before']}b(n){found['after']}, where {relation(match, (), 'b')}"
    return {"complete": False, **old, "relation": text}


def _enter(first: int, records: list[Record], lack_postings: bool, txn: Transaction) -> None:
    """Write records with their indexes. Their events and counters are there already."""
    ranker, entries, postings = Ranker(txn), PairBuffer(), PairBuffer()
    with ranker.in_bulk():
        for ordinal, record in enumerate(records, first):
            ranker.add(ordinal, record)
            coincidences.replace(txn, ordinal, None, record)
            if entry := shifts.entry_for(record):
                entries.add(entry, ordinal.to_bytes(4))
            if lack_postings:
                postings.add(terms.postings_of(record), terms.head_of(record.layer, ordinal))
            if factors.is_posted_late(record):
                factors.note_posted_late(txn, ordinal)
    terms.post(txn, postings)
    shifts.enter(txn, entries)


def _split(joined: bytes) -> list[bytes]:
    """A key had one code, or those of several relations, concatenated."""
    if joined[1] > joined[0]:
        return [joined]
    end = 2 + joined[0] + 3 * joined[1]
    return [joined[:end], *(_split(joined[end:]) if joined[end:] else ())]


def _is_composition(code: bytes) -> bool:
    return code[1:4] == _AS_WORDS


def _recoded(code: bytes) -> bytes:
    return code[:1] + _COMPOSITIONS + code[4:] if _is_composition(code) else code
