"""Is a sequence the product of two from earlier layers?

If c = a · b and c(n) is not 0, then a(n) and b(n) are complementary divisors of c(n), so the term
index finds the candidates. Nothing is ever divided: where one factor is 0 the other is free.
"""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack
from functools import cache, partial
from math import isqrt
from operator import mul
from pathlib import Path
from typing import NamedTuple, TypeAlias

from flint import fmpz

from store.engine.database import ReaderWait, Store, Transaction
from store.migrations import open_reader
from store.tables import catalogue, factors
from store.tables import terms as index
from store.tables.factors import Recheck
from store.tables.terms import MODULUS, Posting

Terms: TypeAlias = tuple[int, ...]
Factors: TypeAlias = tuple[bytes, bytes]
_ByValue: TypeAlias = dict[int, list[Posting]]

_EASY_BITS = 48
"""Up to here a term factors in microseconds, and has few enough divisors to look them all up."""
_FEASIBLE_BITS = 128
_LEAST_VALUES = 2000
"""So many are read from the index at once. Most counts are huge, so they reach far."""
_OPEN = ExitStack()


class _Column(NamedTuple):
    """What is read only once of the a(n) of the earlier layers, for one n."""

    least: set[int]
    bound: int
    """`least` has every value below this, which settles most small divisors without a probe."""
    hidden: _ByValue
    """The postings of the records that are posted under too late a layer."""


def recheck_products(path: Path, rechecks: list[Recheck]) -> Iterator[list[Factors | None]]:
    with store_at(path).read() as txn:
        # A record may have been extended past the terms that identify it.
        length, finder = txn.settings["terms"], cache(partial(FactorFinder, txn))
        found = [
            finder(layer).find(catalogue.get(txn, ordinal).terms[:length])
            for layer, ordinal in rechecks
        ]
    yield found


@cache
def store_at(path: Path) -> Store:
    """Open a store for the life of the worker, since a new map would fault on every page again."""
    return _OPEN.enter_context(open_reader(path, ReaderWait(seconds=0)))


class FactorFinder:
    """Finds factors from before a layer, for as long as nothing is written.

    Only the bulk family's definitions are factors, as the other families keep their own pace.
    """

    def __init__(self, txn: Transaction, layer: int) -> None:
        self._txn, self._layer, self._index = txn, layer, index.EarlierLayers(txn, layer)
        self._columns: dict[int, _Column] = {}

    def find(self, terms: Terms) -> Factors | None:
        """The ids of the least pair, by layer and then id, with this product."""
        n, pairs, loaded = _best_index(terms), [], {}
        for pair in self._look_up(terms, n) if n else _scan(self._txn, terms, self._layer):
            for ordinal in pair:
                if ordinal not in loaded:
                    loaded[ordinal] = self._load(ordinal)
            (left_rank, left), (right_rank, right) = loaded[pair[0]], loaded[pair[1]]
            is_earlier = max(left_rank[0], right_rank[0]) < self._layer
            if is_earlier and tuple(map(mul, left, right))[: len(terms)] == terms:
                pairs.append(sorted((left_rank, right_rank)))
        if not pairs:
            return None
        (_, one), (_, other) = min(pairs)
        return one, other

    def _load(self, ordinal: int) -> tuple[tuple[int, bytes], Terms]:
        record = catalogue.get(self._txn, ordinal)
        own = factors.layer_of(record)
        return (self._layer if own is None else own, record.id), record.terms

    def _look_up(self, terms: Terms, n: int) -> Iterator[tuple[int, int]]:
        term, (least, bound, hidden) = terms[n - 1], self._columns.get(n) or self._read_column(n)
        # The larger divisor of a pair has fewer postings, so it goes first.
        wanted = [term // d for d in _smaller_divisors(term) if d in least or d >= bound]
        if larger := self._postings(n, wanted, hidden):
            for divisor, postings in self._postings(n, [term // d for d in larger], hidden).items():
                yield from _join(larger[term // divisor], postings, *index.neighbours(terms, n))

    def _postings(self, n: int, values: list[int], hidden: _ByValue) -> _ByValue:
        found = self._index.lookup(n, values)
        for value in hidden.keys() & values if hidden else ():
            found.setdefault(value, []).extend(hidden[value])
        return found

    def _read_column(self, n: int) -> _Column:
        hidden = defaultdict(list)
        for ordinal in factors.posted_late(self._txn):
            terms = catalogue.get(self._txn, ordinal).terms
            hidden[terms[n - 1]].append((0, ordinal, *index.neighbours(terms, n)))
        least, bound = self._index.least_values(n, _LEAST_VALUES)
        self._columns[n] = _Column(least.union(hidden), bound, hidden)
        return self._columns[n]


def _best_index(terms: Terms) -> int | None:
    """Choose the last n whose term is easy to factor, as later terms have the fewest postings."""
    feasible = None
    for n in range(min(len(terms), index.INDEXED_TERMS), 0, -1):
        if 0 < (bits := terms[n - 1].bit_length()) <= _EASY_BITS:
            return n
        if 0 < bits <= _FEASIBLE_BITS:
            feasible = n
    return feasible


def _join(
    left: list[Posting], right: list[Posting], before: int, after: int
) -> Iterator[tuple[int, int]]:
    """Pair the ordinals whose residues multiply to `before` and `after`."""
    left, right = sorted((left, right), key=len)
    by_residues = defaultdict(list)
    for _, ordinal, b_before, b_after in right:
        by_residues[b_before, b_after].append(ordinal)
    for _, ordinal, a_before, a_after in left:
        if a_before and a_after:
            inverse = pow(a_before * a_after, -1, MODULUS)
            wanted = [(before * a_after * inverse % MODULUS, after * a_before * inverse % MODULUS)]
        elif (before and not a_before) or (after and not a_after):
            continue
        else:
            wanted = [
                (b_before, b_after)
                for b_before, b_after in by_residues
                if a_before * b_before % MODULUS == before and a_after * b_after % MODULUS == after
            ]
        for residues in wanted:
            for partner in by_residues.get(residues, ()):
                yield ordinal, partner


def _scan(txn: Transaction, terms: Terms, layer: int) -> Iterator[tuple[int, int]]:
    """Read the whole catalogue, for the rare sequence whose indexed terms are all 0 or huge."""
    place, term = next((place, term) for place, term in enumerate(terms) if term)
    by_divisor = defaultdict(list)
    for ordinal, sequence in enumerate(catalogue.sequences_after(txn, 0), 1):
        is_earlier = sequence.bulk and sequence.bulk.code[0] < layer
        if is_earlier and (divisor := sequence.terms[place]) and not term % divisor:
            by_divisor[divisor].append(ordinal)
    for divisor, ordinals in by_divisor.items():
        if divisor * divisor >= term:
            for partner in by_divisor.get(term // divisor, ()):
                yield from ((ordinal, partner) for ordinal in ordinals)


def _smaller_divisors(number: int) -> list[int]:
    """List the divisors up to the square root.

    >>> sorted(_smaller_divisors(36))
    [1, 2, 3, 4, 6]
    """
    divisors, root = [1], isqrt(number)
    for prime, exponent in fmpz(number).factor():
        base, times = int(prime), range(exponent)
        for divisor in divisors[:] if base <= root else ():
            for _ in times:
                if (divisor := divisor * base) > root:
                    break
                divisors.append(divisor)
    return divisors
