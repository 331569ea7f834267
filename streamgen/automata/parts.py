"""Compositions under rules on their parts: in a row, as palindromes, distinct, or round a circle.

Each of the four is a machine for `Sums`, made from the same rules. To count by a statistic, one
more rule keeps what the latest part has found, and a step that finds k things has the weight y^k.
The counts are then polynomials, at a power of 2 for y that is above all their coefficients.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cache
from itertools import count, islice, permutations
from math import factorial
from typing import Any, ClassVar, NamedTuple, TypeAlias

from streamgen.automata.sums import Sums
from streamgen.divisors import divisors, moebius, totient
from streamgen.rows import unpacked

Composition: TypeAlias = tuple[int, ...]
_Readings: TypeAlias = tuple[tuple[int, int], ...]
"""For each rule, its mode and what it has found so far."""
_MOST_ORDER = 400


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


class Marker(NamedTuple):
    """A statistic: a sum over the parts, a sum over the adjacent pairs, or a fold of the parts."""

    of_part: Callable[[int], int] = lambda _: 0
    of_pair: Callable[[int, int], int] | None = None
    fold: Callable[[int, int], int] = lambda *_: 0
    """From its value so far, at first 0, and a part. A part that is read again is no news."""
    of_fold: Callable[[int], int] = int
    of_step: Callable[[int, int], int] = lambda *_: 0
    """What a part finds, given the fold of those before it. A circle has no use for this."""

    def between(self, before: int, part: int) -> int:
        return self.of_pair(before, part) if self.of_pair and before else 0

    def rule(self, both_ways: bool = False) -> Rule:
        """It bars nothing. Its mode is the fold, and what the latest part has found."""

        def step(mode: Any, before: int, part: int) -> tuple[Any, int]:
            so_far = mode and mode[0]
            found = self.of_part(part) + self.between(before, part) + self.of_step(so_far, part)
            if both_ways:
                found += self.of_part(part) + (before and self.between(part, before))
            return (self.fold(so_far, part), found), 0

        return Rule(lambda _: True, int, step, looks_back=bool(self.of_pair), modes=None)


class Compositions(ABC):
    _reads_half: ClassVar[bool] = False

    def __init__(self, rules: Sequence[Rule], marker: Marker | None = None) -> None:
        self._marker = marker
        rules = [*rules, marker.rule(self._reads_half)] if marker else rules
        self._rules, self._looks_back = rules, any(rule.looks_back for rule in rules)
        self._fresh: _Readings = ((0, 0),) * len(rules)
        self._sums = Sums(None, self._step, self._allows)

    @abstractmethod
    def terms(self, bits: int = 0) -> Iterator[int]:
        """Yield their numbers for the sums 1, 2, …, each with the weight y^k at y = 2^`bits`."""

    def rows(self, count: int) -> Iterator[list[int]]:
        """Yield their numbers by the marker's value. There are 2^(n - 1) compositions in all.

        >>> list(Rows([], Marker(fold=max)).rows(5))[3:]
        [[0, 1, 4, 2, 1], [0, 1, 7, 5, 2, 1]]
        """
        width = count // 8 + 1
        return (unpacked(row, width) for row in islice(self.terms(8 * width), count))

    def order_bound(self, largest: int) -> int:
        """Bound the order of the recurrence in a row, if no larger part acts in a new way.

        Each larger one is barred, or acts as the part a period p below. Then (1 - x^p)(I - M(x))
        has entries of degree at most `largest`, and Cramer's rule bounds the degrees of the
        function. A palindrome has that of its half at x^2, times one for its middle part.
        It is 0 if there are too many states.
        """
        bound = largest * self._sums.reached(largest, _MOST_ORDER // largest)
        return bound and (2 * bound + largest if self._reads_half else bound)

    @abstractmethod
    def listed(self, n: int) -> Iterator[Composition]: ...

    @abstractmethod
    def _step(self, state: Any, part: int) -> Hashable | None:
        """The state before the first part is None. Any other ends with its readings."""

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

    def _counts(self, bits: int, is_rooted: bool = False) -> Iterator[dict[int, int]]:
        def shift(state: Any) -> int:
            (_, found), _ = state[-1][-1]
            return int(bits * found)

        return self._sums.counts(is_rooted, shift if bits else None)

    def _folded(self, readings: _Readings) -> int:
        """What the marker finds besides its sums, once a part has been read."""
        assert self._marker
        mode: Any = readings[-1][0]
        return self._marker.of_fold(mode[0])

    def _totals(self, weight: Callable[[Any], int], bits: int) -> Iterator[int]:
        states = self._sums.states
        of = cache(lambda at: weight(states[at]))
        for ways in self._counts(bits):
            if bits:
                ways = {at: k << bits * self._folded(states[at][-1]) for at, k in ways.items()}
            yield sum(k * of(at) for at, k in ways.items())


class Rows(Compositions):
    """A state has the last part, if a rule needs it, and the readings.

    >>> levels = Rule(lambda k: k == 1, lambda k: k, lambda _, a, b: (0, a == b), looks_back=True)
    >>> list(Rows([levels]).listed(4))
    [(1, 1, 2), (2, 1, 1), (2, 2)]
    """

    def terms(self, bits: int = 0) -> Iterator[int]:
        return self._totals(lambda state: self._passes(state[1]), bits)

    def listed(self, n: int) -> Iterator[Composition]:
        return self._sums.listed(n, lambda state: self._passes(state[1]))

    def _step(self, state: Any, part: int) -> Hashable | None:
        last, readings = state or (0, self._fresh)
        readings = self._read(readings, last, part)
        return None if readings is None else (part * self._looks_back, readings)


class Distinct(Compositions):
    """The parts are read in increasing order, so no rule or marker may mind the order.

    There are k! ways to put k distinct parts in a row, and (k - 1)! to put them round a circle.
    """

    def __init__(
        self, rules: Sequence[Rule], is_cyclic: bool, marker: Marker | None = None
    ) -> None:
        super().__init__(rules, marker)
        self._is_cyclic = is_cyclic

    def terms(self, bits: int = 0) -> Iterator[int]:
        return self._totals(lambda s: self._passes(s[2]) * factorial(s[1] - self._is_cyclic), bits)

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

    def __init__(
        self, rules: Sequence[Rule], is_aperiodic: bool, marker: Marker | None = None
    ) -> None:
        super().__init__(rules, marker)
        self._is_aperiodic = is_aperiodic

    def terms(self, bits: int = 0) -> Iterator[int]:
        factor = moebius if self._is_aperiodic else totient
        closes = cache(lambda state, copies: self._closes(self._sums.states[state], copies))
        # Each copy finds the same, so d copies are counted at y^d.
        known = cache(lambda shift: (list[dict[int, int]](), self._counts(shift, is_rooted=True)))
        for n in count(1):
            total = 0
            for d in divisors(n):
                by_sum, longer = known(bits * d)
                by_sum += islice(longer, max(0, n // d - len(by_sum)))
                fixed = by_sum[n // d - 1]
                if bits:
                    fixed = {at: k << bits * self._closing(at, d) for at, k in fixed.items()}
                total += factor(d) * sum(k for at, k in fixed.items() if closes(at, d))
            yield total // n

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

    def _closing(self, at: int, copies: int) -> int:
        """What the marker finds where the copies meet, and in the whole."""
        assert self._marker
        first, last, readings = self._sums.states[at]
        return copies * self._marker.between(last, first) + self._folded(readings)

    def _closes(self, state: Any, copies: int = 1) -> bool:
        first, last, readings = state
        for rule, (mode, found) in zip(self._rules, readings, strict=True):
            more = rule.step(mode, last, first)[1] if rule.looks_back else rule.end(mode)
            if not rule.passes(copies * (found + more)):
                return False
        return True


class Palindromes(Compositions):
    """Only the first half is read. A state has its last part, the *tails*, and the readings.

    A rule's tail says for each mode what it will find in the second half after the first part
    there, if it is then in that mode. None stands for too much.
    """

    _reads_half = True

    def terms(self, bits: int = 0) -> Iterator[int]:
        meets = cache(lambda state, middle: self._meets(self._sums.states[state], middle))
        halves, longer = [{0: 1}], self._counts(bits)
        for n in count(1):
            halves += [next(longer)] if n % 2 == 0 else []
            split = ((n - 2 * m, *each) for m, ways in enumerate(halves) for each in ways.items())
            met = ((middle, at, k) for middle, at, k in split if meets(at, middle))
            yield sum(k << bits * self._between_halves(at, m) if bits else k for m, at, k in met)

    def listed(self, n: int) -> Iterator[Composition]:
        for middle in range(n % 2, n + 1, 2):
            for half in self._sums.listed((n - middle) // 2, lambda s, m=middle: self._meets(s, m)):  # type: ignore[misc]
                yield (*half, *[middle] * bool(middle), *half[::-1])

    def _step(self, state: Any, part: int) -> Hashable | None:
        last, tails, readings = state or (0, ((),) * len(self._rules), self._fresh)
        if (readings := self._read(readings, last, part)) is None:
            return None
        longer = tuple(
            tuple(_ahead(rule, tail, mode, part, last) for mode in range(rule.modes or 0))
            for rule, tail in zip(self._rules, tails, strict=True)
        )
        return part, longer, readings

    def _between_halves(self, at: int, middle: int) -> int:
        """What the marker finds at the middle of a palindrome that passes, and in the whole."""
        marker = self._marker
        assert marker
        last, _, readings = self._sums.states[at] or (0, (), self._fresh)
        if not middle:
            return marker.between(last, last) + self._folded(readings)
        beside = last and marker.between(last, middle) + marker.between(middle, last)
        mode: Any = readings[-1][0]
        own = marker.of_part(middle) + marker.of_step(mode and mode[0], middle)
        return own + beside + self._folded(self._read(readings, last, middle) or ())

    def _meets(self, state: Any, middle: int) -> bool:
        """Whether the palindrome with this half passes. The middle part is 0 if it has none."""
        last, tails, readings = state or (0, ((),) * len(self._rules), self._fresh)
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
