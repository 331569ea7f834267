import random
import time
from functools import cache
from itertools import combinations, islice
from math import comb

import pytest

import streamgen
from streamgen.alarm import take_within
from streamgen.counting.permutations import avoiders
from streamgen.errors import InputError
from streamgen.families.patterns import FAMILY
from streamgen.reading import read_name
from streamgen.seam.lengths import MEDIUM, SHORT
from tests.definitions import named, searched
from tests.families.permutations import meanings
from tests.families.permutations.meanings import KINDS, check


def terms(name, count):
    return list(read_name(name).terms(count))


@cache
def like(entries):
    return "".join(str(sorted(entries).index(each) + 1) for each in entries)


@cache
def patterns_in(p):
    return {like(each) for k in range(2, 6) for each in combinations(p, k)}


def blocks(p, pattern):
    return sum(like(p[at : at + len(pattern)]) == pattern for at in range(len(p)))


def pattern(rng):
    return "".join(rng.sample("12345"[: (k := rng.choice([3, 3, 4, 4, 4, 5]))], k))


def condition(rng):
    one, other, k = pattern(rng), pattern(rng), rng.randint(2, 4)
    rising, falling = "12345"[:k], "54321"[-k:]
    return rng.choice(
        [
            (f"avoiding {one}", lambda p: one not in patterns_in(p)),
            (
                f"which avoid the patterns {one}, {other}",
                lambda p: not {one, other} & patterns_in(p),
            ),
            (f"not containing {one} or {other}", lambda p: not {one, other} & patterns_in(p)),
            (f"containing both {one} and {other}", lambda p: {one, other} <= patterns_in(p)),
            (f"avoiding the consecutive pattern {one}", lambda p: not blocks(p, one)),
            (
                f"avoiding {one} and the consecutive pattern {other}",
                lambda p: one not in patterns_in(p) and not blocks(p, other),
            ),
            (
                f"avoiding the consecutive patterns {one} and {other}",
                lambda p: not blocks(p, one) + blocks(p, other),
            ),
            (
                f"with exactly one occurrence of the consecutive pattern {one}",
                lambda p: blocks(p, one) == 1,
            ),
            (
                f"with longest increasing subsequence of length {k}",
                lambda p: rising in patterns_in(p) and rising + str(k + 1) not in patterns_in(p),
            ),
            (
                f"with no decreasing subsequence of length {k}",
                lambda p: falling not in patterns_in(p),
            ),
        ]
    )


def test_patterns_count_what_they_say():
    rng = random.Random(1)
    assert sum(check("permutations", condition(rng)) for _ in range(40)) > 35


def test_patterns_go_with_any_other_condition():
    rng, inhabited = random.Random(2), 0
    for trial in range(50):
        others = [meanings.condition(rng)] * (trial % 2)
        inhabited += check(rng.choice(list(KINDS)), condition(rng), *others)
    assert inhabited > 35


def test_merging_prefixes_and_growing_agree_past_enumeration():
    rng = random.Random(3)
    for trial in range(25):
        lengths = rng.choices([3, 4, 4, 4, 5, 6], k=2 + trial % 5)
        basis = [tuple(rng.sample(range(k), k)) for k in lengths]
        merged = avoiders.count_avoiders(basis)
        grown = avoiders.count_by_growth(basis, False, lambda _: True)
        assert list(islice(merged, 9)) == list(islice(grown, 9)), basis


