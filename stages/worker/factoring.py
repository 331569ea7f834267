"""Is a sequence the product of two from earlier layers?

If c = a · b and c(n) is not 0, then a(n) and b(n) are complementary divisors of c(n), so the term
index finds the candidates. Nothing is ever divided: where one factor is 0 the other is free.
"""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack
from functools import cache, lru_cache
from operator import mul
from pathlib import Path
from typing import TypeAlias

from flint import fmpz

from store.engine.database import ReaderWait, Store, Transaction
from store.migrations import open_reader
from store.tables import catalogue, factors
from store.tables import terms as index
from store.tables.factors import Recheck
from store.tables.terms import MODULUS, Posting

Terms: TypeAlias = tuple[int, ...]
Factors: TypeAlias = tuple[bytes, bytes]

_EASY_BITS = 48
"""Up to here a term factors in microseconds, and has few enough divisors to look them all up."""
_FEASIBLE_BITS = 128
_OPEN = ExitStack()


def recheck_products(path: Path, rechecks: list[Recheck]) -> Iterator[list[Factors | None]]:
    with store_at(path).read() as txn:
        # A record may have been extended past the terms that identify it.
        length = txn.settings["terms"]
        found = [
            find_factors(txn, catalogue.get(txn, ordinal).terms[:length], layer)
            for layer, ordinal in rechecks
        ]
    yield found


@cache
def store_at(path: Path) -> Store:
    """Open a store for the life of the worker, since a new map would fault on every page again."""
    return _OPEN.enter_context(open_reader(path, ReaderWait(seconds=0)))


def find_factors(txn: Transaction, terms: Terms, layer: int) -> Factors | None:
    """The ids of the least pair, by layer and then id, from before `layer` with this product.

    Only the bulk family's definitions are factors, as the other families keep their own pace.
    """

    @cache
    def load(ordinal: int) -> tuple[tuple[int, bytes], Terms]:
        record = catalogue.get(txn, ordinal)
        own = factors.layer_of(record)
        return (layer if own is None else own, record.id), record.terms

    n = _best_index(terms)
    candidates = _look_up(txn, terms, layer, n) if n else _scan(txn, terms, layer)
    pairs = (
        sorted((left_rank, right_rank))
        for (left_rank, left), (right_rank, right) in (map(load, pair) for pair in candidates)
        if tuple(map(mul, left, right))[: len(terms)] == terms
        and max(left_rank[0], right_rank[0]) < layer
    )
    least = min(pairs, default=None)
    return (least[0][1], least[1][1]) if least else None


def _best_index(terms: Terms) -> int | None:
    """Choose the last n whose term is easy to factor, as later terms have the fewest postings."""
    sizes = {n: term.bit_length() for n, term in enumerate(terms[: index.INDEXED_TERMS], 1) if term}
    easy = [n for n, bits in sizes.items() if bits <= _EASY_BITS]
    feasible = [n for n, bits in sizes.items() if bits <= _FEASIBLE_BITS]
    return max(easy) if easy else min(feasible, default=None)


def _look_up(txn: Transaction, terms: Terms, layer: int, n: int) -> Iterator[tuple[int, int]]:
    term = terms[n - 1]
    # The larger divisor of a pair is the rarer, so it goes first.
    divisors, hidden = sorted(_divisors(term)), _hidden(txn, factors.posted_late(txn), n)

    def lookup(values: list[int]) -> dict[int, list[Posting]]:
        found = index.lookup(txn, n, values, layer)
        for value in hidden.keys() & values if hidden else ():
            found.setdefault(value, []).extend(hidden[value])
        return found

    larger = lookup(divisors[len(divisors) // 2 :])
    smaller = lookup([term // d for d in larger]) if larger else {}
    for divisor, postings in smaller.items():
        yield from _join(larger[term // divisor], postings, *index.neighbours(terms, n))


@lru_cache(maxsize=index.INDEXED_TERMS)
def _hidden(txn: Transaction, ordinals: tuple[int, ...], n: int) -> dict[int, list[Posting]]:
    """Map each a(n) to the postings of the records that are posted under too late a layer."""
    found = defaultdict(list)
    for ordinal in ordinals:
        terms = catalogue.get(txn, ordinal).terms
        found[terms[n - 1]].append((0, ordinal, *index.neighbours(terms, n)))
    return found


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


def _divisors(number: int) -> list[int]:
    divisors = [1]
    for prime, exponent in fmpz(number).factor():
        powers = [int(prime) ** power for power in range(exponent + 1)]
        divisors = [divisor * power for power in powers for divisor in divisors]
    return divisors
