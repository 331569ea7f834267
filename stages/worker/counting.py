"""The counting jobs: many sentences on a short budget, or one term by term."""

import signal
import time
from collections.abc import Iterator, Sequence
from typing import NoReturn

from store.backlog import Entry
from store.records import Attempt, Status, pack
from streamgen.counting.spectrum import clause_terms, iter_clause_terms
from streamgen.logic.clauses import Clauses, decode
from streamgen.logic.errors import InputError


class _Overrun(BaseException):
    """Not an `Exception`, so that nothing in the counter can swallow it."""


def count_batch(
    seed: Clauses, terms: int, entries: Sequence[Entry], budget: float, report_every: float
) -> Iterator[list[Attempt]]:
    """Yield the attempts in order, between sentences, whenever `report_every` seconds are up."""
    signal.signal(signal.SIGALRM, _interrupt)
    attempts = []
    reported = time.monotonic()
    for code, key in entries:
        status, reached = _count(seed + decode(code), terms, budget)
        attempts.append(Attempt(code, key, status, pack(reached)))
        if time.monotonic() - reported >= report_every:
            yield attempts
            attempts = []
            reported = time.monotonic()
    yield attempts


def count_slowly(clauses: Clauses, terms: int) -> Iterator[int]:
    """Yield each term as it is found. A sentence that the counter refuses ends early."""
    try:
        yield from iter_clause_terms(clauses, terms)
    except InputError:
        return


def _count(clauses: Clauses, terms: int, budget: float) -> tuple[Status, list[int]]:
    try:
        try:
            signal.setitimer(signal.ITIMER_REAL, budget)
            reached = clause_terms(clauses, terms)
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
    except _Overrun:
        return "slow", []
    except InputError:
        return "refused", []
    return "counted" if any(reached) else "zero", reached


def _interrupt(*_: object) -> NoReturn:
    raise _Overrun
