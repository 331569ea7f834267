"""Order of interest, words and transforms, on a mined catalogue of several families."""

import random
from itertools import accumulate, pairwise, product
from math import comb, factorial

import pytest

import streamgen
from store.queries.by_terms import FIRST
from store.queries.filters import Filter
from store.queries.finding import Search
from store.queries.pasted import Query, parse_query
from store.queries.public import public_record
from store.tables import catalogue
from store.verify import problems
from streamgen import InputError, SearchWarning
from tests.catalogues import fill

PARTITIONS = [1, 2, 3, 5, 7, 11, 15, 22, 30, 42, 56, 77]
BELL = [1, 2, 5, 15, 52, 203, 877, 4140, 21147, 115975]


@pytest.fixture(scope="module")
def db(mixed_search):
    with streamgen.open_database(mixed_search) as opened:
        yield opened


@pytest.mark.filterwarnings("ignore:.* await comparison")
def test_under_any_filter_the_order_is_that_of_a_sort(db):
    choices = (
        (None, "pending", "match"),
        (None, 1, "2-"),
        ("include", "only"),
        (None, "trees,words"),
    )
    for chosen in product(*choices):
        filters = dict(zip(("oeis", "layer", "products", "family"), chosen, strict=True))
        expected = sorted(db.sequences(**filters), key=lambda record: -record.interest)
        assert list(db.sequences(order="interest", **filters)) == expected


@pytest.mark.parametrize("query", [None, Query((1,)), Query((1, 2, 3))])
@pytest.mark.parametrize("order", ["simplest", "interest"])
def test_pages_add_up_to_the_whole(db, query, order):
    def ids(limit):
        found, resume = [], FIRST
        while resume:
            search = Search(query, Filter(), limit, resume, order)
            search.run(db._store)
            found, resume = found + [hit.sequence.id.hex() for hit in search.hits], search.resume
        return found

    whole = ids(10_000)
    assert len(whole) > 3 and ids(3) == whole
    if order == "interest":
        assert all(db[one].interest >= db[other].interest for one, other in pairwise(whole))


def test_the_features_add_up_and_the_classics_lead(db):
    [best] = db.search(PARTITIONS, 1)
    features = db.explain(best)["features"]
    assert sum(each["points"] for each in features) == pytest.approx(best.interest)
    assert {"short definition", "several families"} <= {each["name"] for each in features}
    assert sum(record.interest > best.interest for record in db) < len(db) / 10


def test_shifts_and_multiples_go_down_whatever_their_order_of_arrival(store):
    rng = random.Random(0)
    plain = [n**n + n for n in range(1, 13)]
    like = plain[1:11], [5 * term for term in plain[:10]], [term + 7 for term in plain[:10]]
    rows = [
        (1, plain[:10]),
        (2, [n**n + n * n for n in range(1, 11)]),
        *((3, each) for each in like),
    ]
    fill(store, [(4, plain[:10]), *rng.sample(rows, len(rows))])
    with store.read() as txn:
        found = {each.terms: each.points[-2] < 0 for each in catalogue.sequences_after(txn, 0)}
        assert found == {tuple(terms): layer == 3 for layer, terms in rows}
        assert not [problem for problem in problems(txn) if problem.startswith(("ranks", "alike"))]
        assert public_record(catalogue.get(txn, 1))["layer"] == 1


@pytest.mark.parametrize(
    ("words", "name"),
    [
        ("Unlabeled rooted tree", "Number of unlabeled rooted trees on n nodes."),
        ("integer partitions", "Number of partitions of n."),
        ("binary necklaces", "Number of binary necklaces of length n."),
        ("labeled derangement", "Number of permutations of [n] with no fixed points."),
        ("unlabelled trees", "Number of unlabeled trees on n nodes."),
    ],
)
def test_words_find_names(db, words, name):
    assert any(d["name"].endswith(name) for r in db.search(words, 5) for d in r.definitions)


def test_a_word_is_found_whole(db):
    found = db.search("labelled trees", 200)
    assert found and all(any(" labeled" in d["name"] for d in r.definitions) for r in found)
    with pytest.warns(SearchWarning, match="await comparison"):
        assert db.search("wombat") == []


@pytest.mark.parametrize(
    "text", ["1, 2, four", "terms.txt", "A0000x5 please", "37649720f12fe88432"]
)
def test_a_slip_is_not_taken_for_words(text):
    with pytest.raises(InputError):
        parse_query(text)


@pytest.mark.parametrize(
    ("query", "source", "how"),
    [
        (BELL, BELL, "a(n), from n = 1"),
        ([(-1) ** n * t for n, t in enumerate(BELL)], BELL, "a(n), from n = 1, with alternating"),
        ([17 * term for term in BELL], BELL, "17*a(n), from n = 1"),
        ([term - 3 for term in BELL], BELL, "a(n) - 3, from n = 1"),
        (list(accumulate(BELL)), BELL, "the partial sums a(1) + ... + a(n), from n = 1"),
        ([b - a for a, b in pairwise(BELL)], BELL, "a(n+1) - a(n), from n = 1"),
        ([1, 3, 15, 105, 945], [0, 1, 0, 3, 0, 15], "a(2n), from n = 1"),
        ([factorial(n) * t for n, t in enumerate(BELL, 1)], BELL, "n!*a(n), from n = 1"),
        ([2**n * t for n, t in enumerate(PARTITIONS)], PARTITIONS, "2^n*a(n+1), from n = 0"),
        (
            [sum(comb(n, k) * [1, *PARTITIONS][k] for k in range(n + 1)) for n in range(10)],
            PARTITIONS,
            "the binomial transform of a, from n = 0, with a(0) = 1",
        ),
        ([1, 3, 6, 14, 27, 58, 111, 223, 424], PARTITIONS, "the Euler transform of a, from n = 1"),
        ([1, 3, 12, 60, 358, 2471, 19302], BELL, "the exp transform of a, from n = 1"),
        ([1, 1, 1, 2, 3, 6, 11, 23, 47, 106], [1, 2, 3, 6, 10, 20, 37], "the inverse Euler"),
        ([1, 1, 3, 16, 125, 1296, 16807], [1, 2, 7, 38, 291], "the log transform of a, from n = 1"),
    ],
)
def test_a_transform_is_traced_to_its_source(db, query, source, how):
    found = db.search(query, 50, transforms=True)
    [record] = [each for each in found if list(each.terms[: len(source)]) == source][:1]
    assert record.transform.startswith(how)


def test_a_wrong_last_term_leaves_no_transform(db):
    assert db.search([17 * term for term in BELL[:-1]] + [17], transforms=True) == []


@pytest.mark.parametrize("query", [[1, 2, 4, 9, 20], [1, None, 15, 105, 945, 10395], "A000045"])
def test_transforms_need_enough_terms(db, query):
    with pytest.raises(InputError, match="terms"):
        db.search(query, transforms=True)
