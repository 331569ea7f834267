"""Checking the terms of a query that lie past a sequence's stored ones, by counting them."""

import time
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from store.engine.packing import pack
from store.queries.alignment import Alignment
from store.queries.finding import Hit
from store.queries.pasted import Terms
from streamgen.alarm import TimeLimitReached, time_limit
from streamgen.errors import InputError

SECONDS = 3.0
"""For all the hits of a search. One of them may take half of what is left."""


def runs_past(pasted: Terms, hit: Hit) -> bool:
    last = hit.alignment.start + len(hit.sought or pasted) - 1 if hit.alignment else 0
    return last > len(hit.sequence.terms)


def unchecked_note(pasted: Terms, hits: list[Hit]) -> str | None:
    unchecked = sum(runs_past(pasted, hit) for hit in hits)
    if not unchecked:
        return None
    results = "one result" if unchecked == 1 else f"{unchecked} results"
    return f"for {results}, there was no time to count as far as the query goes"


def check(pasted: Terms, hits: list[Hit], seconds: float = SECONDS) -> Iterator[Hit | None]:
    """Yield each hit with the terms that there was time to count, or None if they refute it."""
    deadline = time.monotonic() + seconds
    for hit in hits:
        share = (deadline - time.monotonic()) / 2
        is_due = share > 0 and runs_past(pasted, hit)
        yield _count_on(hit.sought or pasted, hit, share) if is_due else hit


def _count_on(pasted: Terms, hit: Hit, seconds: float) -> Hit | None:
    from streamgen.search.families.terms import iter_definition_terms

    definition, terms = hit.sequence.definition, list(hit.sequence.terms)
    starts = [alignment.start for alignment in hit.alignments]

    def missing() -> int:
        return starts[0] + len(pasted) - 1 - len(terms) if starts else 0

    with suppress(TimeLimitReached, InputError), time_limit(seconds):
        while missing() > 0:
            # In passes, since a wrong hit mostly fails at once, however long the query is.
            reach = len(terms) + min(missing(), len(terms))
            for term in islice(iter_definition_terms(definition, reach), len(terms), None):
                n = len(terms) + 1
                # In this order, so that the time limit leaves no term unchecked.
                starts = [s for s in starts if pasted[n - s : n - s + 1] in ((), (None,), (term,))]
                terms.append(term)
                if missing() <= 0:
                    break
    if not starts:
        return None
    overlap = pasted[max(1 - starts[0], 0) : len(terms) - starts[0] + 1]
    alignment = Alignment(starts[0], len(overlap) - overlap.count(None))
    longer = hit.sequence._replace(packed_terms=pack(terms))
    return hit._replace(sequence=longer, alignments=(alignment,))
