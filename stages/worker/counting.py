"""The counting jobs: many sentences on a short budget, or one term by term."""

import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

from stages.worker.rows import seal
from store.engine.packing import pack
from store.tables.backlog import Waiting
from store.tables.records import Attempt
from streamgen.alarm import TimeLimitReached, time_limit
from streamgen.counting.spectrum import clause_terms
from streamgen.errors import InputError
from streamgen.logic.clauses import Clauses, Definition
from streamgen.search.families.definition import AnyDefinition, definition_of
from streamgen.search.families.disputes import Dispute
from streamgen.search.families.terms import iter_definition_terms, iter_identifying
from streamgen.search.families.words.languages import recurrence_bound

BUDGET = 2.0
"""Seconds for a sentence's first attempt."""
_SHARED = 0.02
"""The part of its budget that a sentence may lose to those before it."""


def count_batch(
    seed: Clauses,
    terms: int,
    sentences: Sequence[Waiting],
    budget: float,
    time_slice: float,
    one_by_one: bool,
) -> Iterator[Sequence[Attempt]]:
    """Yield the attempts in order, and start no more of them once the time slice is over."""
    attempts: list[Attempt] = []
    sentences = sentences[:]
    end = time.monotonic() + time_slice
    while len(attempts) < len(sentences):
        done = len(attempts)
        # Setting an alarm costs as much as a count, so those that start together share one.
        until = 0 if one_by_one else min(end, time.monotonic() + budget * _SHARED)
        try:
            with time_limit(budget):
                for code, key in islice(sentences, done, None):
                    attempts.append(_attempt(definition_of(code, seed), terms, key))
                    if time.monotonic() >= until:
                        break
        except TimeLimitReached:
            overrun = sentences[len(attempts) : len(attempts) + 1]
            attempts += map(overran, overrun)
        if one_by_one:
            yield attempts[done:]
        if time.monotonic() >= end:
            break
    yield [] if one_by_one else seal(attempts, Attempt)


def overran(sentence: Waiting) -> Attempt:
    """The attempt that sends it to the slow lane."""
    return Attempt(*sentence, "slow", pack(()))


def count_slowly(definition: AnyDefinition, terms: int, is_frugal: bool = True) -> Iterator[int]:
    """Yield each term as it is found. A sentence that the counter refuses ends early."""
    with suppress(InputError):
        yield from iter_definition_terms(definition, terms, is_frugal)


def identify_slowly(definition: AnyDefinition, terms: int) -> Iterator[Attempt]:
    """Yield how the attempt stands, as `slow`, whenever there are more terms, and then its end."""
    reached: list[int] = []
    try:
        if isinstance(definition, Definition):
            for term in iter_definition_terms(definition, terms, is_frugal=True):
                reached.append(term)
                yield Attempt(definition.code, b"", "slow", pack(reached))
        else:
            for reached in iter_identifying(definition, terms):
                yield Attempt(definition.code, b"", "slow", pack(reached))
    except InputError:
        yield Attempt(definition.code, b"", "refused", pack(reached))
    else:
        yield _counted(definition, b"", reached)


def settle_slowly(dispute: Dispute) -> Iterator[Sequence[int]]:
    """Yield the definition's terms once they tell it from its rival, or reach the threshold."""
    with suppress(InputError):
        yield dispute.settled().own.terms


def count_briefly(
    definition: AnyDefinition, terms: int, budget: float = BUDGET, key: bytes = b""
) -> Attempt:
    try:
        with time_limit(budget):
            return _attempt(definition, terms, key)
    except TimeLimitReached:
        return overran((definition.code, key))


def _attempt(definition: AnyDefinition, terms: int, key: bytes) -> Attempt:
    try:
        if isinstance(definition, Definition):
            reached = clause_terms(definition.clauses, terms)
        else:
            *_, reached = iter_identifying(definition, terms)
    except InputError:
        return Attempt(definition.code, key, "refused", pack(()))
    return _counted(definition, key, reached)


def _counted(definition: AnyDefinition, key: bytes, terms: list[int]) -> Attempt:
    bound = 0 if isinstance(definition, Definition) else recurrence_bound(definition)
    return Attempt(definition.code, key, "counted" if any(terms) else "zero", pack(terms), bound)
