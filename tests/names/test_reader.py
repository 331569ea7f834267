"""What the reader makes of particular names, and what it refuses."""

import csv
import pickle
import random
import re
from pathlib import Path

import pytest

import streamgen
from streamgen.errors import InputError, ParseError, UnsupportedError
from streamgen.names.amounts import Amount
from streamgen.reading import read, read_name
from tests.phrases import KINDS

ROOT = Path(__file__).parents[2]
SHARED = ROOT.parent / "shared" / "names.tsv"
PAGES = [ROOT / "docs/names.md", *sorted(ROOT.glob("docs/families/*.md"))]


def terms_of(name, count=6):
    return list(read(name).terms(count))


@pytest.mark.skipif(not SHARED.exists(), reason="../shared/names.tsv is absent")
def test_the_shared_names_give_their_terms_or_are_refused():
    with SHARED.open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    for row in rows:
        expected = list(map(int, row["terms"].split(",")))
        try:
            assert terms_of(row["name"], len(expected)) == expected, row["name"]
        except InputError:
            assert row["needs"] == "total", row["name"]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_manuals_names_have_the_terms_shown(page):
    examples = re.findall(r"(?m)^(\S.*?) +# (\d[\d, ]*)$", page.read_text())
    assert examples
    for name, terms in examples:
        assert ", ".join(map(str, terms_of(name, terms.count(",") + 1))) == terms, name


@pytest.mark.parametrize(
    ("canonical", "names"),
    [
        (
            "binary words of length n avoiding 11 and 000",
            [
                "Binary strings without 000 or 11.",
                "n-bit strings with no two consecutive 1s and at most 2 consecutive zeros",
                "length-n words over {0, 1} that do not contain the substrings “000” and “11”",
                "a(n) is the number of 11-avoiding bit strings avoiding {000}",
                "binary words with no 11 and no 000 and no 11",
                "binary words in which 11 does not occur and the block 000 never appears",
            ],
        ),
        (
            "3-regular simple graphs on 2n labeled vertices",
            [
                "labelled cubic graphs with 2*n nodes",
                "trivalent (or cubic) graphs on {1,2,...,2n}",
                "2n-vertex labeled regular graphs of degree 3",
                "graphs on [2n] in which every vertex has exactly three neighbours",
            ],
        ),
        (
            "partitions of n+3 into odd parts",
            [
                "partitions of n + 3 with only odd parts",
                "integer partitions of n+3 whose parts are odd",
                "partitions of n+3 without any even part",
                "partitions of n+3 into parts ≡ 1 (mod 2)",
            ],
        ),
        (
            "permutations of [n] with no fixed points",
            [
                "Derangements",
                "fixed-point-free n-permutations",
                "permutations of 1..n without 1-cycles",
            ],
        ),
        ("unlabeled trees on n+1 nodes", ["free trees with n edges up to isomorphism"]),
        ("necklaces of length n over {0,1,2}", ["ternary words up to rotation"]),
        (
            "set partitions of [n] with no blocks of size 1",
            ["partitions of an n-set with no singleton"],
        ),
        ("binary words of length 2n with exactly n 1's", ["binary words with n 0's and n 1's"]),
    ],
)
def test_synonyms_have_one_canonical_form(canonical, names):
    full = f"Number of {canonical}."
    assert [read(name).name for name in (full, *names)] == [full] * (1 + len(names))


