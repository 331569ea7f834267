"""What the database's copy of the OEIS has for a query, whatever has been mined or compared."""

import time
from collections.abc import Iterator
from typing import Any, NamedTuple

from store.queries.pasted import Query, Terms
from store.queries.words import words_in
from streamgen.errors import InputError
from streamgen.explain.given import checked_definition
from streamgen.logic.numerals import to_decimal
from streamgen.oeis.entries import Entry, format_number
from streamgen.oeis.occurrences import (
    Occurrence,
    is_telling,
    near_misses,
    occurrences,
    prominence,
)
from streamgen.oeis.reference import Reference

_SHOWN = 5
_MOST_NAMES = 20_000
_STEM = 4
"""So many first letters of a word are as a rule the same in each of its forms."""
_READING_SECONDS = 3.0
"""After this time no further name is read, and checked against its entry's terms."""


class InDump(NamedTuple):
    text: str | None
    entries: list[dict[str, Any]]
    near_miss: Occurrence | None = None


def numerals(terms: Terms) -> list[str | None]:
    return [None if term is None else to_decimal(term) for term in terms]


def in_dump(reference: Reference, query: Query, seeks_typo: bool) -> InDump:
    """Say what it has, and give the most relevant entries. The reference must have an index."""
    copy = "the {entries:,} entries in the OEIS {source} of {date}".format(**reference.source)
    near_miss = None
    if query.a_number:
        entry = reference.entry(int(query.a_number[1:]))
        text = None if entry else f"{query.a_number} is not among {copy}."
        found = [(Occurrence(entry, 0, 0), "")] if entry else []
    elif query.words:
        found = [(Occurrence(entry, 0, 0), "") for entry in _named(reference, query.words)]
        text = f"Some of {copy} have these words in their names." if found else None
    else:
        text, found = _with_terms(reference, query, copy)
        if not found and seeks_typo:
            near_miss = next(iter(near_misses(reference, numerals(query.terms))), None)
    deadline = time.monotonic() + _READING_SECONDS
    entries = [
        {
            "id": format_number(entry.number),
            "name": entry.name,
            "dead": entry.is_dead,
            "terms": list(entry.terms),
            "start": start,
            "end": start + length,
            "remark": remark or None,
            "countable": time.monotonic() < deadline and _is_countable(entry),
        }
        for (entry, start, length, _), remark in found[:_SHOWN]
    ]
    return InDump(text, entries, near_miss)


def _with_terms(
    reference: Reference, query: Query, copy: str
) -> tuple[str, list[tuple[Occurrence, str]]]:
    """Only the first layout that occurs at all is given."""
    is_sure = True
    for how, terms in _layouts(query):
        found, are_all = occurrences(reference, numerals(terms))
        is_sure &= are_all
        if not found:
            continue
        whole = sum(each.length == len(terms) for each in found)
        count = whole or len(found)
        verb = "has" if count == 1 else "have"
        what = "these terms" if whole else "the first of these terms, and no more in this copy"
        text = f"{'' if are_all else 'At least '}{count:,} of {copy} {verb} {what}{how}."
        ended = "Its terms here end after {} of yours."
        return text, [(o, ended.format(o.length) * (o.length < len(terms))) for o in found]
    if is_sure:
        return f"None of {copy} has these terms{', read by rows' * bool(query.rows)}.", []
    return f"Too many of {copy} have a part of these terms for all to be compared.", []


def _layouts(query: Query) -> Iterator[tuple[str, Terms]]:
    """Yield the terms as they were given, and then in other ways that an entry may have."""
    yield "", query.terms
    rows = [tuple(term for term in row if term != 0) for row in query.rows]
    zeros = ", without the zeros" * (0 in query.terms)
    others = [
        (zeros, tuple(term for row in rows for term in row)),
        (f"{zeros}, with each row reversed", tuple(term for row in rows for term in row[::-1])),
        (", without the first", query.terms[1:] if is_telling(numerals(query.terms[1:])) else ()),
    ]
    seen = {query.terms}
    for how, terms in others:
        if terms and terms not in seen:
            seen.add(terms)
            yield how, terms


def _named(reference: Reference, words: tuple[str, ...]) -> list[Entry]:
    # The first letter may be a capital.
    numbers, _ = reference.with_text(max(words, key=len)[1 : _STEM + 1], _MOST_NAMES, in_names=True)
    names = ((number, reference.name(number).lower()) for number in numbers)
    named = (
        reference.entry(number)
        for number, name in names
        if all(word[:_STEM] in name for word in words) and set(words_in(name)).issuperset(words)
    )
    return sorted(filter(None, named), key=lambda e: (e.is_dead, -prominence(reference, e)))


def _is_countable(entry: Entry) -> bool:
    """Tell whether its name is a definition that gives its terms."""
    try:
        checked_definition(entry)
    except InputError:
        return False
    return True
