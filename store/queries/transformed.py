"""Searching for the sequences of which a query is a transform."""

from collections.abc import Iterator
from itertools import chain, islice

from store.engine.database import Transaction
from store.queries.alignment import Alignment, may_start_at
from store.queries.filters import Filter, traits_of
from store.queries.finding import Hit
from store.queries.pasted import Query, Terms
from store.queries.transforms import Preimage, preimages
from store.tables import catalogue, ranking, terms
from streamgen.errors import InputError
from streamgen.logic.numerals import to_decimal

MOST_TERMS = 60
LEAST_TERMS, LEAST_VALUES, LEAST_DIGITS = 5, 4, 10
_DIGITS_A_PLACE = 100
"""The k-th term may have k times as many. The Euler and exp transforms raise it to the 60/k."""
_WITH_A_CONSTANT = 6, 12
"""The terms and digits that a transform needs if it has a constant to choose."""
_STARTS = (1, 0, 2, 3, 4, -1)
"""The n of a preimage's first term."""
_MOST_POSTINGS, _MOST_RECORDS = 3000, 100
"""The most that are read for one start of one preimage. With more, it is too plain to tell much."""


class TransformSearch:
    """Call `advance` until `is_done`. Each call does a few milliseconds of work."""

    def __init__(self, query: Query, wanted: Filter, limit: int, order: str = "simplest") -> None:
        """Raises `InputError` unless the query has enough terms, and none unknown."""
        known = [term for term in query.terms if term is not None]
        if not known or len(known) < len(query.terms):
            raise InputError("transforms need consecutive terms, with none unknown")
        if len(known) > MOST_TERMS:
            raise InputError(f"transforms take at most {MOST_TERMS} terms; give the first ones")
        for place, term in enumerate(known, 1):
            if (digits := len(to_decimal(abs(term)))) > place * _DIGITS_A_PLACE:
                raise InputError(
                    f"term {place} has {digits:,} digits, and transforms take at most "
                    f"{place * _DIGITS_A_PLACE:,} there; search without them"
                )
        if not is_enough(tuple(known), LEAST_TERMS, LEAST_DIGITS):
            raise InputError(
                f"too few terms to tell a transform from chance: give at least {LEAST_TERMS}, "
                f"with {LEAST_VALUES} different values and {LEAST_DIGITS} digits in all"
            )
        self._query, self._wanted, self._limit, self._order = query, wanted, limit, order
        self._waiting = [each for each in preimages(known) if self._is_telling(each, each.terms)][
            ::-1
        ]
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
        preimage = self._waiting.pop()
        for start in (start for start in _STARTS if may_start_at(preimage.terms, start)):
            hits = (
                self._hit(txn, each, preimage, start) for each in _fitting(txn, preimage, start)
            )
            for hit in islice(filter(None, hits), self._limit + 1):
                self._found.setdefault(hit.sequence.id, hit)

    def _hit(self, txn: Transaction, ordinal: int, preimage: Preimage, start: int) -> Hit | None:
        sequence = catalogue.get(txn, ordinal)
        ours = sequence.terms
        compared = preimage.terms[max(1 - start, 0) : len(ours) - start + 1]
        pairs = zip(compared, ours[max(start - 1, 0) :], strict=False)
        if any(term not in (None, own) for term, own in pairs):
            return None
        is_shown = self._is_telling(preimage, compared) and self._wanted.admits(traits_of(sequence))
        if not (is_shown and (text := preimage.wording(start, ours))):
            return None
        alignment = Alignment(start, len(compared) - compared.count(None))
        return Hit(sequence, (alignment,), text, preimage.terms)

    def _is_telling(self, preimage: Preimage, compared: Terms) -> bool:
        """A factor such as n! adds digits to one side, and they are no evidence."""
        least, digits = _WITH_A_CONSTANT if preimage.has_constant else (LEAST_TERMS, LEAST_DIGITS)
        return all(is_enough(each, least, digits) for each in (compared, self._query.terms))


def _fitting(txn: Transaction, preimage: Preimage, start: int) -> Iterator[int]:
    """Find candidates by a late term, which few share, and then by one that all have posted."""
    known = {n: term for n, term in enumerate(preimage.terms, start) if term is not None and n > 0}
    lasts = terms.POSTED_TERMS, txn.settings["terms"]
    probes = (
        max(within, key=lambda n: (n - 1 in known, known[n]))
        for last in lasts
        if (within := [n for n in known if n <= min(last, terms.POSTED_TERMS)])
    )
    return chain.from_iterable(_posted(txn, known, n) for n in dict.fromkeys(probes))


def _posted(txn: Transaction, known: dict[int, int], n: int) -> Iterator[int]:
    """The simplest with this a(n) between its neighbours. A last stored term has 1 after it."""
    filed_under = n if n <= terms.INDEXED_TERMS else terms.LATE
    postings = islice(terms.postings_from(txn, filed_under, known[n], 0, 0), _MOST_POSTINGS)
    before, after = (known[m] % terms.MODULUS if m in known else None for m in (n - 1, n + 1))
    fits = (
        o
        for _, o, left, right in postings
        if before in (None, left) and (after in (None, right) or right == 1)
    )
    return islice(fits, _MOST_RECORDS)


def is_enough(given: Terms, least: int, digits: int) -> bool:
    known = [abs(term) for term in given if term is not None]
    written = sum(len(to_decimal(term)) for term in known)
    return len(known) >= least and len(set(known)) >= LEAST_VALUES and written >= digits
