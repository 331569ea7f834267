"""How the names of paths are read, written and refused."""

import re
from pathlib import Path

import pytest

from streamgen.errors import InputError
from streamgen.reading import read


@pytest.mark.parametrize(
    ("name", "terms"),
    [
        ("Dyck paths of semilength n", [1, 2, 5, 14, 42, 132, 429]),
        ("Motzkin paths with no UHD", [1, 2, 3, 7, 15, 36, 85]),
        ("Dyck paths with no ascent of length 3", [1, 2, 4, 10, 27, 79, 240]),
        ("Dyck paths of height at most 3", [1, 2, 5, 13, 34, 89, 233]),
        ("Schroeder paths of semilength n", [2, 6, 22, 90, 394, 1806]),
        ("walks of n steps in the quarter plane with steps (-1,0), (1,0), (1,1)", [2, 6, 16, 48]),
        ("Delannoy paths", [3, 13, 63, 321, 1683]),
        ("Dyck paths of semilength n-2", [0, 1, 1, 2, 5]),
        ("excursions of length 3n with steps {1,-2}", [1, 3, 12, 55, 273]),
    ],
)
def test_terms(name, terms):
    assert list(read(name).terms(len(terms))) == terms


@pytest.mark.parametrize(
    ("given", "canonical"),
    [
        ("Dyck paths of length 2n+4", "Dyck paths of semilength n+2"),
        ("Dyck paths with 2n steps", "Dyck paths of semilength n"),
        ("Dyck paths from (0,0) to (2n,0)", "Dyck paths of semilength n"),
        (
            "meanders with steps {-1,2}, ending at height 1, with no up step ending at height 4",
            "lattice paths from (0,0) to (n,1) with steps (1,-1), (1,2), "
            "staying on or above y = 0, with no up steps ending at height 4",
        ),
        ("hill-free Dyck n-paths", "Dyck paths of semilength n with no peaks at height 1"),
        ("UFU-free Motzkin n-paths", "Motzkin paths of length n avoiding UHU"),
        (
            "excursions of length n with Motzkin-steps avoiding the consecutive steps UU and HH",
            "Motzkin paths of length n avoiding HH and UU",
        ),
        (
            "Motzkin paths having no (1,0)-steps on the x-axis (here U=(1,1))",
            "Motzkin paths of length n with no level steps at height 0",
        ),
        (
            "Motzkin paths of length n, where the level steps come in two colors",
            "2-colored Motzkin paths of length n",
        ),
        (
            "Dyck n-paths all of whose ascents and descents have lengths equal to 1 (mod 3)",
            "Dyck paths of semilength n in which every ascent has length congruent to 1 mod 3, "
            "and every descent has length congruent to 1 mod 3",
        ),
        (
            "paths from (0,0) to (3n,0) that stay in the first quadrant, "
            "consisting of steps u=(2,1), U=(1,2), or d=(1,-1), with no ud's",
            "excursions of length 3n with steps (1,-1), (1,2), (2,1), avoiding (2,1)(1,-1)",
        ),
        (
            "paths from (0,0) to (n,0) in the strip 0 <= y <= 3 with steps (1,2), (1,-1)",
            "excursions of length n with steps (1,-1), (1,2), of height at most 3",
        ),
        (
            "paths from (0,0) to (n,n) avoiding 3 or more consecutive east steps",
            "lattice paths from (0,0) to (n,n) with steps (0,1), (1,0), avoiding (1,0)(1,0)(1,0)",
        ),
        (
            "walks within N^2 (the first quadrant of Z^2) starting at (0,0), ending on the "
            "vertical axis and consisting of 2 n steps taken from {(1, 1), (-1, 0)}.",
            "walks of 2n steps in the quarter plane with steps (-1,0), (1,1), ending on the y-axis",
        ),
        (
            "n-step walks in the quarter plane using steps from {NE, W, S}",
            "walks of n steps in the quarter plane with steps (-1,0), (0,-1), (1,1)",
        ),
        (
            "primitive Dyck paths with peaks only at odd height",
            "Dyck paths of semilength n with exactly one return and no peaks at even height",
        ),
        (
            "UDU-avoiding Dyck paths containing UUDD exactly once",
            "Dyck paths of semilength n avoiding UDU, with exactly one occurrence of UUDD",
        ),
        (
            "SCHRÖDER paths with no peaks above height 2",
            "Schroeder paths of semilength n with no peaks at height at least 3",
        ),
        ("Riordan paths", "Motzkin paths of length n with no level steps at height 0"),
        (
            "Dyck paths whose longest ascent has length at most 2",
            "Dyck paths of semilength n in which every ascent has length at most 2",
        ),
    ],
)
def test_a_name_has_one_canonical_form(given, canonical):
    assert read(given).name == read(canonical).name == f"Number of {canonical}."


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("Dyck paths of length n", "may mean the semilength"),
        ("Schroeder paths with n steps", "by their width"),
        ("Motzkin paths of semilength n", "by their length"),
        ("Motzkin prefixes of length 2n and height n", "that of its end"),
        ("Dyck paths avoiding the pattern UUDD", '"pattern" is not known'),
        ("Dyck paths with no UHD", "H is not a step"),
        ("Dyck paths with no level steps", "have no level steps"),
        ("Dyck paths with no UD's, where U=(1,2)", "not a step"),
        ("Dyck paths with no UUD at height 2", "starting at"),
        ("Dyck paths with an even number of peaks and valleys", "counted apart"),
        ("Motzkin paths with no peaks or level steps at height 2", "give each its own"),
        ("Dyck paths of odd height", "a height can be"),
        ("grand Dyck paths of height at most 2", "stays on or above"),
        ("grand Dyck paths with no peaks at height 2", "may go below the axis"),
        ("2-colored Dyck paths", "have colors"),
        ("Delannoy paths with no peaks", "block of their steps"),
        ("n-step walks on the square lattice", "self-avoiding"),
        ("paths of length n with steps (2,0), (1,1)", "width or the steps"),
        ("paths from (0,0) to (n,0) with steps (0,1), (1,0)", "to the right"),
        ("paths from (0,0) to (n,n) with steps (1,-1), (0,1)", "go forward"),
        ("paths from (0,0) to (n,0) with steps (1,1), (1,1)", "must differ"),
        ("Dyck paths with no peaks at height 1 mod 17 and no valleys at height 1 mod 19", "255"),
        ("Dyck paths with no UU starting at the origin", "do not fit together"),
        ("lattice paths", "name the paths"),
        ("Motzkin meanders ending at height 2", "give the steps instead"),
        ("Delannoy paths that never go above the diagonal", "with their steps"),
    ],
)
def test_refusals(name, reason):
    with pytest.raises(InputError, match=reason):
        read(name)


