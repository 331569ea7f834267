"""`count`, `objects` and `draft` with names and A-numbers."""

import json
from itertools import islice
from math import comb, factorial

import pytest

import streamgen
from streamgen.cli.main import main
from tests.oeis_site import entry, involutions, write_clone, write_dump

ENTRIES = [
    entry(85, map(involutions, range(25)), "Telephone numbers: number of involutions of [n]."),
    entry(900001, [2**n for n in range(30)], "Number of binary words of length n.", 1),
    entry(900002, map(factorial, range(20)), "Number of derangements."),
    entry(900003, range(30), "Number of wombats in a burrow of depth n."),
]


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: (main(list(map(str, arguments))), *capsys.readouterr())


def test_count_echoes_the_canonical_name(run):
    status, out, err = run("count", "Labelled trees with three leaves", "--terms", 6)
    assert (status, out) == (0, "0, 0, 0, 4, 60, 720\n")
    assert err == "read as Number of labeled trees on n nodes with exactly three leaves.\n"


def test_without_logic_the_sentence_is_the_name(run):
    name = "Number of partitions of 2n."
    found = json.loads(run("count", name, "--at", 4, "--json")[1])
    assert found == {
        **dict.fromkeys(("sentence", "name"), name),
        **{"family": "partitions", "warnings": [], "terms": ["22"], "at": 4, "a0": "1"},
    }
    found = json.loads(run("count", "derangements", "--terms", 4, "--json", "--formula")[1])
    assert streamgen.spectrum(found["sentence"], 4) == [0, 1, 2, 9] and found["formula"]


def test_a_name_takes_no_weights(run):
    status, _, err = run("count", "derangements", "--weight", "B=2,1")
    assert status == 2 and "a name has none" in err


def test_a_file_mixes_names_and_sentences(run, tmp_path):
    lines = ["derangements  # as usual", "E x U(x)", "binary words avoding 11", '"involutions",']
    (tmp_path / "list").write_text("\r\n".join(lines), encoding="utf-8-sig")
    status, out, err = run("count", "--file", "list", "--terms", 3)
    assert (status, out) == (2, "0, 1, 2\n1, 3, 7\n1, 2, 4\n")
    assert 'line 3, column 14: "avoding"' in err


def test_an_a_number_stands_for_its_name(run, tmp_path):
    status, _, err = run("count", "A000085")
    assert status == 2 and "there is no copy of the OEIS" in err
    dump = write_dump(tmp_path / "dump", ENTRIES)
    assert run("count", "A000085", "--oeis-dump", dump, "--terms", 4)[:2] == (0, "1, 2, 4, 10\n")
    assert run("objects", "a000085", "--size", 2)[:2] == (0, "1 2\n2 1\n")
    assert streamgen.spectrum("A000085", 3) == [1, 2, 4]
    status, out, _ = run("draft", "A000085", "--time-limit", 1)
    assert status == 0 and out.startswith("%I A000085") and "involutions of [n]" in out
    for number, cause in [
        ("A900002", "its name means something else"),
        ("A900003", '"wombats" names no objects'),
        ("A900004", "lacks it"),
    ]:
        status, out, err = run("count", number)
        assert (status, out) == (2, "") and cause in err


def test_an_entry_with_another_index_has_a_warning(run, tmp_path):
    clone = write_clone(tmp_path / "clone", ENTRIES)
    status, out, err = run("count", "A900001", "--oeis-data", clone, "--terms", 3)
    assert (status, out) == (0, "2, 4, 8\n") and "the entry's a(n) is a(n-1) here" in err


def test_a_draft_has_the_canonical_name(run):
    flags = "--json", "--bfile-terms", 30, "--time-limit", 2
    entry = json.loads(run("draft", "bit strings of length 2n without 000", *flags)[1])["entry"]
    assert "%N A000000 Number of binary words of length 2n avoiding 000.\n" in entry
    assert "%S A000000 1,4,13,44,149," in entry and "The a(2) = 13 words are 0010, " in entry


@pytest.mark.parametrize(
    ("definition", "n", "lines"),
    [
        ("binary necklaces", 3, ["000", "001", "011", "111"]),
        ("words over {a,b} avoiding aa", 2, ["ab", "ba", "bb"]),
        ("compositions", 3, ["3", "2+1", "1+2", "1+1+1"]),
        ("set partitions into 2 blocks", 3, ["{1,2} {3}", "{1,3} {2}", "{1} {2,3}"]),
        ("derangements", 3, ["2 3 1", "3 1 2"]),
        ("labeled graphs", 2, ["{}", "{1-2}"]),
        ("labeled tournaments", 2, ["{1->2}", "{2->1}"]),
        ("unlabeled rooted trees", 3, ["((()))", "(()())"]),
        ("labeled rooted trees", 2, ["1(2)", "2(1)"]),
        ("permutations, with each element red or blue", 1, ["1  red: 1", "1  red: none"]),
        ("labeled cubic graphs", 15, []),
        ("partitions of n-1", 1, ["(empty)"]),
        ("rain & (E=1 x U(x))", 2, ["rain = true, U = {1}", "rain = true, U = {2}"]),
    ],
)
def test_objects_have_their_usual_notation(run, definition, n, lines):
    status, out, err = run("objects", definition, "--size", n)
    assert status == 0 and sorted(out.splitlines()) == sorted(lines)
    assert err.endswith(f"n = {n}: {len(lines)} in all\n")


def test_objects_are_not_found_by_trying_every_relation():
    assert len(set(streamgen.objects("unlabeled rooted trees", 11))) == 1842
    assert len(set(streamgen.objects("partitions into odd parts", 30))) == 296
    assert len(set(streamgen.objects("binary words with two 1's", 100))) == comb(100, 2)


@pytest.mark.parametrize(
    "name",
    ["ternary necklaces", "partitions", "set partitions", "derangements", "unlabeled trees"],
)
def test_objects_come_lazily(name):
    assert len(set(islice(streamgen.objects(name, 40), 3))) == 3


def test_objects_takes_a_limit_and_gives_json(run):
    status, out, err = run("objects", "set partitions", "--size", 3, "--limit", 2, "--json")
    assert (status, out) == (0, "[[1, 2, 3]]\n[[1, 2], [3]]\n") and "--limit 2" in err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["derangements"], "needs --size"),
        (["partitions of 9n", "--size", 12], "the limit is 100"),
        (["E x U(x); weight U = 2", "--size", 1], "weights"),
    ],
)
def test_objects_refuses(run, arguments, cause):
    status, out, err = run("objects", *arguments)
    assert (status, out) == (2, "") and cause in err
