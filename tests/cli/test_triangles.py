"""`count --by` and `streamgen.triangle`."""

import json
from math import comb

import pytest

import streamgen
from streamgen.cli.main import main


@pytest.fixture
def run(capsys):
    return lambda *arguments: (main(list(map(str, arguments))), *capsys.readouterr())


def test_count_prints_a_table_and_echoes_the_triangles_name(run):
    status, out, err = run("count", "set partitions", "--by", "Blocks", "--terms", 3)
    assert (status, out.splitlines()) == (
        0,
        ["n\\k  0  1  2  3", "  1  0  1", "  2  0  1  1", "  3  0  1  3  1"],
    )
    assert run("count", err.removeprefix("read as "), "--terms", 3)[1] == out


def test_the_json_has_rows_and_flat_terms(run):
    counted = json.loads(run("count", "derangements", "--by", "cycles", "--terms", 4, "--json")[1])
    assert counted["rows"] == [[], ["0", "1"], ["0", "2"], ["0", "6", "3"]]
    assert counted["terms"] == ["0", "1", "0", "2", "0", "6", "3"]
    assert (counted["statistic"], counted["family"], counted["a0"]) == (
        "cycles",
        "permutations",
        "1",
    )
    one = json.loads(run("count", counted["sentence"], "--at", 4, "--json")[1])
    assert one["rows"] == counted["rows"][3:]


def test_a_sentence_is_counted_by_the_size_of_a_predicate():
    rows = streamgen.triangle("V x ~B(x, x)", "B", 3)
    assert rows == [[comb(n * n - n, k) for k in range(n * n - n + 1)] for n in (1, 2, 3)]


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (
            ("Dyck paths", "--by", "wombats"),
            '"wombats" is no statistic of these objects; they can be counted by "peaks"',
        ),
        (("E x U(x)", "--by", "B"), 'they can be counted by "elements in U"'),
        (("Dyck paths", "--by", ""), "is no statistic"),
        (("Dyck paths", "--by", "peaks and no UUU"), "is no statistic"),
        (("Dyck paths with k peaks", "--by", "returns"), "by a statistic already"),
        (("Dyck paths", "--by", "peaks", "--recurrence"), "not for triangles"),
    ],
)
def test_a_statistic_that_cannot_be_had_is_refused(run, arguments, said):
    status, out, err = run("count", *arguments)
    assert (status, out) == (2, "") and said in err


def test_python_needs_a_statistic_and_keeps_the_rows_reached():
    with pytest.raises(streamgen.InputError, match="need a statistic"):
        streamgen.triangle("Dyck paths")
    with pytest.raises(TypeError, match="by must be"):
        streamgen.triangle("Dyck paths", 5)
    with pytest.raises(streamgen.TimeLimitError, match="of 40 rows") as caught:
        streamgen.triangle("Av(1324)", "descents", 40, time_limit=0.3)
    assert caught.value.terms[:3] == [[1], [1, 1], [1, 4, 1]]
