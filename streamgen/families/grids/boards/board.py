"""What tilings and sets in graphs have in common: a strip whose length is a function of n."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import Any

from streamgen.automata.frontier.sweep import Sweep
from streamgen.names.amounts import Amount, Size, Varying
from streamgen.seam.pictures import Conventions, Picture


@dataclass(frozen=True)
class Board(ABC):
    """One whole definition. The *weight* of an object is its number of tiles, vertices or edges."""

    columns: Size = field(default=Size(), kw_only=True)
    amount: Amount = field(default=Amount.ANY, kw_only=True)
    """The weights that count."""
    extreme: int = field(default=0, kw_only=True)
    """1 if only the objects of the greatest weight count, and -1 for the least."""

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
    """Put the article before a text that starts with a number below 80."""
    return f"{'an' if text.split()[0] in ('8', '11', '18') else 'a'} {text}"
