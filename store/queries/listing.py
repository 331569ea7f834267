"""The whole catalogue as a stream."""

from array import array
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Any, NamedTuple

from store.engine.database import Store
from store.queries.filters import Filter, admits_none, traits_of
from store.queries.ranked import Ranked
from store.tables import catalogue
from store.tables.records import Record

ORDERS = ("discovery", "interest")
_FIRST_PAGE, _PAGE = 100, 1000


class Page(NamedTuple):
    """Some records, still packed and not yet filtered, so that another process can do both."""

    packed: list[bytes]
    settings: Mapping[str, Any]
    wanted: Filter

    def records(self) -> Iterator[Record]:
        loaded = (Record.load(each, self.settings) for each in self.packed)
        if self.wanted == Filter():
            return loaded
        return (each for each in loaded if self.wanted.admits(traits_of(each)))


def walk(store: Store, wanted: Filter, order: str = "discovery") -> Iterator[Record]:
    for page in pages(store, wanted, order):
        yield from page.records()


def pages(store: Store, wanted: Filter, order: str = "discovery") -> Iterator[Page]:
    """The sequences known at the start, read in pages so that a slow reader holds no snapshot."""
    with store.read() as txn:
        size = 0 if admits_none(txn, wanted) else catalogue.size(txn)
    runs = _best_first(store, wanted, size) if order == "interest" else [range(1, size + 1)]
    for ordinals in runs:
        for done in range(0, len(ordinals), _PAGE):
            keys = [ordinal.to_bytes(4) for ordinal in ordinals[done : done + _PAGE]]
            with store.read() as txn:
                page = Page([txn.fetch("sequences", key) for key in keys], txn.settings, wanted)
            yield page


def _best_first(store: Store, wanted: Filter, size: int) -> Iterator[Sequence[int]]:
    """A daemon moves records meanwhile. After a short first page, one snapshot fixes the order."""
    ranked, given = Ranked(wanted), set[int]()
    for limit in _FIRST_PAGE, None:
        with store.read() as txn:
            places = islice(ranked.places(txn, (0, 0)), limit)
            ordinals = array("I", (o for _, o in places if o <= size and o not in given))
        given.update(ordinals[:_FIRST_PAGE])
        yield ordinals
