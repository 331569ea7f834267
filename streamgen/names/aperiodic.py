"""Sets of whole numbers that never repeat, such as the primes, and the phrases for them."""

import re
from functools import cache, cached_property
from math import cbrt, isqrt
from typing import Any, NamedTuple, NoReturn

from streamgen.names.amounts import Amount, Varying
from streamgen.names.number_sets import NUMBER_SETS
from streamgen.names.said import MeaninglessError, Measured, Things, UncountableError, number_in
from streamgen.names.wording import Forms, Table

_FAR = 256
"""A set's `span` looks no further."""


class _Known(NamedTuple):
    said: str
    """What follows "is"."""
    adjective: str
    plural: str
    base: int = 0

    def has(self, k: int) -> bool:
        match self.adjective:
            case "prime":
                return k > 1 and all(k % d for d in range(2, isqrt(k) + 1))
            case "squarefree":
                return k > 0 and all(k % (d * d) for d in range(2, isqrt(k) + 1))
            case "square":
                return _is_square(k)
            case "cube":
                return round(cbrt(k)) ** 3 == k
            case "triangular":
                return _is_square(8 * k + 1)
            case "Fibonacci":
                return _is_square(5 * k * k + 4) or _is_square(5 * k * k - 4)
        if self.said in NUMBER_SETS:
            return NUMBER_SETS[self.said].has(k)
        return k in [self.base**power for power in range(k.bit_length())]


class Aperiodic(Amount):
    """The numbers of a `usual` amount that are, or are not, in each of some known sets.

    With `is_denied` it is all the others. Whatever would rely on a period is refused.

    >>> odd_primes = Amount.ODD & PRIME
    >>> odd_primes.as_size, odd_primes.plural, [k for k in range(12) if k in odd_primes]
    ('odd and prime', 'odd primes', [3, 5, 7, 11])
    >>> (~SQUARE).as_size, (powers_of(2) & Amount.compared("<", 6)).as_size
    ('not a square', '1, 2 or 4')
    """

    quantifier, bounds, is_singular, is_finite, words = None, None, False, False, ""

    def __init__(
        self, usual: Amount, known: tuple[tuple[_Known, bool], ...], is_denied: bool
    ) -> None:
        self.usual, self.known, self.is_denied = usual, known, is_denied
        self._has = cache(self._tested)

    def __contains__(self, k: int) -> bool:
        return k >= 0 and self._has(k)

    def __and__(self, other: Amount) -> Amount:
        if other is Amount.ANY or other is self:
            return self
        if other.is_finite:
            return Amount.where(lambda k: k in other and k in self, other.start)
        theirs = other if isinstance(other, Aperiodic) else _interned(other, (), False)
        if self.is_denied or theirs.is_denied or isinstance(other, Varying):
            raise UncountableError("this set of numbers is too involved")
        known = sorted({*self.known, *theirs.known})
        if len(dict(known)) < len(known):
            return Amount.EMPTY
        usual = self.usual & theirs.usual
        both = _interned(Amount.ANY, tuple(known), False)
        return both & usual if usual.is_finite else _interned(usual, tuple(known), False)

    def __rand__(self, other: Amount) -> Amount:
        return self & other

    def __invert__(self) -> Amount:
        if self.usual is Amount.ANY and not self.known[1:]:
            [(known, is_in)] = self.known
            return _interned(Amount.ANY, ((known, not is_in),), False)
        return _interned(self.usual, self.known, not self.is_denied)

    def __reduce__(self) -> tuple[Any, ...]:
        return _interned, (self.usual, self.known, self.is_denied)

    def __repr__(self) -> str:
        return f"<{self.as_size or f'not ({(~self).as_size})'}>"

    def __getattr__(self, name: str) -> NoReturn:
        if name in ("start", "period", "members"):
            said = self.as_size or (~self).as_size
            raise UncountableError(f"a number that is {said} cannot be asked for here")
        raise AttributeError(name)

    @cached_property
    def span(self) -> int:
        """It has shown itself once it has gone in and out three times."""
        changes = [k for k in range(1, _FAR) if (k in self) != (k - 1 in self)]
        return max([self.usual.span, *(k + 1 for k in changes[:6])])

    @cached_property
    def of_positive(self) -> Amount:
        usual = self.usual.of_positive
        return _interned(usual, self.known, self.is_denied)

    @cached_property
    def as_size(self) -> str:
        usual = [] if self.usual is Amount.ANY else [self.usual.as_size]
        # A "not" comes last, so that it cannot seem to hold for what follows.
        known = sorted(self.known, key=lambda each: not each[1])
        said = [*usual, *(f"{'not ' * (not is_in)}{each.said}" for each, is_in in known)]
        return " and ".join(said) if all(said) and not self.is_denied else ""

    @property
    def adjective(self) -> str:
        [(known, is_in), *more] = self.known
        if more or self.usual is not Amount.ANY or not known.adjective:
            return ""
        return known.adjective if is_in else _DENIED.get(known.adjective, "")

    @property
    def plural(self) -> str:
        """Such as "odd primes", if there is a noun for its members."""
        [(known, is_in), *more] = self.known
        if more or not is_in or self.is_denied:
            return ""
        if self.usual is Amount.ANY:
            return known.plural
        return self.usual.adjective and f"{self.usual.adjective} {known.plural}"

    def _tested(self, k: int) -> bool:
        passes = k in self.usual and all(each.has(k) == is_in for each, is_in in self.known)
        return passes != self.is_denied


