"""Rows against plain twins of the statistics, against known triangles, and the words for them."""

import random
from math import comb, factorial, gcd

import pytest

import streamgen
from streamgen.errors import InputError
from streamgen.families import BY_NAME
from streamgen.reading import by_statistic, read
from tests.definitions import derived
from tests.families.partitions import oracle
from tests.rows import check_names, check_rows, rows_of, tallied

ON_SIZES = {
    "parts": len,
    "part sizes": lambda p: len(set(p)),
    "largest part": max,
    "smallest part": min,
    "parts of size 1": lambda p: p.count(1),
    "parts of size 2": lambda p: p.count(2),
    "copies of the largest part": lambda p: p.count(max(p)),
    "copies of the smallest part": lambda p: p.count(min(p)),
    "largest multiplicity": lambda p: max(map(p.count, p)),
    "range": lambda p: max(p) - min(p),
    "gcd": lambda p: gcd(*p),
}
OF_A_NUMBER = ON_SIZES | {
    "odd parts": lambda p: sum(k % 2 for k in p),
    "even parts": lambda p: sum(1 - k % 2 for k in p),
    "prime parts": lambda p: sum(k in oracle.PRIMES for k in p),
    "sum of the odd parts": lambda p: sum(k for k in p if k % 2),
    "odd part sizes": lambda p: sum(k % 2 for k in set(p)),
    "part sizes of multiplicity 1": lambda p: sum(p.count(k) == 1 for k in p),
    "repeated part sizes": lambda p: sum(p.count(k) > 1 for k in set(p)),
    "Durfee square": lambda p: max(min(k, row) for row, k in enumerate(p, 1)),
}
OF_A_SET = {
    "{}s": len,
    "{} sizes": ON_SIZES["part sizes"],
    "largest {}": max,
    "smallest {}": min,
    "singletons": lambda p: p.count(1),
    "{}s of even size": OF_A_NUMBER["even parts"],
    "largest {}s": ON_SIZES["copies of the largest part"],
    "smallest {}s": ON_SIZES["copies of the smallest part"],
    **{noun: ON_SIZES[noun] for noun in ("largest multiplicity", "range", "gcd")},
}


def check(name, objects, twins):
    """`objects` has the sizes of the parts of each object, for each n from 1 on."""
    subject = read(name)
    for noun, twin in twins.items():
        rows = by_statistic(subject, noun).by_size(len(objects))
        assert list(rows) == [tallied(map(twin, each)) for each in objects], (name, noun)


def test_partitions_and_overpartitions():
    check("partitions", [oracle.partitions(n) for n in range(1, 11)], OF_A_NUMBER)
    overlined = [oracle.overpartitions(n) for n in range(1, 7)]
    check("overpartitions", [[[k for k, _ in p] for p in each] for each in overlined], OF_A_NUMBER)
    check("overpartitions", overlined, {"overlined parts": lambda p: sum(bar for _, bar in p)})


@pytest.mark.parametrize(
    ("name", "noun", "everything"),
    [
        ("set partitions", "block", oracle.set_partitions),
        ("ordered set partitions", "block", oracle.ordered_set_partitions),
        ("sets of lists", "list", oracle.sets_of_lists),
    ],
)
def test_partitions_of_a_set(name, noun, everything):
    sizes = [[[*map(len, each)] for each in everything(n)] for n in range(1, 6)]
    check(name, sizes, {said.format(noun): twin for said, twin in OF_A_SET.items()})


def test_under_conditions():
    rng = random.Random(0)
    for text, test in rng.sample(oracle.on_parts(rng), 12):
        objects = [list(filter(test, oracle.partitions(n))) for n in range(1, 10)]
        check(f"partitions of n {text}", objects, dict(rng.sample([*OF_A_NUMBER.items()], 3)))


