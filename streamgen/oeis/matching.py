"""When a sequence and an entry are the same.

A *view* is our terms, or every second one if those between are all zero. An entry is aligned with
a view by finding in it the view's *anchor*: three consecutive terms, late enough to lie past
whatever the entry omits or defines otherwise. Everything after the anchor must then agree.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from streamgen.oeis.entries import Entry, format_number, is_dead

TERMS_TO_LOOK_UP = 10
"""With fewer terms than this, finding no candidate proves nothing."""
WINDOW = 3
MAX_DIFFERING = 2
MIN_TERMS = 5
MIN_DIGITS = 20
_CONVINCING_DIGITS = 60
_ANCHOR = 3
LAST_ANCHOR = 7
"""How far into an entry, past its leading zeros, an anchor is looked for."""


class View(NamedTuple):
    """Our terms from `start`, which counts from 0, in steps of `step`."""

    start: int
    step: int

    def of(self, terms: Sequence[str]) -> Sequence[str]:
        return terms[self.start :: self.step]


def views(terms: Sequence[str]) -> list[View]:
    found = [View(0, 1)]
    for start in (0, 1):
        if len(terms) >= 2 * WINDOW and terms[3 - start] == "0" and _omits_zeros(terms, start):
            found.append(View(start, 2))
    return found


def anchor_of(seen: Sequence[str]) -> int:
    return max(0, min(max(_ANCHOR, _leading_zeros(seen) + MAX_DIFFERING), len(seen) - WINDOW))


def anchor_places(terms: Sequence[str]) -> range:
    """The places in an entry at which an anchor may lie."""
    zeros = _leading_zeros(terms)
    first = max(0, zeros - WINDOW + 1) if zeros < len(terms) else 0
    return range(first, min(zeros + LAST_ANCHOR, len(terms) - WINDOW) + 1)


@dataclass(frozen=True, slots=True)
class _Alignment:
    """Term i of the view stands against term i + shift of the entry."""

    entry: Entry
    view: View
    shift: int
    differing: int
    """The leading terms of the overlap, up to the last one that differs."""

    @property
    def terms_needed(self) -> int:
        return self.view.start + (len(self.entry.terms) - self.shift - 1) * self.view.step + 1

    def allows(self, place: int, term: str) -> bool:
        """Whether a further term of ours agrees with the entry."""
        if place >= self.terms_needed:
            return True
        index, between = divmod(place - self.view.start, self.view.step)
        return term == ("0" if between else self.entry.terms[index + self.shift])


class Comparison:
    """Our terms against candidate entries, which drop out as further terms refute them."""

    def __init__(self, terms: Sequence[str], entries: Iterable[Entry]) -> None:
        self._terms = list(terms[:TERMS_TO_LOOK_UP])
        ours = [(view, view.of(self._terms)) for view in views(self._terms)]
        self._alive = [
            alignment
            for entry in entries
            for view, seen in ours
            for alignment in _align(view, seen, entry)
            # One that would mean nothing even in full is not worth counting for.
            if self._is_meaningful(alignment, len(entry.terms))
        ]
        for term in terms[TERMS_TO_LOOK_UP:]:
            self.add(term)

    @property
    def terms_needed(self) -> int:
        """The number of our terms that reaches the end of every entry still standing."""
        return max((alignment.terms_needed for alignment in self._alive), default=0)

    @property
    def is_decided(self) -> bool:
        return len(self._terms) >= self.terms_needed

    def add(self, term: str) -> None:
        place = len(self._terms)
        # In this order, so that a time limit between the two leaves no term unchecked.
        self._alive = [alignment for alignment in self._alive if alignment.allows(place, term)]
        self._terms.append(term)

    def matches(self) -> list[dict[str, Any]]:
        """The public form of each entry that agrees so far, best first."""
        best: dict[int, _Alignment] = {}
        for alignment in sorted(self._alive, key=self._rank):
            if self._is_meaningful(alignment, self._reach(alignment)):
                best.setdefault(alignment.entry.number, alignment)
        return [self._describe(alignment) for alignment in best.values()]

    def _reach(self, alignment: _Alignment) -> int:
        """The place in the entry at which the overlap ends."""
        ours = len(alignment.view.of(self._terms))
        return min(len(alignment.entry.terms), ours + alignment.shift)

    def _is_meaningful(self, alignment: _Alignment, reach: int) -> bool:
        agreeing = _agreeing(alignment, reach)
        if len(agreeing) < MIN_TERMS or sum(map(len, agreeing)) < MIN_DIGITS:
            return False
        # All sequences that end in zeros, or in any constant, differ only in their first terms.
        is_plain = len(set(agreeing)) <= 2
        return not is_plain or (not alignment.differing and alignment.shift in (0, 1))

    def _rank(self, alignment: _Alignment) -> tuple[int, ...]:
        digits = sum(map(len, _agreeing(alignment, self._reach(alignment))))
        omitted = alignment.view.of(self._terms)[: max(0, -alignment.shift)]
        return (
            is_dead(alignment.entry.name),
            alignment.differing,
            digits < _CONVINCING_DIGITS,
            sum(term != "0" for term in omitted),
            max(1, alignment.shift),
            # Of entries that fit equally well, the oldest is as a rule the fundamental one.
            alignment.entry.number,
            alignment.view.step,
            abs(alignment.shift),
        )

    def _describe(self, alignment: _Alignment) -> dict[str, Any]:
        entry, reach = alignment.entry, self._reach(alignment)
        return {
            "id": format_number(entry.number),
            "name": entry.name,
            "kind": "tail" if alignment.differing else "exact",
            "terms_compared": reach - max(0, alignment.shift),
            "shift": alignment.shift,
            "step": alignment.view.step,
            "offset": entry.offset,
            "complete": reach == len(entry.terms),
        }


def _align(view: View, seen: Sequence[str], entry: Entry) -> Iterator[_Alignment]:
    anchor, theirs = anchor_of(seen), entry.terms
    if len(seen) < WINDOW:
        return
    for place in anchor_places(theirs):
        if theirs[place] != seen[anchor]:
            continue
        shift = place - anchor
        overlap = zip(seen[max(0, -shift) :], theirs[max(0, shift) :], strict=False)
        differing = max((i for i, (a, b) in enumerate(overlap, 1) if a != b), default=0)
        if differing <= min(MAX_DIFFERING, anchor, place):
            yield _Alignment(entry, view, shift, differing)


def _agreeing(alignment: _Alignment, reach: int) -> Sequence[str]:
    return alignment.entry.terms[max(0, alignment.shift) + alignment.differing : reach]


def _omits_zeros(terms: Sequence[str], start: int) -> bool:
    return set(terms[1 - start :: 2]) == {"0"} and any(t != "0" for t in terms[start + 2 :: 2])


def _leading_zeros(terms: Sequence[str]) -> int:
    for place, term in enumerate(terms):
        if term != "0":
            return place
    return len(terms)
