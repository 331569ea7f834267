"""The stored sequences that have a typed definition's terms, and how far that is known.

The first terms find the candidates. Then whichever side has fewer terms is counted on, as time
allows, and every term that both have is compared.
"""

import re
import time
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from store.engine.database import Store
from store.queries.alignment import is_evidence
from store.queries.filters import Filter
from store.queries.finding import Search
from store.queries.pasted import Query
from store.queries.public import public_record
from store.tables import catalogue, shifts
from store.tables.records import Member, Record, ids_of
from streamgen.alarm import take_within
from streamgen.errors import InputError, until_refused
from streamgen.explain.extending import in_passes, recounted
from streamgen.interest.shifts import LEAST_OVERLAP, shift_between
from streamgen.logic.printing import format_sentence
from streamgen.logic.syntax import arities
from streamgen.seam.countable import Countable
from streamgen.seam.definition import Described
from streamgen.seam.lengths import LINE, ROW_LINE
from streamgen.triangles.derived import Triangle

SECONDS = 2.0
"""The time for each of three counts: the first terms, the records' next ones, and its own."""
_SEARCH_SECONDS = 0.5
_MOST_CANDIDATES, _MOST_RESULTS = 200, 20
_LEAST_TERMS = 5
_PAST_THRESHOLD = 2
"""The terms are sought up to this multiple of the n by which a definition's numbers matter."""


class Candidate(NamedTuple):
    """A record whose a(n) may be the typed a(n + `by`)."""

    record: Record
    by: int = 0

    def pairs(self, ours: Sequence[Any], theirs: Sequence[Any]) -> list[tuple[Any, Any]]:
        """The terms that both have, ours and then theirs."""
        return list(zip(ours[max(self.by, 0) :], theirs[max(-self.by, 0) :], strict=False))


def equinumerous(store: Store, subject: Countable, most: int) -> dict[str, Any]:
    """Compare at most so many terms or rows of a definition with the catalogue's."""
    terms = _first_terms(subject, most)
    if note := _why_not_sought(terms, subject.is_triangle):
        return {"counted": len(terms), "results": [], "complete": False, "note": note}
    candidates, is_complete = _candidates(store, terms, subject.is_triangle)
    goals = (_goal(subject, each) for each in candidates)
    if (goal := min(most, max(goals, default=0))) > len(terms):
        longer = take_within(SECONDS, until_refused(in_passes(subject, goal, len(terms))))
        terms = max(terms, longer, key=len)
    results, deadline = list[dict[str, Any]](), time.monotonic() + SECONDS
    for place, candidate in enumerate(candidates):
        left = deadline - time.monotonic()
        share = left / min(len(candidates) - place, 2)
        results += filter(None, [_compared(subject, terms, candidate, share)])
    results.sort(key=lambda each: (not each["same"], bool(each["by"]), -each["agreement"]["terms"]))
    is_complete = is_complete and len(results) <= _MOST_RESULTS
    return {"counted": len(terms), "results": results[:_MOST_RESULTS], "complete": is_complete}


def record_of(store: Store, subject: Countable) -> Record | None:
    """Find the record whose own definition this is."""
    terms = _first_terms(subject, LINE.most, SECONDS / 2)
    if _why_not_sought(terms, subject.is_triangle):
        return None
    owners = (each for each in _owners(store, terms) if _is_same(subject, each.definition))
    return next((each for each in owners if _agrees(terms, Candidate(each), each.terms)), None)


def _first_terms(subject: Countable, most: int, seconds: float = SECONDS) -> list[Any]:
    """Count those that fill a data line, as the miner does, or as many as there is time for."""
    line, terms = ROW_LINE if subject.is_triangle else LINE, list[Any]()

    def counting() -> Iterator[None]:
        for term in until_refused(in_passes(subject, min(most, line.most))):
            terms.append(term)
            if len(terms) >= 2 * _LEAST_TERMS and line.is_reached(terms, 0):
                return
            yield

    take_within(seconds, counting())
    return terms


def _why_not_sought(terms: list[Any], is_triangle: bool) -> str | None:
    counts = _flat(terms, is_triangle)
    if len(terms) < _LEAST_TERMS:
        return f"{len(terms)} {'rows' if is_triangle else 'terms'} are too few to compare"
    if any(each.denominator != 1 or each < 0 for each in counts):
        return "the catalogue has only counts, and some of these are fractions or negative"
    return None if any(counts) else f"there are no objects up to n = {len(terms)}"


def _candidates(store: Store, terms: list[Any], is_triangle: bool) -> tuple[list[Candidate], bool]:
    """List the records whose stored terms fit, and tell whether those are all."""
    numbers = tuple(map(int, _flat(terms, is_triangle)))
    search = Search(Query(terms=numbers), Filter(), _MOST_CANDIDATES, unfolds=True)
    search.run(store, _SEARCH_SECONDS)
    found = [Candidate(each) for each in _owners(store, terms)]
    found += [Candidate(hit.sequence) for hit in search.hits]
    if not is_triangle:
        with store.read() as txn:
            near = shifts.candidates(txn, shifts.entry_of(numbers))[:_MOST_CANDIDATES]
            records = [catalogue.get(txn, ordinal) for ordinal in near]
        found += [Candidate(each, shift_between(each.terms, numbers)) for each in records]
    fitting: dict[bytes, Candidate] = {}
    for each in found:
        if each.record.is_triangle == is_triangle and _agrees(terms, each, each.record.terms):
            fitting.setdefault(each.record.id, each)
    return list(fitting.values()), search.resume is None


