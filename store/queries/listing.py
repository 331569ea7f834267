"""The whole catalogue as a stream."""

from array import array
from collections.abc import Iterator
from itertools import islice

from store.engine.database import Store
from store.queries.filters import Filter, admits_none, traits_of
from store.queries.ranked import Ranked
from store.tables import catalogue
from store.tables.records import Record

ORDERS = ("discovery", "interest")
_FIRST_PAGE, _PAGE = 100, 1000


def walk(store: Store, wanted: Filter, order: str = "discovery") -> Iterator[Record]:
    """The sequences known at the start, read in pages so that a slow reader holds no snapshot."""
    with store.read() as txn:
        size = 0 if admits_none(txn, wanted) else catalogue.size(txn)
    if order == "interest":
        yield from _best_first(store, wanted, size)
        return
    for done in range(0, size, _PAGE):
        with store.read() as txn:
            page = list(islice(catalogue.sequences_after(txn, done), min(_PAGE, size - done)))
        yield from (sequence for sequence in page if wanted.admits(traits_of(sequence)))


def _best_first(store: Store, wanted: Filter, size: int) -> Iterator[Record]:
    """A daemon moves records meanwhile. After a short first page, one snapshot fixes the order."""
    ranked, given = Ranked(wanted), set[int]()
    for limit in _FIRST_PAGE, None:
        with store.read() as txn:
            places = islice(ranked.places(txn, (0, 0)), limit)
            ordinals = array("I", (o for _, o in places if o <= size and o not in given))
        given.update(ordinals[:_FIRST_PAGE])
        for done in range(0, len(ordinals), _PAGE):
            with store.read() as txn:
                page = [catalogue.get(txn, ordinal) for ordinal in ordinals[done : done + _PAGE]]
            yield from (sequence for sequence in page if wanted.admits(traits_of(sequence)))
