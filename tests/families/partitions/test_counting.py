"""Terms and listed objects against plain enumeration, and against known identities."""

import random
from itertools import combinations_with_replacement, islice, product

import pytest
from flint import fmpz

from streamgen.errors import InputError
from streamgen.reading import read_name
from tests.families.partitions import oracle

OBJECTS = {
    "partitions of n": (oracle.partitions, 13, "part", lambda part: part),
    "overpartitions of n": (oracle.overpartitions, 8, "part", lambda part: part[0]),
    "set partitions of [n]": (oracle.set_partitions, 6, "block", len),
    "ordered partitions of an n-set": (oracle.ordered_set_partitions, 5, "block", len),
    "sets of lists on [n]": (oracle.sets_of_lists, 5, "list", len),
}


def check(name, expected):
    """`expected` has the objects of each size from 1 on."""
    found, n = read_name(name), len(expected)
    assert list(found.terms(n)) == list(map(len, expected)), name
    assert sorted(found.listing(n)) == sorted(expected[-1]), name
    again = read_name(found.name)
    assert (again.name, list(again.terms(n))) == (found.name, list(map(len, expected))), name
    return found


@pytest.mark.parametrize("head", OBJECTS)
def test_each_kind_of_condition_alone_and_with_others(head):
    everything, largest, noun, size = OBJECTS[head]
    rng, inhabited = random.Random(head), 0

    def drawn():
        return oracle.on_parts(rng) if noun == "part" else oracle.on_sizes(rng, noun)

    alone = [[each] for _ in range(1 + 2 * (largest > 8)) for each in drawn()]
    mixed = [[rng.choice(drawn()) for _ in range(2 + trial % 2)] for trial in range(3 * largest)]
    for conditions in alone + mixed:
        expected = [
            [e for e in everything(n) if all(test([*map(size, e)]) for _, test in conditions)]
            for n in range(1, largest + 1)
        ]
        check(f"{head} {', '.join(text for text, _ in conditions)}", expected)
        inhabited += bool(expected[-1])
    assert inhabited > len(alone + mixed) // 2


@pytest.mark.parametrize(
    ("condition", "kinds", "test"),
    [
        ("into parts of 3 kinds", lambda k: 3, bool),
        ("with two kinds of 1 and 3", lambda k: 1 + (k in (1, 3)), bool),
        ("with three kinds of 1 and two kinds of 2,3,4,...", lambda k: 2 + (k == 1), bool),
        ("into distinct parts of two kinds", lambda k: 2, lambda p: len(set(p)) == len(p)),
        ("into 3 parts, with 2 kinds of each odd part", lambda k: 1 + k % 2, lambda p: len(p) == 3),
    ],
)
def test_parts_of_several_kinds(condition, kinds, test):
    def with_kinds(parts):
        choices = (
            combinations_with_replacement([(k, c + 1) for c in range(kinds(k))], parts.count(k))
            for k in dict.fromkeys(parts)
        )
        return (sum(each, ()) for each in product(*choices))

    expected = [
        [e for p in oracle.partitions(n) for e in with_kinds(p) if test(e)] for n in range(1, 8)
    ]
    check(f"partitions of n {condition}", expected)


def test_blocks_of_several_kinds():
    def with_kinds(blocks):
        return product(*([(b, c) for c in (1, 2, 3) if c == 1 or len(b) == 2] for b in blocks))

    expected = [[e for p in oracle.set_partitions(n) for e in with_kinds(p)] for n in range(1, 6)]
    check("set partitions with 3 kinds of blocks of size 2", expected)


@pytest.mark.parametrize("t", [0, 2, 3, 4, 5, 6])
def test_cores_and_self_conjugate_partitions(t):
    cores = [[p for p in oracle.partitions(n) if t not in oracle.hooks(p)] for n in range(1, 17)]
    core = f"{t}-core" if t else ""
    check(f"{core} partitions", cores)
    own = [[p for p in each if p == oracle.conjugate(p)] for each in cores]
    check(f"self-conjugate {core} partitions", own)


def test_plane_partitions():
    everything = list(map(oracle.plane_partitions, range(1, 7)))
    check("planar partitions of n", everything)
    for rows in (2, 3):
        check(f"{rows}-line partitions", [[p for p in e if len(p) <= rows] for e in everything])


def test_far_terms_are_the_partition_numbers():
    assert list(read_name("partitions").terms(600)) == [
        fmpz(n).partitions_p() for n in range(1, 601)
    ]


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("into distinct parts", "into odd parts"),
        ("in which no part appears more than twice", "into parts not divisible by 3"),
        ("in which any two parts differ by at least 2", "into parts 5k+1 or 5k+4"),
        ("with no part 1, in which any two parts differ by at least 2", "into parts 2 or 3 mod 5"),
        ("into at most 7 parts", "with largest part at most 7"),
        ("into distinct odd parts", "that are self-conjugate"),
        ("in which no part occurs just once", "into parts not congruent to 1 or 5 mod 6"),
    ],
)
def test_the_identities_of_euler_glaisher_rogers_ramanujan_and_others(one, other):
    these, those = (list(read_name(f"partitions {each}").terms(200)) for each in (one, other))
    assert these == those


def test_listing_is_lazy_and_has_no_dead_ends():
    assert list(read_name("partitions into distinct powers of 2").listing(100)) == [(64, 32, 4)]
    assert not list(read_name("partitions into an odd number of odd parts").listing(100))
    for name in ("sets of lists", "ordered set partitions", "overpartitions", "plane partitions"):
        assert len(set(islice(read_name(name).listing(100), 50))) == 50


def test_too_many_states_are_refused():
    with pytest.raises(InputError, match="states"):
        list(read_name("partitions in which no two parts differ by 60").terms(62))
