"""A whole search, as the command and the Python API make it."""

import math
import time
from itertools import islice
from typing import NamedTuple

from store.engine.database import Store
from store.queries.filters import Filter
from store.queries.finding import FIRST, Hit, Rank, find
from store.queries.pasted import Query
from store.queries.transformed import TransformSearch
from streamgen.errors import InputError
from streamgen.explain import counting_on
from streamgen.explain.counting_on import check

SCAN_SECONDS = 5.0
"""Names are not stored, so a search by words reads them one by one, best first."""
TRANSFORM_SECONDS = 0.4


class Found(NamedTuple):
    hits: list[Hit]
    has_more: bool
    is_cut_short: bool = False


def answer(
    store: Store,
    query: Query | None,
    wanted: Filter,
    limit: int,
    order: str | None = None,
    transforms: bool = False,
    scan_seconds: float = SCAN_SECONDS,
) -> Found:
    if order not in (None, "simplest", "interest"):
        raise InputError(f"order: expected simplest or interest, got {order!r}")
    has_words = bool(query and query.words)
    order = order or ("interest" if has_words else "simplest")
    if transforms:
        return _transformed(store, query or Query(), wanted, limit, order)
    seconds = scan_seconds if has_words else math.inf
    return find_and_check(store, query, wanted, limit, order == "interest", seconds)


def find_and_check(
    store: Store,
    query: Query | None,
    wanted: Filter,
    limit: int,
    by_interest: bool = False,
    seconds: float = math.inf,
) -> Found:
    """Up to `limit` hits that counting does not refute. Looking for them has `seconds`."""
    start, pasted = time.monotonic(), query.terms if query else ()
    hits: list[Hit] = []
    resume: Rank | None = FIRST
    while resume is not None and len(hits) < limit:
        search = find(store, query, wanted, limit - len(hits), resume, by_interest, start + seconds)
        hits += filter(
            None, check(pasted, search.hits, start + counting_on.SECONDS - time.monotonic())
        )
        resume = search.resume
        if not search.is_done:
            return Found(hits, True, True)
    return Found(hits, resume is not None)


def _transformed(store: Store, query: Query, wanted: Filter, limit: int, order: str) -> Found:
    search = TransformSearch(query, wanted, limit, order)
    while not search.is_done:
        with store.read() as txn:
            search.advance(txn)
    hits = list(islice(filter(None, check((), search.hits, TRANSFORM_SECONDS)), limit + 1))
    return Found(hits[:limit], len(hits) > limit)
