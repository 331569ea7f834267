"""A statistic of words as its least machine, so that equal statistics have equal tables.

After a word w, that machine's state is the function x ↦ f(wx) - f(w), and a letter a finds
f(wa) - f(w), which may be negative. Its end finds nothing, so f must be 0 on the empty word.
Reversing any machine by the construction below gives the least one of the reversed statistic, as
Brzozowski showed for automata.
"""

from operator import add
from typing import NamedTuple, TypeAlias

from streamgen.automata.machines import Machine, explored
from streamgen.errors import InputError

MOST_STATES = 1 << 11
_Values: TypeAlias = tuple[int, ...]


class Move(NamedTuple):
    """What a letter or a word does from each state: where it leads, and how much it finds."""

    targets: _Values
    finds: _Values


Least: TypeAlias = tuple[Move, ...]
"""The move of each letter. The states are in breadth-first order."""


def least(machine: Machine, letters: int) -> Least:
    """Make the least machine that reads from left to right, and finds as much in each word.

    This one counts the 1's, but needlessly waits for the next letter to do so:

    >>> least(Machine(0, lambda last, letter: (letter, last), end=int), 2)
    (Move(targets=(0,), finds=(0,)), Move(targets=(0,), finds=(1,)))

    Raises:
        InputError: From one side or the other, no machine of moderate size can count it.
    """
    once = _reversed(*_moves(machine, letters))
    return once if machine.is_backward else mirrored(once)


def mirrored(own: Least) -> Least:
    """The machine that finds in a word what this one finds in its reverse."""
    return _reversed(own, (0,) * len(own[0].targets))


def renamed(own: Least, order: list[int]) -> Least:
    """The machine that takes each letter for the one in its place in an order."""
    moves = [own[letter] for letter in order]
    machine = Machine(0, lambda state, a: (moves[a].targets[state], moves[a].finds[state]))
    return _moves(machine, len(own))[0]


def both_ways(own: Least) -> Least:
    """The machine of f(w) + f(w backwards). That is 2 f(w) on a palindrome."""
    back = mirrored(own)

    def step(states: tuple[int, int], letter: int) -> tuple[tuple[int, int], int]:
        (one, other), (forth, mirror) = states, (own[letter], back[letter])
        return (forth.targets[one], mirror.targets[other]), forth.finds[one] + mirror.finds[other]

    return least(Machine((0, 0), step), len(own))


def _reversed(moves: Least, ends: _Values) -> Least:
    """A state says how much more each old state than the start finds in what was read, reversed."""
    met = set[_Values]()

    def step(values: _Values, letter: int) -> tuple[_Values, int]:
        met.add(values)
        if max(len(met), len(values)) > MOST_STATES:
            raise InputError("this statistic needs too many states to be counted under a symmetry")
        targets, finds = moves[letter]
        return above_first(tuple(map(add, finds, map(values.__getitem__, targets))))

    return _moves(Machine(ends, step), len(moves))[0]


def above_first(values: _Values) -> tuple[_Values, int]:
    """Take the first number from all, and give it apart."""
    first = values[0]
    return tuple([each - first for each in values]) if first else values, first


def _moves(machine: Machine, letters: int) -> tuple[Least, _Values]:
    """Explore a machine, and give what its end finds in each state as well."""
    table, width = explored(machine, letters), 2 * letters + 1
    ends, *columns = (tuple(table[at::width]) for at in range(width))
    return tuple(map(Move, columns[::2], columns[1::2])), ends
