"""A name reads back to clauses with the same terms, and no other text reads as if it were one."""

import random

import pytest

from streamgen import parse
from streamgen.counting.spectrum import iter_clause_terms
from streamgen.logic.clauses import exactly, format_clauses, make_clause
from streamgen.logic.english import name, read_aloud
from streamgen.logic.english.inverse import reading_named
from streamgen.logic.english.rewording import NAMED
from tests.logic.english.test_english import to_logic
from tests.logic.english.test_kinds import TELLING
from tests.sampling import random_clauses
from tests.worlds import count_worlds

LOOPS = " (loops are allowed, and make a vertex its own neighbor)"


def normalised(text):
    return text.lower().removeprefix("number of ").removesuffix(".")


def terms(clauses, count=3):
    return list(iter_clause_terms(clauses, count))


def assert_reads_back(clauses, count):
    read = reading_named(normalised(name(clauses)))
    assert read, name(clauses)
    assert read.name == name(clauses)
    if set(read.clauses) != set(read_aloud(clauses).clauses):
        assert terms(read.clauses, count) == terms(clauses, count), read.name
    return read


@pytest.mark.parametrize(("unary", "binary"), [(1, 1), (4, 0), (2, 2), (4, 4), (21, 21)])
def test_deep_names_in_wide_languages_read_back(unary, binary):
    rng = random.Random(unary + binary)
    for _ in range(60):
        shape = {"unary": unary, "binary": binary, "longest": rng.randint(2, 5)}
        clauses = random_clauses(rng, most=2, max_k=rng.choice([0, 1, 3]), **shape)
        assert_reads_back(clauses, 2 if unary < 4 else 1)


def test_names_of_every_kind_read_back():
    rng, met = random.Random(0), set()
    for _ in range(250):
        clauses = (*rng.sample(TELLING, rng.randint(1, 3)), *random_clauses(rng, most=1, unary=2))
        if read_aloud(clauses).kind:
            met.add(assert_reads_back(clauses, 4).kind)
    assert met == set(NAMED)


def test_a_large_number_reads_back():
    assert_reads_back((make_clause(exactly(12), exactly(253), [4]),), 1)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("permutations of n labeled elements, with each element blue or not", [2, 8, 48]),
        ("colorings of n labeled vertices, each with any subset of 2 colors", [4, 16, 64]),
        (f"digraphs on n labeled vertices{LOOPS}", [2, 16, 512]),
        (
            "digraphs with 2 kinds of arc on n labeled vertices in which there are no b3-arcs"
            + LOOPS,
            [2, 16, 512],
        ),
    ],
)
def test_a_predicate_that_only_the_head_mentions_is_ranged_over(text, expected):
    assert terms(reading_named(text).clauses) == expected


@pytest.mark.parametrize(
    "text",
    [
        "",
        "trees on n labeled vertices",
        "digraphs on n labeled vertices in which there are no loops",
        f"digraphs on n labeled vertices in which some vertex is red{LOOPS}",
        f"digraphs on n labeled vertices in which exactly 254 vertices have a loop{LOOPS}",
        f"digraphs on n labeled vertices in which exactly two vertices has a loop{LOOPS}",
        f"digraphs with 22 kinds of arc on n labeled vertices{LOOPS}",
        f"simple graphs on n labeled vertices{LOOPS}",
        "simple graphs on n labeled vertices in which ",
        "simple graphs on n labeled vertices in which every vertex has an out-neighbor",
        "simple graphs on n labeled vertices in which some vertex has a neighbor"
        + " or has a neighbor" * 200,
        "colorings of n labeled vertices, each red or not, in which there are no loops",
        "colorings of n labeled vertices, each red or not, in which some vertex is blue",
    ],
    ids=lambda text: text[:90],
)
def test_other_texts_are_not_names(text):
    assert reading_named(text) is None


def test_a_changed_name_is_refused_or_means_what_it_now_says():
    rng, accepted = random.Random(0), 0
    names = [normalised(name(random_clauses(rng, most=2, max_k=2))).split() for _ in range(60)]
    known = ["every", "some", "no", "not", "two", "x", "y", "red", "non-red", "looped", "or", "and"]
    for words in names * 30:
        changed, at = list(words), rng.randrange(len(words))
        changed[at : at + rng.randint(0, 1)] = rng.sample(known, rng.randint(0, 1))
        if changed == words or not (read := reading_named(" ".join(changed))):
            continue
        accepted += 1
        assert normalised(read.name).split() == changed
        for part, clause in zip(read.parts, read.clauses, strict=False):
            differ = parse(f"~({to_logic(part)} <-> {format_clauses((clause,))})")
            assert not any(count_worlds(differ, n) for n in (1, 2)), part
    assert accepted >= 5
