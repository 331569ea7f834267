"""Words up to a symmetry, and the variants that the search gives one restriction only."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Self

from streamgen.automata.orbits import Orbits
from streamgen.families.words.alphabets import heading
from streamgen.families.words.definition import WideWord
from streamgen.families.words.drawing import row
from streamgen.families.words.letters import WordVariant
from streamgen.families.words.patterns import Factor
from streamgen.families.words.steps import Steps
from streamgen.families.words.totals import Lead, Used
from streamgen.families.words.windows import Letters
from streamgen.names.amounts import Amount
from streamgen.restrictions.codes import among
from streamgen.restrictions.elements import ITSELF

ALPHABETS = range(2, 25)
"""The numbers of letters over which smooth words are mined."""
RENAMED = "up to permutation of the letters"
_TIMES = {Amount.EVEN: 2, Amount.ODD: 2} | {Amount.among([k]): 2 + k // 4 for k in range(1, 13)}
_LONGEST = {2: 5, 3: 3, 4: 2}
"""For a number of letters, the longest block that is avoided."""


@dataclass(frozen=True, slots=True)
class _Letter(Letters):  # type: ignore[misc]  # `among` gives no default.
    """The letter 1 occurs so often."""

    outer: Amount = among(_TIMES)

    @classmethod
    def listed(cls, variant: WordVariant, most: int) -> Iterator[tuple[int, Self]]:
        for outer, cost in _TIMES.items():
            if variant.letters == 2 or cost < 4:
                yield cost, cls(outer, 0, ITSELF, Amount.SOME, 2)


@dataclass(frozen=True, slots=True)
class _Avoided(Factor):
    """Up to reversal, the block must be its own mirror image."""

    @classmethod
    def listed(cls, variant: WordVariant, most: int) -> Iterator[tuple[int, Self]]:
        lengths = range(2, _LONGEST[variant.letters] + 1)
        for each in (cls(Amount.NONE, k, d) for k in lengths for d in range(variant.letters**k)):
            word = each.word(variant)
            if word == word[::-1] or not (variant.orbits and variant.orbits.reverses):
                yield each.length, each


@lru_cache(256)
def widened(variant: WordVariant) -> WordVariant:
    """The same words, with the classes that also know symmetries and compared blocks."""
    counted = "streamgen.families.words.counting:CountedWideWord"
    return replace(variant, definition=WideWord, counted=counted)


@lru_cache(256)
def up_to(variant: WordVariant, orbits: Orbits) -> WordVariant:
    """Put words, or with `rotates` necklaces, under more symmetries. No sentence says those."""
    adjectives = ["primitive"] * orbits.is_primitive + ["palindromic"] * orbits.is_palindrome
    noun, remarks = "words", ["up to reversal"] * orbits.reverses
    if orbits.rotates:
        noun, remarks = "bracelets" if orbits.reverses else "necklaces", []
    if orbits == Orbits(rotates=True, is_primitive=True):
        noun, adjectives = "Lyndon words", []
        variant = replace(variant, drawing=row(variant.symbols))
    remarks += [RENAMED] * orbits.renames
    objects = " ".join([*adjectives, heading(noun, variant.symbols)])
    return replace(
        widened(variant),
        objects="".join(f"{each}, " for each in (objects, *remarks))[:-1] if remarks else objects,
        cost=variant.letters - 2 + sum(orbits) + (not orbits.rotates),
        has_sentence=False,
        orbits=orbits,
    )


def alone(variant: WordVariant, repeats: int | None = None) -> WordVariant:
    """The variant as it is mined with one restriction. A large alphabet costs little more."""
    letters, orbits = variant.letters, variant.orbits
    is_local = orbits and not orbits.renames and letters in _LONGEST
    return replace(
        widened(variant),
        cost=variant.cost - (letters - 2) + min(letters - 2, 2 + letters // 6) + bool(not orbits),
        kinds=(Steps, Used, Lead, *((_Letter, _Avoided) if is_local else ())),
        takes_several=False,
        repeats=repeats,
    )
