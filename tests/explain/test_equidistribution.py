"""Which statistics are said to be equidistributed, and what is said to be proved."""

import pytest

import streamgen
from streamgen.explain import equidistribution
from streamgen.explain.equidistribution import change_between, equidistributions
from streamgen.reading import read


@pytest.fixture(autouse=True)
def _patience(monkeypatch):
    monkeypatch.setattr(equidistribution, "_SECONDS", 300)


def found_for(*names):
    found = equidistributions(list(map(read, names)))
    assert found["complete"]
    return found["statistics"]


def counts(side, n):
    """The side's counts for k = -30, …, 30, from its triangle and the text of its value."""
    row = dict(enumerate(streamgen.triangle(side["name"], side["statistic"], n)[-1]))
    value = side["value"].replace("2n", "2*n")
    return [row.get(eval(value, {"n": n, "k": k}), 0) for k in range(-30, 31)]


def test_catalan_objects_share_narayanas_numbers_and_each_claim_holds():
    found = found_for("Dyck paths", "plane trees with n edges", "Av(132)")
    said = [[(side["statistic"], side["value"]) for side in each["sides"]] for each in found]
    assert [("peaks", "k"), ("leaves", "k"), ("weak excedances", "k")] in said
    assert any(each[:2] == [("returns", "k"), ("root degree", "k")] for each in said)
    for each in found:
        assert not each["proved"] and each["rows"] >= 8
        first, *others = (counts(side, 6) for side in each["sides"])
        assert others and all(other == first for other in others) and sum(first) == 132


def test_a_statistic_may_agree_after_a_change_of_k():
    found = found_for("plane trees with n edges", "Av(123)", "Av(132)")
    [changed, *_] = (each for each in found if each["sides"][-1]["value"] == "n - k")
    first, *others = (counts(side, 6) for side in changed["sides"])
    assert all(other == first for other in others) and sum(first) == 132


def test_two_automata_prove_it():
    found = found_for("binary words avoiding 11", "binary words avoiding 00")
    assert any(each["proved"] for each in found)


def test_rows_that_part_only_past_a_definitions_numbers_do_not_agree():
    found = found_for("compositions", "compositions into parts at most 20")
    assert found == []


def test_a_change_is_linear_in_n():
    rows = [(1, 2), (1, 3), (1, 4), (1, 5)]
    moved = [(*[0] * (n * n), *row) for n, row in enumerate(rows, 1)]
    assert change_between(rows, moved) is None
    turned = [(*[0] * n, *row[::-1]) for n, row in enumerate(rows, 1)]
    assert str(change_between(rows, turned)) == "n - k + 1"


def test_it_says_when_the_time_ran_out(monkeypatch):
    monkeypatch.setattr(equidistribution, "_SECONDS", 1e-3)
    assert not equidistributions([read("Av(1342)"), read("Av(2413)")])["complete"]
