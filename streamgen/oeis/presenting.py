"""Wording the lookup's answer: how our terms line up with each entry's.

An entry is indexed, as in A000085(n), only if its offset is known, and else by position.
"""

from collections.abc import Iterable, Mapping, Sequence
from operator import itemgetter
from typing import Any, TypeAlias

from streamgen.oeis import aligning
from streamgen.oeis.entries import is_dead
from streamgen.oeis.layouts import Layout
from streamgen.oeis.matching import MAX_DIFFERING, WHOLE, Match, View

Answer: TypeAlias = dict[str, Any]
"""A record's `oeis` object. Once it is `presented`, it has the fields of `schema.Oeis`."""

_MOST_UNCHECKED = 3
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth")


def presented(answer: Answer, terms: Sequence[str], threshold: int) -> Answer:
    """Give each match its `relation` and `dead`, and put the dead ones last."""
    # The record may have got a definition with a higher threshold since it was looked up.
    answer = past_threshold(answer, terms, threshold)
    shown = {"matches": _with_relations(answer["matches"], terms)}
    if "unchecked" in answer:
        shown["unchecked"] = tuple(
            each | {"relation": _unchecked(each, terms, threshold)}
            for each in _with_relations(answer["unchecked"], terms)
        )
    return answer | shown


def past_threshold(answer: Answer, terms: Sequence[str], threshold: int) -> Answer:
    """Move to `unchecked` each match whose compared terms end before the threshold."""
    short = [match for match in answer["matches"] if last_compared(match, terms) < threshold]
    if not short:
        return answer
    matches = tuple(match for match in answer["matches"] if match not in short)
    status = "match" if matches else "no-match"
    unchecked = tuple(short[:_MOST_UNCHECKED])
    return answer | {"status": status, "matches": matches, "unchecked": unchecked}


def compared_with(answer: Mapping[str, Any]) -> str:
    """Name the copy of the OEIS in which a `no-match` was sought.

    >>> compared_with({"source": "dump", "date": "2026-03-05", "entries": 172570})
    'the 172,570 entries of the OEIS dump of 2026-03-05'
    """
    entries = f"the {answer['entries']:,} entries of " if "entries" in answer else ""
    return f"{entries}the OEIS {answer['source']} of {answer['date']}"


def named_match(record: Mapping[str, Any], a_number: str | None) -> Match | None:
    """Return the record's match with this entry, or without an A-number its best match."""
    return next((m for m in record["oeis"]["matches"] if a_number in (None, m["id"])), None)


def view_of(match: Match, terms: Sequence[str]) -> View:
    """Return the view of our terms that the entry has."""
    step = match["step"]
    return View(aligning.nonzero_places(terms)[0] % step, step) if step > 1 else WHOLE


def first_agreeing(match: Match) -> int:
    """Return the index in our view from which the terms are sure to be the entry's."""
    return int(max(0, -match["shift"]) + MAX_DIFFERING * (match["kind"] == "tail"))


def last_compared(match: Match, terms: Sequence[str]) -> int:
    """Return the largest n that the entry confirms, counting the zeros that it leaves out."""
    if "layout" in match:
        return int(match["layout"]["first_row"] + match["rows_compared"] - 1)
    end = max(0, -match["shift"]) + match["terms_compared"]
    return view_of(match, terms).size_at(end) - 1


def linear(step: int, constant: int) -> str:
    """Write an index such as `n` or `2n - 1`."""
    multiple = "n" if step == 1 else f"{step}n"
    return f"{multiple} {'+' if constant > 0 else '-'} {abs(constant)}" if constant else multiple


def our_index(view: View) -> str:
    """Write the index in our sequence of the view's n-th term, such as `2n - 1`."""
    return linear(view.step, view.size_at(-1))


def their_index(match: Match, back: int = 0) -> str:
    """Write the entry's index of our view's n-th term, or of the term `back` places before."""
    return linear(1, match["offset"] + match["shift"] - 1 - back)


def ordinal(place: int) -> str:
    """Write the ordinal number of an index that counts from 0.

    >>> [ordinal(place) for place in (1, 10, 21)]
    ['second', '11th', '22nd']
    """
    if place < len(_ORDINALS):
        return _ORDINALS[place]
    n = place + 1
    ending = "th" if n % 100 // 10 == 1 else {1: "st", 2: "nd", 3: "rd"}.get(n % 10, "th")
    return f"{n}{ending}"


def relation(match: Match, terms: Sequence[str], letter: str = "a") -> str:
    """Say how the terms, which are called by the letter, line up with the entry's.

    >>> match = {"id": "A001147", "kind": "exact", "shift": 1, "step": 2, "offset": 0}
    >>> relation(match, "0 1 0 3 0 15".split())
    'a(2n) = A001147(n)'
    """
    if "layout" in match:
        return _relation_of_rows(match)
    view, entry, shift = view_of(match, terms), match["id"], match["shift"]
    if match["offset"] is None:
        place = first_agreeing(match)
        ours = ", ".join(f"{letter}({view.size_at(each)})" for each in (place, place + 1))
        return f"{ours}, ... match {entry} from the entry's {ordinal(place + shift)} term"
    text = f"{letter}({our_index(view)}) = {entry}({their_index(match)})"
    if match["kind"] == "tail":
        return f"{text} but for the first terms"
    return f"{text} for n >= {1 - shift}" if shift < 0 else text


def written_as(layout: Layout) -> str:
    """Say which entries of a triangle a layout has.

    >>> written_as(Layout(first_row=2, first_k=1, last_k="n", skips_empty_rows=True))
    'T(n,k) for n >= 2 and k = 1..n, without the empty rows'
    """
    joint = "," if layout.skips_zeros else " and"
    empty = ", without the empty rows" * (layout.skips_empty_rows and not layout.skips_zeros)
    return f"T(n,k) for n >= {layout.first_row}{joint} {layout.columns}{empty}"


def _relation_of_rows(match: Match) -> str:
    """An offset tells the indices of an entry's flat terms, but not which k its rows start with."""
    entry, shift, offset = match["id"], match["shift"], match["offset"]
    start = f"its {ordinal(shift)} term" if offset is None else f"{entry}({offset + shift})"
    return f"{entry} from {start} on is our {written_as(Layout(**match['layout']))}"


def _with_relations(matches: Iterable[Match], terms: Sequence[str]) -> tuple[Match, ...]:
    """Add `relation` and `dead`. A stored match has `dead` only if its entry has that keyword."""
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
