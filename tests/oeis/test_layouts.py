"""Triangles against an indexed dump that has them in many layouts, and nearly has them."""

import pytest

from store.dump_index import find_sources, index_source, open_reference
from streamgen.errors import InputError
from streamgen.explain.given import read_given
from streamgen.explain.matches import match_terms
from streamgen.oeis.layouts import usual_layout
from streamgen.oeis.lookup import Lookup
from streamgen.oeis.presenting import presented
from streamgen.oeis.replies import row_queries
from tests.classical import (
    by_parts,
    down_to_0,
    eulerian,
    flat,
    from_0,
    from_1,
    involutions,
    mahonian,
    narayana,
    no_singletons,
    rows_of,
    stirling,
    to_pairs,
    triangle_entry,
)
from tests.oeis_site import entry, write_dump


def spaced(n, k):
    """Its odd rows are empty."""
    return 0 if n % 2 else stirling(n // 2, k)


LAID_OUT = [
    (stirling, flat(stirling, 1, from_1), "first", "n >= 1 and k = 1..n"),
    (stirling, flat(stirling, 0, from_0), "first", "n >= 0 and k = 0..n"),
    (stirling, flat(stirling, 0, down_to_0), "first", "n >= 0 and k from n down to 0"),
    (stirling, [0, *flat(stirling, 1, from_0)], "second", "n >= 1 and k = 0..n"),
    (stirling, [5, 5, 5, *flat(stirling, 3, from_1)], "fourth", "n >= 3 and k = 1..n"),
    (eulerian, flat(eulerian, 1, range), "first", "n >= 1 and k = 0..n-1"),
    (eulerian, flat(eulerian, 0, from_0), "first", "n >= 0 and k = 0..n"),
    # From its third term on, this is also n >= 1 and k = 0..n, but those are not its rows.
    (eulerian, flat(eulerian, 0, down_to_0), "first", "n >= 0 and k from n down to 0"),
    (eulerian, flat(eulerian, 2, lambda n: range(1, n)), "first", "n >= 2 and k = 1..n-1"),
    (narayana, flat(narayana, 1, from_1), "first", "n >= 1 and k = 1..n"),
    (mahonian, flat(mahonian, 1, to_pairs), "first", "n >= 1 and k = 0..n*(n-1)/2"),
    (by_parts, flat(by_parts, 1, from_1), "first", "n >= 1 and k = 1..n"),
    (
        by_parts,
        flat(by_parts, 1, lambda n: from_1(n)[::-1]),
        "first",
        "n >= 1 and k from n down to 1",
    ),
    (involutions, flat(involutions, 0, from_0), "first", "n >= 0 and k = 0..n"),
    (
        involutions,
        flat(involutions, 0, lambda n: range(n, -1, -2)),
        "first",
        "n >= 0, the nonzero entries by decreasing k",
    ),
    (no_singletons, flat(no_singletons, 1, from_1), "first", "n >= 1 and k = 1..n"),
    (
        no_singletons,
        flat(no_singletons, 2, lambda n: from_1(n // 2)),
        "first",
        "n >= 2 and k = 1..floor(n/2)",
    ),
    (
        spaced,
        flat(stirling, 1, from_1),
        "first",
        "n >= 2 and k = 1..floor(n/2), without the empty rows",
    ),
]
NARAYANA = flat(narayana, 1, from_1)
NEAR_MISSES = [
    [*NARAYANA[:69], 7],
    [*NARAYANA[:40], 0, *NARAYANA[40:]],
    [9, 9, 9, 9, *NARAYANA],
    [-each for each in NARAYANA],
    NARAYANA[:10],
    flat(narayana, 4, from_1),
    flat(narayana, 1, lambda n: range(1, n)),
]
NAMED = "Triangle read by rows: T(n,k) is the number of set partitions of [n] with k blocks."


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    entries = [
        *(triangle_entry(number, case[1]) for number, case in enumerate(LAID_OUT, 100)),
        *(triangle_entry(number, terms) for number, terms in enumerate(NEAR_MISSES, 200)),
        entry(300, flat(stirling, 0, from_0, 9), NAMED),
        entry(301, flat(stirling, 0, down_to_0, 9), NAMED),
        entry(305, [1, 1, 0, 1], "Triangle read by rows: number of binary words avoiding 010."),
        entry(303, [1] * 70, "The largest coefficient of a factor of x^n - 1."),
        triangle_entry(304, [1] * 70),
        entry(302, NARAYANA[:55], NAMED),
    ]
    db, dump = (tmp_path_factory.mktemp(name) for name in ("db", "dump"))
    for source in find_sources({"dump": write_dump(dump, entries), "clone": None}):
        index_source(db, source)
    return db


def answer_for(db, t, threshold=0, stored=5):
    """Look up a few rows, and count on as the daemon does."""
    with open_reference(db) as reference:
        lookup = Lookup(reference, lambda: threshold, row_zero=lambda: [1])
        outcome = lookup.outcome(rows_of(t, stored))
        outcome = lookup.settled(outcome, lambda count: rows_of(t, count), None)
    return presented(outcome.answer, (), threshold)


@pytest.mark.parametrize(("number", "case"), list(enumerate(LAID_OUT, 100)))
def test_each_layout_is_found_and_named(db, number, case):
    t, terms, start, layout = case
    name = f"A{number:06}"
    [match] = [each for each in answer_for(db, t)["matches"] if each["id"] == name]
    assert match["relation"] == f"{name} from its {start} term on is our T(n,k) for {layout}"
    assert match["complete"] and match["terms_compared"] + match["shift"] == len(terms[:70])
    assert (match["kind"] == "tail") == (start == "fourth")


def test_an_entry_that_nearly_agrees_is_no_match(db):
    matches = answer_for(db, narayana)["matches"]
    assert [(each["id"], each["rows_compared"]) for each in matches] == [
        ("A000109", 11),
        ("A000302", 10),
    ]


def test_entries_with_all_our_counts_in_our_order_come_first(db):
    found = [int(each["id"][1:]) for each in answer_for(db, stirling)["matches"]]
    assert found[:3] == [100, 101, 103] and found[-3:] == [102, 301, 104]


def test_small_numbers_go_first_to_an_entry_that_is_named_as_a_triangle(db):
    matches = answer_for(db, lambda n, k: int(k <= n))["matches"]
    assert [each["id"] for each in matches] == ["A000304", "A000303"]


def test_an_entry_that_ends_before_the_threshold_is_unchecked(db):
    answer = answer_for(db, narayana, threshold=11)
    assert [each["id"] for each in answer["matches"]] == ["A000109"]
    assert answer["unchecked"][0]["relation"].startswith("A000302 agrees up to our n = 10,")


def test_a_triangle_that_the_dump_lacks_is_new(db):
    answer = answer_for(db, lambda n, k: stirling(n, k) * k)
    assert (answer["status"], answer["transforms"]) == ("no-match", ())


def test_bare_rows_are_looked_up_if_they_are_enough(db):
    assert match_terms(db, [[*row, 0] for row in rows_of(mahonian, 6)])[0]["id"] == "A000110"
    with pytest.raises(InputError, match="3 rows are too few"):
        match_terms(db, rows_of(mahonian, 3))
    with pytest.raises(InputError, match="not a mixture"):
        match_terms(db, [1, [1, 1]])


def test_the_name_of_an_entry_is_held_to_its_rows(db):
    assert not read_given("A000300", db).warnings
    [warning] = read_given("A000301", db).warnings
    assert "k from n down to 0" in warning
    with pytest.raises(InputError, match="its name means something else"):
        read_given("A000302", db)
    with pytest.raises(InputError, match="cannot be read"):
        read_given("A000305", db)


@pytest.mark.parametrize(("t", "terms"), [case[:2] for case in LAID_OUT])
def test_the_site_is_asked_for_what_each_layout_has(t, terms):
    shown = ",".join(map(str, terms))[:200]
    assert any(f",{query}," in f",{shown}," for query in row_queries(rows_of(t, 24)))


@pytest.mark.parametrize(
    ("t", "layout", "keyword"),
    [
        (involutions, (0, 0, "n"), "tabl"),
        (no_singletons, (2, 1, "floor(n/2)"), "tabf"),
        (lambda n, k: n**k * (k < 3), (0, 0, None), "tabf"),
    ],
)
def test_a_new_entry_is_padded_only_if_it_nearly_fills_a_triangle(t, layout, keyword):
    chosen = usual_layout(rows := rows_of(t, 12), [1])
    assert (chosen[:3], chosen.keyword(rows, [1])) == (layout, keyword)
