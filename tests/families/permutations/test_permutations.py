import random
from itertools import islice

import pytest

import streamgen
from streamgen.counting.permutations import avoiders, quotas
from streamgen.errors import InputError
from streamgen.families.permutations import FAMILY
from streamgen.families.permutations.statistics import FixedPoints
from streamgen.reading import read_name
from tests.definitions import roots, searched
from tests.families.permutations import meanings
from tests.families.permutations.meanings import AMOUNTS, CONDITIONS, KINDS, NUMBERS, check

WITHOUT_LOGIC = range(8, 14)


def terms(name, count):
    return list(read_name(name).terms(count))


def test_each_condition_alone_counts_what_it_says():
    rng = random.Random(1)
    of_logic = "fixed points", "excedances", "deficiencies"
    for things in (each for each in NUMBERS if each not in of_logic):
        for amount in rng.sample(list(AMOUNTS), 2):
            check("permutations", meanings.counted(amount, things))
    assert all(check("permutations", each) for each in CONDITIONS.items())
    assert all(map(check, KINDS))


def test_conditions_together_count_what_they_say():
    rng, inhabited = random.Random(2), 0
    for trial in range(50):
        conditions = dict(meanings.condition(rng) for _ in range(1 + trial % 2))
        inhabited += check(rng.choice(list(KINDS)), *conditions.items())
    assert inhabited > 30


@pytest.mark.parametrize("kind", ["even permutations", "involutions", "odd involutions"])
@pytest.mark.parametrize("things", ["fixed points", "2-cycles", "weak excedances", "inversions"])
def test_a_band_carries_other_counts(kind, things):
    band = "satisfying -2 <= p(i)-i <= 3"
    assert check(kind, (band, CONDITIONS[band]), meanings.counted("at most two", things))


@pytest.mark.parametrize(
    ("name", "wanted"),
    [
        ("permutations of order dividing 4", [1, 2, 4, 16, 56, 256, 1072, 6224, 33616, 218656]),
        ("derangements with an odd number of cycles", [0, 1, 2, 6, 24, 135, 930, 7420, 66752]),
        ("alternating permutations", [1, 1, 2, 5, 16, 61, 272, 1385, 7936, 50521, 353792]),
        ("permutations whose longest increasing run has length 6", [0] * 5 + [1, 12, 137, 1602]),
        ("permutations of [2n] whose longest increasing run has length n", [1, 16, 293, 5811]),
        ("permutations of [2n] with n ascents", [1, 11, 302, 15619]),
        ("permutations with only 3-cycles", [0, 0, 2, 0, 0, 40]),
        ("permutations with only three cycles", [0, 0, 1, 6, 35, 225]),
        ("permutations with only fixed points and three-cycles", [1, 1, 3, 9, 21, 81]),
        ("permutations with |i-p(i)| <= 1, with no two consecutive descents", [1, 2, 3, 5, 8]),
        ("permutations with exactly two weak excedances", [2**n - n - 1 for n in range(1, 30)]),
        ("permutations of [n] with n-1 inversions", [1, 1, 2, 6, 20, 71]),
    ],
)
def test_known_terms(name, wanted):
    assert terms(name, len(wanted)) == wanted


def test_the_name_of_alternating_permutations_shows_the_convention():
    found = read_name("alternating permutations")
    assert found.name == "Number of up-down alternating permutations of [n]."
    assert "start with an ascent" in found.warnings[0] and not read_name(found.name).warnings


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("permutations of order dividing 2", "V x V y (B(x, y) -> B(y, x))"),
        ("permutations with exactly one 2-cycle", "E=2 x E y (B(x, y) & B(y, x) & ~B(x, x))"),
        (
            "permutations within distance 1 of the identity",
            "V x V y (B(x, y) -> B(y, x) & (x = y | x = y + 1 | y = x + 1))",
        ),
        ("permutations such that p(i)-i != 1", "V x V y (B(x, y) -> ~(y = x + 1))"),
        ("permutations with exactly two cycles of length 1", "E=2 x B(x, x)"),
    ],
)
def test_a_sentence_has_the_same_terms(name, said):
    assert streamgen.spectrum(f"permutation(B) & ({said})", 6) == terms(name, 6)


