"""What to say beside a search, above all an empty one: what it covers, and what to try.

Nothing here says that the catalogue lacks a query. Only the caller knows whether its own search
reached the end. A query is proposed only if a short search has found something with it.
"""

import shlex
import time
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice, takewhile
from pathlib import Path
from typing import Any, TypeAlias, TypeVar
from urllib.parse import quote

from store.dump_index import open_reference
from store.engine.database import Store
from store.queries.filters import Filter
from store.queries.finding import Hit
from store.queries.pasted import Query, Terms, parse_query
from store.queries.transformed import TransformSearch
from store.queries.words import words_in
from store.sharing import shared_reader
from streamgen.errors import InputError
from streamgen.explain.counting_on import MustCountError
from streamgen.explain.coverage import covered
from streamgen.explain.dump_entries import InDump, in_dump, numerals
from streamgen.explain.searching import answer
from streamgen.logic.numerals import to_decimal
from streamgen.oeis import ATTRIBUTION
from streamgen.oeis.entries import format_number
from streamgen.oeis.occurrences import Occurrence, is_telling

Try: TypeAlias = dict[str, Any]
T = TypeVar("T")

_SECONDS = 0.03
"""The time for each search that tests a proposal."""
_SECONDS_IN_ALL = 1.0
"""The CPU time for all of those that doubt a term, and again for all that test a run of terms."""
_MOST_TERMS, _MOST_WORDS = 40, 6
"""So many of a query's first terms or words are doubted, one at a time."""
_LONGEST_QUERY = 2000
"""The characters of a proposal, which has to fit an address."""
_OEIS_CHARACTERS = 120
"""An entry shows about 200, and oeis.org finds none with a query that goes past them."""


def about(text: str, db: Path) -> dict[str, Any]:
    """Give the `Miss` of a query's text, or raise `InputError` if it is no query."""
    reader = shared_reader(db)
    return about_query(reader.store, db, parse_query(text), text)


def about_query(
    store: Store, db: Path, query: Query, text: str, names_db: bool = False
) -> dict[str, Any]:
    """As `about`. It `names_db` in a command only for a user who may know the folder."""
    kind, is_found = _kind(query), finds_anything(store, query)
    with store.read() as txn:
        searched = covered(txn, db, query)
    with open_reference(db, store) as reference:
        if kind == "id":
            dump = InDump(None, [])
        elif reference.has_index:
            dump = in_dump(reference, query, seeks_typo=not is_found)
        else:
            dump = InDump(_no_dump(f" --db {shlex.quote(str(db))}" * names_db), [])
    tries = [] if is_found else list(_tries(store, query, text, dump))
    return {
        "kind": kind,
        "searched": searched,
        "dump": dump.text,
        "entries": dump.entries,
        "tries": [each for each in tries if len(each["q"]) <= _LONGEST_QUERY]
        + list(_at_oeis(query, text, kind)),
        "guess": None if is_found or kind != "terms" else _guess(query.terms),
        "may_transform": _may_transform(query),
    } | ({"attribution": ATTRIBUTION} if dump.entries or dump.near_miss else {})


def finds_anything(store: Store, query: Query) -> bool:
    """Tell whether a short search without filters has a result."""
    return bool(answer(store, query, Filter(), 1, seconds=_SECONDS).hits)


def _kind(query: Query) -> str:
    kinds = {"entry": query.a_number, "id": query.id, "words": query.words, "triangle": query.rows}
    return next((kind for kind, given in kinds.items() if given), "terms")


def _no_dump(on_db: str) -> str:
    return (
        f"The database has no copy of the OEIS to look in. `streamgen oeis sync{on_db}` downloads "
        "the dump, or with `--oeis-dump DIR` takes it from a folder."
    )


def _first(store: Store, q: str) -> Hit | None:
    """The first result, if it is found quickly and without counting."""
    try:
        hits = answer(store, parse_query(q), Filter(), 1, seconds=_SECONDS, may_count=False).hits
    except (MustCountError, InputError):
        return None
    return hits[0] if hits else None


def _finds(hit: Hit) -> str:
    return f"finds “{hit.sequence.definition.name.rstrip('.')}”"


def _tries(store: Store, query: Query, text: str, dump: InDump) -> Iterator[Try]:
    if query.words:
        yield from islice(_fewer_words(store, text), 3)
    elif query.a_number:
        for entry in dump.entries:
            q = ", ".join(entry["terms"][:10])
            if hit := _first(store, q):
                yield {
                    "text": "Search for its first terms",
                    "reason": f"That {_finds(hit)}.",
                    "q": q,
                }
    elif not query.id:
        yield from islice(_changed(store, query, dump), 1)
        yield from _transformed(store, query)
        yield from _row_sums(store, query)


def _fewer_words(store: Store, text: str) -> Iterator[Try]:
    words = text.split()
    for at, word in enumerate(words[:_MOST_WORDS]):
        q = " ".join(words[:at] + words[at + 1 :])
        if words_in(word) and words_in(q) and (hit := _first(store, q)):
            yield {"text": f"Leave out “{word}”", "reason": f"The rest {_finds(hit)}.", "q": q}