@pytest.mark.parametrize(
    ("name", "terms"),
    [
        ("words over {A,C,G,T} avoiding AT", [4, 15, 56, 209]),
        ("words over {a,b} with an even number of a's", [1, 2, 4, 8]),
        ("26-ary words with no two equal adjacent letters", [26 * 25**k for k in range(4)]),
        ("6-ary necklaces in which adjacent letters differ", [0, 15, 40, 165]),
        ("decimal strings containing 666", [0, 0, 1, 19]),
        ("binary words containing 101 but not 111", [0, 0, 1, 4, 9]),
        ("binary words of length n+20 containing 111111111111111111111", [1, 3, 8]),
        ("necklaces with 3 black beads and n-3 white beads", [0, 0, 1, 1, 2, 4]),
        ("compositions of 50n into parts 50 and 100", [1, 2, 3, 5, 8]),
        ("compositions of 2n into n parts", [1, 3, 10, 35]),
        ("partitions of the integer n that do not contain 2 as a part", [1, 1, 2, 3, 4]),
        ("labeled rooted trees, each node having at most one child", [1, 2, 6, 24]),
        ("binary words that contain 11 but do not contain 00", [0, 1, 3, 6]),
        ("involutions in S_n", [1, 2, 4, 10]),
        ("binary words with no three consecutive 0's or 1's", [2, 4, 6, 10, 16]),
        ("binary words with no isolated 0's or 1's", [0, 2, 2, 4, 6]),
        ("compositions with no parts divisible by 3 or 4", [1, 2, 3, 5, 9, 15, 27, 46]),
        ("digraphs on [n] with no vertex of indegree 1 and outdegree 1", [1, 3, 26]),
        ("labeled digraphs with loops allowed and no sinks", [1, 9, 343]),
        ("reflexive and symmetric relations on [n]", [1, 2, 8]),
        ("partial functions on n points", [2, 9, 64]),
        ("binary words containing both 00 and 11 as substrings", [0, 0, 0, 2, 8]),
        ("binary words containing 11 exactly once", [0, 1, 2, 5]),
        ("binary words whose longest run of 1's has length 2", [0, 1, 2, 5, 11]),
        ("binary words in which every 1 directly follows a 0", [1, 2, 3, 5]),
        ("binary words with the number of 1's divisible by 3", [1, 1, 2, 5]),
        ("words over {x,z} avoiding zz and the scattered subsequence xzx", [2, 3, 4, 4]),
        ("partitions into multiples of 2 or 3", [0, 1, 1, 2, 1, 4]),
        ("labeled graphs, each red or blue, in which no two red vertices are adjacent", [2, 7, 45]),
        ("partitions of n-3", [0, 0, 1, 1, 2, 3]),
        ("partitions of [2n] into pairs", [1, 3, 15, 105]),
        ("labeled trees with n nodes and n-1 leaves", [1, 0, 3, 4, 5]),
        ("labeled rooted forests with 2 trees", [0, 1, 6, 48]),
        ("unlabeled series-reduced trees", [1, 1, 0, 1, 1, 2]),
        ("graphs on [n] with n edges", [0, 0, 1, 15, 252]),
        ("labeled bipartite graphs", [1, 2, 7, 41]),
        ("unlabeled graphs with loops allowed", [2, 6, 20, 90]),
        ("strongly connected labeled digraphs without loops", [1, 1, 18, 1606]),
        ("oriented graphs on [n]", [1, 3, 27, 729]),
        ("reflexive antisymmetric relations on an n-set", [1, 3, 27, 729]),
        ("symmetric relations on n nodes", [2, 6, 20, 90]),
        ("partial permutations", [2, 7, 34, 209]),
        ("unlabeled functions", [1, 3, 7, 19]),
    ],
)
def test_names_beyond_the_mined_ones(name, terms):
    subject = read(name)
    assert list(subject.terms(len(terms))) == terms
    assert read(subject.name).name == subject.name
    for n, term in enumerate(terms[:2], 1):
        assert len(list(subject.listing(n))) == term
    for n, term in enumerate(terms[: min(subject.largest, 3)], 1):
        assert subject.gallery(n, 5)["total"] == str(term)


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("binary words avoding 11", '"avoding" is not known .* "avoiding"'),
        ("binary words with no 11 or exactly two 0's", '"exactly" does not fit here'),
        ("binary words avoiding", "ends too soon"),
        ("labeled derangments with no excedances", 'nearest known nouns are "derangements"'),
        ("set partitions with only 2-blocks", '"2-blocks" may give their size'),
        ("Dyck paths with two-ascents", '"two-ascents" may give their size'),
        ("Latin squares", '"Latin squares" names no objects'),
        ("trees and graphs", '"graphs" is not known'),
        ("trees | graphs", "cannot be a truth value"),
        ("words avoiding 11", "alphabet is missing"),
        ("binary words avoiding 12", "2 is no letter"),
        ("partitions of 30 into odd parts", "--size 30"),
        ("trees with n leaves", "only in a condition"),
        ("trees with n edges and n nodes", "two sizes"),
        ("trees on n-1 nodes", "matter of convention"),
        ("labeled unlabeled graphs", "contradicts itself"),
        ("binary words (positions are taken modulo the length)", "does not go with the rest"),
        ("partitions with no part 256", "limit of 255"),
        ("binary words avoiding " + "0, " * 700, "at most 2,000 characters"),
        ("51-ary words", "limit is 50"),
        # Each of these could be taken for something that is countable.
        ("binary words with no 111 and 000", "several readings"),
        ("binary words avoiding the subsequence 010", "scattered subsequence 010"),
        ("circular binary words", "several readings"),
        ("labeled Eulerian graphs", "several readings"),
        ("binary words with exactly one run with two 1's", "put a comma"),
        ("binary words with a run of length n", "can depend on n"),
        ("binary words with a run in which every letter is 1", "about one run"),
        ("binary words with no run of three 1's", "may lie in a longer one"),
        ("binary words with exactly one 00 and 11", "give each its own"),
        ("binary words starting with 1 and no 00", "after a start or an end"),
        ("binary words starting with 0 but not 00", 'go after "containing"'),
        ("necklaces with n labeled beads of 2 colors", '"labeled" does not go'),
        ("compositions with at least one 2 and one 3", "bare number"),
        ("compositions avoiding 123", "may be a pattern"),
        ("partitions in which any part is even", '"any" does not fit'),
        ("partitions with odd parts and even parts", "need amounts"),
        ("set partitions containing the block {1,2}", "an element or a size"),
        ("partitions in which the number of parts 1 and 2 is 3", 'joined by "or"'),
        ("compositions into parts 1, 3, 5, ...", "dots can only continue"),
        ("binary words with at most 0 consecutive 1's", "on single letters"),
        ("partitions into parts 2, 4, 6...", '"." is not known'),
        ("compositions into 3 parts >= 0", "no part can be 0"),
        ("compositions into 3 parts between 0 and 9", "has size 0"),
        ("partitions having odd parts", "amount is missing"),
        ("set partitions with block size at most 3", "of all or of one"),
        ("permutations with odd cycle length", "of all or of one"),
        ("partitions into distinct part size 1", "of all or of one"),
        ("ternary words with no 0 followed by a 1 or 2", "do not fit together"),
        ("ternary words with no 0 or 1 followed by 2", "or of both"),
        ("ternary words with a 0 adjacent to a 1 and a 2", "two letters"),
        ("binary words with no odd runs of 0's or 1's", "do not fit together"),
        ("digraphs, each red or blue, with no red sources or sinks", "or of both"),
        ("rooted forests with exactly one tree of height 2", "only their number"),
        ("set partitions with singletons", "amount is missing"),
        ("functions from [n] onto itself", '"onto" is not known'),
        ("graphs with 2 vertices of degree 3 and 2 of degree 1", 'joined by "or"'),
        ("graphs in which a vertex has degree 2", '"every" or "some"'),
        ("graphs with an isolated vertex whose degree is 0", "degree cannot be counted"),
        ("n-connected graphs", "does not fit"),
        ("n-trees", "needs its noun"),
        ("permutations with no cycle containing 2 fixed points", "put a comma"),
        ("set partitions with a block with 2 singletons", "put a comma"),
        ("connected relations", "weakly connected"),
    ],
    ids=lambda value: value[:40],
)
def test_refusals_name_their_cause(name, reason):
    with pytest.raises(InputError, match=reason):
        read(name)


