"""The terms and the objects of arrays under some rules."""

from collections.abc import Callable, Iterator
from functools import cache, cached_property, lru_cache
from itertools import islice, product
from typing import Any

from streamgen.automata.grid import GridAutomaton, Tally, automaton_of
from streamgen.automata.growth import is_hopeless
from streamgen.errors import InputError
from streamgen.families.grids.arrays.checks import Array, Frame
from streamgen.families.grids.arrays.definition import Ruled
from streamgen.families.grids.arrays.drawing import picture_of, rows_of
from streamgen.families.grids.arrays.rules import Rule
from streamgen.restrictions.named import Named
from streamgen.restrictions.specified import CountedSpecified
from streamgen.seam.pictures import Conventions, Picture
from streamgen.seam.statistics import Statistic

MOST_STATES = 1_500_000
_MOST_BYTES = 100_000_000
"""For the states' registers and transitions. So an involved definition gets fewer states."""
_ROW_BYTES = 200_000_000
"""For the polynomials of one column's states."""
_WIDE = 10
"""From this width on, which is past the mined ones, narrower arrays are tried first."""
_COMPARED = 2_000
"""Past so many states two definitions seldom have the same arrays, so the key is the name."""
_ENUMERATED = 1 << 13
"""How many arrays are tried for a gallery. For a single row it may be twice as many."""


class Counted(Ruled, CountedSpecified):
    def terms(self, count: int, saves_memory: bool = False) -> Iterator[int]:
        if self.variant.frame.width:
            yield from islice(self._lumped.counts(), count)
            return
        for n in range(1, count + 1):
            yield next(islice(self._automaton(n).counts(), n - 1, None))

    def rows(self, statistic: Statistic, count: int) -> Iterator[list[int]]:
        weights = statistic.what
        if self.variant.frame.width:
            yield from islice(_by_weight(self._weighted(weights), weights), count)
            return
        for n in range(1, count + 1):
            yield next(islice(_by_weight(self._automaton(n).lumped(weights), weights), n - 1, None))

    def value(self, statistic: Statistic, listed: Array) -> int:
        return sum(statistic.what[cell] for row in listed for cell in row)

    def recurrence_bound_by(self, statistic: Statistic) -> int:
        return len(self._weighted(statistic.what).accepts) if self.variant.frame.width else 0

    @property
    def is_incremental(self) -> bool:
        return True

    @property
    def recurrence_bound(self) -> int:
        return len(self._lumped.accepts) if self.variant.frame.width else 0

    @property
    def largest(self) -> int:
        values, width, _ = self.variant.frame
        return sum(values ** (n * (width or n)) <= _ENUMERATED << (n == 1) for n in range(1, 14))

    def objects(self, n: int) -> list[Array]:
        values, width, is_transposed = self.variant.frame
        rows, columns = (width, n) if is_transposed else (n, width or n)
        checks = [(rule.outer, list(rule.checks(values))) for rule in self.rules]
        return [
            array
            for array in product(product(range(values), repeat=columns), repeat=rows)
            if all(sum(each.faults(array) for each in own) in allowed for allowed, own in checks)
        ]

    def listing(self, n: int) -> Iterator[Array]:
        width = self.variant.frame.width or n
        for cells in self._automaton(n).minimal().grids(n):
            if self.variant.frame.is_transposed:
                yield tuple(cells[row::width] for row in range(width))
            else:
                yield tuple(cells[at : at + width] for at in range(0, len(cells), width))

    def notation(self, listed: tuple[Any, ...]) -> str:
        return " / ".join(rows_of(listed, self.variant.frame.values))

    def draw(self, example: Array) -> Picture:
        return picture_of(example, self.variant.frame.values)

    @property
    def conventions(self) -> Conventions:
        return Conventions("array")

    def _normal_form(self) -> bytes | None:
        frame = self.variant.frame
        tallies = [_tally(rule, frame) for rule in self.rules]
        if not (found := automaton_of(tallies, frame.values, frame.width, _COMPARED)):
            return self.name.encode()
        tables, accepts, _ = found.minimal()
        return (
            repr(list(map(len, tables))).encode() + b"".join(tables) + accepts if accepts else None
        )

    @cached_property
    def _lumped(self) -> GridAutomaton:
        return self._automaton(0).lumped()

    @cached_property
    def _weighted(self) -> Callable[[bytes], GridAutomaton]:
        return cache(self._automaton(0).minimal().lumped)

    def _automaton(self, n: int) -> GridAutomaton:
        """Only that of square arrays depends on n."""
        frame = self.variant.frame._replace(width=self.variant.frame.width or n)
        tallies = [_tally(rule, frame) for rule in self.rules]
        registers = sum(len(each.route.sources) for tally in tallies for each in tally.watchers)
        most = min(MOST_STATES, _MOST_BYTES // (2 * registers + 4 * frame.values))
        narrower = range(1, frame.width) if self.variant.frame.width >= _WIDE else ()
        if not is_hopeless(narrower, self._states, frame.width, most) and (
            found := automaton_of(tallies, frame.values, frame.width, most)
        ):
            return found
        raise InputError(
            f"at width {frame.width}, the automaton of these arrays is past the limit of "
            f"{most:,} states"
        )

    def _states(self, width: int, cap: int) -> int:
        frame = self.variant.frame._replace(width=width)
        found = automaton_of([_tally(rule, frame) for rule in self.rules], frame.values, width, cap)
        return sum(map(len, found.tables)) // (4 * frame.values) if found else cap


class Share(Named):
    """Half of some arrays, or 1/m of them, counted as those that start with 0."""

    @property
    def statistics(self) -> tuple[Statistic, ...]:
        """Those that start with 0 are not half of the arrays with k 1's."""
        return ()


def _by_weight(automaton: GridAutomaton, weights: bytes) -> Iterator[list[int]]:
    yield from automaton.by_weight(weights, _ROW_BYTES)
    raise InputError(f"the next row of this triangle needs over {_ROW_BYTES // 10**6} MB")


@lru_cache(1 << 10)
def _tally(rule: Rule, frame: Frame) -> Tally:
    watchers = [each.watcher(frame) for each in rule.checks(frame.values)]
    return Tally(watchers, [k in rule.outer for k in range(rule.outer.span)], rule.outer.start)
