"""Whether the tables agree with one another, checked in one pass and in constant memory."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from operator import mul
from typing import TypeAlias

from store.engine.database import Table, Transaction
from store.engine.packing import unpack
from store.tables import (
    backlog,
    catalogue,
    coincidences,
    counters,
    factors,
    oeis,
    ranking,
    search,
    shifts,
    terms,
    tiers,
)
from store.tables.merging import kept_members
from store.tables.records import Record, ids_of, sequence_id
from store.tables.settings import Settings
from streamgen.alarm import is_lack_of_memory
from streamgen.families import BY_NAME, DEFAULT, FAMILIES, definition_of, family_of
from streamgen.interest import Merit

Check: TypeAlias = Callable[[Transaction], Iterator[str]]
_Place: TypeAlias = tuple[str, int]
"""A family and a layer."""

_SHOWN = 10
"""How many problems of each check are reported, since one fault can upset every record."""


def problems(txn: Transaction) -> Iterator[str]:
    """Describe each inconsistency, beginning with the table in which it shows."""
    for tables, check in _CHECKS.items():
        found = check(txn)
        try:
            yield from islice(found, _SHOWN)
            if next(found, None):
                yield f"{tables}: there are more problems"
        # Damaged bytes can decode to a value of any shape, and so raise anything.
        except Exception as error:
            if is_lack_of_memory(error):
                raise
            yield f"{tables}: an entry cannot be read ({type(error).__name__}: {error})"


def _check_meta(txn: Transaction) -> Iterator[str]:
    if not isinstance(txn.get_meta("checkpoint"), float):
        yield "meta: there is no checkpoint"
    for family in Settings.load(txn).mined:
        layer, parent, _ = search.position(txn, family)
        if search.revision(txn, family) and not txn.get_meta(f"position/{family.name}"):
            yield f"meta: the search of {family.name} has no position"
        if parent and not _is_in_frontier(txn, parent):
            yield f"meta: the position's parent {parent.hex()} is not in the frontier"
        layers = counters.by_layer(txn, family)
        if (reached := max((k for k in layers if layers[k]["generated"]), default=0)) > layer:
            place = _named((family.name, layer))
            yield f"meta: the position is in {place}, but layer {reached} has counters"


def _check_frontier(txn: Transaction) -> Iterator[str]:
    last = {family: search.position(txn, family).layer for family in FAMILIES}
    roots = {code for family in FAMILIES for code in family.roots()}
    for rest, layer in txn.scan("frontier"):
        if (code := layer + rest) in roots:
            continue
        if not _is_code(txn, code) or code[0] > last[family_of(code)]:
            yield f"frontier: {code.hex()} is not a sentence that has been reached"
        elif (parent := definition_of(code, txn.settings).parent) and not txn.get(
            "frontier", parent[1:]
        ):
            yield f"frontier: the parent of {code.hex()} is missing"


def _check_keys(txn: Transaction) -> Iterator[str]:
    for key, packed in txn.scan("keys"):
        codes = list(unpack(packed))
        if not codes or not all(_is_code(txn, c) for c in codes) or codes != sorted(set(codes)):
            yield f"keys: {key.hex()} does not hold sentences in order of simplicity"
            continue
        family = family_of(codes[0]).configured(txn.settings)
        for code in codes:
            if family.is_extended(code) and not _is_in_frontier(txn, code):
                yield f"frontier: {code.hex()} was kept, and is missing"
    queued = sum(counts["queued"] for counts in _tallies(txn).values())
    if txn.size("keys") > queued:
        yield f"keys: there are {txn.size('keys')}, but only {queued} sentences were queued"


def _check_backlog(txn: Transaction) -> Iterator[str]:
    waiting: Counter[_Place] = Counter()
    last_ticket = txn.get_meta("tickets") or 0
    for ticket, entries in txn.scan("queue"):
        if backlog.serial_of(ticket) > last_ticket:
            yield f"queue: the ticket {ticket.hex()} has not been issued"
        for code, key in unpack(entries):
            waiting[_place(code)] += 1
            yield from _check_entry(txn, "queue", code, key)
    for code, key in txn.scan("slow"):
        waiting[_place(code)] += 1
        yield from _check_entry(txn, "slow", code, key)
    set_aside: Counter[_Place] = Counter()
    for attempt in backlog.timeouts(txn):
        set_aside[_place(attempt.code)] += 1
        yield from _check_entry(txn, "timeouts", attempt.code, attempt.key)
    yield from _compare(txn, "queue and slow", waiting, counters.waiting)
    yield from _compare(txn, "timeouts", set_aside, counters.set_aside)


def _check_counters(txn: Transaction) -> Iterator[str]:
    for place, counts in _tallies(txn).items():
        pruned = sum(n for name, n in counts.items() if name.startswith(("deleted/", "hidden/")))
        if counts["generated"] != pruned + counts["queued"] or min(counts.values()) < 0:
            yield f"counters: in {_named(place)}, generated is not deleted + hidden + queued"


def _check_sequences(txn: Transaction) -> Iterator[str]:
    length = txn.settings["terms"]
    postings = ids = 0
    sequences: Counter[_Place] = Counter()
    products: Counter[_Place] = Counter()
    expected = 1
    for key, record in txn.scan("sequences"):
        ordinal = int.from_bytes(key)
        if ordinal != expected:
            yield f"sequences: number {expected} is missing"
        expected = ordinal + 1
        sequence = Record.load(record, txn.settings)
        sequences.update(map(_place, sequence.codes.values()))
        if sequence.bulk:
            products[_place(sequence.bulk.code)] += bool(sequence.product_of)
        yield from _check_sequence(txn, ordinal, sequence, length)
        own = ids_of(sequence.terms[: sequence.length], length) if sequence.length else ()
        ids += sum(catalogue.ordinal_of(txn, each) == ordinal for each in own) if own else 1
        prepared, head = terms.postings_of(sequence), terms.head_of(sequence.layer, ordinal)
        postings += terms.count_of(prepared)
        if factors.is_posted_late(sequence) and ordinal not in factors.posted_late(txn):
            yield f"meta: {sequence.id.hex()} is missing among those that are posted late"
        if not tiers.holds(txn, terms.entries([(prepared, head)])):
            yield f"terms: a posting of {sequence.id.hex()} is missing"
    yield from _compare(txn, "sequences", sequences, lambda counts: counts["sequences"])
    yield from _compare(txn, "the products in sequences", products, lambda c: c["products"])
    sizes: dict[Table, int] = {"ids": ids, "terms": postings}
    for table, size in sizes.items():
        if txn.size(table) != size:
            yield f"{table}: there are {txn.size(table)} entries, and the sequences need {size}"
    if sum(1 for _ in txn.scan("terms", bytes((tiers.RECENT,)))) != tiers.recent(txn)[0]:
        yield "meta: the number of recent postings is wrong"


def _check_sequence(txn: Transaction, ordinal: int, seq: Record, length: int) -> Iterator[str]:
    name, first = seq.id.hex(), seq.terms[:length]
    is_short = len(first) < length and not seq.is_triangle
    if is_short or seq.id not in map(sequence_id, (first, seq.terms[: seq.length])):
        yield f"sequences: the terms of {name} do not give its id"
        return
    if catalogue.ordinal_of(txn, seq.id) != ordinal:
        yield f"ids: {name} does not lead to its sequence"
    if seq.members != kept_members(seq.members):
        yield f"sequences: the definitions of {name} are not its simplest, in order"
    for code, own, _ in seq.members:
        if not _is_code(txn, code):
            yield f"sequences: {code.hex()} is not a definition"
        elif not family_of(code).is_bulk and (
            catalogue.ordinal_of(txn, sequence_id(seq.terms[:own])) != ordinal
        ):
            yield f"ids: the terms of {code.hex()} do not lead to {name}, which holds it"
    if bulk := seq.bulk:
        # While a new revision is searched, the keys of the later records are not there yet.
        if search.has_passed(txn, seq.decode(bulk.code)) or search.holders(txn, seq.key):
            yield from _check_entry(txn, "sequences", bulk.code, seq.key)
        if seq.product_of and not _is_product(txn, seq.product_of, first, bulk.code[0]):
            yield f"sequences: {name} is not the product of its factors from earlier layers"


def _is_product(txn: Transaction, ids: tuple[bytes, ...], of: tuple[int, ...], layer: int) -> bool:
    found = [held[1] for factor in ids if (held := catalogue.find(txn, factor))]
    if len(found) != 2 or not all(f.bulk and f.bulk.code[0] < layer for f in found):
        return False
    return tuple(map(mul, found[0].terms, found[1].terms))[: len(of)] == of


def _check_indexes(txn: Transaction) -> Iterator[str]:
    sizes: dict[Table, int] = {"ranks": 0, "alike": 0, "shifts": 0, "coincidences": 0}
    for ordinal, sequence in enumerate(catalogue.sequences_after(txn, 0), 1):
        name, shift = sequence.id.hex(), shifts.entry_for(sequence)
        keys: dict[Table, list[bytes]] = {
            "ranks": ranking.entries(sequence, ordinal),
            "alike": ranking.likenesses(sequence, ordinal),
            "shifts": [shift + ordinal.to_bytes(4)] if shift else [],
            "coincidences": coincidences.entries(sequence, ordinal),
        }
        for table, own in keys.items():
            sizes[table] += len(own)
            if any(txn.get(table, key) is None for key in own):
                yield f"{table}: an entry of {name} is missing"
        merit = Merit.load(sequence.merit)
        if merit.outdone != ranking.outdone(txn, merit, ordinal):
            yield f"alike: {name} is wrongly marked as like a simpler sequence, or not"
        if sequence.shift_of != shifts.due(txn, sequence):
            yield f"shifts: {name} is wrongly marked as a shift of a simpler sequence, or not"
    for table, size in sizes.items():
        if txn.size(table) != size:
            yield f"{table}: there are {txn.size(table)} entries, and the sequences need {size}"


def _check_events(txn: Transaction) -> Iterator[str]:
    number = announced = 0
    for event in catalogue.events_after(txn, 0):
        if event.number != number + 1:
            yield f"events: number {number + 1} is missing"
        number = event.number
        if event.kind == "sequence":
            if event.ordinal != announced + 1:
                yield f"events: {number} announces sequence {event.ordinal}, not {announced + 1}"
            announced = event.ordinal
        elif event.kind != "update" or not 0 < event.ordinal <= announced:
            yield f"events: {number} is not an update of an announced sequence"
    if announced != catalogue.size(txn):
        yield f"events: {announced} sequences are announced, of {catalogue.size(txn)}"


def _check_rechecks(txn: Transaction) -> Iterator[str]:
    for key, _ in txn.scan("recheck"):
        ordinal = int.from_bytes(key[1:])
        if not txn.get("sequences", key[1:]) or (
            factors.layer_of(catalogue.get(txn, ordinal)) != key[0]
        ):
            yield f"recheck: there is no sequence {ordinal} in layer {key[0]}"


def _check_oeis(txn: Transaction) -> Iterator[str]:
    yield from (f"oeis: {problem}" for problem in oeis.check(txn))
    for key, _ in txn.scan("oeis_entries"):
        entry = oeis.get_entry(txn, int.from_bytes(key))
        if entry is None or len(entry) != 2:
            yield f"oeis_entries: {key.hex()} is not an entry"


def _check_entry(txn: Transaction, table: Table, code: bytes, key: bytes) -> Iterator[str]:
    """A sentence that was sent to be counted is the first holder of its key."""
    if not _is_code(txn, code):
        yield f"{table}: {code.hex()} is not a sentence"
    elif key and search.holders(txn, key)[:1] != (code,):
        yield f"keys: {key.hex()} is not held by {code.hex()}, as {table} has it"


def _compare(
    txn: Transaction, tables: str, found: Counter[_Place], tally: Callable[[Counter[str]], int]
) -> Iterator[str]:
    tallies = _tallies(txn)
    for place in sorted({*tallies, *found}):
        counted = tally(tallies.get(place, Counter()))
        if counted != found[place]:
            yield f"counters: {_named(place)} has {found[place]} in {tables}, but counts {counted}"


def _tallies(txn: Transaction) -> dict[_Place, Counter[str]]:
    layers = {name: counters.by_layer(txn, family) for name, family in BY_NAME.items()}
    return {(name, layer): counts for name in layers for layer, counts in layers[name].items()}


def _place(code: bytes) -> _Place:
    return family_of(code).name, code[0]


def _named(place: _Place) -> str:
    return f"layer {place[1]}" + f" of {place[0]}" * (place[0] != DEFAULT.name)


def _is_code(txn: Transaction, code: bytes) -> bool:
    with suppress(LookupError):
        return definition_of(code, txn.settings).is_valid
    return False


def _is_in_frontier(txn: Transaction, code: bytes) -> bool:
    key, layer = search.frontier_entry(code)
    return txn.get("frontier", key) == layer


_CHECKS: dict[str, Check] = {
    "meta": _check_meta,
    "counters": _check_counters,
    "frontier": _check_frontier,
    "keys": _check_keys,
    "queue, slow or timeouts": _check_backlog,
    "sequences": _check_sequences,
    "ranks, alike, shifts or coincidences": _check_indexes,
    "events": _check_events,
    "recheck": _check_rechecks,
    "the OEIS tables": _check_oeis,
}
