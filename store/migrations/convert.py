"""Converting the contents of a store of format 1 to 5 to the current format."""

from collections.abc import Callable
from itertools import islice

from store.engine.database import Store, Transaction
from store.tables import catalogue, terms
from store.tables.shelving import Shelf

_SEQUENCES_AT_ONCE = 50_000
_FIRST_FORMAT_WITH = {"ranks": 4, "alike": 4, "shifts": 6}


def convert(old: Transaction, new: Store, progress: Callable[[float], None]) -> None:
    """Fill an empty store from a snapshot, and report the fraction that is done now and then."""
    version = old.get_meta("format") or 1
    tables = [table for table in new.tables if _FIRST_FORMAT_WITH.get(table, 1) <= version]
    for done, table in enumerate(tables, 1):
        new.append(table, old.scan(table))
        progress(done / (len(tables) + 1))
    for start, step in ((1, _index_late_terms), (3, _rank), (4, _list_outlasted)):
        if version <= start:
            new.commit(step)


def _index_late_terms(txn: Transaction) -> None:
    for done in range(0, catalogue.size(txn), _SEQUENCES_AT_ONCE):
        identifying = txn.settings["terms"]
        sequences = islice(catalogue.sequences_after(txn, done), _SEQUENCES_AT_ONCE)
        postings = [
            (terms.late(sequence.terms, identifying), terms.head_of(sequence.layer, ordinal))
            for ordinal, sequence in enumerate(sequences, done + 1)
        ]
        terms.post(txn, postings)


def _rank(txn: Transaction) -> None:
    shelf = Shelf(txn, is_ranked=True)
    for ordinal in range(1, catalogue.size(txn) + 1):
        shelf.add(ordinal, catalogue.get(txn, ordinal), is_last=False)


def _list_outlasted(txn: Transaction) -> None:
    """The postings stay where they are: none of them is recent."""
    if txn.settings and "families" in txn.settings:
        records = enumerate(catalogue.sequences_after(txn, 0), 1)
        txn.put_meta("outlasted", [ordinal for ordinal, each in records if each.is_outlasted])
