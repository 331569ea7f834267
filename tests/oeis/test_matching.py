"""The rules of a match, and that the index misses nothing which they allow."""

import random

import pytest

from streamgen.oeis.dumps import find_dump
from streamgen.oeis.index import build, open_index
from streamgen.oeis.matching import Comparison, terms_to_look_up
from tests.oeis_site import entry, involutions, matchings, write_dump

OURS = [involutions(n) for n in range(1, 41)]
PAIRINGS = [0 if n % 2 else matchings(n // 2) for n in range(1, 41)]


def match(ours, *entries):
    return Comparison(list(map(str, ours)), entries).matches()


@pytest.mark.parametrize(
    ("theirs", "kind", "shift", "compared"),
    [
        (OURS[:20], "exact", 0, 20),
        ([1, *OURS[:20]], "exact", 1, 20),
        ([0, 0, 0, 0, 0, 0, 1, *OURS[:20]], "exact", 7, 20),
        (OURS[3:20], "exact", -3, 17),
        ([0, *OURS[1:20]], "tail", 0, 20),
        ([1, 1, 7, *OURS[2:20]], "tail", 1, 20),
    ],
)
def test_alignments(theirs, kind, shift, compared):
    [found] = match(OURS, entry(1, theirs))
    assert (found["kind"], found["shift"], found["terms_compared"]) == (kind, shift, compared)
    assert found["complete"]


@pytest.mark.parametrize("place", range(2, 25))
def test_a_later_difference_is_no_match(place):
    theirs = OURS[:25]
    theirs[place] += 1
    assert not match(OURS, entry(1, theirs))


def test_signs_count():
    assert not match(OURS, entry(1, [(-1) ** n * term for n, term in enumerate(OURS)]))


def test_a_short_overlap_means_nothing():
    assert not match(OURS, entry(1, OURS[:8]))
    assert not match(range(1, 41), entry(1, range(1, 13)))
    huge = [3 ** (n * n) for n in range(1, 11)]
    assert match(huge, entry(1, huge[:6]))


def test_a_constant_ending_matches_only_from_the_start():
    assert match([1] + [0] * 40, entry(1, [1] + [0] * 30))
    assert not match([2] + [0] * 40, entry(1, [1] + [0] * 30), entry(2, [0] * 30))


@pytest.mark.parametrize("skipped", [0, 1])
def test_alternate_zeros(skipped):
    theirs = entry(1, map(matchings, range(15)))
    [found] = match(PAIRINGS[skipped:], theirs)
    assert (found["kind"], found["step"], found["terms_compared"]) == ("exact", 2, 14)
    assert not match([*PAIRINGS[skipped:20], 1, *PAIRINGS[21:]], theirs)


@pytest.mark.parametrize(("step", "first"), [(3, 3), (3, 2), (4, 1), (7, 6)])
def test_any_regular_zeros(step, first):
    ours = [0] * 20 * step
    ours[first - 1 :: step] = OURS[:20]
    [found] = match(ours, entry(1, OURS[:15]))
    assert (found["step"], found["shift"], found["terms_compared"]) == (step, 0, 15)
    ours[first + 9 * step] = 1
    assert not match(ours, entry(1, OURS[:15]))


def test_zeros_call_for_more_terms_before_a_miss_means_anything():
    def needed(*terms):
        return terms_to_look_up(list(map(str, terms)))

    assert needed(*OURS[:10]) == needed(*PAIRINGS[:10]) == needed(1, *[0] * 9) == 10
    assert needed(0, 0, 1, 0, 0, 10, 0, 0, 280, 0) == 15
    assert needed(*[0] * 8, 1, 9) == 13 and needed(*[0] * 8, 1, 0) == 18


def test_terms_are_needed_only_while_a_candidate_stands():
    candidates = [entry(1, [*OURS[:11], *[5] * 20]), entry(2, [1, *OURS[:15]])]
    comparison = Comparison(list(map(str, OURS[:10])), candidates)
    assert comparison.terms_needed == 31
    assert [found["complete"] for found in comparison.matches()] == [False, False]
    assert Comparison(list(map(str, OURS[:12])), candidates).terms_needed == 15


def test_the_best_match_is_first():
    best_first = [
        entry(5, [1, *OURS[:25]]),
        entry(6, OURS[:30]),
        entry(4, OURS[1:30]),
        entry(3, OURS[:11]),
        entry(2, [9, *OURS[1:30]]),
    ]
    found = match(OURS, *reversed(best_first))
    assert [int(each["id"][1:]) for each in found] == [each.number for each in best_first]


def test_the_index_finds_every_match(tmp_path):
    rng = random.Random(4)
    sequences, entries = [], []
    for number in range(300):
        kept = [0] * rng.choice((0, 0, 1, 3, 8, 15)) + [rng.randrange(1, 999) for _ in range(30)]
        gap = [0] * rng.randint(1, 3)
        spaced = [term for each in kept for term in (*gap, each)][rng.randrange(2) :]
        sequences.append(list(map(str, rng.choice((kept, spaced)))))
        lead = [rng.randrange(2) for _ in range(rng.randrange(5))]
        entries.append(entry(number, lead + kept[rng.randrange(4) : rng.choice((9, 50))]))
    build(find_dump(write_dump(tmp_path, entries)), tmp_path / "index")
    matched = 0
    with open_index(tmp_path / "index") as index:
        for terms, own in zip(sequences, entries, strict=True):
            if match(terms, own):
                matched += 1
                assert own.number in index.candidates(terms)
    assert matched > 120


@pytest.mark.parametrize("zeros", [4, 5, 9, 20])
def test_the_index_finds_an_entry_whose_zeros_follow_its_first_term(tmp_path, zeros):
    ours = [*[0] * zeros, *OURS[:20]]
    build(find_dump(write_dump(tmp_path, [entry(7, [1, *ours])])), tmp_path / "index")
    with open_index(tmp_path / "index") as index:
        assert set(index.candidates(list(map(str, ours)))) == {7}
    assert match(ours, entry(7, [1, *ours]))[0]["shift"] == 1
