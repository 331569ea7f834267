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

from collections.abc import Iterable, Sequence
from math import gcd
from operator import sub
from typing import Any, NamedTuple, TypeAlias, TypeVar

from streamgen.oeis import aligning, probing
from streamgen.oeis.entries import Entry, format_number

Match: TypeAlias = dict[str, Any]
T = TypeVar("T")

TERMS_TO_LOOK_UP = 10
"""With fewer terms than this, finding no candidate proves nothing."""
WINDOW = probing.WINDOW
RUN = probing.RUN
"""How many terms from the anchor on a candidate is screened by."""
MAX_DIFFERING = probing.MAX_DIFFERING
MIN_TERMS = 5
MIN_DIGITS = 20
CONVINCING_DIGITS = 60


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
    places = aligning.nonzero_places(terms)
    step = gcd(*map(sub, places[1:], places))
    return [WHOLE, View(places[0] % step, step)] if step > 1 else [WHOLE]


def terms_to_look_up(terms: Sequence[str]) -> int:
    """Return how many terms are needed before the lack of a candidate proves anything.

    Zeros tell little, so each view needs five terms past its leading zeros.

    >>> terms_to_look_up("1 2 4".split()), terms_to_look_up("0 0 0 0 0 0 0 1 9 55".split())
    (10, 12)
    """
    if "0" not in terms or not (places := aligning.nonzero_places(terms)):
        return TERMS_TO_LOOK_UP
    # After one nonzero term, the next may come as late again.
    needs = [TERMS_TO_LOOK_UP, 2 * (places[0] + 1) * (len(places) == 1)]
    for view in views(terms):
        zeros = aligning.first_nonzero(view.of(terms))
        needs.append(view.size_at(zeros + MAX_DIFFERING + WINDOW - 1))
    return max(needs)


def anchor_of(seen: Sequence[str]) -> int:
    """Return the index of our anchor: a(4), or two terms past the leading zeros if later."""
    wanted = max(probing.ANCHOR, aligning.first_nonzero(seen) + MAX_DIFFERING)
    return max(0, min(wanted, len(seen) - WINDOW))


def runs_from_anchors(terms: Sequence[str]) -> list[Sequence[str]]:
    """Return the terms of each view from its anchor on."""
    return [seen[anchor_of(seen) :] for seen in (view.of(terms) for view in views(terms))]


class _Alignment(NamedTuple):
    """Term i of the view is compared with term i + shift of the entry."""

    entry: Entry
    view: View
    seen: Sequence[str]
    shift: int
    differing: int
    """How many leading terms of the overlap it takes to include every difference."""
    digits: int
    """How many digits agree so far, or 0 if that is not yet enough evidence."""

    @property
    def terms_needed(self) -> int:
        return self.view.size_at(len(self.entry.terms) - self.shift - 1)

    @property
    def end(self) -> int:
        """The index in the entry at which the overlap ends."""
        return min(len(self.entry.terms), len(self.seen) + self.shift)

    def rank(self) -> tuple[int, ...]:
        return (
            self.entry.is_dead,
            self.differing,
            self.digits < CONVINCING_DIGITS,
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
            _Alignment(entry, view, seen, *found)
            for entry in entries
            for view, seen, anchor in ours
            # An entry that is too short ever to be a match is left out, so we do not count for it.
            for found in aligning.alignments(seen, anchor, entry.terms, MIN_TERMS, MIN_DIGITS)
        ]

    @property
    def terms_needed(self) -> int:
        """The number of our terms that reaches the end of every entry that is not yet refuted."""
        return max((alignment.terms_needed for alignment in self._unrefuted), default=0)

    def matches(self) -> list[Match]:
        """Describe each entry that agrees so far, best first, in the form that is stored."""
        best: dict[int, _Alignment] = {}
        for alignment in sorted(self._unrefuted, key=_Alignment.rank):
            if alignment.digits:
                best.setdefault(alignment.entry.number, alignment)
        return [alignment.described() for alignment in best.values()]
