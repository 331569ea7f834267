"""Paths are counted, listed and keyed by their automaton and their lattice."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cached_property, partial
from itertools import chain, islice, permutations
from typing import TYPE_CHECKING, Any

from streamgen.automata.lattice import Lattice
from streamgen.automata.machines import Automaton
from streamgen.automata.transfer import states_of
from streamgen.automata.walks import count_paths, list_paths
from streamgen.automata.weighted_walks import weigh_paths
from streamgen.families.paths.definition import Path
from streamgen.families.paths.drawing import drawn
from streamgen.families.paths.features import Height
from streamgen.families.paths.found import Found
from streamgen.families.paths.languages import bands_for, language, lattice_for, least_language
from streamgen.families.paths.quantities import Quantity
from streamgen.families.paths.species import PathRestriction, Step, written
from streamgen.restrictions.specified import CountedSpecified
from streamgen.rows import Row
from streamgen.seam.lengths import LINE, MEDIUM, Length
from streamgen.seam.pictures import Conventions, Picture
from streamgen.seam.statistics import Statistic

if TYPE_CHECKING:
    from streamgen.series.functions import Series

_MOST_IN_GALLERY, _LONGEST_IN_GALLERY = 1 << 17, 40
_MANY_TERMS = 150
"""From so many on, it pays to derive a recurrence."""


class CountedPath(Path, CountedSpecified):
    def terms(self, count: int, saves_memory: bool = False) -> Iterator[int]:
        return chain.from_iterable(self._stretches(count))

    def rows(self, statistic: Statistic, count: int) -> Iterator[list[int]]:
        lengths = self._lengths(count)
        yield from ([] for _ in range(count - len(lengths)))
        if lengths:
            yield from islice(self._rows(statistic, lengths[-1]), lengths.start, None, lengths.step)

    def row_at_zero(self, statistic: Statistic) -> Row | None:
        if (length := self.variant.length.plus) > 0:
            return next(islice(self._rows(statistic, length), length, None))
        return super().row_at_zero(statistic)

    def value(self, statistic: Statistic, listed: tuple[Any, ...]) -> int:
        path = [self._steps[each][0] for each in listed]
        return self._quantity(statistic, len(path)).value(self.variant, path)

    def series(self) -> "Series | None":
        from streamgen.families.paths.generating import path_series

        return path_series(self.variant, self._restrictions)

    def total_series(self, statistic: Statistic) -> "Series | None":
        from streamgen.families.paths.generating import path_total

        return path_total(self.variant, self._restrictions, statistic.what)

    def recurrence_bound_by(self, statistic: Statistic) -> int:
        """The transfer matrix has a row for each state of the statistic's finder too."""
        things = statistic.what
        if not isinstance(things, PathRestriction) or not things.is_periodic:
            return 0
        bound = self.recurrence_bound
        return bound and bound * Found(things).states(self.variant, self._heights)

    @property
    def a0(self) -> int | None:
        length = self.variant.length.plus
        if length > 0:
            return next(islice(count_paths(*self._machine(length), length), length, None))
        return None if length else super().a0

    @property
    def is_incremental(self) -> bool:
        return True

    @property
    def length(self) -> Length:
        """The points of a walk grow as a power of its length, so slow growth would be dear."""
        return MEDIUM if self.variant.axes[1:] else LINE

    @property
    def recurrence_bound(self) -> int:
        """Below a ceiling, the transfer matrix has a row for each state, height and part of a step.

        Every kth term obeys a recurrence of no higher order.
        """
        heights = self._heights
        is_regular = all(each.is_periodic for each in self._restrictions)
        if not heights or not is_regular or self.variant.length.at(1) < 0:
            return 0
        automaton, lattice = self._machine(0)
        states = states_of(automaton, len(lattice.moves) * lattice.bands)
        return max(1, states - 1) * heights * max(move.width for move in lattice.moves)

    @property
    def largest(self) -> int:
        """Even without any bound or restriction, the paths of this size are few enough."""
        moves, length = [step.move for step in self.variant.steps], self.variant.length
        totals = [1]
        while totals[-1] <= _MOST_IN_GALLERY and len(totals) <= _LONGEST_IN_GALLERY:
            totals.append(sum(m.ways * totals[-m.width] for m in moves if m.width <= len(totals)))
        return max(0, (len(totals) - 2 - length.plus) // length.times)

    def objects(self, n: int) -> list[tuple[Any, ...]]:
        return list(self.listing(n))

    def listing(self, n: int) -> Iterator[tuple[Any, ...]]:
        """A step is its letter, with its colour if it has one, or else its vector."""
        steps, length = self.variant.steps, self.variant.length.at(n)
        for path in list_paths(*self._machine(length), length) if length >= 0 else ():
            yield tuple([_listed(steps[step], colour) for step, colour in path])

    def notation(self, listed: tuple[Any, ...]) -> str:
        return "".join(each if isinstance(each, str) else written(each) for each in listed)

    def draw(self, example: tuple[Any, ...]) -> Picture:
        taken = (self._steps[each] for each in example)
        steps = [(self.variant.steps[place].vector, colour) for place, colour in taken]
        text = self.notation(example) or "(empty)"
        return drawn(steps, text, (step.vector for step in self.variant.steps))

    @property
    def conventions(self) -> Conventions:
        return Conventions("path")

    def _normal_form(self) -> bytes | None:
        if self.variant.kinds:
            return least_language(self.variant, self._restrictions)
        return self._least_moves()

    def _least_moves(self) -> bytes:
        """Write a set of steps without the axes that refuse no path, under its symmetries.

        The axes can change places, and a path that ends at the origin can be walked backwards.
        """
        species, (_, lattice) = self.variant, self._machine(0)
        active = [place for place in range(len(species.axes)) if not lattice.is_idle(place)]
        signs = (1, -1) if all(axis.end == 0 for axis in species.axes) else (1,)
        forms = []
        for order in permutations(active):
            for sign in signs:
                moves = Counter((w, *(sign * s[at] for at in order)) for w, s, _ in lattice.moves)
                forms.append(repr(([species.axes[at] for at in order], sorted(moves.items()))))
        return f"{species.length}{min(forms)}".encode()

    @property
    def _restrictions(self) -> tuple[Any, ...]:
        return tuple(self.restrictions)

    @cached_property
    def _steps(self) -> dict[Any, tuple[int, int]]:
        """The place and the colour of each step, as it is listed."""
        return {
            _listed(step, colour): (place, colour)
            for place, step in enumerate(self.variant.steps)
            for colour in range(step.move.ways)
        }

    @property
    def _heights(self) -> int:
        """How many heights there are below its ceiling, or 0 if it has none."""
        bounded = (each.outer for each in self.restrictions if isinstance(each, Height))
        return min((each.start for each in bounded if each.is_finite), default=0)

    def _stretches(self, count: int) -> Iterator[Iterable[int]]:
        lengths = self._lengths(count)
        yield [0] * (count - len(lengths))
        if len(lengths) >= _MANY_TERMS:
            yield self._many(lengths)
        elif lengths:
            counts = self._counts(lengths[-1], lengths[-1])
            yield islice(counts, lengths.start, None, lengths.step)

    def _many(self, lengths: range) -> Iterator[int]:
        from streamgen.families.paths.passages import grammar_of, split_by_parity
        from streamgen.series.continuation import Parity, continued

        halves, (parity, others) = None, split_by_parity(self._restrictions)
        if parity:
            every = partial(grammar_of, self.variant, others)
            halves = Parity(every, partial(every, Found(parity)), 1 in parity.finds)
        grammar = partial(grammar_of, self.variant, self._restrictions)
        return continued(partial(self._counts, lengths[-1]), grammar, lengths, halves)

    def _lengths(self, count: int) -> range:
        """The lengths for n = 1, …, `count`, without the first ones if those are negative."""
        length = self.variant.length
        lengths = range(length.at(1), length.at(count) + 1, length.times)
        return lengths[bisect_left(lengths, 0) :]

    def _counts(self, longest: int, length: int) -> Iterator[int]:
        """Count those of each length up to `length`, by the machine that serves the `longest`."""
        return count_paths(*self._machine(longest), length)

    def _rows(self, statistic: Statistic, length: int) -> Iterator[list[int]]:
        weight = self._quantity(statistic, length).weight(self.variant)
        return weigh_paths(*self._machine(length), weight, length)

    def _quantity(self, statistic: Statistic, length: int) -> Quantity:
        """It serves the paths up to this length."""
        what: PathRestriction | Quantity = statistic.what
        if isinstance(what, PathRestriction):
            return Found(what.up_to(length, self.variant.steepest))
        return what

    def _machine(self, length: int) -> tuple[Automaton, Lattice]:
        """They serve the paths up to this length."""
        species = self.variant
        restrictions = tuple([each.up_to(length, species.steepest) for each in self._restrictions])
        bands = bands_for(species, restrictions)
        return language(species, restrictions, bands), lattice_for(species, bands)


def _listed(step: Step, colour: int) -> Any:
    return f"{step.letter}{colour + 1}" if step.move.ways > 1 else step.letter or step.vector
