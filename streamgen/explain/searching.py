"""A whole search, as every interface makes it."""

import math
import time
from typing import NamedTuple

from store.engine.database import Store
from store.queries.filters import Filter
from store.queries.finding import FIRST, Hit, Rank, Search
from store.queries.pasted import Query
from store.queries.relatives import shifts_of
from store.queries.transformed import TransformSearch
from streamgen.errors import InputError
from streamgen.explain.counting_on import Checker

SCAN_SECONDS = 5.0
"""Names are not stored, so a search by words reads them one by one, best first."""


class Found(NamedTuple):
    hits: list[Hit]
    has_more: bool
    """Whether there are more candidates. Counting on may yet refute them."""
    is_cut_short: bool = False
    has_left_out: bool = False
    resume: Rank | None = None

    def cautions(self, query: Query | None) -> list[str]:
        """What the user should know of the result as a whole."""
        cautions = []
        if unchecked := sum(bool(hit.unchecked) for hit in self.hits):
            results = "one result was" if unchecked == 1 else f"{unchecked} results were"
            is_cut = query and query.is_cut
            cause = "only the query's start was read" if is_cut else "there was no time to count on"
            cautions.append(f"{results} checked only in part, as {cause}")
        if self.has_left_out:
            cautions.append(
                "some sequences are left out: they agree with too few of the terms to tell, "
                "and there was no time to count them further"
            )
        return cautions


def answer(
    store: Store,
    query: Query | None,
    wanted: Filter,
    limit: int,
    order: str | None = None,
    transforms: bool = False,
    scan_seconds: float = SCAN_SECONDS,
    unfolds: bool = False,
) -> Found:
    if order not in (None, "simplest", "interest"):
        raise InputError(f"order: expected simplest or interest, got {order!r}")
    has_words = bool(query and query.words)
    order = order or ("interest" if has_words else "simplest")
    checker = Checker(query or Query())
    if transforms:
        return transformed(store, query or Query(), wanted, limit, order, checker, unfolds)
    search = Search(query, wanted, limit, FIRST, by_interest=order == "interest", unfolds=unfolds)
    return find_and_check(store, search, checker, scan_seconds if has_words else math.inf)


def find_and_check(store: Store, search: Search, checker: Checker, seconds: float) -> Found:
    """Fill the search with hits that stand. Looking for them has `seconds`, apart from counting."""
    while True:
        checked, began = list(search.hits), time.monotonic()
        search.run(store, seconds)
        seconds -= time.monotonic() - began
        standing = checker.sift(checked, search.hits[len(checked) :])
        search.keep(_one_of_each(standing) if search.folds else standing)
        if search.is_done or seconds <= 0:
            has_more, is_cut_short = search.resume is not None, not search.is_done
            hits = _with_shifts(store, search.hits) if search.folds else search.hits
            return Found(hits, has_more, is_cut_short, checker.has_left_out, search.resume)


def transformed(
    store: Store,
    query: Query,
    wanted: Filter,
    limit: int,
    order: str,
    checker: Checker,
    unfolds: bool = False,
) -> Found:
    search = TransformSearch(query, wanted, limit, order)
    while not search.is_done:
        with store.read() as txn:
            search.advance(txn)
    hits: list[Hit] = []
    has_more = False
    for hit in search.hits if unfolds else _one_of_each(search.hits):
        if has_more := len(hits) == limit:
            break
        hits = checker.sift(hits, [hit])
    hits = hits if unfolds else _with_shifts(store, hits)
    return Found(hits, has_more, has_left_out=checker.has_left_out)


def _one_of_each(hits: list[Hit]) -> list[Hit]:
    """Keep the first of the hits that are shifts of each other. An unchecked one stays too."""
    firsts: dict[bytes, Hit] = {}
    return [h for h in hits if h.unchecked or firsts.setdefault(h.sequence.first_of_shifts, h) is h]


def _with_shifts(store: Store, hits: list[Hit]) -> list[Hit]:
    with store.read() as txn:
        return [hit._replace(shifts=shifts_of(txn, hit.sequence)) for hit in hits]
