"""Deciding whether a sequence and an OEIS entry are the same.

Our terms 1, 2, 4, 10, 26, 76, 232, … start at n = 1, and A000085 has one more in front:

>>> theirs = "1 1 2 4 10 26 76 232 764 2620 9496".split()
>>> [match] = Comparison(theirs[1:], [Entry(85, tuple(theirs))]).matches()
>>> match["id"], match["kind"], match["shift"], match["terms_compared"]
('A000085', 'exact', 1, 10)

They are aligned by our *anchor*, here 10, 26, 76: three consecutive terms, late enough to lie past
what an entry may omit or define otherwise. From the anchor on, all terms must agree. Before it,
only the first `MAX_DIFFERING` terms of the overlap may differ.
"""

from collections.abc import Iterable, Iterator, Sequence
from math import gcd
from typing import Any, NamedTuple, TypeAlias, TypeVar

from streamgen.oeis.entries import Entry, format_number

Match: TypeAlias = dict[str, Any]
T = TypeVar("T")

TERMS_TO_LOOK_UP = 10
"""With fewer terms than this, finding no candidate proves nothing."""
WINDOW = 3
RUN = 24
"""How many terms from the anchor on a candidate is screened by."""
MAX_DIFFERING = 2
MIN_TERMS = 5
MIN_DIGITS = 20
CONVINCING_DIGITS = 60
_ANCHOR = 3
_LAST_ANCHOR = 7
"""How far into an entry, past its leading zeros, an anchor is looked for."""


class View(NamedTuple):
    """The slice `terms[start::step]`, by which an entry that omits regular zeros is compared."""

    start: int
    step: int

    def of(self, terms: Sequence[T]) -> Sequence[T]:
        return terms[self.start :: self.step]

    def size_at(self, place: int) -> int:
        """Return the n of the view's term with this index, which counts from 0."""
        return self.start + place * self.step + 1


WHOLE = View(0, 1)


def views(terms: Sequence[str]) -> list[View]:
    """Return the view of all terms, and if only every d-th is nonzero, the view of those.

    >>> views("0 1 0 0 5 0 0 3360".split())
    [View(start=0, step=1), View(start=1, step=3)]
    """
    if "0" not in terms[MAX_DIFFERING : MAX_DIFFERING + 2]:
        return [WHOLE]
    places = nonzero_places(terms)
    step = gcd(*(place - places[0] for place in places))
    return [WHOLE, View(places[0] % step, step)] if step > 1 else [WHOLE]


def zeros_of(terms: Sequence[Any]) -> list[str]:
    """Write only which terms are 0. That is all that `views` and `terms_to_look_up` ask."""
    return ["1" if term else "0" for term in terms]


def nonzero_places(terms: Sequence[str]) -> list[int]:
    """Index the nonzero terms past the first two, since the smallest n are often exceptions."""
    return [place for place in range(MAX_DIFFERING, len(terms)) if terms[place] != "0"]


def terms_to_look_up(terms: Sequence[str]) -> int:
    """Return how many terms are needed before the lack of a candidate proves anything.

    Zeros tell little, so each view needs five terms past its leading zeros.

    >>> terms_to_look_up("1 2 4".split()), terms_to_look_up("0 0 0 0 0 0 0 1 9 55".split())
    (10, 12)
    """
    if "0" not in terms or not (places := nonzero_places(terms)):
        return TERMS_TO_LOOK_UP
    # After one nonzero term, the next may come as late again.
    needs = [TERMS_TO_LOOK_UP, 2 * (places[0] + 1) * (len(places) == 1)]
    for view in views(terms):
        needs.append(view.size_at(_leading_zeros(view.of(terms)) + MAX_DIFFERING + WINDOW - 1))
    return max(needs)


def anchor_of(seen: Sequence[str]) -> int:
    """Return the index of our anchor: a(4), or two terms past the leading zeros if later."""
    return max(0, min(max(_ANCHOR, _leading_zeros(seen) + MAX_DIFFERING), len(seen) - WINDOW))


def runs_from_anchors(terms: Sequence[str]) -> list[Sequence[str]]:
    """Return the terms of each view from its anchor on."""
    return [seen[anchor_of(seen) :] for seen in (view.of(terms) for view in views(terms))]


