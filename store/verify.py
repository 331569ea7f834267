"""Whether the tables agree with one another, checked in one pass and in constant memory."""

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import islice
from operator import mul
from typing import TypeAlias

from store.engine.database import Table, Transaction
from store.engine.packing import unpack
from store.tables import backlog, catalogue, counters, oeis, ranking, search, terms, tiers
from store.tables.records import Sequence, ids_of, sequence_id
from store.tables.settings import Settings
from streamgen.alarm import is_lack_of_memory
from streamgen.logic.clauses import Definition, encode
from streamgen.search.families import NAMES, RELATIONS
from streamgen.search.families.codes import WIDTH, family_of, is_of_family, is_root
from streamgen.search.families.definition import Restricted
from streamgen.search.interest import Merit

Check: TypeAlias = Callable[[Transaction], Iterator[str]]
_Place: TypeAlias = tuple[str, int]
"""A family and a layer."""

_SHOWN = 10
"""Of each check's problems, since one fault can upset every record."""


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
    for family in _families(txn):
        position = search.position(txn, family)
        if not _is_in_frontier(txn, position.parent):
            yield f"meta: the position's parent {position.parent.hex()} is not in the frontier"
        reached = max(counters.by_layer(txn, family), default=0)
        if reached > position.layer:
            place = _named((family, position.layer))
            yield f"meta: the position is in {place}, but layer {reached} has counters"


def _check_frontier(txn: Transaction) -> Iterator[str]:
    last = {family: search.position(txn, family).layer for family in _families(txn)}
    for rest, layer in txn.scan("frontier"):
        code = layer + rest
        if not _is_code(code) or (code[0] > last[family_of(code)] and not is_root(code)):
            yield f"frontier: {code.hex()} is not a sentence that has been reached"
        elif not is_root(code) and not _has_parent(txn, code):
            yield f"frontier: the parent of {code.hex()} is missing"


def _check_keys(txn: Transaction) -> Iterator[str]:
    max_clauses = txn.settings["max_clauses"]
    for key, joined in txn.scan("keys"):
        codes = [joined] if is_of_family(joined) else search.holders(txn, key)
        if not codes or not all(map(_is_code, codes)) or codes != sorted(set(codes)):
            yield f"keys: {key.hex()} does not hold sentences in order of simplicity"
            continue
        for code in codes:
            is_parent = is_of_family(code) or len(Definition(code).added) < max_clauses
            if is_parent and not _is_in_frontier(txn, code):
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
        sequence = Sequence.load(record, ())
        sequences.update(map(_place, sequence.codes.values()))
        if sequence.relation:
            products[_place(sequence.relation.code)] += bool(sequence.product_of)
        yield from _check_sequence(txn, ordinal, sequence, length)
        own = ids_of(sequence.terms[: sequence.length], length) if sequence.members else ()
        ids += sum(catalogue.ordinal_of(txn, each) == ordinal for each in own) if own else 1
        prepared, head = terms.postings_of(txn, sequence), terms.head_of(sequence.layer, ordinal)
        postings += terms.count_of(prepared)
        if txn.format() >= 5 and sequence.is_outlasted and ordinal not in catalogue.outlasted(txn):
            yield f"meta: {sequence.id.hex()} is missing among the outlasted"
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


def _check_sequence(txn: Transaction, ordinal: int, seq: Sequence, length: int) -> Iterator[str]:
    name, relation = seq.id.hex(), seq.relation
    first = seq.terms[:length]
    if len(first) < length or seq.id not in map(sequence_id, (first, seq.terms[: seq.length])):
        yield f"sequences: the terms of {name} do not give its id"
        return
    if catalogue.ordinal_of(txn, seq.id) != ordinal:
        yield f"ids: {name} does not lead to its sequence"
    yield from _check_members(txn, ordinal, seq)
    if relation is None:
        return
    yield from _check_entry(txn, "sequences", relation.code, seq.key)
    if not all(_is_code(other) and other > relation.code for other in seq.others):
        yield f"sequences: the other sentences of {name} are not valid"
    if seq.product_of and not _is_product(txn, seq.product_of, first, relation.layer):
        yield f"sequences: {name} is not the product of its factors from earlier layers"


