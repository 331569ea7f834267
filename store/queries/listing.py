"""The whole catalogue as a stream."""

from collections.abc import Iterator
from itertools import islice

from store.engine.database import Store
from store.queries.filters import Filter, traits_of
from store.tables import catalogue
from store.tables.records import Sequence

_PAGE = 1000


def walk(store: Store, wanted: Filter) -> Iterator[Sequence]:
    """The sequences known at the start, read in pages so that a slow reader holds no snapshot."""
    with store.read() as txn:
        size = catalogue.size(txn)
    for done in range(0, size, _PAGE):
        with store.read() as txn:
            page = list(islice(catalogue.sequences_after(txn, done), min(_PAGE, size - done)))
        yield from (sequence for sequence in page if wanted.admits(traits_of(sequence)))
