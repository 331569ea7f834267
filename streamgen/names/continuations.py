"""Ways to go on with a name that is half typed, under one wording, each with a score.

The table has the phrases that finish the last word, and the grammar says which may stand there.
The rest is the end of an example that has the same phrases, or kinds of phrase, just before. After
"Motzkin paths without", the example "Dyck paths without peaks at height 2" gives its last four
words. Where no example fits, the grammar's shortest end is taken. All of these parse, but only the
reader can tell which make sense.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from streamgen.names.phrasebook import Phrasebook, Place, Word, Words, kinds_of
from streamgen.names.tokens import american

_LONGEST_PHRASE = 8
"""In words. The phrase that is being typed began no further back."""
_MOST_PHRASES, _MOST_OF_A_KIND, _SHORTEST_ENDS = 16, 10, 3
_OPEN_KINDS = ("OBJECTS", "THING", "MEASURE")
"""The kinds in which another phrase says another thing, and is worth offering unasked."""

# A score is a sum of these.
_SAME_PHRASE, _SAME_MEANING, _SAME_KIND, _SAME_PLACE = 2.0, 1.8, 0.8, 2.0
_SAME_NOUN, _SAME_OBJECTS, _TYPED_WORD, _SAME_JOINT = 2.5, 1.5, 2.0, 0.5
_LATER_EXAMPLE, _LATER_PHRASE, _RARE, _UNASKED, _NO_EXAMPLE = -0.03, -0.05, -1.0, -3.0, -1.0


class Way(NamedTuple):
    score: float
    more: str
    """What is added to the text."""
    proof: str = ""
    """If that leaves the name unfinished, some words that may finish it."""


def ways(book: Phrasebook, text: str) -> Iterator[Way]:
    """The last word may be unfinished, unless a space follows it."""
    said, starts = book.split(text)
    for at in range(max(0, len(said) - _LONGEST_PHRASE), len(said)):
        yield from _finishing(book, said[:at], text[starts[at] :])
    # After "Av(", only its patterns can follow.
    if not (text.endswith("(") and _has_noun(said[-1:])):
        for way in _following(book, said):
            if text[-1:] in ("", " ", "-"):
                yield way._replace(more=way.more.lstrip())
            elif way.more:
                yield way._replace(more=re.sub("^(?=[^ ,)-])", " ", way.more))


def _finishing(book: Phrasebook, said: Words, typed: str) -> Iterator[Way]:
    """Finish a phrase of which some is typed, and go on from there."""
    if not (column := book.chart.after(kinds_of(said))):
        return
    start = _start_like(typed)
    fitting = (
        (word, word.text[found.end() :])
        for word in book.starting(typed[0])
        if column.takes(word.kind) and (found := start.match(word.text))
    )
    bonus = _TYPED_WORD * (len(typed.split()) - 1)
    for rank, (word, more) in enumerate(islice(fitting, _MOST_PHRASES)):
        ends = sorted(_ends(book, (*said, word)), reverse=True) if more else []
        is_rare = word.text not in book.usual
        for way in ends[: 1 if is_rare and word.kind in _OPEN_KINDS else None]:
            score = way.score + bonus + _LATER_PHRASE * rank + _RARE * is_rare
            yield Way(score, more + way.more, way.proof)


def _following(book: Phrasebook, said: Words) -> Iterator[Way]:
    """Go on after a whole phrase."""
    if not (column := book.chart.after(kinds_of(said))):
        return
    yield from _ends(book, said) if said else ()
    if _has_noun(said):
        yield from _conditions(book, said)
    else:
        starts = (each for each in book.places[""] if not each.objects and _fits(book, said, each))
        yield from (Way(_SAME_PLACE + _kinship(said, each), each.rest) for each in starts)
    if column.forest or (book.examples and not said):
        return
    for kind in filter(column.takes, _OPEN_KINDS):
        for rank, word in enumerate(_distinct(book.of_kind[kind])):
            if best := max(_ends(book, (*said, word)), default=None):
                score = best.score + _UNASKED + _LATER_PHRASE * rank
                yield Way(score, f" {word.text}{best.more}", best.proof)


def _conditions(book: Phrasebook, said: Words) -> Iterator[Way]:
    """Add a condition. A second one needs "and" or a comma, or it may be said of the last noun."""
    later = said[kinds_of(said).index("OBJECTS") + 1 :]
    joint = next((each for each in reversed(later) if each.kind in book.joints), None)
    is_whole = book.chart.is_whole(kinds_of(said))
    for place in book.places[""]:
        if not place.objects or (_has_size(place.after) and (joint or _has_size(said))):
            continue
        score = _SAME_PLACE + _kinship(said, place)
        if joint and _means_the_same(joint, place.after[0]):
            # "With no hills" and "with two peaks" make "with no hills and two peaks".
            rest = place.rest[len(place.after[0].text) + 1 :]
            kinds = kinds_of(said) + ("_AND",) * is_whole + kinds_of(place.after[1:])
            if " and " not in rest and book.chart.is_whole(kinds):
                yield Way(score + _SAME_JOINT, " and" * is_whole + rest)
        elif _fits(book, said, place):
            yield Way(score, "," * bool(joint and is_whole) + place.rest)


def _ends(book: Phrasebook, said: Words) -> Iterator[Way]:
    """The ends of the examples that fit after these phrases, and the grammar's shortest."""
    kinds = kinds_of(said)
    is_whole = book.chart.is_whole(kinds)
    for place in book.places.get(kinds[-1], ()):
        if _fits(book, said, place):
            score, is_all_alike = _likeness(book, said, place)
            # A condition that is whole goes on only as one that began like it.
            if is_all_alike or not is_whole or not place.after:
                yield Way(score + _kinship(said, place), place.rest)
    if is_whole:
        yield Way(_SAME_NOUN + _SAME_PLACE, "")
    elif end := book.chart.shortest_end(kinds):
        for choice in range(_SHORTEST_ENDS):
            words = (book.of_kind[kind] for kind in end)
            first, *rest = (f" {each[choice % len(each)].text}" for each in words)
            yield Way(_NO_EXAMPLE, first, "".join(rest))


