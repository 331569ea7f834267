"""The words of a record's names, and how plainly a name says the words of a query.

A word is found whole, in any number and either spelling. A *label* is one name of a record: that
of a definition, or of the OEIS entry that it matches best.
"""

import re
from collections.abc import Iterator, Sequence
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from store.tables.records import Record
from streamgen import schema
from streamgen.families import family_of
from streamgen.seam.definition import Definition
from streamgen.seam.family import Family
from streamgen.triangles.derived import Total

LENGTH_BITS = 10
_LONGEST = (1 << LENGTH_BITS) - 1
_WORDS_FOR_A_LAYER = 2
_HANDICAP = 8
"""The words added for terms such as 1, 1, 1, for an inexact match, or for a triangle's title."""
_TERMS_LOOKED_AT = 10

_WORD = re.compile(r"(?:non-)?[^\W_]+")
_GLOSS = re.compile(r" \((?=[^()]*[a-z] [a-z])[^()]*\)")
_CLAUSE_END = re.compile(r"[,;:] | and (?![0-9])| in which | or (?=has |is )")
_TITLE = re.compile(
    r"(?:Triangle of )?([^:,.(]{3,40}?)(?: (?:numbers|sequence|triangle)\b[\w ]*|(?=: ))"
)
_SPELLINGS = {
    "labeled": "labelled",
    "color": "colour",
    "neighbor": "neighbour",
    "vertices": "vertex",
    "node": "vertex",
    "string": "word",
    "ominoe": "omino",
    "leaves": "leaf",
    "children": "child",
    "deficiencies": "deficiency",
}
_IDLE = frozenset({"a", "an", "and", "in", "n", "number", "of", "on", "the", "which", "with"})
_NEGATIONS = frozenset({"no", "not", "none", "never", "without", "lack"})


class Tier(IntEnum):
    """How a label has the words of a query. The results come in this order."""

    STATED = 0
    """A definition says them, or they are an entry's whole title, as in "Fibonacci numbers: …"."""
    MENTIONED = 1
    """Some are only in a gloss, under a negation or in the family's name."""
    ENTRY = 2


class Label(NamedTuple):
    name: str
    source: Definition | str
    """The definition, or the entry's A-number."""
    length: int
    """Its words without the gloss, and a few for each layer. The plainest label is the shortest."""
    stated: frozenset[str]
    negated: frozenset[str] = frozenset()
    aside: frozenset[str] = frozenset()
    titles: frozenset[str] = frozenset()

    def tier(self, words: Sequence[str]) -> Tier | None:
        missing = set(words) - self.stated
        if isinstance(self.source, str):
            if title_of(words) in self.titles:
                return Tier.STATED
            return None if missing else Tier.ENTRY
        if not missing or (is_negative(words) and missing <= self.negated):
            return Tier.STATED
        return None if missing - self.negated - self.aside else Tier.MENTIONED


class Match(NamedTuple):
    place: int
    """The record's place among the results: its best label's tier, and then its length."""
    label: Label
    """The plainest definition that has the words, or without one the entry."""


def words_in(text: str) -> tuple[str, ...]:
    return tuple(word for word in dict.fromkeys(_stems(text)) if word not in _IDLE)


def is_negative(words: Sequence[str]) -> bool:
    """Tell whether a query has a negation of its own, as "no fixed points" has."""
    return not _NEGATIONS.isdisjoint(words)


def title_of(words: Sequence[str]) -> str:
    """Put the words of a title in the form in which they are compared.

    >>> title_of(words_in("the Fibonacci sequence"))
    'fibonacci'
    """
    return " ".join(sorted(set(words) - {"sequence"}))


def place_of(tier: Tier, length: int) -> int:
    return tier << LENGTH_BITS | length


def match_of(record: Record, words: Sequence[str]) -> Match | None:
    """Find the labels that have all the words. Those of different labels do not add up."""
    matches = [
        Match(place_of(tier, label.length), label)
        for label in labels_of(record)
        if (tier := label.tier(words)) is not None
    ]
    if not matches:
        return None
    shown = min(matches, key=lambda each: (isinstance(each.label.source, str), each.place))
    return Match(min(each.place for each in matches), shown.label)


