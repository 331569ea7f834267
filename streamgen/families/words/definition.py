"""A definition about words."""

from streamgen.families.words.letters import WordVariant
from streamgen.families.words.statistics import usual
from streamgen.families.words.totals import Lead
from streamgen.logic.syntax import Formula
from streamgen.restrictions.definition import Restricted
from streamgen.seam.statistics import Statistic


class Word(Restricted):
    variant: WordVariant

    @property
    def threshold(self) -> int:
        """A helper stands for a run's parity, and hides that an even run takes a second letter.

        Six runs of 0's of even length take 17 letters, where six runs of any length take 11.
        """
        return super().threshold * (3 if self.helpers else 2) // 2

    @property
    def statistics(self) -> tuple[Statistic, ...]:
        return usual(self.variant)

    def _base_when_empty(self) -> tuple[Formula, ...]:
        """What is `given` says how the word ends, and the empty word has no end to get wrong."""
        return () if self.variant.given else self.variant.base

    def _cost_of_objects(self) -> int:
        return 60 + 30 * self.variant.letters + 60 * bool(self.variant.balance)


class WideWord(Word):
    """Its words may be taken up to a symmetry, and it may compare the numbers of two blocks."""

    @property
    def threshold(self) -> int:
        """A palindrome has everything twice, and renamed letters matter only when all are used."""
        own, orbits = super().threshold, self.variant.orbits
        if not orbits:
            return own
        return max(own * (1 + orbits.is_palindrome), self.variant.letters * orbits.renames)

    @property
    def a0(self) -> int | None:
        """Whether the empty word is primitive is a matter of convention."""
        own, orbits = super().a0, self.variant.orbits
        return None if own and orbits and orbits.is_primitive else own

    def _cost_of_objects(self) -> int:
        """Each symmetry past two is one more thing to explain, and so is a compared block."""
        symmetries = sum(self.variant.orbits or ())
        compared = sum(e.length + e.other_length for e in self.restrictions if isinstance(e, Lead))
        letters = min(self.variant.letters, 10)
        return 60 + 30 * letters + 60 * max(symmetries - 2, 0) + 30 * compared
