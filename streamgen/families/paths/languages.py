"""The minimal automaton of the paths that obey some restrictions.

A letter is a step together with the *band* of the height at which it ends. Two heights share a
band if no restriction tells them apart, so "no peak at height 50" has only two.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from math import lcm
from typing import NamedTuple

from streamgen.automata import minimal
from streamgen.automata.lattice import Lattice
from streamgen.automata.machines import Automaton, Machine, explored
from streamgen.automata.transfer import states_of
from streamgen.families.paths.species import Finder, PathRestriction, PathSpecies
from streamgen.families.words.languages import automaton_of
from streamgen.logic.syntax import MAX_K
from streamgen.names.amounts import Amount
from streamgen.names.said import UncountableError

MOST_LETTERS, MOST_STATES = 64, 20_000
_MOST_PAIRS = 2_000_000
_TOLD_APART = 6
"""Keys tell apart at least the heights below this, so that most are over one alphabet."""


class Bands(NamedTuple):
    start: int
    numbers: tuple[int, ...]
    """The band of each height. From `start` on they repeat."""

    def of(self, height: int) -> int:
        start, numbers = self
        height = abs(height)
        return numbers[
            height if height < start else (height - start) % len(numbers[start:]) + start
        ]

    @property
    def heights(self) -> list[int]:
        """One of each band."""
        return [self.numbers.index(band) for band in range(max(self.numbers) + 1)]


def bands_for(species: PathSpecies, restrictions: Iterable[PathRestriction]) -> Bands:
    """Find the fewest bands that serve some restrictions.

    Raises:
        UncountableError: They are too many.
    """
    bands = _coarsest(_asked(species, restrictions))
    if len(species.steps) * len(bands.heights) > MOST_LETTERS:
        raise UncountableError(
            f"the steps times the kinds of height that are told apart can be at most {MOST_LETTERS}"
        )
    return bands


def lattice_for(species: PathSpecies, bands: Bands) -> Lattice:
    """Give the lattice whose letters are those of the `language` with these bands."""
    moves = tuple(step.move for step in species.steps)
    return Lattice(moves, species.axes, len(bands.heights), bands.of)


@lru_cache(1 << 11)
def language(
    species: PathSpecies, restrictions: tuple[PathRestriction, ...], bands: Bands
) -> Automaton:
    """It leaves the floor and the end to the counter. Raises `UncountableError` if too large."""
    if restrictions:
        before = language(species, restrictions[:-1], bands)
        return _both(species, before, _of_one(species, restrictions[-1], bands), bands)
    found = _built(species, Finder(0, lambda *_: (0, 0)), Amount.ANY, bands)
    for each in species.given:
        found = _both(species, found, _of_one(species, each, bands), bands)
    return found


def least_language(species: PathSpecies, restrictions: Sequence[PathRestriction]) -> bytes | None:
    """Give bytes that only the same paths or their mirror images share, or None if there are none.

    The words whose bands cannot follow one another are left out, which shows more to be equal.
    """
    asked = _asked(species, restrictions)
    start = max([_TOLD_APART, *(each.start for each in asked)])
    bands = Bands(start, tuple(range(start + lcm(2, *(each.period for each in asked)))))
    ways = [tuple(restrictions)]
    if species.mirror:
        ways.append(tuple(each.mirrored(species) for each in restrictions))
    feasible = _feasible(species, bands)
    least = min(_both(species, feasible, language(species, each, bands), bands) for each in ways)
    return (
        None
        if states_of(least, _letters(species, bands)) == 1
        else bytes([start, len(bands.numbers)]) + least
    )


def _asked(species: PathSpecies, restrictions: Iterable[PathRestriction]) -> frozenset[Amount]:
    return frozenset(h for each in (*species.given, *restrictions) for h in each.asked_heights)


@lru_cache(1 << 10)
def _coarsest(sets: frozenset[Amount]) -> Bands:
    start, period = max([0, *(s.start for s in sets)]), lcm(*(s.period for s in sets))
    if period > MAX_K:
        raise UncountableError(f"the moduli of heights together are past the limit of {MAX_K}")
    numbers: dict[tuple[bool, ...], int] = {}
    signatures = (tuple(height in each for each in sets) for height in range(start + period))
    return Bands(start, tuple(numbers.setdefault(each, len(numbers)) for each in signatures))


def _letters(species: PathSpecies, bands: Bands) -> int:
    return len(species.steps) * (max(bands.numbers) + 1)


def _both(species: PathSpecies, one: Automaton, other: Automaton, bands: Bands) -> Automaton:
    letters = _letters(species, bands)
    if states_of(one, letters) * states_of(other, letters) <= _MOST_PAIRS:
        both = minimal.intersection(one, other, letters)
        if states_of(both, letters) <= MOST_STATES:
            return both
    raise UncountableError(f"these conditions together take over {MOST_STATES:,} states")


@lru_cache(1 << 15)
def _of_one(species: PathSpecies, restriction: PathRestriction, bands: Bands) -> Automaton:
    return _built(species, restriction.finder(species), restriction.finds, bands)


def _built(species: PathSpecies, finder: Finder, amount: Amount, bands: Bands) -> Automaton:
    read = [(step, height) for step in range(len(species.steps)) for height in bands.heights]
    machine = Machine(finder.start, lambda state, at: finder.step(state, *read[at]), finder.end)
    table = explored(machine, len(read))
    if len(table) // (2 * len(read) + 1) * amount.span > MOST_STATES:
        raise UncountableError(f"one condition takes over {MOST_STATES:,} states")
    return automaton_of(table, amount, len(read))


@lru_cache(1 << 8)
def _feasible(species: PathSpecies, bands: Bands) -> Automaton:
    """Accept the nonempty words in which each step can lead from the last band to its own."""
    [(floor, end)], top = species.axes, 2 * len(bands.numbers)
    heights = range(-top if floor is None else floor, top)
    possible = {
        (bands.of(height), place, bands.of(height + step.move.shift[0]))
        for height in heights
        for place, step in enumerate(species.steps)
        if height + step.move.shift[0] >= heights.start
    }
    finder = Finder(
        None,
        lambda last, step, height: (height, (last or 0, step, height) not in possible),
        lambda last: last is None or end not in (None, last),
    )
    return _built(species, finder, Amount.NONE, bands)
