"""Definitions that pass for simpler ones, or for none, until their own numbers show."""

import math
from itertools import permutations

import pytest
import trio

from stages import catalogue as stage
from stages import slow_lane
from stages.pipeline import Limits, mine
from stages.products import Findings
from stages.runtime.ledger import Ledger
from stages.spectrum import Spectra
from stages.worker import preparing
from stages.worker.comparing import Comparison
from stages.worker.counting import count_briefly
from stages.worker.preparing import prepare
from store import verify
from store.engine.packing import pack, unpack
from store.queries.public import public_record
from store.tables import backlog, catalogue, counters
from store.tables.editor import Editor
from store.tables.records import Attempt, sequence_id
from store.tables.settings import Settings
from streamgen import parse, spectrum
from streamgen.cli.choosing import Choice
from streamgen.logic.clauses.clausal import to_clauses
from tests.definitions import saying

TOURNAMENTS = "tournaments on n labeled vertices"
NO_SINK = "every vertex has an out-neighbor"
FEW_WINS = "at least one vertex has at most four out-neighbors"
PLAIN = saying("digraphs", TOURNAMENTS, NO_SINK)
HIDING = saying("digraphs", TOURNAMENTS, FEW_WINS, NO_SINK)
LATE = saying(
    "digraphs",
    f"{TOURNAMENTS}, each red or blue,",
    "exactly four vertices are blue",
    "every vertex has at least three red out-neighbors",
)
SAME = saying("digraphs", TOURNAMENTS, "every vertex has at most four in-neighbors")
TWIN = saying("digraphs", TOURNAMENTS, "every vertex has at most four out-neighbors")


def records(txn):
    assert not [*verify._check_sequences(txn), *verify._check_events(txn)]
    return {each.definition: each for each in catalogue.sequences_after(txn, 0)}


def queue(store, *definitions):
    """Behind the first layer, as the queue is taken in order of layer."""
    run(store)
    with store.write() as txn:
        for each in definitions:
            backlog.enqueue(txn, each.family, each.layer, [pack((each.code, b""))])
            counters.add(txn, each.family, each.layer, {"generated": 1, "queued": 1})


def run(store, family="digraphs"):
    """Count what is queued, beside the family's first layer."""
    settings = Settings(families=((family, 0),))
    with store.write() as txn:
        settings.save(txn)
    trio.run(mine, settings, Limits(), Ledger(store))
    with store.read() as txn:
        assert not list(verify._check_backlog(txn))
        return records(txn), list(backlog.timeouts(txn))


def counted(definition):
    return count_briefly(definition, 10, budget=100)


def enter(txn, attempts):
    group = [Findings(Spectra(None, [each]), prepare(txn, [each], True)) for each in attempts]
    if again := stage.enter(math.inf, group, txn):
        enter(txn, [each.attempts[0] for each in again])


def test_the_miner_keeps_both_kinds_of_tournament(store):
    queue(store, PLAIN, HIDING, LATE)
    found, set_aside = run(store)
    assert not set_aside
    assert found[PLAIN].terms[10] == 35641768925986816
    assert found[HIDING].terms[10] == 35641720674478336
    assert found[LATE].terms[:11] == (*[0] * 10, 5355975961036800)
    assert found[HIDING].id == sequence_id(found[HIDING].terms[:11]) != found[PLAIN].id


@pytest.mark.parametrize(
    ("family", "objects", "phrase", "parting"),
    [
        (
            "trees",
            "labeled rooted trees on n nodes",
            "at most five nodes have exactly four children",
            25,
        ),
        ("words", "words of length n over {0,1,2,3}", "at most five runs have length 5", 30),
    ],
)
def test_a_whole_line_of_terms_can_stop_short_too(store, family, objects, phrase, parting):
    plain, hiding = saying(family, objects), saying(family, objects, phrase)
    attempts = [counted(plain), counted(hiding)]
    assert attempts[0].packed_terms == attempts[1].packed_terms
    with store.write() as txn:
        enter(txn, attempts)
        found = records(txn)
    assert found.keys() == {plain, hiding} and len(found[hiding].terms) == parting


