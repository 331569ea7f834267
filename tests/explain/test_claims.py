"""What is said of entries: offsets, transforms and unchecked agreement, in drafts and lookups."""

import json
import re
from functools import partial
from itertools import accumulate
from math import comb, factorial

import pytest
from sympy import bell

import streamgen
from store.dump_index import find_sources, index_source, open_reference
from store.migrations import open_writer
from store.queries.public import public_record
from store.tables import catalogue, oeis
from streamgen.cli.main import main
from streamgen.oeis.lookup import Lookup
from tests.oeis_site import entry, involutions, write_clone, write_dump

N = range(30)
TRIPLES = [factorial(3 * n) // (factorial(n) * 6**n) for n in range(12)]
ENTRIES = [
    entry(79, (2**n for n in range(35)), "Powers of two."),
    entry(85, map(involutions, N), "Involutions."),
    entry(142, map(factorial, range(20)), "Factorials."),
    entry(217, (comb(n + 1, 2) for n in range(50)), "Triangles."),
    entry(11782, [1, *(2**n for n in range(34))], "Compositions."),
    entry(25035, TRIPLES, "Ways to form triples."),
]
CYCLES = "permutation(B) & connected(B)"


@pytest.fixture(scope="module")
def folders(tmp_path_factory):
    root = tmp_path_factory.mktemp("claims")
    return write_dump(root / "dump", ENTRIES), write_clone(root / "clone", ENTRIES)


@pytest.fixture
def run(tmp_path, capsys):
    def run(*words, db=tmp_path / "db", status=0):
        assert main([*map(str, words), "--db", str(db)]) == status
        return capsys.readouterr()

    return run


@pytest.fixture
def draft(run):
    return lambda *words, **options: json.loads(run("draft", "--json", *words, **options).out)


def comments(draft):
    return re.findall(r"^%C A\d{6} (.*)$", draft["entry"], re.M)


def test_an_index_is_claimed_only_where_the_offset_is_known(draft, run, folders):
    pairs = partial(draft, "E=2 x U(x)")
    [comment] = comments(pairs("--oeis-dump", folders[0]))
    assert "from the first term on" in comment and "for n = 1, 2, 3," in comment
    assert not re.search(r"\ba\(", comment)
    assert "for n >= 1, a(n + 2) is the number" in comments(pairs("--offset", 3))[0]
    assert "for n >= 1, a(n - 1) is the number" in comments(pairs("--oeis-data", folders[1]))[0]
    assert "is 0, and not 3" in run("draft", "E=2 x U(x)", "--offset", 3, status=2).err


def test_a_fetched_entry_gives_its_offset_to_a_typed_sentence(cli, site, folders, tmp_path, draft):
    site.entries, db = ENTRIES, tmp_path / "db"
    flags = "--oeis-dump", folders[0], "--oeis-url", site.url, "--oeis-spacing", 0.01
    cli.mine(
        db, "--family", "permutations,words,compositions", "--max-layer", 1, "--workers", 1, *flags
    )
    assert "a(n - 1) is the number of" in comments(draft(CYCLES))[0]
    with streamgen.open_database(db) as opened:
        assert streamgen.oeis_matches(CYCLES, opened)[0]["relation"] == "a(n) = A000142(n - 1)"
        compositions = opened.search("1, 2, 4, 8, 16, 32, 64, 128, 256, 512", limit=1)[0]
    of_powers = draft(compositions.id)
    assert of_powers["a_number"] == "A000079"
    assert "a(n - 1) is the number of compositions of n" in " ".join(comments(of_powers))
    named = draft("A011782")
    assert named["a_number"] == "A011782"
    assert "a(n) is the number of compositions of n" in " ".join(comments(named))


def test_a_daemon_takes_a_clone_in_place_of_a_dump(cli, folders, tmp_path):
    cli.mine(tmp_path / "db", "--max-literals", 3, "--workers", 1, "--oeis-data", folders[1])
    answers = [record["oeis"] for record in cli.export(tmp_path / "db")]
    relations = {match["relation"] for each in answers for match in each["matches"]}
    assert {"a(n) = A000085(n)", "a(n) = A000142(n)"} <= relations
    assert {(each["source"], each["entries"]) for each in answers} == {("clone", len(ENTRIES))}
    assert all("transforms" in each for each in answers if not each["matches"])


def test_an_entry_without_the_regular_zeros_is_found(draft, folders):
    found = draft("equivalence(B) & (V x E=3 y B(x, y))", "--oeis-data", folders[1])
    assert found["a_number"] == "A025035" and "a(n) = b(3n), where" in comments(found)[0]


@pytest.mark.parametrize(
    ("sentence", "flags", "cause"),
    [
        ("E<=60 x U(x)", ("--bfile-terms", 70), "n = 34, where its terms end"),
        ("V x V y y = x + 32 -> ~(U(x) & U(y))", ("--time-limit", 1), "where the count ended"),
    ],
)
def test_no_comment_rests_on_terms_short_of_the_numbers(draft, folders, sentence, flags, cause):
    found = draft(sentence, "--oeis-dump", folders[0], "--time-limit", 2, *flags)
    assert found["a_number"] is None and "A000079" not in found["entry"]
    assert any(note.startswith("unchecked: A000079") and cause in note for note in found["notes"])


def test_count_lists_such_an_entry_apart(run, folders):
    flags = "--oeis", "--offline", "--oeis-dump", folders[0]
    answer = json.loads(run("count", "E<=60 x U(x)", "--json", *flags).out)["oeis"]
    assert (answer["status"], answer["matches"]) == ("no-match", [])
    assert "until n = 61" in answer["unchecked"][0]["relation"]
    text = run("count", "graph(B)", *flags).out
    assert "no match in the 6 entries of the OEIS dump of 2024-03-05, nor a simple" in text


INVOLUTIONS = [involutions(n) for n in range(1, 41)]
BELL = [int(bell(n)) for n in range(1, 41)]
NATURALS = list(range(1, 41))
PLANE = [1, 3, 6, 13, 24, 48, 86, 160, 282, 500, 859, 1479, 2485, 4167, 6879, 11297, 18334, 29601]
SETS_OF_LISTS = [
    sum(comb(n - 1, k - 1) * factorial(n) // factorial(k) for k in range(1, n + 1))
    for n in range(1, 19)
]
FACTORIALS = [factorial(n) for n in range(1, 19)]


def transforms(tmp_path, theirs, ours, known=10):
    clone = write_clone(tmp_path / "clone", [entry(1, [1, *theirs[:18]])])
    index_source(tmp_path / "db", *find_sources({"dump": None, "clone": clone}))
    with open_reference(tmp_path / "db") as reference:
        lookup = Lookup(reference, lambda: 0)
        outcome = lookup.settled(lookup.outcome(ours[:known]), lambda reach: ours[:reach], None)
    return [each["relation"] for each in outcome.answer["transforms"]]


@pytest.mark.parametrize(
    ("theirs", "ours", "relation"),
    [
        (
            INVOLUTIONS,
            [b - a for a, b in zip([1, *INVOLUTIONS], INVOLUTIONS, strict=False)],
            "a(n) = A000001(n) - A000001(n - 1) for n >= 2",
        ),
        (
            INVOLUTIONS,
            list(accumulate(INVOLUTIONS, initial=1))[1:],
            "a(n) = a(n - 1) + b(n) for n >= 2, where b starts 2, 2, and b(n) = A000001(n) but for",
        ),
        (NATURALS, PLANE, "a is the Euler transform of b, where b(n) = A000001(n)"),
        (PLANE, NATURALS, "a is the inverse Euler transform of b, where b(n) = A000001(n)"),
        (FACTORIALS, SETS_OF_LISTS, "a is the exponential transform of b, where b(n) = A000001(n)"),
        (SETS_OF_LISTS, FACTORIALS, "a is the logarithmic transform of b, where b(n) = A000001(n)"),
        (BELL, [t for term in BELL for t in (0, 0, 3 * term)], "a(3n) = 3*A000001(n)"),
        ([(-1) ** n * t for n, t in enumerate(BELL, 1)], BELL, "a(n) = (-1)^n*A000001(n)"),
        (
            BELL,
            [7, *(t for term in BELL for t in (term + 1, 1))],
            "a(n) = b(n) + 1, where b starts 6, 1, and b(2n) = A000001(n), "
            "and its other terms are 0",
        ),
    ],
    ids=range(9),
)
def test_transforms(tmp_path, theirs, ours, relation):
    [found] = transforms(tmp_path, theirs, ours)
    assert found.startswith(relation)


def test_a_transform_is_counted_to_the_end_of_its_entry(tmp_path):
    ours = [2 * term + (n > 15) for n, term in enumerate(BELL)]
    assert transforms(tmp_path, BELL, ours) == []


def test_a_stored_match_short_of_the_numbers_reads_as_unchecked(cli, tmp_path):
    cli.mine(tmp_path / "db", "--seed", "E=12 x U(x)", "--max-literals", 1, "--workers", 1)
    match = {"id": "A000004", "name": "", "kind": "exact", "terms_compared": 11, "shift": 0}
    match |= {"step": 1, "offset": None, "complete": True}
    with open_writer(tmp_path / "db") as store, store.write() as txn:
        oeis.record_each(txn, [(1, {"status": "match", "matches": (match,), "attribution": ""})])
        answer = public_record(catalogue.get(txn, 1))["oeis"]
    assert (answer["status"], answer["matches"]) == ("no-match", ())
    assert answer["unchecked"][0]["id"] == "A000004"
