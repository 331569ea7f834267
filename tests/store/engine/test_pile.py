"""The compiled pile, and the claiming of keys through it, against their plain twins."""

import random

import pytest

from store.engine.pile import Pile
from store.tables import search
from streamgen.logic.clauses import EXISTS, FORALL, encode, make_clause, split_codes
from streamgen.search.families.codes import is_of_family
from streamgen.restrictions.definition import roots


@pytest.mark.parametrize("size", [0, 1, 2, 9, 3000])
def test_it_is_a_list_that_sorts_stably(size):
    """Many keys are equal, are the start of another, or differ only after their eighth byte."""
    rng, pile, plain = random.Random(size), Pile(), []

    def pair():
        tail = bytes(rng.choices([0, 1, 255], k=rng.randrange(4)))
        return bytes(rng.choice([0, 6, 8])) + tail, rng.randbytes(rng.choice([0, 3, 700]))

    for _ in range(size):
        plain.append(pair())
        pile.add(*plain[-1])
    for place in rng.sample(range(size), size // 2):
        plain[place] = pair()
        pile.replace(place, *plain[place])
    assert (len(pile), list(pile)) == (size, plain)
    with pytest.raises(IndexError):
        pile.replace(size, b"", b"")
    pile.sort()
    assert list(pile) == sorted(plain, key=lambda each: each[0])


def claim_plainly(table, key, codes):
    if is_new := not key or key not in table:
        table |= {key: codes} if key else {}
    elif not is_of_family(codes):
        table[key] = b"".join(split_codes(table[key] + codes)[: search.KEY_HOLDERS])
    return is_new


def test_keys_claimed_together_are_as_if_claimed_one_by_one(store):
    rng, table = random.Random(0), {}
    codes = [encode((make_clause(FORALL, EXISTS, range(size)),) * 2) for size in range(1, 10)]

    def group():
        if rng.random() < 0.2:
            return bytes([255, 0, rng.randrange(40)]), rng.choice(roots(0))
        key = rng.choice([b"", *[rng.randrange(250).to_bytes(16)] * 9])
        return key, b"".join(rng.sample(codes, rng.randint(1, 3)))

    for size in (0, 1, 300, 2, 300):
        groups = [group() for _ in range(size)]
        expected = [claim_plainly(table, *each) for each in groups]
        with store.write() as txn:
            assert list(search.claim_keys(txn, groups)) == expected
            assert dict(txn.scan("keys")) == table
