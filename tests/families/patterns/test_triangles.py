import random
from itertools import combinations, permutations

import pytest

from streamgen.errors import InputError
from tests.definitions import derived
from tests.families.permutations.meanings import everything
from tests.families.permutations.twins import TWINS
from tests.rows import rows_of, tallied

SHORT = ["".join(each) for each in permutations("123")]


def avoiders(pattern, n, is_consecutive=False):
    order = sorted(range(len(pattern)), key=pattern.__getitem__)

    def parts(p):
        if is_consecutive:
            return (p[at : at + len(pattern)] for at in range(n - len(pattern) + 1))
        return combinations(p, len(pattern))

    def is_like(part):
        return [part[at] for at in order] == sorted(part)

    return [p for p in everything(n) if not any(map(is_like, parts(p)))]


@pytest.mark.parametrize(
    ("name", "pattern"),
    [("Av(2413)", "2413"), ("permutations avoiding the consecutive pattern 213", "213")],
)
def test_rows_are_those_of_the_twins(name, pattern):
    listed = avoiders(pattern, 6, "consecutive" in name)
    for noun in random.Random(name).sample(list(TWINS), 15):
        assert tuple(rows_of(name, noun)[5]) == tallied(map(TWINS[noun], listed)), noun


def test_descents_without_132_are_the_narayana_numbers():
    assert rows_of("Av(132)", "descents", 7)[6] == [1, 21, 105, 175, 105, 21, 1]


def test_no_triangle_is_lost_with_a_mirror_image():
    """Each pattern of length 3 has the rows of one that is mined, whatever the statistic."""
    listed = [avoiders(each, 6) for each in SHORT]
    mined = [each for each in derived("patterns", 4) if each.is_triangle and each.base.layer == 1]
    nouns = {each.statistic.noun for each in mined}
    assert len(nouns) == 9
    for noun in nouns:
        found = {list(e.by_size(6))[5] for e in mined if e.statistic.noun == noun}
        assert found == {tallied(map(TWINS[noun], each)) for each in listed}, noun


def test_subsequences_are_measured_up_to_the_longest_pattern():
    name, noun = "Av(123, 132, 213, 231)", "longest increasing subsequence"
    assert rows_of(name, noun, 15)[14] == [0, 1, 1]
    with pytest.raises(InputError, match="up to the size 15"):
        rows_of(name, noun, 16)
