"""What a process that will search again and again can do before it is asked."""

from collections.abc import Iterator
from itertools import islice

from store.engine.database import Store
from store.queries.filters import Filter
from store.queries.public import described, public_record
from store.queries.ranked import Ranked
from store.queries.signatures import signatures_of
from store.queries.words import labels_of
from store.queries.words.index import Progress
from store.tables import catalogue, ranking, shifts
from store.tables.records import Record

_BEST, _IN_A_STEP = 400, 10


def name_ahead(store: Store) -> Iterator[None]:
    """Fill the caches of names, and yield after each short step.

    Whatever is sought, the well-known sequences are among the results, and some of those come with
    hundreds of shifts.
    """
    _load_families(store)
    yield
    with store.read() as txn:
        best = [ordinal for _, ordinal in islice(Ranked(Filter()).places(txn, (0, 0)), _BEST)]
    for done in range(0, len(best), _IN_A_STEP):
        with store.read() as txn:
            for ordinal in best[done : done + _IN_A_STEP]:
                _name(record := catalogue.get(txn, ordinal))
                for each in shifts.group_of(txn, record):
                    described(each, each.best.code)
        yield


def _load_families(store: Store) -> None:
    """Name a few records of each family in the store, which imports the code that names them."""
    with store.read() as txn:
        # This reads the source of the names, for its checksum.
        Progress().as_of(txn)
        for run in ranking.runs(txn):
            for _, ordinal in islice(ranking.best_in(txn, run, 0, 0), 1):
                _name(catalogue.get(txn, ordinal))


def _name(record: Record) -> None:
    public_record(record)
    list(labels_of(record))


def sign_more(store: Store) -> bool:
    """Take one short step towards having every record's signature, and tell if it was the last."""
    with store.read() as txn:
        return signatures_of(store).sign_more(txn)
