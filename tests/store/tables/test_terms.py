"""The compiled postings, against their plain twin."""

import random
import struct
from itertools import islice

import pytest

from store.engine.database import page_faults
from store.tables import terms as index
from store.tables import tiers
from store.tables.records import Member, Record


def prepare(terms, identifying):
    record = Record(b"", b"", (Member(b"\0\0"),), b"", None, {}, {"terms": identifying})
    return index.postings_of(record, terms)


def plain_entries(terms, identifying, layer, ordinal):
    early = min(identifying, index.INDEXED_TERMS)
    return {
        (
            struct.pack(">BQ", n if n <= early else index.LATE, term % (2**64 - 59)),
            struct.pack(">BIHH", layer, ordinal, *index.neighbours(terms, n)),
        )
        for n, term in enumerate(terms, 1)
    }


def test_entries_are_the_same_and_in_order():
    rng = random.Random(0)
    values = [0, 1, 1, 1, 7, index.MODULUS, 2**64 - 59, 2**64 - 1, 3**200]
    sequences, expected = [], []
    for ordinal in rng.sample(range(2**32), 100):
        terms = rng.choices(values, k=rng.randint(1, 40))
        identifying, layer = rng.randint(1, len(terms)), rng.randrange(256)
        sequences.append((prepare(terms, identifying), index.head_of(layer, ordinal)))
        expected += plain_entries(terms, identifying, layer, ordinal)
    assert list(index.entries(sequences)(tiers.SETTLED)) == sorted(expected)


def test_what_is_not_postings_is_refused():
    with pytest.raises(ValueError, match="not prepared"):
        index.entries([(b"short", index.head_of(1, 1))])(tiers.SETTLED)


@pytest.mark.parametrize("most", [0, 50, 3000, 10**6])
def test_the_index_is_the_same_however_few_postings_are_recent(store, monkeypatch, most):
    """The layers are in no order, so that many a posting is not the last of its key."""
    monkeypatch.setattr(tiers, "MOST_RECENT", most)
    monkeypatch.setattr(tiers, "_AT_ONCE", 170)
    rng, held, ordinals = random.Random(1), {}, iter(range(1, 9999))
    for size in (1, 2, 600, 2, 40, 40, 300):
        new = {}
        for ordinal in islice(ordinals, size):
            terms, layer = rng.choices([1, 2, ordinal // 2], k=8), 9 - ordinal % 10
            posted = prepare(terms, 8), index.head_of(layer, ordinal)
            new[posted] = plain_entries(terms, 8, layer, ordinal)
        with store.write() as txn:
            index.post(txn, list(new))
            held |= new
            for gone in rng.sample(list(held), size // 4):
                index.withdraw(txn, *gone)
                assert not tiers.holds(txn, index.entries([gone]))
                del held[gone]
            expected, stored = sorted(set().union(*held.values())), list(txn.scan("terms"))
            assert sorted((bytes([k[0] % 128]) + k[1:], v) for k, v in stored) == expected
            assert tiers.recent(txn)[0] == sum(key[0] >= 128 for key, _ in stored) <= most
            assert tiers.holds(txn, index.entries(list(held)))
            for n, value in ((1, 1), (6, 2), (index.LATE, 2), (3, 20), (2, 9999)):
                key = struct.pack(">BQ", n, value)
                postings = [struct.unpack(">BIHH", v) for k, v in expected if k == key]
                assert index.frequency(txn, n, value) == len(postings)
                later = [each for each in postings if each[:2] >= (4, 300)]
                assert list(index.postings_from(txn, n, value, 4, 300)) == later
                earlier = index.EarlierLayers(txn, 5).lookup(n, [value]).get(value, [])
                assert sorted(earlier) == [each for each in postings if each[0] < 5]
            early = [struct.unpack(">BQ", k) for k, v in expected if v[0] < 5]
            least, bound = index.EarlierLayers(txn, 5).least_values(3, 20)
            values = {value for n, value in early if n == 3}
            assert {value for value in values if value < bound} <= least <= values
            assert len(least) <= 40 and bound >= 20
    assert not page_faults(store.path)
