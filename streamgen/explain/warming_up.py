"""What a process that will search again and again can do before it is asked."""

from itertools import islice

from store.engine.database import Store
from store.queries.public import public_record
from store.queries.signatures import signatures_of
from store.queries.words import labels_of
from store.queries.words.index import Progress
from store.tables import catalogue, ranking


def load_families(store: Store) -> None:
    """Name a few records of each family in the store, which imports the code that names them."""
    with store.read() as txn:
        # This reads the source of the names, for its checksum.
        Progress().as_of(txn)
        for run in ranking.runs(txn):
            for _, ordinal in islice(ranking.best_in(txn, run, 0, 0), 1):
                public_record(record := catalogue.get(txn, ordinal))
                list(labels_of(record))


def sign_more(store: Store) -> bool:
    """Take one short step towards having every record's signature, and tell if it was the last."""
    with store.read() as txn:
        return signatures_of(store).sign_more(txn)
