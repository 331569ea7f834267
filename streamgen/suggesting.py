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
from math import inf
from typing import NamedTuple

from streamgen.alarm import take_within
from streamgen.errors import InputError
from streamgen.names.continuations import ways
from streamgen.names.phrasebook import Phrasebook, kinds_of, phrasebook
from streamgen.reading import all_wordings, looks_like_name, read, read_name, wordings_of
from streamgen.seam.countable import Countable
from streamgen.seam.statistics import Statistic

MOST, LONGEST = 8, 240
"""The most suggestions, and the longest text that gets any."""
_MOST_TRIED, _MOST_CHARACTERS = 32, 2000
"""Of the names that are read for one text."""
_SECONDS = 2.0
"""Some names are slow to read, such as bracelets with at most 200 1's and at most 200 2's."""
_SAME_START = 0.6
"""What a way loses for each better one that starts with its word."""
_EXAMPLE = 0.01
"""What a way gains for each example that its wording has."""
_FAR_WORSE = 5.0
"""Short lists are better than those that are filled with ways so far below the best."""
_N = re.compile(r"(?<![a-z])n\b", re.I)
_NO_NAME = re.compile(r"^[\W\d_]*\S[\W\d_]*$(?<![A-Za-z ])|[|~∀∃¬∧∨\\\n]|\b[A-Z]\w?\([x-z]")
"""Terms, an A-number, a symbol of logic, a second line, or an atom such as B(x, y)."""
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


class _Proposal(NamedTuple):
    text: str
    proof: str = ""
    """If the text is unfinished, some words that may finish it."""
    score: float = inf

    def after(self, start: str) -> "_Proposal":
        return self._replace(text=start + self.text)


def suggest(text: str) -> list[Suggestion]:
    """List ways to go on, the likeliest first. A text that starts no name has none."""
    if len(text) > LONGEST or _NO_NAME.search(text):
        return []
    _books(text)  # The time limit is not for loading the grammars.
    return take_within(_SECONDS, islice(_suggestions(text), MOST))


def _suggestions(text: str) -> Iterator[Suggestion]:
    found = chain(_openings(text), _checked(_proposals(text), text))
    if first := next(found, None):
        yield from chain([first], found)
    elif meant := _respelt(text):
        proposals = chain([_Proposal(meant.rstrip())], _proposals(meant))
        yield from _openings(meant) or _checked(proposals, text)


