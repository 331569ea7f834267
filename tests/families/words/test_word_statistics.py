"""Words, subsets and compositions by a statistic, against plain twins and known triangles."""

from math import comb, factorial, gcd

import pytest

from streamgen.divisors import divisors, totient
from streamgen.errors import InputError
from streamgen.reading import by_statistic, read
from streamgen.rows import trimmed
from tests.families.words.twins import check_twin
from tests.rows import check_names, rows_of

LAST = {
    "binary words avoiding 110": 6,
    "binary words with more 0's than 1's": 5,
    "binary words with as many 00 as 01": 5,
    "words over {3,1,2} ending with 1": 4,
    "ternary necklaces with exactly two 1's": 6,
    "binary bracelets": 6,
    "ternary Lyndon words": 4,
    "ternary bracelet structures": 6,
    "primitive binary palindromes": 8,
    "subsets of [n] in which no two elements differ by 2": 6,
    "compositions with no part 2": 7,
    "compositions into prime parts": 9,
    "compositions into distinct parts": 8,
    "unimodal compositions": 6,
    "palindromic compositions": 9,
    "cyclic compositions": 8,
    "Lyndon compositions": 7,
}


@pytest.mark.parametrize("name", LAST)
def test_each_statistic_is_what_its_noun_says(name):
    definition = read(name)
    for statistic in definition.statistics:
        assert check_twin(definition, statistic, LAST[name]) > 10
    check_names(definition, definition.statistics[-1], last=3)


def necklaces(n, k):
    return sum(totient(d) * comb(n // d, k // d) for d in divisors(gcd(n, k))) // n


def losanitsch(n, k):
    return (comb(n, k) + (comb(n // 2, k // 2) if n % 2 or k % 2 == 0 else 0)) // 2


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("binary words of weight k", comb),
        ("binary words with k occurrences of the string 01", lambda n, k: comb(n + 1, 2 * k + 1)),
        ("binary words starting with exactly k 1's", lambda n, k: 2 ** max(n - k - 1, 0)),
        (
            "ternary words with degree of asymmetry k",
            lambda n, k: 3 ** ((n + 1) // 2) * 2**k * comb(n // 2, k),
        ),
        ("necklaces with n beads, k of which are black and n-k are white", necklaces),
        ("reversible binary strings with k 1's", losanitsch),
        ("k-subsets of [n] with no two consecutive elements", lambda n, k: comb(n + 1 - k, k)),
        ("compositions with k parts", lambda n, k: k and comb(n - 1, k - 1)),
        ("cyclic compositions with k parts", lambda n, k: k and necklaces(n, k)),
    ],
)
def test_known_triangles(name, count):
    expected = [trimmed(count(n, k) for k in range(n + 1)) for n in range(1, 31)]
    assert rows_of(name, last=30) == expected


def test_elements_of_a_kind_without_a_period_are_counted():
    triangle = read("subsets of [n] with k primes")
    assert list(triangle.by_size(30))[-1] == tuple(comb(10, k) << 20 for k in range(11))
    assert triangle.recurrence_bound == 0


def test_distinct_parts_are_all_different_only_after_into():
    assert rows_of("compositions into k distinct parts")[-1] == [0, 1, 4, factorial(3)]
    assert rows_of("compositions with k distinct parts")[-1] == [0, 4, 22, 6]


def order_at(rows, y):
    """The least order of a recurrence that holds from the first row on: a Hankel matrix's rank."""
    values = [sum(count * y**k for k, count in enumerate(row)) for row in rows]
    half, rank = len(values) // 2, 0
    left = [values[at : at + half] for at in range(half)]
    while left := list(filter(any, left)):
        pivot, rank = left.pop(), rank + 1
        at = next(place for place, each in enumerate(pivot) if each)
        left = [
            [a * pivot[at] - b * row[at] for a, b in zip(row, pivot, strict=True)] for row in left
        ]
    return rank


@pytest.mark.parametrize(
    ("name", "by"),
    [
        ("binary words avoiding 111", "010"),
        ("binary words of length 2n-3 avoiding 11", "runs"),
        ("binary words starting with 10", "trailing 0's"),
        ("binary words read around a circle", "11"),
        ("subsets of [n] with no three consecutive integers", "odd elements"),
        ("compositions into odd parts", "1's"),
    ],
)
def test_the_rows_obey_a_recurrence_within_the_bound(name, by):
    triangle = by_statistic(read(name), by)
    bound = triangle.recurrence_bound
    assert 1 < order_at(list(triangle.by_size(2 * bound + 4)), 3) <= bound


@pytest.mark.parametrize(
    ("name", "by"),
    [
        ("binary words", "inversions"),
        ("binary words", "longest run"),
        ("binary words with more 0's than 1's", "runs"),
        ("binary necklaces", "1's"),
        ("subsets of [n]", "sum"),
        ("subsets of [n] that sum to 0 mod n", "elements"),
        ("compositions", "rises"),
        ("compositions into prime parts", "parts"),
    ],
)
def test_no_bound_is_claimed_without_a_finite_machine(name, by):
    assert by_statistic(read(name), by).recurrence_bound == 0


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("ternary bracelets with k rises", "may differ in their rises"),
        ("ternary necklace structures with k 1's", "may differ in their 1's"),
        ("binary Lyndon words with k occurrences of 11", "aperiodic necklaces"),
        ("binary palindromes ending with k 0's", "cannot be counted by that"),
        ("binary words starting with k 01's", "cannot be counted by that"),
        ("necklaces with 2n beads, k of them black and n-k white", "size"),
        ("Sum of the degrees of asymmetry of all Carlitz compositions", "no statistic"),
    ],
)
def test_what_has_no_one_meaning_or_no_method_is_refused(name, reason):
    with pytest.raises(InputError, match=reason):
        read(name)


def test_the_empty_composition_has_a_largest_part_but_no_first():
    rows = (by_statistic(read("compositions"), f"{e} part").row_zero for e in ("largest", "first"))
    assert list(rows) == [[1], None]


@pytest.mark.parametrize(
    ("name", "nouns"),
    [
        (
            "binary words",
            "0's, 1's, runs, 00, 01, 10, 11, 000, 001, 010, 011, 100, 101, 110, 111, pairs of "
            "equal adjacent letters, rises, falls, digit sum, different letters, runs of length "
            "1, runs of 0's, runs of 0's of length 1, runs of 1's, runs of 1's of length 1, "
            "longest run, longest run of 0's, longest run of 1's, leading 0's, trailing 0's, "
            "leading 1's, trailing 1's, degree of asymmetry, inversions, strictly increasing "
            "runs, weakly increasing runs, left-to-right maxima",
        ),
        (
            "ternary bracelets",
            "0's, 1's, 2's, runs, 00, 11, 22, pairs of equal adjacent letters, digit sum, "
            "different letters",
        ),
        (
            "subsets",
            "elements, runs, element sum, pairs of consecutive integers, odd elements, even "
            "elements, largest element, smallest element",
        ),
        (
            "compositions",
            "parts, rises, largest part, smallest part, parts of size 1, parts of size 2, odd "
            "parts, even parts, distinct part sizes, odd part sum, even part sum, prime part sum,"
            " falls, pairs of equal adjacent parts, first part, last part, runs, left-to-right "
            "maxima, left-to-right minima, degree of asymmetry",
        ),
    ],
)
def test_statistics_keep_the_places_that_codes_hold(name, nouns):
    listed = (each.noun.removeprefix("occurrences of ") for each in read(name).statistics)
    assert ", ".join(listed) == nouns