@pytest.mark.parametrize(("is_self_conjugate", "core"), [(True, 0), (False, 4), (True, 5)])
def test_cores_and_self_conjugate_partitions(is_self_conjugate, core):
    objects = [
        [
            p
            for p in oracle.partitions(n)
            if core not in oracle.hooks(p) and (not is_self_conjugate or p == oracle.conjugate(p))
        ]
        for n in range(1, 14)
    ]
    name = "self-conjugate " * is_self_conjugate + f"{core}-core " * bool(core) + "partitions"
    in_order = ("copies", "range") * is_self_conjugate
    check(name, objects, {k: v for k, v in OF_A_NUMBER.items() if not k.startswith(in_order)})


@pytest.mark.parametrize(("name", "lines"), [("plane partitions", 6), ("2-line partitions", 2)])
def test_plane_partitions(name, lines):
    objects = [[p for p in oracle.plane_partitions(n) if len(p) <= lines] for n in range(1, 6)]
    nouns = "parts", "part sizes", "largest part", "smallest part", "odd parts", "prime parts"
    check(name, [[sum(p, ()) for p in e] for e in objects], {k: OF_A_NUMBER[k] for k in nouns})
    trace = {"trace": lambda p: sum(sum(row[at : at + 1]) for at, row in enumerate(p))}
    check(name, objects, {"rows": len, **trace})
    for noun in nouns[:4]:
        assert list(map(sum, rows_of(name, noun, 12))) == streamgen.spectrum(name, 12)


@pytest.mark.parametrize(
    "name",
    [
        "partitions into distinct parts of two kinds",
        "set partitions with 2 kinds of each block",
        "partitions of n into divisors of n",
        "set partitions with each element red or blue, in which every block has a red element",
        "unlabeled set partitions with each element red or blue",
    ],
)
def test_kinds_colours_and_amounts_that_depend_on_n(name):
    subject = read(name)
    for statistic in subject.statistics:
        assert check_rows(subject, statistic, last=3)
    check_names(subject, subject.statistics[1], last=3)


