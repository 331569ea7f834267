"""The words of an automaton up to rotation, reversal and renaming of letters, by Burnside's lemma.

The number of orbits is the mean number of words that a symmetry leaves as they are. Such a word is
spelled by a shorter one, u: it is u u u for a rotation of order 3, and u followed by u backwards
for a reflection. Whether it is accepted depends only on the map from states to states that u makes.
Those maps form the *transition monoid*, and a transfer matrix counts the words u with each map.

A word is *primitive* if it is no power of a shorter one. Orbits of d-th powers are orbits of their
roots, so Möbius inversion over d leaves the primitive ones.
"""

from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import product
from math import factorial, prod
from typing import NamedTuple, TypeAlias

from streamgen.automata import minimal
from streamgen.automata.listing import list_words
from streamgen.automata.machines import Automaton, Machine, explored
from streamgen.automata.transfer import Balance
from streamgen.divisors import divisors, moebius, totient
from streamgen.errors import InputError

MOST_CELLS = 1 << 22
"""The limit on the number of maps times the number of states."""

_Word: TypeAlias = tuple[int, ...]
_Map: TypeAlias = tuple[int, ...]


class Orbits(NamedTuple):
    """Which words count as one, and which of them count at all."""

    rotates: bool = False
    reverses: bool = False
    renames: bool = False
    """The letters may be permuted in any way."""
    is_primitive: bool = False
    is_palindrome: bool = False
    """This goes with neither `rotates` nor `reverses`."""


def is_reversible(automaton: Automaton, letters: int) -> bool:
    return minimal.mirrored(automaton, letters) == automaton


def is_renamable(automaton: Automaton, letters: int) -> bool:
    """A swap and a cycle generate all permutations of the letters."""
    orders = ([*range(letters)[1::-1], *range(2, letters)], [*range(1, letters), 0])
    return all(minimal.least_renaming(automaton, letters, [bytes(o)]) == automaton for o in orders)


