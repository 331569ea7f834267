"""Words are counted, listed and keyed by their automaton."""

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import islice
from math import gcd
from typing import TYPE_CHECKING, Any, Self, TypeVar

from streamgen.automata.listing import list_words
from streamgen.automata.machines import Automaton, Machine
from streamgen.automata.orbits import (
    Orbits,
    count_orbits,
    is_renamable,
    keeps,
    list_orbits,
    orbit_rows,
)
from streamgen.automata.transfer import (
    Balance,
    asymmetry_rows,
    count_words,
    states_beside,
    states_of,
    word_rows,
)
from streamgen.families.words.definition import WideWord, Word
from streamgen.families.words.drawing import in_braces
from streamgen.families.words.languages import language, least_language, least_machine
from streamgen.families.words.measures import Asymmetry
from streamgen.families.words.subset_species import Subset
from streamgen.families.words.totals import Lead
from streamgen.families.words.values import in_subset, in_word
from streamgen.names.amounts import Amount
from streamgen.names.said import UncountableError
from streamgen.restrictions.counting import Counted
from streamgen.restrictions.leads import AT_LEAST_AS_MANY
from streamgen.restrictions.variant import Structure
from streamgen.seam.pictures import Conventions
from streamgen.seam.statistics import Statistic

if TYPE_CHECKING:
    from streamgen.series.functions import Series

T = TypeVar("T")

_FIRST_LENGTH = 48
"""Enough to identify most sequences."""
_MOST_RENAMED = 4
"""Over more letters, there are too many renamings to try for a key."""