def test_long_rows_follow_their_formulas():
    """Row 45 comes from a second pass, and its counts need many bytes."""
    n = 45
    ranks = range(1, n + 1)
    onto = [sum((-1) ** j * comb(k, j) * (k - j) ** n for j in range(k)) for k in ranks]
    assert rows_of("ordered set partitions", "blocks", n)[-1] == [0, *onto]
    stirling = [each // factorial(k) for k, each in enumerate(onto, 1)]
    assert rows_of("set partitions", "blocks", n)[-1] == [0, *stirling]
    lah = [comb(n - 1, k - 1) * factorial(n) // factorial(k) for k in ranks]
    assert rows_of("sets of lists", "lists", n)[-1] == [0, *lah]
    assert rows_of("partitions", "parts", n) == rows_of("partitions", "largest part", n)


@pytest.mark.parametrize(
    ("name", "terms"),
    [
        ("Total number of parts in all partitions of n", [1, 3, 6, 12, 20, 35]),
        ("Total number of smallest parts in all partitions of n", [1, 3, 5, 10, 14, 26]),
        ("Total number of distinct parts in all partitions of n", [1, 2, 4, 7, 12, 19]),
        ("Total sum of parts which are squares in all partitions of n", [1, 2, 4, 11, 16, 27]),
        ("Total number of nonsingleton blocks in all set partitions", [0, 1, 4, 17, 76, 362]),
        ("Sum of largest parts of all partitions of n", [1, 3, 6, 12, 20, 35]),
        ("Sum of the odd parts in all partitions of n into distinct parts", [1, 0, 4, 4, 9, 10]),
        ("partitions of n into 2 consecutive parts", [0, 0, 1, 0, 1, 0]),
        ("partitions of n into consecutive parts", [1, 1, 2, 1, 2, 2]),
        ("partitions of n into consecutive parts that differ by 3", [1, 1, 1, 1, 2, 1]),
        ("set partitions into 2 odd-sized blocks", [0, 1, 0, 4, 0, 16]),
        ("plane partitions of n with exactly 2 parts", [0, 2, 2, 4, 4, 6]),
    ],
)
def test_names_as_entries_have_them(name, terms):
    assert streamgen.spectrum(name, 6) == terms


def test_into_says_it_of_all_parts_and_with_counts_some():
    assert rows_of("partitions of n into k odd parts")[-1] == [0, 0, 2, 0, 1, 0, 1]
    assert rows_of("partitions of n with k odd parts")[-1] == [3, 0, 5, 0, 2, 0, 1]
    assert rows_of("partitions of n into k distinct parts")[-1] == [0, 1, 2, 1]
    assert rows_of("partitions of n with k distinct parts")[-1] == [0, 4, 6, 1]


@pytest.mark.parametrize(
    "name",
    [
        "plane partitions with k odd part sizes",
        "self-conjugate partitions in which the multiplicity of the largest part is k",
        "partitions of n into parts of 2 kinds with k distinct parts",
        "partitions of n with k repeated parts",
        "partitions of n with rank k",
    ],
)
def test_what_cannot_be_counted_or_is_ambiguous_is_refused_when_read(name):
    with pytest.raises(InputError):
        read(name)


def test_plane_partitions_give_their_rows_up_to_the_limit():
    rows = by_statistic(read("2-line partitions"), "part sizes").by_size(500)
    assert [sum(next(rows)) for _ in range(32)] == streamgen.spectrum("2-line partitions", 32)
    with pytest.raises(InputError, match="the limit is size 32"):
        next(rows)


def test_row_zero_is_open_only_where_the_empty_partition_has_no_value():
    def row_zero(name, noun):
        return by_statistic(read(name), noun).row_zero

    assert row_zero("partitions", "parts") == row_zero("plane partitions", "trace") == [1]
    assert row_zero("partitions", "largest part") is row_zero("plane partitions", "least part")
    assert row_zero("partitions", "largest part") is None
    assert row_zero("partitions into an odd number of parts", "largest part") == []


def test_the_classical_triangles_are_mined_early():
    layers = {each.reading.objects: each.layer for each in derived("partitions", 3)}
    assert layers["set partitions of [n] with k blocks"] == 1
    assert layers["partitions of n with k parts"] == 1
    assert layers["ordered set partitions of [n] with k blocks"] == 2
    assert layers["sets of lists on [n] with k lists"] == 2
    assert layers["partitions of n into distinct parts, with k parts"] == 3
    assert layers["plane partitions of n with trace k"] == 3


def test_only_sets_by_their_blocks_are_mined_past_the_last_triangle_layer():
    family = BY_NAME["partitions"]

    def statistics_mined(root):
        parent = family.children(root, 5)[0]
        parts, _ = family.plan(parent, 6)
        kept = family.refine(6, [(parent, part, parts) for part in range(parts)]).kept
        return [family.decode(e).statistic.noun for _, e in kept if family.is_triangle(e)]

    of_a_set, of_a_number = family.roots()[:2]
    assert (statistics_mined(of_a_set), statistics_mined(of_a_number)) == (["blocks"], [])


PLACES = {
    "overpartitions": "parts; overlined parts; part sizes; largest part; smallest part; "
    "parts of size 1; odd parts; even parts; side of the Durfee square; "
    "copies of the largest part; copies of the smallest part; part sizes of multiplicity 1; "
    "largest multiplicity; sum of the odd parts; sum of the even parts; parts of size 2; "
    "parts of size 3; prime parts; odd part sizes; even part sizes; "
    "part sizes of multiplicity at least 2; parts of size at least 2; "
    "difference between the largest and the smallest part; greatest common divisor of the parts",
    "set partitions": "blocks; largest block size; blocks of size 1; block sizes; "
    "smallest block size; blocks of odd size; blocks of even size; blocks of size 2; "
    "blocks of size at least 2; copies of the largest block size; "
    "copies of the smallest block size",
    "set partitions with each element red or blue": "blocks; red elements",
    "plane partitions": "parts; largest part; trace; rows",
}
PLACES["partitions"] = PLACES["overpartitions"].replace(" overlined parts;", "")


@pytest.mark.parametrize("name", PLACES)
def test_the_places_that_codes_hold_stay_as_they_are(name):
    nouns = PLACES[name].split("; ")
    assert [each.noun for each in read(name).statistics][: len(nouns)] == nouns
