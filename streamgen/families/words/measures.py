"""Numbers that a word has, which are statistics but no restriction's count."""

from dataclasses import dataclass
from typing import ClassVar, TypeAlias

from streamgen.automata.machines import Machine
from streamgen.families.words.letters import Finder, WordVariant
from streamgen.seam.statistics import Statistic

_Triple: TypeAlias = tuple[int, int, int]
_NO_LETTER = -1


@dataclass(frozen=True, slots=True)
class Asymmetry:
    """How many letters of the first half differ from their mirror images. No machine finds it."""

    is_finite: ClassVar[bool] = False


@dataclass(frozen=True, slots=True)
class RunsAround(Finder):
    """On a circle there is a run for each change of letter, but one if there is no change."""

    def machine(self, variant: WordVariant) -> Machine:
        """A state has the first letter, the last, and whether there was a change."""

        def step(state: _Triple | None, letter: int) -> tuple[_Triple, int]:
            first, last, has_changed = state or (letter, letter, False)
            return (first, letter, has_changed or letter != last), letter != last

        return Machine(None, step, lambda s: bool(s) and (s[0] != s[1] or not s[2]))

    def of_copies(self, found: int, copies: int) -> int:
        return found if found == 1 else found * copies


@dataclass(frozen=True, slots=True)
class DigitSum(Finder):
    def machine(self, variant: WordVariant) -> Machine:
        return Machine(0, lambda _, letter: (0, int(variant.symbols[letter])))


@dataclass(frozen=True, slots=True)
class RisingRuns(Finder):
    """The maximal blocks in which each letter exceeds the one before by at least `least`."""

    least: int

    def machine(self, variant: WordVariant) -> Machine:
        def step(last: int | None, letter: int) -> tuple[int, int]:
            value = int(variant.symbols[letter])
            return value, last is None or value - last < self.least

        return Machine(None, step)


@dataclass(frozen=True, slots=True)
class Records(Finder):
    def machine(self, variant: WordVariant) -> Machine:
        values = list(map(int, variant.symbols))
        return Machine(_NO_LETTER, lambda most, a: (max(most, values[a]), values[a] > most))


@dataclass(frozen=True, slots=True)
class AtAnEnd(Finder):
    """How many times in a row a letter stands at the start of a word, or at its end."""

    letter: int
    is_last: bool

    def machine(self, variant: WordVariant) -> Machine:
        def step(goes_on: bool, letter: int) -> tuple[bool, int]:
            goes_on = goes_on and letter == self.letter
            return goes_on, goes_on

        return Machine(True, step, is_backward=self.is_last)

    def as_statistic(self, variant: WordVariant) -> Statistic:
        one = f"{'trailing' if self.is_last else 'leading'} {variant.symbols[self.letter]}"
        return Statistic(f"{one}'s", one, self)


@dataclass(frozen=True, slots=True)
class _Countless(Finder):
    @property
    def is_finite(self) -> bool:
        return False


@dataclass(frozen=True, slots=True)
class LongestRun(_Countless):
    letter: int | None = None
    """Only its runs count. With None, all do."""

    def machine(self, variant: WordVariant) -> Machine:
        """A state has the letter and length of the last run, and the greatest length so far."""

        def step(state: _Triple, letter: int) -> tuple[_Triple, int]:
            last, length, longest = state
            if self.letter not in (None, letter):
                return (_NO_LETTER, 0, longest), 0
            length = length + 1 if letter == last else 1
            return (letter, length, max(longest, length)), 0

        return Machine((_NO_LETTER, 0, 0), step, lambda state: state[2])


@dataclass(frozen=True, slots=True)
class Inversions(_Countless):
    def machine(self, variant: WordVariant) -> Machine:
        """A state says for each letter how many greater ones have been read."""
        values = list(map(int, variant.symbols))

        def step(greater: tuple[int, ...], letter: int) -> tuple[tuple[int, ...], int]:
            pairs = zip(greater, values, strict=True)
            return tuple([k + (values[letter] > value) for k, value in pairs]), greater[letter]

        return Machine((0,) * variant.letters, step)


@dataclass(frozen=True, slots=True)
class ElementSum(_Countless):
    def machine(self, variant: WordVariant) -> Machine:
        return Machine(1, lambda place, is_in: (place + 1, place * is_in))


@dataclass(frozen=True, slots=True)
class ExtremeElement(_Countless):
    """That of the empty set is 0."""

    is_largest: bool

    def machine(self, variant: WordVariant) -> Machine:
        def step(state: tuple[int, int], is_in: int) -> tuple[tuple[int, int], int]:
            place, so_far = state
            return (place + 1, place if is_in and (self.is_largest or not so_far) else so_far), 0

        return Machine((1, 0), step, lambda state: state[1])
