"""Compositions under rules on their parts: in a row, as palindromes, distinct, or round a circle.

Each of the four is a machine for `Sums`, made from the same rules.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cache
from itertools import count, permutations
from math import factorial
from typing import Any, NamedTuple, TypeAlias

from streamgen.automata.sums import Sums
from streamgen.divisors import divisors, moebius, totient

Composition: TypeAlias = tuple[int, ...]
_Readings: TypeAlias = tuple[tuple[int, int], ...]
"""For each rule, its mode and what it has found so far."""


class Rule(NamedTuple):
    """It finds things in a composition, and says whether their number passes."""

    passes: Callable[[int], bool]
    reduced: Callable[[int], int | None]
    """The least number with the same future, or None if neither it nor a larger one passes."""
    step: Callable[[int, int, int], tuple[int, int]]
    """From a mode, the part before and a part, to a mode and what was found. Both start at 0."""
    end: Callable[[int], int] = lambda _: 0
    looks_back: bool = False
    """Whether it needs the part before."""
    modes: int | None = 1
    """How many it has. With None they are countless, and a part that is read again is no news."""


class Compositions(ABC):
    def __init__(self, rules: Sequence[Rule]) -> None:
        self._rules, self._looks_back = rules, any(rule.looks_back for rule in rules)
        self._fresh: _Readings = ((0, 0),) * len(rules)
        self._sums = Sums(None, self._step, self._allows)

    @abstractmethod
    def terms(self) -> Iterator[int]:
        """Yield their numbers for the sums 1, 2, …."""

    @abstractmethod
    def listed(self, n: int) -> Iterator[Composition]: ...

    @abstractmethod
    def _step(self, state: Any, part: int) -> Hashable | None:
        """The state before the first part is None."""

    def _allows(self, part: int) -> bool:
        simple = (rule for rule in self._rules if rule.modes == 1 and not rule.looks_back)
        return all(rule.reduced(rule.step(0, 0, part)[1]) is not None for rule in simple)

    def _read(self, readings: _Readings, before: int, part: int) -> _Readings | None:
        following = []
        for rule, (mode, found) in zip(self._rules, readings, strict=True):
            mode, more = rule.step(mode, before, part)
            if (total := rule.reduced(found + more)) is None:
                return None
            following.append((mode, total))
        return tuple(following)

    def _passes(self, readings: _Readings) -> bool:
        pairs = zip(self._rules, readings, strict=True)
        return all(rule.passes(found + rule.end(mode)) for rule, (mode, found) in pairs)

    def _totals(self, weight: Callable[[Any], int]) -> Iterator[int]:
        of = cache(lambda state: weight(self._sums.states[state]))
        return (sum(k * of(state) for state, k in ways.items()) for ways in self._sums.counts())


class Rows(Compositions):
    """A state has the last part, if a rule needs it, and the readings.

    >>> levels = Rule(lambda k: k == 1, lambda k: k, lambda _, a, b: (0, a == b), looks_back=True)
    >>> list(Rows([levels]).listed(4))
    [(1, 1, 2), (2, 1, 1), (2, 2)]
    """

    def terms(self) -> Iterator[int]:
        return self._totals(lambda state: self._passes(state[1]))

    def listed(self, n: int) -> Iterator[Composition]:
        return self._sums.listed(n, lambda state: self._passes(state[1]))

    def _step(self, state: Any, part: int) -> Hashable | None:
        last, readings = state or (0, self._fresh)
        readings = self._read(readings, last, part)
        return None if readings is None else (part * self._looks_back, readings)


class Distinct(Compositions):
    """The parts are read in increasing order, so the rules must not mind the order.

    There are k! ways to put k distinct parts in a row, and (k - 1)! to put them round a circle.
    """

    def __init__(self, rules: Sequence[Rule], is_cyclic: bool) -> None:
        super().__init__(rules)
        self._is_cyclic = is_cyclic

    def terms(self) -> Iterator[int]:
        return self._totals(lambda s: self._passes(s[2]) * factorial(s[1] - self._is_cyclic))

    def listed(self, n: int) -> Iterator[Composition]:
        fixed = int(self._is_cyclic)
        for parts in self._sums.listed(n, lambda state: self._passes(state[2])):
            yield from (parts[:fixed] + rest for rest in permutations(parts[fixed:]))

    def _step(self, state: Any, part: int) -> Hashable | None:
        last, parts, readings = state or (0, 0, self._fresh)
        readings = self._read(readings, last, part) if part > last else None
        return None if readings is None else (part, parts + 1, readings)


class Circles(Compositions):
    """Compositions up to rotation, by Burnside's lemma on the n units round a circle.

    A rotation of order d fixes d copies of a composition of n/d, where the first unit may be any of
    its first part. So a(n) = Σ φ(d) w(n/d, d) / n, where w(m, d) adds up the first parts of the
    compositions of m whose d copies pass. With μ in place of φ, only the aperiodic ones count.
    The rules must not mind where the circle starts.
    """

    def __init__(self, rules: Sequence[Rule], is_aperiodic: bool) -> None:
        super().__init__(rules)
        self._is_aperiodic = is_aperiodic

    def terms(self) -> Iterator[int]:
        factor = moebius if self._is_aperiodic else totient
        closes = cache(lambda state, copies: self._closes(self._sums.states[state], copies))
        known = [dict[int, int]()]
        for n, ways in enumerate(self._sums.counts(is_rooted=True), 1):
            known.append(ways)
            fixed = ((d, *each) for d in divisors(n) for each in known[n // d].items())
            yield sum(factor(d) * k for d, state, k in fixed if closes(state, d)) // n

    def listed(self, n: int) -> Iterator[Composition]:
        """Each is given as its least rotation, which starts with a least part."""
        for least in filter(self._allows, range(1, n + 1)):
            sums = Sums(self._step(None, least), self._step, lambda p, k=least: p >= k)  # type: ignore[misc]
            for rest in sums.listed(n - least, self._closes) if sums.states[0] else ():
                parts = (least, *rest)
                turns = [parts[at:] + parts[:at] for at in range(1, len(parts))]
                if all(parts < each if self._is_aperiodic else parts <= each for each in turns):
                    yield parts

    def _step(self, state: Any, part: int) -> Hashable | None:
        kept = part * self._looks_back
        first, last, readings = state or (kept, 0, self._fresh)
        readings = self._read(readings, last, part)
        return None if readings is None else (first, kept, readings)

    def _closes(self, state: Any, copies: int = 1) -> bool:
        first, last, readings = state
        for rule, (mode, found) in zip(self._rules, readings, strict=True):
            more = rule.step(mode, last, first)[1] if rule.looks_back else rule.end(mode)
            if not rule.passes(copies * (found + more)):
                return False
        return True


class Palindromes(Compositions):
    """Only the first half is read. A state has its last part, the readings, and the *tails*.

    A rule's tail says for each mode what it will find in the second half after the first part
    there, if it is then in that mode. None stands for too much.
    """

    def terms(self) -> Iterator[int]:
        meets = cache(lambda state, middle: self._meets(self._sums.states[state], middle))
        halves, longer = [{0: 1}], self._sums.counts()
        for n in count(1):
            halves += [next(longer)] if n % 2 == 0 else []
            split = ((n - 2 * m, *each) for m, ways in enumerate(halves) for each in ways.items())
            yield sum(k for middle, state, k in split if meets(state, middle))

    def listed(self, n: int) -> Iterator[Composition]:
        for middle in range(n % 2, n + 1, 2):
            for half in self._sums.listed((n - middle) // 2, lambda s, m=middle: self._meets(s, m)):  # type: ignore[misc]
                yield (*half, *[middle] * bool(middle), *half[::-1])

    def _step(self, state: Any, part: int) -> Hashable | None:
        last, readings, tails = state or (0, self._fresh, ((),) * len(self._rules))
        if (readings := self._read(readings, last, part)) is None:
            return None
        longer = tuple(
            tuple(_ahead(rule, tail, mode, part, last) for mode in range(rule.modes or 0))
            for rule, tail in zip(self._rules, tails, strict=True)
        )
        return part, readings, longer

    def _meets(self, state: Any, middle: int) -> bool:
        """Whether the palindrome with this half passes. The middle part is 0 if it has none."""
        last, readings, tails = state or (0, self._fresh, ((),) * len(self._rules))
        if middle and (readings := self._read(readings, last, middle)) is None:
            return False
        for rule, (mode, found), tail in zip(self._rules, readings, tails, strict=True):
            rest = _ahead(rule, tail, mode, middle or last, last) if tail else rule.end(mode)
            if rest is None or not rule.passes(found + rest):
                return False
        return True


def _ahead(rule: Rule, tail: Sequence[int | None], mode: int, before: int, part: int) -> int | None:
    """What a rule finds from a part of the second half to the end. Without a tail, it is there."""
    if not tail:
        return rule.end(mode)
    mode, found = rule.step(mode, before, part)
    return None if (rest := tail[mode]) is None else rule.reduced(found + rest)
