"""A composition as a binary word in which a part ends with a 1: 2+1 is 011.

Then a finite automaton checks how many parts are of sizes that repeat with a period.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self

from streamgen.automata.machines import Machine
from streamgen.families.compositions.drawing import bars
from streamgen.families.compositions.restrictions import Sizes
from streamgen.families.compositions.statistics import empty_row, usual
from streamgen.families.words.alphabets import digits, words_over
from streamgen.families.words.definition import Word
from streamgen.families.words.letters import Regular, WordVariant, is_letter
from streamgen.families.words.patterns import End
from streamgen.families.words.runs import has_size, is_sayable, parity
from streamgen.logic.syntax import Formula
from streamgen.names.amounts import Amount
from streamgen.restrictions.amounts import sized
from streamgen.restrictions.formulas import counted
from streamgen.restrictions.sizes import Sized
from streamgen.restrictions.species import Attribute, Helper
from streamgen.restrictions.variant import Drawing, Structure
from streamgen.rows import Row
from streamgen.seam.pictures import Picture
from streamgen.seam.statistics import Statistic


@dataclass(frozen=True, slots=True)
class Parts(Regular):
    """So many parts are of some size."""

    size: Amount

    @classmethod
    def listed(cls, variant: WordVariant, most: int) -> Iterator[tuple[int, Self]]:
        return ((cost, cls(outer, size)) for cost, outer, size in sized())

    def formula(self, variant: WordVariant) -> Formula:
        size = has_size(self.size, is_letter(variant, 0, "y"))
        return counted(self.outer, "x", is_letter(variant, 1, "x"), size)

    def phrase(self, variant: WordVariant) -> str:
        return Sized(self.outer, self.size).phrase()

    def attribute(self, variant: WordVariant) -> Attribute | None:
        return Sized(self.outer, self.size).attribute()

    def as_statistic(self, variant: WordVariant) -> Statistic:
        return Sizes(self.outer, self.size).as_statistic(variant)

    def has_formula(self, variant: WordVariant) -> bool:
        return is_sayable(self.size)

    def helpers(self, variant: WordVariant) -> tuple[Helper, ...]:
        return parity(self.size, is_letter(variant, 0, "y"))

    def machine(self, variant: WordVariant) -> Machine:
        def step(length: int, letter: int) -> tuple[int, int]:
            length = self.size.after(length)
            return (0, Sized(self.outer, self.size).counts(length)) if letter else (length, 0)

        return Machine(0, step)


class AsWord(Word):
    @property
    def statistics(self) -> tuple[Statistic, ...]:
        return usual(self.variant)

    def row_at_zero(self, statistic: Statistic) -> Row | None:
        return empty_row(statistic.what, self.a0)


def _draw(found: Structure, _: bool) -> tuple[list[int], Picture]:
    parts = parts_of(found.colours)
    return list(parts), bars(parts)


def parts_of(word: Sequence[int]) -> tuple[int, ...]:
    ends = [0, *(at for at, letter in enumerate(word, 1) if letter)]
    return tuple(end - start for start, end in pairwise(ends))


def _variant() -> WordVariant:
    variant, ends_a_part = (
        replace(words_over(digits(2)), colours=("End",)),
        End(Amount.SOME, 1, 1, 1),
    )
    return replace(
        variant,
        objects="compositions of n",
        base=(ends_a_part.formula(variant),),
        given=(ends_a_part,),
        kinds=(Parts,),
        colours_mean=("a part ends with the xth unit of n",),
        drawing=Drawing("composition", _draw),
        kind="compositions",
        definition=AsWord,
    )


AS_WORDS = _variant()
