"""The compiled buffer of pairs, and the claiming of keys through it, against their plain twins."""

import random
from itertools import product

import pytest

from store.engine.packing import pack, unpack
from store.engine.pairs import PairBuffer
from store.tables import search
from streamgen.families import BY_NAME
from streamgen.logic.clauses import EXISTS, FORALL, encode, make_clause


@pytest.mark.parametrize("size", [0, 1, 2, 9, 3000])
def test_it_is_a_list_that_sorts_stably(size):
    """Many keys are equal, are the start of another, or differ only after their eighth byte."""
    rng, pairs, plain = random.Random(size), PairBuffer(), []

    def pair():
        tail = bytes(rng.choices([0, 1, 255], k=rng.randrange(4)))
        return bytes(rng.choice([0, 6, 8])) + tail, rng.randbytes(rng.choice([0, 3, 700]))

    for _ in range(size):
        plain.append(pair())
        pairs.add(*plain[-1])
    for place in rng.sample(range(size), size // 2):
        plain[place] = pair()
        pairs.replace(place, *plain[place])
    assert (len(pairs), list(pairs)) == (size, plain)
    with pytest.raises(IndexError):
        pairs.replace(size, b"", b"")
    pairs.sort()
    assert list(pairs) == sorted(plain, key=lambda each: each[0])


def claim_plainly(table, family, key, codes):
    if is_new := not key or key not in table:
        table |= {key: codes} if key else {}
    else:
        table[key] = pack((unpack(table[key]) + unpack(codes))[: 1 + family.hidden_kept])
    return is_new


def test_keys_claimed_together_are_as_if_claimed_one_by_one(store):
    rng, table = random.Random(0), {}
    codes = [encode((make_clause(FORALL, EXISTS, range(size)),) * 2) for size in range(1, 10)]

    def group(family):
        if family.name == "words":
            return bytes([255, 0, rng.randrange(40)]), pack([rng.choice(family.roots())])
        key = rng.choice([b"", *[rng.randrange(250).to_bytes(16)] * 9])
        return key, pack(rng.sample(codes, rng.randint(1, 3)))

    for size, family in product((0, 1, 300, 2, 300), (BY_NAME["relations"], BY_NAME["words"])):
        groups = [group(family) for _ in range(size)]
        expected = [claim_plainly(table, family, *each) for each in groups]
        with store.write() as txn:
            assert list(search.claim_keys(txn, family, groups)) == expected
            assert dict(txn.scan("keys")) == table