def labels_of(record: Record) -> Iterator[Label]:
    """They may depend only on `basis_of_labels`."""
    is_dull = len(set(record.terms[:_TERMS_LOOKED_AT])) <= 2
    for code in _named_codes(record):
        family = family_of(code).configured(record.options)
        yield _definition_label(family, code, _HANDICAP * is_dull)
    if match := _best_match(record):
        yield from _entry_labels(match, record)


def basis_of_labels(record: Record) -> tuple[object, ...]:
    """All that its labels are made from. None of it changes without an event, as interest does."""
    return record.packed_terms, _named_codes(record), _best_match(record)


def _named_codes(record: Record) -> list[bytes]:
    counted = [each.code for each in record.members if each.length]
    return list(dict.fromkeys((record.best.code, *counted)))


def _best_match(record: Record) -> schema.Match | None:
    return record.oeis["matches"][0] if record.oeis and record.oeis["matches"] else None


@lru_cache(1 << 11)
def _definition_label(family: Family, code: bytes, handicap: int) -> Label:
    """The family is part of the cache's key, since its options give a code its meaning."""
    definition = family.decode(code)
    name = definition.name
    synonyms = [more for phrase, more in family.synonyms.items() if phrase in name]
    # The total of a measure is named as its sum.
    stated = _words_of(" ".join([*synonyms, "total" * isinstance(definition, Total)]))
    negated = frozenset[str]()
    length = _WORDS_FOR_A_LAYER * definition.layer + handicap
    for clause in _CLAUSE_END.split(_GLOSS.sub("", name)):
        before, after, count = _split_at_negation(clause)
        stated |= before
        negated |= after
        length += count
    # Of "permutations" and "involutions" with no fixed points, the family's own noun is plainer.
    length += _words_of(family.name).isdisjoint(stated)
    aside = _words_of(" ".join([family.name, *_GLOSS.findall(name)])) - negated - stated
    return Label(name, definition, min(length, _LONGEST), stated, negated - stated, aside)


def _entry_labels(match: schema.Match, record: Record) -> Iterator[Label]:
    """The entry's name, and its title if it has one and the record's very terms."""
    name, is_exact = match["name"], match["kind"] == "exact" and match["step"] == 1
    handicap = _WORDS_FOR_A_LAYER * record.layer + _HANDICAP * (not is_exact)
    stems = _stems(name)
    yield Label(name, match["id"], min(len(stems) + handicap, _LONGEST), frozenset(stems) - _IDLE)
    if is_exact and (title := _TITLE.match(name)):
        forms = [*title[1].split(" or "), title[0].removeprefix("Triangle of ")]
        forms += [f"{each} triangle" for each in forms if record.is_triangle]
        titles = frozenset(title_of(words_in(each)) for each in forms) - {""}
        length = len(_stems(f"Number of {title[0]}")) + handicap + _HANDICAP * record.is_triangle
        yield Label(name, match["id"], min(length, _LONGEST), frozenset(), titles=titles)


@lru_cache(1 << 10)
def _words_of(text: str) -> frozenset[str]:
    return frozenset(words_in(text))


@lru_cache(1 << 13)
def _split_at_negation(clause: str) -> tuple[frozenset[str], frozenset[str], int]:
    """Give a clause's words before its first negation, those from there on, and their number.

    "Labeled" is not counted, as it only says which of the two plainest objects is meant.
    """
    stems = _stems(clause)
    at = next((at for at, word in enumerate(stems) if word in _NEGATIONS), len(stems))
    count = sum(not word.endswith("labelled") for word in stems)
    return frozenset(stems[:at]) - _IDLE, frozenset(stems[at:]) - _IDLE, count


def _stems(text: str) -> list[str]:
    return list(map(_stem, _WORD.findall(text.lower().replace("'s", ""))))


@lru_cache(1 << 12)
def _stem(word: str) -> str:
    for spelling, ours in _SPELLINGS.items():
        word = word.replace(spelling, ours)
    return word[:-1] if len(word) > 3 and word.endswith("s") and not word.endswith("ss") else word