@pytest.mark.parametrize(
    "name",
    [
        "permutations with no cycles of length at most 20",
        "permutations with exactly 30 descents",
        "permutations with exactly three inversions",
        "indecomposable permutations",
        "involutions such that 1 <= |p(i)-i| <= 3",
        "permutations with displacements restricted to {-2,-1,3}",
    ],
)
def test_large_objects_are_listed_at_once(name):
    found = list(islice(read_name(name).listing(40), 20))
    assert len(set(found)) == 20 and all(sorted(each) == list(range(1, 41)) for each in found)


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("permutations with exactly two runs", '"increasing", "decreasing" or "alternating"'),
        ("alternating permutations of order n", "may be the size"),
        ("permutations with 2 cycle lengths", "different lengths"),
        ("permutations of order at least 3", "an order can be"),
        ("unlabeled permutations with two cycles", "write n for the size"),
        ("unlabeled permutations of order 6", "unlabeled or colored"),
        (
            "permutations with two cycles, in which no excedance is mapped to an excedance",
            "only be",
        ),
        ("permutations such that 2 <= p(i)-i <= 1", "no displacement meets"),
        ("permutations such that |p(i)-i| <= 99", "at most 24"),
        ("permutations whose longest cycle has length n", "give the size"),
        ("even and odd permutations", "both these kinds"),
        ("permutations with two-cycles", "an amount is missing"),
        ("prime permutations", "do not fit together"),
    ],
)
def test_refusals_name_their_cause(name, reason):
    with pytest.raises(InputError, match=reason):
        read_name(name)


def test_counting_stops_at_its_limits(monkeypatch):
    monkeypatch.setattr(quotas, "_MOST_STATES", 100)
    monkeypatch.setattr(avoiders, "_MOST_GROWN", 100)
    with pytest.raises(InputError, match="over 100 states"):
        terms("permutations such that |p(i)-i| <= 9", 9)
    with pytest.raises(InputError, match="past the size 5"):
        terms("derangements with two peaks", 9)


def test_mined_definitions_count_their_objects_and_read_back():
    mined = [each for each in searched("permutations", 4) if each.code[3] in WITHOUT_LOGIC]
    assert len({each.name for each in searched("permutations", 4)}) > len(mined) > 500
    for each in random.Random(3).sample(mined, 50):
        typed, wanted = read_name(each.name), list(each.terms(7))
        assert typed.name == each.name and list(typed.terms(7)) == wanted
        assert len(each.objects(5)) == wanted[4] and typed.a0 == each.a0


def test_every_root_has_a_canonical_name():
    assert all(read_name(each.name).name == each.name for each in roots("permutations"))


@pytest.mark.parametrize(
    "name",
    [
        "involutions with |p(i)-i| <= 2",
        "permutations of order 2",
        "permutations with p(i)-i in {-2,0,1}",
        "permutations with exactly one index i such that p(i) = i+2",
        "derangements with exactly two 2-cycles",
        "derangements with exactly one cycle",
        "involutions with exactly two weak excedances",
    ],
)
def test_a_definition_keeps_the_sentence_that_it_has(name):
    found = read_name(name)
    assert found.sentence and streamgen.spectrum(found.text, 6) == list(found.terms(6))


@pytest.mark.parametrize("more", ["exactly one cycle and |p(i)-i| <= 2", "|p(i)-i| <= 4"])
def test_a_sentence_that_the_counter_would_not_take_is_left_out(more):
    assert read_name(f"permutations with {more}").sentence is None


def test_excedances_by_formula_agree_with_their_sentence():
    mined = [each for each in searched("permutations", 4) if each.code[3] == 0]
    unlinked = [each for each in mined if not any(e.is_linking for e in each.restrictions)]
    assert len(unlinked) > 30
    for each in unlinked:
        assert list(each.terms(5)) == streamgen.spectrum(each.text, 5), each.name


def test_the_examples_in_the_docs():
    meanings.check_examples("permutations.md")


def test_pruning_loses_nothing_and_delays_nothing():
    """Fixed points alone are left out, since the variants of our logic have them."""
    found, by_key = {}, {None: (0,) * 8}
    for each in searched("permutations", 4):
        if each.code[3] in WITHOUT_LOGIC or each.name == "Number of permutations of [n].":
            found.setdefault(tuple(each.terms(8)), each.layer)
    for each in meanings.unpruned(FAMILY, 4, WITHOUT_LOGIC):
        own, kinds = tuple(each.terms(8)), set(map(type, each.restrictions))
        assert by_key.setdefault(each.key(), own) == own, each.name
        if any(own) and (each.code[3], kinds) != (8, {FixedPoints}):
            assert found[own] <= each.layer, each.name
