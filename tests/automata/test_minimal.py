"""The compiled automata against their plain twins: sets of words."""

import random
from collections import Counter
from itertools import permutations, product

import pytest

from streamgen.automata import minimal as automata
from streamgen.automata.machines import Machine, explored
from streamgen.families.words.languages import automaton_of
from streamgen.names.amounts import Amount
from streamgen.restrictions.amounts import OUTER


def words(letters):
    return [w for n in range(8 if letters == 2 else 6) for w in product(range(letters), repeat=n)]


def rows_of(automaton, letters):
    """For each state: whether it accepts, and then where each letter leads."""
    cells = memoryview(automaton).cast("i").tolist()
    return [cells[start : start + letters + 1] for start in range(0, len(cells), letters + 1)]


def accepted(automaton, letters):
    rows, found = rows_of(automaton, letters), set()
    for word in words(letters):
        state = 0
        for letter in word:
            state = rows[state][1 + letter]
        found |= {word} if rows[state][0] else set()
    return found


def is_minimal(automaton, letters):
    rows = rows_of(automaton, letters)
    classes = [row[0] for row in rows]
    for _ in rows:
        futures = [(own, *(classes[to] for to in row[1:])) for own, row in zip(classes, rows)]  # noqa: B905
        classes = list(map(futures.index, futures))
    return len(set(classes)) == len(rows)


def random_language(rng, letters):
    moves = [[(rng.randrange(3), rng.choice([0, 0, 1, 2])) for _ in range(letters)] for _ in "abc"]
    ends, amount = [rng.randrange(2) for _ in moves], rng.choice(list(OUTER))

    def found(word):
        state = total = 0
        for letter in word:
            state, more = moves[state][letter]
            total += more
        return total + ends[state]

    table = explored(Machine(0, lambda state, a: moves[state][a], ends.__getitem__), letters)
    totals = {word: found(word) for word in words(letters)}
    passing = {w for w, k in totals.items() if amount.bits >> (k if k < 6 else 6 + k % 6) & 1}
    return automaton_of(table, amount, letters), passing


@pytest.mark.parametrize("letters", [2, 3])
def test_each_operation_does_to_the_words_what_it_says(letters):
    rng = random.Random(letters)
    for _ in range(25):
        (one, ones), (other, others) = (random_language(rng, letters) for _ in "ab")
        both, back = automata.intersection(one, other, letters), automata.mirrored(one, letters)
        for automaton, expected in (one, ones), (both, ones & others):
            assert accepted(automaton, letters) == expected and is_minimal(automaton, letters)
        assert accepted(back, letters) == {word[::-1] for word in ones}
        assert automata.mirrored(back, letters) == one
        assert automata.intersection(other, one, letters) == both
        counts = [sum(len(word) == n for word in ones) for n in range(1, 6)]
        assert list(automata.word_counts(one, [0] * letters, 0, 0, 5)) == counts
        weights, least = [rng.randint(-2, 2) for _ in range(letters)], rng.randint(-1, 1)
        for most in (least, least + 2, None):
            sums = [(len(word), sum(weights[letter] for letter in word)) for word in ones]
            kept = [n for n, total in sums if least <= total and (most is None or total <= most)]
            counted = automata.word_counts(one, weights, least, most, 5)
            assert list(counted) == [kept.count(n) for n in range(1, 6)]
        for order in permutations(range(letters)):
            renamed = accepted(automata.least_renaming(one, letters, [bytes(order)]), letters)
            assert {tuple(order[letter] for letter in word) for word in renamed} == ones


def test_counts_go_on_past_a_machine_word():
    everything = automaton_of(explored(Machine(0, lambda *_: (0, 1)), 3), Amount.SOME, 3)
    plain = automata.word_counts(everything, (0, 0, 0), 0, 0, 100)
    assert list(plain) == [3**n for n in range(1, 101)]
    no_third = automata.word_counts(everything, (0, 0, 1), 0, 0, 100)
    assert list(no_third) == [2**n for n in range(1, 101)]
    any_sum = automata.word_counts(everything, (0, 1, 2), 0, None, 200)
    assert list(any_sum) == [3**n for n in range(1, 201)]


@pytest.mark.parametrize("letters", [2, 3])
def test_long_words_agree_with_plain_integers(letters):
    rng = random.Random(letters)
    for _ in range(4):
        automaton, weights = random_language(rng, letters)[0], rng.sample([-1, 0, 1], letters)
        rows, reached, expected = rows_of(automaton, letters), Counter({(0, 0): 1}), []
        for _ in range(140):
            reached, before = Counter(), reached
            for ((state, total), ways), letter in product(before.items(), range(letters)):
                reached[rows[state][1 + letter], total + weights[letter]] += ways
            expected.append(sum(k * rows[s][0] for (s, total), k in reached.items() if total >= 1))
        assert list(automata.word_counts(automaton, weights, 1, None, 140)) == expected