@pytest.mark.parametrize("degree", ["n", "n-3", "at most n"])
def test_regular_graphs_whose_degree_depends_on_n_are_refused(degree):
    with pytest.raises(InputError, match="one degree"):
        read(f"regular graphs of degree {degree} with 2n nodes")


def test_a_refusal_points_at_its_word():
    with pytest.raises(ParseError) as caught:
        read("labeled planar graphs")
    assert (caught.value.column, caught.value.text) == (9, "labeled planar graphs")
    with pytest.raises(UnsupportedError):
        read("bipartite graphs")


def test_no_word_is_ignored_and_nothing_crashes():
    rng, read_anyway = random.Random(1), 0
    for kind in KINDS * 12:
        words = kind(rng).name.split()
        at = rng.randrange(len(words) + 1)
        with pytest.raises(InputError):
            read_name(" ".join([*words[:at], "wombat", *words[at:]]))
        words[rng.randrange(len(words))] = rng.choice([*words, ""])
        try:
            name = read_name(" ".join(words)).name
        except InputError:
            continue
        read_anyway += 1
        assert read(name).name == name
    assert read_anyway > 3


@pytest.mark.parametrize(
    ("text", "warning", "terms"),
    [
        ("trees", "counted unlabeled", [1, 1, 1, 2]),
        ("labeled digraphs", "no loops", [1, 4, 64, 4096]),
        ("derangments", '"derangements"', [1, 1, 1, 1]),
    ],
)
def test_a_default_or_a_lone_word_has_a_warning(text, warning, terms):
    with pytest.warns(streamgen.ReadingWarning) as caught:
        assert streamgen.spectrum(text, 4) == terms
    assert warning in str(caught[-1].message)


