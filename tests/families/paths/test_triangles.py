"""The triangles and totals of paths."""

from math import comb
from zlib import crc32

import pytest

import streamgen
from streamgen.errors import InputError
from streamgen.reading import by_statistic, read
from streamgen.triangles.derived import Total
from tests.definitions import derived, roots
from tests.families.paths.oracle import NOUNS, paths
from tests.families.paths.twins import twin
from tests.rows import check_rows, rows_of, tallied

COMPASS = "walks of n steps in the quarter plane with steps N, S, E, W"
NORTH_EAST = "lattice paths from (0,0) to (n,n) with steps (1,0), (0,1)"


@pytest.mark.parametrize("noun", NOUNS)
def test_every_statistic_has_the_rows_of_its_plain_twin(noun):
    definition, (_, flat, times, *_) = read(noun), NOUNS[noun]
    n = 6 // times - (times == 1 and "Dyck" not in noun)
    for statistic in definition.statistics:
        values = [twin(statistic.noun, word, flat) for word in paths(noun, n)]
        assert values == [definition.value(statistic, tuple(word)) for word in paths(noun, n)]
        *_, row = definition.rows(statistic, n)
        assert tuple(row) == tallied(map(int, values)), statistic.noun


@pytest.mark.parametrize(
    "name",
    [
        COMPASS,
        "lattice paths from (0,0) to (2n,n+1) with steps (1,0), (0,1), (2,1)",
        "Delannoy paths avoiding DD",
        "meanders of length n with steps (1,2), (1,-1), (2,-2), (1,1)",
        "2-Motzkin paths of length n+1 with an odd number of peaks",
    ],
)
def test_other_steps_have_the_rows_of_their_objects(name):
    definition = read(name)
    assert all(check_rows(definition, each, last=3) for each in definition.statistics)


@pytest.mark.parametrize(
    ("name", "by", "formula"),
    [
        ("Dyck paths", "valleys", lambda n, k: comb(n, k) * comb(n, k + 1) // n),
        ("Dyck paths", "returns", lambda n, k: k * comb(2 * n - k, n) // (2 * n - k)),
        ("grand Dyck paths", "peaks", lambda n, k: comb(n, k) ** 2),
        ("Delannoy paths", "diagonal steps", lambda n, k: comb(n, k) * comb(2 * n - k, n)),
        (NORTH_EAST, "returns", lambda n, k: 2**k * k * comb(2 * n - k, n) // (2 * n - k)),
    ],
)
def test_a_classical_triangle_obeys_its_formula_past_the_first_reach(name, by, formula):
    row = rows_of(name, by, 40)[-1]
    assert row + [0] * (41 - len(row)) == [formula(40, k) for k in range(41)]


@pytest.mark.parametrize(
    ("name", "objects", "by"),
    [
        ("Motzkin meanders of length n ending at height k", "Motzkin meanders", "final height"),
        (
            "paths in the first quadrant from (0,0) to (n,k) with steps (1,1), (1,-2)",
            "meanders of length n with steps (1,1), (1,-2)",
            "final height",
        ),
        ("Dyck paths that start with exactly k U's", "Dyck paths", "initial up steps"),
        ("Motzkin paths ending with k level steps", "Motzkin paths", "final level steps"),
        ("Delannoy paths of length n having k D=(1,1) steps", "Delannoy paths", "D"),
        ("Dyck paths with k triple rises", "Dyck paths", "UUU"),
        ("Dyck paths with k long ascents", "Dyck paths", "ascents of length at least 2"),
        (
            "skew Dyck paths with k down steps hitting the x-axis",
            "skew Dyck paths",
            "down steps ending at height 0",
        ),
    ],
)
def test_a_usual_wording_names_its_triangle(name, objects, by):
    assert read(name).name == by_statistic(read(objects), by).name


@pytest.mark.parametrize(
    ("name", "terms"),
    [
        ("Sum of the heights of the first peaks in all Dyck paths", [1, 3, 9, 28]),
        ("Sum of the heights of the peaks in all Dyck paths", [1, 4, 16, 64]),
        ("Sum of pyramid weights in all Dyck paths", [1, 4, 14, 49]),
    ],
)
def test_a_total_has_its_measure_in_the_plural(name, terms):
    assert streamgen.spectrum(name, 4) == terms


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("Motzkin paths of length n ending at height k", "only meanders"),
        ("paths from (0,0) to (n,k) with steps (1,1), (1,-1)", "only meanders"),
        ("Motzkin meanders with k peaks, ending at height k", "one statistic"),
        ("Dyck paths starting with k UD's", "copies of UD at the start"),
    ],
)
def test_a_k_that_is_no_statistic_is_refused(name, reason):
    with pytest.raises(InputError, match=reason):
        read(name)


def test_row_0_has_the_paths_of_size_0():
    assert by_statistic(read("Dyck paths"), "peaks").row_zero == [1]
    assert by_statistic(read("Dyck paths with exactly one hill"), "peaks").row_zero == []
    assert by_statistic(read("Dyck paths of semilength n+3"), "peaks").row_zero == [0, 1, 3, 1]


def test_only_a_ceiling_bounds_the_recurrence_of_a_total():
    low, free = read("Dyck paths of height at most 2"), read("Dyck paths")
    peaks = free.statistics[0]
    # From n = 2 the total is 3n 2^(n - 3), whose least recurrence has order 2.
    assert list(Total(low, peaks).terms(5)) == [1, 3, 9, 24, 60]
    assert Total(low, peaks).recurrence_bound >= 2
    assert Total(free, peaks).recurrence_bound == 0


@pytest.mark.parametrize(
    ("by", "first"),
    [("hills", 1), ("peaks at height 9", 9), ("ascents of length 7", 7), ("UUU", 3)],
)
def test_a_threshold_is_just_past_the_first_row_that_has_the_thing(by, first):
    triangle = by_statistic(read("Dyck paths"), by)
    assert [len(row) > 1 for row in triangle.by_size(first)].index(True) + 1 == first
    assert first <= triangle.threshold <= first + 2


def test_the_classical_triangles_are_mined_first():
    mined = {each.reading.objects for each in derived("paths", 2)}
    assert mined >= {
        *(f"Dyck paths of semilength n with {k}" for k in ("k peaks", "k returns", "height k")),
        "Motzkin paths of length n with k level steps",
    }


def test_codes_keep_the_places_of_the_statistics():
    """Stored codes would change their meaning, so a new statistic goes at the end."""
    nouns = [[each.noun for each in root.statistics] for root in roots("paths")]
    assert crc32(repr(nouns).encode()) == 342309897
