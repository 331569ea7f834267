"""What workers prepare, and the shortcuts that it opens, against one plain finding at a time."""

import math
import pickle
import random
from collections import Counter

import pytest

from stages import catalogue as stage
from stages.products import Findings
from stages.spectrum import Spectra
from stages.worker.counting import count_batch
from stages.worker.factoring import FactorFinder
from stages.worker.preparing import prepare
from store.engine.packing import pack, unpack, unpack_lazily
from store.migrations import open_reader
from store.tables import catalogue, counters, search
from store.tables.editor import Editor
from store.tables.joining import Joiner
from store.tables.ranker import Ranker
from tests.catalogues import RELATIONS, finding_of


@pytest.fixture(scope="module")
def layers(small_search):
    """The attempts at every sentence with a key, hidden ones too, so that many share terms."""
    with open_reader(small_search) as store, store.read() as txn:
        waiting = [(code, key) for key, _ in txn.scan("keys") for code in search.holders(txn, key)]
    [attempts] = count_batch(RELATIONS, 10, sorted(waiting), 60, 60, False)
    return [[each for each in attempts if each.layer == layer] for layer in (1, 2, 3)]


def tables_after(store, fill):
    """Nothing is committed. Ordinals are replaced by ids."""
    with pytest.raises(InterruptedError), store.write() as txn:
        fill(txn)
        records = dict(enumerate(catalogue.sequences_after(txn, 0), 1))
        ranks = {(key[:-4], records[int.from_bytes(key[-4:])].id) for key, _ in txn.scan("ranks")}
        tallies = {layer: +tally for layer, tally in counters.by_layer(txn, RELATIONS).items()}
        raise InterruptedError
    return sorted(records.values()), ranks, tallies


def test_batches_of_any_size_give_the_tables_of_plain_findings(store, layers, monkeypatch):
    def plainly(txn):
        for attempt in (each for attempts in layers for each in attempts):
            values, tally = unpack(attempt.packed_terms), Counter([attempt.status])
            if any(values):
                factors = FactorFinder(txn, attempt.layer).find(values)
                finding = finding_of(txn, attempt.code, values, key=attempt.key, product_of=factors)
                assert Joiner(txn, Editor(txn)).add(finding)
            counters.add(txn, RELATIONS, attempt.layer, tally)

    def in_batches(txn):
        for attempts in layers:
            size = rng.choice([1, 7, 60, 5000])
            batches = [attempts[start : start + size] for start in range(0, len(attempts), size)]
            while group := batches[: rng.randint(1, 9)]:
                del batches[: len(group)]
                found = [Findings(Spectra(None, each), prepare(txn, each)) for each in group]
                assert not stage.enter(math.inf, found, txn)

    with monkeypatch.context() as patch:
        patch.setattr(Ranker, "add_others", lambda *_: False)
        expected, rng = tables_after(store, plainly), random.Random(0)
    assert {len(record.others) for record in expected[0]} == set(range(RELATIONS.kept))
    for _ in range(6):
        assert tables_after(store, in_batches) == expected


def test_a_full_catalogue_leaves_every_sentence_whose_terms_it_lacks(store, layers):
    attempts = layers[2]
    with store.write() as txn:
        ticket = bytes([RELATIONS.tag, 3, *[0] * 8])
        stage.enter(20, [Findings(Spectra(ticket, attempts), prepare(txn, attempts))], txn)
        left = {code for code, _ in unpack(txn.fetch("queue", ticket))}
        known = {record.packed_terms for record in catalogue.sequences_after(txn, 0)}
        tally = counters.by_layer(txn, RELATIONS)[3]
    lacking = {
        each.code
        for each in attempts
        if each.status == "counted" and each.packed_terms not in known
    }
    assert len(known) == 20 and left == lacking
    assert tally["counted"] + tally["zero"] == len(attempts) - len(left)


@pytest.mark.parametrize("length", [0, 15, 16, 2**16])
def test_a_sealed_list_is_the_same_list(length):
    sealed = pickle.loads(pickle.dumps(unpack_lazily(pack(list(range(length))))))
    assert (len(sealed), list(sealed)) == (length, list(range(length)))
    assert sealed[3:9] == tuple(range(length))[3:9]


def test_a_damaged_batch_is_not_taken_for_a_shorter_one():
    with pytest.raises(ValueError, match="2 items and not 3"):
        unpack_lazily(pack([b"a", b"b", b"c"])[:-1])[:]