def _fits(book: Phrasebook, said: Words, place: Place) -> bool:
    """Whether an example's end makes a name of these phrases, and says nothing twice."""
    if not book.chart.is_whole(kinds_of(said) + place.kinds):
        return False
    return not any(
        _means_the_same(e, ours) for e in place.after if e.kind == "SAID" for ours in said
    )


def _likeness(book: Phrasebook, said: Words, place: Place) -> tuple[float, bool]:
    """Score how far back the text is like an example, and tell whether that is to its start."""
    score, weight = 0.0, 1.0
    for ours, theirs in zip(reversed(said), reversed(place.before), strict=False):
        if ours.kind != theirs.kind or ours.is_plural != theirs.is_plural:
            return score, False
        if ours.text.lower() == theirs.text.lower():
            score += _SAME_PHRASE * weight
        else:
            score += (_SAME_MEANING if ours.meaning == theirs.meaning else _SAME_KIND) * weight
        weight *= 0.8
    earlier = said[: max(0, len(said) - len(place.before))]
    is_at_start = book.chart.is_whole(kinds_of(earlier)) if place.objects else not earlier
    return score + _SAME_PLACE * (1 if is_at_start else 0.5), True


def _kinship(said: Words, place: Place) -> float:
    """How usual an example is, and how like its objects are to those of the text."""
    score = _LATER_EXAMPLE * place.rank
    if not place.objects:
        return score + _SAME_NOUN + _SAME_OBJECTS * _has_noun(said)
    shared = [each for each in place.objects if any(_means_the_same(each, e) for e in said)]
    return score + _SAME_NOUN * _has_noun(shared) + _SAME_OBJECTS * len(shared) / len(place.objects)


def _start_like(typed: str) -> re.Pattern[str]:
    """Match the start of a phrase, whatever its capitals, hyphens and finished numbers are."""
    loose = re.sub(r"\d+(?=\D)", r"\\d+", re.escape(" ".join(re.split(r"[\s-]+", american(typed)))))
    return re.compile(loose.replace("\\ ", "[ -]"), re.IGNORECASE)


def _distinct(words: Sequence[Word]) -> list[Word]:
    """The first few that differ in meaning."""
    found: list[Word] = []
    for word in words:
        if len(found) < _MOST_OF_A_KIND and all(word.meaning != each.meaning for each in found):
            found.append(word)
    return found


def _means_the_same(one: Word, other: Word) -> bool:
    return one.kind == other.kind and one.meaning == other.meaning


def _has_noun(words: Sequence[Word]) -> bool:
    return any(each.kind == "OBJECTS" for each in words)


def _has_size(words: Words) -> bool:
    return any(each.kind in ("SIZE", "RANGE") for each in words)
