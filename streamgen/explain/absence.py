"""Finding a sequence by its name, and saying why a name or a search leads to none.

A `place`, such as " in DIR", goes into the messages for a user who may know the folder.
"""

import shlex
from functools import partial
from pathlib import Path

from store.engine import folder
from store.engine.database import Transaction
from store.queries.filters import NEW, Filter
from store.queries.pasted import Query, parse_name
from store.queries.relatives import Named, by_name
from store.tables import catalogue, oeis, ranking
from streamgen.errors import AbsentError
from streamgen.oeis.entries import Entry
from streamgen.oeis.matching import MIN_DIGITS, MIN_TERMS, TERMS_TO_LOOK_UP
from streamgen.oeis.reference import Reference, indexed_version, open_indexes


def resolve(txn: Transaction, db: Path, text: str, place: str = "") -> Named:
    """Return the sequence with this id or A-number, or raise `AbsentError` with the reason."""
    if named := by_name(txn, name := parse_name(text)):
        return named
    raise AbsentError(why_absent(txn, db, name, place))


def why_absent(txn: Transaction, db: Path, name: Query, place: str = "") -> str:
    if name.a_number is None:
        return f"no sequence{place} has the id {(name.id or b'').hex()}"
    number = int(name.a_number[1:])
    with open_indexes(db, partial(oeis.fetched_entry, txn)) as reference:
        entry = reference.entry(number)
        title = entry.name if entry else reference.name(number)
        called = f"{name.a_number} ({title.rstrip('.')})" if title else name.a_number
        if matched := len(oeis.ordinals_matching(txn, name.a_number)):
            them = "one sequence, which" if matched == 1 else f"{matched:,} sequences, all of which"
            return f"{called} is matched to {them} the filters leave out"
        cause = _cause(txn, db, reference, entry, place)
    return f"no sequence{place} is matched to {called}: {cause}"


def why_empty(
    txn: Transaction, db: Path, query: Query | None, wanted: Filter, place: str = ""
) -> str | None:
    """Explain an empty result, if sequences that await comparison could change it.

    They could under a filter by status, and for words, which are sought in entries' names too.
    """
    if query and query.a_number:
        return why_absent(txn, db, query, place)
    pending = oeis.status_counts(txn)["pending"]
    if pending and ("pending" not in wanted.statuses or (query and query.words)):
        state = _awaiting(txn, pending)
    elif NEW in wanted.statuses and "no-match" not in wanted.statuses and _has_unexamined(txn):
        state = "some sequences without a match await comparison with transforms of OEIS entries"
    else:
        return None
    return f"{state}. {_how_to_compare(db, place)}"


def _has_unexamined(txn: Transaction) -> bool:
    return any(run.novelty == ranking.UNEXAMINED for run in ranking.runs(txn))


def _awaiting(txn: Transaction, waiting: int) -> str:
    if not catalogue.size(txn):
        return "the catalogue has no sequences yet"
    verb = "awaits" if waiting == 1 else "await"
    return f"{waiting:,} of the {catalogue.size(txn):,} sequences {verb} comparison with the OEIS"


def _how_to_compare(db: Path, place: str) -> str:
    on_db = f" --db {shlex.quote(str(db))}" if place else ""
    is_running = folder.is_claimed(db)
    if not indexed_version(db):
        command = "oeis sync" if is_running else "serve"
        then = "makes one, and the daemon then compares" if is_running else "makes one and compares"
        return (
            "The database has no index of the OEIS. "
            f"`streamgen {command}{on_db} --oeis-dump DIR` {then} them; "
            "without --oeis-dump, it downloads the dump"
        )
    how = "The daemon is comparing" if is_running else f"`streamgen serve{on_db}` compares"
    return f"{how} them; any that ran out of time before need --retry-timeouts"


def _cause(
    txn: Transaction, db: Path, reference: Reference, entry: Entry | None, place: str
) -> str:
    size, pending = catalogue.size(txn), oeis.status_counts(txn)["pending"]
    if not (version := indexed_version(db)):
        return (
            f"{_awaiting(txn, pending)}. {_how_to_compare(db, place)}. "
            "A search by the entry's terms works without an index"
        )
    if entry is None:
        return "the OEIS {source} of {date} has no terms under this number".format(
            **reference.source
        )
    first = ",".join(entry.terms[:TERMS_TO_LOOK_UP])
    # A match may leave out or differ in an entry's first terms, but not in so late ones.
    if any(term.startswith("-") for term in entry.terms[TERMS_TO_LOOK_UP:]):
        return "it has negative terms, and every sequence here counts something"
    if len(entry.terms) < MIN_TERMS or sum(map(len, entry.terms)) < MIN_DIGITS:
        return (
            f"it is too short to match, which takes {MIN_TERMS} terms with {MIN_DIGITS} digits. "
            f"Search for its terms: {first}"
        )
    sweep = oeis.sweep(txn, version)
    if waiting := max(sweep.last - sweep.done, pending):
        others = ", and none of the others agrees" if waiting < size else ""
        return (
            f"{_awaiting(txn, waiting)}{others}. {_how_to_compare(db, place)}. "
            f"Meanwhile, search for its terms: {first}"
        )
    return (
        f"none of the {size:,} sequences mined so far agrees with its terms, {first},… "
        "A sentence that is longer, or outside this search, may still count it"
    )
