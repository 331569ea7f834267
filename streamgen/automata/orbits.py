"""The words of an automaton up to rotation, reversal and renaming of letters, by Burnside's lemma.

The number of orbits is the mean number of words that a symmetry leaves as they are. Such a word is
spelled by a shorter one, u: it is u u u for a rotation of order 3, and u followed by u backwards
for a reflection. Whether it is accepted depends only on the map from states to states that u makes.
A transfer matrix counts the words u with each map (see `monoids`).

A word is *primitive* if it is no power of a shorter one. Orbits of d-th powers are orbits of their
roots, so Möbius inversion over d leaves the primitive ones.
"""

from array import array
from collections import Counter
from collections.abc import Iterator
from itertools import product
from math import factorial, prod
from typing import Any, NamedTuple, TypeAlias

from streamgen.automata import minimal
from streamgen.automata.listing import list_words
from streamgen.automata.machines import Automaton, Machine, explored
from streamgen.automata.monoids import Marked, Monoid, Plain
from streamgen.automata.statistics import Least, both_ways, mirrored, renamed
from streamgen.automata.transfer import Balance, row_width
from streamgen.divisors import divisors, moebius, totient
from streamgen.rows import unpacked

_Word: TypeAlias = tuple[int, ...]


class Orbits(NamedTuple):
    """Which words count as one, and which of them count at all."""

    rotates: bool = False
    reverses: bool = False
    renames: bool = False
    """The letters may be permuted in any way."""
    is_primitive: bool = False
    is_palindrome: bool = False
    """This goes with neither `rotates` nor `reverses`."""


def is_renamable(automaton: Automaton, letters: int) -> bool:
    orders = map(bytes, _generators(letters))
    return all(minimal.least_renaming(automaton, letters, [o]) == automaton for o in orders)


def keeps(orbits: Orbits, statistic: Least) -> bool:
    """Whether reversal and renaming, as far as they apply, leave each word's value as it is."""
    if orbits.reverses and mirrored(statistic) != statistic:
        return False
    orders = _generators(len(statistic)) if orbits.renames else ()
    return all(renamed(statistic, order) == statistic for order in orders)


def count_orbits(automaton: Automaton, letters: int, orbits: Orbits, terms: int) -> Iterator[int]:
    """Yield the numbers for the lengths 1, 2, …, `terms`. The symmetries must keep the language.

    The binary bracelets, and the binary Lyndon words:

    >>> anything = array("i", (1, 0, 0)).tobytes()
    >>> list(count_orbits(anything, 2, Orbits(rotates=True, reverses=True), 8))
    [2, 3, 4, 6, 8, 13, 18, 30]
    >>> list(count_orbits(anything, 2, Orbits(rotates=True, is_primitive=True), 8))
    [2, 1, 2, 3, 6, 9, 18, 30]
    """
    monoid = Plain(_two_way(automaton, letters) if orbits.is_palindrome else automaton, letters)
    return _by_burnside(monoid, orbits, terms)


def orbit_rows(
    automaton: Automaton, statistic: Least, orbits: Orbits, count: int
) -> Iterator[list[int]]:
    """As `count_orbits`, by a statistic that the symmetries keep.

    The reversible binary strings by their 1's, which is Losanitsch's triangle:

    >>> from streamgen.automata.statistics import least
    >>> anything, ones = array("i", (1, 0, 0)).tobytes(), least(Machine(0, lambda _, a: (0, a)), 2)
    >>> list(orbit_rows(anything, ones, Orbits(reverses=True), 5))[2:]
    [[1, 2, 2, 1], [1, 2, 4, 2, 1], [1, 3, 6, 6, 3, 1]]
    """
    letters = len(statistic)
    width = row_width(letters, count)
    if orbits.is_palindrome:
        # Reversal keeps this statistic, which is twice the one that is wanted.
        monoid = Marked(_two_way(automaton, letters), both_ways(statistic), 4 * width)
    else:
        monoid = Marked(automaton, statistic, 8 * width)
    return (unpacked(row, width) for row in _by_burnside(monoid, orbits, count))


def list_orbits(automaton: Automaton, letters: int, orbits: Orbits, n: int) -> Iterator[_Word]:
    """Yield the least word of each orbit."""
    free = Balance((0,) * letters)
    if orbits.is_palindrome:
        words = _palindromes(automaton, letters, n, orbits.renames)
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