def test_neither_is_lost_in_any_order_and_true_twins_share_a_record(store):
    attempts = list(map(counted, (PLAIN, HIDING, SAME, TWIN)))
    for order in list(permutations(attempts))[::5]:
        with pytest.raises(InterruptedError), store.write() as txn:
            enter(txn, list(order))
            found = records(txn)
            raise InterruptedError
        assert {PLAIN, HIDING} < found.keys() and len(found) == 3


def test_a_short_count_goes_on_past_its_leading_zeros():
    rare = saying(
        "digraphs",
        f"{TOURNAMENTS}, each red or blue,",
        "every red vertex has exactly three blue out-neighbors",
        "every blue vertex has exactly three red out-neighbors",
    )
    terms = unpack(counted(rare).packed_terms)
    assert [n for n, term in enumerate(terms, 1) if term] == [12] and len(terms) == 14


def test_without_time_it_takes_the_slow_lane_and_is_set_aside_rather_than_lost(store, monkeypatch):
    plain, hiding = counted(PLAIN), counted(HIDING)
    monkeypatch.setattr(preparing, "BUDGET", 1e-9)
    monkeypatch.setattr(preparing, "_SECONDS", 1e-9)
    with store.write() as txn:
        enter(txn, [plain])
        comparison = preparing.comparison_due(txn, hiding)
        assert isinstance(comparison, Comparison) and comparison.threshold == 11
        first, last = (prepare(txn, [hiding], is_last) for is_last in (False, True))
    assert (first.statuses, last.statuses) == ({"slow": 1}, {"timeout": 1})
    assert list(last.rows) == [hiding._replace(status="timeout")]


def test_the_slow_lane_counts_on_until_they_part(store, monkeypatch):
    queue(store, PLAIN)
    run(store)
    with store.write() as txn:
        backlog.defer(txn, Attempt(HIDING.code, b"", "slow", pack(())))
        counters.add(txn, HIDING.family, HIDING.layer, {"generated": 1, "queued": 1, "slow": 1})
    count_on, extra_terms = slow_lane._count_on, []

    async def watched(*arguments):
        extra_terms.append((attempt := await count_on(*arguments)).extra_terms)
        return attempt

    monkeypatch.setattr(slow_lane, "_count_on", watched)
    found, _ = run(store)
    assert extra_terms == [1] and list(found[HIDING].terms) == spectrum(HIDING.sentence, 11)


def test_agreement_that_stops_short_of_the_numbers_is_called_unchecked(store):
    """A store of an earlier release may hold such a record."""
    with store.write() as txn:
        enter(txn, [counted(PLAIN)])
        [record] = records(txn).values()
    hiding = record.members[0]._replace(code=HIDING.code, length=10)
    word = saying("words", "binary words of length n")
    joined = record._replace(members=(hiding._replace(code=word.code), hiding))
    agreement = public_record(joined)["definitions"][1]["agreement"]
    assert agreement == {"proved": False, "terms": 10, "unchecked": True}


def test_a_new_search_of_relations_takes_enough_terms_for_its_numbers():
    def terms(stored=None, terms=None, **given):
        return Choice(terms=terms, options={"relations": given}).settings(stored).terms

    assert terms() == terms(max_k=2) == terms(max_k=5, terms=10) == terms(Settings()) == 10
    first_tournament = "(V x E=5 y B(x, y)) & (V x V y ~B(x, y) | ~B(y, x))"
    assert any(spectrum(first_tournament, min(11, terms(max_k=5))))
    assert terms(seed=to_clauses(parse("E=12 x U(x)"))) == 13


def test_a_definition_that_an_earlier_revision_merged_leaves_that_record(store):
    with store.write() as txn:
        enter(txn, [counted(PLAIN)])
        [record] = records(txn).values()
        hiding = record.best._replace(code=HIDING.code)
        Editor(txn).rewrite(1, record._replace(members=(record.best, hiding)))
        enter(txn, [counted(HIDING)])
        found = records(txn)
    assert [len(each.members) for each in found.values()] == [1, 1]
    assert found[HIDING].terms[10] == 35641720674478336 and found[PLAIN].id == record.id
