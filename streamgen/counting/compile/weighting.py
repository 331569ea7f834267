"""Weights and cardinality constraints, as integer weights on cells and 2-tables.

To count the worlds with |P| = 2, weigh each true P by z and read the coefficient of z². Here z is a
large power of two (Kronecker substitution), so the methods work on plain integers, and the
coefficients are the digits of their results. Rational weights are scaled to integers.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from itertools import product
from math import ceil, floor, lcm, prod
from operator import mul
from typing import NamedTuple

from gmpy2 import mpz

from streamgen.counting.compile.vocabulary import Vocabulary
from streamgen.errors import InputError
from streamgen.logic.syntax import Cardinality, Weight

MAX_BITS = 1 << 28

_Sum = tuple[tuple[int, str], ...]


class Arithmetic(NamedTuple):
    """Exact integers, or integers modulo a power of two, in which a method may not divide."""

    mask: int
    """The bits that matter, so that `value & mask` is as good as `value`."""

    @property
    def modulus(self) -> int | None:
        return self.mask + 1 or None


EXACT = Arithmetic(-1)


def range_of(constraint: Cardinality, n: int) -> tuple[int | None, int]:
    """Give the least value that a constraint allows its sum, or None, and the greatest."""
    bound = constraint.bound_at(n)
    if constraint.comparison == "=":
        return ceil(bound), floor(bound)
    return None, ceil(bound) - 1 if constraint.comparison == "<" else floor(bound)


class Weighting:
    """Weighs worlds of up to `terms` elements, and reads off those that meet the `constraints`.

    Each constraint is an upper bound or an equation. The total to be read may count a world up to
    2^`headroom` times.
    """

    def __init__(
        self,
        vocabulary: Vocabulary,
        weights: Iterable[Weight],
        constraints: frozenset[Cardinality] = frozenset(),
        terms: int = 1,
        headroom: int = 0,
    ) -> None:
        self._vocabulary = vocabulary
        self._constraints = constraints
        self._names = vocabulary.unary + vocabulary.binary
        self.denominators = dict.fromkeys(self._names, 1)
        self.weight = {name: [1, 1] for name in self._names}
        """For each predicate, the weights of a false atom and of a true one."""
        for given in weights:
            if given.predicate in self.weight:
                scale = lcm(given.true.denominator, given.false.denominator)
                self.denominators[given.predicate] = scale
                self.weight[given.predicate] = [int(given.false * scale), int(given.true * scale)]
        self.arithmetic = EXACT
        self._strides: dict[_Sum, int] = {}
        self._digit = 0
        if constraints:
            self._add_variables(terms, headroom)
        self.weigh_two_tables = cache(self._weigh_two_tables)

    def weigh_cell(self, cell: int) -> int:
        return prod(self.weight[name][cell >> i & 1] for i, name in enumerate(self._names))

    def read(self, total: int, n: int) -> Fraction:
        """Give the weighted count for n elements, from the total that the methods gave."""
        if self._constraints:
            half, mask = 1 << self._digit - 1, self.arithmetic.mask
            # Adding half to each digit makes them all non-negative, so that none borrows.
            digits = (mpz(total) + mask // (2 * half - 1) * half) & mask
            allowed = product(*(self.exponents(v, n, self._constraints) for v in self._strides))
            starts = (sum(map(mul, each, self._strides.values())) for each in allowed)
            total = sum(int(digits[start : start + self._digit]) - half for start in starts)
        return Fraction(total, prod(d ** self.atoms(p, n) for p, d in self.denominators.items()))

    def _add_variables(self, terms: int, headroom: int) -> None:
        self._digit = 2 + headroom
        for name, (false, true) in self.weight.items():
            largest = max(1, abs(false) + abs(true) - 1)
            self._digit += largest.bit_length() * self.atoms(name, terms)
        wanted = {
            v: max(1, *(self.exponents(v, n, self._constraints).stop for n in range(1, terms + 1)))
            for v in {constraint.summands for constraint in self._constraints}
        }
        # Only the last variable can be cut off, so it is the one that gains most by that.
        order = sorted(wanted, key=lambda v: (self._range(v, terms) / wanted[v], v))
        bits = self._digit
        for variable in order:
            self._strides[variable] = bits
            bits *= wanted[variable] if variable == order[-1] else self._range(variable, terms)
        if bits > MAX_BITS:
            raise InputError(
                f"the cardinality constraints need numbers of more than {MAX_BITS} bits at "
                f"n = {terms}; ask for fewer terms"
            )
        self.arithmetic = Arithmetic((mpz(1) << bits) - 1)
        for variable, stride in self._strides.items():
            for factor, name in variable:
                # -|P| is the number of false atoms, less a constant.
                weight = self.weight[name]
                shift = min(bits, stride * abs(factor))
                weight[factor > 0] = (mpz(weight[factor > 0]) << shift) & self.arithmetic.mask

    def _weigh_two_tables(self, two_tables: int) -> int:
        atoms = [self.weight[name] for name in self._vocabulary.binary for _ in ("xy", "yx")]
        return self.arithmetic.mask & sum(
            prod(weight[each >> bit & 1] for bit, weight in enumerate(atoms))
            for each in range(two_tables.bit_length())
            if two_tables >> each & 1
        )

    def exponents(self, variable: _Sum, n: int, constraints: Iterable[Cardinality]) -> range:
        """Give the exponents of a sum's variable that the constraints allow at n elements."""
        offset = sum(-factor * self.atoms(name, n) for factor, name in variable if factor < 0)
        low, stop = 0, self._range(variable, n)
        for least, most in (range_of(c, n) for c in constraints if c.summands == variable):
            low = low if least is None else max(low, offset + least)
            stop = min(stop, offset + most + 1)
        return range(low, stop)

    def _range(self, variable: _Sum, n: int) -> int:
        return 1 + sum(abs(factor) * self.atoms(name, n) for factor, name in variable)

    def atoms(self, name: str, n: int) -> int:
        if name not in self.weight:
            raise InputError(f"|{name}| needs a unary or binary predicate of the sentence")
        return n * n if name in self._vocabulary.binary else n
