"""The sequences, numbered by ordinal from 1 in order of discovery, and the log of their events."""

import struct
from array import array
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import count, islice
from typing import Any, Literal, NamedTuple

from store.engine.database import Transaction
from store.engine.packing import pack, pack_each, unpack
from store.engine.pile import Pile
from store.tables import counters, oeis_queue, ranking, terms
from store.tables.records import OTHER_SENTENCES, Sequence
from store.tables.shelving import Shelf

_EVENT_KEY = struct.Struct(">Q")


class Finding(NamedTuple):
    """A counted sentence as the record it would have if its sequence is new, made by a worker."""

    id: bytes
    packed_record: bytes
    postings: terms.Prepared
    is_product: bool
    provisional: bool
    """The slow lane may yet add a factor from an earlier layer."""
    codes: tuple[bytes, ...] = ()
    """Its sentence and its others."""
    entry: bytes = b""
    """Its `relation_entry`, if it is scored and like no other. These two spare its unpacking."""


class Event(NamedTuple):
    number: int
    kind: Literal["sequence", "update"]
    ordinal: int


class Recheck(NamedTuple):
    """A sequence whose factors were sought before its earlier layers were complete."""

    layer: int
    ordinal: int


def size(txn: Transaction) -> int:
    return txn.size("sequences")


def get(txn: Transaction, ordinal: int) -> Sequence:
    return Sequence.load(txn.fetch("sequences", ordinal.to_bytes(4)), txn.settings["seed"])


def ordinal_of(txn: Transaction, sequence_id: bytes) -> int | None:
    ordinal = txn.get("ids", sequence_id)
    return None if ordinal is None else int.from_bytes(ordinal)


def find(txn: Transaction, sequence_id: bytes) -> tuple[int, Sequence] | None:
    """The record that an id leads to, with its ordinal."""
    ordinal = ordinal_of(txn, sequence_id)
    return (ordinal, get(txn, ordinal)) if ordinal else None


def outlasted(txn: Transaction) -> tuple[int, ...]:
    """The few records whose relation is, or was, from an earlier layer than their postings.

    A definition from a later layer was counted further, and so gave them its own.
    """
    return txn.get_meta("outlasted") or ()


def sequences_after(txn: Transaction, ordinal: int) -> Iterator[Sequence]:
    entries = txn.scan("sequences", (ordinal + 1).to_bytes(4))
    return (Sequence.load(record, txn.settings["seed"]) for _, record in entries)


def events_after(txn: Transaction, number: int) -> Iterator[Event]:
    entries = txn.scan("events", (number + 1).to_bytes(8))
    return (Event(int.from_bytes(key), *unpack(value)) for key, value in entries)


