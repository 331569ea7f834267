"""Writing a record together with its merit and its places in the two indexes of `ranking`.

Whether a sequence is outdone depends on the set of records alone, not on their order of arrival.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from store.engine.database import Transaction
from store.engine.packing import pack, unpack
from store.engine.pile import Pile
from store.tables import ranking
from store.tables.records import OTHER_SENTENCES, Sequence
from streamgen.search.interest import Merit, likeness, with_outdone

_PUT, _DELETE = b"", b"-"


class Shelf:
    def __init__(self, txn: Transaction, is_ranked: bool) -> None:
        self._txn, self._is_ranked = txn, is_ranked
        self._sequences = txn.cursor("sequences")
        self._later: Pile | None = None
        if is_ranked:
            self._ranks, self._alike = txn.cursor("ranks"), txn.cursor("alike")

    @contextmanager
    def in_bulk(self) -> Iterator[None]:
        """The changes to `ranks` wait for the end of the block, to be made in order of key."""
        self._later = changes = Pile()
        yield
        self._later = None
        changes.sort()
        for entry, change in changes:
            self._rank(entry, change)

    def add(self, ordinal: int, new: Sequence, packed: bytes = b"", is_last: bool = True) -> None:
        """Enter a record that is in neither index. A worker may have scored and packed it."""
        given = new
        if self._is_ranked:
            new = self._meet(ordinal, new if new.merit else self._appraised(new))
            for entry in ranking.entries(new, ordinal):
                self._rank(entry, _PUT)
        packed = packed if packed and new is given else new.packed()
        self._sequences.put(ordinal.to_bytes(4), packed, append=is_last)

    def add_ready(self, ordinal: bytes, packed: bytes, entry: bytes) -> None:
        """`add` for a record that is like no other, with its `relation_entry`. Most are such."""
        if self._is_ranked:
            self._rank(entry + ordinal, _PUT)
        self._sequences.put(ordinal, packed, append=True)

    def add_others(self, ordinal: bytes, codes: tuple[bytes, ...]) -> bool:
        """`replace` for the commonest change: a relation gains sentences that are less simple.

        False, with nothing done, in any other case.
        """
        self._sequences.set_key(ordinal)
        fields = unpack(self._sequences.value())
        _, _, own, _, others, product_of, answer, *rest = fields
        is_plain = self._is_ranked and len(rest) == 1 and isinstance(rest[0], bytes)
        if not (is_plain and codes and own < codes[0]):
            return False
        more = tuple(sorted({*others, *codes})[:OTHER_SENTENCES])
        if more != others:
            self._sequences.put(ordinal, pack((*fields[:4], more, *fields[5:])))
        if len(more) != len(others):
            facts = answer, bool(product_of), own[0], rest[0]
            self._rank(ranking.relation_entry(*facts, len(others)) + ordinal, _DELETE)
            self._rank(ranking.relation_entry(*facts, len(more)) + ordinal, _PUT)
        return True

    def replace(self, ordinal: int, old: Sequence, new: Sequence) -> None:
        """The merit is the shelf's own to keep, so that of `new` is ignored."""
        # A family's record is held while others change, which may outdo it.
        old = self._get(ordinal) if old.members else old
        new = new if new.merit == old.merit else new._replace(merit=old.merit)
        if self._is_ranked and (new.definition.code, new.length) != (
            old.definition.code,
            old.length,
        ):
            self._leave(ordinal, old)
            new = self._meet(ordinal, self._appraised(new))
        self._write(ordinal, old, new)

    def _rank(self, entry: bytes, change: bytes) -> None:
        if self._later is not None:
            self._later.add(entry, change)
        elif change == _PUT:
            self._ranks.put(entry, b"")
        elif self._ranks.set_key(entry):
            self._ranks.delete()

    def _appraised(self, sequence: Sequence) -> Sequence:
        return sequence.appraised(self._txn.settings["terms"])

    def _meet(self, ordinal: int, new: Sequence) -> Sequence:
        outdone, cursor = 0, self._alike
        for entry in ranking.likenesses(new, ordinal):
            key = entry[: likeness.SIZE]
            first = cursor.key() if cursor.set_range(key) else b""
            cursor.put(entry, b"")
            if first.startswith(key):
                if first < entry:
                    outdone |= key[0]
                else:
                    self._judge(int.from_bytes(first[-4:]))
        return _with_outdone(new, outdone) if outdone else new

    def _leave(self, ordinal: int, old: Sequence) -> None:
        for entry in ranking.likenesses(old, ordinal):
            was_leading = ranking.leader(self._txn, entry) == ordinal
            self._txn.delete("alike", entry)
            if was_leading and (heir := ranking.leader(self._txn, entry)):
                self._judge(heir)

    def _judge(self, ordinal: int) -> None:
        old = self._get(ordinal)
        outdone = ranking.outdone(self._txn, Merit.load(old.merit), ordinal)
        self._write(ordinal, old, _with_outdone(old, outdone))

    def _write(self, ordinal: int, old: Sequence, new: Sequence) -> None:
        if self._is_ranked:
            before, after = ranking.entries(old, ordinal), ranking.entries(new, ordinal)
            if before != after:
                for entry in before:
                    self._rank(entry, _DELETE)
                for entry in after:
                    self._rank(entry, _PUT)
        self._sequences.put(ordinal.to_bytes(4), new.packed())

    def _get(self, ordinal: int) -> Sequence:
        packed = self._txn.fetch("sequences", ordinal.to_bytes(4))
        return Sequence.load(packed, self._txn.settings["seed"])


def _with_outdone(sequence: Sequence, outdone: int) -> Sequence:
    return sequence._replace(merit=with_outdone(sequence.merit, outdone))
