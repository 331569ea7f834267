"""Ways to go on with a name that is half typed, under one wording, each with a score.

The table has the phrases that finish the last word, and the grammar says which may stand there.
The rest is the end of an example that has the same phrases, or kinds of phrase, just before. After
"Motzkin paths without", the example "Dyck paths without peaks at height 2" gives its last four
words. Where no example fits, the grammar's shortest end is taken. All of these parse, but only the
reader can tell which make sense.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice
from typing import Any, NamedTuple, TypeAlias

from streamgen.errors import InputError
from streamgen.names.chart import Chart, Kinds
from streamgen.names.joints import JOINTS
from streamgen.names.parsing import rules_in
from streamgen.names.reader import trie_for
from streamgen.names.tokens import american, atoms_of, phrases_of
from streamgen.names.wording import Wording, spellings

_LONGEST_PHRASE = 8
"""In words. The phrase that is being typed began no further back."""
_MOST_PHRASES, _MOST_OF_A_KIND = 24, 10
_PLAIN = ("n", "2", "two", "1's", "[n]", "{1,2}")
"""One phrase of each kind that no table lists."""
_OPEN_KINDS = ("OBJECTS", "THING", "MEASURE", "PROPERTY")
"""The kinds in which another phrase says another thing, and is worth offering unasked."""

# A score is a sum of these.
_SAME_PHRASE, _SAME_MEANING, _SAME_KIND, _SAME_PLACE = 2.0, 1.8, 0.8, 2.0
_SAME_NOUN, _SAME_OBJECTS, _TYPED_WORD = 2.5, 1.5, 2.0
_LATER_EXAMPLE, _LATER_PHRASE, _UNASKED, _NO_EXAMPLE = -0.02, -0.05, -3.0, -3.0


class Way(NamedTuple):
    score: float
    more: str
    """What is added to the text."""
    is_condition: bool = False
    """It is a further condition, after what may be a whole name."""


class _Word(NamedTuple):
    """A phrase as it is written."""

    kind: str
    text: str
    meaning: Any


_Words: TypeAlias = tuple[_Word, ...]


class _Place(NamedTuple):
    """A point in an example, between two phrases or at either end."""

    before: _Words
    """Within a condition, these go back only to its start."""
    kinds: Kinds
    """Those of the phrases that follow."""
    rest: str
    objects: _Words
    """What the condition is said of. It is empty at a point within the objects."""
    rank: int


class Phrasebook:
    def __init__(self, wording: Wording) -> None:
        self._wording = wording
        self._places: dict[str, list[_Place]] = defaultdict(list)
        """By the kind of phrase before them."""
        words: list[_Word] = []
        for rank, (objects, condition) in enumerate(examples_of(wording)):
            text = condition or objects
            said, starts = self._split(text)
            of = self._split(objects)[0] if condition else ()
            words += said
            for at, start in enumerate([*starts, len(text)]):
                rest = text[len(text[:start].rstrip()) :] if at else f" {text}"
                place = _Place(said[:at], _kinds(said[at:]), rest, of, rank)
                self._places[said[at - 1].kind if at else ""].append(place)
        self._common = len({each.text for each in words})
        words += (*(self._split(each)[0][0] for each in _PLAIN), *self._listed())
        known = {each.text: each for each in reversed(words) if each.kind}
        self._words = [known[text] for text in dict.fromkeys(e.text for e in words if e.kind)]
        self._of_kind: dict[str, list[_Word]] = defaultdict(list)
        for each in self._words:
            self._of_kind[each.kind].append(each)
        self._chart = Chart(rules_in(wording), self._of_kind)
        self.vocabulary = {word for each in known for word in re.findall("[a-z]{3,}", each.lower())}

    def ways(self, text: str) -> Iterator[Way]:
        """The last word may be unfinished, unless a space follows it."""
        said, starts = self._split(text)
        for at in range(max(0, len(said) - _LONGEST_PHRASE), len(said)):
            if self._chart.after(_kinds(said[:at])):
                yield from self._finishing(said[:at], text[starts[at] :])
        if self._chart.after(_kinds(said)):
            for way in self._following(said):
                if text[-1:] in ("", " ", "-"):
                    yield way._replace(more=way.more.lstrip())
                elif way.more:
                    yield way

    def _finishing(self, said: _Words, typed: str) -> Iterator[Way]:
        """Finish a phrase of which some is typed, and go on from there."""
        column, start = self._chart.after(_kinds(said)), _start_like(typed)
        assert column
        fitting = (
            (word, found.end(), place >= self._common)
            for place, word in enumerate(self._words)
            if column.takes(word.kind) and (found := start.match(word.text))
        )
        bonus = _TYPED_WORD * (len(typed.split()) - 1)
        for rank, (word, end, is_rare) in enumerate(islice(fitting, _MOST_PHRASES)):
            if more := word.text[end:]:
                for way in self._ends((*said, word)):
                    score = way.score + bonus + _LATER_PHRASE * rank - is_rare
                    yield Way(score, more + way.more)

    def _following(self, said: _Words) -> Iterator[Way]:
        """Go on after a whole phrase."""
        kinds = _kinds(said)
        column = self._chart.after(kinds)
        assert column
        yield from self._ends(said) if said else ()
        for place in self._places[""]:
            if not (place.objects and said) and (place.objects or _has_noun(said)):
                continue
            if self._chart.is_whole(kinds + place.kinds):
                score = _SAME_PLACE + self._kinship(said, place)
                yield Way(score, place.rest, column.is_whole and bool(place.objects))
        for kind in filter(column.takes, _OPEN_KINDS if not column.is_whole else ()):
            for rank, word in enumerate(_distinct(self._of_kind[kind])):
                best = max(self._ends((*said, word)), default=None)
                if best:
                    score = best.score + _UNASKED + _LATER_PHRASE * rank
                    yield Way(score, f" {word.text}{best.more}")

    def _ends(self, said: _Words) -> Iterator[Way]:
        """The ends of the examples that fit after these phrases, or else the shortest."""
        kinds, has_example = _kinds(said), False
        for place in self._places.get(kinds[-1], ()):
            if self._chart.is_whole(kinds + place.kinds):
                has_example = True
                yield Way(self._likeness(said, place) + self._kinship(said, place), place.rest)
        end = self._chart.shortest_end(kinds)
        for choice in range(0 if end is None else 1 if has_example else 3):
            words = (self._of_kind[kind] for kind in end or ())
            more = "".join(f" {each[choice % len(each)].text}" for each in words)
            yield Way(_NO_EXAMPLE * bool(end), more)

    def _likeness(self, said: _Words, place: _Place) -> float:
        """How far back the text is like the example. What is nearer weighs more."""
        score, weight = 0.0, 1.0
        for ours, theirs in zip(reversed(said), reversed(place.before), strict=False):
            if ours.kind != theirs.kind or _is_plural(ours) != _is_plural(theirs):
                return score
            if ours.text.lower() == theirs.text.lower():
                score += _SAME_PHRASE * weight
            else:
                score += (_SAME_MEANING if ours.meaning == theirs.meaning else _SAME_KIND) * weight
            weight *= 0.8
        earlier = _kinds(said[: max(0, len(said) - len(place.before))])
        is_at_start = _has_noun(said) if place.objects else len(said) == len(place.before)
        is_apart = not place.objects or self._chart.is_whole(earlier)
        return score + _SAME_PLACE * is_at_start * (1 if is_apart else 0.5)

    def _kinship(self, said: _Words, place: _Place) -> float:
        """How like the example's objects are to those of the text."""
        score = _LATER_EXAMPLE * place.rank
        if not place.objects:
            return score + _SAME_NOUN
        shared = [e for e in place.objects if any(e[::2] == ours[::2] for ours in said)]
        return (
            score
            + _SAME_NOUN * _has_noun(shared)
            + _SAME_OBJECTS * len(shared) / len(place.objects)
        )

    def _split(self, text: str) -> tuple[_Words, list[int]]:
        """Give a text's phrases and where they start. A phrase keeps its closing bracket."""
        wording = self._wording
        try:
            found = list(phrases_of(trie_for(wording), atoms_of(text), text, wording.forms))
        except InputError:
            return (_Word("", text, None),), [0]
        words = (
            _Word(kind, text[start : end + text.startswith(")", end)], meaning)
            for kind, meaning, start, end in found
        )
        return tuple(words), [each.start for each in found]

    def _listed(self) -> Iterator[_Word]:
        """The phrases of the tables, with every first spelling before any second."""
        tables = [self._wording.table, *[JOINTS] * (not self._wording.stands_alone)]
        found = [
            (place > 0, _Word(kind, _written(text), meaning))
            for table in tables
            for kind, entries in table.items()
            for phrase, meaning in entries.items()
            for place, text in enumerate(spellings(phrase))
        ]
        return (word for _, word in sorted(found, key=lambda each: each[0]))


