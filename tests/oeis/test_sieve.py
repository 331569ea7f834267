"""The sieve and the compiled screening spare work, and change no answer."""

import random
from contextlib import contextmanager
from itertools import accumulate, pairwise
from math import factorial

import pytest

from streamgen.oeis import convolutions
from streamgen.oeis.dumps import find_dump
from streamgen.oeis.index import build, index_path
from streamgen.oeis.lookup import Lookup
from streamgen.oeis.probing import PRIME
from streamgen.oeis.reference import Reference, open_indexes
from streamgen.oeis.sieve import Sieve, build_sieve
from tests.oeis_site import entry, write_dump


def termwise(change):
    return lambda b: [change(n, term) for n, term in enumerate(b, 1)]


DISGUISES = [
    list,
    termwise(lambda n, t: (-1) ** n * t),
    termwise(lambda n, t: -((-1) ** n) * t),
    *(termwise(lambda n, t, c=c: c * t) for c in (-1, 2, 3, 35)),
    *(termwise(lambda n, t, c=c: t + c) for c in (-2, -1, 1, 2)),
    *(termwise(lambda n, t, c=c: t + c * n) for c in (-1, 1)),
    *(termwise(lambda n, t, c=c: c**n - t) for c in (2, 3, 4)),
    termwise(lambda n, t: n * t),
    termwise(lambda n, t: 2**n * t),
    termwise(lambda n, t: factorial(n) * t),
    lambda b: list(accumulate(b, initial=7))[1:],
    *(lambda b, c=c: [y - x for x, y in pairwise([c, *b])] for c in (-1, 0, 1, 2)),
    convolutions.euler_transform,
    convolutions.inverse_euler_transform,
    convolutions.exp_transform,
    convolutions.log_transform,
]


class PlainReference(Reference):
    """It has no sieve, and takes its candidates from the index's screening in Python."""

    def __init__(self, reference):
        super().__init__(reference._indexes, lambda: Sieve(None), reference._fetched, None)

    def with_runs(self, runs):
        [index] = self._indexes.values()
        return {number for run in runs for number in index.with_run(run[:24])}


def indexed(db, entries):
    build(find_dump(write_dump(db / "dump", entries)), index_path(db))


@contextmanager
def sieved(db, entries, fetched=()):
    indexed(db, entries)
    build_sieve(index_path(db))
    copies = {each.number: ("2030-01-01", each) for each in fetched}
    with open_indexes(db, copies.get, set(copies)) as reference:
        yield reference


def outcome(reference, terms):
    return Lookup(reference, lambda: 1).outcome(terms)


def spaced(rng, terms):
    gap = [0] * rng.randint(1, 2)
    return [term for each in terms for term in (*gap, each)][rng.randrange(2) :]


def planted(rng, number):
    """Make an entry, and a sequence that as a rule is a transform of it."""
    size = rng.choice((9, 999, 10**12, 10**25))
    values = [rng.randrange(rng.choice((1, 1, -size)), size) for _ in range(40)]
    # A term that is 0 only modulo the prime must not move the anchor.
    values[:3] = rng.choice((values[:3], values[:3], [PRIME, -PRIME, 2 * PRIME]))
    values = [0] * rng.choice((0, 0, 0, 1, 2, 5, 14)) + values
    b = spaced(rng, values)[:45] if rng.random() < 0.2 else values
    ours = DISGUISES[number % len(DISGUISES)](b)
    ours = spaced(rng, ours) if rng.random() < 0.15 else ours
    lead = [rng.randrange(2) for _ in range(rng.randrange(4))]
    theirs = lead + values[rng.randrange(3) : rng.choice((7, 11, 19, 26, 27, 60))]
    return entry(number, theirs), ours[: rng.choice((10, 12, 20, 33, 150))]


def test_planted_transforms_get_the_answers_of_the_full_comparison(tmp_path):
    rng = random.Random(28)
    entries, sequences = zip(*(planted(rng, number) for number in range(1, 500)), strict=True)
    with sieved(tmp_path, entries) as reference:
        plain = PlainReference(reference)
        outcomes = [outcome(reference, terms) for terms in sequences]
        assert outcomes == [outcome(plain, terms) for terms in sequences]
    assert sum(bool(each.answer.get("transforms")) for each in outcomes) > 120


def test_strangers_do_not_pass(tmp_path):
    rng = random.Random(1)
    with sieved(tmp_path, [planted(rng, number)[0] for number in range(1, 200)]) as reference:
        strangers = [[rng.randrange(1, 999) for _ in range(20)] for _ in range(200)]
        assert not any(map(reference.sieve.may_have, strangers))


def test_a_short_entry_that_the_site_has_lengthened_is_found(tmp_path):
    squares = [n * n for n in range(1, 30)]
    with sieved(tmp_path, [entry(290, squares[:9])], [entry(290, squares)]) as reference:
        assert outcome(reference, squares).answer["status"] == "match"


@pytest.mark.parametrize("fault", ["missing", "cut off", "damaged", "outdated"])
def test_an_unusable_sieve_is_ignored_and_made_again(tmp_path, fault):
    cubes, stranger = [n**3 for n in range(1, 30)], list(range(1, 30))
    with sieved(tmp_path, [entry(578, [1] * 30 if fault == "outdated" else cubes)]):
        file = index_path(tmp_path).with_name("index-sieve")
    if fault == "missing":
        file.unlink()
    elif fault == "cut off":
        file.write_bytes(file.read_bytes()[:-8])
    elif fault == "damaged":
        whole = file.read_bytes()
        file.write_bytes(whole[:64].ljust(len(whole), b"\0"))
    else:
        indexed(tmp_path, [entry(578, cubes)])
    for is_usable in (False, True):
        with open_indexes(tmp_path, {}.get) as reference:
            assert outcome(reference, cubes).answer["status"] == "match"
            assert reference.sieve.may_have(stranger) != is_usable
        build_sieve(index_path(tmp_path))
