"""The steps from each format of the store to the next. docs/store.md says how to add one."""

from collections.abc import Callable
from functools import partial
from itertools import islice

from store import catalogue, folder, terms
from store.database import Store, Transaction

_SEQUENCES_AT_ONCE = 50_000


def _index_late_terms(txn: Transaction) -> None:
    """Post in the order of the keys, which visits each page once for many sequences."""
    for done in range(0, catalogue.size(txn), _SEQUENCES_AT_ONCE):
        identifying = txn.get_meta("settings")["terms"]
        sequences = islice(catalogue.sequences_after(txn, done), _SEQUENCES_AT_ONCE)
        postings = [
            (key, terms.head_of(sequence.layer, ordinal) + residues)
            for ordinal, sequence in enumerate(sequences, done + 1)
            for key, residues in terms.late(sequence.terms, identifying)
        ]
        txn.cursor("terms").putmulti(sorted(postings))


STEPS: dict[int, Callable[[Transaction], None]] = {1: _index_late_terms}
"""By the format that the step starts from. New tables exist, empty, before it runs."""


def upgrade(store: Store) -> None:
    """Bring a store to the current format. A new one takes every step, with nothing to do.

    Each step commits together with the format that it reaches, so that after a kill none is run
    twice. The marker follows last.
    """
    with store.read() as txn:
        version = txn.format()
    folder.refuse_newer(store.path, version)
    for old in range(version, folder.FORMAT):
        store.commit(partial(_take_step, old))


def _take_step(old: int, txn: Transaction) -> None:
    STEPS[old](txn)
    txn.put_meta("format", old + 1)
