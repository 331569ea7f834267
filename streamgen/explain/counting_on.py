"""Checking the terms of a query that lie past a sequence's stored ones, by counting them.

There may be no time to count as far as the query goes. Such a hit stands, with a mark, only if the
terms that were compared are evidence for it. Five zeros are none, and nor are a hundred terms of
the partition numbers once another sequence has agreed with them all and then failed.
"""

import time
from collections import defaultdict
from contextlib import suppress
from itertools import islice

from store.engine.packing import pack
from store.queries.alignment import Alignment, is_evidence
from store.queries.finding import Hit
from store.queries.pasted import Query, Terms
from streamgen.alarm import TimeLimitReached, time_limit
from streamgen.errors import InputError

SECONDS = 3.0
"""The time for all the hits of a search. One of them may take half of what is left."""
_LEAST_SECONDS = 0.001
_FOR_ASIDES = 0.1
"""The part of that time which the hits that are asides share."""


class MustCountError(Exception):
    """A hit has to be counted on, and the checker was told not to count."""


def is_aside(hit: Hit, hits: list[Hit]) -> bool:
    """Tell whether it is only a column or the like, beside a sequence that surely has the terms.

    The search is then answered, so such a hit is not worth a wait, nor a warning.
    """
    is_downward = hit.fit is not None and not hit.fit.is_by_rows
    return is_downward and any(not (each.fit or each.unchecked) for each in hits)


class Checker:
    """Sifts the hits of one search, which share its time."""

    def __init__(self, query: Query, may_count: bool = True) -> None:
        self.has_left_out = False
        """Whether it has dropped a hit that nothing refutes, for lack of evidence."""
        self._query = query
        self._may_count = may_count
        self._left, self._left_for_asides = SECONDS, SECONDS * _FOR_ASIDES
        self._failed_after = defaultdict[Terms, int](int)
        """The most terms that a refuted hit has agreed with, by what was sought."""

    def sift(self, checked: list[Hit], new: list[Hit]) -> list[Hit]:
        """Return the hits to keep. If a new one fails late, an earlier one may now lack evidence.

        Raises:
            MustCountError: It may not count, and would have to.
        """
        unrefuted = list(checked)
        for hit in new:
            unrefuted += filter(None, [self._check(hit, is_aside(hit, unrefuted))])
        standing = [hit for hit in unrefuted if self._stands(hit)]
        left_out = (hit for hit in unrefuted if not self._stands(hit))
        self.has_left_out |= any(not is_aside(hit, standing) for hit in left_out)
        return standing

    def cannot_check(self, hit: Hit) -> bool:
        """Tell whether the hit has to be counted on, which this checker may not do."""
        return not self._may_count and bool(hit.alignment) and hit.reach < len(self._pasted(hit))

    def _check(self, hit: Hit, is_brief: bool) -> Hit | None:
        if hit.alignment is None:
            return hit
        if self.cannot_check(hit):
            raise MustCountError
        pasted = self._pasted(hit)
        counted: Hit | None = hit
        if hit.reach < len(pasted):
            counted = self._count_rows_on(hit, is_brief) if hit.fit else self._count_on(pasted, hit)
        if counted and (self._query.is_cut or counted.reach < len(pasted)):
            assert counted.alignment
            last = counted.alignment.start + min(counted.reach, len(pasted)) - 1
            return counted._replace(checked_to=counted.fit.last if counted.fit else last)
        return counted

    def _stands(self, hit: Hit) -> bool:
        if hit.checked_to is None or hit.reach >= len(self._pasted(hit)):
            return True
        return hit.reach > self._failed_after[hit.sought] and self._has_evidence(hit)

    def _has_evidence(self, hit: Hit) -> bool:
        assert hit.alignment
        pasted, first, end = self._pasted(hit), max(1 - hit.alignment.start, 0), hit.reach
        return is_evidence(pasted[first:end], islice(pasted, end, None))

    def _pasted(self, hit: Hit) -> Terms:
        return hit.sought or self._query.terms

    def _seconds_for(self, hit: Hit) -> float:
        # Thousands of sequences may end in the zeros that a query starts with.
        reserve = 0 if self._has_evidence(hit) else SECONDS / 3
        return (self._left - reserve) / 2

    def _count_rows_on(self, hit: Hit, is_brief: bool) -> Hit | None:
        """Do for a triangle what `_count_on` does. Only a hit by rows keeps the counted rows."""
        query, rows, fits, agreed = self._query, list(hit.sequence.terms), hit.fits, hit.reach
        seconds, began = self._seconds_for(hit), time.monotonic()
        seconds = min(seconds, self._left_for_asides / 2) if is_brief else seconds

        def missing() -> int:
            return len(query.terms) - fits[0].reach if fits else 0

        if seconds >= _LEAST_SECONDS:
            countable = hit.sequence.definition.countable()
            with suppress(TimeLimitReached, InputError, MemoryError), time_limit(seconds):
                while missing():
                    reach = len(rows) + min(missing(), len(rows))
                    for row in islice(countable.by_size(reach), len(rows), None):
                        agreed, longer = fits[0].reach, [*rows, row]
                        fits = tuple(filter(None, (fit.within(query, longer) for fit in fits)))
                        rows = longer
                        if not missing():
                            break
            spent = time.monotonic() - began
            self._left -= spent
            self._left_for_asides -= spent * is_brief
        if not fits:
            self._failed_after[hit.sought] = max(self._failed_after[hit.sought], agreed)
            return None
        kept = pack(rows) if fits[0].is_by_rows else hit.sequence.packed_terms
        return hit._replace(sequence=hit.sequence._replace(packed_terms=kept), fits=fits[:1])

    def _count_on(self, pasted: Terms, hit: Hit) -> Hit | None:
        """Add the terms that there is time to count, or return None if they refute the hit."""
        countable, terms = hit.sequence.definition.countable(), list(hit.sequence.terms)
        starts = [alignment.start for alignment in hit.alignments]
        seconds, began = self._seconds_for(hit), time.monotonic()

        def missing() -> int:
            return starts[0] + len(pasted) - 1 - len(terms) if starts else 0

        if seconds >= _LEAST_SECONDS:
            with suppress(TimeLimitReached, InputError, MemoryError), time_limit(seconds):
                while missing() > 0:
                    # In passes, since a wrong hit mostly fails at once, however long the query is.
                    reach = len(terms) + min(missing(), len(terms))
                    for term in islice(countable.terms(reach), len(terms), None):
                        # In this order, so that the time limit leaves no term unchecked.
                        n = len(terms) + 1
                        starts = [start for start in starts if _fits(pasted, n - start, term)]
                        terms.append(term)
                        if missing() <= 0:
                            break
            self._left -= time.monotonic() - began
        if not starts:
            agreed = len(terms) - max(alignment.start for alignment in hit.alignments)
            self._failed_after[hit.sought] = max(self._failed_after[hit.sought], agreed)
            return None
        # Of those that the time did not suffice for, the earliest has the most terms compared.
        start = min(starts) if missing() > 0 else starts[0]
        overlap = pasted[max(1 - start, 0) : len(terms) - start + 1]
        alignment = Alignment(start, len(overlap) - overlap.count(None))
        longer = hit.sequence._replace(packed_terms=pack(terms))
        return hit._replace(sequence=longer, alignments=(alignment,))


def _fits(pasted: Terms, place: int, term: int) -> bool:
    return place >= len(pasted) or pasted[place] in (None, term)