@pytest.mark.parametrize(
    ("name", "wanted"),
    [
        ("permutations avoiding 231", [comb(2 * n, n) // (n + 1) for n in range(1, 61)]),
        ("permutations avoiding 1243 and 2431", [1, 2, 6, 22, 88, 363, 1507, 6241, 25721, 105485]),
        ("permutations avoiding the consecutive pattern 123", [1, 2, 5, 17, 70, 349, 2017, 13358]),
        ("Av(1324)", [1, 2, 6, 23, 103, 513, 2762, 15793, 94776, 591950, 3824112, 25431452]),
        ("separable permutations", [1, 2, 6, 22, 90, 394, 1806, 8558]),
        ("321-avoiding involutions", [comb(n, n // 2) for n in range(1, 15)]),
        ("132- and 213-avoiding permutations", [2**n for n in range(40)]),
        ("permutations avoiding 12 and [1,2,3,4,5,6,7,8,10,9]", [1] * 12),
        ("permutations avoiding {1234, 4321}", [1, 2, 6, 22, 86, 306, 882, 1764, 1764, 0, 0]),
    ],
)
def test_known_terms(name, wanted):
    assert streamgen.spectrum(name, len(wanted)) == wanted


def test_the_usual_spellings_have_one_name():
    spellings = [
        "Av(2431, 1243)",
        "(1243,2431)-avoiding permutations of length n",
        "Number of permutations in S_n that avoid both the patterns 2431 and 1243.",
        "n-permutations avoiding the patterns {1243, 2431}",
    ]
    found = {(read_name(each).name, read_name(each).family_name) for each in spellings}
    assert found == {("Number of permutations of [n] avoiding 1243 and 2431.", "patterns")}


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("permutations avoiding 1224", "no permutation of 1 to 4"),
        ("permutations avoiding the consecutive pattern 123 and 321", 'write "patterns"'),
        ("permutations with exactly two occurrences of 132", "but not counted"),
        ("permutations with exactly two increasing subsequences of length 3", "no more"),
        ("permutations avoiding 123 or 132", '"or" does not fit'),
        ("permutations not containing 123 and 132", "too soon|do not fit|of nothing"),
        ("permutations avoiding 12-3", "not known"),
        ("permutations avoiding 231 fixed points", "does not fit"),
    ],
)
def test_refusals_name_their_cause(name, reason):
    with pytest.raises(InputError, match=reason):
        read_name(name)


def test_counting_stops_at_the_limit_of_states(monkeypatch):
    monkeypatch.setattr(avoiders, "_MOST_STATES", 500)
    with pytest.raises(InputError, match="over 500 states"):
        terms("Av(1324)", 30)


@pytest.mark.parametrize("name", ["Av(1324)", "derangements avoiding 13254"])
def test_the_compiled_methods_heed_a_time_limit(name):
    definition, start = read_name(name), time.process_time()
    assert len(take_within(0.1, definition.terms(40))) < 40
    assert time.process_time() - start < 0.5


def test_a_large_avoider_is_listed_at_once():
    [first, second] = islice(read_name("132-avoiding derangements").listing(30), 2)
    assert first == (*range(2, 31), 1) and "132" not in map(like, combinations(second, 3))


def test_symmetric_and_redundant_sets_are_mined_once():
    plain = [each.basis for each in searched("patterns", 4) if each.code[3] == 0]
    lengths = [sorted(map(len, each)) for each in plain]
    # These are the numbers of symmetry classes in the literature.
    assert [lengths.count(each) for each in ([3], [4], [3, 3], [3, 4], [4, 4])] == [2, 7, 5, 18, 56]


@pytest.mark.parametrize(
    ("given", "canonical"),
    [
        ("permutations containing the pattern 21", "containing the pattern 21"),
        ("permutations containing 123 but not 132", "avoiding 132, containing 123"),
        ("132-free permutations with no 123 pattern", "avoiding 123 and 132"),
        ("Av_n(231) without the pattern 321", "avoiding 231 and 321"),
    ],
)
def test_other_ways_to_say_a_pattern_have_its_canonical_name(given, canonical):
    name = f"Number of permutations of [n] {canonical}."
    assert read_name(given).name == read_name(name).name == name


def test_the_examples_in_the_docs():
    meanings.check_examples("patterns.md")


def test_pruning_loses_nothing_and_delays_nothing():
    found, by_key = {}, {}
    for each in searched("patterns", 3):
        found.setdefault((each.code[3], *each.terms(7)), each.layer)
    found[1, *terms("permutations", 7)] = 0
    for each in meanings.unpruned(FAMILY, 3, range(3)):
        own = (each.code[3], *each.terms(7))
        assert by_key.setdefault(each.key(), own[1:]) == own[1:], each.name
        assert found[own] <= each.layer, each.name


def test_mined_definitions_read_back():
    for each in random.Random(4).sample(searched("patterns", 5), 40):
        typed = read_name(each.name)
        assert typed.name == each.name and list(typed.terms(6)) == list(each.terms(6))


@pytest.mark.parametrize(
    ("objects", "length", "count"),
    [
        ("permutations of [n] avoiding 132", MEDIUM, 30),
        ("permutations of [n] avoiding 321 and 1324", MEDIUM, 32),
        ("permutations of [n] avoiding 321 and 2143", SHORT, 12),
        ("permutations of [n] avoiding 1324", SHORT, 12),
        ("involutions of [n] avoiding 123", SHORT, 12),
        ("permutations of [n] avoiding the consecutive pattern 123", MEDIUM, 25),
    ],
)
def test_the_patterns_decide_how_many_terms_identify_a_class(objects, length, count):
    definition = named("patterns", 3, f"Number of {objects}.")
    *_, found = definition.identify(10)
    assert (definition.length, len(found)) == (length, count)
