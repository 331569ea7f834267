"""The number of words of each length that an automaton accepts, by the transfer-matrix method.

If v(n) has for each state the number of accepted words of length n from there, and M counts the
letters from state to state, then v(n) = M v(n - 1). So the terms obey a linear recurrence whose
order is at most the number of states.
"""

from collections.abc import Iterator
from itertools import chain, islice, tee
from struct import calcsize
from typing import NamedTuple

from streamgen.automata import minimal
from streamgen.automata.machines import Automaton

_CELL = calcsize("i")


class Balance(NamedTuple):
    """That the weights of a word's letters add up to between `least` and `most`."""

    weights: tuple[int, ...]
    most: int | None = 0
    least: int = 0


def count_words(automaton: Automaton, balance: Balance, terms: int) -> Iterator[int]:
    """Count in compiled code while the numbers fit a machine word, and then go on in Python.

    The words without the block 11, and those of them with as many 0's as 1's:

    >>> from streamgen.automata.machines import Machine, explored
    >>> table = explored(Machine(0, lambda last, letter: (letter, last & letter)), 2)
    >>> no_11 = minimal.tallied(table, 2, bytes((1, 0)), bytes((1, 1)))
    >>> list(count_words(no_11, Balance((0, 0)), 6)), list(count_words(no_11, Balance((1, -1)), 6))
    ([2, 3, 5, 8, 13, 21], [0, 2, 0, 3, 0, 4])
    """
    weights, most, least = balance
    small, again = tee(minimal.small_counts(automaton, weights, least, most, terms))

    def large() -> Iterator[int]:
        if (done := len(list(again))) < terms:
            yield from islice(large_counts(automaton, balance, terms), done, None)

    return chain(small, large())


def large_counts(automaton: Automaton, balance: Balance, terms: int) -> Iterator[int]:
    """A state's value is one integer with a field for each sum of weights, the least sum lowest."""
    rows, lightest = rows_of(automaton, len(balance.weights)), min(balance.weights)
    width = terms * (len(balance.weights) - 1).bit_length() + 2
    field = (1 << width) - 1
    shifts = [(weight - lightest) * width for weight in balance.weights]
    moves = [list(zip(row[1:], shifts, strict=True)) for row in rows]
    values = [row[0] for row in rows]
    for n in range(1, terms + 1):
        values = [sum([values[to] << shift for to, shift in row]) for row in moves]
        wanted = values[0] >> (balance.least - n * lightest) * width
        if balance.most is not None:
            wanted &= (1 << (balance.most - balance.least + 1) * width) - 1
        # As in casting out nines, this is the sum of the fields.
        yield wanted % field


def rows_of(automaton: Automaton, letters: int) -> list[list[int]]:
    """For each state: whether it accepts, and then where each letter leads."""
    cells = memoryview(automaton).cast("i").tolist()
    return [cells[start : start + letters + 1] for start in range(0, len(cells), letters + 1)]


def states_of(automaton: Automaton, letters: int) -> int:
    return len(automaton) // (_CELL * (letters + 1))