class Editor:
    """Changes the catalogue within one write transaction, keeping its indexes and log in step."""

    def __init__(self, txn: Transaction) -> None:
        self._txn = txn
        self._ids = txn.cursor("ids")
        self._shelf = Shelf(txn, ranking.is_kept(txn))
        self._kinds: list[str] = []
        self._unlogged = array("I")
        self._unposted = Pile()
        self._is_in_bulk = False
        self.size = size(txn)

    @contextmanager
    def in_bulk(self) -> Iterator[None]:
        """The indexes and the log lag behind within the block, and catch up at its end."""
        self._is_in_bulk = True
        with self._shelf.in_bulk():
            yield
        self._is_in_bulk = False
        self._catch_up()

    def number(self, ids: Iterable[bytes]) -> "array[int]":
        """The ordinal of each, or 0 for an empty one. The new must be the next that are added.

        Entering many ids before their records keeps the table in the cache.
        """
        ordinals, last, put = array("I"), self.size, self._ids.put
        for identity in ids:
            if not identity:
                ordinals.append(0)
            elif put(identity, (last + 1).to_bytes(4), overwrite=False):
                ordinals.append(last := last + 1)
            else:
                ordinals.append(int.from_bytes(self._ids.value()))
        return ordinals

    def add(self, finding: Finding, layer: int, tally: Counter[str], ordinal: int = 0) -> bool:
        """Enter a sentence of the paper's form, and tally what it adds to its layer.

        The final record does not depend on the order in which sentences are added. If a family
        has met its first terms, nothing is done, and the answer is False. An `ordinal` is one
        that `number` gave.
        """
        identity, packed, postings, is_product, provisional, codes, entry = finding
        ordinal = ordinal or self.number([identity])[0]
        key = ordinal.to_bytes(4)
        if ordinal > self.size:
            if entry:
                self._shelf.add_ready(key, packed, entry)
                self._announce(postings, layer)
            else:
                self.append(Sequence.load(packed, self._txn.settings["seed"]), postings, packed)
        elif self._shelf.add_others(key, codes):
            return True
        else:
            if (old := get(self._txn, ordinal)).members:
                return False
            if not self._merge(ordinal, old, finding):
                return True
        tally["sequences"] += 1
        if is_product:
            tally["products"] += 1
        if provisional:
            self.doubt(Recheck(layer, ordinal))
        return True

    def append(self, record: Sequence, postings: terms.Prepared, packed: bytes = b"") -> int:
        """Announce a new sequence, and give its ordinal. Its ids are the caller's to enter."""
        self._shelf.add(self.size + 1, record, packed)
        self._announce(postings, record.layer)
        return self.size

    def rewrite(self, ordinal: int, old: Sequence, new: Sequence) -> None:
        """Replace a record. An event tells of any public change but one of interest."""
        if new == old:
            return
        self._shelf.replace(ordinal, old, new)
        if new.is_outlasted:
            self._txn.put_meta("outlasted", sorted({*outlasted(self._txn), ordinal}))
        is_recounted = new.packed_terms != old.packed_terms
        if is_recounted or (new.layer, bool(new.relation)) != (old.layer, bool(old.relation)):
            self._repost(ordinal, old, new)
        if old.oeis and (is_recounted or new.definition != old.definition):
            oeis_queue.request(self._txn, ordinal)
        if new._replace(others=old.others) != old:
            self._log("update", ordinal)

    def doubt(self, recheck: Recheck) -> None:
        self._txn.put("recheck", _recheck_key(recheck), b"")

    def trust(self, recheck: Recheck) -> None:
        self._txn.delete("recheck", _recheck_key(recheck))

    def conclude(self, recheck: Recheck, product_of: tuple[bytes, bytes] | None) -> None:
        """Enter the factors that were found once the earlier layers had settled."""
        self.trust(recheck)
        old = get(self._txn, recheck.ordinal)
        assert old.relation
        self.rewrite(recheck.ordinal, old, old._replace(product_of=product_of))
        change = bool(product_of) - bool(old.product_of)
        counters.add(self._txn, old.relation.layer, {"products": change})

    def extend_terms(self, ordinal: int, terms: Iterable[int]) -> None:
        """Lengthen a record to these terms, which start at n = 1. Fewer change nothing.

        Raises:
            ValueError: They disagree with the stored terms.
        """
        old, longer = get(self._txn, ordinal), tuple(terms)
        stored = old.terms
        if longer[: len(stored)] != stored[: len(longer)]:
            raise ValueError(f"the new terms of {old.id.hex()} disagree with the stored ones")
        if len(longer) > len(stored):
            new = old._replace(packed_terms=pack(longer))
            self._shelf.replace(ordinal, old, new)
            self._repost(ordinal, old, new)
            self._log("update", ordinal)
            if old.oeis and not all(each.get("complete") for each in _findings(old.oeis)):
                oeis_queue.request(self._txn, ordinal)

    def set_oeis(self, ordinal: int, answer: dict[str, Any]) -> dict[str, Any] | None:
        """Replace the lookup's result and return the old one. A new date alone is no event."""
        sequence = get(self._txn, ordinal)
        old = sequence.oeis
        if old != answer:
            self._shelf.replace(ordinal, sequence, sequence._replace(oeis=answer))
            is_moved = ranking.standing_of(old) != ranking.standing_of(answer)
            if old is None or is_moved or _findings(old) != _findings(answer):
                self._log("update", ordinal)
        return old

    def _merge(self, ordinal: int, old: Sequence, finding: Finding) -> bool:
        """Add a sentence to a known sequence, and tell if that moved it to an earlier layer."""
        assert old.relation
        new = Sequence.load(finding.packed_record, old.relation.seed)
        merged = with_relation(old, new)
        if new.definition.code < old.definition.code:
            # Later terms were counted from the old sentence, and need not hold for the new one.
            merged = merged._replace(definition=new.definition, packed_terms=new.packed_terms)
        if moved := new.layer < old.layer:
            self.trust(Recheck(old.layer, ordinal))
            counters.add(self._txn, old.layer, {"sequences": -1, "products": -bool(old.product_of)})
        self.rewrite(ordinal, old, merged)
        return moved

    def _announce(self, postings: terms.Prepared, layer: int) -> None:
        self.size += 1
        self._unposted.add(postings, terms.head_of(layer, self.size))
        self._log("sequence", self.size)

    def _catch_up(self) -> None:
        terms.post(self._txn, self._unposted)
        numbers = map(_EVENT_KEY.pack, count(self._txn.size("events") + 1))
        events = pack_each(zip(self._kinds, self._unlogged, strict=True))
        self._txn.cursor("events").putmulti(zip(numbers, events, strict=False), append=True)
        self._unposted = Pile()
        del self._kinds[:], self._unlogged[:]

    def _repost(self, ordinal: int, old: Sequence, new: Sequence) -> None:
        before, after = (
            (terms.postings_of(self._txn, each), terms.head_of(each.layer, ordinal))
            for each in (old, new)
        )
        # Those of the latest sequences are still to be posted, in order of ordinal.
        if (place := ordinal - self.size - 1 + len(self._unposted)) >= 0:
            self._unposted.replace(place, *after)
        else:
            terms.withdraw(self._txn, *before)
            terms.post(self._txn, [after])

    def _log(self, kind: Literal["sequence", "update"], ordinal: int) -> None:
        self._kinds.append(kind)
        self._unlogged.append(ordinal)
        if not self._is_in_bulk:
            self._catch_up()


