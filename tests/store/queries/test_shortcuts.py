"""The search's shortcuts, each against the plain way."""

import random

import pytest

from store.queries import by_terms, finding, shortlist
from store.queries.alignment import alignments
from store.queries.filters import Filter, traits_of
from store.queries.finding import Search
from store.queries.pasted import Query
from store.queries.sieve import Sieve
from store.tables import catalogue, ranking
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
    aligned = passed = 0
    with store.read() as txn:
        for pasted in queries(records, 150):
            fitting = {at for at, each in records.items() if alignments(pasted, each.terms)}
            passing = Sieve(pasted, 10).passing(txn, records)
            assert fitting <= passing, pasted
            if len(pasted) > 2 and None not in pasted:
                aligned, passed = aligned + len(fitting), passed + len(passing)
    assert 1000 < aligned < passed < 2 * aligned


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
def test_every_way_to_the_best_is_a_sort(store, records, monkeypatch, limits):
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
