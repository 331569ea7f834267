"""The entries that have some pasted terms, at any place, and those that have all but one.

`matching` decides whether an entry is one of our sequences, and wants evidence for that. This only
tells where terms occur, as a search of oeis.org does. None stands for a term that is not known.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from streamgen.oeis.entries import Entry
from streamgen.oeis.reference import Reference

Numerals: TypeAlias = Sequence[str | None]

_MOST_READ = 4000
"""The entries that are compared with a query. A dump has the oldest first."""
_TERMS, _VALUES, _DIGITS = 5, 4, 10
"""What it takes for a part of a query to speak for an entry."""
_LONGEST = 200
"""No entry of a dump shows many more terms."""


class Occurrence(NamedTuple):
    entry: Entry
    start: int
    """The index in the entry of the first pasted term."""
    length: int
    """How many pasted terms the entry reaches."""
    differing: tuple[int, ...] = ()
    """The places of those that it has otherwise."""


class Occurrences(NamedTuple):
    best_first: list[Occurrence]
    are_all: bool


def occurrences(reference: Reference, terms: Numerals) -> Occurrences:
    """Find the entries with all the terms, or with enough of them and none after those."""
    lengths = range(1, min(len(terms), _LONGEST))
    least = next((n for n in lengths if is_telling(terms[:n])), min(len(terms), _LONGEST))
    found, are_all = _around(reference, terms, range(least), 0)
    return Occurrences(_ranked(reference, [o for o in found if o.length >= least], terms), are_all)


def near_misses(reference: Reference, terms: Numerals) -> list[Occurrence]:
    """Find entries that have all the terms but one. One half or the other then agrees."""
    half = len(terms) // 2
    halves = (range(half), range(half, len(terms))) if half else ()
    found = [
        each
        for part in halves
        for each in _around(reference, terms, part, 1)[0]
        if each.length == len(terms)
        and each.differing
        and is_telling([term for at, term in enumerate(terms) if at not in each.differing])
    ]
    return _ranked(reference, found, terms)


def is_telling(terms: Numerals) -> bool:
    """Tell whether it would be more than chance for a sequence to have these terms.

    >>> is_telling("1 2 4 8 16".split()), is_telling("1 2 5 14 42 132".split())
    (False, True)
    """
    known = [term for term in terms if term]
    return len(known) >= _TERMS and len(set(known)) >= _VALUES and len("".join(known)) >= _DIGITS


def prominence(reference: Reference, entry: Entry) -> float:
    """The dumps do not mark the `core` entries, but those are old, and other names cite them."""
    return (1 + reference.citations(entry.number)) / max(entry.number, 1)


def _around(
    reference: Reference, terms: Numerals, part: range, most_differing: int
) -> tuple[list[Occurrence], bool]:
    """Seek the longest run of known terms within a part, and compare the rest wherever it is."""
    first, run = max(_runs(terms, part), key=lambda each: len("".join(each[1])), default=(0, ()))
    if not run:
        return [], False
    numbers, are_all = reference.with_text(",".join(run), _MOST_READ)
    found = []
    for entry in filter(None, map(reference.entry, numbers)):
        for start in (at - first for at, term in enumerate(entry.terms) if term == run[0]):
            if start < 0 or entry.terms[start + first : start + first + len(run)] != run:
                continue
            pairs = list(zip(terms, entry.terms[start:], strict=False))
            differing = tuple(at for at, (ours, its) in enumerate(pairs) if ours not in (None, its))
            if len(differing) <= most_differing:
                found.append(Occurrence(entry, start, len(pairs), differing))
                break
    return found, are_all


def _runs(terms: Numerals, part: range) -> Iterator[tuple[int, tuple[str, ...]]]:
    """Yield each run of known terms after its place."""
    run: list[str] = []
    for at in (*part, part.stop):
        if at in part and (term := terms[at]):
            run.append(term)
        else:
            yield at - len(run), tuple(run)
            run = []


def _ranked(reference: Reference, found: list[Occurrence], terms: Numerals) -> list[Occurrence]:
    def rank(each: Occurrence) -> tuple[bool, bool, float]:
        weight = prominence(reference, each.entry) / (1 + each.start)
        # Every entry ends before a long query does, and then it matters little where.
        return each.entry.is_dead, each.length < min(len(terms), 3 * _TERMS), -weight

    return sorted(found, key=rank) if len(found) > 1 else found
