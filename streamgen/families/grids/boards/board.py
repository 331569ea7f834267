"""What tilings and sets in graphs have in common: a strip whose length is a function of n."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from streamgen.automata.frontier.sweep import Sweep
from streamgen.names.amounts import Amount, Size, Varying
from streamgen.seam.pictures import Conventions, Picture
from streamgen.seam.statistics import Statistic

MOST_ROWS = 24
_VOWEL = r"\(?(n|8|1[18](?![0-9]))"


@dataclass(frozen=True)
class Board(ABC):
    """One whole definition. The *weight* of an object is its number of tiles, vertices or edges."""

    columns: Size = field(default=Size(), kw_only=True)
    amount: Amount = field(default=Amount.ANY, kw_only=True)
    """The weights that count."""
    extreme: int = field(default=0, kw_only=True)
    """1 if only the objects of the greatest weight count, and -1 for the least."""
    is_square: bool = field(default=False, kw_only=True)
    """It has as many rows as columns, so only what `with_rows` gives can be swept."""

    @property
    @abstractmethod
    def objects(self) -> str:
        """What follows "Number of"."""

    @property
    @abstractmethod
    def reach(self) -> int:
        """The number of columns in which all its parts can show, and one unit of weight fits."""

    @property
    @abstractmethod
    def has_empty(self) -> bool:
        """Whether it is usual to say that there is one object without any column."""

    @property
    @abstractmethod
    def conventions(self) -> Conventions: ...

    @property
    @abstractmethod
    def statistics(self) -> tuple[Statistic, ...]: ...

    @abstractmethod
    def counted_in(self, statistic: Statistic, letter: Any) -> int:
        """What one move of its sweep adds to a statistic other than the weight."""

    @abstractmethod
    def value(self, statistic: Statistic, listed: tuple[Any, ...]) -> int:
        """Read such a statistic off a whole object."""

    @abstractmethod
    def cells(self, columns: int) -> int:
        """The number of cells or vertices. No statistic but the weight can be greater."""

    @abstractmethod
    def with_rows(self, rows: int) -> "Board":
        """The same on a strip of so many rows. Only a square board is asked."""

    @abstractmethod
    def sweep(self) -> Sweep: ...

    @abstractmethod
    def normal_form(self) -> bytes | None:
        """Bytes that only the same objects share, or None if there are surely none."""

    @abstractmethod
    def listed(self, letters: list[Any], columns: int) -> tuple[Any, ...]:
        """Turn a run of its sweep into a plain tuple."""

    @abstractmethod
    def notation(self, listed: tuple[Any, ...]) -> str: ...

    @abstractmethod
    def draw(self, listed: tuple[Any, ...], columns: int) -> Picture: ...

    def narrower(self) -> Iterator[Sweep]:
        """Yield the sweeps of its first 1, 2, … rows, if their growth foretells its own size."""
        return iter(())

    def sides(self, rows: int) -> str:
        return f"{side(self.columns) if self.is_square else rows} X {side(self.columns)}"

    @property
    def threshold(self) -> int:
        amount = self.amount
        weight = abs(amount.size.plus) + 1 if isinstance(amount, Varying) else amount.span
        return max(0, -((self.columns.plus - self.reach * weight) // self.columns.times))

    @property
    def a0(self) -> int | None:
        """The count at n = 0, where that leaves no column."""
        return int(0 in self.amount.at(0)) if self.has_empty and not self.columns.plus else None


def side(size: Size) -> str:
    """Write a size as a side of a board, or before a hyphen."""
    return f"({size})" if size.plus else str(size)


def a_or_an(text: str) -> str:
    """Put the article before a text that starts with a side of a board."""
    return f"{'an' if re.match(_VOWEL, text) else 'a'} {text}"
