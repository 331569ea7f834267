"""Definitions with chosen terms, entered in every order."""

import math
import random
from itertools import permutations

import pytest

from stages import catalogue as stage
from stages.products import Findings
from stages.spectrum import Spectra
from stages.worker.factoring import FactorFinder
from stages.worker.preparing import prepare
from store import verify
from store.engine.packing import pack
from store.queries.filters import Filter
from store.queries.pasted import Query
from store.queries.public import public_record
from store.queries.words import words_in
from store.tables import catalogue, factors
from store.tables.records import Attempt, sequence_id
from streamgen import parse
from streamgen.explain.searching import answer
from streamgen.families import family_of
from streamgen.logic.clauses import encode
from streamgen.logic.clauses.clausal import to_clauses
from streamgen.seam.lengths import LINE, MEDIUM, SHORT
from tests.definitions import searched

N = range(1, 131)
NATURALS = LINE.take(N, 10)
POWERS = LINE.take((2**n - 1 for n in N), 10)
RELATIONS = {
    "naturals": "E=1 x U0(x)",
    "powers": "E x U0(x)",
    "dear": "(V x E=1 y B0(x, y)) & (E x V y B0(y, x))",
    "dear pair": "(V x E=1 y B0(x, y)) & (V x E=1 y ~B0(y, x))",
    "cheap pair": "(E=1 x U0(x)) & (E=1 x ~U0(x)) & (E x U0(x))",
}


def parting(terms, n):
    return LINE.take((term + (m >= n) for m, term in enumerate([*terms, *terms], 1)), 10)


def attempt(family, layer, terms, bound=0):
    code = next(each.code for each in searched(family, 3) if each.layer == layer)
    return Attempt(code, b"", "counted", pack(terms), bound)


def relation(name, terms):
    return Attempt(encode(to_clauses(parse(RELATIONS[name]))), b"", "counted", pack(terms[:10]))


ATTEMPTS = [
    attempt("words", 3, NATURALS, 3),
    attempt("words", 2, parting(NATURALS, 20), 30),
    attempt("cyclic-words", 3, NATURALS, 4),
    attempt("trees", 1, parting(NATURALS, 11)),
    attempt("trees", 2, parting(NATURALS, 30)),
    attempt("functions", 1, MEDIUM.take(parting(NATURALS, 30), 10)),
    attempt("permutations", 0, MEDIUM.take(parting(parting(POWERS, 11), 15), 10)),
    attempt("graphs", 1, SHORT.take(NATURALS, 10)),
    attempt("graphs", 2, SHORT.take(parting(NATURALS, 12), 10)),
    attempt("digraphs", 0, SHORT.take(parting(POWERS, 11), 10)),
    attempt("partitions", 3, parting(parting(POWERS, 11), 15)),
    attempt("partitions", 2, parting(POWERS, 11)),
    relation("naturals", NATURALS),
    relation("powers", POWERS),
    relation("dear", NATURALS),
]


def prepared(txn, attempts):
    return Findings(Spectra(None, attempts), prepare(txn, attempts))


def enter(txn, attempts):
    """All are prepared before any is entered, as those of one commit are."""
    if again := stage.enter(math.inf, [prepared(txn, [each]) for each in attempts], txn):
        assert len(again) < len(attempts)
        enter(txn, [each.attempts[0] for each in again])


def records_after(store, groups):
    """Nothing is committed, so each call starts from an empty catalogue."""
    with pytest.raises(InterruptedError), store.write() as txn:
        for group in groups:
            enter(txn, group)
        records = {each.id: public_record(each) for each in catalogue.sequences_after(txn, 0)}
        problems = [*verify._check_sequences(txn), *verify._check_events(txn)]
        problems += verify._check_indexes(txn)
        raise InterruptedError
    assert problems == []
    return records


def test_the_records_do_not_depend_on_the_order_of_arrival(store):
    expected, rng = records_after(store, [[each] for each in ATTEMPTS]), random.Random(0)
    for _ in range(60):
        order, size = rng.sample(ATTEMPTS, len(ATTEMPTS)), rng.randint(1, 5)
        groups = [order[start : start + size] for start in range(0, len(order), size)]
        assert records_after(store, groups) == expected


