"""The steps from each format of the store to the next. docs/store.md says how to add one."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice
from pathlib import Path

from store.engine import folder
from store.engine.database import BRIEFLY, Patience, Store, Transaction, open_claimed
from store.tables import catalogue, terms
from store.tables.shelving import Shelf

_SEQUENCES_AT_ONCE = 50_000


def _index_late_terms(txn: Transaction) -> None:
    for done in range(0, catalogue.size(txn), _SEQUENCES_AT_ONCE):
        identifying = txn.settings["terms"]
        sequences = islice(catalogue.sequences_after(txn, done), _SEQUENCES_AT_ONCE)
        postings = [
            (terms.late(sequence.terms, identifying), terms.head_of(sequence.layer, ordinal))
            for ordinal, sequence in enumerate(sequences, done + 1)
        ]
        terms.post(txn, postings)


def _admit_families(txn: Transaction) -> None:
    """Nothing stored changes. The new number keeps out versions that would misread a family."""


def _rank(txn: Transaction) -> None:
    shelf = Shelf(txn, is_ranked=True)
    for ordinal in range(1, catalogue.size(txn) + 1):
        shelf.add(ordinal, catalogue.get(txn, ordinal), is_last=False)


def _list_outlasted(txn: Transaction) -> None:
    """The postings stay where they are: none of them is recent."""
    if txn.settings and "families" in txn.settings:
        records = enumerate(catalogue.sequences_after(txn, 0), 1)
        txn.put_meta("outlasted", [ordinal for ordinal, each in records if each.is_outlasted])


def _admit_parted_records(txn: Transaction) -> None:
    """Nothing stored changes. The new number keeps out versions that know four lengths of id."""


STEPS: dict[int, Callable[[Transaction], None]] = {
    1: _index_late_terms,
    2: _admit_families,
    3: _rank,
    4: _list_outlasted,
    5: _admit_parted_records,
}
"""By the format that the step starts from. New tables exist, empty, before it runs."""


@contextmanager
def open_writer(path: Path, patience: Patience = BRIEFLY) -> Iterator[Store]:
    """Open or create a store as its only daemon, and bring it to the current format.

    Each step commits together with the format that it reaches, so that after a kill none is run
    twice. The marker follows last. A new store takes every step, with nothing to do.
    """
    with open_claimed(path, patience) as store:
        with store.read() as txn:
            version = txn.format()
        folder.refuse_newer(path, version)
        for old in range(version, folder.FORMAT):
            store.commit(partial(_take_step, old))
        if folder.format_of(path) != folder.FORMAT:
            folder.stamp(path, folder.FORMAT)
        yield store


def _take_step(old: int, txn: Transaction) -> None:
    STEPS[old](txn)
    txn.put_meta("format", old + 1)
