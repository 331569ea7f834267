"""Compositions of n. Each is kept as a binary word in which a part ends with a 1: 2+1 is 011."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self

from streamgen.automata.machines import Machine
from streamgen.families.words import WordFamily, digits, words_over
from streamgen.families.words.letters import Regular, WordVariant, is_letter
from streamgen.families.words.patterns import End
from streamgen.families.words.runs import has_size, is_sayable, parity
from streamgen.logic.syntax import Formula
from streamgen.names.amounts import Amount
from streamgen.restrictions.amounts import sized
from streamgen.restrictions.formulas import counted
from streamgen.restrictions.sizes import Sized
from streamgen.restrictions.variant import Attribute, Drawing, Helper, Structure
from streamgen.seam.pictures import SPAN, STRIP, Picture, Shape, label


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

    def has_formula(self, variant: WordVariant) -> bool:
        return is_sayable(self.size)

    def helpers(self, variant: WordVariant) -> tuple[Helper, ...]:
        return parity(self.size, is_letter(variant, 0, "y"))

    def machine(self, variant: WordVariant) -> Machine:
        def step(length: int, letter: int) -> tuple[int, int]:
            length = self.size.after(length)
            return (0, Sized(self.outer, self.size).counts(length)) if letter else (length, 0)

        return Machine(0, step)


def _draw(found: Structure, _: bool) -> tuple[list[int], Picture]:
    """Each part is a bar of its length."""
    n, shapes = len(found.colours), []
    ends, unit = [0, *(at + 1 for at in range(n) if found.colours[at])], min(18, SPAN / n)
    for start, end in pairwise(ends):
        left, width = unit * (start - n / 2), unit * (end - start)
        shapes.append(Shape("cell", (left, -10, width - 1.5, 20), "tile"))
        shapes.append(label((left + width / 2 - 1, 0), end - start))
    parts = [end - start for start, end in pairwise(ends)]
    text = "+".join(map(str, parts))
    return parts, Picture([text], shapes, text.replace("+", " + "), STRIP)


def _variants() -> dict[int, WordVariant]:
    variant, ends_a_part = (
        replace(words_over(digits(2)), colours=("End",)),
        End(Amount.SOME, 1, 1, 1),
    )
    compositions = replace(
        variant,
        objects="compositions of n",
        base=(ends_a_part.formula(variant),),
        given=(ends_a_part,),
        kinds=(Parts,),
        colours_mean=("a part ends with the xth unit of n",),
        drawing=Drawing("composition", _draw),
        kind="compositions",
    )
    return {0: compositions}


class Compositions(WordFamily):
    name, tag, precedence, sample_size, batch = "compositions", 9, 10, 6, 512
    counted = "streamgen.families.compositions.counting:CountedComposition"
    wording = "streamgen.families.compositions.naming:WORDING"
    variants = staticmethod(_variants)


FAMILY = Compositions()
