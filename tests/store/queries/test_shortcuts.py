"""The search's shortcuts, each against the plain way."""

import random
from array import array
from itertools import pairwise

import pytest

from store.engine.packing import pack, pack_each
from store.queries import by_terms, finding, shortlist, sifting, signatures
from store.queries.alignment import alignments
from store.queries.filters import Filter, traits_of
from store.queries.finding import Search
from store.queries.pasted import Query
from store.queries.sieve import Sieve
from store.queries.signatures import Signatures, signatures_of
from store.tables import catalogue, ranking
from store.tables.editor import Editor
from streamgen.explain.counting_on import MustCountError
from streamgen.explain.searching import answer
from tests.catalogues import fill

TERMS = [0, 0, 1, 1, 2, 12, 1000, 2**70]


@pytest.fixture
def records(store):
    """Sequences of 10 to 40 terms, by ordinal. One in fifty is in layer 7."""
    rng = random.Random(1)
    rows = [tuple(rng.choices(TERMS, k=rng.choice([10, 11, 16, 40]))) for _ in range(300)]
    fill(store, [(rng.randint(1, 4) if at % 50 else 7, row) for at, row in enumerate(rows)])
    with store.read() as txn:
        return dict(enumerate(catalogue.sequences_after(txn, 0), 1))


def queries(records, count):
    """Stretches of the sequences, some with an unknown term, or with more before or after."""
    rng = random.Random(2)
    for record in rng.choices(list(records.values()), k=count):
        padded = (*rng.choices([0, 1], k=2), *record.terms, *rng.choices(TERMS, k=6))
        start = rng.choice([0, 1, 2, rng.randrange(len(padded) - 6)])
        terms = list(padded[start : start + rng.choice([1, 2, 3, 4, 6, 9, 14, 30])])
        if len(terms) > 1 and rng.random() < 0.3:
            terms[rng.randrange(len(terms))] = None
        yield tuple(terms)


def paged(store, query, wanted, order, limit):
    ids, resume = [], by_terms.FIRST
    while resume:
        search = Search(query, wanted, limit, resume, order, unfolds=True)
        search.run(store, 0)
        ids, resume = ids + [hit.sequence.id for hit in search.hits], search.resume
    return ids


def test_the_sieve_passes_all_that_align_and_few_others(store, records):
    aligned, passed, known = 0, 0, Signatures()
    with store.read() as txn:
        for pasted in queries(records, 150):
            fitting = {at for at, each in records.items() if alignments(pasted, each.terms)}
            passing = Sieve(pasted, 10, known).passing(txn, records)
            assert fitting <= passing, pasted
            if len(pasted) > 2 and None not in pasted:
                aligned, passed = aligned + len(fitting), passed + len(passing)
    assert 1000 < aligned < passed < 2 * aligned


def test_a_signature_has_the_bits_of_its_pairs_and_of_its_end(store, records):
    def bits(terms, ends=False):
        return int.from_bytes(sifting.signature(b"".join(pack_each(terms)), ends))

    known, ruled_out = Signatures(), 0
    with store.read() as txn:
        own = {at: bits(each.terms, True) for at, each in records.items()}
        for at, record in records.items():
            plain = bits(record.terms[-1:], True)
            for pair in pairwise(record.terms):
                plain |= bits(pair)
            assert own[at] == plain
        for run in (0, 1, 2), (12, 2**70, 1, 1000), (1000, 1000), (2, 2**200):
            expected = [at for at in records if not bits(run) & ~own[at]]
            assert list(known.covering(txn, bits(run).to_bytes(32))) == expected
            ruled_out += len(records) - len(expected)
    assert ruled_out > 600


@pytest.mark.parametrize("most", [100, 1000])
def test_a_record_that_grows_is_signed_again(store, records, monkeypatch, most):
    monkeypatch.setattr(signatures, "_MOST", most)
    monkeypatch.setattr(signatures, "_IN_A_STEP", 70)
    sieve = Sieve((5, 6, 7, 8, 9), 10, known := signatures_of(store))
    with store.read() as txn:
        while not known.sign_more(txn):
            pass
        assert list(sieve.likely(txn, array("I", records))) == [*range(most + 1, 301)]
    with store.write() as txn:
        for at in 50, 250:
            Editor(txn).extend_terms(at, (*records[at].terms, 5, 6, 7, 8, 9))
    fill(store, [(1, tuple(range(1, 11)))])
    with store.read() as txn:
        assert sieve.all_passing(txn, 1000) == {50, 250, 301}


