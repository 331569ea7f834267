"""The generating functions of paths, against their counted terms."""

import random

import pytest

from streamgen.reading import read
from streamgen.triangles.derived import Total
from tests.definitions import searched
from tests.generating import checked_series, series_text


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("Dyck paths", "(1 - sqrt(1 - 4*x))/(2*x)"),
        ("Motzkin paths", "(1 - x - sqrt(1 - 2*x - 3*x^2))/(2*x^2)"),
        ("Schroeder paths", "(1 - x - sqrt(1 - 6*x + x^2))/(2*x)"),
        ("Delannoy paths", "1/sqrt(1 - 6*x + x^2)"),
        ("Dyck paths of height at most 3", "(1 - 2*x)/(1 - 3*x + x^2)"),
        ("excursions of length 3n with steps (1,1), (1,-2)", "A(x) = 1 + x*A(x)^3"),
        ("excursions of length 21n with steps (1,20), (1,-1)", "A(x) = 1 + x*A(x)^21"),
        ("Sum of the total peak height over all Dyck paths", "x/(1 - 4*x)"),
        (
            "Total number of occurrences of (0,1)(1,0)(1,0) in all lattice paths "
            "from (0,0) to (n,n) with steps (0,1), (1,0)",
            "2*x^2/(1 - 4*x)^(3/2)",
        ),
    ],
)
def test_a_classical_function_has_its_usual_form(name, text):
    assert series_text(name) == text


@pytest.mark.parametrize(
    "name",
    [
        "Dyck paths of semilength n-2",
        "Motzkin paths of length 2n+1 with no peaks",
        "Dyck paths with exactly 3 peaks",
        "Dyck paths with no peaks at height 6",
        "Dyck paths of height at least 3",
        "grand Motzkin paths with no peaks at even height",
        "skew Dyck paths with no valleys at odd height",
        "meanders of length n with steps {-2,-1,0,1,2}",
        "bridges of length n with steps {-2,-1,1,2}",
        "excursions of length n with steps (2,1), (1,-1), (3,0)",
        "lattice paths from (0,0) to (n,2) with steps (1,1), (1,-1), (1,0) "
        "that never go below y = -1",
        "lattice paths from (0,0) to (2n,n+1) with steps (1,0), (0,1)",
        "walks of n steps in the upper half-plane with steps (-1,0), (1,0), (0,1), (0,-1)",
        "Dyck paths in which every ascent has prime length",
        "Motzkin paths in which every descent has square length",
        "3-Motzkin paths in which every horizontal segment has prime length",
        "Schroeder paths in which every horizontal segment has prime length",
        "Total number of peaks at height 4 in all Dyck paths",
        "Total number of crossings of the x-axis in all grand Dyck paths",
        "Sum of the final height over all Motzkin meanders",
        "Sum of the last peak height over all Dyck paths with no UUU",
    ],
)
def test_a_typed_name_has_a_function_that_gives_its_terms(name):
    assert checked_series(read(name), 20)


def test_a_parity_is_half_a_difference_of_square_roots():
    series = checked_series(read("Dyck paths with an odd number of peaks"))
    assert not series.equations


def test_only_the_function_itself_is_called_a():
    text = series_text("Motzkin paths of length n-1 in which every ascent has prime length")
    assert text.count("A(x)") == 1


def test_mined_paths_have_functions():
    directed = [each for each in searched("paths", 3) if not each.variant.axes[1:]]
    assert all(map(checked_series, random.Random(1).sample(directed, 10)))


def test_the_totals_have_functions_but_for_maxima_and_what_remembers_a_length():
    paths = read("Dyck paths")
    one_of_each_kind = {type(each.what): each for each in paths.statistics}.values()
    totals = {each.noun: checked_series(Total(paths, each), 7) for each in one_of_each_kind}
    assert {noun for noun, series in totals.items() if not series} == {
        "height",
        "longest descent length",
        "first return semi-abscissa",
        "pyramid weight",
    }


@pytest.mark.parametrize(
    "name",
    [
        "walks of n steps in the quarter plane with steps (-1,0), (0,-1), (0,1), (1,0)",
        "excursions of length n with steps (1,29), (1,-30), (1,1)",
        "Dyck meanders in which every ascent has prime length",
    ],
)
def test_there_is_no_function_for_two_bounded_axes_or_a_large_system(name):
    assert read(name).series() is None
