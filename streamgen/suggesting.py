"""Suggestions for a name that is being typed.

>>> [each.text for each in suggest("Partitions into ")[:2]]
['Partitions into distinct parts', 'Partitions into odd parts']

The families' wordings propose, and the reader decides: no name is suggested before it is read.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from difflib import get_close_matches
from functools import cache, lru_cache
from itertools import chain, islice, zip_longest
from typing import NamedTuple

from streamgen.errors import InputError
from streamgen.names.continuations import Way, examples_of, phrasebook
from streamgen.reading import all_wordings, looks_like_name, read, read_name, wordings_of
from streamgen.seam.countable import Countable
from streamgen.seam.statistics import Statistic

MOST, LONGEST = 8, 240
"""The most suggestions, and the longest text that gets any."""
_MOST_TRIED, _MOST_CHARACTERS = 32, 2000
"""Of the names that are read for one text."""
_SAME_START = 0.6
"""What a way loses for each better one that starts with its word."""
_NO_NAME = re.compile(r"^[\W\d_]*\S[\W\d_]*$(?<![A-Za-z ])|[|~∀∃¬∧∨\\\n]|\b[A-Z]\w?\([x-z]")
_TRIANGLE = "Triangle read by rows: T(n,k) is the number of "
_OPENINGS = ("Number of ", "Total number of ", _TRIANGLE, "T(n,k) is the number of ")
_OPENING = re.compile(
    r"\s*(?:(?P<triangle>(?:(?:ir)?regular )?triang|T ?\(n, ?k\)).*?"
    r"|(?:a\(n\) ?(?:=|is) ?)?(?:the )?(?P<total>total )?)number of +|\s*",
    re.I,
)
_BY = re.compile(
    r"(?P<objects>.+?)(?:,? by|(?P<joint>,? (?:with|and) k))(?: +(?P<typed>.*))?", re.I
)


class Suggestion(NamedTuple):
    text: str
    """The whole text, with what was typed."""
    complete: bool
    """It is a name. Otherwise it is the start of one."""


def suggest(text: str) -> list[Suggestion]:
    """List ways to go on, the likeliest first. A text that starts no name has none."""
    if len(text) > LONGEST or _NO_NAME.search(text):
        return []
    openings = [Suggestion(each, False) for each in _openings(text)]
    names = _names(text) or (not openings and (mended := _respelt(text)) and _names(mended, True))
    return [*openings, *(Suggestion(each, True) for each in names or ())][:MOST]


def _names(text: str, may_stay: bool = False) -> list[str]:
    """Keep the first proposals that can be read, and one for each meaning."""
    typed = None if may_stay else _read(text.strip())
    found = {typed.name: ""} if typed else {}
    proposals = _unique(chain([text.strip()] * may_stay, _proposals(text)))
    for name in islice(proposals, min(_MOST_TRIED, _MOST_CHARACTERS // (len(text) + 1))):
        if subject := _read(name):
            found.setdefault(subject.name, name)
        if len(found) == MOST + bool(typed):
            break
    return list(filter(None, found.values()))


def _proposals(text: str) -> Iterator[str]:
    opening = _OPENING.match(text)
    assert opening
    body = text[opening.end() :]
    if opening["total"]:
        bodies = _totals(body)
    else:
        bodies = chain(
            _by_statistics(body), (_triangles if opening["triangle"] else _going_on)(body)
        )
    return (opening[0] + each for each in bodies)


def _going_on(text: str) -> Iterator[str]:
    """Merge the ways of each wording that may have the text."""
    books = map(phrasebook, wordings_of(text) or all_wordings())
    ways = [way for book in books for way in _varied(book.ways(text), not text)]
    for way in sorted(ways, key=lambda each: -each.score):
        subject = _read(text.strip()) if way.is_condition else None
        if subject and subject.reading.parts:
            # Without a joint, it could be said of the last noun.
            yield text + ("and " if text.endswith(" ") else ",") + way.more
        else:
            yield text + way.more


def _varied(ways: Iterable[Way], is_all_alike: bool) -> Iterator[Way]:
    """Put back the ways that start as better ones do."""
    starts = Counter[str]()
    seen = set()
    for way in sorted(ways, key=lambda each: -each.score):
        if way.more not in seen:
            seen.add(way.more)
            start = "" if is_all_alike else "".join(way.more.split()[:1])
            yield way._replace(score=way.score - _SAME_START * starts[start] ** 0.5)
            starts[start] += 1


def _by_statistics(text: str) -> Iterator[str]:
    """Go on after "Dyck paths with k". "Dyck paths by" is no name, and is put in those words."""
    if (said := _BY.fullmatch(text)) and (subject := _read(said["objects"])):
        typed = said["typed"] or ""
        for statistic in subject.statistics:
            if (noun := _finished(typed, statistic.noun)) and not said["joint"]:
                yield _with_k(said["objects"], subject, statistic)
            elif noun and not statistic.is_measure:
                yield f"{text.removesuffix(typed).rstrip()} {noun}"


def _triangles(text: str) -> Iterator[str]:
    """Give a k to each name that has none."""
    if text.endswith(" ") and (subject := _read(text.strip())) and not subject.is_triangle:
        yield from (_with_k(text.rstrip(), subject, each) for each in subject.statistics)
    for name in islice(_going_on(text), _MOST_CHARACTERS // (len(text) + 100)):
        if (subject := _read(name)) and not subject.is_triangle:
            yield from (_with_k(name, subject, each) for each in subject.statistics[:1])
        elif subject:
            yield name


def _with_k(objects: str, subject: Countable, statistic: Statistic) -> str:
    said = f"{statistic.noun} k" if statistic.is_measure else f"k {statistic.noun}"
    return f"{objects}{',' * bool(subject.reading.parts)} with {said}"


def _totals(text: str) -> Iterator[str]:
    """Go on after "Total number of"."""
    yield from filter(None, (_finished(text, each) for each in _usual_totals()))
    if said := re.match(r"(?i).+? in all +", text):
        yield from (said[0] + each for each in _going_on(text[said.end() :]))


@cache
def _usual_totals() -> list[str]:
    """Each thing that the objects of the examples have, the first of each wording first."""
    by_wording = [
        [
            f"{statistic.noun} in all {objects}"
            for objects, condition in examples_of(wording)
            if not condition and (subject := _read(objects))
            for statistic in subject.statistics
            if not statistic.is_measure
        ]
        for wording in all_wordings()
    ]
    return list(filter(None, chain(*zip_longest(*by_wording))))


def _openings(text: str) -> list[str]:
    """Finish the words before the objects, such as "Total number of"."""
    found = (_finished(text, each) for each in _OPENINGS if text.strip())
    return [each for each in found if each and each != text]


def _respelt(text: str) -> str | None:
    """Put the nearest known word for an unknown last one."""
    if not (last := re.search(r"\b([A-Za-z]{4,30}) ?$", text)):
        return None
    word, before = last[1].lower(), text[: last.start()]
    books = map(phrasebook, wordings_of(before) or all_wordings())
    known = {each for book in books for each in book.vocabulary if each[0] == word[0]}
    if word in known or not (near := get_close_matches(word, known, 1, 0.8)):
        return None
    return before + last[1][0] + near[0][1:] + text[last.end(1) :]


def _finished(typed: str, whole: str) -> str | None:
    """Finish what was typed, if it is the start of these words."""
    is_start = whole.lower().replace("-", " ").startswith(typed.lower().replace("-", " "))
    return typed + whole[len(typed) :] if is_start else None


def _unique(texts: Iterable[str]) -> Iterator[str]:
    seen = set()
    for text in map(str.rstrip, texts):
        if text not in seen:
            seen.add(text)
            yield text


@lru_cache(1 << 9)
def _read(text: str) -> Countable | None:
    """The next keystroke mostly asks for the same names again."""
    try:
        found = read_name(text)
        return found if looks_like_name(text) or read(text).name == found.name else None
    except InputError:
        return None
