"""Looking a definition or bare terms up in the OEIS, on request."""

from collections.abc import Sequence
from pathlib import Path

from store.dump_index import open_reference
from store.tables import records
from streamgen.errors import InputError
from streamgen.logic.numerals import to_decimal
from streamgen.oeis.lookup import Lookup, Outcome, Term
from streamgen.oeis.matching import TERMS_TO_LOOK_UP, Match
from streamgen.oeis.presenting import Answer, presented
from streamgen.oeis.reference import Reference
from streamgen.seam.countable import Countable

_SECONDS = 2.0
"""For counting a record on, when it is shown."""


def lookup_for(reference: Reference, subject: Countable) -> Lookup:
    reach = subject.threshold
    return Lookup(reference, lambda: reach)


def look_up(
    lookup: Lookup, subject: Countable, known: Sequence[Term], seconds: float | None
) -> Outcome:
    """Counting on has `seconds`, which may be 0. The answer is as a record would show it."""
    outcome = lookup.outcome(known)
    if seconds != 0:
        outcome = lookup.settled(outcome, subject.terms, seconds)
    return outcome._replace(answer=_public(lookup, outcome))


def match_sentence(
    lookup: Lookup, subject: Countable, known: Sequence[Term], seconds: float | None
) -> Answer:
    """Raises `TimeoutError` if there was no time for enough terms to decide."""
    answer, terms, _ = look_up(lookup, subject, known, seconds)
    if len(terms) < TERMS_TO_LOOK_UP:
        raise TimeoutError(f"a lookup in the OEIS needs {TERMS_TO_LOOK_UP} terms")
    if answer["status"] == "pending":
        raise TimeoutError(f"{len(terms)} terms were counted, too few to judge the OEIS's")
    return answer


def looked_up(subject: Countable, db: Path, seconds: float) -> Answer:
    """Give an `oeis` object, which is pending, with a `note`, if there is no answer."""
    with open_reference(db) as reference:
        note = "this database has no index of the OEIS"
        try:
            if reference.has_index:
                return match_sentence(lookup_for(reference, subject), subject, (), seconds)
        except TimeoutError as error:
            note = f"{error}, and the time was up"
    return {"status": "pending", "matches": [], "note": note}


def match_terms(reference: Reference, terms: Sequence[Term]) -> list[Match]:
    """The matches of terms that start at n = 1.

    Raises:
        InputError: Nothing matches, but with more terms something might.
    """
    lookup = Lookup(reference, lambda: 0, seeks_transforms=False)
    answer = _public(lookup, lookup.outcome(terms))
    if answer["status"] == "pending":
        raise InputError(
            f"these {len(terms)} terms are too few to judge the OEIS's entries; "
            "give more, or the sentence that counts them"
        )
    return list(answer["matches"])


def with_transforms(answer: Answer, sequence: records.Record, db: Path) -> Answer:
    """A record's `oeis` object, looked up afresh if it has no match."""
    if answer["status"] != "no-match":
        return answer
    with open_reference(db) as reference:
        if not reference.has_index:
            return answer
        own = sequence.definition.countable()
        fresh = look_up(lookup_for(reference, own), own, sequence.terms, _SECONDS).answer
    if fresh["status"] != "no-match" or "transforms" not in fresh:
        return fresh if fresh["matches"] else answer
    # The live search knows more entries than any dump.
    if answer["source"] == "search":
        added = fresh.keys() & {"transforms", "unchecked", "attribution"}
        return answer | {name: fresh[name] for name in added}
    return fresh


def _public(lookup: Lookup, outcome: Outcome) -> Answer:
    numerals = list(map(to_decimal, outcome.terms))
    source = lookup.reference.source if lookup.reference.has_index else {}
    answer = presented(outcome.answer, numerals, lookup.threshold())
    return answer | source
