"""The values in tables: integers, or polynomials that are cut off where they cease to matter.

There is a variable for each outer counting quantifier, one for each sum that a constraint bounds,
and a root of unity ω for inner residues.
"""

from functools import partial
from itertools import product
from math import prod
from typing import Any, TypeAlias, TypeVar

from gmpy2 import mpz

from streamgen.counting.compile.signed_sums import residue_of
from streamgen.counting.compile.weighting import Weighting
from streamgen.counting.problem import Problem
from streamgen.counting.tables import sparse

Value: TypeAlias = Any
"""An `mpz` if there is no variable, and else an `fmpz` or an `fmpz_mpoly`."""
_T = TypeVar("_T")


class Values:
    def __init__(self, problem: Problem, turn: int) -> None:
        """`turn` is the order of the root of unity ω."""
        summand, weights = problem.summand, problem.beyond.weights if problem.beyond else ()
        self._weighting = Weighting(problem.vocabulary, weights)
        self._mark_counts = summand.mark_counts
        self._range = partial(self._weighting.exponents, constraints=summand.constraints)
        self._sums = sorted({constraint.summands for constraint in summand.constraints})
        self._turn = turn
        self._cuts: list[Value] = []
        self._polynomial: Any = None
        self.one: Value = mpz(1)
        self._root: Value = mpz(-1)
        self._variables: list[Value] = []
        if self._mark_counts or self._sums or turn > 2:
            self._add_variables(problem.terms)
        self.atoms = {p: [self.one * w for w in pair] for p, pair in self._weighting.weight.items()}
        """The value of a false atom of each predicate, and of a true one."""
        for at, summands in enumerate(self._sums, len(self._mark_counts)):
            for factor, name in summands:
                # -|P| is the number of false atoms, less a constant.
                self.atoms[name][factor > 0] *= self._variables[at] ** abs(factor)

    @property
    def dimension(self) -> int:
        """The number of coefficients that a value can have once it is cut."""
        return prod(int(modulus.total_degree()) for modulus in self._cuts)

    def is_number(self, value: Value) -> bool:
        return type(value) is not self._polynomial

    def cut(self, value: Value) -> Value:
        for modulus in self._cuts if type(value) is self._polynomial else ():
            value %= modulus
        return value

    def power(self, value: Value, exponent: int) -> Value:
        if type(value) is not self._polynomial:
            return value**exponent
        if exponent < 2 or (len(value) < 2 and self._turn <= 2):
            return self.cut(value**exponent)
        half = self.power(value, exponent // 2)
        square = self.cut(half * half)
        return self.cut(square * value) if exponent & 1 else square

    def trimmed(self, table: dict[_T, Value]) -> dict[_T, Value]:
        """Cut every value of a table, and drop those that are zero."""
        if self._cuts:
            table = dict(zip(table, map(self.cut, table.values()), strict=True))
        return sparse.without_zeros(table)

    def divide(self, value: Value, divisor: int) -> Value:
        quotient, remainder = divmod(value, divisor)
        assert not remainder, "a count is not a whole number"
        return quotient

    def phase(self, exponent: int) -> Value:
        return self.cut(self.one * self._root ** (exponent % self._turn))

    def marked(self, marks: int) -> Value:
        return prod((z for t, z in enumerate(self._variables) if marks >> t & 1), start=self.one)

    def key(self, value: Value) -> Any:
        """Give a hashable stand-in for a value."""
        if type(value) is not self._polynomial:
            return value
        return sum(value.coeffs()) if value.is_constant() else (*value.monoms(), *value.coeffs())

    def read(self, value: Value, n: int) -> int:
        """Add up the coefficients, for n elements, that meet the mark counts and constraints."""
        if not self._cuts or not value:
            return int(value or 0)
        value += 0 * self._cuts[0]
        wanted = [residue_of(k).k if k < 0 else k for k in self._mark_counts]
        ranges = [range(k, k + 1) for k in wanted] + [self._range(s, n) for s in self._sums]
        if prod(map(len, ranges)) < len(value) and self._turn <= 2:
            return sum(int(value[(*exponents, 0)]) for exponents in product(*ranges))
        total = 0
        for (*exponents, phase), coefficient in value.terms():
            assert not phase, "a count is not rational"
            if all(each.start <= e < each.stop for e, each in zip(exponents, ranges, strict=True)):
                total += int(coefficient)
        return total

    def _add_variables(self, terms: int) -> None:
        import flint

        ring = flint.fmpz_mpoly_ctx.get(("z", len(self._mark_counts) + len(self._sums) + 1), "lex")
        *self._variables, root = ring.gens()
        self.one, self._polynomial = flint.fmpz(1), flint.fmpz_mpoly
        ends = [k + 1 if k > 0 else k for k in self._mark_counts]
        ends += [max(1, *(self._range(s, n).stop for n in range(1, terms + 1))) for s in self._sums]
        for variable, end in zip(self._variables, ends, strict=True):
            self._cuts.append(variable**end if end > 0 else variable ** residue_of(end).modulus - 1)
        self._root = root if self._turn > 2 else -1
        if self._turn > 2:
            coefficients = flint.fmpz_poly.cyclotomic(self._turn).coeffs()
            self._cuts.append(sum(c * root**k for k, c in enumerate(coefficients)))