def test_lesser_members_leave_the_record_and_its_ranks_right(store):
    """There are more than are kept, so that a late one is dropped or pushes out another."""
    codes = [each.code for each in searched("words", 3) if each.layer >= 2][:7]
    words = [Attempt(code, b"", "counted", pack(NATURALS), 3) for code in codes]
    attempts, rng = [*words, attempt("cyclic-words", 3, NATURALS, 4)], random.Random(0)
    expected = records_after(store, zip(attempts))
    [record] = expected.values()
    assert len(record["definitions"]) == family_of(codes[0]).kept + 1 < len(attempts)
    for _ in range(10):
        assert records_after(store, [rng.sample(attempts, len(attempts))]) == expected


@pytest.mark.parametrize("length", [SHORT, MEDIUM, LINE])
def test_a_simpler_relation_replaces_one_that_was_counted_further(store, length):
    pair = [0, 2, *[0] * 128]
    attempts = [relation(name, pair) for name in ("dear pair", "cheap pair")]
    attempts.append(attempt("digraphs", 2, length.take(pair, 10)))
    first, *others = (records_after(store, zip(order)) for order in permutations(attempts))
    [record] = first.values()
    assert len(record["terms"]) == max(MEDIUM.most, length.most)
    assert RELATIONS["dear pair"] in [each["sentence"] for each in record["definitions"]]
    assert len(record["definitions"]) == 2 and others == [first] * 5


def test_a_relation_stays_a_factor_when_a_later_layer_leads_its_record(store):
    pair, product = [0, 2, *[0] * 128], (0, 6, *[0] * 8)
    both = [relation("dear pair", pair), relation("powers", POWERS)]
    with store.write() as txn:
        enter(txn, both)
        expected = FactorFinder(txn, 3).find(product)
        enter(txn, [attempt("words", 3, pair)])
        assert catalogue.get(txn, 1).layer == 3
        assert expected and FactorFinder(txn, 3).find(product) == expected
        assert FactorFinder(txn, 2).find(product) is None
        txn.put_meta("posted_late", ())
        assert "posted late" in "".join(verify._check_sequences(txn))
        assert FactorFinder(txn, 3).find(product) is None
        factors.note_posted_late(txn, 1)
        assert FactorFinder(txn, 3).find(product) == expected


def test_a_relation_that_is_prepared_again_is_not_overtaken(store):
    simpler, later = relation("naturals", NATURALS), relation("dear", NATURALS)
    with store.write() as txn:
        early = prepared(txn, [simpler])
        enter(txn, ATTEMPTS[:1])
        again = stage.enter(math.inf, [early, prepared(txn, [later])], txn)
        assert [each.attempts for each in again] == [[simpler], [later]]
        assert catalogue.get(txn, 1).bulk is None


def test_words_find_a_record_once_and_under_its_new_id(store):
    def found(text):
        hits = answer(store, Query(words=words_in(text)), Filter(), 5).hits
        return [hit.sequence.id for hit in hits]

    store.commit(lambda txn: enter(txn, ATTEMPTS[:1]))
    assert found("binary words") == [sequence_id(NATURALS)] and not found("relations")
    store.commit(lambda txn: enter(txn, [relation("naturals", NATURALS)]))
    assert found("binary words") == found("relations") == [sequence_id(NATURALS[:10])]


def test_those_that_part_later_stay_apart_and_a_released_id_stays_with_its_sentence(store):
    records = records_after(store, [ATTEMPTS])
    assert len(records) == 8
    naturals, powers = (records[sequence_id(terms[:10])] for terms in (NATURALS, POWERS))
    assert powers["terms"] == list(map(str, POWERS)) and powers["family"] == "relations"
    assert naturals["terms"] == list(map(str, NATURALS))
    assert [(each["family"], each["agreement"]) for each in naturals["definitions"]] == [
        ("relations", None),
        ("graphs", {"proved": False, "terms": 12}),
        ("words", {"proved": False, "terms": len(NATURALS)}),
        ("cyclic-words", {"proved": False, "terms": len(NATURALS)}),
    ]
    assert sequence_id(NATURALS).hex() in naturals["other_ids"]


@pytest.mark.parametrize(("bound", "is_proved"), [(0, False), (len(POWERS) - 3, True), (40, False)])
def test_agreement_is_proved_only_by_as_many_terms_as_both_recurrences_need(
    store, bound, is_proved
):
    pair = attempt("words", 2, POWERS, 3), attempt("cyclic-words", 2, POWERS, bound)
    [record] = records_after(store, [pair]).values()
    assert record["definitions"][1]["agreement"] == {"proved": is_proved, "terms": len(POWERS)}