def _findings(answer: dict[str, Any]) -> tuple[dict[str, Any], ...]:
    return *answer["matches"], *answer.get("unchecked", ()), *answer.get("transforms", ())


def with_relation(old: Sequence, new: Sequence) -> Sequence:
    """The fields that belong to the paper's clauses, once the sentences of `new` have joined."""
    known, code = old.relation, new.definition.code
    codes = sorted({*([known.code] if known else []), *old.others, code, *new.others})
    merged = old._replace(others=tuple(codes[1 : 1 + OTHER_SENTENCES]))
    if not known or code <= known.code:
        merged = merged._replace(key=new.key)
    is_earlier = not known or new.layer < known.layer or code == known.code
    return merged._replace(product_of=new.product_of) if is_earlier else merged


def rechecks(txn: Transaction, limit: int) -> list[Recheck]:
    """The sequences that await a second search for factors, earliest layer first."""
    return [
        Recheck(key[0], int.from_bytes(key[1:])) for key, _ in islice(txn.scan("recheck"), limit)
    ]


def _recheck_key(recheck: Recheck) -> bytes:
    return bytes((recheck.layer,)) + recheck.ordinal.to_bytes(4)


def doubt_products(txn: Transaction, layer: int) -> None:
    """Have factors sought again above `layer`, which may be about to gain a sequence."""
    for ordinal, sequence in enumerate(sequences_after(txn, 0), 1):
        if sequence.relation and sequence.relation.layer > layer:
            txn.put("recheck", _recheck_key(Recheck(sequence.relation.layer, ordinal)), b"")
