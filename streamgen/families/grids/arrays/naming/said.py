"""The pieces of which the meaning of an array's name is made."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple, TypeAlias, TypeVar

from streamgen.automata.grid_watchers import Cell
from streamgen.families.grids.arrays.directions import Cells
from streamgen.families.grids.arrays.rules import Rule
from streamgen.names.amounts import Size

_T = TypeVar("_T")


class Shape(NamedTuple):
    rows: Size | int
    columns: Size | int


class Values(NamedTuple):
    """The numbers 0, 1, …, of which there are so `many`."""

    many: int


class Colours(Values):
    """The values of "3-colorings", a noun that leaves open whether neighbours must differ."""


class Marked(NamedTuple):
    """The value of which a triangle's arrays have k."""

    value: int


class Letter(NamedTuple):
    """A value in a pattern. If it `is_relative`, it is added to a z that may be any value."""

    value: int
    is_relative: bool = False


class Directions(tuple[Cell, ...]):
    """Some of the four, in order."""

    is_conjoined = False
    """They were joined by "and"."""


class Offsets(tuple[Cell, ...]):
    """The steps from a cell to its neighbours, sorted."""


class Setting(NamedTuple):
    """What the rest of a name tells one of its conditions."""

    values: int
    least: Cell
    """The rows and the columns at n = 1."""
    adjacent: Callable[[], Cells]
    """Gives the directions in which cells are adjacent, where a condition does not say."""


Condition: TypeAlias = Rule | Directions | Callable[[Setting], Iterable[Rule]]
"""Bare directions are those in which one condition has called cells adjacent."""


def pick(parts: Sequence[Any], kind: type[_T]) -> _T | None:
    """Find a part by its type, where a rule of the grammar has optional ones."""
    return next((each for each in parts if type(each) is kind), None)