def test_a_path_is_drawn_as_mountains_and_on_its_grid():
    picture = read("Schroeder paths").draw(tuple("UHDUD"))
    assert picture.text == ["UHDUD", " __", "/  \\/\\"]
    [line] = [each for each in picture.shapes if each.shape == "line" and not each.style]
    assert line.at == [-48, 8, -32, -8, 0, -8, 16, 8, 32, -8, 48, 8]


def test_a_retraced_step_is_drawn_apart():
    walks = read("walks of n steps in the quarter plane with steps N, S, E, W")
    shapes = walks.draw(((0, 1), (0, -1), (0, 1))).shapes
    assert len({each.at[:2] for each in shapes if each.shape == "node"}) == 4
    assert walks.draw(((1, 0), (1, 0))).text == ["(1,0)(1,0)"]


@pytest.mark.parametrize("page", ["paths", "plane-trees"])
def test_the_examples_in_the_docs(page):
    text = (Path(__file__).parents[3] / "docs" / "families" / f"{page}.md").read_text()
    examples = re.findall(r"^(\w.*?) +# ([\d, ]+)$", text, re.MULTILINE)
    assert len(examples) > 5
    for name, terms in examples:
        assert ", ".join(map(str, read(name).terms(terms.count(",") + 1))) == terms, name
