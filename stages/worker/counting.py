"""The counting jobs: many sentences on a short budget, or one term by term."""

import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial

from store.engine.packing import pack
from store.tables.backlog import Waiting
from store.tables.records import Attempt
from streamgen.alarm import TimeLimitReached, time_limit
from streamgen.counting.spectrum import clause_terms, iter_clause_terms
from streamgen.errors import InputError
from streamgen.logic.clauses import Clauses, Definition

BUDGET = 2.0
"""Seconds for a sentence's first attempt."""


def count_batch(
    seed: Clauses,
    terms: int,
    sentences: Sequence[Waiting],
    budget: float,
    time_slice: float,
    one_by_one: bool,
) -> Iterator[list[Attempt]]:
    """Yield the attempts in order, and start no more of them once the time slice is over."""
    attempts = []
    end = time.monotonic() + time_slice
    for code, key in sentences:
        attempts.append(count_briefly(Definition(code, seed), terms, budget, key))
        if one_by_one:
            yield [attempts.pop()]
        if time.monotonic() >= end:
            break
    yield attempts


def count_slowly(clauses: Clauses, terms: int, is_frugal: bool = True) -> Iterator[int]:
    """Yield each term as it is found. A sentence that the counter refuses ends early."""
    with suppress(InputError):
        yield from iter_clause_terms(clauses, terms, is_frugal)


def count_briefly(
    definition: Definition, terms: int, budget: float = BUDGET, key: bytes = b""
) -> Attempt:
    attempt = partial(Attempt, definition.code, key)
    try:
        with time_limit(budget):
            reached = clause_terms(definition.clauses, terms)
    except (TimeLimitReached, InputError) as error:
        return attempt("refused" if isinstance(error, InputError) else "slow", pack(()))
    return attempt("counted" if any(reached) else "zero", pack(reached))
