"""The compiled postings, against their plain twin."""

import random
import struct

import pytest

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
