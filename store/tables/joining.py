"""Finding the record that a counted definition belongs to, whatever the order of arrival.

Definitions are counted to different lengths. Say that A and B have 37 terms each and part at
n = 20, and that C was counted only to the 12 that all three share. A and B are two records, and
each has the id of its 37 terms. The id of the 12 terms leads to one of them, its *owner*: that with
a bulk definition, or else the simpler. C is a member of the owner, and moves if that changes.

A definition whose own numbers can hide past the terms that it shares with a record is first counted
on beside it. If they part, it has one id, of its terms up to there, and so a record of its own.
"""

from array import array
from collections.abc import Iterable
from itertools import islice
from typing import Any, NamedTuple

from store.engine.database import Transaction
from store.tables import catalogue, factors
from store.tables.editor import Editor, Entries, entries_of
from store.tables.factors import Recheck
from store.tables.merging import kept_members, merge
from store.tables.records import Ids, Member, Record, ids_of
from streamgen.families import family_of, simplicity


class Finding(NamedTuple):
    """Counted definitions with equal terms, as the record that they would make by themselves."""

    ids: Ids
    packed_record: bytes
    codes: tuple[bytes, ...]
    """The codes of its members. Like the next two fields, they spare unpacking the record."""
    is_counted_on: bool
    """False for a bulk definition that has just `--terms` terms."""
    is_product: bool = False
    entries: Entries | None = None
    """None if the worker saw that it joins a record."""
    is_provisional: bool = False
    """The slow lane may yet add a factor from an earlier layer."""
    agrees_with: bytes = b""
    """The best code of the record that it joins, with which it was compared far enough."""
    met: tuple[Any, ...] | None = None
    """The finding of the bulk definition that had these first terms to itself, counted on."""
    leaves: bytes = b""
    """The id of a record that took it in under an earlier revision, and from which it parts."""
    worth: float = 0
    """What it earns its family of the workers' time, if it seems to be new."""


def host_of(txn: Transaction, ids: Ids) -> tuple[int, Record] | None:
    """The record that a definition with these ids joins, and its ordinal.

    A record that was counted no further than one of the ids is taken to go on like the definition.
    """
    for place, (identity, length) in enumerate(reversed(ids.items())):
        if (held := catalogue.find(txn, identity)) and (not place or held[1].length == length):
            return held
    return None


def threshold_to_reach(member: Member, host: Record) -> int:
    """How far the two must agree before it may join, or 0 if what is known of them is enough."""
    longest = [other for other in host.members if other.length == host.length]
    if member.code == host.best.code or any(map(member.is_proved_equal, longest)):
        return 0
    codes = {member.code, host.best.code, *host.codes.values()}
    threshold = max(map(host.threshold_of, codes))
    return threshold if threshold > min(member.length, host.length) else 0


