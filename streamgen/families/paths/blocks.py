"""Restrictions on blocks of consecutive steps: anywhere, at some heights, or at an end."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Self, TypeAlias

from streamgen.families.paths.species import (
    HEIGHTS,
    Finder,
    PathRestriction,
    PathSpecies,
    anchor,
    located,
)
from streamgen.names.amounts import YES_OR_NO, Amount
from streamgen.restrictions.codes import among
from streamgen.restrictions.species import Attribute, Noun
from streamgen.seam.statistics import Statistic

OCCURRENCES = {
    Amount.NONE: 0,
    Amount.ONE: 2,
    Amount.EVEN: 2,
    Amount.ODD: 2,
    Amount.SOME: 2,
    Amount.TWO: 3,
    Amount.compared("<=", 1): 3,
    Amount.compared("=", 3): 4,
    Amount.compared("<=", 2): 4,
}
"""How often something may be asked to occur in a mined definition, and what that costs."""
OVERLAP = "occurrences may overlap"
_VERBS = {Amount.NONE: "avoiding", Amount.SOME: "containing"}

_Matches: TypeAlias = tuple[frozenset[int], bool]


def occurrences(
    pattern: Sequence[frozenset[int]],
    point: int,
    heights: Amount,
    skipped: frozenset[int] = frozenset(),
) -> Finder:
    """Find the blocks that have one step of each set in turn, and one `point` at these heights.

    A state has the lengths of the matches under way, and whether one may start here. The `skipped`
    steps leave a match as it is.
    """

    def step(state: _Matches, taken: int, height: int) -> tuple[_Matches, int]:
        matches, is_there = state[0] | {0} if state[1] else state[0], height in heights
        longer = {k + 1 for k in matches if taken in pattern[k] and (is_there or k + 1 != point)}
        onward = state[0] if taken in skipped else frozenset(longer - {len(pattern)})
        return (onward, is_there or point > 0), len(pattern) in longer

    return Finder((frozenset(), 0 in heights or point > 0), step)


@dataclass(frozen=True, slots=True)
class _Steps(PathRestriction):
    length: int
    digits: int
    """Its steps, the first as the lowest digit."""

    def word(self, species: PathSpecies) -> list[int]:
        base = len(species.steps)
        return [self.digits // base**place % base for place in range(self.length)]

    def text(self, species: PathSpecies) -> str:
        return "".join(species.steps[step].name for step in self.word(species))

    def _image(self, species: PathSpecies) -> int:
        return digits_of(species, [species.mirror[step] for step in reversed(self.word(species))])


@dataclass(frozen=True, slots=True)
class Block(_Steps):
    heights: Amount = among(HEIGHTS)
    is_end: int = 0
    """The heights are those at which it ends, and not those at which it starts."""

    @classmethod
    def listed(cls, variant: PathSpecies, most: int) -> Iterator[tuple[int, Self]]:
        places = variant.mined_heights().items()
        for (outer, cost), (heights, more) in product(OCCURRENCES.items(), places):
            # With two steps, hardly a path is without a block of two.
            is_dull = len(variant.steps) == 2 and not cost and not more
            for length, digits, own in _words(variant, 2 + is_dull):
                if (total := cost + own + more + bool(more)) <= most:
                    ends = (0, 1) if more else (0,)
                    yield from ((total, cls(outer, length, digits, heights, e)) for e in ends)

    def phrase(self, variant: PathSpecies) -> str:
        return f"there {'is' if self.outer.is_singular else 'are'} {self._counted(variant, True)}"

    def attribute(self, variant: PathSpecies) -> Attribute:
        if self.outer in YES_OR_NO and self.heights is Amount.ANY:
            return Attribute(_VERBS[self.outer], self.text(variant))
        return Attribute("with", self._counted(variant, False))

    def glosses(self, variant: PathSpecies) -> tuple[str, ...]:
        word = self.word(variant)
        overlaps = any(word[k:] == word[:-k] for k in range(1, len(word)))
        return (OVERLAP,) * (overlaps and self.outer not in YES_OR_NO)

    @property
    def span(self) -> int:
        """Each step of each occurrence may take another step to make up for it."""
        return 2 * (self.length * (self.outer.span - 1) + self.heights.span - 1)

    @property
    def asked_heights(self) -> tuple[Amount, ...]:
        return (self.heights,)

    def finder(self, species: PathSpecies) -> Finder:
        pattern = [frozenset({step}) for step in self.word(species)]
        return occurrences(pattern, self.length * self.is_end, self.heights)

    def mirrored(self, species: PathSpecies) -> Self:
        is_end = self.heights is not Amount.ANY and not self.is_end
        return replace(self, digits=self._image(species), is_end=is_end)

    def as_statistic(self, variant: PathSpecies) -> Statistic:
        return self._statistic(variant, self._noun(variant), self.length + self.heights.span - 1)

    def _noun(self, species: PathSpecies) -> Noun:
        block = self.text(species) + located(self.heights, anchor(self.is_end))
        return Noun(f"occurrence of {block}", f"occurrences of {block}")

    def _counted(self, species: PathSpecies, is_subject: bool) -> str:
        noun = self._noun(species)
        return self.outer.before(noun.of(self.outer)) if is_subject else noun.counted(self.outer)


@dataclass(frozen=True, slots=True)
class End(_Steps):
    """The path starts or ends with a block, or does not."""

    is_last: int

    @classmethod
    def listed(cls, variant: PathSpecies, most: int) -> Iterator[tuple[int, Self]]:
        for (length, digits, _), outer, is_last in product(_words(variant, 1), YES_OR_NO, (0, 1)):
            if length <= 3:
                yield 3 + length, cls(outer, length, digits, is_last)

    def phrase(self, variant: PathSpecies) -> str:
        verb = "end" if self.is_last else "start"
        said = f"does not {verb}" if self.outer is Amount.NONE else f"{verb}s"
        return f"the path {said} with {self.text(variant)}"

    def attribute(self, variant: PathSpecies) -> Attribute:
        verb = f"{'not ' * (self.outer is Amount.NONE)}{'ending' if self.is_last else 'starting'}"
        return Attribute(verb, f"with {self.text(variant)}")

    @property
    def span(self) -> int:
        return 2 * self.length

    def finder(self, species: PathSpecies) -> Finder:
        """A state has the lengths of the matches under way. A first block starts only once."""
        word = self.word(species)

        def step(matches: frozenset[int], taken: int, _: int) -> tuple[frozenset[int], int]:
            longer = frozenset(k + 1 for k in matches if word[k : k + 1] == [taken])
            return (longer | {0}, 0) if self.is_last else (longer, len(word) in longer)

        return Finder(frozenset({0}), step, lambda matches: self.is_last and len(word) in matches)

    def mirrored(self, species: PathSpecies) -> Self:
        return replace(self, digits=self._image(species), is_last=not self.is_last)


def digits_of(species: PathSpecies, word: Sequence[int]) -> int:
    return sum(step * len(species.steps) ** place for place, step in enumerate(word))


def _words(species: PathSpecies, shortest: int) -> Iterator[tuple[int, int, int]]:
    """List the length, digits and cost of the mined blocks: up to 8 of two steps, or 5 of three."""
    base = len(species.steps)
    costs = (2, 2, 2, 3, 4, 5, 7, 8) if base == 2 else (1, 1, 3, 5, 7)
    for length, cost in enumerate(costs[shortest - 1 :], shortest):
        yield from ((length, digits, cost) for digits in range(base**length))
