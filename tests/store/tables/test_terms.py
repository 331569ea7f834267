"""The compiled postings, against their plain twin."""

import random
import struct

import pytest

from store.engine.database import page_faults
from store.tables import terms as index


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
        sequences.append((index.prepare(terms, identifying), index.head_of(layer, ordinal)))
        expected += plain_entries(terms, identifying, layer, ordinal)
    assert list(index.entries(sequences)) == sorted(expected)


def test_what_is_not_postings_is_refused():
    with pytest.raises(ValueError, match="not prepared"):
        index.entries([(b"short", index.head_of(1, 1))])


def test_postings_that_are_not_the_last_of_their_keys_are_entered_too(store):
    rng, expected = random.Random(1), set()
    for ordinals in (range(1, 2), range(2, 4), range(4, 900), range(900, 902), range(902, 1500)):
        sequences = []
        for ordinal in ordinals:
            terms, layer = rng.choices([1, 2, ordinal // 2], k=8), 9 - ordinal % 10
            sequences.append((index.prepare(terms), index.head_of(layer, ordinal)))
            expected |= plain_entries(terms, 8, layer, ordinal)
        with store.write() as txn:
            index.post(txn, sequences)
            assert list(txn.scan("terms")) == sorted(expected)
            assert txn.size("terms") == len(expected)
    assert not page_faults(store.path)