def anchor_places(terms: Sequence[str]) -> Sequence[int]:
    """Index the places where an entry may hold an anchor. Leading zeros may follow an a(0)."""
    if len(terms) > MAX_DIFFERING and terms[0] != "0" != terms[MAX_DIFFERING]:
        return range(min(_LAST_ANCHOR, len(terms) - WINDOW) + 1)

    def after(zeros: int) -> range:
        first = max(0, zeros - WINDOW + 1) if zeros < len(terms) else 0
        return range(first, min(zeros + _LAST_ANCHOR, len(terms) - WINDOW) + 1)

    places = after(_leading_zeros(terms))
    if later := _leading_zeros(terms[MAX_DIFFERING:]):
        return sorted({*places, *after(MAX_DIFFERING + later)})
    return places


class _Alignment(NamedTuple):
    """Term i of the view is compared with term i + shift of the entry."""

    entry: Entry
    view: View
    seen: Sequence[str]
    shift: int
    differing: int
    """How many leading terms of the overlap it takes to include every difference."""

    @property
    def terms_needed(self) -> int:
        return self.view.size_at(len(self.entry.terms) - self.shift - 1)

    @property
    def end(self) -> int:
        """The index in the entry at which the overlap ends."""
        return min(len(self.entry.terms), len(self.seen) + self.shift)

    def agreeing(self, end: int) -> Sequence[str]:
        return self.entry.terms[max(0, self.shift) + self.differing : end]

    def is_enough_evidence(self, end: int) -> bool:
        agreeing = self.agreeing(end)
        if len(agreeing) < MIN_TERMS or len("".join(agreeing)) < MIN_DIGITS:
            return False
        # All sequences that end in zeros, or in any constant, differ only in their first terms.
        return (not self.differing and self.shift in (0, 1)) or len(set(agreeing)) > 2

    def rank(self) -> tuple[int, ...]:
        return (
            self.entry.is_dead,
            self.differing,
            len("".join(self.agreeing(self.end))) < CONVINCING_DIGITS,
            sum(term != "0" for term in self.seen[: max(0, -self.shift)]),
            max(1, self.shift),
            # Of entries that fit equally well, the oldest is as a rule the fundamental one.
            self.entry.number,
            self.view.step,
            abs(self.shift),
        )

    def described(self) -> Match:
        entry = self.entry
        return {
            "id": format_number(entry.number),
            "name": entry.name,
            "kind": "tail" if self.differing else "exact",
            "terms_compared": self.end - max(0, self.shift),
            "shift": self.shift,
            "step": self.view.step,
            "offset": entry.offset,
            "complete": self.end == len(entry.terms),
        } | ({"dead": True} if entry.has_dead_keyword else {})


class Comparison:
    """Compares our terms with candidate entries, and keeps those that no term refutes."""

    def __init__(self, terms: Sequence[str], entries: Iterable[Entry]) -> None:
        slices = [(view, tuple(view.of(terms))) for view in views(terms)]
        ours = [(view, seen, anchor_of(seen)) for view, seen in slices if len(seen) >= WINDOW]
        self._unrefuted = [
            alignment
            for entry in entries
            for view, seen, anchor in ours
            for alignment in _align(view, seen, anchor, entry)
            # Do not count further for an entry that is too short ever to be a match.
            if alignment.is_enough_evidence(len(entry.terms))
        ]

    @property
    def terms_needed(self) -> int:
        """The number of our terms that reaches the end of every entry that is not yet refuted."""
        return max((alignment.terms_needed for alignment in self._unrefuted), default=0)

    def matches(self) -> list[Match]:
        """Describe each entry that agrees so far, best first, in the form that is stored."""
        best: dict[int, _Alignment] = {}
        for alignment in sorted(self._unrefuted, key=_Alignment.rank):
            if alignment.is_enough_evidence(alignment.end):
                best.setdefault(alignment.entry.number, alignment)
        return [alignment.described() for alignment in best.values()]


def _align(view: View, seen: tuple[str, ...], anchor: int, entry: Entry) -> Iterator[_Alignment]:
    theirs, first, run = entry.terms, seen[anchor], seen[anchor:]
    for place in anchor_places(theirs):
        if theirs[place] != first or theirs[place : place + len(run)] != run[: len(theirs) - place]:
            continue
        before = min(anchor, place)
        a, b = seen[anchor - before : anchor], theirs[place - before : place]
        if a[MAX_DIFFERING:] == b[MAX_DIFFERING:]:
            differing = MAX_DIFFERING
            while differing and a[differing - 1 :] == b[differing - 1 :]:
                differing -= 1
            yield _Alignment(entry, view, seen, place - anchor, differing)


def _leading_zeros(terms: Sequence[str]) -> int:
    for place, term in enumerate(terms):
        if term != "0":
            return place
    return len(terms)
