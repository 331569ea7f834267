"""Looking a definition or bare terms up in the OEIS, on request."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from pathlib import Path

from store.dump_index import open_reference
from store.tables import records
from streamgen.errors import InputError
from streamgen.logic.numerals import to_decimal
from streamgen.oeis.lookup import Lookup, Outcome, Term
from streamgen.oeis.matching import TERMS_TO_LOOK_UP, Match
from streamgen.oeis.presenting import Answer, presented
from streamgen.oeis.reference import Reference, indexed_version
from streamgen.rows import are_rows, trimmed
from streamgen.seam.countable import Countable
from streamgen.triangles.derived import Triangle

_SECONDS = 2.0
"""The time for counting more terms of a record when it is shown."""


class NoIndexError(InputError):
    """The database has no index of the OEIS to look in."""


def look_up(
    reference: Reference,
    subject: Countable,
    known: Sequence[Term],
    seconds: float | None,
    also: Sequence[int] = (),
    seeks_transforms: bool = True,
) -> Outcome:
    """Compare the `known` terms or rows, and count on for `seconds`, which may be 0."""
    threshold = subject.threshold
    lookup = Lookup(reference, lambda: threshold, also, seeks_transforms)
    if isinstance(subject, Triangle):
        lookup = lookup._replace(row_zero=lambda: subject.row_zero)
    outcome = lookup.outcome(known)
    if seconds != 0:
        outcome = lookup.settled(outcome, subject.by_size, seconds)
    return outcome._replace(answer=_public(lookup, outcome))


def match_sentence(
    db: Path,
    subject: Countable,
    known: Sequence[Term],
    seconds: float | None,
    seeks_transforms: bool = True,
) -> Answer:
    """Return the `oeis` object, or raise `TimeoutError` if too few terms were counted to decide."""
    with _indexed(db) as reference:
        answer, terms, _ = look_up(reference, subject, known, seconds, (), seeks_transforms)
    if subject.is_triangle:
        if answer["status"] == "pending":
            raise TimeoutError(f"{len(terms)} rows were counted, too few to judge the OEIS's")
        return answer
    # An answer without a match keeps none of the terms that were counted for it.
    if answer["status"] != "no-match" and len(terms) < TERMS_TO_LOOK_UP:
        raise TimeoutError(f"a lookup in the OEIS needs {TERMS_TO_LOOK_UP} terms")
    if answer["status"] == "pending":
        raise TimeoutError(f"{len(terms)} terms were counted, too few to judge the OEIS's")
    return answer


def match_terms(db: Path, terms: Sequence[Term]) -> list[Match]:
    """Return the matches of terms that start at n = 1, or of rows that also start at k = 0.

    Raises:
        InputError: Nothing matches, but with more terms something might.
    """
    if len(kinds := {are_rows([term]) for term in terms}) > 1:
        raise InputError("give either terms or rows, and not a mixture")
    with _indexed(db) as reference:
        lookup = Lookup(reference, lambda: 0, seeks_transforms=False)
        if kinds == {True}:
            lookup, terms = lookup._replace(row_zero=lambda: None), list(map(trimmed, terms))
        answer = _public(lookup, lookup.outcome(terms))
    if answer["status"] == "pending":
        raise InputError(
            f"these {len(terms)} {'rows' if lookup.row_zero else 'terms'} are too few "
            "to judge the OEIS's entries; "
            "give more, or the sentence that counts them"
        )
    return list(answer["matches"])


def with_transforms(answer: Answer, sequence: records.Record, db: Path) -> Answer:
    """Return a record's `oeis` object, looked up afresh if it has no match."""
    if answer["status"] != "no-match" or not indexed_version(db):
        return answer
    with open_reference(db) as reference:
        fresh = look_up(reference, sequence.definition.countable(), sequence.terms, _SECONDS).answer
    if fresh["status"] != "no-match" or "transforms" not in fresh:
        return fresh if fresh["matches"] else answer
    # The live search knows more entries than any dump.
    if answer["source"] == "search":
        added = fresh.keys() & {"transforms", "unchecked", "attribution"}
        return answer | {name: fresh[name] for name in added}
    return fresh


def _indexed(db: Path) -> AbstractContextManager[Reference]:
    if not indexed_version(db):
        raise NoIndexError(
            f"{db} has no OEIS index: run `streamgen oeis sync`, or give oeis_dump, "
            "a folder with the OEIS's files stripped and names"
        )
    return open_reference(db)


def _public(lookup: Lookup, outcome: Outcome) -> Answer:
    numerals = [] if lookup.row_zero else list(map(to_decimal, outcome.terms))
    source = lookup.reference.source if lookup.reference.has_index else {}
    answer = presented(outcome.answer, numerals, lookup.threshold())
    return answer | source
