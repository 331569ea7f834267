"""The number of words of each length that an automaton accepts, by the transfer-matrix method.

If v(n) has for each state the number of accepted words of length n from there, and M counts the
letters from state to state, then v(n) = M v(n - 1). So the terms obey a linear recurrence whose
order is at most the number of states.

To count by a statistic, a machine runs beside the automaton, and a step at which it finds k things
has the weight y^k. The same then holds of the rows, as polynomials in y.
"""

from array import array
from collections import Counter
from collections.abc import Hashable, Iterator, Mapping
from functools import cache
from struct import calcsize
from typing import Any, NamedTuple

from streamgen.automata import minimal
from streamgen.automata.machines import Automaton, Machine
from streamgen.errors import InputError
from streamgen.rows import unpacked

MOST_STATES, MOST_BITS = 1 << 18, 1 << 32
"""The limits on what is kept of the words of one length, when they are counted by a statistic."""
_CELL = calcsize("i")


class Balance(NamedTuple):
    """That the weights of a word's letters add up to between `least` and `most`."""

    weights: tuple[int, ...]
    most: int | None = 0
    least: int = 0

    def holds(self, weight: int) -> bool:
        return self.least <= weight and (self.most is None or weight <= self.most)


def count_words(automaton: Automaton, balance: Balance, terms: int) -> Iterator[int]:
    """Yield the numbers of balanced words of length 1, 2, …, `terms` that an automaton accepts.

    The words without the block 11, and those of them with as many 0's as 1's:

    >>> from array import array
    >>> from streamgen.automata.machines import Machine, explored
    >>> table = explored(Machine(0, lambda last, letter: (letter, last & letter)), 2)
    >>> no_11 = minimal.tallied(table, 2, bytes((1, 0)), array('i', (1, 1)))
    >>> list(count_words(no_11, Balance((0, 0)), 6)), list(count_words(no_11, Balance((1, -1)), 6))
    ([2, 3, 5, 8, 13, 21], [0, 2, 0, 3, 0, 4])
    """
    return minimal.word_counts(automaton, balance.weights, balance.least, balance.most, terms)


def word_rows(
    automaton: Automaton, machine: Machine, balance: Balance, count: int
) -> Iterator[list[int]]:
    """As `count_words`, by how much a machine finds. It may have countless states.

    All binary words, by their blocks 11:

    >>> anything = array("i", (1, 0, 0)).tobytes()
    >>> pairs = Machine(0, lambda last, letter: (letter, last & letter))
    >>> list(word_rows(anything, pairs, Balance((0, 0)), 4))
    [[2], [3, 1], [5, 2, 1], [8, 5, 2, 1]]
    """
    letters = len(balance.weights)
    accepts, moves = _live(automaton, letters)
    width, step, end = row_width(letters, count), cache(machine.step), cache(machine.end)
    ways: dict[tuple[int, Hashable, int], int] = {(0, machine.start, 0): 1}
    for _ in range(count):
        longer: dict[tuple[int, Hashable, int], int] = {}
        for (state, own, weight), row in ways.items():
            for letter, to in moves[state]:
                following, found = step(own, letter)
                key = to, following, weight + balance.weights[letter]
                longer[key] = longer.get(key, 0) + (row << 8 * width * found)
        ways, total = longer, 0
        _check_room(ways)
        for (state, own, weight), row in ways.items():
            if accepts[state] and balance.holds(weight):
                total += row << 8 * width * end(own)
        yield unpacked(total, width)


def asymmetry_rows(automaton: Automaton, balance: Balance, count: int) -> Iterator[list[int]]:
    """As `count_words`, by how many letters of the first half differ from their mirror images.

    A word is read from both ends inwards. A state has the automaton's state after the start, and
    a guess at its state before the end. Just one guess is right, and shows when the two meet.

    >>> anything = array("i", (1, 0, 0)).tobytes()
    >>> list(asymmetry_rows(anything, Balance((0, 0)), 4))
    [[2], [2, 2], [4, 4], [4, 8, 4]]
    """
    weights = balance.weights
    accepts, moves = _live(automaton, len(weights))
    into: list[list[tuple[int, int]]] = [[] for _ in moves]
    for state, own in enumerate(moves):
        for letter, to in own:
            into[to].append((letter, state))
    width = row_width(len(weights), count)
    ways = Counter((0, state, 0) for state, is_final in enumerate(accepts) if is_final)
    for n in range(1, count + 1):
        inner = Counter[tuple[int, int, int]]()
        for (left, right, weight), row in ways.items():
            for a, to in moves[left]:
                if n % 2:
                    inner[to, right, weight + weights[a]] += row
                    continue
                for b, back in into[right]:
                    inner[to, back, weight + weights[a] + weights[b]] += row << 8 * width * (a != b)
        _check_room(inner)
        ways = ways if n % 2 else inner
        met = (row for (one, other, w), row in inner.items() if one == other and balance.holds(w))
        yield unpacked(sum(met), width)


def row_width(letters: int, length: int) -> int:
    """The bytes that hold any number of words up to a length."""
    return int(letters**length).bit_length() // 8 + 1


def states_beside(automaton: Automaton, machine: Machine, letters: int) -> int:
    """How many pairs of states `word_rows` meets after the first letter, for a finite machine."""
    _, moves = _live(automaton, letters)
    waiting, met = [(0, machine.start)], set[tuple[int, Hashable]]()
    while waiting:
        state, own = waiting.pop()
        new = {(to, machine.step(own, letter)[0]) for letter, to in moves[state]} - met
        met |= new
        waiting += new
    return len(met)


def states_of(automaton: Automaton, letters: int) -> int:
    return len(automaton) // (_CELL * (letters + 1))


def _check_room(ways: Mapping[Any, int]) -> None:
    if len(ways) > MOST_STATES or sum(map(int.bit_length, ways.values())) > MOST_BITS:
        raise InputError("the statistic needs too many states for so many rows")


def _live(automaton: Automaton, letters: int) -> tuple["array[int]", list[list[tuple[int, int]]]]:
    """For each state, whether it accepts, and its letters and their targets but for a dead end."""
    cells, width = array("i", automaton), letters + 1
    accepts = cells[::width]
    targets = [cells[at + 1 : at + width] for at in range(0, len(cells), width)]
    dead = {at for at, row in enumerate(targets) if not accepts[at] and set(row) == {at}}
    return accepts, [[(a, to) for a, to in enumerate(row) if to not in dead] for row in targets]