def _checked(proposals: Iterable[_Proposal], text: str) -> Iterator[Suggestion]:
    """Keep the proposals that can be read, and one for each meaning."""
    typed, least = _last_read(text), -inf
    given = {text.rstrip()}
    for each in islice(_unique(proposals), min(_MOST_TRIED, _MOST_CHARACTERS // (len(text) + 1))):
        if each.score < least:
            break
        if each.text in given or not (subject := _read(each.text + each.proof)):
            continue
        # "Partitions of n" means no more than "partitions", but is the usual way to go on.
        is_idle = typed and typed.name == subject.name and not _has_more_n(each.text, text)
        if not is_idle and subject.name not in given:
            given |= {each.text, subject.name}
            least = max(least, each.score - _FAR_WORSE) if each.score < inf else least
            is_name = not each.proof or _read(each.text) is not None
            yield Suggestion(each.text + " " * (not is_name), is_name)


def _last_read(text: str) -> Countable | None:
    """Read the text as it is, or else as it was before its last words."""
    starts = [text[: each.end()].rstrip(",") for each in re.finditer(r"\S+", text)]
    return next(filter(None, (_read(e) for e in starts[:-4:-1] if _parses(e))), None)


def _parses(text: str) -> bool:
    """This is far quicker than the reader's refusal."""
    books = map(phrasebook, wordings_of(text))
    return any(book.chart.is_whole(kinds_of(book.split(text)[0])) for book in books)


def _has_more_n(name: str, text: str) -> bool:
    return bool(_N.search(name)) and not _N.search(text)


def _proposals(text: str) -> Iterator[_Proposal]:
    opening = _OPENING.match(text)
    assert opening
    body = text[opening.end() :]
    if opening["total"]:
        bodies = _totals(body)
    else:
        others = _triangles(body) if opening["triangle"] else _going_on(body)
        bodies = chain(map(_Proposal, _by_statistics(body)), others)
    return (each.after(opening[0]) for each in bodies)


def _going_on(text: str) -> list[_Proposal]:
    """Merge the ways of each wording that may have the text."""
    found = []
    for book in _books(text):
        starts = Counter[str]()
        best = {each[1:]: each for each in sorted(ways(book, text))}
        for way in sorted(best.values(), reverse=True):
            start = "".join(way.more.split()[:1]) if text else ""
            # The objects that have most examples are the commonest.
            score = way.score - _SAME_START * starts[start] ** 0.5 + len(book.examples) * _EXAMPLE
            before = text.rstrip(" ,;") if way.more.startswith(",") else text
            found.append(_Proposal((before + way.more).rstrip(), way.proof, score))
            starts[start] += 1
    return sorted(found, key=lambda each: -each.score)


def _books(text: str) -> list[Phrasebook]:
    """Those that have the text's noun, or all if it has none yet."""
    return list(map(phrasebook, wordings_of(text) or all_wordings()))


def _by_statistics(text: str) -> Iterator[str]:
    """Go on after "Dyck paths with k". "Dyck paths by" is no name, and is put in those words."""
    if (said := _BY.fullmatch(text)) and (subject := _read(said["objects"])):
        typed = said["typed"] or ""
        for statistic in subject.statistics:
            if (noun := _finished(typed, statistic.noun)) and not said["joint"]:
                yield _with_k(said["objects"], subject, statistic)
            elif noun and not statistic.is_measure:
                yield f"{text.removesuffix(typed).rstrip()} {noun}"


def _triangles(text: str) -> Iterator[_Proposal]:
    """Give a k to each name that has none."""
    if text.endswith(" ") and (subject := _read(text.strip())) and not subject.is_triangle:
        yield from (_Proposal(_with_k(text.rstrip(), subject, e)) for e in subject.statistics)
    for each in _going_on(text)[: _MOST_CHARACTERS // (len(text) + 100)]:
        if (subject := _read(each.text)) and subject.is_triangle:
            yield each
        elif subject and subject.statistics:
            yield _Proposal(_with_k(each.text, subject, subject.statistics[0]), "", each.score)


def _with_k(objects: str, subject: Countable, statistic: Statistic) -> str:
    said = f"{statistic.noun} k" if statistic.is_measure else f"k {statistic.noun}"
    return f"{objects}{',' * bool(subject.reading.parts)} with {said}"


def _totals(text: str) -> Iterator[_Proposal]:
    """Go on after "Total number of"."""
    yield from map(_Proposal, filter(None, (_finished(text, each) for each in _usual_totals())))
    if said := re.match(r"(?i).+? in all +", text):
        yield from (each.after(said[0]) for each in _going_on(text[said.end() :]))


@cache
def _usual_totals() -> list[str]:
    """Each thing that the objects of the examples have, the first of each wording first."""
    by_wording = [
        [
            f"{statistic.noun} in all {objects}"
            for objects, condition in book.examples
            if not condition and (subject := _read(objects))
            for statistic in subject.statistics
            if not statistic.is_measure
        ]
        for book in sorted(_books(""), key=lambda each: -len(each.examples))
    ]
    return list(filter(None, chain(*zip_longest(*by_wording))))


def _openings(text: str) -> list[Suggestion]:
    """Finish the words before the objects, such as "Total number of"."""
    found = (_finished(text, each) for each in _OPENINGS if text.strip())
    return [Suggestion(each, False) for each in found if each and each != text]


def _respelt(text: str) -> str | None:
    """Put the nearest known word for an unknown last one."""
    if not (last := re.search(r"\b([A-Za-z]{4,30}) ?$", text)):
        return None
    word, before = last[1].lower(), text[: last.start()]
    known = {each for book in _books(before) for each in book.vocabulary if each[0] == word[0]}
    if word in known or not (near := get_close_matches(word, known, 1, 0.8)):
        return None
    return f"{before}{last[1][0]}{near[0][1:]}{text[last.end(1) :]}"


def _finished(typed: str, whole: str) -> str | None:
    """Finish what was typed, if it is the start of these words."""
    is_start = whole.lower().replace("-", " ").startswith(typed.lower().replace("-", " "))
    return typed + whole[len(typed) :] if is_start else None


def _unique(proposals: Iterable[_Proposal]) -> Iterator[_Proposal]:
    seen = set()
    for each in proposals:
        if each[:2] not in seen:
            seen.add(each[:2])
            yield each


@lru_cache(1 << 9)
def _read(text: str) -> Countable | None:
    """The next keystroke mostly asks for the same names again."""
    try:
        found = read_name(text)
        return found if looks_like_name(text) or read(text).name == found.name else None
    except InputError:
        return None