def _owners(store: Store, terms: list[Any]) -> list[Record]:
    """The records to which the ids of these terms lead, that of the most terms first."""
    with store.read() as txn:
        ids = reversed(ids_of(tuple(terms), txn.settings["terms"]))
        return [held[1] for identity in ids if (held := catalogue.find(txn, identity))]


def _goal(subject: Countable, candidate: Candidate) -> int:
    """How many of our terms it takes to meet all of a record's, and to pass both thresholds."""
    record, by = candidate
    if _is_same(subject, record.definition):
        return 0
    return max(len(record.terms) + by, _PAST_THRESHOLD * _threshold(subject, candidate))


def _threshold(subject: Countable, candidate: Candidate) -> int:
    """Our n by which the numbers in both definitions have had room to matter."""
    return max(subject.threshold, candidate.record.definition.threshold + candidate.by)


def _compared(
    subject: Countable, terms: list[Any], candidate: Candidate, seconds: float
) -> dict[str, Any] | None:
    """Count the record on beside our terms. Give None if they part, or agree on too little."""
    record, by = candidate
    theirs: Sequence[Any] = record.terms
    if not _agrees(terms, candidate, theirs):
        return None
    is_own = not by and _is_same(subject, record.definition)
    if not is_own and len(theirs) + by < len(terms) and seconds > 0:
        longer = take_within(seconds, _until_parting(terms, candidate))
        theirs = max(theirs, longer, key=len)
        if not _agrees(terms, candidate, theirs):
            return None
    agreed = [ours for ours, _ in candidate.pairs(terms, theirs)]
    is_same = not by and any(_is_same(subject, record.decode(m.code)) for m in record.members)
    last = len(agreed) + max(by, 0)
    rest = [*terms[last:], *theirs[last - by :]]
    if not is_same and not _is_telling(agreed, rest, subject.is_triangle):
        return None
    own = Member(b"", len(agreed), subject.recurrence_bound)
    is_proved = is_own or own.is_proved_equal(record.best._replace(length=len(agreed)))
    agreement: dict[str, Any] = {"proved": is_proved, "terms": len(agreed)}
    if not is_proved and last < _threshold(subject, candidate):
        agreement["unchecked"] = True
    relation = {"same": is_same, "own": is_own, "by": by, "agreement": agreement}
    return {**public_record(record), **relation}


def _until_parting(terms: list[Any], candidate: Candidate) -> Iterator[Any]:
    """Yield a record's terms as far as ours go, up to the first that differs."""
    record, by = candidate
    try:
        for place, term in enumerate(recounted(record, len(terms) - by), by):
            yield term
            if place >= 0 and term != terms[place]:
                return
    except InputError:
        return


def _agrees(terms: list[Any], candidate: Candidate, theirs: Sequence[Any]) -> bool:
    return all(ours == other for ours, other in candidate.pairs(terms, theirs))


def _is_telling(agreed: list[Any], rest: list[Any], is_triangle: bool) -> bool:
    """Ten zeros say nothing of a definition whose objects start at n = 11."""
    counts = _flat(agreed, is_triangle)
    is_long = len(agreed) >= LEAST_OVERLAP and any(counts)
    return is_long or is_evidence(tuple(counts), _flat(rest, is_triangle))


def _is_same(subject: Described, other: Described) -> bool:
    """They have one name, or a typed sentence differs only in the names of its predicates."""
    sentence = subject.sentence
    if subject.name == other.name and not (sentence and (sentence.weights or sentence.evidence)):
        return True
    form = None if subject.family_name else _form_of(subject)
    return form is not None and form == _form_of(other)


def _form_of(subject: Described) -> str | None:
    """Write its sentence, and a triangle's statistic, with the predicates numbered in order."""
    base, by = subject, ""
    if isinstance(subject, Triangle):
        base, by = subject.base, f" by {subject.statistic.what}"
    if not (sentence := base.sentence):
        return None
    predicates, numbers = arities(sentence.formula), dict[str, str]()

    def numbered(word: re.Match[str]) -> str:
        return numbers.setdefault(word[0], f"#{len(numbers)}") if word[0] in predicates else word[0]

    # A quantifier is taken with its variable, since a predicate may be called E or V too.
    return re.sub(r"[EV](?:[<>=]\S+)? \w+|\w+", numbered, format_sentence(sentence) + by)


def _flat(terms: Iterable[Any], is_triangle: bool) -> list[Any]:
    return [each for row in terms for each in row] if is_triangle else list(terms)
