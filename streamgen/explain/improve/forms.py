"""The exact value of a formula's tree: a linear form in terms of the sequence, or a quotient.

With n = modulus·t + residue, a `Form` is a sum of p(t)·b^t·a(n + i) and of p(t)·b^t, all over one
polynomial. So on even n, 2^(n/2) and (-1)^n are forms too.

>>> from streamgen.oeis.expressions import expression_of
>>> form_of(expression_of("a(n-1) + n*2^(n/2)"), modulus=2).at(3, lambda shift: 100)
148
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import reduce
from operator import add, mul
from typing import Any, TypeAlias

from flint import fmpq, fmpq_poly

from streamgen.oeis.expressions import FormulaError, Node

ONE, T = fmpq_poly([1]), fmpq_poly([0, 1])
Key: TypeAlias = tuple[int | None, Any]
"""The i of a(n + i), or None for a summand without a term, and the base b."""
PLAIN: Key = (None, fmpq(1))
_MOST_SUMMANDS, _MOST_DEGREE = 5000, 10_000


@dataclass(frozen=True, slots=True)
class Form:
    summands: dict[Key, Any]
    below: Any = field(default_factory=lambda: ONE)

    def __post_init__(self) -> None:
        if len(self.summands) > _MOST_SUMMANDS or self.below.degree() > _MOST_DEGREE:
            raise FormulaError("it is too large")

    def __add__(self, other: "Form") -> "Form":
        common = self.below.gcd(other.below)
        left, right = other.below // common, self.below // common
        total = dict(self.summands) if left == 1 else self.times(left).summands
        for key, factor in other.summands.items():
            _add_to(total, key, factor * right)
        return Form(total, self.below * left)

    def __mul__(self, other: "Form") -> "Form":
        if self.shifts and other.shifts:
            raise FormulaError("it is not linear")
        total: dict[Key, Any] = {}
        for (i, b), p in self.summands.items():
            for (j, c), q in other.summands.items():
                _add_to(total, (j if i is None else i, b * c), p * q)
        return Form(total, self.below * other.below)

    def __sub__(self, other: "Form") -> "Form":
        return self + other.times(-1)

    def times(self, factor: Any) -> "Form":
        return Form({key: each * factor for key, each in self.summands.items()}, self.below)

    @property
    def shifts(self) -> list[int]:
        return [shift for shift, _ in self.summands if shift is not None]

    @property
    def above(self) -> Any:
        """The numerator of a mere quotient of polynomials."""
        if self.summands.keys() - {PLAIN}:
            raise FormulaError("a polynomial is needed")
        return self.summands.get(PLAIN, 0 * ONE)

    def inverse(self) -> "Form":
        if len(self.summands) != 1 or self.shifts:
            raise FormulaError("it divides by 0, or by a sum of powers")
        [((_, base), factor)] = self.summands.items()
        scale = factor.leading_coefficient()
        return Form({(None, 1 / base): self.below / scale}, factor / scale)

    def at(self, t: int, term: Callable[[int], int]) -> Any:
        """Its value, where `term` gives a(n + i) for i."""
        total = fmpq(0)
        for (shift, base), factor in self.summands.items():
            total += factor(t) * base**t * (1 if shift is None else term(shift))
        return total / self.below(t)

    def order(self, of_terms: int) -> int:
        """Bound the order of its numerator's recurrence in t, given that of the terms' own.

        A factor b^t scales the roots, and one of degree d repeats each d + 1 times.
        """
        degrees: dict[tuple[bool, Any], int] = {}
        for (shift, base), factor in self.summands.items():
            key = shift is not None, base
            degrees[key] = max(degrees.get(key, 0), factor.degree() + 1)
        return sum(
            times * (of_terms if has_term else 1) for (has_term, _), times in degrees.items()
        )

    def before(self) -> "Form":
        """Its numerator at n - 1, where the modulus is 1."""
        return Form(
            {
                (None if shift is None else shift - 1, base): factor(T - 1) / base
                for (shift, base), factor in self.summands.items()
            }
        )


def form_of(node: Node, modulus: int = 1, residue: int = 0, variable: str = "n") -> Form:
    """Raises `FormulaError` if it is no such form."""
    n = modulus * T + residue
    parts = [form_of(each, modulus, residue, variable) for each in node.parts]
    match node.kind:
        case "number":
            return Form({PLAIN: node.value * ONE} if node.value else {})
        case "sum" | "product":
            return reduce(add if node.kind == "sum" else mul, parts)
        case "negative":
            return parts[0].times(-1)
        case "inverse":
            return parts[0].inverse()
        case "power":
            return _power(parts[0], *_linear(parts[1]))
        case "a":
            slope, constant = _linear(parts[0])
            if slope == modulus and abs(constant - residue) <= _MOST_DEGREE:
                return Form({(constant - residue, fmpq(1)): ONE})
        case name if name == variable:
            return Form({PLAIN: n})
    raise FormulaError(f"{node.kind} is not read here")


def past_roots(polynomial: Any) -> int | None:
    """The least whole number above all its whole roots, if it has any."""
    return max((int(root) + 1 for root, _ in polynomial.roots() if root.q == 1), default=None)


def _add_to(total: dict[Key, Any], key: Key, factor: Any) -> None:
    if summed := total.pop(key, 0) + factor:
        total[key] = summed


def _linear(form: Form) -> tuple[int, int]:
    above = form.above
    if form.below != 1 or above.degree() > 1 or above.denom() != 1:
        raise FormulaError("an index or an exponent must be linear, and whole")
    return int(above[1]), int(above[0])


def _power(base: Form, slope: int, constant: int) -> Form:
    if max(abs(slope), abs(constant)) > _MOST_DEGREE:
        raise FormulaError("it is too large")
    if slope:
        if base.below != 1 or base.above.degree() != 0:
            raise FormulaError("only a number has n in its exponent")
        number = base.above[0]
        return Form({(None, number**slope): number**constant * ONE})
    factor = base.inverse() if constant < 0 else base
    if factor.summands.keys() == {PLAIN}:
        return Form({PLAIN: factor.above ** abs(constant)}, factor.below ** abs(constant))
    return reduce(mul, [factor] * abs(constant), Form({PLAIN: ONE}))
