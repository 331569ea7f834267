"""The sequences that may have some terms, from the index of terms, by layer and then ordinal.

Small terms have hundreds of thousands of postings, so these are sifted in batches and stay packed.
A posting is a head of five bytes, with the layer and the ordinal, and the residues of the terms
before and after.
"""

import struct
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from heapq import merge
from itertools import groupby, islice
from operator import attrgetter
from typing import NamedTuple, TypeAlias

from store.engine.database import Transaction
from store.queries import sifting
from store.queries.alignment import LEAST_TO_COUNT_ON, is_possible, known_terms
from store.queries.pasted import Query, Terms
from store.tables import catalogue, terms
from store.tables.records import sequence_id

Rank: TypeAlias = tuple[int, int]
"""A result's sort key: its layer and its ordinal. A list by discovery has 0 for the layer."""
FIRST: Rank = (0, 0)

_HEAD = struct.Struct(">BI")
_key = attrgetter("n", "term")
_POSTINGS_IN_A_BATCH = 1024
"""So many are read of each key at a time."""
_LAST_RESORT_POSTINGS, _MISFITS_FOR_ONE = 200, 32
"""The last resort tries so many postings. Of those that do not fit, it takes so many to count."""
_AFTER_THE_LAST = (1).to_bytes(2)
"""The residue that the last posted term has for the next."""


class Batch(NamedTuple):
    ranks: list[Rank]
    reached: Rank | None
    """Where the next batch may start, if that is past these."""


class _Probe(NamedTuple):
    """The postings of a term as a(n), whose neighbours have such residues. None admits any."""

    n: int
    term: int
    before: bytes | None
    after: tuple[bytes, ...] | None

    def heads(self, postings: list[bytes]) -> list[bytes]:
        if after := self.after:
            postings = [each for each in postings if each.endswith(after)]
        if before := self.before:
            postings = [each for each in postings if each[5:7] == before]
        return [each[:5] for each in postings]


def identified(txn: Transaction, query: Query) -> int | None:
    """The ordinal of the record that has the query's id, or the id of its first terms."""
    head = [term for term in query.terms[: txn.settings["terms"]] if term is not None]
    named = catalogue.ordinal_of(txn, query.id) if query.id else None
    return named or catalogue.ordinal_of(txn, sequence_id(head))


def batches(txn: Transaction, pasted: Terms, first: Rank, layers: range) -> Iterator[Batch]:
    """Yield the candidates in these layers from `first` on, each once."""
    first = max(first, (layers.start, 0))
    sources = [
        (probe, postings, list[bytes]())
        for probe in _probes(txn, pasted)
        for postings in terms.packed_postings(txn, probe.n, probe.term, *first)
    ]
    given = b""
    while sources:
        for _, postings, waiting in sources:
            waiting += islice(postings, _POSTINGS_IN_A_BATCH - len(waiting))
        # Every source has been read as far as this.
        full = (waiting[-1] for *_, waiting in sources if len(waiting) == _POSTINGS_IN_A_BATCH)
        bound, heads = min(full, default=None), set[bytes]()
        for probe, _, waiting in sources:
            end = bisect_right(waiting, bound) if bound else len(waiting)
            heads.update(probe.heads(waiting[:end]))
            del waiting[:end]
        new = sorted(heads - {given})
        given = new[-1] if new else given
        ranks = [*map(_HEAD.unpack, (head for head in new if head[0] < layers.stop))]
        if bound is None or bound[0] >= layers.stop:
            yield Batch(ranks, None)
            return
        yield Batch(ranks, _HEAD.unpack_from(bound) if bound[:5] > given else None)


class Posted:
    """All that `batches` gives, read at once. For each posting that is ten times as quick."""

    def __init__(self, txn: Transaction, pasted: Terms, layers: range) -> None:
        self._marks = bytearray(catalogue.size(txn) + 1)
        for (n, term), probes in groupby(sorted(_probes(txn, pasted), key=_key), _key):
            entries = terms.all_postings(txn, n, term)
            for probe in probes:
                sifting.mark(self._marks, entries, probe.before, probe.after)
        self.ordinals = sifting.by_layer(self._marks, layers.start, layers.stop)
        """In order of rank. Its user may drop some."""

    def batches(self, first: Rank) -> Iterator[Batch]:
        ordinals, size = self.ordinals, _POSTINGS_IN_A_BATCH
        for at in range(bisect_left(ordinals, first, key=self._rank), len(ordinals), size):
            reached = self._rank(ordinals[at + size]) if at + size < len(ordinals) else None
            yield Batch([*map(self._rank, ordinals[at : at + size])], reached)

    def _rank(self, ordinal: int) -> Rank:
        return self._marks[ordinal] - 1, ordinal


def last_resort(txn: Transaction, pasted: Terms) -> list[int]:
    """Find sequences that end in the first one or two pasted terms, though those are small."""
    if not _may_be_late(pasted) or max(t for _, t in known_terms(pasted, 2)) < LEAST_TO_COUNT_ON:
        return []
    probe = _late_probe(pasted)
    postings = merge(*terms.packed_postings(txn, probe.n, probe.term, *FIRST))
    ordinals, left = set[int](), _LAST_RESORT_POSTINGS
    for count, posting in enumerate(postings, 1):
        heads = probe.heads([posting])
        ordinals.update(_HEAD.unpack(head)[1] for head in heads)
        left -= bool(heads) or count % _MISFITS_FOR_ONE == 0
        if not left:
            break
    return sorted(ordinals)


def _probes(txn: Transaction, pasted: Terms) -> set[_Probe]:
    if not pasted:
        return set()
    early = (_early_probe(txn, pasted, start) for start in range(-1, terms.INDEXED_TERMS + 1))
    late = _late_probe(pasted) if _may_be_late(pasted) else None
    return set(filter(None, (*early, late)))


def _early_probe(txn: Transaction, pasted: Terms, start: int) -> _Probe | None:
    """Choose the rarest pasted term that falls on one of the first few n."""
    given = known_terms(pasted, 2 + terms.INDEXED_TERMS + 1)
    by_n = {start + place: term for place, term in given if start + place >= 1}
    known = {n: term for n, term in by_n.items() if n <= txn.settings["terms"]}
    indexed = [n for n in known if n <= terms.INDEXED_TERMS]
    if not is_possible(list(by_n.values()), start):
        return None
    if not indexed:
        return _late_probe(pasted[1 - start :]) if start < 1 else None
    n = min(indexed, key=lambda n: terms.frequency(txn, n, known[n]))
    before, after = (_residue(known.get(m)) for m in (n - 1, n + 1))
    return _Probe(n, known[n], before, (after,) if after else None)


def _late_probe(pasted: Terms) -> _Probe:
    """Choose the first pasted term, as the only one that is sure to be stored."""
    [(place, term)] = known_terms(pasted, 1)
    after = _residue(pasted[place + 1] if place + 1 < len(pasted) else None)
    return _Probe(terms.LATE, term, None, (after, _AFTER_THE_LAST) if after else None)


def _may_be_late(pasted: Terms) -> bool:
    return is_possible([term for _, term in known_terms(pasted, 3)], terms.INDEXED_TERMS + 1)


def _residue(term: int | None) -> bytes | None:
    return None if term is None else (term % terms.MODULUS).to_bytes(2)
