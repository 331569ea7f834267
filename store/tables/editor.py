"""Writing records, together with their indexes, their counters and the log of events."""

import struct
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import count
from typing import Any, Literal, NamedTuple

from store.engine.database import Transaction
from store.engine.packing import pack, pack_each
from store.engine.pairs import PairBuffer
from store.tables import (
    catalogue,
    coincidences,
    counters,
    factors,
    oeis_queue,
    ranking,
    shifts,
    terms,
)
from store.tables.factors import Recheck
from store.tables.merging import kept_members
from store.tables.ranker import Ranker
from store.tables.records import Member, Record
from streamgen.families import family_of, simplicity
from streamgen.seam.family import Family

_EVENT_KEY = struct.Struct(">Q")


class Entries(NamedTuple):
    """What a new record adds to the indexes. A worker makes them, to spare the coordinator."""

    postings: bytes
    shift: bytes
    rank: bytes
    """Its key in `ranks`, without the ordinal, for as long as no simpler record outdoes it."""
    alike: tuple[bytes, ...]
    """Its keys in `alike`, without the ordinal."""


def entries_of(record: Record, numbers: tuple[int, ...]) -> Entries:
    """Make the index entries of a scored record, all of whose definitions are of one family."""
    rank = ranking.entries(record, 0)[0][:-4]
    alike = tuple([entry[:-4] for entry in ranking.likenesses(record, 0)])
    shift = shifts.entry_of(numbers[: record.identifying])
    return Entries(terms.postings_of(record, numbers), shift, rank, alike)


