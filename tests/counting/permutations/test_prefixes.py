"""The compiled merging of prefixes, beside a plain twin that has no numbers, masks or pruning."""

import random
from functools import cache
from itertools import combinations, islice, permutations
from math import comb

import pytest

from streamgen.counting.permutations import avoiders
from streamgen.counting.permutations.prefixes import Prefixes, TooManyStatesError

ROOMY = 10**6


def after(threats, value):
    """A threat is the rest of a pattern, with the values that each of its entries may take."""
    for rest in threats:
        (first, allowed), *tail = rest
        yield tuple((entry, renumbered(own, value)) for entry, own in rest)
        if value in allowed:
            yield tuple(
                (entry, renumbered([v for v in own if (v < value) == (entry < first)], value))
                for entry, own in tail
            )


def renumbered(values, gone):
    return tuple(each - (each > gone) for each in values if each != gone)


def plain_count(basis, n):
    @cache
    def ways(left, threats):
        if () in threats:
            return 0
        possible = [rest for rest in threats if all(own for _, own in rest)]
        return (
            sum(ways(left - 1, frozenset(after(possible, v))) for v in range(left)) if left else 1
        )

    return ways(n, frozenset(tuple((entry, tuple(range(n))) for entry in each) for each in basis))


def avoids(permutation, basis):
    return not any(
        tuple(map(sorted(entries).index, entries)) == pattern
        for pattern in basis
        for entries in combinations(permutation, len(pattern))
    )


def random_basis(rng, *lengths):
    return [tuple(rng.sample(range(k), k)) for k in lengths]


@pytest.mark.parametrize("lengths", [(2,), (3,), (4,), (3, 5), (4, 4), (4, 5, 6)])
def test_the_twin_and_the_masks_agree_with_enumeration(lengths):
    basis = random_basis(random.Random(1), *lengths)
    for n in range(7):
        wanted = sum(avoids(each, basis) for each in permutations(range(n)))
        assert Prefixes(basis, ROOMY).count(n) == plain_count(basis, n) == wanted


@pytest.mark.parametrize("lengths", [(3, 4), (4,), (3, 3, 5)])
def test_counts_past_the_masks_are_those_of_the_twin(lengths):
    basis = random_basis(random.Random(2), *lengths)
    assert Prefixes(basis, ROOMY).count(8) == plain_count(basis, 8)


def test_moves_count_as_the_masks_and_the_table_do():
    basis = random_basis(random.Random(3), 4, 5, 6)
    prefixes = Prefixes(basis, ROOMY)

    @cache
    def ways(state):
        moves = prefixes.moves(state)
        return sum(ways(each) for each in moves if each) if moves else 1

    assert ways(prefixes.start(11)) == Prefixes(basis, ROOMY).count(11)


def test_all_sides_agree_where_the_threats_are_too_many_to_remember_every_pair():
    basis = random_basis(random.Random(4), *[6] * 24)
    sides = basis, [each[::-1] for each in basis], list(map(avoiders.inverse, basis))
    assert len({Prefixes(side, ROOMY).count(11) for side in sides}) == 1


def test_counts_outgrow_a_word_and_sizes_outgrow_the_remembered_moves():
    found = list(islice(avoiders.count_avoiders([(0, 1, 2)]), 70))
    assert found == [comb(2 * n, n) // (n + 1) for n in range(1, 71)]
    found = list(islice(avoiders.count_avoiders([(0, 2, 1), (1, 0, 2)]), 255))
    assert found == [2**n for n in range(255)]


@pytest.mark.parametrize("pattern", [(0, 2, 1), (1, 2, 0)])
def test_a_side_with_exponentially_many_states_leaves_the_race(monkeypatch, pattern):
    monkeypatch.setattr(avoiders, "_MOST_STATES", 20_000)
    *_, last = islice(avoiders.count_avoiders([pattern]), 40)
    assert last == comb(80, 40) // 41


def test_an_interrupted_count_spoils_no_later_one():
    prefixes = Prefixes([(0, 2, 1, 3)], 3000)
    with pytest.raises(TooManyStatesError):
        prefixes.count(20)
    assert prefixes.count(10) == 591950


@pytest.mark.parametrize("n", [-1, 256])
def test_a_size_out_of_range_is_refused(n):
    with pytest.raises(ValueError, match="at most 255"):
        Prefixes([(0, 1)], ROOMY).count(n)
