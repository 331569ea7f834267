"""Words are counted, listed and keyed by their automaton."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from math import gcd
from typing import Any

from streamgen.automata.listing import list_words
from streamgen.automata.transfer import Balance, count_words, states_of
from streamgen.families.words.definition import Word
from streamgen.families.words.languages import language, least_language
from streamgen.restrictions.counting import Counted
from streamgen.restrictions.variant import Structure
from streamgen.seam.pictures import Conventions


class CountedWord(Word, Counted):
    def terms(self, count: int, saves_memory: bool = False) -> Iterator[int]:
        if self.variant.is_unlabelled:
            return self._necklaces(count)
        return count_words(language(self.variant, self.parts), self._balance, count)

    @property
    def is_incremental(self) -> bool:
        return True

    def objects(self, n: int) -> list[Structure]:
        if self.sentence:
            return super().objects(n)
        [arcs] = self.variant.shapes(n)
        return [Structure(arcs, word) for word in self._words(n)]

    def listing(self, n: int) -> Iterator[tuple[Any, ...]]:
        """A letter is a number, unless the name's alphabet has it as a letter."""
        symbols = [int(each) if each.isdigit() else each for each in self.variant.symbols]
        return (tuple([symbols[letter] for letter in word]) for word in self._words(n))

    def notation(self, listed: tuple[Any, ...]) -> str:
        return (" " * (self.variant.letters > 10)).join(map(str, listed))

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

    @property
    def _balance(self) -> Balance:
        return self.variant.balance or Balance((0,) * self.variant.letters)

    def _words(self, n: int) -> Iterator[tuple[int, ...]]:
        automaton = language(self.variant, self.parts)
        return list_words(automaton, self._balance, n, self.variant.is_unlabelled)

    def _necklaces(self, count: int) -> Iterator[int]:
        """By Burnside's lemma, a(n) is the mean number of words that a rotation leaves as they are.

        Those of a rotation of order d are d copies of a word of length n/d. They have d times as
        many of whatever a restriction counts, so the shorter word obeys the amounts divided by d.
        """
        counters: dict[object, tuple[list[int], Iterator[int]]] = {}
        by_copies, restrictions, (weights, most, least) = [], self.restrictions, self._balance
        for n in range(1, count + 1):
            parts = tuple(replace(each, outer=each.outer.in_copies(n)) for each in restrictions)
            balance = Balance(weights, most and most // n, -(-least // n))
            if (parts, balance) not in counters:
                words = count_words(language(self.variant, parts), balance, count)
                counters[parts, balance] = [], words
            by_copies.append(counters[parts, balance])
            total = 0
            for length, rotations in Counter(gcd(turn, n) for turn in range(n)).items():
                known, words = by_copies[n // length - 1]
                known += islice(words, max(0, length - len(known)))
                total += rotations * known[length - 1]
            yield total // n
