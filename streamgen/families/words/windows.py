"""Restrictions on a letter and its neighbours, which are checked through a sliding window."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Self, TypeAlias

from streamgen.automata.machines import Machine
from streamgen.families.words.letters import Regular, WordVariant, statistic_of
from streamgen.names.amounts import Amount
from streamgen.restrictions.elements import ITSELF, Elements
from streamgen.seam.statistics import Statistic

_Word: TypeAlias = tuple[int, ...]

BEYOND = 99
"""Stands for a letter past an end of the word. It meets no condition."""


def by_windows(variant: WordVariant, width: int, test: Callable[[_Word], int]) -> Machine:
    """Count the blocks of so many letters that pass a test, round the circle or past the ends."""

    def passing(letters: _Word, starts: int) -> int:
        return sum(test(letters[start : start + width]) for start in range(starts))

    margin = (BEYOND,) * (width - 1)
    if not variant.is_cyclic:
        return Machine(
            margin,
            lambda last, a: ((*last, a)[1:], test((*last, a))),
            lambda last: passing(last + margin, len(margin)),
        )

    def read(ends: tuple[_Word, _Word], letter: int) -> tuple[tuple[_Word, _Word], int]:
        first, window = ends[0], (*ends[1], letter)
        return ((first, window[1:]), test(window)) if window[width - 1 :] else ((window, window), 0)

    return Machine(((), ()), read, lambda ends: passing(ends[1] + ends[0] * width, len(ends[1])))


@dataclass(frozen=True, slots=True)
class Letters(Elements[WordVariant], Regular):
    @classmethod
    def listed(cls, variant: WordVariant, most: int) -> Iterator[tuple[int, Self]]:
        """A link to just any letter would say nothing but where the word ends."""
        listed = super(Letters, cls).listed(variant, most)
        return ((cost, each) for cost, each in listed if each.target or not each.is_linking)

    def as_statistic(self, variant: WordVariant) -> Statistic:
        span = self.inner.span + 1 if self.is_linking else 1
        return statistic_of(self, variant, self._counted(variant), span)

    def machine(self, variant: WordVariant) -> Machine:
        subjects, targets = (variant.conditions[c].sorts for c in (self.subject, self.target))
        wanted, is_every = self.inner, self.outer == Amount.EVERY
        link = None if self.link == ITSELF else variant.links[self.link]

        def is_counted(letter: int, linked: int) -> int:
            return subjects >> letter & 1 and (linked in wanted) != is_every

        if link and link.side:
            return Machine(
                0,
                lambda seen, a: (
                    wanted.after(seen) if targets >> a & 1 else seen,
                    is_counted(a, seen),
                ),
                is_backward=link.side > 0,
            )
        offsets = link.offsets if link else (0,)
        centre = -min(0, *offsets)

        def test(window: tuple[int, ...]) -> int:
            linked = sum(targets >> window[centre + offset] & 1 for offset in offsets)
            return is_counted(window[centre], linked)

        return by_windows(variant, centre + max(0, *offsets) + 1, test)
