"""Why an id or an A-number names no sequence of a catalogue."""

from pathlib import Path

from store.engine.database import Transaction
from store.queries.pasted import Query
from store.tables import catalogue, oeis
from streamgen.oeis.entries import Entry
from streamgen.oeis.index import Index, index_path, open_index
from streamgen.oeis.matching import MIN_DIGITS, MIN_TERMS, TERMS_TO_LOOK_UP


def why_absent(txn: Transaction, db: Path, name: Query, place: str = "") -> str:
    """Say it in a sentence or two. `place`, such as " in DIR", is for who may know the folder."""
    if name.a_number is None:
        return f"no sequence{place} has the id {(name.id or b'').hex()}"
    number = int(name.a_number[1:])
    with open_index(index_path(db)) as index:
        entry = oeis.latest_entry(txn, index, number)
        title = entry.name if entry else index.name(number) if index else ""
        called = f"{name.a_number} ({title.rstrip('.')})" if title else name.a_number
        if matched := len(oeis.ordinals_matching(txn, name.a_number)):
            them = "one sequence, which" if matched == 1 else f"{matched:,} sequences, all of which"
            return f"{called} is matched to {them} the filters leave out"
        return f"no sequence{place} is matched to {called}: {_cause(txn, index, entry)}"


def _cause(txn: Transaction, index: Index | None, entry: Entry | None) -> str:
    if index is None:
        return (
            "the database has no index of the OEIS to compare its sequences with. "
            "`streamgen serve` makes one, from --oeis-dump DIR if it is offline. "
            "A search by the entry's terms works without it"
        )
    if entry is None:
        return f"the OEIS dump of {index.about.date} has no terms under this number"
    first = ",".join(entry.terms[:TERMS_TO_LOOK_UP])
    # A match may leave out or differ in an entry's first terms, but not in so late ones.
    if any(term.startswith("-") for term in entry.terms[TERMS_TO_LOOK_UP:]):
        return "it has negative terms, and every sequence here counts something"
    if len(entry.terms) < MIN_TERMS or sum(map(len, entry.terms)) < MIN_DIGITS:
        return (
            f"it is too short to match, which takes {MIN_TERMS} terms with {MIN_DIGITS} digits. "
            f"Search for its terms: {first}"
        )
    size = catalogue.size(txn)
    unscreened = size - oeis.screened(txn, index.about.version)
    if waiting := max(unscreened, oeis.status_counts(txn)["pending"]):
        others = ", and none of the others agrees" if waiting < size else ""
        command = "streamgen serve" if unscreened else "streamgen serve --retry-timeouts"
        return (
            f"{waiting:,} of the {size:,} sequences have yet to be compared with the OEIS dump"
            f"{others}. `{command}` compares them. Meanwhile, search for its terms: {first}"
        )
    return (
        f"none of the {size:,} sequences mined so far agrees with its terms, {first},… "
        "A sentence that is longer, or outside this search, may still count it"
    )
