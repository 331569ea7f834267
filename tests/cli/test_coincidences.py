"""Which records are listed as coincidences, in what order, and what is said of them."""

import json
from functools import cache

import pytest

import streamgen
from streamgen.cli.main import main
from streamgen.explain import equidistribution
from streamgen.families import NAMES
from streamgen.interest.surprise import Side, are_of_one_nature, coincidence_among
from tests.definitions import searched

CATALAN = "1, 2, 5, 14, 42, 132, 429, 1430"
DYCK, TREES = "Dyck paths of semilength n", "ordered rooted trees with n edges"
AVOIDING = "permutations of [n] avoiding {}".format


@cache
def named():
    return {d.name: d for family in reversed(NAMES) for d in searched(family, 2)}


def mined(*names):
    return [named()[f"Number of {each}."] for each in names]


@pytest.fixture
def db(textbook_search):
    with streamgen.open_database(textbook_search) as opened:
        yield opened


@pytest.mark.parametrize(
    "one, other",
    [
        ("compositions of n", "binary words of length n"),
        ("permutations of n unlabeled elements", "partitions of n"),
        (
            "binary necklaces of length n",
            "cyclic permutations of n unlabeled elements, with each element red or blue",
        ),
        ("domino tilings of a 2 X n rectangle", "binary words of length n"),
    ],
)
def test_a_re_encoding_is_no_coincidence(one, other):
    assert are_of_one_nature(mined(one, other))


@pytest.mark.parametrize(
    "one, other",
    [
        (DYCK, TREES),
        (AVOIDING(1234), AVOIDING(1243)),
        ("partitions of n into odd parts", "partitions of n into distinct parts"),
    ],
)
def test_different_objects_are_one(one, other):
    assert not are_of_one_nature(mined(one, other))


def test_kin_few_terms_and_a_short_recurrence_lower_the_surprise():
    def surprise(names, terms):
        return coincidence_among([Side(d, len(terms), False) for d in mined(*names)], terms)[0]

    catalan, apart = streamgen.spectrum(DYCK, 30), (AVOIDING(132), DYCK)
    assert surprise(apart, catalan) > surprise((TREES, DYCK), catalan)
    assert surprise(apart, catalan) > surprise(apart, catalan[:8])
    assert surprise(apart, catalan) > surprise(apart, [3**n for n in range(30)])


def test_the_list_has_every_coincidence_once_and_the_most_surprising_first(db):
    found = db.search(coincidences=True, limit=1000, shifts=True)
    surprises = [each.coincidence["surprise"] for each in found]
    assert surprises == sorted(surprises, reverse=True)
    several = (each for each in db if each.definitions[1:])
    assert sorted(e.id for e in found) == sorted(
        each.id for each in several if db.explain(each)["coincidence"]
    )
    assert found[0].terms[:5] == (1, 2, 5, 14, 42) and not found[0].coincidence["proved"]
    for record in found[:5]:
        for side in record.coincidence["definitions"]:
            assert streamgen.spectrum(side["name"], 7) == list(record.terms[:7])


def test_a_query_and_a_filter_narrow_it(db):
    def first_terms(*query, **filters):
        return [each.terms[:4] for each in db.search(*query, coincidences=True, **filters)]

    assert first_terms("1, 2, 6, 23, 103, 513") == [(1, 2, 6, 23)]
    assert first_terms("avoiding 1243")[0] == (1, 2, 6, 23)
    assert (1, 2, 6, 23) not in first_terms(family="paths")
    [alone] = db.search("1, 2, 6, 23, 103, 513, 2762")
    assert not alone.coincidence and first_terms(alone.id) == first_terms(alone.terms) == []
    assert db.equidistributed(alone) == {"statistics": [], "complete": True}
    with pytest.raises(streamgen.InputError, match="most surprising first"):
        db.search(coincidences=True, order="interest")


def test_the_command_says_which_statistics_agree(textbook_search, capsys, monkeypatch):
    def printed(*arguments):
        main([*arguments, "--db", str(textbook_search)])
        return capsys.readouterr().out

    monkeypatch.setattr(equidistribution, "_SECONDS", 300)
    text = printed("search", "--coincidences", "--limit", "1")
    assert "(30 terms agree, not proved; surprise" in text and "proved equal" not in text
    assert f"{TREES}, with k leaves" in text and f"= {DYCK} with k peaks" in text
    monkeypatch.setattr(equidistribution, "_SECONDS", 1e-9)
    record = json.loads(printed("search", "--coincidences", CATALAN, "--limit", "1", "--json"))
    assert record["coincidence"]["equidistributed"] == {"statistics": [], "complete": False}
    assert "there was no time to compare" in printed("show", record["id"])


def test_a_catalogue_without_any_says_so(cli, small_search):
    result = cli.run("search", "--db", small_search, "--coincidences")
    assert result.returncode == 1 and "mine more families" in result.stderr
