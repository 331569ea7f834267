"""Looking one sequence up: as it is, without its regular zeros, and then as a transform.

A triangle is looked up in each of its layouts. Its terms here are rows, and lengths count those.
The daemon and the commands all come here, so `match` and `new` mean the same everywhere.
"""

import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from itertools import islice, repeat
from typing import Any, NamedTuple, TypeAlias

from streamgen.alarm import TimeLimitReached, time_limit
from streamgen.errors import until_refused
from streamgen.oeis import ATTRIBUTION, aligning
from streamgen.oeis.matching import terms_to_look_up
from streamgen.oeis.presenting import Answer, past_threshold
from streamgen.oeis.reference import Reference
from streamgen.oeis.row_matching import RowComparison, anchored_runs, rows_to_look_up
from streamgen.oeis.transforms import transforms_of
from streamgen.rows import Row

Term: TypeAlias = Any
"""An integer, a fraction, or a row of a triangle."""
Counter: TypeAlias = Callable[[int], Iterable[Term]]
"""A function that gives so many terms, from n = 1."""

_LEAST_PAUSE = 0.01


class Outcome(NamedTuple):
    answer: Answer
    """It lacks `source`, and is `pending` while the terms are too few for any verdict."""
    terms: Sequence[Term]
    terms_needed: int

    @property
    def is_final(self) -> bool:
        return len(self.terms) >= self.terms_needed


class Lookup(NamedTuple):
    reference: Reference
    threshold: Callable[[], int]
    """Gives the n that a match must reach: `E<=60 x U(x)` is 2^n up to n = 60. It is lazy."""
    also: Sequence[int] = ()
    """The numbers of entries to compare with, besides those that the indexes suggest."""
    seeks_transforms: bool = True
    row_zero: Callable[[], Row | None] | None = None
    """Only a triangle has it. It gives row 0, or None where that is a matter of convention."""

    def outcome(self, terms: Sequence[Term]) -> Outcome:
        """Compare these terms, without counting any more."""
        if self.row_zero:
            return self._of_rows(terms, self.row_zero)
        needed = terms_to_look_up(aligning.zeros_of(terms))
        answer: Answer = {"status": "no-match", "matches": ()}
        if self.also or self.reference.sieve.may_have(terms):
            numerals = aligning.numerals_of(terms)
            comparison = self.reference.compare(numerals, self.also)
            needed = max(needed, comparison.terms_needed)
            if matches := tuple(comparison.matches()):
                answer = past_threshold(
                    {"status": "match", "matches": matches}, numerals, self.threshold()
                )
        if not any(terms):
            needed = max(needed, self.threshold())
        if not answer["matches"] and len(terms) < needed:
            answer["status"] = "pending"
        elif not answer["matches"] and self.seeks_transforms and self.reference.has_index:
            whole = terms if all(map(isinstance, terms, repeat(int))) else ()
            found, needed = transforms_of(self.reference, whole, self.threshold)
            # Until each candidate is decided, a sequence without a transform is not yet new.
            if found or len(terms) >= needed:
                answer["transforms"] = found
        if any(answer.get(part) for part in ("matches", "unchecked", "transforms")):
            answer["attribution"] = ATTRIBUTION
        return Outcome(answer, terms, needed)

    def settled(self, outcome: Outcome, count: Counter, seconds: float | None) -> Outcome:
        """Count more terms until every candidate has ended or is refuted, or the time is up."""
        terms, known = list(outcome.terms), len(outcome.terms)
        with suppress(TimeLimitReached), time_limit(seconds):
            while not outcome.is_final:
                had, due = len(terms), time.monotonic() + _LEAST_PAUSE
                for term in islice(until_refused(count(outcome.terms_needed)), had, None):
                    terms.append(term)
                    # A late term can take minutes, so a refutation must be seen before it.
                    if (started := time.monotonic()) > due:
                        if (outcome := self.outcome(terms[:])).is_final:
                            break
                        due = time.monotonic() + max(_LEAST_PAUSE, time.monotonic() - started)
                if len(terms) == had:
                    break
                outcome = self._latest(outcome, terms)
        outcome = self._latest(outcome, terms)
        # How far the count overshot depends on the clock, and what is stored must not.
        return outcome._replace(terms=terms[: max(known, outcome.terms_needed)])

    def _of_rows(self, rows: Sequence[Row], row_zero: Callable[[], Row | None]) -> Outcome:
        runs = filter(self.reference.sieve.may_have_run, anchored_runs(rows))
        numbers = self.reference.with_runs(map(aligning.numerals_of, runs))
        answer: Answer = {"status": "no-match", "matches": (), "as_triangle": True}
        needed = rows_to_look_up(rows)
        if entries := list(filter(None, map(self.reference.entry, {*numbers, *self.also}))):
            comparison = RowComparison(rows, row_zero(), entries)
            needed = max(needed, comparison.terms_needed)
            if matches := tuple(comparison.matches()):
                answer |= {"status": "match", "matches": matches, "attribution": ATTRIBUTION}
                answer = past_threshold(answer, (), self.threshold())
        if not answer["matches"] and len(rows) < needed:
            answer["status"] = "pending"
        elif not answer["matches"] and self.reference.has_index:
            # Flat rows have no transforms, and this says that none is left to seek.
            answer["transforms"] = ()
        return Outcome(answer, rows, needed)

    def _latest(self, outcome: Outcome, terms: list[Term]) -> Outcome:
        return outcome if len(outcome.terms) == len(terms) else self.outcome(terms[:])
