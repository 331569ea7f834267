"""What is said of the lookup's answer wherever it is shown.

All of it follows from what is stored, so that the answers of an older database read right too.
An index into an entry is given only where its offset is known. Otherwise terms are placed by
position, which needs none.
"""

from collections.abc import Iterable, Sequence
from operator import itemgetter
from typing import Any, TypeAlias

from streamgen.oeis.entries import is_dead
from streamgen.oeis.matching import MAX_DIFFERING, WHOLE, Match, View, nonzero_places

Answer: TypeAlias = dict[str, Any]
"""The `oeis` object of a record."""

_MOST_UNCHECKED = 3
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth")


def presented(answer: Answer, terms: Sequence[str], threshold: int) -> Answer:
    """Each match gets its `relation` and `dead`, and the dead ones come last."""
    answer = past_threshold(answer, terms, threshold)
    shown = {"matches": _with_relations(answer["matches"], terms)}
    if "unchecked" in answer:
        shown["unchecked"] = tuple(
            each | {"relation": _unchecked(each, terms, threshold)}
            for each in _with_relations(answer["unchecked"], terms)
        )
    return answer | shown


def past_threshold(answer: Answer, terms: Sequence[str], threshold: int) -> Answer:
    """An entry that agrees only on terms which stop short of the threshold is `unchecked`."""
    short = [match for match in answer["matches"] if last_compared(match, terms) < threshold]
    if not short:
        return answer
    matches = tuple(match for match in answer["matches"] if match not in short)
    status = "match" if matches else "no-match"
    unchecked = tuple(short[:_MOST_UNCHECKED])
    return answer | {"status": status, "matches": matches, "unchecked": unchecked}


def compared_with(answer: Answer) -> str:
    """What a `no-match` speaks of.

    >>> compared_with({"source": "dump", "date": "2026-03-05", "entries": 172570})
    'the 172,570 entries of the OEIS dump of 2026-03-05'
    """
    entries = f"the {answer['entries']:,} entries of " if "entries" in answer else ""
    return f"{entries}the OEIS {answer['source']} of {answer['date']}"


def named_match(record: dict[str, Any], a_number: str | None) -> Match | None:
    """The match with the named entry, or without a name the best one."""
    return next((m for m in record["oeis"]["matches"] if a_number in (None, m["id"])), None)


def view_of(match: Match, terms: Sequence[str]) -> View:
    """Which of our terms the entry has."""
    step = match["step"]
    return View(nonzero_places(terms)[0] % step, step) if step > 1 else WHOLE


def first_agreeing(match: Match) -> int:
    """The place in our view, from 0, from which its terms are sure to be the entry's."""
    return int(max(0, -match["shift"]) + MAX_DIFFERING * (match["kind"] == "tail"))


def last_compared(match: Match, terms: Sequence[str]) -> int:
    """The largest n for which the entry vouches, with the zeros that it leaves out."""
    end = max(0, -match["shift"]) + match["terms_compared"]
    return view_of(match, terms).size_at(end) - 1


def linear(step: int, constant: int) -> str:
    """Write an index such as `n` or `2n - 1`."""
    multiple = "n" if step == 1 else f"{step}n"
    return f"{multiple} {'+' if constant > 0 else '-'} {abs(constant)}" if constant else multiple


def our_index(view: View) -> str:
    """That of the view's n-th term."""
    return linear(view.step, view.size_at(-1))


def their_index(match: Match, back: int = 0) -> str:
    """That of the entry's term which is our view's n-th, or so many before it."""
    return linear(1, match["offset"] + match["shift"] - 1 - back)


def ordinal(place: int) -> str:
    """The word for a place that counts from 0.

    >>> [ordinal(place) for place in (1, 10, 21)]
    ['second', '11th', '22nd']
    """
    if place < len(_ORDINALS):
        return _ORDINALS[place]
    n = place + 1
    ending = "th" if n % 100 // 10 == 1 else {1: "st", 2: "nd", 3: "rd"}.get(n % 10, "th")
    return f"{n}{ending}"


def relation(match: Match, terms: Sequence[str], letter: str = "a") -> str:
    """How the terms, which are called by the letter, lie in the entry."""
    view, entry, shift = view_of(match, terms), match["id"], match["shift"]
    if match["offset"] is None:
        place = first_agreeing(match)
        ours = ", ".join(f"{letter}({view.size_at(each)})" for each in (place, place + 1))
        return f"{ours}, ... match {entry} from the entry's {ordinal(place + shift)} term"
    text = f"{letter}({our_index(view)}) = {entry}({their_index(match)})"
    if match["kind"] == "tail":
        return f"{text} but for the first terms"
    return f"{text} for n >= {1 - shift}" if shift < 0 else text


def _with_relations(matches: Iterable[Match], terms: Sequence[str]) -> tuple[Match, ...]:
    shown = (
        each | {"relation": relation(each, terms), "dead": "dead" in each or is_dead(each["name"])}
        for each in matches
    )
    return tuple(sorted(shown, key=itemgetter("dead")))


def _unchecked(match: Match, terms: Sequence[str], threshold: int) -> str:
    reached = last_compared(match, terms)
    cause = "where its terms end" if match["complete"] else "where the count ended"
    return (
        f"{match['id']} agrees up to our n = {reached}, {cause}, "
        f"but the definition's own numbers can hide until n = {threshold}"
    )
