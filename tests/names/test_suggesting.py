"""Suggestions for a name that is being typed. The reader is the oracle."""

import random
import time
from dataclasses import replace

import pytest

from streamgen.names.continuations import ways
from streamgen.names.phrasebook import Phrasebook, kinds_of, phrasebook
from streamgen.reading import all_wordings, read, wordings_of
from streamgen.suggesting import MOST, suggest

each_wording = pytest.mark.parametrize("wording", all_wordings(), ids=lambda each: each.noun)


def texts(typed):
    return [each.text for each in suggest(typed)]


@each_wording
def test_each_example_is_a_name_with_objects_that_the_chart_takes(wording):
    book = phrasebook(wording)
    for name in (" ".join(each).strip() for each in book.examples):
        assert read(name).key(), name
        assert book.chart.is_whole(kinds_of(book.split(name)[0])), name


@each_wording
def test_a_walk_over_suggestions_meets_no_dead_end(wording):
    rng = random.Random(wording.noun)
    for objects, _ in rng.choices(phrasebook(wording).examples, k=2):
        text = objects[: rng.randint(2, len(objects))]
        for _ in range(3):
            if not (found := suggest(text)):
                break
            assert len(set(found)) == len(found) <= MOST
            for each in found:
                assert each.text.startswith(text.rstrip(" ,")), text
                assert read(each.text).family_name if each.complete else suggest(each.text)
            chosen = rng.choice(found).text + " "
            text = chosen[: rng.randint(min(len(text), len(chosen)), len(chosen))]


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("", "binary words"),
        ("Dyck", "Dyck paths"),
        ("PARTITIONS into d", "PARTITIONS into distinct parts"),
        ("Labelled gr", "Labelled graphs"),
        ("partitions ", "partitions of n"),
        ("partitions into tri", "partitions into triangular parts"),
        ("Dyck paths with no ", "Dyck paths with no hills"),
        ("Dyck paths with no hills ", "Dyck paths with no hills and k peaks"),
        ("permutations avoiding ", "permutations avoiding 231"),
        ("Av(", "Av(1324)"),
        ("7 X ", "7 X n binary arrays"),
        ("Total number of pe", "Total number of peaks in all Dyck paths"),
        ("Triangle ", "Triangle read by rows: T(n,k) is the number of "),
        (
            "T(n,k) is the number of permutations ",
            "T(n,k) is the number of permutations with k cycles",
        ),
        ("Dyck paths by h", "Dyck paths with height k"),
        ("derangments", "derangements"),
    ],
)
def test_the_usual_way_to_go_on_is_offered(typed, offered):
    assert offered in texts(typed)


def test_what_adds_nothing_is_not_offered():
    assert "permutations with no fixed points" in texts("permutations with ")
    assert "derangements with no fixed points" not in texts("derangements with ")


def test_a_name_that_is_slow_to_read_is_given_up(monkeypatch):
    monkeypatch.setattr("streamgen.suggesting._SECONDS", 0.1)
    monkeypatch.setattr("streamgen.suggesting._read", lambda _: time.sleep(5) or pytest.fail())
    assert suggest("partitions into ") == []


def test_a_comma_is_not_doubled():
    found = texts("Dyck paths with no hills, ")
    assert found and not any(",," in each for each in found)


@pytest.mark.parametrize(
    "text",
    ["1, 2, 5, 14", "A000108", "V x E y B(x,y)", "every x is", "qwfp zxcv", "\0", "a " * 999],
)
def test_what_starts_no_name_gets_nothing(text):
    assert suggest(text) == []


def test_a_wording_without_examples_has_ways_from_its_table():
    [wording] = wordings_of("Dyck paths")
    book = Phrasebook(replace(wording, examples=""))
    assert "lls" in [each.more for each in ways(book, "Dyck paths with no hi")]
