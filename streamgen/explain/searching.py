"""A whole search, as every interface makes it."""

import math
import re
import time
from typing import NamedTuple

from store.engine.database import Store
from store.queries.by_terms import FIRST, Rank
from store.queries.filters import Filter
from store.queries.finding import FIRST_TRIANGLE, LAST_ORDINAL, Hit, Search
from store.queries.pasted import Query
from store.queries.ranked import LAST_RANK
from store.queries.relatives import shifts_of
from store.queries.transformed import TransformSearch
from store.queries.triangles import RANKS as TRIANGLE_RANKS
from store.queries.word_search import WordSearch
from streamgen.errors import InputError
from streamgen.explain.counting_on import Checker, is_aside


class Found(NamedTuple):
    hits: list[Hit]
    has_more: bool
    """Whether there are more candidates. Counting on may yet refute them."""
    is_cut_short: bool = False
    has_left_out: bool = False
    cursor: str | None = None
    """Where the next page starts."""
    unread: int = 0
    """At most so many sequences were not searched, as the index of words has yet to read them."""

    def cautions(self, query: Query | None) -> list[str]:
        """List what the user should know of the result as a whole."""
        cautions = []
        if unchecked := sum(
            bool(hit.unchecked) and not is_aside(hit, self.hits) for hit in self.hits
        ):
            results = "one result was" if unchecked == 1 else f"{unchecked} results were"
            is_cut = query and query.is_cut
            cause = "only the query's start was read" if is_cut else "there was no time to count on"
            cautions.append(f"{results} checked only in part, as {cause}")
        if self.has_left_out:
            cautions.append(
                "some sequences are left out: they agree with too few of the terms to tell, "
                "and there was no time to count them further"
            )
        if self.unread:
            cautions.append(
                f"up to {self.unread:,} new or changed sequences were not searched, as their names "
                "are still being indexed; search again later"
            )
        return cautions


def answer(
    store: Store,
    query: Query | None,
    wanted: Filter,
    limit: int,
    order: str | None = None,
    transforms: bool = False,
    seconds: float = math.inf,
    shifts: bool = False,
    cursor: str | None = None,
    may_count: bool = True,
    coincidences: bool = False,
) -> Found:
    """Find hits and check them. Looking for them has `seconds`, apart from counting on.

    Of the records that are shifts of each other it gives one, or with `shifts` all.

    Raises:
        MustCountError: It may not count, and a hit would have to be counted on.
    """
    checker = Checker(query or Query(), may_count)
    if coincidences and (order or transforms):
        raise InputError("coincidences come most surprising first, without an order or transforms")
    order = "surprise" if coincidences else order or "simplest"
    if transforms:
        search = TransformSearch(query or Query(), wanted, limit, order)
        found = _transformed(store, search, limit, checker, shifts)
        if found.has_more:
            return found
        triangles = Search(query, wanted, limit, FIRST_TRIANGLE, order, shifts)
        triangles.hits = found.hits
        return _find_and_check(store, triangles, checker, math.inf)._replace(cursor=None)
    if query and query.words:
        start = _parse_cursor(cursor, LAST_RANK)
        return _by_words(
            store, WordSearch(query.words, wanted, limit, start, order, shifts), seconds
        )
    resume = _parse_cursor(cursor, LAST_RANK if order in ("interest", "surprise") else 255)
    plain = Search(query, wanted, limit, resume, order, shifts)
    return _find_and_check(store, plain, checker, seconds)


def _parse_cursor(text: str | None, most: int) -> Rank:
    if not text:
        return FIRST
    parts = re.fullmatch(r"([0-9]{1,7})-([0-9]{1,10})", text)
    is_rank = parts and (int(parts[1]) <= most or int(parts[1]) in TRIANGLE_RANKS)
    if not parts or not is_rank or int(parts[2]) > LAST_ORDINAL:
        raise InputError(f"cursor: expected the `next` of an earlier page, got {text[:40]!r}")
    return int(parts[1]), int(parts[2])


def _find_and_check(store: Store, search: Search, checker: Checker, seconds: float) -> Found:
    while True:
        checked, began = list(search.hits), time.monotonic()
        search.run(store, seconds, until=checker.cannot_check)
        seconds -= time.monotonic() - began
        standing = checker.sift(checked, search.hits[len(checked) :])
        search.keep(_one_of_each(standing) if search.folds else standing)
        if search.is_done or seconds <= 0:
            cursor = search.resume and "{}-{}".format(*search.resume)
            hits = _with_shifts(store, search.hits) if search.folds else search.hits
            return Found(hits, bool(cursor), not search.is_done, checker.has_left_out, cursor)


def _by_words(store: Store, search: WordSearch, seconds: float) -> Found:
    search.run(store, seconds)
    cursor = search.resume and "{}-{}".format(*search.resume)
    return Found(search.hits, bool(cursor), not search.is_done, cursor=cursor, unread=search.unread)


def _transformed(
    store: Store, search: TransformSearch, limit: int, checker: Checker, unfolds: bool
) -> Found:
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
