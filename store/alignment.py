"""Where pasted terms may lie against a sequence, and when their agreement is worth showing."""

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from store.pasted import Terms

_LEAST_TERMS = {1: 1, 0: 3, -1: 5}
"""By the n of the first pasted term. Terms before a(1) are not ours to compare."""
_LEAST_LATER_TERMS = 3
_TELLING_DIGITS = 4
"""So many digits are rare enough to stand in for `_LEAST_LATER_TERMS`."""
_MOST_ALIGNMENTS = 16


class Alignment(NamedTuple):
    start: int
    """The n of the first pasted term: 0 if that is an a(0), which the catalogue lacks."""
    terms_compared: int


def alignments(pasted: Terms, known: Sequence[int], is_lenient: bool = False) -> list[Alignment]:
    """The starts at which every term of the overlap agrees, best first, up to one that is certain.

    A query that runs past the known terms may overlap them by little, as the rest can be counted.
    `is_lenient` admits any such overlap that has a term above 1.
    """
    given = known_terms(pasted, len(known) + 2)
    place, first = given[0]
    later = (n - place for n, term in enumerate(known, 1) if term == first and n - place > 1)
    found = []
    for start in (1, 0, *later, -1):
        overlap = range(1 - start, len(known) - start + 1)
        if any(known[start + at - 1] != term for at, term in given if at in overlap):
            continue
        values = [term for at, term in given if at in overlap]
        is_enough = len(values) >= _LEAST_TERMS.get(start, _LEAST_LATER_TERMS)
        may_be_counted = len(given) >= _LEAST_LATER_TERMS and max(values, default=0) > 1
        if is_enough or (start > 1 and (is_telling(values) or (is_lenient and may_be_counted))):
            found.append(Alignment(start, len(values)))
            if len(pasted) <= overlap.stop or len(found) == _MOST_ALIGNMENTS:
                break
    return found


def known_terms(pasted: Terms, most: int) -> list[tuple[int, int]]:
    """The first that are not None, each after its place."""
    return list(islice(((at, term) for at, term in enumerate(pasted) if term is not None), most))


def is_possible(given: Sequence[int], start: int) -> bool:
    """Whether these terms, all of them from n = 1 on, could be enough at this start."""
    return len(given) >= _LEAST_TERMS.get(start, _LEAST_LATER_TERMS) or (
        start > 1 and is_telling(given)
    )


def is_telling(values: Sequence[int]) -> bool:
    return any(value >= 10 ** (_TELLING_DIGITS - 1) for value in values)