def test_the_flag_says_unlabelled_as_the_word_does():
    assert streamgen.spectrum("graphs", 4, unlabelled=True) == [1, 2, 4, 11]
    with pytest.raises(InputError, match="contradicts"):
        streamgen.spectrum("labeled graphs", unlabelled=True)


def test_a_sentence_in_words_stays_a_sentence():
    assert terms_of("rain or snow", 2) == [3, 3]
    assert terms_of("R is an equivalence relation", 4) == [1, 2, 5, 15]


def test_a_name_without_logic_passes_through_the_python_api():
    parsed = streamgen.parse("compositions of 2n into parts 1 and 5")
    assert streamgen.spectrum(parsed, 3) == [1, 1, 3] and streamgen.find_formula(parsed) is None
    assert streamgen.format_sentence(parsed) == "Number of compositions of 2n into parts 1 and 5."
    assert streamgen.format_sentence("derangements") == "permutation(B) & ~(E x B(x, x))"


@pytest.mark.parametrize(
    "name", ["binary words of length 3n-7 avoiding 11", "compositions of 2n+5"]
)
def test_a_proved_recurrence_holds_for_any_size(name):
    found, terms = streamgen.find_recurrence(name), terms_of(name, 60)
    assert found.proved
    for n in range(found.start, 61):
        assert sum(int(c) * terms[n - 1 - i] for i, c in enumerate(found.coefficients)) == 0


def test_a0_and_the_threshold_follow_the_size():
    sizes = ("n", "n+4", "2n-1")
    assert [read(f"partitions of {size}").a0 for size in sizes] == [1, 5, None]
    plain, doubled = (read(f"compositions of {n} with no part 100").threshold for n in ("n", "2n"))
    assert plain > 100 and doubled == (plain + 1) // 2


def test_amounts_are_their_sets():
    rng = random.Random(2)
    for _ in range(200):
        k, m, some = rng.randrange(9), rng.randint(1, 5), rng.sample(range(9), 2)
        amount = Amount.congruent(some, m) & ~Amount.among([k]) & Amount.compared(">=", some[0])
        members = [c for c in range(40) if c % m in {e % m for e in some} and k != c >= some[0]]
        assert [c for c in range(40) if c in amount] == members
        assert [c for c in range(40) if sum(s for s, e in amount.pieces() if c in e)] == members
        assert [c for c in range(1, 40) if c in amount.of_positive] == [c for c in members if c]
        assert ~~amount is amount


def test_a_definition_is_counted_as_it_is_and_not_through_its_sentence():
    definition = read("partitions with no part 5")
    assert definition.sentence
    assert read(definition) is definition
    assert streamgen.spectrum(definition, 12) == streamgen.spectrum(definition.sentence, 12)
    assert streamgen.spectrum(read("derangements"), 6, unlabelled=True) == [0, 1, 1, 2, 2, 4]


def test_the_context_of_a_refusal_can_be_pickled():
    with pytest.raises(ParseError) as caught:
        read_name("partitions avoding primes")
    assert str(pickle.loads(pickle.dumps(caught.value.__context__))) == str(caught.value)
