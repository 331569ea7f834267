"""Names of partitions: their canonical forms, their terms, and those that are refused."""

import pytest

from streamgen.errors import InputError
from streamgen.reading import read_name


@pytest.mark.parametrize(
    ("name", "terms"),
    [
        ("partitions into distinct parts", [1, 1, 2, 2, 3, 4, 5, 6, 8, 10]),
        ("partitions into parts congruent to 1 or 4 mod 5", [1, 1, 1, 2, 2, 3, 3, 4, 5, 6]),
        ("partitions in which any two parts differ by at least 2", [1, 1, 1, 2, 2, 3, 3, 4, 5, 6]),
        ("partitions into an odd number of distinct primes", [0, 1, 1, 0, 1, 0, 1, 0, 0, 1]),
        ("ordered set partitions with blocks of size at most 4", [1, 3, 13, 75, 540, 4670]),
        ("partitions of n into 2 nonzero squares", [0, 1, 0, 0, 1, 0, 0, 1, 0, 1]),
        ("partitions of n into 2 nonnegative squares", [1, 1, 0, 1, 1, 0, 0, 1, 1, 1]),
        ("partitions of n into 2 distinct nonnegative squares", [1, 0, 0, 1, 1, 0, 0, 0, 1, 1]),
        ("partitions of n into 2 primes (counting 1 as a prime)", [0, 1, 1, 2, 1, 2, 1, 2]),
        ("partitions of 2n into n nonnegative parts", [1, 3, 7, 15]),
        ("partitions of n with n kinds of 1", [1, 4, 14, 51]),
        ("ways of making change for n cents using coins of 1, 2, 5 cents", [1, 2, 2, 3, 4, 5]),
        ("ordered set partitions of [n] with at most two elements per block", [1, 3, 12, 66]),
        ("partitions in which parts 1 and 2 occur twice", [0, 0, 0, 0, 0, 1, 0, 0, 1, 1, 1, 2]),
        ("partitions in which 1's are repeated", [0, 1, 1, 2, 3, 5, 7]),
        ("partitions of [n] into blocks of distinct sizes", [1, 1, 4, 5, 16, 82]),
        ("partitions of [n] into blocks of the same size", [1, 2, 2, 5, 2, 27]),
        ("partitions of [2n] into blocks of 2 elements", [1, 3, 15, 105]),
        ("set partitions of [3n] into blocks of size n", [1, 15, 280]),
    ],
)
def test_a_name_has_its_terms(name, terms):
    assert list(read_name(name).terms(len(terms))) == terms


@pytest.mark.parametrize(
    ("canonical", "others"),
    [
        (
            "partitions of 2n into distinct parts",
            [
                "strict integer partitions of 2n",
                "ways to partition 2n into distinct positive integers",
                "partitions of 2n with no repeated parts",
                "partitions of 2n in which every part occurs at most once",
                "partitions of 2n in which any two parts differ by at least 1",
            ],
        ),
        (
            "partitions of n into exactly two distinct odd primes",
            ["partitions into odd parts, into 2 different primes (A000040)"],
        ),
        (
            "partitions of n in which every part occurs at most twice",
            ["partitions in which no part appears more than 2 times"],
        ),
        (
            "sets of lists on [n] in which every list has prime size",
            ["partitions of {1,...,n} into lists having a prime number of elements"],
        ),
        ("ordered set partitions of [n]", ["preferential arrangements of n labeled elements"]),
    ],
)
def test_ways_to_say_the_same_have_one_canonical_form(canonical, others):
    assert {read_name(each).name for each in (canonical, *others)} == {f"Number of {canonical}."}


@pytest.mark.parametrize(
    ("condition", "a0"),
    [
        ("into distinct primes", 1),
        ("into two distinct parts", 0),
        ("into parts less than n", 1),
        ("into divisors of n", 1),
        ("with more odd parts than even parts", 0),
        ("with even rank", None),
        ("whose largest part is even", None),
    ],
)
def test_the_empty_partition(condition, a0):
    assert read_name(f"partitions of n {condition}").a0 == a0


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("partitions of n into 6 squares", "whether 0 may be"),
        ("partitions into nonnegative parts", "exactly so many"),
        ("partitions with 2 distinct parts", "all the parts, or their sizes"),
        ("partitions with distinct odd parts", "all parts or only of these"),
        ("partitions with rank at most 2", "may be negative"),
        ("partitions with nonzero rank", "may be negative"),
        ("partitions whose rank is odd and greater than 0", "may be negative"),
        ("partitions with rank other than 0 and at most 3", "may be negative"),
        ("partitions in which every part less than 3 occurs at least once", '"containing"'),
        ("partitions with 2 kinds of each part and distinct part sizes", "different sizes"),
        ("partitions using only 2 types of parts", '"part sizes", or'),
        ("partitions in which any two parts differ by odd", "consecutive parts"),
        ("partitions into parts of the form 3k+4", "where k starts"),
        ("partitions with 2 kinds of odd parts and 3 kinds of 1", "two numbers of kinds"),
        ("partitions with at most 2 kinds of 1", "one positive number"),
        ("partitions into parts of 2 kinds, with even rank", "several kinds take only"),
        ("partitions into odd parts (counting 1 as a prime)", "does not go with"),
        ("partitions into divisors of n", "n cannot be only in a condition"),
        ("self-conjugate partitions into 3 parts", "no further condition"),
        ("self-conjugate set partitions", "does not go with"),
        ("set partitions into distinct blocks", "block sizes"),
        ("set partitions with even rank", "of a number"),
        ("partitions with repeated parts", '"every" or "some"'),
        ("partitions with odd parts of two kinds", "all parts or only of these"),
        ("partitions into exactly 2 types of parts", "all kinds are used"),
        ("partitions in which exactly two parts are of 3 kinds", "only its size"),
        ("partitions with two sorts of part 1", "put in order"),
        ("2-regular set partitions", "does not go with"),
        ("set partitions into blocks of size n", "n cannot be only in a condition"),
        ("unlabeled sets of lists", "are labeled"),
        ("set partitions, with each element red or blue, into blocks of prime size", "color"),
    ],
)
def test_a_refusal_names_its_cause(name, cause):
    with pytest.raises(InputError, match=cause):
        read_name(name)


@pytest.mark.parametrize(
    "name",
    ["partitions into parts of 5 kinds", "set partitions into blocks of 5 kinds", "overpartitions"],
)
def test_no_two_objects_are_drawn_alike(name):
    found = read_name(name)
    pictures = [tuple(found.draw(each).shapes) for each in found.objects(3)]
    assert len(set(pictures)) == len(pictures) > 7
