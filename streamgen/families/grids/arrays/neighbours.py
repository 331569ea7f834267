"""Rules by which each cell is compared with its neighbours."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from streamgen.families.grids.arrays import directions
from streamgen.families.grids.arrays.checks import Around, Check
from streamgen.families.grids.arrays.directions import Cells
from streamgen.families.grids.arrays.numbers import COMPARISONS
from streamgen.families.grids.arrays.rules import Rule
from streamgen.names.amounts import Amount, listed, spelled

SHARES: dict[str, Callable[[int, int], bool]] = {
    "a strict majority": lambda linked, existing: 2 * linked > existing,
    "at least half": lambda linked, existing: 2 * linked >= existing,
    "all": lambda linked, existing: linked == existing,
}
"""Amounts that depend on how many neighbours a cell has, which at an edge is fewer."""
_CONVERSES = {"<": ">", ">": "<", "<=": ">=", ">=": "<="}


class Link(NamedTuple):
    """How a neighbour compares with `times` * x + `plus`, where x is the cell's own value."""

    comparison: str = "="
    times: int = 1
    plus: int = 0
    modulus: int = 0

    def holds(self, x: int, y: int) -> bool:
        term = self.times * x + self.plus
        return COMPARISONS[self.comparison].holds(y, term % self.modulus if self.modulus else term)

    @property
    def converse(self) -> "Link":
        """A cell is less than a neighbour if the neighbour is greater."""
        return self._replace(comparison=_CONVERSES.get(self.comparison, self.comparison))

    def __str__(self) -> str:
        shift = f" {'plus' if self.plus > 0 else 'minus'} {abs(self.plus)}" * bool(self.plus)
        term = (str(self.plus), f"itself{shift}", f"{self.plus} minus itself")[self.times]
        modulus = f" mod {self.modulus}" * bool(self.modulus)
        return f"{COMPARISONS[self.comparison].words} {term}{modulus}"


class Subject(NamedTuple):
    """The cells that a rule is about: all, those with one value, or those that are not 0."""

    value: int | None = None
    is_nonzero: bool = False

    def __str__(self) -> str:
        return f"{'nonzero ' * self.is_nonzero}element" if self.value is None else str(self.value)


@dataclass(frozen=True, slots=True)
class Neighbours(Rule):
    """Every cell, or none, has a `share` of its neighbours linked to it, but for `outer` cells.

    >>> king = directions.both_ways(directions.DIRECTIONS)
    >>> neighbours(Subject(1), Link(), [0, 1, 2], king).words
    'every 1 equal to at most two of its king-move neighbors'
    """

    subject: Subject
    link: Link
    share: tuple[int, ...] | str
    """The numbers that are meant, or one of `SHARES`."""
    offsets: Cells
    is_denied: bool = False

    def checks(self, values: int) -> list[Check]:
        share, (value, is_nonzero) = self.share, self.subject
        meets = SHARES[share] if isinstance(share, str) else lambda linked, _: linked in share

        def is_fault(linked: int, existing: int) -> bool:
            return meets(linked, existing) == self.is_denied

        subjects = range(is_nonzero, values) if value is None else [value]
        return [Around(self.offsets, subjects, self.link.holds, is_fault)]

    @property
    def words(self) -> str:
        subject = f"{'no' if self.is_denied else 'every'} {self.subject}"
        near = f"{self._share} of its {directions.neighbours(self.offsets)}"
        if self.link == Link(self.link.comparison):
            said = f"{subject} {COMPARISONS[self.link.converse.comparison].words} {near}"
        else:
            said = f"{subject} having {near} {self.link}"
        if self.outer is Amount.NONE:
            return said
        noun = "element" if self.outer.is_singular else "elements"
        return f"{said}, with the exception of {self.outer.before(noun)}"

    @property
    def mentioned(self) -> list[int]:
        return [self.subject.value or 0, 0 if self.link.times else self.link.plus]

    @property
    def reach(self) -> int:
        return 1 + 2 * max(abs(step) for offset in self.offsets for step in offset)

    @property
    def _share(self) -> str:
        share, most = self.share, len(self.offsets)
        if isinstance(share, str):
            return share
        if share == tuple(range(share[0], most + 1)):
            return "any" if self.is_denied else f"at least {spelled(share[0])}"
        if share[1:] and share == tuple(range(len(share))):
            return f"at most {spelled(share[-1])}"
        return f"exactly {listed(share, 'or') if share[1:] else spelled(share[0])}"


def neighbours(
    subject: Subject,
    link: Link,
    counts: Iterable[int],
    offsets: Cells,
    exceptions: Amount = Amount.NONE,
) -> Neighbours:
    """Make the rule that every cell has one of some numbers of links, in its canonical form."""
    if subject.value is not None and link[1:] == (0, subject.value, 0):
        link = Link(link.comparison)
    share = tuple(counts)
    if is_denied := share == (0,):
        share = tuple(range(1, len(offsets) + 1))
    return Neighbours(exceptions, subject, link, share, offsets, is_denied)


def unequal(offsets: Cells) -> Neighbours:
    """The rule of a proper colouring."""
    return neighbours(Subject(), Link(), [0], offsets)
