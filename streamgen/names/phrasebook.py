"""A wording's phrases, examples and grammar, laid out for suggestions."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple, TypeAlias

from streamgen.errors import InputError
from streamgen.names.chart import Chart
from streamgen.names.earley import Kinds
from streamgen.names.joints import JOINTS
from streamgen.names.parsing import grammar_of
from streamgen.names.reader import trie_for
from streamgen.names.tokens import atoms_of, phrases_of
from streamgen.names.wording import Wording, spellings

_UNLISTED = ("n", "2", "two", "three", "one", "four", "five", "1's", "0's", "[n]", "{1,2}")
"""Phrases of the kinds that are known by their form, and that no table lists."""


class Word(NamedTuple):
    """A phrase as it is written."""

    kind: str
    text: str
    meaning: Any

    @property
    def is_plural(self) -> bool:
        return getattr(self.meaning, "is_plural", False)


Words: TypeAlias = tuple[Word, ...]


class Place(NamedTuple):
    """A point in an example, between two phrases or at either end."""

    before: Words
    """Within a condition, these go back only to its start."""
    after: Words
    kinds: Kinds
    """Those of the phrases after it."""
    rest: str
    """Their text."""
    objects: Words
    """What the condition is said of. It is empty at a point within the objects."""
    rank: int


class Phrasebook:
    def __init__(self, wording: Wording) -> None:
        self._wording = wording
        self.examples = list(_examples_of(wording))
        self.places: dict[str, list[Place]] = defaultdict(list)
        """By the kind of phrase before them, which at a start is ""."""
        for rank, (objects, condition) in enumerate(self.examples):
            self._add(condition or objects, self.split(objects)[0] if condition else (), rank)
        starts = self.places[""]
        self.joints = {each.kinds[0] for each in starts if each.objects} - {"_OF"}
        """The kinds of phrase with which a condition starts."""
        usual = [word for each in starts for word in each.after]
        self.usual = {each.text for each in usual}
        unlisted = (self.split(each)[0][0] for each in _UNLISTED)
        words: dict[str, Word] = {}
        for word in (*usual, *unlisted, *_listed(wording)):
            words.setdefault(word.text.lower(), word)
        self.of_kind: dict[str, list[Word]] = defaultdict(list)
        self._by_initial: dict[str, list[Word]] = defaultdict(list)
        for word in words.values():
            self.of_kind[word.kind].append(word)
            self._by_initial[_initial(word.text)].append(word)
        self.vocabulary = {each for text in words for each in re.findall("[a-z]{3,}", text)}
        self.chart = Chart(grammar_of(wording), self.of_kind)

    def starting(self, typed: str) -> Sequence[Word]:
        """The phrases that start with the same letter, or with a digit, the usual ones first."""
        return self._by_initial.get(_initial(typed), ())

    def split(self, text: str) -> tuple[Words, list[int]]:
        """Give a text's phrases and where they start. A phrase keeps its closing bracket."""
        wording = self._wording
        try:
            found = list(phrases_of(trie_for(wording), atoms_of(text), text, wording.forms))
        except InputError:
            return (Word("", text, None),), [0]
        words = (
            Word(kind, text[start : end + text.startswith(")", end)], meaning)
            for kind, meaning, start, end in found
        )
        return tuple(words), [each.start for each in found]

    def _add(self, text: str, objects: Words, rank: int) -> None:
        said, starts = self.split(text)
        for at, start in enumerate([*starts, len(text)]):
            rest = text[len(text[:start].rstrip()) :] if at else f" {text}"
            place = Place(said[:at], said[at:], kinds_of(said[at:]), rest, objects, rank)
            self.places[said[at - 1].kind if at else ""].append(place)


phrasebook = cache(Phrasebook)


def kinds_of(words: Words) -> Kinds:
    return tuple([each.kind for each in words])


def _examples_of(wording: Wording) -> Iterator[tuple[str, str]]:
    """Yield a wording's objects, each alone and with each of its conditions."""
    objects = ""
    for line in filter(str.strip, wording.examples.splitlines()):
        if line.startswith(" "):
            yield objects, line.strip()
        else:
            yield (objects := line), ""


def _listed(wording: Wording) -> Iterator[Word]:
    """The phrases of the tables, with every first spelling before any second."""
    tables = [*[JOINTS] * (not wording.stands_alone), wording.table]
    found = [
        (place > 0, Word(kind, text.replace("#", "3").replace("@", "{0,1,2}"), meaning))
        for table in tables
        for kind, entries in table.items()
        for phrase, meaning in entries.items()
        for place, text in enumerate(spellings(phrase))
        # The table has notation, such as "a(n) =", without its brackets and spaced out.
        if not re.search(r" [,/-] |^a n\b", text)
    ]
    return (word for _, word in sorted(found, key=lambda each: each[0]))


def _initial(text: str) -> str:
    return "#" if text[:1].isdigit() else text[:1].lower()