def _check_members(txn: Transaction, ordinal: int, seq: Sequence) -> Iterator[str]:
    longest = [member.code for member in seq.members if member.length == seq.length]
    if longest and longest[0] != seq.definition.code:
        yield f"sequences: the definition of {seq.id.hex()} is not its simplest"
    for code, length, _ in seq.members:
        if not _is_code(code):
            yield f"sequences: {code.hex()} is not a definition"
        elif (
            is_of_family(code)
            and catalogue.ordinal_of(txn, sequence_id(seq.terms[:length])) != ordinal
        ):
            yield f"ids: the terms of {code.hex()} do not lead to {seq.id.hex()}, which holds it"


def _is_product(txn: Transaction, ids: tuple[bytes, ...], of: tuple[int, ...], layer: int) -> bool:
    ordinals = [catalogue.ordinal_of(txn, factor) for factor in ids]
    factors = [catalogue.get(txn, ordinal) for ordinal in ordinals if ordinal]
    if len(factors) != 2 or not all(f.relation and f.relation.layer < layer for f in factors):
        return False
    return tuple(map(mul, factors[0].terms, factors[1].terms))[: len(of)] == of


def _check_ranking(txn: Transaction) -> Iterator[str]:
    if not ranking.is_kept(txn):
        return
    sizes: dict[Table, int] = {"ranks": 0, "alike": 0}
    for ordinal, sequence in enumerate(catalogue.sequences_after(txn, 0), 1):
        keys: dict[Table, list[bytes]] = {
            "ranks": ranking.entries(sequence, ordinal),
            "alike": ranking.likenesses(sequence, ordinal),
        }
        for table, own in keys.items():
            sizes[table] += len(own)
            if any(txn.get(table, key) is None for key in own):
                yield f"{table}: an entry of {sequence.id.hex()} is missing"
        merit = Merit.load(sequence.merit)
        if merit.outdone != ranking.outdone(txn, merit, ordinal):
            yield f"alike: {sequence.id.hex()} is wrongly marked as like a simpler sequence, or not"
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
        relation = txn.get("sequences", key[1:]) and catalogue.get(txn, ordinal).relation
        if not relation or relation.layer != key[0]:
            yield f"recheck: there is no sequence {ordinal} in layer {key[0]}"


def _check_oeis(txn: Transaction) -> Iterator[str]:
    yield from (f"oeis: {problem}" for problem in oeis.check(txn))
    for key, _ in txn.scan("oeis_entries"):
        entry = oeis.get_entry(txn, int.from_bytes(key))
        if entry is None or len(entry) != 2:
            yield f"oeis_entries: {key.hex()} is not an entry"


def _check_entry(txn: Transaction, table: Table, code: bytes, key: bytes) -> Iterator[str]:
    """A sentence that was sent to be counted is the first holder of its key."""
    if not _is_code(code):
        yield f"{table}: {code.hex()} is not a sentence"
    elif key and not (txn.get("keys", key) or b"").startswith(code):
        yield f"keys: {key.hex()} is not held by {code.hex()}, as {table} has it"


def _compare(
    txn: Transaction, tables: str, found: Counter[_Place], tally: Callable[[Counter[str]], int]
) -> Iterator[str]:
    tallies = _tallies(txn)
    for place in sorted({*tallies, *found}):
        counted = tally(tallies.get(place, Counter()))
        if counted != found[place]:
            yield f"counters: {_named(place)} has {found[place]} in {tables}, but counts {counted}"


def _families(txn: Transaction) -> set[str]:
    return {RELATIONS, *Settings.load(txn).names}


def _tallies(txn: Transaction) -> dict[_Place, Counter[str]]:
    layers = {family: counters.by_layer(txn, family) for family in NAMES}
    return {(f, layer): counts for f in NAMES for layer, counts in layers[f].items()}


def _place(code: bytes) -> _Place:
    return family_of(code), code[0]


def _named(place: _Place) -> str:
    return f"layer {place[1]}" + f" of {place[0]}" * (place[0] != RELATIONS)


def _has_parent(txn: Transaction, code: bytes) -> bool:
    if is_of_family(code):
        return txn.get("frontier", code[1:-WIDTH]) is not None
    return _is_in_frontier(txn, Definition(code).parent.code)


def _is_code(code: bytes) -> bool:
    if is_of_family(code):
        return Restricted(code).is_valid
    clauses = Definition(code).added
    return encode(clauses) == code and all(len(clause) == 3 + clause[0] for clause in clauses)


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
    "ranks or alike": _check_ranking,
    "events": _check_events,
    "recheck": _check_rechecks,
    "the OEIS tables": _check_oeis,
}