@cache
def _interned(usual: Amount, known: tuple[tuple[_Known, bool], ...], is_denied: bool) -> Aperiodic:
    return Aperiodic(usual, known, is_denied)


_DENIED = {"prime": "nonprime", "square": "nonsquare", "squarefree": "nonsquarefree"}


def _is_square(k: int) -> bool:
    return k >= 0 and isqrt(k) ** 2 == k


def _known(said: str, adjective: str, plural: str, base: int = 0) -> Aperiodic:
    return _interned(Amount.ANY, ((_Known(said, adjective, plural, base), True),), False)


def powers_of(base: int) -> Aperiodic:
    """They start with 1."""
    if base < 2:
        raise MeaninglessError("powers are of 2 or a larger number")
    return _known(f"a power of {base}", "", f"powers of {base}", base)


PRIME = _known("prime", "prime", "primes")
SQUARE = _known("a square", "square", "squares")
CUBE = _known("a cube", "cube", "cubes")
TRIANGULAR = _known("triangular", "triangular", "triangular numbers")
FIBONACCI = _known("a Fibonacci number", "Fibonacci", "Fibonacci numbers")
SQUAREFREE = _known("squarefree", "squarefree", "squarefree numbers")

_NAMED: list[tuple[Amount, str, str]] = [
    (PRIME, "prime", "primes"),
    (~PRIME, "nonprime|non prime", "nonprimes|non primes"),
    (Amount.compared(">", 1) & ~PRIME, "composite", "composites"),
    (SQUARE, "(|perfect )square", "(|perfect )squares"),
    (~SQUARE, "nonsquare|non square", "nonsquares|non squares"),
    (CUBE, "(|perfect )cube", "(|perfect )cubes"),
    (TRIANGULAR, "triangular", ""),
    (FIBONACCI, "fibonacci", ""),
    (SQUAREFREE, "squarefree|square free", ""),
    (~SQUAREFREE, "nonsquarefree|non squarefree", ""),
    (~TRIANGULAR, "nontriangular|non triangular", ""),
]
RARER = {said: _known(said, each.adjective, each.plural) for said, each in NUMBER_SETS.items()}
"""The sets of `number_sets.py`, by what follows "is"."""
_NAMED += [(RARER[said], each.one, each.many) for said, each in NUMBER_SETS.items()]


def phrases_for(noun: str = "") -> Table:
    """The phrases for these sets. With a noun such as "part", "primes" stands for such things."""

    def things(size: Amount) -> Things:
        return Things(noun, (Measured("", size),), True)

    said = {adjective: each for each, adjective, _ in _NAMED}
    said |= {f"a {name} number": each for each, name, _ in _NAMED if name.isalpha()}
    table: dict[str, dict[str, Any]] = {
        "PARITY": {**said, "power of #": powers_of},
        "AMOUNT": {f"a {name} number of": each for each, name, _ in _NAMED if name.isalpha()},
    }
    if noun:
        table["THING"] = {plural: things(each) for each, _, plural in _NAMED if plural}
        table["THING"]["powers of #"] = lambda base: things(powers_of(base))
    return table


def _of_the_form(found: re.Match[str]) -> Amount:
    """Only where k = 0 or k = 1 gives the first is it plain that 3k+1 means every such number."""
    modulus, rest = number_in(found[1]), number_in(found[3] or "0")
    if not rest < modulus:
        raise UncountableError(f'"{found[0]}" does not say where k starts; use "mod" and a bound')
    return Amount.congruent([-rest if found[2] == "-" else rest], modulus)


FORMS: Forms = {"PARITY": {r"(?i)of the form (\d+) ?\*? ?[kmij](?: ?([+-]) ?(\d+))?": _of_the_form}}