def _changed(store: Store, query: Query, dump: InDump) -> Iterator[Try]:
    """Yield small changes that find something, those that keep most of the terms first.

    If an entry has the terms as they are, there is no cause to suspect one of them.
    """
    terms, is_doubted = query.terms, not dump.entries
    if dump.near_miss:
        yield _as_the_entry(store, query, dump.near_miss)
    shown = partial(_written, query)
    for at in _in_time(range(1, min(len(terms) - 1, _MOST_TERMS) if is_doubted else 0)):
        blanked = (*terms[:at], None, *terms[at + 1 :])
        if terms[at] is not None and (hit := _telling(store, blanked, shown(blanked))):
            yield {
                "text": f"Leave {_called(query, at)} open",
                "reason": f"It may be a typo: the rest {_finds(hit)}{_there(hit, at)}.",
                "q": shown(blanked),
            }
    for text, part, q in _in_time(_parts(query)):
        if hit := _telling(store, part, q):
            yield {"text": text, "reason": f"That {_finds(hit)}.", "q": q}


def _in_time(items: Iterable[T]) -> Iterator[T]:
    deadline = time.process_time() + _SECONDS_IN_ALL
    return takewhile(lambda _: time.process_time() < deadline, items)


def _parts(query: Query) -> Iterator[tuple[str, Terms, str]]:
    """Yield runs of the terms or rows, the longest first, each between its label and its text."""
    unit = "row" if query.rows else "term"
    pieces = query.rows or [(term,) for term in query.terms]
    size = len(pieces)
    runs = [(f"Leave out the first {unit}", 1, size), (f"Leave out the first two {unit}s", 2, size)]
    runs += [(f"Keep only the first {n} {unit}s", 0, n) for n in range(2, min(size, _MOST_TERMS))]
    for text, start, end in sorted(runs, key=lambda run: run[1] - run[2]):
        part = tuple(term for piece in pieces[start:end] for term in piece)
        yield text, part, _written(query._replace(rows=query.rows[start:end]), part)


def _telling(store: Store, terms: Terms, q: str) -> Hit | None:
    is_worth_it = len(q) <= _LONGEST_QUERY and is_telling(numerals(terms))
    return _first(store, q) if is_worth_it else None


def _as_the_entry(store: Store, query: Query, near_miss: Occurrence) -> Try:
    entry, start, _, [at] = near_miss
    its = entry.terms[start + at]
    q = _written(query, (*query.terms[:at], int(its), *query.terms[at + 1 :]))
    called = format_number(entry.number) + f" ({entry.name.rstrip('.')})" * bool(entry.name)
    here = f" Here that {_finds(hit)}." if (hit := _first(store, q)) else ""
    return {
        "text": f"Change {_called(query, at)} to {its}",
        "reason": f"It may be a typo: {called} has {its} there, and all your other terms.{here}",
        "q": q,
    }


def _called(query: Query, at: int) -> str:
    """Name a term by its value and its place."""
    value = to_decimal(query.terms[at] or 0)
    for number, row in enumerate(query.rows, 1):
        if at < len(row):
            return f"the {value} in your row {number}"
        at -= len(row)
    return f"term {at + 1} ({value})"


def _there(hit: Hit, at: int) -> str:
    n = hit.alignment.start + at if hit.alignment and not hit.fit else 0
    return f", which has {to_decimal(hit.sequence.terms[n - 1])} there" if n > 0 else ""


def _written(query: Query, terms: Terms) -> str:
    """Write terms in the rows of the query, if it has any."""
    rest = (each or "_" for each in numerals(terms))
    lengths = [len(row) for row in query.rows] or [len(terms)]
    return "; ".join(", ".join(islice(rest, length)) for length in lengths)


def _may_transform(query: Query) -> bool:
    try:
        TransformSearch(query, Filter(), 1)
    except InputError:
        return False
    return True


def _transformed(store: Store, query: Query) -> Iterator[Try]:
    if not _may_transform(query):
        return
    for hit in answer(store, query, Filter(), 1, transforms=True).hits:
        how = f": your terms are {hit.transform}" * bool(hit.transform)
        reason, q = f"That {_finds(hit)}{how}.", _written(query, query.terms)
        yield {"text": "Try transforms", "reason": reason, "q": q, "transforms": True}


def _row_sums(store: Store, query: Query) -> Iterator[Try]:
    if query.rows and not query.cuts and None not in query.terms:
        sums = tuple(sum(filter(None, row)) for row in query.rows)
        if hit := _telling(store, sums, q := _written(Query(), sums)):
            yield {"text": "Search for the row sums", "reason": f"That {_finds(hit)}.", "q": q}


def _at_oeis(query: Query, text: str, kind: str) -> Iterator[Try]:
    reason = "It is newer than any dump, and says more."
    if query.a_number:
        url = f"https://oeis.org/{query.a_number}"
        yield {"text": f"Open {query.a_number} at oeis.org", "reason": reason, "url": url}
    elif kind != "id":
        sought = text if query.words else _written(Query(), query.terms).replace(" ", "")
        if query.terms and len(sought) > _OEIS_CHARACTERS:
            sought = sought[:_OEIS_CHARACTERS].rpartition(",")[0]
        if sought:
            url = f"https://oeis.org/search?q={quote(sought, safe=',')}"
            yield {"text": "Search oeis.org", "reason": reason, "url": url}


def _guess(terms: Terms) -> str | None:
    known = [term for term in terms if term is not None]
    if len(known) < len(terms) or not is_telling(numerals(terms)):
        return None
    # SymPy takes half a second to import, which a search that finds something need not pay.
    from streamgen.counting.recurrence.few_terms import short_fit
    from streamgen.counting.recurrence.writing import equation_of

    if not (fit := short_fit(known)):
        return None
    return (
        f"With your first term as a(1), all {len(terms)} obey `{equation_of(fit)}`. "
        "That is only a guess from these terms."
    )
