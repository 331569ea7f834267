"""Searching for the sequences of which a query is a transform."""

from store.engine.database import Transaction
from store.queries.filters import Filter
from store.queries.finding import Hit, Search
from store.queries.pasted import Query, Terms
from store.queries.transforms import Preimage, preimages
from store.tables import ranking
from streamgen.errors import InputError
from streamgen.logic.numerals import to_decimal

MOST_TERMS = 60
LEAST_TERMS, LEAST_VALUES, LEAST_DIGITS = 5, 4, 10
_WITH_A_CONSTANT = 6, 12
"""The terms and digits that a transform needs if it has a constant to choose."""
_SLICES = 4
"""For each transform. A preimage with more candidates than that is too plain to tell much."""


class TransformSearch:
    """Call `advance` until `is_done`. Each call does a few milliseconds of work."""

    def __init__(self, query: Query, wanted: Filter, limit: int, order: str = "simplest") -> None:
        """Raises `InputError` unless the query has enough terms, and none unknown."""
        known = [term for term in query.terms if term is not None]
        if not known or len(known) < len(query.terms):
            raise InputError("transforms need consecutive terms, with none unknown")
        if len(known) > MOST_TERMS:
            raise InputError(f"transforms take at most {MOST_TERMS} terms; give the first ones")
        if not is_enough(tuple(known), LEAST_TERMS, LEAST_DIGITS):
            raise InputError(
                f"too few terms to tell a transform from chance: give at least {LEAST_TERMS}, "
                f"with {LEAST_VALUES} different values and {LEAST_DIGITS} digits in all"
            )
        self._query, self._wanted, self._limit, self._order = query, wanted, limit, order
        self._waiting = [each for each in preimages(known) if self._is_telling(each, each.terms)][
            ::-1
        ]
        self._search: Search | None = None
        self._slices = 0
        self._found: dict[bytes, Hit] = {}

    @property
    def is_done(self) -> bool:
        return not self._waiting

    @property
    def hits(self) -> list[Hit]:
        """The terms as they are come first, unless the order is by interest."""
        hits = list(self._found.values())
        if self._order == "interest":
            return sorted(hits, key=lambda hit: ranking.place_of(hit.sequence))
        return sorted(hits, key=lambda hit: (hit.sought != self._query.terms, hit.sequence.layer))

    def advance(self, txn: Transaction) -> None:
        preimage = self._waiting[-1]
        search = self._search or Search(Query(preimage.terms), self._wanted, self._limit + 1)
        search.advance(txn)
        self._search, self._slices = search, self._slices + 1
        if search.is_done or self._slices == _SLICES:
            for hit in filter(None, (self._described(each, preimage) for each in search.hits)):
                self._found.setdefault(hit.sequence.id, hit)
            self._waiting.pop()
            self._search, self._slices = None, 0

    def _described(self, hit: Hit, preimage: Preimage) -> Hit | None:
        ours = hit.sequence.terms
        for alignment in hit.alignments:
            start = alignment.start
            compared = preimage.terms[max(1 - start, 0) : len(ours) - start + 1]
            if self._is_telling(preimage, compared) and (text := preimage.wording(start, ours)):
                return Hit(hit.sequence, (alignment,), text, preimage.terms)
        return None

    def _is_telling(self, preimage: Preimage, compared: Terms) -> bool:
        """A factor such as n! adds digits to one side, and they are no evidence."""
        terms, digits = _WITH_A_CONSTANT if preimage.has_constant else (LEAST_TERMS, LEAST_DIGITS)
        return is_enough(compared, terms, digits) and is_enough(self._query.terms, terms, digits)


def may_be_transformed(query: Query) -> bool:
    """Whether it is worth suggesting."""
    return bool(query.terms) and None not in query.terms


def is_enough(given: Terms, terms: int = LEAST_TERMS, digits: int = LEAST_DIGITS) -> bool:
    known = [abs(term) for term in given if term is not None]
    written = sum(len(to_decimal(term)) for term in known)
    return len(known) >= terms and len(set(known)) >= LEAST_VALUES and written >= digits