def _two_way(automaton: Automaton, letters: int) -> Automaton:
    """This has the same palindromes, and there the map of u decides that of u backwards."""
    return minimal.intersection(automaton, minimal.mirrored(automaton, letters), letters)


def _palindromes(automaton: Automaton, letters: int, n: int, is_in_order: bool) -> Iterator[_Word]:
    """For each middle letter, the maps are the states of an automaton of the first halves."""
    monoid = Plain(_two_way(automaton, letters), letters)
    back = monoid.images(tuple(range(letters)), True)
    for middle in product(range(letters), repeat=n % 2):
        between, cells = [monoid.of_letter[letter] for letter in middle], array("i")
        for at, own in enumerate(monoid.maps):
            cells.append(monoid.passing(1, [own, *between, monoid.maps[back[at]]], 1))
            cells.extend(monoid.after[at])
        halves = _in_order(cells.tobytes(), letters) if is_in_order else cells.tobytes()
        if n > 1 or cells[0]:
            for half in list_words(halves, Balance((0,) * letters), n // 2):
                yield half + middle + half[::-1]


def _by_burnside(monoid: Monoid[Any], orbits: Orbits, terms: int) -> Iterator[int]:
    letters = len(monoid.of_letter)
    classes = list(cycle_types(letters)) if orbits.renames else [(1, tuple(range(letters)))]
    order = sum(size for size, _ in classes) * (1 + orbits.reverses)

    def of_roots(n: int, copies: int) -> int:
        fixed = sum(
            size * _fixed(monoid, orbits, renaming, n, copies) for size, renaming in classes
        )
        return fixed // (order * (n if orbits.rotates else 1))

    for n in range(1, terms + 1):
        powers = filter(moebius, divisors(n) if orbits.is_primitive else [1])
        yield sum(moebius(d) * of_roots(n // d, d) for d in powers)


def _fixed(monoid: Monoid[Any], orbits: Orbits, renaming: _Word, n: int, copies: int) -> int:
    """Add up the words that the symmetries with this renaming fix, and whose `copies` pass."""
    maps, same = monoid.maps, tuple(range(len(renaming)))

    def returning(times: int) -> _Word:
        return tuple(a for a in same if times % cycle_length(renaming, a) == 0)

    def turned(order: int) -> int:
        """The word is u, then u renamed, then that renamed, and so on."""
        images, total = monoid.images(renaming, False), 0
        for at, ways in monoid.ways(returning(order), n // order, copies * order).items():
            pieces = [maps[at]]
            while len(pieces) < (1 if renaming == same else order):
                pieces.append(maps[at := images[at]])
            total += monoid.passing(ways, pieces, copies * order // len(pieces))
        return total

    def reflected(on_axis: int, alphabet: _Word, by: _Word) -> int:
        """The word is u, a letter if one is on the axis, u backwards, and the axis's other one."""
        images, total = monoid.images(by, True), 0
        for axis in product([monoid.of_letter[a] for a in returning(1)], repeat=on_axis):
            for at, ways in monoid.ways(alphabet, (n - on_axis) // 2, 2 * copies).items():
                pieces = maps[at], *axis[:1], maps[images[at]], *axis[1:]
                total += monoid.passing(ways, pieces, copies)
        return total

    if orbits.is_palindrome:
        return reflected(n % 2, returning(1), same)
    total = sum(totient(d) * turned(d) for d in (divisors(n) if orbits.rotates else [1]))
    if not orbits.reverses:
        return total
    mirrors = {n % 2: 1} if not orbits.rotates else {1: n} if n % 2 else {0: n // 2, 2: n // 2}
    return total + sum(k * reflected(axis, returning(2), renaming) for axis, k in mirrors.items())


def _generators(letters: int) -> tuple[list[int], list[int]]:
    """A swap and a cycle generate all permutations of the letters."""
    return [*range(letters)[1::-1], *range(2, letters)], [*range(1, letters), 0]


def cycle_length(renaming: _Word, letter: int) -> int:
    length, at = 1, renaming[letter]
    while at != letter:
        length, at = length + 1, renaming[at]
    return length


def cycle_types(letters: int, lengths: _Word = ()) -> Iterator[tuple[int, _Word]]:
    """Yield for each type of permutation how many have it, and one that does.

    >>> list(cycle_types(3))
    [(1, (0, 1, 2)), (3, (1, 0, 2)), (2, (1, 2, 0))]
    """
    if left := letters - sum(lengths):
        for length in range(1, min([left, *lengths]) + 1):
            yield from cycle_types(letters, (*lengths, length))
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
