"""The counting jobs: many sentences on a short budget, or one term by term."""

import time
from collections.abc import Iterator, Sequence

from store.engine.packing import pack
from store.tables.backlog import Entry
from store.tables.records import Attempt, Status
from streamgen.alarm import TimeLimitReached, time_limit
from streamgen.counting.spectrum import clause_terms, iter_clause_terms
from streamgen.errors import InputError
from streamgen.logic.clauses import Clauses, decode, exactly, prefix_of


def count_batch(
    seed: Clauses,
    terms: int,
    entries: Sequence[Entry],
    budget: float,
    time_slice: float,
    one_by_one: bool,
) -> Iterator[list[Attempt]]:
    """Yield the attempts in order, and start no more of them once the time slice is over."""
    attempts = []
    end = time.monotonic() + time_slice
    for code, key in entries:
        status, reached = _count(seed + decode(code), terms, budget)
        attempts.append(Attempt(code, key, status, pack(reached)))
        if one_by_one:
            yield [attempts.pop()]
        if time.monotonic() >= end:
            break
    yield attempts


def count_slowly(clauses: Clauses, terms: int) -> Iterator[int]:
    """Yield each term as it is found. A sentence that the counter refuses ends early."""
    # The kernel knows no E=k above 1, so restarting it for such a sentence would gain nothing.
    compiled = all(max(prefix_of(clause)) <= exactly(1) for clause in clauses)
    try:
        yield from (_in_passes if compiled else iter_clause_terms)(clauses, terms)
    except InputError:
        return


def _in_passes(clauses: Clauses, terms: int) -> Iterator[int]:
    """The compiled path gives all its terms at once, so ask it for more and more of them.

    Its cost is of high degree in their number, so the last pass outweighs all the others.
    """
    earlier = terms * 3 // 4
    if earlier:
        yield from _in_passes(clauses, earlier)
    yield from clause_terms(clauses, terms)[earlier:]


def _count(clauses: Clauses, terms: int, budget: float) -> tuple[Status, list[int]]:
    try:
        with time_limit(budget):
            reached = clause_terms(clauses, terms)
    except TimeLimitReached:
        return "slow", []
    except InputError:
        return "refused", []
    return "counted" if any(reached) else "zero", reached
