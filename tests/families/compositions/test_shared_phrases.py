"""A phrase means the same of partitions and of compositions."""

from itertools import pairwise
from math import gcd

import pytest

from streamgen.errors import InputError
from streamgen.reading import read
from tests.families.compositions.test_compositions import compositions

NOUNS = {
    "compositions": lambda parts: True,
    "partitions": lambda parts: all(a >= b for a, b in pairwise(parts)),
}


def odd(parts):
    return sum(each % 2 for each in parts)


@pytest.mark.parametrize("noun", NOUNS)
@pytest.mark.parametrize(
    ("phrase", "holds"),
    [
        ("with largest part 5", lambda p: max(p) == 5),
        ("whose least part is not 1", lambda p: 1 not in p),
        ("whose parts are relatively prime", lambda p: gcd(*p) == 1),
        ("with more odd than even parts", lambda p: 2 * odd(p) > len(p)),
        ("with exactly two more 1's than 2's", lambda p: p.count(1) == p.count(2) + 2),
        ("in which all parts are odd and distinct", lambda p: odd(set(p)) == len(p)),
        ("with no two equal parts", lambda p: len(set(p)) == len(p)),
        ("into equal parts", lambda p: len(set(p)) == 1),
        ("with 3 parts, all odd", lambda p: len(p) == odd(p) == 3),
        ("of length 3", lambda p: len(p) == 3),
        ("into parts of the form 5k+1 or 5k+4", lambda p: set(p) <= {1, 4, 6, 9}),
        ("into divisors of 6", lambda p: set(p) <= {1, 2, 3, 6}),
        ("containing only 1's and 3's", lambda p: set(p) <= {1, 3}),
        ("containing 2 or 3", lambda p: 2 in p or 3 in p),
        (
            "in which no two adjacent parts differ by 1",
            lambda p: all(abs(a - b) != 1 for a, b in pairwise(p)),
        ),
    ],
)
def test_a_phrase_has_one_meaning(noun, phrase, holds):
    found = read(f"{noun} of n {phrase}")
    passing = ([p for p in compositions(n) if NOUNS[noun](p) and holds(p)] for n in range(1, 10))
    assert list(found.terms(9)) == list(map(len, passing))
    assert read(found.name).name == found.name


@pytest.mark.parametrize("noun", NOUNS)
@pytest.mark.parametrize(
    ("phrase", "cause"),
    [
        ("using at most two 1's", "may allow other parts"),
        ("using 2 as a part", "may allow other parts"),
        ("into 3", 'add "parts"'),
        ("into coprime parts", "pairwise"),
        ("containing every part less than 3", "may all be there"),
        ("containing the parts {1,2}", "in whole or in part"),
    ],
)
def test_a_phrase_with_two_meanings_is_refused(noun, phrase, cause):
    with pytest.raises(InputError, match=cause):
        read(f"{noun} of n {phrase}")
