"""Rules about whole rows, columns and diagonals. Each is a machine that reads a line."""

from abc import abstractmethod
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

from streamgen.automata.machines import Machine
from streamgen.families.grids.arrays import directions
from streamgen.families.grids.arrays.checks import Check, Lexical, Line
from streamgen.families.grids.arrays.directions import DIRECTIONS, Cells
from streamgen.families.grids.arrays.numbers import COMPARISONS, Numbers
from streamgen.families.grids.arrays.rules import Rule
from streamgen.names.amounts import Amount

BEFORE = dict(
    zip(
        DIRECTIONS,
        (
            "to its left",
            "above it",
            "diagonally to its northwest",
            "antidiagonally to its northeast",
        ),
        strict=True,
    )
)
"""Where the cells are that come before one in its line."""


@dataclass(frozen=True, slots=True)
class _OfLines(Rule):
    directions: Cells

    def checks(self, values: int) -> list[Check]:
        machine = Machine(None, self._step, self._end)
        return [Line(each, machine) for each in self.directions]

    @abstractmethod
    def _step(self, state: Any, x: int) -> tuple[Hashable, int]:
        """From the state None at the start, to the next state and whether this is a fault."""

    def _end(self, state: Any) -> int:
        return 0


@dataclass(frozen=True, slots=True)
class Monotone(_OfLines):
    comparison: str

    def _step(self, state: Any, x: int) -> tuple[Hashable, int]:
        return x, state is not None and not COMPARISONS[self.comparison].holds(state, x)

    @property
    def words(self) -> str:
        return f"{directions.lines(self.directions, 's')} {COMPARISONS[self.comparison].trend}"


@dataclass(frozen=True, slots=True)
class Unimodal(_OfLines):
    """A line never rises after it has fallen."""

    def _step(self, state: Any, x: int) -> tuple[Hashable, int]:
        last, has_fallen = state or (0, False)
        return (x, has_fallen or x < last), has_fallen and x > last

    @property
    def words(self) -> str:
        return f"{directions.lines(self.directions, 's')} unimodal"

    @property
    def reach(self) -> int:
        return 3


@dataclass(frozen=True, slots=True)
class Summing(_OfLines):
    sums: Numbers
    value: int | None = None
    """With one, it is the number of cells with this value that is taken for the sum."""

    def _step(self, state: Any, x: int) -> tuple[Hashable, int]:
        amount = self.sums.amount
        total = amount.reduced((state or 0) + (x if self.value is None else x == self.value))
        return total, amount.is_finite and total >= amount.start

    def _end(self, state: Any) -> int:
        return state not in self.sums.amount

    @property
    def words(self) -> str:
        lines = directions.lines(self.directions)
        if self.value is None:
            return f"{lines} sums {self.sums}"
        return f"every {lines} having number of {self.value}'s {self.sums}"

    @property
    def mentioned(self) -> list[int]:
        return [self.value or 0]

    @property
    def reach(self) -> int:
        return self.sums.amount.span

    @property
    def needs_a_cell(self) -> bool:
        return True


@dataclass(frozen=True, slots=True)
class Divisible(_OfLines):
    """A line, as a numeral that starts at the top or the left, is a multiple or is none."""

    multiples: Numbers
    base: int

    def _step(self, state: Any, x: int) -> tuple[Hashable, int]:
        return ((state or 0) * self.base + x) % self.multiples.modulus, 0

    def _end(self, state: Any) -> int:
        return state not in self.multiples

    @property
    def words(self) -> str:
        return (
            f"every {directions.lines(self.directions)} {'not ' * (0 not in self.multiples)}"
            f"divisible by {self.multiples.modulus}, read as a base-{self.base} number "
            "with top and left being the most significant digits"
        )

    @property
    def reach(self) -> int:
        return self.multiples.modulus

    @property
    def needs_a_cell(self) -> bool:
        return True


@dataclass(frozen=True, slots=True)
class Repeats(_OfLines):
    """A value is *repeated* where it follows itself. Each compares so with the one before it."""

    comparison: str

    def _step(self, state: Any, x: int) -> tuple[Hashable, int]:
        last, repeated = state or (None, None)
        if x != last:
            return (x, repeated), 0
        return (x, x), repeated is not None and not COMPARISONS[self.comparison].holds(x, repeated)

    @property
    def words(self) -> str:
        lines, compared = directions.lines(self.directions), COMPARISONS[self.comparison].words
        return f"every repeated value in every {lines} {compared} the previous repeated value"

    @property
    def reach(self) -> int:
        return 5


@dataclass(frozen=True, slots=True)
class RunningSum(_OfLines):
    """No cell is congruent to a constant plus the cells before it, in one direction."""

    plus: int
    modulus: int

    def _step(self, state: Any, x: int) -> tuple[Hashable, int]:
        total = self.plus % self.modulus if state is None else state
        return (total + x) % self.modulus, x == total

    @property
    def words(self) -> str:
        [where] = map(BEFORE.get, self.directions)
        total = f"{self.plus} plus the sum of the elements {where}"
        return f"no element equal to {total}, modulo {self.modulus}"

    @property
    def reach(self) -> int:
        return self.modulus


@dataclass(frozen=True, slots=True)
class Sorted(Rule):
    """Rows or columns, as words, compare so with the next. `outer` pairs in all do not."""

    orders: tuple[tuple[Cells, str], ...]

    def checks(self, values: int) -> list[Check]:
        return [Lexical(each, COMPARISONS[by].holds) for lines, by in self.orders for each in lines]

    @property
    def words(self) -> str:
        said = " and ".join(
            f"{directions.lines(lines, 's')} lexicographically {COMPARISONS[comparison].trend}"
            for lines, comparison in self.orders
        )
        if self.outer is Amount.NONE:
            return said
        noun = "mistake" if self.outer.is_singular else "mistakes"
        return f"{said}, but with {self.outer.before(noun)}"

    @property
    def needs_a_cell(self) -> bool:
        return not all(COMPARISONS[comparison].holds(0, 0) for _, comparison in self.orders)
