"""`shift_of`, against a plain comparison of all pairs, and how lists fold it."""

import json
import random

import pytest

import streamgen
from store import verify
from store.tables import catalogue, ranking
from store.tables.editor import Editor
from store.tables.settings import Settings
from tests.catalogues import add

TERMS = 14


def plain_shifts(records):
    """Each is a shift of the first simpler record, no shift itself, that agrees by some k."""
    found = {}
    for record in sorted(records, key=ranking.order_of):
        ours, found[record.id] = record.terms, None
        for other in sorted(records, key=ranking.order_of):
            for by in range(8 - TERMS, TERMS - 7):
                pairs = zip(ours[max(0, -by) :], other.terms[max(0, by) :], strict=False)
                is_free = other.id != record.id and found.get(other.id, True) is None
                if by and is_free and all(a == b for a, b in pairs):
                    found[record.id] = found[record.id] or (other.id, by)
    return found


def random_rows(rng):
    """Shifts of a few sequences, with first terms that make some of them disagree."""
    fibonacci = [1, 1]
    while len(fibonacci) < 30:
        fibonacci.append(sum(fibonacci[-2:]))
    tails = fibonacci, [2**n for n in range(30)], [2**n + (n > 12) for n in range(30)]
    rows = {
        (*rng.choices([0, 1], k=rng.randrange(4)), *rng.choice(tails)[rng.randrange(3) :])[:TERMS]
        for _ in range(40)
    }
    return [(layer, row) for layer, row in enumerate(rng.sample(sorted(rows), len(rows)), 1)]


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("at_once", [1, 7, 99])
def test_the_shifts_are_those_of_all_pairs_in_any_order(store, seed, at_once):
    rng = random.Random(seed)
    rows = random_rows(rng)
    # Some come first under a later layer, so that a simpler definition then moves them.
    early = [(layer + 50, row) for layer, row in rng.sample(rows, 10)]
    arriving = early + [(layer - 25, row) for layer, row in early] + rng.sample(rows, len(rows))
    with store.write() as txn:
        Settings(terms=TERMS).save(txn)
        for start in range(0, len(arriving), at_once):
            with (editor := Editor(txn)).in_bulk():
                add(txn, arriving[start : start + at_once], editor)
        records = list(catalogue.sequences_after(txn, 0))
        assert {each.id: each.shift_of for each in records} == plain_shifts(records)
        assert 5 < sum(bool(each.shift_of) for each in records) < len(records) - 2
        assert not list(verify._check_indexes(txn))


def test_a_later_term_that_refutes_a_shift_ends_it(store):
    powers = tuple(2**n for n in range(12))
    with store.write() as txn:
        add(txn, [(1, powers[1:11]), (2, powers[:10])])
        assert catalogue.get(txn, 2).shift_of == (catalogue.get(txn, 1).id, -1)
        Editor(txn).extend_terms(2, (*powers[:10], 1023))
        assert catalogue.get(txn, 2).shift_of is None


@pytest.fixture(scope="module")
def db(search_with):
    path = search_with("--family", "words,compositions", "--max-layer", 4)
    with streamgen.open_database(path) as opened:
        yield opened


def is_fibonacci(record):
    return record.terms[record.terms.index(55) :][:9] == (
        55,
        89,
        144,
        233,
        377,
        610,
        987,
        1597,
        2584,
    )


def test_every_stated_shift_is_true_and_none_leads_to_another(db):
    shifted = [each for each in db if each.shift_of]
    assert len(shifted) > 20
    for each in shifted:
        other, by = db[each.shift_of["id"]], each.shift_of["by"]
        pairs = list(zip(each.terms[max(0, -by) :], other.terms[max(0, by) :], strict=False))
        assert by and len(pairs) > 15 and all(a == b for a, b in pairs)
        assert other.shift_of is None and other.layer <= each.layer


@pytest.mark.parametrize("order", ["simplest", "interest"])
def test_a_search_shows_one_shift_with_the_others_beneath_it(db, order):
    query = "55, 89, 144, 233, 377, 610, 987, 1597, 2584"
    unfolded = db.search(query, 99, order=order, shifts=True)
    folded = db.search(query, 99, order=order)
    assert len(folded) + 3 <= len(unfolded) and not any(each.shifts for each in unfolded)
    beneath = [shift["id"] for each in folded for shift in each.shifts]
    assert sorted([*beneath, *(each.id for each in folded)]) == sorted(e.id for e in unfolded)
    for each in folded:
        for shift in each.shifts:
            other, sizes = db[shift["id"]], range(shift["start"], shift["start"] + shift["terms"])
            assert shift["name"] == other.name and len(sizes) > 30
            assert all(other.terms[n - 1] == each.terms[n - 1 + shift["by"]] for n in sizes)


def test_a_filter_or_an_exact_query_shows_the_shift_that_fits_it(db):
    shift = next(each for each in db if each.shift_of and 55 in each.terms and is_fibonacci(each))
    assert [each.id for each in db.search(shift.id)] == [shift.id]
    for family in ("words", "compositions"):
        found = db.search("55, 89, 144, 233, 377, 610, 987, 1597, 2584", 99, family=family)
        firsts = [each.shift_of["id"] if each.shift_of else each.id for each in found]
        assert shift.shift_of["id"] in firsts and len(set(firsts)) == len(firsts)


@pytest.mark.parametrize("start", [(1, 1, 2, 3, 5, 8), (1, 2, 3, 5, 8, 13), (2, 3, 5, 8, 13, 21)])
def test_of_the_shifts_in_one_layer_a_search_shows_the_one_that_starts_with_its_terms(db, start):
    [shown] = (each for each in db.search(start, 99) if 2584 in each.terms and is_fibonacci(each))
    assert shown.terms[:6] == start and shown.layer == 2


def test_the_best_are_listed_once_and_an_export_has_them_all(cli, db):
    def listed(*flags):
        best = "search", "--db", db.path, "--order", "interest", "--limit", 9999, "--json"
        return [json.loads(line) for line in cli.output(*best, *flags).splitlines()]

    assert [each["id"] for each in listed()] == [
        e["id"] for e in listed("--shifts") if not e["shift_of"]
    ]
    assert len(listed("--shifts")) == len(db) == len(list(db.sequences(order="interest")))
    printed = cli.output("search", "--db", db.path, "5,8,13,21,34,55", "--limit", 1)
    assert "a(n + 2): Number of binary words of length n avoiding 00." in printed
