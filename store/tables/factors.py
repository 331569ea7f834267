"""What the search for factors keeps: the records to search again, and those that it would miss.

Factors are sought among the bulk family's definitions from earlier layers.
"""

from itertools import islice
from typing import NamedTuple

from store.engine.database import Transaction
from store.tables import catalogue
from store.tables.records import Record


class Recheck(NamedTuple):
    """A sequence whose factors were sought while an earlier layer had something left to count."""

    layer: int
    ordinal: int

    @property
    def key(self) -> bytes:
        return bytes((self.layer,)) + self.ordinal.to_bytes(4)


def layer_of(record: Record) -> int | None:
    """The layer in which it counts as a product or a factor, or None if it is neither."""
    return bulk.code[0] if (bulk := record.bulk) else None


def schedule_recheck(txn: Transaction, recheck: Recheck) -> None:
    txn.put("recheck", recheck.key, b"")


def cancel_recheck(txn: Transaction, recheck: Recheck) -> None:
    txn.delete("recheck", recheck.key)


def recheck_above(txn: Transaction, layer: int) -> None:
    """Have factors sought again in the later layers, as this one may be about to gain one."""
    for ordinal, record in enumerate(catalogue.sequences_after(txn, 0), 1):
        if (own := layer_of(record) or 0) > layer:
            schedule_recheck(txn, Recheck(own, ordinal))


def rechecks(txn: Transaction, limit: int) -> list[Recheck]:
    """The first that are scheduled, earliest layer first."""
    keys = (key for key, _ in islice(txn.scan("recheck"), limit))
    return [Recheck(key[0], int.from_bytes(key[1:])) for key in keys]


def is_posted_late(record: Record) -> bool:
    """Tell whether the term index hides it from a search for factors in its earlier layers.

    Say that a relation of layer 2 has 32 terms, and a word of layer 5 has 37. The word is the best
    definition, so the record is posted under layer 5. A search for the factors of a relation in
    layer 3 reads only the postings of layers 0 to 2, and would miss it.
    """
    return (own := layer_of(record)) is not None and own < record.layer


def posted_late(txn: Transaction) -> tuple[int, ...]:
    """The few ordinals of which that is or was true."""
    return txn.get_meta("posted_late") or ()


def note_posted_late(txn: Transaction, ordinal: int) -> None:
    txn.put_meta("posted_late", sorted({*posted_late(txn), ordinal}))
