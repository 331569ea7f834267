"""Restrictions on a word as a whole: how many letters it uses, and which block is the commoner."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations, permutations
from typing import Any, Self

from streamgen.automata.machines import Machine
from streamgen.families.words.letters import MODULO, Regular, WordVariant, is_letter, statistic_of
from streamgen.families.words.patterns import OVERLAP, Factor, packed
from streamgen.logic.syntax import Formula
from streamgen.names.amounts import Amount
from streamgen.restrictions.codes import among
from streamgen.restrictions.colours import noun
from streamgen.restrictions.formulas import all_of, counted
from streamgen.restrictions.leads import AT_LEAST_AS_MANY, is_lead, lead_in_words
from streamgen.restrictions.species import Attribute, Noun
from streamgen.seam.statistics import Statistic

MOST_USED = 10
"""A state is a set of letters, so the limit on the alphabet is low."""
_LONGEST = {2: 5, 3: 3, 4: 2}
"""For a number of letters, the longest blocks that are compared in the search."""


@dataclass(frozen=True, slots=True)
class Used(Regular):
    """So many different letters occur."""

    outer: Amount = among(Amount.among([k]) for k in range(MOST_USED + 1))

    @classmethod
    def listed(cls, variant: WordVariant, most: int) -> Iterator[tuple[int, Self]]:
        if variant.letters <= 6:
            yield 1, cls(Amount.among([variant.letters]))

    def has_formula(self, variant: WordVariant) -> bool:
        return variant.has_sentence and self._is_all(variant)

    def formula(self, variant: WordVariant) -> Formula:
        letters = (is_letter(variant, letter, "x") for letter in range(variant.letters))
        return all_of(*(counted(Amount.SOME, "x", None, each) for each in letters))

    def phrase(self, variant: WordVariant) -> str:
        if self._is_all(variant):
            return "every letter occurs"
        return f"the number of different letters is {self.outer.as_size}"

    def attribute(self, variant: WordVariant) -> Attribute | None:
        said = noun("different letter").counted(self.outer)
        return None if self._is_all(variant) else Attribute("with", said)

    def machine(self, variant: WordVariant) -> Machine:
        return Machine(0, lambda met, letter: (met | 1 << letter, 1 - (met >> letter & 1)))

    def in_copies(self, copies: int) -> Self:
        return self

    def of_copies(self, found: int, copies: int) -> int:
        return found

    def as_statistic(self, variant: WordVariant) -> Statistic:
        return statistic_of(self, variant, noun("different letter"), variant.letters)

    def _is_all(self, variant: WordVariant) -> bool:
        return self.outer is Amount.among([variant.letters])


@dataclass(frozen=True, slots=True)
class Lead(Regular):
    """One block occurs more often than another by `outer`, which may be 0.

    No finite automaton checks that. But within words of length n the difference lies between -n
    and n, so it is enough to know it modulo 2n + 1.
    """

    length: int
    digits: int
    other_length: int
    other_digits: int

    @classmethod
    def of(cls, variant: WordVariant, lead: Amount, *blocks: tuple[int, ...]) -> Self:
        """Where the numbers are equal, the shorter or lower block comes first."""
        one, other = sorted(blocks, key=lambda e: (len(e), e)) if lead is Amount.NONE else blocks
        return cls(lead, *packed(variant, one), *packed(variant, other))

    @classmethod
    def listed(cls, variant: WordVariant, most: int) -> Iterator[tuple[int, Self]]:
        """Under a symmetry, only the two letters of a binary word are compared."""
        if variant.is_cyclic or variant.orbits:
            if variant.letters == 2 and (variant.orbits or variant.is_unlabelled):
                yield 1, cls.of(variant, Amount.NONE, (0,), (1,))
            return
        longest = _LONGEST.get(variant.letters, 0)
        lengths = range(1, min(longest, most) + 1)
        blocks = [
            Factor(Amount.NONE, k, digits).word(variant)
            for k in lengths
            for digits in range(variant.letters**k)
        ]
        for one, other in combinations(blocks, 2):
            cost = len(other) + 2 * (len(other) - len(one))
            if len(other) > 1 and cost <= longest + 2:
                yield cost, cls.of(variant, Amount.NONE, one, other)
                for pair in permutations((one, other)) if cost < longest else ():
                    yield cost + 1, cls.of(variant, Amount.SOME, *pair)
                    yield cost + 2, cls.of(variant, AT_LEAST_AS_MANY, *pair)

    @property
    def blocks(self) -> tuple[Factor, Factor]:
        pairs = (self.length, self.digits), (self.other_length, self.other_digits)
        return Factor(Amount.TWO, *pairs[0]), Factor(Amount.TWO, *pairs[1])

    @property
    def span(self) -> int:
        return (self.length + self.other_length) * self.outer.span

    def has_formula(self, variant: WordVariant) -> bool:
        return False

    def phrase(self, variant: WordVariant) -> str:
        return f"there are {self.attribute(variant).text}"

    def attribute(self, variant: WordVariant) -> Attribute:
        one, other = (each.text(variant) for each in self.blocks)
        if self.length == self.other_length == 1:
            return Attribute("with", lead_in_words(self.outer, Noun(one, f"{one}'s"), f"{other}'s"))
        these = Noun(f"occurrence of {one}", f"occurrences of {one}")
        return Attribute("with", lead_in_words(self.outer, these, f"of {other}"))

    def glosses(self, variant: WordVariant) -> tuple[str, ...]:
        may_overlap = any(OVERLAP in each.glosses(variant) for each in self.blocks)
        is_long = self.length + self.other_length > 2
        return OVERLAP * may_overlap, MODULO * (variant.is_cyclic and is_long)

    def machine(self, variant: WordVariant) -> Machine:
        """What it finds may be negative."""
        one, other = (each.machine(variant) for each in self.blocks)

        def step(states: tuple[Any, Any], letter: int) -> tuple[tuple[Any, Any], int]:
            (a, more), (b, fewer) = one.step(states[0], letter), other.step(states[1], letter)
            return (a, b), more - fewer

        return Machine((one.start, other.start), step, lambda s: one.end(s[0]) - other.end(s[1]))

    def within(self, length: int) -> Regular:
        modulus = 2 * length + 1
        residues = {k for k in range(length + 1) if is_lead(self.outer, k)}
        passing = Amount.where(lambda k: k % modulus in residues, 0, modulus)
        return _Modular(passing, replace(self, outer=Amount.NONE), modulus)

    def least_image(self, variant: WordVariant) -> bytes:
        """The least pair of blocks that renaming the letters and reversal can make of these."""
        words = [each.word(variant) for each in self.blocks]
        images = (
            [[order[letter] for letter in word[::way]] for word in words]
            for order in permutations(range(variant.letters))
            for way in (1, -1)
        )
        least = min(map(sorted, images) if self.outer is Amount.NONE else images)
        return repr((self.outer, least)).encode()


@dataclass(frozen=True, slots=True)
class _Modular(Regular):
    lead: Lead
    modulus: int

    def phrase(self, variant: WordVariant) -> str:
        return f"a difference of two counts is {self.outer.as_size}"

    def machine(self, variant: WordVariant) -> Machine:
        signed = self.lead.machine(variant)

        def step(state: Any, letter: int) -> tuple[Any, int]:
            following, found = signed.step(state, letter)
            return following, found % self.modulus

        return Machine(signed.start, step, lambda state: signed.end(state) % self.modulus)
