"""A definition about words."""

from streamgen.families.words.letters import WordVariant
from streamgen.logic.syntax import Formula
from streamgen.restrictions.definition import Restricted


class Word(Restricted):
    variant: WordVariant

    @property
    def threshold(self) -> int:
        """A helper stands for a run's parity, and hides that an even run takes a second letter.

        Six runs of 0's of even length take 17 letters, where six runs of any length take 11.
        """
        return super().threshold * (3 if self.helpers else 2) // 2

    def _base_when_empty(self) -> tuple[Formula, ...]:
        """What is `given` says how the word ends, and the empty word has no end to get wrong."""
        return () if self.variant.given else self.variant.base

    def _cost_of_objects(self) -> int:
        return 60 + 30 * self.variant.letters + 60 * bool(self.variant.balance)
