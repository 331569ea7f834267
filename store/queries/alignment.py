"""Where pasted terms may lie against a sequence, and when their agreement is worth showing."""

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import NamedTuple

from store.queries.pasted import Terms
from store.tables.terms import INDEXED_TERMS
from streamgen.logic.numerals import to_decimal

_LEAST_TERMS = {1: 1, 0: 3, -1: 5}
"""How many terms must agree, by the n of the first one. None before a(1) is compared."""
_LEAST_LATER_TERMS = 3
_TELLING = 1000
"""A term this large is rare enough to stand in for `_LEAST_LATER_TERMS`."""
LEAST_TO_COUNT_ON = 10
"""Many sequences end in the same few small terms, and it would be slow to count them all on."""
_MOST_ALIGNMENTS = 16
_EVIDENT_DIGITS = 11
"""One more than 1, 2, …, 10 have, with which a great many sequences start."""


class Alignment(NamedTuple):
    start: int
    """The n of the first pasted term: 0 if that is an a(0), which the catalogue lacks."""
    terms_compared: int


def alignments(pasted: Terms, known: Sequence[int], is_lenient: bool = False) -> list[Alignment]:
    """The starts at which every term of the overlap agrees, best first, up to one that is certain.

    `is_lenient` admits a query that overlaps the last known terms by too little, since the rest
    of it can be counted.
    """
    given = known_terms(pasted, len(known) + 2)
    place, first = given[0]
    later = (n - place for n, term in enumerate(known, 1) if term == first and n - place > 1)
    found = []
    for start in (1, 0, *later, -1):
        overlap = range(1 - start, len(known) - start + 1)
        # From the last, as the first terms are those that many sequences share.
        if any(known[start + at - 1] != term for at, term in given[::-1] if at in overlap):
            continue
        values = [term for at, term in given if at in overlap]
        is_enough = is_possible(values, start) and may_start_at(pasted, start)
        if start > INDEXED_TERMS and len(pasted) > overlap.stop:
            may_be_counted = is_enough or (is_lenient and len(given) >= _LEAST_LATER_TERMS)
            is_enough = may_be_counted and max(values, default=0) >= LEAST_TO_COUNT_ON
        if is_enough:
            found.append(Alignment(start, len(values)))
            if len(pasted) <= overlap.stop or len(found) == _MOST_ALIGNMENTS:
                break
    return found


def may_start_at(pasted: Terms, start: int) -> bool:
    """Whether the terms before a(1), which cannot be compared, are no larger than a later one.

    Otherwise `999, 1, 1, 1` would find whatever starts with three ones.
    """
    before = max(1 - start, 0)
    largest = max((abs(term) for term in pasted[:before] if term), default=0)
    return not largest or any(term and term >= largest for term in islice(pasted, before, None))


def is_evidence(compared: Terms, rest: Iterable[int | None]) -> bool:
    """Whether agreeing with some terms of a query speaks for a sequence that may fail at the rest.

    It does if their different values above 1 have enough digits, or the rest has no other values.
    """
    values = {term for term in compared if term is not None}
    if sum(len(to_decimal(value)) for value in values if value > 1) >= _EVIDENT_DIGITS:
        return True
    return any(values) and all(term is None or term in values for term in rest)


def known_terms(pasted: Terms, most: int) -> list[tuple[int, int]]:
    """The first that are not None, each after its place."""
    return list(islice(((at, term) for at, term in enumerate(pasted) if term is not None), most))


def is_possible(given: Sequence[int], start: int) -> bool:
    """Whether these terms, all of them from n = 1 on, are enough at this start."""
    is_telling = start > 1 and max(given, default=0) >= _TELLING
    return is_telling or len(given) >= _LEAST_TERMS.get(start, _LEAST_LATER_TERMS)
