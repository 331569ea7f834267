"""The number of words of each length that an automaton accepts, by the transfer-matrix method.

If v(n) has for each state the number of accepted words of length n from there, and M counts the
letters from state to state, then v(n) = M v(n - 1). So the terms obey a linear recurrence whose
order is at most the number of states.
"""

from array import array
from collections.abc import Iterator
from struct import calcsize
from typing import NamedTuple

from streamgen.automata import minimal
from streamgen.automata.machines import Automaton
from streamgen.rows import unpacked

_CELL = calcsize("i")


class Balance(NamedTuple):
    """That the weights of a word's letters add up to between `least` and `most`."""

    weights: tuple[int, ...]
    most: int | None = 0
    least: int = 0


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
    automaton: Automaton, table: "array[int]", balance: Balance, count: int
) -> Iterator[list[int]]:
    """As `count_words`, by the number of things that an explored machine finds in them."""
    letters, cells = len(balance.weights), array("i", automaton)
    width = (letters**count).bit_length() // 8 + 1
    ways = {(0, 0, 0): 1}
    for _ in range(count):
        longer: dict[tuple[int, int, int], int] = {}
        for (state, mode, weight), packed in ways.items():
            for letter, more in enumerate(balance.weights):
                at = mode * (2 * letters + 1) + 2 * letter + 1
                to = cells[state * (letters + 1) + 1 + letter], table[at], weight + more
                longer[to] = longer.get(to, 0) + (packed << 8 * width * table[at + 1])
        ways, total = longer, 0
        for (state, mode, weight), packed in ways.items():
            is_balanced = balance.least <= weight and (
                balance.most is None or weight <= balance.most
            )
            if cells[state * (letters + 1)] and is_balanced:
                total += packed << 8 * width * table[mode * (2 * letters + 1)]
        yield unpacked(total, width)


def states_of(automaton: Automaton, letters: int) -> int:
    return len(automaton) // (_CELL * (letters + 1))
