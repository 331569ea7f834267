"""Words are counted and keyed by their automaton. Only necklaces need their sentence."""

from collections.abc import Iterator

from streamgen.automata.transfer import Balance, count_words, states_of
from streamgen.families.words.definition import Word
from streamgen.families.words.languages import language, least_language
from streamgen.restrictions.counting import Counted
from streamgen.seam.pictures import Conventions


class CountedWord(Word, Counted):
    def terms(self, count: int, saves_memory: bool = False) -> Iterator[int]:
        variant = self.variant
        if variant.is_unlabelled:
            return super().terms(count, saves_memory)
        balance = variant.balance or Balance((0,) * variant.letters)
        return count_words(language(variant, self.parts), balance, count)

    @property
    def is_incremental(self) -> bool:
        return not self.variant.is_unlabelled or super().is_incremental

    @property
    def recurrence_bound(self) -> int:
        variant = self.variant
        if variant.balance or variant.is_unlabelled:
            return 0
        return states_of(language(variant, self.parts), variant.letters)

    @property
    def conventions(self) -> Conventions:
        """The letters are no colours, and only a necklace has arcs."""
        usual = super().conventions._replace(colours={}, notes=self.variant.drawing.notes)
        return usual._replace(relations=[]) if self.variant.has_numbers else usual

    def _normal_form(self) -> bytes | None:
        return least_language(self.variant, self.parts)
