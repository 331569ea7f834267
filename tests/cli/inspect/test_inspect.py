import json
import shutil

import pytest

from store.engine.packing import pack
from store.migrations import open_editor
from store.tables import backlog, catalogue, counters, search
from store.tables.records import Attempt
from store.tables.settings import Settings
from streamgen.cli.main import main
from tests.catalogues import RELATIONS, relation

INVOLUTIONS = "(V x E=1 y B0(x, y)) & (V x V y B0(y, x) | ~B0(x, y))"


@pytest.fixture(scope="module")
def mined(search_with):
    return search_with("--max-literals", 3)


@pytest.fixture
def db(mined, tmp_path):
    return shutil.copytree(mined, tmp_path / "db")


@pytest.fixture
def inspect(capsys):
    def run(db, *words, status=0):
        assert main(["inspect", *words, "--db", str(db)]) == status
        output = capsys.readouterr()
        return output.out + output.err

    return run


@pytest.fixture
def fate(inspect):
    return lambda db, sentence: json.loads(inspect(db, "sentence", "--json", sentence))


def last_sequence(txn):
    return catalogue.get(txn, catalogue.size(txn))


def test_the_summary_agrees_with_the_catalogue(cli, mined, inspect):
    report = json.loads(inspect(mined, "--json"))
    records = cli.export(mined)
    assert report["sequences"] == len(records) == sum(report["oeis"].values())
    assert (report["complete"], report["daemon_running"], report["format"]) == (True, False, 6)
    assert not any(report["cursors"].values())
    rows = [line.split() for line in inspect(mined).splitlines()]
    subsumed = [f"{layer['deleted'].get('subsumption', 0):,}" for layer in report["layers"]]
    assert ["subsumption", "deleted", *subsumed] in rows
    assert ["sequences", f"{len(records):,}"] in rows


def test_a_counted_sentence_leads_to_its_sequence(cli, mined, fate):
    (record,) = [r for r in cli.export(mined) if r["terms"][:5] == ["1", "2", "4", "10", "26"]]
    report = fate(mined, record["sentence"])
    assert (report["outcome"], report["sequence"]) == ("counted", record["id"])
    assert fate(mined, INVOLUTIONS.replace("B0", "married"))["sequence"] == record["id"]


@pytest.mark.parametrize(
    ("sentence", "outcome", "rule", "witness"),
    [
        ("V x U0(x) | ~U0(x)", "deleted", "tautologies", None),
        ("(E x U0(x)) & (V x E y B0(x, y))", "deleted", "decomposable", "(E x U0(x))"),
        ("(E x U0(x)) & (E x U0(x) | B0(x, x))", "deleted", "subsumption", "(E x U0(x))"),
        ("V x U0(x) | B0(x, x)", "hidden", "reflexive-atoms", None),
        ("V x E=2 y B0(x, y)", "outside", None, None),
        ("V x V y x = y", "outside", None, None),
    ],
)
def test_a_pruned_sentence_has_its_rule(mined, fate, sentence, outcome, rule, witness):
    report = fate(mined, sentence)
    assert (report["outcome"], report["rule"], report["witness"]) == (outcome, rule, witness)
    assert report["why"]


def test_a_twin_names_the_sentence_that_hides_it(db, fate):
    with open_editor(db) as store, store.read() as txn:
        groups = (search.holders(txn, key) for key, _ in txn.scan("keys"))
        first, twin, *_ = next(group for group in groups if len(group) > 1)
    report = fate(db, relation(twin).text)
    assert (report["rule"], report["witness"]) == ("cell-graph", relation(first).text)


def test_a_sentence_with_only_zeros_is_told_apart(db, fate):
    with open_editor(db) as store, store.read() as txn:
        zeros = counters.by_layer(txn, RELATIONS)[2]["zero"]
        counted = [search.holders(txn, key)[0] for key, _ in txn.scan("keys")]
    outcomes = [fate(db, relation(c).text)["outcome"] for c in counted if c[0] == 2]
    assert outcomes.count("zero") == zeros
    assert set(outcomes) <= {"zero", "counted"}


def test_a_sentence_beyond_the_position_is_not_reached(db, fate):
    with open_editor(db) as store, store.write() as txn:
        txn.put_meta("settings", Settings.load(txn).fields() | {"max_literals": 4})
    report = fate(db, "(V x E=1 y B0(x, y)) & (V x V y B0(y, x) | ~B0(x, y) | U0(x))")
    assert (report["outcome"], report["layer"]) == ("not-reached", 4)


@pytest.mark.parametrize(
    ("place", "outcome", "words"),
    [
        (
            lambda txn, a: backlog.enqueue(txn, RELATIONS, a.layer, [pack(a[:2])]),
            "waiting",
            "queue",
        ),
        (backlog.defer, "waiting", "slow lane"),
        (backlog.set_aside, "set-aside", "time limit"),
    ],
)
def test_the_backlog_is_consulted(db, fate, place, outcome, words):
    with open_editor(db) as store, store.write() as txn:
        sequence = last_sequence(txn)
        place(txn, Attempt(sequence.definition.code, sequence.key, "timeout", pack(())))
    report = fate(db, sequence.definition.text)
    assert report["outcome"] == outcome
    assert words in report["why"]


def test_timeouts_are_listed_with_the_terms_reached(db, inspect):
    assert "no sentence" in inspect(db, "timeouts")
    with open_editor(db) as store, store.write() as txn:
        code = last_sequence(txn).definition.code
        backlog.set_aside(txn, Attempt(code, b"", "crash", pack((1, 2**70))))
    sentence = relation(code).text
    assert json.loads(inspect(db, "timeouts", "--json")) == {
        "sentence": sentence,
        "family": "relations",
        "layer": 3,
        "reason": "crash",
        "terms": ["1", str(2**70)],
    }
    assert inspect(db, "timeouts").splitlines()[1].split(None, 3) == ["3", "crash", "2", sentence]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["sentence"], "needs a sentence"),
        (["verify", "all"], "takes no argument"),
        (["sentence", "V x ("], "streamgen: "),
    ],
)
def test_bad_input_is_refused(mined, inspect, words, message):
    assert message in inspect(mined, *words, status=2)
