"""The lookup's jobs: index a dump, screen the catalogue, and compare sequences with candidates."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from itertools import islice
from operator import itemgetter
from pathlib import Path
from typing import Any, NamedTuple

from stages.worker.counting import count_slowly
from store.engine.database import Patience, Store, open_reader
from store.tables import catalogue, oeis
from store.tables.oeis import Answer
from store.tables.oeis_queue import Task
from store.tables.records import Sequence
from streamgen.logic.numerals import to_decimal
from streamgen.oeis import ATTRIBUTION
from streamgen.oeis.dumps import Dump, DumpError
from streamgen.oeis.index import About, Index, build, index_path, open_index
from streamgen.oeis.matching import TERMS_TO_LOOK_UP, Comparison
from streamgen.search.families.definition import AnyDefinition


class Screening(NamedTuple):
    version: str
    last: int
    misses: list[int]
    answer: Answer
    """What the misses are told."""
    to_compare: list[int]


class Verdict(NamedTuple):
    definition: AnyDefinition | None
    """What gave the terms."""
    terms: list[int]
    answer: Answer | None
    """None if there is no real answer."""


def build_index(dump: Dump, db: Path) -> Iterator[About | str]:
    """Yield what was indexed, or why nothing was."""
    try:
        yield build(dump, index_path(db))
    except (DumpError, OSError) as error:
        yield str(error)


def screen(db: Path, limit: int) -> Iterator[Screening | None]:
    """Sort the next sequences into those that have candidates and those that have none."""
    with _open(db) as (store, index), store.read() as txn:
        if index is None:
            yield None
            return
        about = index.about
        ordinal = first = oeis.screened(txn, about.version)
        misses, to_compare = [], []
        for sequence in islice(catalogue.sequences_after(txn, first), limit):
            ordinal += 1
            terms = [to_decimal(term) for term in sequence.terms[: _screened(sequence)]]
            old = sequence.oeis
            if (
                len(terms) < TERMS_TO_LOOK_UP
                or (old and old["matches"])
                or _may_match(index, terms)
            ):
                to_compare.append(ordinal)
            elif not old or old["source"] != "search" or old["date"] < about.date:
                misses.append(ordinal)
    yield Screening(about.version, ordinal, misses, _answer([], "dump", about.date), to_compare)


def find_open(db: Path, after: int, limit: int) -> Iterator[list[int]]:
    """Of the next sequences, those whose last comparison may have been cut short.

    The store does not record that. It shows in an answer that is missing or older than the dump,
    and may hide behind any match, since a candidate is not listed until enough of it agrees.
    """
    with _open(db) as (store, index), store.read() as txn:
        screened = oeis.screened(txn, index.about.version) if index else 0

        def is_open(ordinal: int, answer: Answer | None) -> bool:
            if index:
                is_settled = answer and not answer["matches"] and answer["date"] >= index.about.date
                return ordinal <= screened and not is_settled
            # A match whose entry is not at hand would be lost.
            numbers = oeis.numbers_in(answer)
            return bool(numbers) and all(oeis.latest_entry(txn, None, number) for number in numbers)

        sequences = enumerate(islice(catalogue.sequences_after(txn, after), limit), after + 1)
        ordinals = [ordinal for ordinal, sequence in sequences if is_open(ordinal, sequence.oeis)]
    yield ordinals


def compare(db: Path, task: Task) -> Iterator[Verdict]:
    """Count on until every candidate is decided. Each verdict supersedes the one before.

    There is one whenever counting is about to go on, so the last outlives a kill.
    """
    with _open(db) as (store, index):
        with store.read() as txn:
            sequence = catalogue.get(txn, task.ordinal)
        terms = list(sequence.terms)
        if len(terms) < TERMS_TO_LOOK_UP:
            yield Verdict(sequence.definition, terms, None)
            terms = list(count_slowly(sequence.definition, TERMS_TO_LOOK_UP))
            if len(terms) < TERMS_TO_LOOK_UP:
                return
        numerals = [to_decimal(term) for term in terms]
        numbers = {*task.hits, *oeis.numbers_in(sequence.oeis)}
        numbers |= index.candidates(numerals) if index else set()
        with store.read() as txn:
            entries = [oeis.latest_entry(txn, index, number) for number in numbers]
        source = _source(sequence, task, index)
    comparison = Comparison(numerals, filter(None, entries))

    def verdict() -> Verdict:
        matches = comparison.matches()
        answer = None
        if matches:
            answer = _answer(matches, *(source or ("search", today())))
        elif source and comparison.is_decided:
            answer = _answer([], *source)
        # Only a match shows that later terms are worth their space.
        return Verdict(sequence.definition, terms if matches else [], answer)

    later = islice(
        count_slowly(sequence.definition, comparison.terms_needed, is_frugal=False),
        len(terms),
        None,
    )
    yield verdict()
    while not comparison.is_decided and (term := next(later, None)) is not None:
        terms.append(term)
        comparison.add(to_decimal(term))
        yield verdict()


def today() -> str:
    return datetime.now(UTC).date().isoformat()


@contextmanager
def _open(db: Path) -> Iterator[tuple[Store, Index | None]]:
    with open_reader(db, Patience(seconds=0)) as store, open_index(index_path(db)) as index:
        yield store, index


def _screened(sequence: Sequence) -> int:
    """How many terms to screen by. Those that only its own definition was counted to may change."""
    return max(TERMS_TO_LOOK_UP, sequence.length)


def _may_match(index: Index, terms: list[str]) -> bool:
    """Most sequences have no candidate, and are spared the comparison."""
    entries = list(filter(None, map(index.entry, index.candidates(terms))))
    return bool(entries and Comparison(terms, entries).terms_needed)


def _source(sequence: Sequence, task: Task, index: Index | None) -> tuple[str, str] | None:
    """The latest real answer, as its source and date."""
    if task.searched:
        return "search", task.searched
    sources = []
    if sequence.oeis and (sequence.oeis["source"] == "search" or not index):
        sources.append((sequence.oeis["source"], sequence.oeis["date"]))
    if index:
        sources.append(("dump", index.about.date))
    return max(sources, key=itemgetter(1), default=None)


def _answer(matches: list[dict[str, Any]], source: str, date: str) -> Answer:
    status = "match" if matches else "no-match"
    answer = {"status": status, "matches": tuple(matches), "source": source, "date": date}
    return answer | {"attribution": ATTRIBUTION} if matches else answer