class Joiner:
    def __init__(self, txn: Transaction, editor: Editor) -> None:
        self._txn, self._editor, self._ids = txn, editor, txn.cursor("ids")

    def number(self, ids: Iterable[bytes]) -> "array[int]":
        """Give the ordinal of each id, or 0 for an empty one. New ones must be added next, in turn.

        Entering many ids before their records keeps the table in the cache.
        """
        ordinals, last, put = array("I"), self._editor.size, self._ids.put
        for identity in ids:
            if not identity:
                ordinals.append(0)
            elif put(identity, (last + 1).to_bytes(4), overwrite=False):
                ordinals.append(last := last + 1)
            else:
                ordinals.append(int.from_bytes(self._ids.value()))
        return ordinals

    def add(self, finding: Finding, ordinal: int = 0) -> bool:
        """Enter a finding. An `ordinal` is one that `number` gave.

        The answer is False, and it is not entered, if a record that came after the worker looked
        calls for more terms.
        """
        if not finding.is_counted_on:
            ordinal = ordinal or self.number(finding.ids)[0]
            if ordinal > self._editor.size:
                self._append(finding)
                return True
            return self._editor.add_others(ordinal, finding.codes) or self._add_short(finding)
        if finding.leaves and (held := catalogue.find(self._txn, finding.leaves)):
            staying = tuple(each for each in held[1].members if each.code != finding.codes[0])
            self._editor.rewrite(held[0], held[1]._replace(members=staying))
        if not self._point_if_free(finding.ids, self._editor.size + 1):
            return self._add_long(finding)
        self._append(finding)
        return True

    def _append(self, finding: Finding) -> int:
        _, packed, codes, _, is_product, entries, is_provisional, *_ = finding
        if entries is None:
            record = self._load(finding).scored()
            packed, entries = record.packed(), entries_of(record, record.terms)
        ordinal = self._editor.append(packed, codes[0], is_product, entries)
        if is_provisional:
            factors.schedule_recheck(self._txn, Recheck(codes[0][0], ordinal))
        return ordinal

    def _add_short(self, finding: Finding) -> bool:
        """Merge bulk definitions into the record of their first terms, without counting them on."""
        held = catalogue.find(self._txn, next(iter(finding.ids)))
        assert held
        ordinal, old = held
        if old.length and not (old.bulk and old.bulk.code <= finding.codes[0]):
            return False
        new = self._load(finding)._replace(members=tuple(map(Member, finding.codes)))
        self._merge(ordinal, old, new, finding.is_provisional)
        return True

    def _add_long(self, finding: Finding) -> bool:
        new, first = self._load(finding), catalogue.find(self._txn, next(iter(finding.ids)))
        if new.bulk and self._add_short(finding):
            return True
        if first and not first[1].length:
            met = Finding._make(finding.met) if finding.met else None
            if not met or met.codes[0] != first[1].best.code:
                return False
            self._merge(*first, self._load(met))
            self._point(met.ids, first[0])
        host = host_of(self._txn, finding.ids)
        is_vouched_for = new.bulk or not host or host[1].best.code == finding.agrees_with
        if host and not is_vouched_for and threshold_to_reach(new.best, host[1]):
            return False
        if new.bulk and first and first[1].id == new.id and not (host and host[0] == first[0]):
            new = new._replace(id=next(reversed(finding.ids)))
            finding = finding._replace(packed_record=new.packed())
        if host:
            ordinal, old = host
            is_as_long = not new.members[1:] and new.length == old.length
            if is_as_long and self._editor.add_member(ordinal, old, new.best):
                return True
            merged = self._merge(ordinal, old, new, finding.is_provisional)
            if (merged.best, merged.bulk) == (old.best, old.bulk) and new.length == old.length:
                # Its right to each id is as it was.
                return True
        else:
            ordinal = self._append(finding)
        for identity, length in finding.ids.items():
            self._claim(identity, length, ordinal)
        return True

    def _merge(
        self, ordinal: int, old: Record, new: Record, is_provisional: bool = False
    ) -> Record:
        txn, merged = self._txn, merge(old, new)
        self._editor.rewrite(ordinal, merged)
        if merged.length < old.length:
            # A simpler bulk definition has replaced one that was counted further.
            for identity, length in ids_of(old.terms[: old.length], txn.settings["terms"]).items():
                if length > merged.length and catalogue.ordinal_of(txn, identity) == ordinal:
                    txn.delete("ids", identity)
        before, after = factors.layer_of(old), factors.layer_of(merged)
        if before is not None and before != after:
            factors.cancel_recheck(txn, Recheck(before, ordinal))
        if is_provisional and after is not None and before != after:
            factors.schedule_recheck(txn, Recheck(after, ordinal))
        return merged

    def _claim(self, identity: bytes, length: int, ordinal: int) -> None:
        """Make a record the owner of an id of so many terms, unless another has a better right."""
        if (other := catalogue.ordinal_of(self._txn, identity)) == ordinal:
            return
        if other:
            owner, record = catalogue.get(self._txn, other), catalogue.get(self._txn, ordinal)
            is_kept = owner.id == identity or _ownership(owner, length) <= _ownership(
                record, length
            )
            if is_kept and record.id != identity:
                return
            short = (m for m in owner.members if m.length == length)
            moving = [m for m in short if not family_of(m.code).is_bulk]
            staying = tuple(member for member in owner.members if member not in moving)
            self._editor.rewrite(other, owner._replace(members=staying))
            members = kept_members([*record.members, *moving])
            self._editor.rewrite(ordinal, record._replace(members=members))
        self._point([identity], ordinal)

    def _point(self, ids: Iterable[bytes], ordinal: int) -> None:
        for identity in ids:
            self._ids.put(identity, ordinal.to_bytes(4))

    def _point_if_free(self, ids: Ids, ordinal: int) -> bool:
        """Enter all the ids, or none if one is taken. That is nearly always the first, if any."""
        key, put = ordinal.to_bytes(4), self._ids.put
        for place, identity in enumerate(ids):
            # By position, which is faster: dupdata=True, overwrite=False.
            if not put(identity, key, True, False):
                for entered in islice(ids, place):
                    self._txn.delete("ids", entered)
                return False
        return True

    def _load(self, finding: Finding) -> Record:
        return Record.load(finding.packed_record, self._txn.settings)


def _ownership(record: Record, length: int) -> tuple[object, ...]:
    """The sort key that decides which record owns a shared id of so many terms."""
    further = [simplicity(member.code) for member in record.members if member.length > length]
    return record.bulk is None, not further, further[:1]