class Editor:
    """Changes the catalogue within one write transaction."""

    def __init__(self, txn: Transaction) -> None:
        self._txn = txn
        self._ranker = Ranker(txn)
        self._kinds: list[str] = []
        self._unlogged = array("I")
        self._unposted, self._unshifted = PairBuffer(), PairBuffer()
        self._tallies: dict[tuple[Family, int], Counter[str]] = defaultdict(Counter)
        self._regrouped: dict[int, Record] = {}
        """Records whose members have changed, as the index of coincidences still has them."""
        self._moved: dict[int, Record] = {}
        """Records with other terms or another best definition, as the shifts still have them."""
        self._is_in_bulk = False
        self.size = self._logged_size = catalogue.size(txn)

    @contextmanager
    def in_bulk(self) -> Iterator[None]:
        """The indexes and the log lag behind within the block, and catch up at its end."""
        self._is_in_bulk = True
        with self._ranker.in_bulk():
            yield
        self._is_in_bulk = False
        self._catch_up()

    def append(self, packed: bytes, code: bytes, is_product: bool, entries: Entries) -> int:
        """Announce a record with this one family's best code. Its ids are the caller's to enter."""
        postings, shift, rank, alike = entries
        ordinal = self.size = self.size + 1
        self._ranker.add_prepared(ordinal, packed, rank, alike)
        self._unposted.add(postings, terms.head_of(code[0], ordinal))
        self._unshifted.add(shift, ordinal.to_bytes(4))
        tally = self._tallies[family_of(code), code[0]]
        tally["sequences"] += 1
        if is_product:
            tally["products"] += 1
        self._log("sequence", ordinal)
        return ordinal

    def add_others(self, ordinal: int, codes: tuple[bytes, ...]) -> bool:
        return self._ranker.add_others(ordinal, codes)

    def add_member(self, ordinal: int, old: Record, member: Member) -> bool:
        """Do the commonest merge outside the bulk family: a stored record gains a lesser member.

        If that would change its best definition or a family's simplest, the answer is False, and
        nothing is done.
        """
        family, order = family_of(member.code), simplicity(member.code)
        own = [each.code for each in old.members if family_of(each.code) is family]
        if family.is_bulk or not own or order <= simplicity(own[0]) or member.code in own:
            return False
        new = old._replace(members=kept_members([*old.members, member]))
        if new.best != old.best or old.bulk:
            return False
        if new.members != old.members:
            self._txn.put("sequences", ordinal.to_bytes(4), new.packed())
            self._regrouped.setdefault(ordinal, old)
            self._log("update", ordinal)
        return True

    def rewrite(self, ordinal: int, new: Record) -> None:
        """Replace a record, but for its merit, its `shift_of` and the answer of the OEIS.

        An event tells of any public change but one of interest or of `shift_of`.
        """
        old = catalogue.get(self._txn, ordinal)
        is_recounted = new.packed_terms != old.packed_terms
        is_redefined = new.best.code != old.best.code
        moves = is_recounted or (new.id, new.best) != (old.id, old.best)
        new = new._replace(merit=old.merit, oeis=old.oeis).with_fields(
            shift_of=old.optional.get("shift_of")
        )
        if new == old:
            return
        is_retallied = (new.codes, new.product_of) != (old.codes, old.product_of)
        if moves or is_retallied or new.others != old.others:
            self._ranker.replace(ordinal, old, new)
        else:
            self._txn.put("sequences", ordinal.to_bytes(4), new.packed())
        if is_retallied:
            self._tally(old, -1)
            self._tally(new, 1)
        if new.members != old.members:
            self._regrouped.setdefault(ordinal, old)
        if factors.is_posted_late(new):
            factors.note_posted_late(self._txn, ordinal)
        if moves or bool(new.bulk) != bool(old.bulk):
            self._repost(ordinal, old, new)
        if old.oeis and (is_redefined or (is_recounted and not _is_settled(old, new))):
            oeis_queue.request(self._txn, ordinal)
        if moves:
            self._move(ordinal, old, new)
        if _public(new) != _public(old):
            self._log("update", ordinal)
        self._catch_up()

    def set_factors(self, recheck: Recheck, product_of: tuple[bytes, bytes] | None) -> None:
        """Enter the factors that were found once the earlier layers were complete."""
        factors.cancel_recheck(self._txn, recheck)
        old = catalogue.get(self._txn, recheck.ordinal)
        self.rewrite(recheck.ordinal, old.with_fields(product_of=product_of))

    def extend_terms(self, ordinal: int, terms: Iterable[Any]) -> None:
        """Lengthen a record to these terms or rows, which start at n = 1. Fewer change nothing.

        Raises:
            ValueError: They disagree with the stored terms.
        """
        old, longer = catalogue.get(self._txn, ordinal), tuple(terms)
        stored = old.terms
        if longer[: len(stored)] != stored[: len(longer)]:
            raise ValueError(f"the new terms of {old.id.hex()} disagree with the stored ones")
        if len(longer) > len(stored):
            self.rewrite(ordinal, old._replace(packed_terms=pack(longer)))

    def set_oeis(self, ordinal: int, answer: dict[str, Any]) -> dict[str, Any] | None:
        """Replace the lookup's result and return the old one. A new date alone is no event."""
        if self._ranker.add_answer(ordinal, answer):
            self._log("update", ordinal)
            return None
        record = catalogue.get(self._txn, ordinal)
        old = record.oeis
        if old != answer:
            self._ranker.replace(ordinal, record, record._replace(oeis=answer))
            is_moved = ranking.novelty_of(old) != ranking.novelty_of(answer)
            if old is None or is_moved or _entries_in(old) != _entries_in(answer):
                self._log("update", ordinal)
        return old

    def _tally(self, record: Record, sign: int) -> None:
        for code in record.codes.values():
            tally = self._tallies[family := family_of(code), code[0]]
            tally["sequences"] += sign
            tally["products"] += sign * bool(family.is_bulk and record.product_of)

    def _repost(self, ordinal: int, old: Record, new: Record) -> None:
        if terms.are_posted_alike(old, new):
            return
        after = terms.postings_of(new), terms.head_of(new.layer, ordinal)
        # Those of the latest sequences are still to be posted, in order of ordinal.
        if (place := ordinal - self._logged_size - 1) >= 0:
            self._unposted.replace(place, *after)
        elif (before := (terms.postings_of(old), terms.head_of(old.layer, ordinal))) != after:
            terms.withdraw(self._txn, *before)
            terms.post(self._txn, [after])

    def _move(self, ordinal: int, old: Record, new: Record) -> None:
        """Have a record moved in the index of shifts, or its entry replaced if it is not there."""
        if (place := ordinal - self._logged_size - 1) >= 0:
            self._unshifted.replace(place, shifts.entry_for(new), ordinal.to_bytes(4))
        else:
            self._moved.setdefault(ordinal, old)

    def _log(self, kind: Literal["sequence", "update"], ordinal: int) -> None:
        self._kinds.append(kind)
        self._unlogged.append(ordinal)
        self._catch_up()

    def _catch_up(self) -> None:
        if self._is_in_bulk:
            return
        shifts.enter(self._txn, self._unshifted, self._moved.items())
        self._unshifted = PairBuffer()
        self._moved.clear()
        while self._regrouped:
            ordinal, old = self._regrouped.popitem()
            coincidences.replace(self._txn, ordinal, old, catalogue.get(self._txn, ordinal))
        terms.post(self._txn, self._unposted)
        numbers = map(_EVENT_KEY.pack, count(self._txn.size("events") + 1))
        events = pack_each(zip(self._kinds, self._unlogged, strict=True))
        self._txn.cursor("events").putmulti(zip(numbers, events, strict=False), append=True)
        for (family, layer), changes in self._tallies.items():
            counters.add(self._txn, family, layer, changes)
        self._unposted, self._logged_size = PairBuffer(), self.size
        self._tallies.clear()
        del self._kinds[:], self._unlogged[:]


def _public(record: Record) -> Record:
    """A record without its `others`, which no list or stream shows."""
    return record._replace(members=(record.best, *(m for m in record.members if m.length)))


def _is_settled(old: Record, new: Record) -> bool:
    """Whether the lookup's answer stands: the terms only grew, and no entry has more terms."""
    assert old.oeis
    is_complete = all(each.get("complete") for each in _entries_in(old.oeis))
    return is_complete and new.best == old.best


def _entries_in(answer: dict[str, Any]) -> tuple[dict[str, Any], ...]:
    return *answer["matches"], *answer.get("unchecked", ()), *answer.get("transforms", ())
