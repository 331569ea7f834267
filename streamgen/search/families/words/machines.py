"""From a machine that counts things in a word to the automaton of the words with so many."""

from array import array
from collections.abc import Callable
from functools import cache
from itertools import accumulate
from typing import TypeAlias

from streamgen.search.families.amounts import COUNTS, Amount, one_more
from streamgen.search.families.family import Machine, Variant
from streamgen.search.families.words import automata

Automaton: TypeAlias = bytes
"""Minimal, with its states in breadth-first order, so that equal languages are equal bytes."""
_Word: TypeAlias = tuple[int, ...]

BEYOND = 7
"""Stands for a letter past an end of the word. It meets no condition."""


def by_windows(variant: Variant, width: int, test: Callable[[_Word], int]) -> Machine:
    """Count the blocks of so many letters that pass a test, round the circle or past the ends."""

    def passing(letters: _Word, starts: int) -> int:
        return sum(test(letters[start : start + width]) for start in range(starts))

    margin = (BEYOND,) * (width - 1)
    if not variant.is_cyclic:
        return Machine(
            margin,
            lambda last, a: ((*last, a)[1:], test((*last, a))),
            lambda last: passing(last + margin, len(margin)),
        )

    def read(ends: tuple[_Word, _Word], letter: int) -> tuple[tuple[_Word, _Word], int]:
        first, window = ends[0], (*ends[1], letter)
        return ((first, window[1:]), test(window)) if window[width - 1 :] else ((window, window), 0)

    return Machine(((), ()), read, lambda ends: passing(ends[1] + ends[0] * width, len(ends[1])))


def explored(machine: Machine, letters: int) -> "array[int]":
    """A row for each state: what its end finds, and by letter the next state and its finds."""
    numbers, states = {machine.start: 0}, [machine.start]
    table = []
    for state in states:
        table.append(machine.end(state))
        for letter in range(letters):
            following, found = machine.step(state, letter)
            if following not in numbers:
                numbers[following] = len(states)
                states.append(following)
            table += numbers[following], found
    return array("i", table)


def automaton_of(table: "array[int]", amount: Amount, letters: int) -> Automaton:
    """Of the words in which an explored machine finds so many things."""
    return automata.tallied(table, letters, *_counter(amount))


@cache
def _counter(amount: Amount) -> tuple[bytes, bytes]:
    """Which counts pass, and the one after each. Those that no later ones tell apart are one."""

    def future(count: int) -> list[int]:
        later = accumulate(COUNTS, lambda before, _: one_more(before), initial=count)
        return [amount.counts >> each & 1 for each in later]

    futures = list(map(future, COUNTS))
    following = [futures.index(futures[one_more(count)]) for count in COUNTS]
    return bytes(each[0] for each in futures), bytes(following)


def rows_of(automaton: Automaton, letters: int) -> list[list[int]]:
    """For each state: whether it accepts, and then where each letter leads."""
    cells = memoryview(automaton).cast("i").tolist()
    return [cells[start : start + letters + 1] for start in range(0, len(cells), letters + 1)]