def test_a_record_that_is_cut_short_is_found_by_its_new_end(store):
    fill(store, [(1, tuple(range(1, 21)))])
    sieve = Sieve((8, 9, 10, 11, 12, 50, 51), 10, signatures_of(store))
    with store.read() as txn:
        assert not sieve.passing(txn, [1]) and not sieve.likely(txn, array("I", [1]))
    with store.write() as txn:
        old = catalogue.get(txn, 1)
        Editor(txn).rewrite(1, old._replace(packed_terms=pack(old.terms[:12])))
    with store.read() as txn:
        assert sieve.passing(txn, [1]) == {1}


def test_the_postings_read_at_once_are_those_read_in_batches(store, records):
    with store.read() as txn:
        for pasted in queries(records, 60):
            for first, layers in (by_terms.FIRST, range(256)), ((3, 150), range(2, 5)):
                at_once = by_terms.Posted(txn, pasted, layers).batches(first)
                streamed = by_terms.batches(txn, pasted, first, layers)
                one, other = ([r for b in way for r in b.ranks] for way in (at_once, streamed))
                assert one == other, pasted


def test_the_size_of_a_batch_changes_nothing(store, records, monkeypatch):
    for pasted in queries(records, 20):
        with monkeypatch.context() as patch:
            whole = paged(store, Query(pasted), Filter(layers=range(2, 4)), "simplest", 1000)
            patch.setattr(by_terms, "_POSTINGS_IN_A_BATCH", 2)
            assert (
                paged(store, Query(pasted), Filter(layers=range(2, 4)), "simplest", 1000) == whole
            )


@pytest.mark.parametrize("most", [3, 1000])
def test_a_narrow_filter_is_looked_up_unless_it_admits_too_many(store, records, monkeypatch, most):
    monkeypatch.setattr(finding, "_MOST_ADMITTED", most)
    monkeypatch.setattr(finding, "_STEPS_IN_A_SLICE", 20)
    monkeypatch.setattr(finding, "_REFUSALS_FOR_A_HIT", 5)
    wanted, reads, get = Filter(layers=range(7, 8)), [], catalogue.get
    monkeypatch.setattr(catalogue, "get", lambda txn, at: reads.append(at) or get(txn, at))
    admitted = [each.id for each in records.values() if wanted.admits(traits_of(each))]
    for order, expected in ("simplest", admitted), ("newest", admitted[::-1]):
        reads.clear()
        search = Search(None, wanted, 20, order=order)
        search.run(store)
        assert [hit.sequence.id for hit in search.hits] == expected
        assert len(reads) == (300 if most == 3 else 25 + (order == "newest"))
        assert paged(store, None, wanted, order, 2) == expected


@pytest.mark.parametrize("is_signed", [False, True])
@pytest.mark.parametrize(
    "limits",
    [
        {},
        {"_PLACES_FOR_A_READ": 0},
        {"_MOST_POSTED": 1},
        {"_MOST_POSTED": 1, "_PLACES_BEFORE_A_SCAN": 40},
        {"_MOST_POSTED": 1, "_PLACES_BEFORE_A_SCAN": 0},
        {"_MOST_POSTED": 1, "_PLACES_BEFORE_A_SCAN": 0, "_MOST_TO_SORT": 0},
        {"_MOST_POSTED": 1, "_PLACES_BEFORE_A_SCAN": 0, "_MOST_TO_SCAN": 0},
    ],
)
def test_every_way_to_the_best_is_a_sort(store, records, monkeypatch, limits, is_signed):
    monkeypatch.setattr(Signatures, "has_most", lambda *_: is_signed)
    if is_signed:
        limits = {name.replace("A_SCAN", "A_QUICK_SCAN"): each for name, each in limits.items()}
    for name, value in (limits | {"_PLACES_IN_A_BATCH": 32}).items():
        monkeypatch.setattr(shortlist, name, value)
    best = sorted(records.items(), key=lambda item: (ranking.place_of(item[1]), item[0]))
    for pasted in (0, 1, 2), (1, 12, 0, 1), (2**70, None, 1000):
        expected = [each.id for _, each in best if alignments(pasted, each.terms)]
        assert len(expected) > 5
        assert paged(store, Query(pasted), Filter(), "interest", 25) == expected


def test_a_search_that_may_not_count_gives_up_at_the_first_hit_that_needs_it(store, monkeypatch):
    monkeypatch.setattr(finding, "_STEPS_IN_A_SLICE", 1)
    pasted, reads, get = tuple(range(1, 12)), set(), catalogue.get
    fill(store, [(1, pasted[:10]), *((2, (0, *pasted, last)) for last in range(9))])
    monkeypatch.setattr(catalogue, "get", lambda txn, at: reads.add(at) or get(txn, at))
    with pytest.raises(MustCountError):
        answer(store, Query(pasted), Filter(), 20, shifts=True, may_count=False)
    assert reads == {1}
