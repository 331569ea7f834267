"""How many: of the elements that a rule counts, of an element's neighbours, of a run's letters."""

from collections.abc import Callable, Collection, Sequence
from functools import cache, cached_property, lru_cache
from math import lcm
from typing import Any, ClassVar, NamedTuple

from streamgen.errors import InputError
from streamgen.logic.syntax import COMPARE, Comparison, Count, Quantifier, Residue

NUMBERS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
BOUNDS: dict[str, str] = {"=": "exactly", "<=": "at most", ">=": "at least"}


class Size(NamedTuple):
    """So many times n, plus a constant.

    >>> str(Size(5, -2)), Size(5, -2).at(3)
    ('5n-2', 13)
    """

    times: int = 1
    plus: int = 0

    def at(self, n: int) -> int:
        return self.times * n + self.plus

    def __str__(self) -> str:
        return f"{self.times if self.times > 1 else ''}n{f'{self.plus:+}' if self.plus else ''}"


class Amount:
    """A set of whole numbers that repeats with some `period` from some `start` on.

    Equal sets are one object, so each has one wording.

    >>> (Amount.ODD & Amount.compared(">", 2)).as_size, (~Amount.among([2, 5])).as_size
    ('odd and at least 3', 'other than 2 or 5')
    """

    EVERY: ClassVar["Amount"]
    """No set of its own: it is 0 exceptions."""
    NONE: ClassVar["Amount"]
    SOME: ClassVar["Amount"]
    ONE: ClassVar["Amount"]
    TWO: ClassVar["Amount"]
    EVEN: ClassVar["Amount"]
    ODD: ClassVar["Amount"]
    ANY: ClassVar["Amount"]
    EMPTY: ClassVar["Amount"]

    def __init__(self, start: int, period: int, members: frozenset[int]) -> None:
        self.start, self.period, self.members = start, period, members
        """The members below `start` + `period`."""

    @staticmethod
    def where(test: Callable[[int], bool], start: int, period: int = 1) -> "Amount":
        """The numbers that pass a test, which repeats with this period from this start on."""
        passing = [test(k) for k in range(start + 2 * period)]
        tail = passing[start:]
        period = next(p for p in range(1, period + 1) if tail[p:] == tail[:-p])
        while start and passing[start - 1] == passing[start - 1 + period]:
            start -= 1
        return _interned(start, period, frozenset(k for k in range(start + period) if passing[k]))

    @staticmethod
    def compared(comparison: Comparison, k: int) -> "Amount":
        return Amount.where(lambda count: COMPARE[comparison](count, k), max(k + 1, 0))

    @staticmethod
    def among(numbers: Collection[int]) -> "Amount":
        return Amount.where(numbers.__contains__, max(numbers) + 1)

    @staticmethod
    def congruent(residues: Collection[int], modulus: int) -> "Amount":
        return Amount.where(lambda k: any((k - r) % modulus == 0 for r in residues), 0, modulus)

    def __contains__(self, k: int) -> bool:
        return self.reduced(k) in self.members

    def __and__(self, other: "Amount") -> "Amount":
        start, period = max(self.start, other.start), lcm(self.period, other.period)
        return Amount.where(lambda k: k in self and k in other, start, period)

    def __invert__(self) -> "Amount":
        return Amount.where(lambda k: k not in self, self.start, self.period)

    def __reduce__(self) -> tuple[Any, ...] | str:
        return _interned, (self.start, self.period, self.members)

    def __repr__(self) -> str:
        return f"<{self.words}>"

    def at(self, n: int) -> "Amount":
        return self

    def after(self, count: int) -> int:
        """Add 1 to a count, and reduce it to the least positive one that has the same future."""
        return count + 1 if count + 1 < max(self.start, 1) + self.period else max(self.start, 1)

    def reduced(self, count: int) -> int:
        """The least count that has the same future."""
        return count if count < self.start else (count - self.start) % self.period + self.start

    def in_copies(self, copies: int) -> "Amount":
        """How many there may be in each of so many copies, for this to be the total."""
        if self is Amount.EVERY or copies == 1:
            return self
        return _in_copies(self, copies)

    @cached_property
    def of_positive(self) -> "Amount":
        """The same numbers from 1 on, with 0 added or taken out as gives the simplest wording."""
        is_range = self.is_finite and self.start > 2 and len(self.members | {0}) == self.start
        has_zero = is_range or (
            self.period in self and self.period * self.start in self and not self.is_finite
        )
        return Amount.where(lambda k: k in self if k else has_zero, self.start + 1, self.period)

    @property
    def span(self) -> int:
        """The numbers below this one show what kind of set it is."""
        return self.start + self.period

    @property
    def adjective(self) -> str:
        """The one word that can stand before a noun for it, such as "odd", if there is one."""
        return self.as_size if self in (self.EVEN, self.ODD) else ""

    @property
    def is_finite(self) -> bool:
        return all(k < self.start for k in self.members)

    @property
    def bounds(self) -> tuple[int, int | None] | None:
        """Its least and its greatest member, if it has all between them. None is no greatest."""
        if not self.members or self.period > 1:
            return None
        least, most = min(self.members), max(self.members)
        return (
            (least, most if self.is_finite else None) if most - least < len(self.members) else None
        )

    @cached_property
    def bits(self) -> int:
        """Its members below 12, as a bit set. That tells apart all the amounts that are mined."""
        return sum(1 << count for count in range(12) if count in self)

    @cached_property
    def quantifier(self) -> Quantifier | None:
        """The one quantifier that says it, if there is one."""
        if self is Amount.SOME:
            return "E"
        if self.period > 1:
            is_one_class = not self.start and len(self.members) == 1
            return Residue(min(self.members), self.period) if is_one_class else None
        if len(self.members) == 1 and self.start:
            return Count("=" if self.is_finite else ">=", min(self.members))
        return (
            Count("<=", self.start - 1)
            if 0 < len(self.members) == self.start and self.is_finite
            else None
        )

    def pieces(self) -> list[tuple[int, "Amount"]]:
        """Write it as a sum of amounts that each have a quantifier, with signs.

        >>> (Amount.ODD & ~Amount.ONE).pieces()
        [(1, <an odd number of>), (-1, <exactly one>)]
        """
        usual = Amount.where(lambda k: k + self.start * self.period in self, 0, self.period)
        classes = [(1, Amount.congruent([k], usual.period)) for k in sorted(usual.members)]
        signs = (((k in self) - (k in usual), k) for k in range(self.start))
        return classes + [(sign, Amount.among([k])) for sign, k in signs if sign]

    @cached_property
    def is_singular(self) -> bool:
        return self in (self.EVERY, self.NONE, self.SOME, self.ONE, self.compared("<=", 1))

    @cached_property
    def words(self) -> str:
        """What stands before a noun. It is empty if the amount can only follow one."""
        match self.quantifier:
            case "E":
                return "at least one"
            case Count(comparison, k):
                return f"{BOUNDS[comparison]} {spelled(k)}" if k else "no"
            case Residue(k, 2):
                return f"an {'odd' if k else 'even'} number of"
        if not self.is_finite or not self.members:
            return ""
        return self.as_size if self.as_size.startswith("between") else f"exactly {self.as_size}"

    def before(self, noun: str) -> str:
        return (
            f"{self.words} {noun}" if self.words else f"a number of {noun} that is {self.as_size}"
        )

    @cached_property
    def as_size(self) -> str:
        """What follows "is". It is empty for a union such as "1 or even", which has no wording."""
        members = sorted(self.members)
        if isinstance(bound := self.quantifier, Count) and bound.comparison != "=":
            return f"{BOUNDS[bound.comparison]} {bound.k}"
        if self.is_finite:
            is_range = len(members) > 2 and members[-1] - members[0] < len(members)
            return f"between {members[0]} and {members[-1]}" if is_range else listed(members, "or")
        residues = sorted(k % self.period for k in members if k >= self.start)
        usual = [k for k in range(self.start + self.period) if k % self.period in residues]
        if not self.members.issubset(usual):
            return ""
        gaps = [k for k in usual if k > members[0] and k not in self.members]
        parts = [_classes(residues, self.period)] * (self.period > 1)
        parts += [f"at least {members[0]}"] * (members[0] > usual[0])
        return " and ".join(parts + [f"other than {listed(gaps, 'or')}"] * bool(gaps))


