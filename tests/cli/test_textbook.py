"""Paths, plane trees, patterns and grids, through the daemon and the commands."""

import json

import pytest

import streamgen
from streamgen.cli.main import main
from tests.daemons import TEXTBOOK

CLASSICS = {
    "Catalan": (1, 2, 5, 14, 42, 132, 429, 1430, 4862),
    "Motzkin": (1, 2, 4, 9, 21, 51, 127, 323, 835),
    "Schroeder": (2, 6, 22, 90, 394, 1806, 8558, 41586),
    "Av(1324)": (1, 2, 6, 23, 103, 513, 2762, 15793),
    "Pell": (3, 7, 17, 41, 99, 239, 577, 1393),
}
TOO_WIDE = "n X n binary arrays with every 3 X 3 subblock summing to 4"


@pytest.fixture(scope="module")
def classics(cli, textbook_search):
    records = cli.export(textbook_search)
    return {
        name: record
        for name, terms in CLASSICS.items()
        for record in records
        if record["terms"][: len(terms)] == list(map(str, terms))
    }


@pytest.fixture
def run(capsys):
    return lambda *arguments: (main(list(map(str, arguments))), *capsys.readouterr())


def test_the_first_layers_have_the_classics_and_the_store_verifies(run, textbook_search, classics):
    assert classics.keys() == CLASSICS.keys()
    families = {each["family"] for each in classics["Catalan"]["definitions"]}
    assert families == set(TEXTBOOK[1].split(",")) - {"grids"}
    assert run("inspect", "verify", "--db", textbook_search, "--sample", 40)[0] == 0


def test_a_record_shows_a_name_once(cli, textbook_search):
    for record in cli.export(textbook_search):
        names = [each["name"] for each in record["definitions"]]
        assert len(set(names)) == len(names)


def test_a_pattern_class_says_on_how_few_terms_it_is_identified(run, textbook_search, classics):
    few = classics["Av(1324)"]
    said = f"identified on {len(few['terms'])} terms only"
    assert said in run("show", few["id"], "--db", textbook_search)[1]
    _, shown, _ = run("show", classics["Catalan"]["id"], "--db", textbook_search, "--json")
    assert json.loads(shown)["identified_on"] is None


def test_a_late_refusal_does_not_cost_the_earlier_terms(run):
    status, out, err = run("count", TOO_WIDE, "--terms", 40, "--json")
    counted = json.loads(out)
    assert status == 1 and counted["refused"] in err and 5 < len(counted["terms"]) < 40
    assert list(map(int, counted["terms"][:6])) == streamgen.spectrum(TOO_WIDE, 6)
