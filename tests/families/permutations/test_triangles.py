import random

import pytest
from flint import fmpz_mat

from streamgen.errors import InputError
from streamgen.families.permutations import methods
from streamgen.families.permutations.usual import LABELLED
from streamgen.reading import by_statistic, read
from tests.definitions import derived, roots
from tests.families.permutations import meanings
from tests.families.permutations.meanings import CONDITIONS, KINDS, everything
from tests.families.permutations.twins import TWINS
from tests.rows import check_names, check_rows, rows_of, tallied


def check_by_twin(noun, kind, *conditions, last=5):
    name = ", ".join([f"{kind} of [n]", *(phrase for phrase, _ in conditions)])
    tests = [KINDS[kind], *(test for _, test in conditions)]
    sizes = ([p for p in everything(n) if all(t(p) for t in tests)] for n in range(1, last + 1))
    wanted = [list(tallied(map(TWINS[noun], each))) for each in sizes]
    assert rows_of(name, noun, last) == wanted, (name, noun)


def test_codes_keep_the_places_of_the_statistics():
    assert "; ".join(each.noun for each in LABELLED) == (
        "fixed points; cycles; descents; excedances; inversions; ascents; peaks; valleys; "
        "weak excedances; deficiencies; components; successions; cycles of length 2; "
        "cycles of odd length; cycles of even length; longest cycle length; increasing runs; "
        "alternating runs; double descents; double ascents; rising or falling successions; "
        "shortest cycle length; longest increasing run length; "
        "longest increasing subsequence length; major index; first increasing run length; "
        "left-to-right maxima; left-to-right minima; right-to-left maxima; right-to-left minima"
    )


def test_each_statistic_has_the_values_and_the_rows_of_its_twin():
    assert {each.noun for each in LABELLED} <= set(TWINS)
    plain = read("permutations")
    for noun, twin in TWINS.items():
        statistic = by_statistic(plain, noun).statistic
        assert [plain.value(statistic, p) for p in everything(4)] == list(map(twin, everything(4)))
        check_by_twin(noun, "permutations")


@pytest.mark.parametrize("kind", ["derangements", "involutions", "up-down permutations"])
def test_two_aspects_go_together(kind):
    for each in (*LABELLED[:6], LABELLED[10], *LABELLED[-7:-3]):
        check_by_twin(each.noun, kind, last=6)


def test_statistics_under_conditions():
    rng = random.Random(4)
    for _ in range(40):
        check_by_twin(rng.choice(list(TWINS)), rng.choice(list(KINDS)), meanings.condition(rng))
    band = "satisfying -2 <= p(i)-i <= 3"
    for noun in "fixed points", "inversions", "cycles":
        check_by_twin(noun, "permutations", (band, CONDITIONS[band]))


def test_records_and_measures_are_conditions_too():
    for noun in (each.noun for each in LABELLED[-4:]):
        for kind in "permutations", "derangements":
            assert meanings.check(kind, meanings.counted("exactly two", noun, TWINS))
    for noun in "major index", "first decreasing run length":
        assert meanings.check("involutions", (f"with {noun} 3", lambda p, f=TWINS[noun]: f(p) == 3))


@pytest.mark.parametrize(
    ("noun", "following"),
    [
        ("descents", lambda n, k, row: (k + 1) * row(k) + (n - k) * row(k - 1)),
        ("cycles", lambda n, k, row: (n - 1) * row(k) + row(k - 1)),
        ("fixed points", lambda n, k, row: n * row(k - 1) // k if k else n * row(0) + (-1) ** n),
        ("inversions", lambda n, k, row: sum(map(row, range(k - n + 1, k + 1)))),
    ],
)
def test_the_classical_triangles_obey_their_recurrences(noun, following):
    """Past row 32 the counts are made again, with more room."""
    before = {0: 1}
    for n, row in enumerate(rows_of("permutations", noun, 34), 1):
        own = [following(n, k, lambda k, b=before: b.get(k, 0)) for k in range(len(row) + 1)]
        assert own == [*row, 0]
        before = dict(enumerate(row))


def test_the_variants_count_their_objects():
    variants = [each for each in roots("permutations") if 0 < each.code[3] < 8]
    for definition in variants:
        for statistic in definition.statistics[:4]:
            assert check_rows(definition, statistic, last=3)
        check_names(definition, definition.statistics[0], last=2)
    linked = read("permutations in which no excedance is mapped to an excedance")
    assert all(check_rows(linked, each, last=4) for each in linked.statistics[:3])


def test_unlabeled_permutations_are_partitions():
    for ours, theirs in ("cycles", "parts"), ("longest cycle", "largest part"):
        assert rows_of("unlabeled permutations", ours, 9) == rows_of("partitions", theirs, 9)
    assert rows_of("unlabeled permutations with k 3-cycles")[5] == [8, 2, 1]


@pytest.mark.parametrize("noun", ["descents", "excedances", "inversions", "components"])
def test_without_labels_the_other_statistics_are_refused(noun):
    with pytest.raises(InputError, match='counted by "fixed points", "cycles", "cycles of'):
        rows_of("unlabeled permutations", noun)
    with pytest.raises(InputError, match="no meaning without labels"):
        read(f"unlabeled permutations with k {noun}")


@pytest.mark.parametrize(
    ("name", "wanted"),
    [
        ("Number of cycles in all non-derangement permutations of [n]", [1, 2, 9, 38, 210]),
        ("Total number of inversions in all derangement permutations", [0, 1, 4, 34, 260]),
        ("Sum of lengths of longest increasing subsequences of all permutations", [1, 3, 12, 58]),
        ("Total number of transpositions in all involutions", [0, 1, 3, 12, 40]),
    ],
)
def test_wordings_of_totals(name, wanted):
    assert list(read(name).terms(len(wanted))) == wanted


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("permutations with k transpositions", "factors of a product"),
        ("Total number of transpositions in all permutations", "no statistic"),
        ("permutations with two cycles of major index 2", "put a comma"),
        ("permutations with k cycles and k descents", "one statistic"),
    ],
)
def test_what_is_ambiguous_is_refused(name, reason):
    with pytest.raises(InputError, match=reason):
        read(name)


def test_listing_stops_at_its_limit(monkeypatch):
    monkeypatch.setattr(methods, "_MOST_LISTED", 10)
    assert len(rows_of("derangements", "left-to-right maxima", 4)) == 4
    for name, noun in (
        ("derangements", "left-to-right maxima"),
        ("derangements with at least one right-to-left minimum", "cycles"),
        ("permutations in which no excedance is mapped to an excedance", "cycles"),
    ):
        with pytest.raises(InputError, match="one by one"):
            rows_of(name, noun)


@pytest.mark.parametrize("kind", ["permutations", "involutions"])
def test_a_bound_on_the_recurrence_of_a_total_is_true(kind):
    for noun in "fixed points", "excedances":
        total = read(f"Total number of {noun} in all {kind} with |p(i)-i| <= 2")
        order = total.recurrence_bound
        terms = list(total.terms(2 * order + 4))
        assert (
            order
            and fmpz_mat([terms[at : at + order + 2] for at in range(order + 2)]).rank() <= order
        )


def test_the_classical_triangles_are_mined_first_and_records_never():
    mined = derived("permutations", 2)
    first = [e.statistic for e in mined if e.layer == 1 and e.base.code[3] == 0]
    assert first == list(LABELLED[:5])
    assert all(each.statistic.cost for each in mined)
    for root in roots("permutations"):
        assert not any(each.cost for each in root.statistics if "-to-" in each.noun)