class CountedWord(Word, Counted):
    def terms(self, count: int, saves_memory: bool = False) -> Iterator[int]:
        if self.variant.is_unlabelled:
            return self._necklaces(count)
        return count_words(language(self.variant, self.parts), self._balance, count)

    def rows(self, statistic: Statistic, count: int) -> Iterator[list[int]]:
        if self.variant.is_unlabelled:
            return self._necklace_rows(statistic, count)
        if isinstance(statistic.what, Asymmetry):
            return asymmetry_rows(language(self.variant, self.parts), self._balance, count)
        machine = statistic.what.machine(self.variant)
        automaton = language(self.variant, self.parts, machine.is_backward)
        return word_rows(automaton, machine, self._balance, count)

    def value(self, statistic: Statistic, listed: tuple[Any, ...]) -> int:
        word = tuple(self.variant.symbols.index(str(each)) for each in listed)
        return in_word(statistic.what, self.variant, word)

    def series(self) -> "Series | None":
        """Plain words need none, since they have a `recurrence_bound`."""
        from streamgen.families.words.balanced import with_lead
        from streamgen.families.words.generating import of_orbits

        variant, automaton = self.variant, language(self.variant, self.parts)
        if orbits := variant.orbits or (Orbits(rotates=True) if variant.is_unlabelled else None):
            return None if variant.balance else of_orbits(automaton, variant.letters, orbits)
        if not variant.balance:
            return None
        weights, most, least = variant.balance
        machine = Machine(0, lambda _, letter: (0, weights[letter]))
        return with_lead(automaton, variant.letters, machine, least, most)

    def total_series(self, statistic: Statistic) -> "Series | None":
        from streamgen.families.words.generating import of_necklace_total

        variant, what = self.variant, statistic.what
        if variant.orbits or variant.balance or not (variant.is_unlabelled and what.is_finite):
            return None
        if what.of_copies(1, 2) != 2:
            return None
        return of_necklace_total(
            language(variant, self.parts), variant.letters, what.machine(variant)
        )

    def recurrence_bound_by(self, statistic: Statistic) -> int:
        if not statistic.what.is_finite or not self.recurrence_bound:
            return 0
        machine = statistic.what.machine(self.variant)
        automaton = language(self.variant, self.parts, machine.is_backward)
        return states_beside(automaton, machine, self.variant.letters)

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
        """By Burnside's lemma, a(n) is the mean number of words that a rotation fixes."""
        for n, fixed in enumerate(self._rotated(count_words, count), 1):
            yield sum(rotations * words for rotations, _, words in fixed) // n

    def _necklace_rows(self, statistic: Statistic, count: int) -> Iterator[list[int]]:
        machine = statistic.what.machine(self.variant)
        by_order = self._rotated(lambda own, *rest: word_rows(own, machine, *rest), count)
        for n, fixed in enumerate(by_order, 1):
            totals = Counter[int]()
            for rotations, copies, row in fixed:
                for k, words in enumerate(row):
                    totals[statistic.what.of_copies(k, copies)] += rotations * words
            yield [totals[k] // n for k in range(max(totals, default=-1) + 1)]

    def _rotated(
        self, counter: Callable[[Automaton, Balance, int], Iterator[T]], count: int
    ) -> Iterator[list[tuple[int, int, T]]]:
        """For each n, list by their order d: how many rotations, d, and the words that each fixes.

        Those are d copies of a word of length n/d. They have d times as many of whatever a
        restriction counts, so the shorter word obeys the amounts divided by d.
        """
        counters: dict[object, tuple[list[T], Iterator[T]]] = {}
        restrictions: list[Any] = self.restrictions
        by_copies, (weights, most, least) = [], self._balance
        for n in range(1, count + 1):
            parts = tuple(each.in_copies(n) for each in restrictions)
            balance = Balance(weights, most and most // n, -(-least // n))
            if (parts, balance) not in counters:
                words = counter(language(self.variant, parts), balance, count)
                counters[parts, balance] = [], words
            by_copies.append(counters[parts, balance])
            fixed = []
            for length, rotations in Counter(gcd(turn, n) for turn in range(n)).items():
                known, words = by_copies[n // length - 1]
                known += islice(words, max(0, length - len(known)))
                fixed.append((rotations, n // length, known[length - 1]))
            yield fixed


class CountedWideWord(WideWord, CountedWord):
    def terms(self, count: int, saves_memory: bool = False) -> Iterator[int]:
        return self._in_stages(CountedWideWord._regular_terms, count)

    def rows(self, statistic: Statistic, count: int) -> Iterator[list[int]]:
        return self._in_stages(lambda each, length: each._regular_rows(statistic, length), count)

    def series(self) -> "Series | None":
        from streamgen.families.words.balanced import with_lead

        variant = self.variant
        if self._is_regular:
            self.check_symmetries()
            return super().series()
        leads = [each for each in self.restrictions if isinstance(each, Lead)]
        rest = self.with_parts(tuple(each for each in self.restrictions if each not in leads))
        is_plain = not (variant.orbits or variant.is_unlabelled or variant.balance)
        if len(leads) != 1 or not (is_plain and rest._is_regular):
            return None
        lead = leads[0].outer
        bounds = (Amount.ANY if lead is AT_LEAST_AS_MANY else lead).bounds
        automaton = language(variant, rest.parts)
        return bounds and with_lead(automaton, variant.letters, leads[0].machine(variant), *bounds)

    def total_series(self, statistic: Statistic) -> "Series | None":
        return super().total_series(statistic) if self._is_regular else None

    def within(self, length: int) -> Self:
        """The definition that an automaton checks, and that has the same words up to a length."""
        restrictions: list[Any] = self.restrictions
        return self.with_parts(tuple(each.within(length) for each in restrictions))

    @property
    def recurrence_bound(self) -> int:
        return super().recurrence_bound if self._is_regular and not self.variant.orbits else 0

    def key(self) -> bytes | None:
        if self.parts or (older := self.variant.repeats) is None:
            return super().key()
        return self.family.countable(self.family.code(0, bytes((older,)))).key()

    def check_symmetries(self) -> None:
        """Raise `UncountableError` unless the words of an orbit all pass, or all fail."""
        variant, orbits = self.variant, self.variant.orbits or Orbits()
        automaton = language(variant, self.parts)
        if orbits.reverses and language(variant, self.parts, True) != automaton:
            raise UncountableError(
                "a word and its reverse count as one here, but only one of them may meet the "
                "conditions; state each condition for both directions"
            )
        if orbits.renames and not is_renamable(automaton, variant.letters):
            raise UncountableError(
                "the letters may be permuted here, but the conditions tell them apart; "
                "state each condition for all letters alike"
            )

    def check_kept(self, statistic: Statistic) -> None:
        """Raise `UncountableError` unless the words of an orbit all have one value."""
        machine = least_machine(self.variant, statistic.what)
        if not keeps(self.variant.orbits or Orbits(), machine):
            raise UncountableError(
                f"words that count as one here may differ in their {statistic.noun}"
            )

    @property
    def _is_regular(self) -> bool:
        return self.within(1).parts == tuple(self.restrictions)

    def _in_stages(self, counter: Callable[[Self, int], Iterator[T]], count: int) -> Iterator[T]:
        """Where the automaton depends on the length, it is built again for twice the length."""
        done = 0
        while done < count:
            length = count if self._is_regular else min(count, max(2 * done, _FIRST_LENGTH))
            yield from islice(counter(self.within(length), length), done, None)
            done = length

    def _regular_rows(self, statistic: Statistic, count: int) -> Iterator[list[int]]:
        if not (orbits := self.variant.orbits):
            return super().rows(statistic, count)
        self.check_symmetries()
        self.check_kept(statistic)
        machine = least_machine(self.variant, statistic.what)
        return orbit_rows(language(self.variant, self.parts), machine, orbits, count)

    def _regular_terms(self, count: int) -> Iterator[int]:
        if not (orbits := self.variant.orbits):
            return super().terms(count)
        self.check_symmetries()
        return count_orbits(language(self.variant, self.parts), self.variant.letters, orbits, count)

    def _words(self, n: int) -> Iterator[tuple[int, ...]]:
        variant, regular = self.variant, self.within(n)
        if not variant.orbits:
            return CountedWord._words(regular, n)
        regular.check_symmetries()
        return list_orbits(language(variant, regular.parts), variant.letters, variant.orbits, n)

    def _normal_form(self) -> bytes | None:
        """These variants are not extended, so a form need only show that the terms are equal."""
        match self.restrictions:
            case [Lead() as lead]:
                return lead.least_image(self.variant)
            case _ if not self._is_regular:
                return b"".join(self.parts)
            case _ if self.variant.letters > _MOST_RENAMED:
                return language(self.variant, self.parts)
        return super()._normal_form()


class CountedSubset(Subset, CountedWideWord):
    def value(self, statistic: Statistic, listed: tuple[Any, ...]) -> int:
        return in_subset(statistic.what, listed)

    def listing(self, n: int) -> Iterator[tuple[Any, ...]]:
        return (tuple(at for at, letter in enumerate(w, 1) if letter) for w in self._words(n))

    def notation(self, listed: tuple[Any, ...]) -> str:
        return in_braces(listed)
