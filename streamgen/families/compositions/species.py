"""The compositions that are read part by part, and what can be said of them without counting."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from itertools import count

from streamgen.families.compositions.encoding import AS_WORDS, Parts
from streamgen.families.compositions.restrictions import Adjacent, More, OnParts, Sizes, Special
from streamgen.families.compositions.statistics import empty_row, usual
from streamgen.families.compositions.traits import (
    COPRIME,
    HAS_DISTINCT_PARTS,
    IS_PALINDROME,
    Trait,
)
from streamgen.families.words.definition import Word
from streamgen.logic.syntax import Sentence
from streamgen.names.amounts import Amount
from streamgen.restrictions import score
from streamgen.restrictions.codes import decode
from streamgen.restrictions.species import Species
from streamgen.restrictions.specified import Specified
from streamgen.rows import Row
from streamgen.seam.definition import Points, Reading
from streamgen.seam.statistics import Statistic


@dataclass(frozen=True, slots=True, eq=False)
class Arranged(Species):
    is_cyclic: bool = False
    is_aperiodic: bool = False


class Composition(Specified):
    variant: Arranged

    @property
    def on_parts(self) -> list[OnParts]:
        return [decode(self.variant, part) for part in self.parts]

    @cached_property
    def as_word(self) -> Word | None:
        """The same definition on binary words, if a finite automaton can check it."""
        sizes = [each for each in self.on_parts if isinstance(each, Sizes) and each.is_periodic]
        if self.variant.is_cyclic or len(sizes) < len(self.parts):
            return None
        return Word(self.family, b"", AS_WORDS, tuple(Parts(e.outer, e.size) for e in sizes))

    @property
    def sentence(self) -> Sentence | None:
        return self.as_word.sentence if self.as_word else None

    @property
    def reading(self) -> Reading:
        return self.as_word.reading if self.as_word else super().reading

    @property
    def a0(self) -> int | None:
        """Whether no parts are a circle, or have a gcd, ends or extremes, is a convention."""
        own = [each for each in self.on_parts if not isinstance(each, Special)]
        if not all(0 in each.outer for each in own):
            return 0
        is_open = self.variant.is_cyclic or Trait(Amount.NONE, COPRIME) in own
        return None if is_open or len(own) < len(self.parts) else 1

    @property
    def statistics(self) -> tuple[Statistic, ...]:
        is_free = not any(each.minds_order for each in self.on_parts)
        return usual(self.variant, self.variant.is_aperiodic, is_free)

    def row_at_zero(self, statistic: Statistic) -> Row | None:
        return empty_row(statistic.what, self.a0)

    @property
    def threshold(self) -> int:
        """There is room for the parts that are asked for, and for one more of any size named."""
        if self.as_word:
            return self.as_word.threshold
        own = self.on_parts
        values = (getattr(each, field.name) for each in own for field in fields(each)[1:])
        sets = [each for each in values if isinstance(each, Amount) and each is not Amount.NONE]
        least = max((next(k for k in count(1) if k in each) for each in sets), default=1)
        parts = sum(each.parts for each in own)
        steps = parts * (parts - 1) // 2 if HAS_DISTINCT_PARTS in own else 0
        widest = max((each.span for each in sets), default=0)
        return (parts + steps) * least * (1 + (IS_PALINDROME in own)) + widest

    @property
    def points(self) -> Points:
        return score.points(self.variant, self.layer, self.parts, 120)


IN_A_ROW = Arranged(
    AS_WORDS.objects,
    0,
    (Trait, Adjacent, Special, More, Sizes),
    definition=Composition,
    counted="streamgen.families.compositions.counting:CountedComposition",
)
CYCLIC = replace(IN_A_ROW, objects="cyclic compositions of n", cost=2, is_cyclic=True)
LYNDON = replace(CYCLIC, objects="Lyndon compositions of n", cost=3, is_aperiodic=True)
