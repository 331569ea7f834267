"""The ways in which a text in the page's box can be read, best first.

The readers of queries, names and sentences do the reading. What is decided here is only which of
their readings make sense, in what order, and whose refusal would help. Nothing is counted.
"""

import re
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from store.dump_index import open_reference
from store.queries.pasted import CUT_MARK, MAX_LENGTH, Query, parse_query
from store.queries.relatives import Named, by_name
from store.sharing import shared_reader
from streamgen.errors import InputError
from streamgen.explain.given import named_by
from streamgen.logic.numerals import to_decimal
from streamgen.logic.syntax import Equal, Order, Sentence, Step, arities, walk
from streamgen.names.reader import Reader
from streamgen.oeis.entries import Entry
from streamgen.reading import all_wordings, looks_like_name, name_or_sentence, read, read_name

_LONGEST_SHOWN = 120
_ONLY_A_START = (
    "the paste was too long for the page and was cut, and a part of a definition is not counted; "
    "give it to `streamgen count` as a file"
)
_WORD = re.compile(r"[^\W\d_]+")
_PHRASE = re.compile(r"(?:[^\W\d_]|[-–'’\" .,?])+")
_PAST_THE_NOUN = re.compile(r"\b(?:of|on|in|into|with|without|n)\b|[^s'’]s,? +\S", re.IGNORECASE)
"""A joint, a size, or more words after a plural."""
_NO_DEFINITION = re.compile(r"(?:[^\w⊤⊥]|[\d_])*|A[0-9]+|<?https?://\S*", re.IGNORECASE)
"""These are spared the readers of names and sentences, which take a while to start."""
_SYMBOL = re.compile(r"[&|~¬∧∨→↔⊤⊥∀∃\\]|->|\b(?:forall|exists?|[VE]) [xy]\b")
_LOGIC = re.compile(rf"{_SYMBOL.pattern}|[A-Za-z]\(|\b(?:forall|exists?|[xy])\b")


class Reading(NamedTuple):
    kind: str
    text: str
    """How it was understood."""
    query: str | None = None
    """What to ask the other routes for, if not the text as it was typed."""


def readings_of(text: str, db: Path) -> dict[str, Any]:
    """List the readings that make sense, and the refusal of a reader that nearly took the text."""
    readings, refusals = _readings(text.strip(), db) if text.strip() else ([], {})
    return {
        "readings": [each._asdict() for each in readings],
        "refusals": [{"kind": kind, "error": str(error)} for kind, error in refusals.items()],
    }


def _readings(text: str, db: Path) -> tuple[list[Reading], dict[str, InputError]]:
    query, refusals = Query(), {}
    try:
        query = parse_query(text)
    except InputError as error:
        refusals = {"terms": error}
    searches = _searches(query, text, db)
    if query.id or len(text) > MAX_LENGTH or _NO_DEFINITION.fullmatch(text):
        return searches, refusals
    if text.endswith(CUT_MARK):
        # The mark is a comment, so the start of a sentence would be counted as if it were all.
        is_table = searches or _is_mostly_numbers(text.removesuffix(CUT_MARK))
        return searches, refusals if is_table else {"sentence": InputError(_ONLY_A_START)}
    kind = "name" if looks_like_name(text) else "sentence"
    try:
        found = name_or_sentence(text)
        if isinstance(found, Sentence) and not _is_meant(found, text):
            kind = "name"
            found = read_name(text)
        definition = read(found) if isinstance(found, Sentence) else found
    except InputError as error:
        if query.terms or query.a_number or (refusals and _is_mostly_numbers(text)):
            return searches, refusals
        if kind == "sentence" and _LOGIC.search(text):
            return [], {kind: error}
        return searches, {kind: error} if refusals or _is_near(kind, text) else {}
    if isinstance(found, Sentence):
        return [Reading("sentence", definition.text)], {}
    name, words = Reading("name", definition.name), searches if query.words else []
    return [*words, name] if _is_bare(text) else [name, *words], {}


def _searches(query: Query, text: str, db: Path) -> list[Reading]:
    if query.a_number:
        return _of_entry(query.a_number, db)
    if query.words:
        return [Reading("words", _cut(" ".join(query.words if "://" in text else text.split())))]
    readings = []
    # Twenty decimal digits are a term, and an id only if some sequence has it.
    if query.id and (not query.terms or _stored(query, db)):
        readings.append(Reading("id", query.id.hex(), query.id.hex()))
    if query.terms:
        rows = (
            ", ".join("_" if term is None else to_decimal(term) for term in row)
            for row in query.rows or [query.terms]
        )
        readings.append(Reading("triangle" if query.rows else "terms", _cut("; ".join(rows))))
    return readings


def _of_entry(a_number: str, db: Path) -> list[Reading]:
    """Our closest sequence, the entry's name if that can be counted, and the list of matches."""
    number, stored = int(a_number[1:]), _stored(Query(a_number=a_number), db)
    with open_reference(db) as reference:
        entry = reference.entry(number) or Entry(number, (), reference.name(number))
    title = _cut(f"{a_number}: {entry.name}") if entry.name else a_number
    readings = [Reading("entry", title, stored.sequence.id.hex())] if stored else []
    if entry.name:
        with suppress(InputError):
            readings.append(Reading("name", named_by(entry).name, a_number))
    # An empty list says why nothing matches.
    if not stored or stored.rivals:
        readings.append(Reading("matches", title, a_number))
    return readings


def _stored(name: Query, db: Path) -> Named | None:
    reader = shared_reader(db)
    with reader.store.read() as txn:
        return by_name(txn, name)


def _is_meant(sentence: Sentence, text: str) -> bool:
    """Whether a valid sentence says something of elements, or is written as logic.

    "Catalan or Motzkin" is valid, with two truth values, but nobody means that.
    """
    return (
        any(arities(sentence.formula).values())
        or any(isinstance(part, Equal | Order | Step) for part in walk(sentence.formula))
        or bool(_SYMBOL.search(text))
    )


def _is_bare(text: str) -> bool:
    """Whether a name is only a noun with its adjectives.

    >>> _is_bare("loopless labeled digraphs"), _is_bare("digraphs having loops")
    (True, False)
    """
    return bool(_PHRASE.fullmatch(text)) and not _PAST_THE_NOUN.search(text)


def _is_mostly_numbers(text: str) -> bool:
    return len(re.findall("[0-9]+", text)) >= len(_WORD.findall(text)) and not looks_like_name(text)


def _is_near(kind: str, text: str) -> bool:
    """Whether words are a try at a definition.

    One at a sentence is a clause. One at a name starts as names do, or has a known noun, perhaps
    misspelt.
    """
    if kind == "sentence":
        return len(text.split()) > 2
    reader = _reader_of_all()
    return bool(
        re.match(r"(?i)\W*(?:the |total )?number of ", text)
        or reader.wordings_of(text)
        or reader.nouns_near(_WORD.findall(text)[:4])
    )


@cache
def _reader_of_all() -> Reader:
    return Reader(all_wordings())


def _cut(text: str) -> str:
    """Shorten a text at a space, so that no term loses digits unmarked."""
    if len(text) <= _LONGEST_SHOWN:
        return text
    start, space, _ = text[:_LONGEST_SHOWN].rpartition(" ")
    return f"{start} …" if space else f"{text[:_LONGEST_SHOWN]}…"