class _Every(Amount):
    quantifier, words = "V", "every"

    def __reduce__(self) -> str:
        return "Amount.EVERY"


class Varying(Amount):
    """An amount that depends on n, such as "at most 2n". It is a set only `at` some n."""

    quantifier, bounds, is_singular, is_finite = None, None, False, False

    def __init__(self, comparison: Comparison, size: Size) -> None:
        shift = {"<": -1, ">": 1}.get(comparison, 0)
        self.comparison: Comparison = {"<": "<=", ">": ">="}.get(comparison, comparison)  # type: ignore[assignment]
        self.size = Size(size.times, size.plus + shift)
        self.words = f"{BOUNDS[self.comparison]} {self.size}"
        self.as_size = self.words.removeprefix("exactly ")

    def __reduce__(self) -> tuple[Any, ...]:
        return Varying, (self.comparison, self.size)

    def at(self, n: int) -> Amount:
        return Amount.compared(self.comparison, self.size.at(n))


class _Free(Varying):
    """The k of a triangle. It is no set at any n, and has no size to calculate with."""

    comparison, words, as_size = "=", "exactly k", "k"

    def __init__(self) -> None:
        pass

    def __reduce__(self) -> Any:
        return "K"

    def __getattr__(self, name: str) -> Any:
        if name in ("size", "start", "period", "members"):
            raise InputError(MISPLACED_K)
        raise AttributeError(name)


K = _Free()
MISPLACED_K = 'k can only be one statistic of the whole object, as in "with k peaks"'


def depends_on_n(amount: object) -> bool:
    return isinstance(amount, Varying) and amount is not K


def spelled(number: int) -> str:
    return NUMBERS[number] if number < len(NUMBERS) else str(number)


def listed(items: Sequence[object], joint: str = "and") -> str:
    *others, last = map(str, items) if items else [""]
    return f"{', '.join(others)} {joint} {last}" if others else last


def _classes(residues: list[int], modulus: int) -> str:
    if modulus == 2:
        return "odd" if residues[0] else "even"
    if residues in ([0], list(range(1, modulus))):
        return f"{'not ' * bool(residues[0])}divisible by {modulus}"
    return f"congruent to {listed(residues, 'or')} mod {modulus}"


@lru_cache(1 << 12)
def _in_copies(amount: Amount, copies: int) -> Amount:
    return Amount.where(lambda k: k * copies in amount, amount.start, amount.period)


@cache
def _interned(start: int, period: int, members: frozenset[int]) -> Amount:
    return Amount(start, period, members)


Amount.EVERY = _Every(1, 1, frozenset({0}))
Amount.NONE, Amount.ONE, Amount.TWO = (Amount.among([k]) for k in range(3))
Amount.EVEN, Amount.ODD = (Amount.congruent([k], 2) for k in range(2))
Amount.ANY, Amount.SOME = (Amount.compared(">=", k) for k in range(2))
Amount.EMPTY = ~Amount.ANY
YES_OR_NO = (Amount.NONE, Amount.SOME)
"""The amounts that only say whether there is any."""
