"""Machines that read a word and count things in it, and their tables of transitions."""

from array import array
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple, TypeAlias

Automaton: TypeAlias = bytes
"""Minimal, with its states in breadth-first order, so that equal languages are equal bytes."""


class Machine(NamedTuple):
    start: Hashable
    step: Callable[[Any, int], tuple[Hashable, int]]
    """From a state and a letter to the next state, and how many things that step has found."""
    end: Callable[[Any], int] = lambda _: 0
    """How many more are found if the word ends in a state."""
    is_backward: bool = False
    """It reads from right to left."""


def explored(machine: Machine, letters: int) -> "array[int]":
    """A row for each state: what its end finds, and by letter the next state and its finds.

    This machine remembers the last letter, and finds each block 11:

    >>> explored(Machine(0, lambda last, letter: (letter, last & letter)), 2).tolist()
    [0, 0, 0, 1, 0, 0, 0, 0, 1, 1]
    """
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
