"""Writing a record together with its merit and its places in the two indexes of `ranking`.

Whether a simpler sequence outdoes it depends on the set of records, not on their order of arrival.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from store.engine.database import Transaction
from store.engine.packing import pack, unpack
from store.engine.pairs import PairBuffer
from store.tables import catalogue, ranking
from store.tables.records import Record
from streamgen.families import family_of
from streamgen.interest import Merit, likeness, points, with_outdone

_PUT, _DELETE = b"", b"-"


class Ranker:
    def __init__(self, txn: Transaction) -> None:
        self._txn = txn
        self._sequences = txn.cursor("sequences")
        self._ranks, self._alike = txn.cursor("ranks"), txn.cursor("alike")
        self._later: PairBuffer | None = None

    @contextmanager
    def in_bulk(self) -> Iterator[None]:
        """The changes to `ranks` wait for the end of the block, to be made in order of key."""
        self._later = changes = PairBuffer()
        yield
        self._later = None
        changes.sort()
        for entry, change in changes:
            self._rank(entry, change)

    def add(self, ordinal: int, record: Record) -> None:
        """Append a scored record."""
        record = self._compare(ordinal, record)
        for entry in ranking.entries(record, ordinal):
            self._rank(entry, _PUT)
        self._sequences.put(ordinal.to_bytes(4), record.packed(), append=True)

    def add_prepared(
        self, ordinal: int, packed: bytes, rank: bytes, alike: tuple[bytes, ...]
    ) -> None:
        """Append a record of one family with its `Entries`. It is unpacked only if outdone."""
        key = ordinal.to_bytes(4)
        if alike and (outdone := self._enter_alike([each + key for each in alike])):
            identity, terms, members, merit, answer, optional = unpack(packed)
            merit = with_outdone(merit, outdone)
            packed = pack((identity, terms, members, merit, answer, optional))
            total = sum(points(merit, len(members) - 1, 1, "product_of" in optional))
            rank = ranking.moved(rank, total)
        self._rank(rank + key, _PUT)
        self._sequences.put(key, packed, append=True)

    def add_others(self, ordinal: int, codes: tuple[bytes, ...]) -> bool:
        """Do the commonest merge on the packed fields: a bulk definition gains less simple ones.

        In any other case the answer is False, and nothing is done.
        """
        self._sequences.set_key(key := ordinal.to_bytes(4))
        identity, terms, members, merit, answer, optional = unpack(self._sequences.value())
        own, kept = members[0][0], family_of(codes[0]).kept
        if codes[0] <= own or any(length for _, length, _ in members):
            return False
        more = tuple(sorted({*members, *[(code, 0, 0) for code in codes]})[:kept])
        if more != members:
            self._sequences.put(key, pack((identity, terms, more, merit, answer, optional)))
        if len(more) != len(members):
            is_product = "product_of" in optional
            for each, change in (members, _DELETE), (more, _PUT):
                total = sum(points(merit, len(each) - 1, 1, is_product))
                self._rank(ranking.entry(own, answer, is_product, own[0], total, ordinal), change)
        return True

    def add_answer(self, ordinal: int, answer: dict[str, Any]) -> bool:
        """Enter the lookup's first answer on the packed fields of a record with one definition.

        In any other case the answer is False, and nothing is done.
        """
        identity, terms, members, merit, old, optional = unpack(
            self._txn.fetch("sequences", key := ordinal.to_bytes(4))
        )
        if old or members[1:]:
            return False
        own, is_product = members[0][0], "product_of" in optional
        total = sum(points(merit, 0, 1, is_product))
        for each, change in (None, _DELETE), (answer, _PUT):
            self._rank(ranking.entry(own, each, is_product, own[0], total, ordinal), change)
        self._sequences.put(key, pack((identity, terms, members, merit, answer, optional)))
        return True

    def replace(self, ordinal: int, old: Record, new: Record) -> None:
        """Both have the stored merit. The record is scored again if its best definition changes."""
        if new.best != old.best:
            for entry in ranking.likenesses(old, ordinal):
                was_simplest = ranking.simplest_with(self._txn, entry) == ordinal
                self._txn.delete("alike", entry)
                if was_simplest and (following := ranking.simplest_with(self._txn, entry)):
                    self._compare_again(following)
            new = self._compare(ordinal, new.scored())
        self._write(ordinal, old, new)

    def _compare(self, ordinal: int, new: Record) -> Record:
        outdone = self._enter_alike(ranking.likenesses(new, ordinal))
        return new._replace(merit=with_outdone(new.merit, outdone)) if outdone else new

    def _enter_alike(self, entries: list[bytes]) -> int:
        """Enter similarity keys. Under each the record is outdone, or outdoes the simplest so far.

        The answer is the set of those kinds of key under which it is outdone.
        """
        outdone, cursor = 0, self._alike
        for entry in entries:
            key = entry[: likeness.SIZE]
            first = cursor.key() if cursor.set_range(key) else b""
            cursor.put(entry, b"")
            if first.startswith(key):
                if first < entry:
                    outdone |= key[0]
                else:
                    self._compare_again(int.from_bytes(first[-4:]))
        return outdone

    def _compare_again(self, ordinal: int) -> None:
        old = catalogue.get(self._txn, ordinal)
        outdone = ranking.outdone(self._txn, Merit.load(old.merit), ordinal)
        self._write(ordinal, old, old._replace(merit=with_outdone(old.merit, outdone)))

    def _write(self, ordinal: int, old: Record, new: Record) -> None:
        before, after = ranking.entries(old, ordinal), ranking.entries(new, ordinal)
        if before != after:
            for entry in before:
                self._rank(entry, _DELETE)
            for entry in after:
                self._rank(entry, _PUT)
        self._sequences.put(ordinal.to_bytes(4), new.packed())

    def _rank(self, entry: bytes, change: bytes) -> None:
        if self._later is not None:
            self._later.add(entry, change)
        elif change == _PUT:
            self._ranks.put(entry, b"")
        elif self._ranks.set_key(entry):
            self._ranks.delete()