def count_orbits(automaton: Automaton, letters: int, orbits: Orbits, terms: int) -> Iterator[int]:
    """Yield the numbers for the lengths 1, 2, …, `terms`. The symmetries must keep the language.

    The binary bracelets, and the binary Lyndon words:

    >>> anything = array("i", (1, 0, 0)).tobytes()
    >>> list(count_orbits(anything, 2, Orbits(rotates=True, reverses=True), 8))
    [2, 3, 4, 6, 8, 13, 18, 30]
    >>> list(count_orbits(anything, 2, Orbits(rotates=True, is_primitive=True), 8))
    [2, 1, 2, 3, 6, 9, 18, 30]
    """
    monoid = _Monoid(automaton, letters, orbits.is_palindrome)
    classes = list(_cycle_types(letters)) if orbits.renames else [(1, tuple(range(letters)))]
    order = sum(size for size, _ in classes) * (1 + orbits.reverses)

    def of_roots(n: int, copies: int) -> int:
        fixed = sum(
            size * _fixed(monoid, orbits, renaming, n, copies) for size, renaming in classes
        )
        return fixed // (order * (n if orbits.rotates else 1))

    for n in range(1, terms + 1):
        powers = filter(moebius, divisors(n) if orbits.is_primitive else [1])
        yield sum(moebius(d) * of_roots(n // d, d) for d in powers)


def list_orbits(automaton: Automaton, letters: int, orbits: Orbits, n: int) -> Iterator[_Word]:
    """Yield the least word of each orbit."""
    free = Balance((0,) * letters)
    if orbits.is_palindrome:
        words = _Monoid(automaton, letters, True).palindromes(n, orbits.renames)
    else:
        automaton = _in_order(automaton, letters) if orbits.renames else automaton
        words = list_words(automaton, free, n, orbits.rotates)
    for word in words:
        turns = [word[at:] + word[:at] for at in range(n)]
        images = turns if orbits.rotates else [word]
        images = images + [each[::-1] for each in images] * orbits.reverses
        is_least = word == min(map(_renamed, images) if orbits.renames else images)
        if is_least and not (orbits.is_primitive and word in turns[1:]):
            yield word


class _Monoid:
    """The maps that words make, numbered as they are found. The number 0 is the empty word's."""

    def __init__(self, automaton: Automaton, letters: int, is_for_palindromes: bool) -> None:
        if is_for_palindromes:
            # This has the same palindromes, and there the map of u decides that of u backwards.
            mirror = minimal.mirrored(automaton, letters)
            automaton = minimal.intersection(automaton, mirror, letters)
        cells = array("i", automaton)
        self.accepting, *self.of_letter = (
            tuple(cells[at :: letters + 1]) for at in range(letters + 1)
        )
        self.maps = [tuple(range(len(self.accepting)))]
        self._numbers = {self.maps[0]: 0}
        self._spellings: list[tuple[int, int]] = []
        """For each map but the first, an earlier map and the letter that leads on to it."""
        self._after = [self._row(at) for at, _ in enumerate(self.maps)]
        self._images: dict[tuple[_Word, bool], list[int]] = {}
        self._ways: dict[_Word, list[dict[int, int]]] = {}

    def ways(self, alphabet: _Word, length: int) -> dict[int, int]:
        """How many words of a length over some of the letters make each map."""
        known = self._ways.setdefault(alphabet, [{0: 1}])
        while len(known) <= length:
            longer: dict[int, int] = {}
            for at, ways in known[-1].items():
                row = self._after[at]
                for letter in alphabet:
                    longer[row[letter]] = longer.get(row[letter], 0) + ways
            known.append(longer)
        return known[length]

    def images(self, renaming: _Word, is_reversed: bool) -> list[int]:
        """For the map of each word, that of the word with its letters renamed, maybe backwards."""
        if (renaming, is_reversed) not in self._images:
            found = self._images[renaming, is_reversed] = [0]
            for at, letter in self._spellings:
                pair = self.maps[found[at]], self.of_letter[renaming[letter]]
                found.append(self._numbers[_then(*(pair[::-1] if is_reversed else pair))])
        return self._images[renaming, is_reversed]

    def accepts(self, pieces: Sequence[_Map], copies: int) -> int:
        state = 0
        for _ in range(copies):
            before = state
            for piece in pieces:
                state = piece[state]
            if state == before:
                break
        return self.accepting[state]

    def palindromes(self, n: int, is_in_order: bool) -> Iterator[_Word]:
        """For each middle letter, the maps are the states of an automaton of the first halves."""
        letters = len(self.of_letter)
        back = self.images(tuple(range(letters)), True)
        for middle in product(range(letters), repeat=n % 2):
            between, cells = [self.of_letter[letter] for letter in middle], array("i")
            for at, own in enumerate(self.maps):
                cells.append(self.accepts([own, *between, self.maps[back[at]]], 1))
                cells.extend(self._after[at])
            halves = _in_order(cells.tobytes(), letters) if is_in_order else cells.tobytes()
            if n > 1 or cells[0]:
                for half in list_words(halves, Balance((0,) * letters), n // 2):
                    yield half + middle + half[::-1]

    def _row(self, at: int) -> list[int]:
        row = []
        for letter, step in enumerate(self.of_letter):
            longer = _then(self.maps[at], step)
            if longer not in self._numbers:
                if len(self.maps) * len(longer) > MOST_CELLS:
                    raise InputError(
                        "the conditions need too many states to be counted under a symmetry"
                    )
                self._numbers[longer] = len(self.maps)
                self.maps.append(longer)
                self._spellings.append((at, letter))
            row.append(self._numbers[longer])
        return row


def _fixed(monoid: _Monoid, orbits: Orbits, renaming: _Word, n: int, copies: int) -> int:
    """Add up the words that the symmetries with this renaming fix, and whose `copies` pass."""
    maps, same = monoid.maps, tuple(range(len(renaming)))

    def returning(times: int) -> _Word:
        return tuple(a for a in same if times % _cycle_length(renaming, a) == 0)

    def turned(order: int) -> int:
        """The word is u, then u renamed, then that renamed, and so on."""
        images, total = monoid.images(renaming, False), 0
        for at, ways in monoid.ways(returning(order), n // order).items():
            pieces = [maps[at]]
            while len(pieces) < (1 if renaming == same else order):
                pieces.append(maps[at := images[at]])
            total += ways * monoid.accepts(pieces, copies * order // len(pieces))
        return total

    def reflected(on_axis: int, alphabet: _Word, by: _Word) -> int:
        """The word is u, a letter if one is on the axis, u backwards, and the axis's other one."""
        images, total = monoid.images(by, True), 0
        for axis in product([monoid.of_letter[a] for a in returning(1)], repeat=on_axis):
            for at, ways in monoid.ways(alphabet, (n - on_axis) // 2).items():
                pieces = maps[at], *axis[:1], maps[images[at]], *axis[1:]
                total += ways * monoid.accepts(pieces, copies)
        return total

    if orbits.is_palindrome:
        return reflected(n % 2, returning(1), same)
    total = sum(totient(d) * turned(d) for d in (divisors(n) if orbits.rotates else [1]))
    if not orbits.reverses:
        return total
    mirrors = {n % 2: 1} if not orbits.rotates else {1: n} if n % 2 else {0: n // 2, 2: n // 2}
    return total + sum(k * reflected(axis, returning(2), renaming) for axis, k in mirrors.items())


def _then(first: _Map, second: _Map) -> _Map:
    return tuple(map(second.__getitem__, first))


def _cycle_length(renaming: _Word, letter: int) -> int:
    length, at = 1, renaming[letter]
    while at != letter:
        length, at = length + 1, renaming[at]
    return length


def _cycle_types(letters: int, lengths: _Word = ()) -> Iterator[tuple[int, _Word]]:
    """Yield for each type of permutation how many have it, and one that does.

    >>> list(_cycle_types(3))
    [(1, (0, 1, 2)), (3, (1, 0, 2)), (2, (1, 2, 0))]
    """
    if left := letters - sum(lengths):
        for length in range(1, min([left, *lengths]) + 1):
            yield from _cycle_types(letters, (*lengths, length))
        return
    renaming: list[int] = []
    for length in lengths:
        renaming += [len(renaming) + (at + 1) % length for at in range(length)]
    commuting = prod(length**k * factorial(k) for length, k in Counter(lengths).items())
    yield factorial(letters) // commuting, tuple(renaming)


def _renamed(word: _Word) -> _Word:
    names: dict[int, int] = {}
    return tuple(names.setdefault(letter, len(names)) for letter in word)


def _in_order(automaton: Automaton, letters: int) -> Automaton:
    """Keep the words in which the letters first appear in their order."""
    early = explored(Machine(0, lambda met, a: (met + (a == met), int(a > met))), letters)
    ordered = minimal.tallied(early, letters, bytes((1, 0)), array("i", (1, 1)))
    return minimal.intersection(automaton, ordered, letters)