phrasebook = cache(Phrasebook)


def examples_of(wording: Wording) -> Iterator[tuple[str, str]]:
    """Yield a wording's objects, each alone and with each of its conditions."""
    objects = ""
    for line in filter(str.strip, wording.examples.splitlines()):
        if line.startswith(" "):
            yield objects, line.strip()
        else:
            yield (objects := line), ""


def _written(spelling: str) -> str:
    return spelling.replace("#", "3").replace("@", "{0,1,2}").replace(" ,", ",")


def _start_like(typed: str) -> re.Pattern[str]:
    """Match the start of a phrase, whatever its numbers, capitals and hyphens are."""
    parts = re.findall(r"\d+|[\s-]+|.", american(typed))
    loose = (
        r"\d+" if e.isdigit() else re.escape(e) if e.strip("- \t\n") else "[ -]" for e in parts
    )
    return re.compile("".join(loose), re.IGNORECASE)


def _distinct(words: Sequence[_Word]) -> list[_Word]:
    """The first few that differ in meaning."""
    found: list[_Word] = []
    for word in words:
        if len(found) < _MOST_OF_A_KIND and all(word.meaning != each.meaning for each in found):
            found.append(word)
    return found


def _kinds(words: Sequence[_Word]) -> Kinds:
    return tuple([each.kind for each in words])


def _has_noun(words: Sequence[_Word]) -> bool:
    return any(each.kind == "OBJECTS" for each in words)


def _is_plural(word: _Word) -> bool:
    return getattr(word.meaning, "is_plural", False)
