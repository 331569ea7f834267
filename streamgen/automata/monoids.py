"""The maps from states to states that words make, and how many words make each.

Those maps form the *transition monoid* of an automaton. It tells whether a word that is made
of copies and images of a shorter one is accepted, without knowing that word.
"""

from abc import ABC, abstractmethod
from array import array
from collections.abc import Hashable, Sequence
from operator import add
from typing import Generic, TypeAlias, TypeVar

from streamgen.automata.machines import Automaton
from streamgen.automata.statistics import Least, Move, above_first
from streamgen.errors import InputError

MOST_CELLS = 1 << 22
"""The limit on the number of maps times the number of states."""

M = TypeVar("M", bound=Hashable)
_Word: TypeAlias = tuple[int, ...]
_Map: TypeAlias = tuple[int, ...]


class Monoid(ABC, Generic[M]):
    """The maps are numbered as they are found. The number 0 is the empty word's."""

    def __init__(self, of_letter: Sequence[M], identity: M, states: int) -> None:
        self.of_letter, self.maps = of_letter, [identity]
        self._most, self._numbers = MOST_CELLS // states, {identity: 0}
        self._spellings: list[tuple[int, int]] = []
        """For each map but the first, an earlier map and the letter that leads on to it."""
        self.after = [self._row(at) for at, _ in enumerate(self.maps)]
        """For each map, the one that each letter leads on to."""
        self._images: dict[tuple[_Word, bool], list[int]] = {}

    @abstractmethod
    def ways(self, alphabet: _Word, length: int, times: int) -> dict[int, int]:
        """Count by their maps the words over some letters, each to be written so many times."""

    @abstractmethod
    def passing(self, ways: int, pieces: Sequence[M], copies: int) -> int:
        """What those `ways` add to the count, as words that are so many copies of some pieces."""

    @abstractmethod
    def _then(self, first: M, second: M) -> M: ...

    def images(self, renaming: _Word, is_reversed: bool) -> list[int]:
        """For the map of each word, that of the word with its letters renamed, maybe backwards."""
        if (renaming, is_reversed) not in self._images:
            found = self._images[renaming, is_reversed] = [0]
            for at, letter in self._spellings:
                pair = self.maps[found[at]], self.of_letter[renaming[letter]]
                found.append(self._numbers[self._then(*(pair[::-1] if is_reversed else pair))])
        return self._images[renaming, is_reversed]

    def _row(self, at: int) -> list[int]:
        row = []
        for letter, step in enumerate(self.of_letter):
            longer = self._then(self.maps[at], step)
            if longer not in self._numbers:
                if len(self.maps) > self._most:
                    raise InputError(
                        "the conditions need too many states to be counted under a symmetry"
                    )
                self._numbers[longer] = len(self.maps)
                self.maps.append(longer)
                self._spellings.append((at, letter))
            row.append(self._numbers[longer])
        return row


class Plain(Monoid[_Map]):
    def __init__(self, automaton: Automaton, letters: int) -> None:
        self._accepting, *of_letter = _columns(automaton, letters)
        super().__init__(of_letter, tuple(range(len(self._accepting))), len(self._accepting))
        self._ways: dict[_Word, list[dict[int, int]]] = {}

    def ways(self, alphabet: _Word, length: int, times: int) -> dict[int, int]:
        known = self._ways.setdefault(alphabet, [{0: 1}])
        while len(known) <= length:
            longer: dict[int, int] = {}
            for at, ways in known[-1].items():
                row = self.after[at]
                for letter in alphabet:
                    longer[row[letter]] = longer.get(row[letter], 0) + ways
            known.append(longer)
        return known[length]

    def passing(self, ways: int, pieces: Sequence[_Map], copies: int) -> int:
        state = 0
        for _ in range(copies):
            before = state
            for piece in pieces:
                state = piece[state]
            if state == before:
                break
        return ways * self._accepting[state]

    def _then(self, first: _Map, second: _Map) -> _Map:
        return tuple(map(second.__getitem__, first))


class Marked(Monoid[Move]):
    """It counts by a statistic f that the symmetries keep, in polynomials at y = 2^`bits`.

    A map has the states of the statistic's least machine, and after them the automaton's. It says
    how much more than f(u) its words u find from each state, so there are finitely many maps. A
    word that has u or its images t times then finds t f(u), and a number that the maps give.
    """

    def __init__(self, automaton: Automaton, statistic: Least, bits: int) -> None:
        self._accepting, *columns = _columns(automaton, len(statistic))
        self._start, self._bits = len(statistic[0].targets), bits
        of_letter = [
            Move(own.targets + tuple(self._start + to for to in column), own.finds)
            for own, column in zip(statistic, columns, strict=True)
        ]
        states = self._start + len(self._accepting)
        super().__init__(of_letter, Move(tuple(range(states)), (0,) * self._start), states)
        self._ways: dict[tuple[_Word, int], list[dict[int, int]]] = {}

    def ways(self, alphabet: _Word, length: int, times: int) -> dict[int, int]:
        """A word u has the weight y^(`times` f(u))."""
        known = self._ways.setdefault((alphabet, times), [{0: 1}])
        while len(known) <= length:
            longer: dict[int, int] = {}
            for at, ways in known[-1].items():
                row, own = self.after[at], self.maps[at].targets[0]
                for letter in alphabet:
                    more = self._raised(ways, times * self.of_letter[letter].finds[own])
                    longer[row[letter]] = longer.get(row[letter], 0) + more
            known.append(longer)
        return known[length]

    def passing(self, ways: int, pieces: Sequence[Move], copies: int) -> int:
        own, state, found = 0, self._start, 0
        for targets, finds in [*pieces] * copies:
            own, state, found = targets[own], targets[state], found + finds[own]
        return self._raised(ways, found) if self._accepting[state - self._start] else 0

    def _then(self, first: Move, second: Move) -> Move:
        later = map(second.finds.__getitem__, first.targets[: self._start])
        finds, _ = above_first(tuple(map(add, first.finds, later)))
        return Move(tuple(map(second.targets.__getitem__, first.targets)), finds)

    def _raised(self, ways: int, power: int) -> int:
        """A negative power divides exactly, since no word has a negative value."""
        return ways << self._bits * power if power >= 0 else ways >> self._bits * -power


def _columns(automaton: Automaton, letters: int) -> list[_Map]:
    """Whether each state accepts, and then the map of each letter."""
    cells = array("i", automaton)
    return [tuple(cells[at :: letters + 1]) for at in range(letters + 1)]
