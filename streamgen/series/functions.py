"""A generating function: an expression in x, with equations for any unknown series in it.

Unlabeled rooted trees are a root and a multiset of such trees:

>>> from sympy import Function, exp
>>> T = Function("T")
>>> trees = Series(T(X), (FixedPoint(T, X * exp(sum_over(K, 1, T(X**K) / K))),))

An expression may have rational numbers, arithmetic, rational powers, the `ELEMENTARY` functions,
`Integral(f, X)` from 0, sums and products, and unknowns at x or at a power of x. Whatever is free
of x may also have `prime`, and SymPy's functions of whole numbers.
"""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import sympy
from sympy import Expr
from sympy.core.function import UndefinedFunction

X, Y = sympy.symbols("x y")
K, J = sympy.symbols("k j", integer=True)
ELEMENTARY = ("exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh")


class prime(sympy.Function):  # type: ignore[misc]
    """The kth prime."""

    @classmethod
    def eval(cls, k: Expr) -> Expr | None:
        return sympy.Integer(sympy.prime(k)) if k.is_Integer else None


class FixedPoint(NamedTuple):
    """The equation U(x) = `right`. From all unknowns at 0, iteration must settle each term."""

    unknown: UndefinedFunction
    right: Expr


class Root(NamedTuple):
    """The one series y = U(x) that starts so and at which a polynomial in `X` and `Y` is 0."""

    unknown: UndefinedFunction
    polynomial: Expr
    start: tuple[int, ...]
    """More coefficients, from x^0 on, than the power of x that divides the derivative by y."""


Equation: TypeAlias = FixedPoint | Root


@dataclass(frozen=True, slots=True)
class Series:
    """The sum of a(n) x^n, or of a(n) x^n/n!. A method may leave any constant term in it."""

    value: Expr
    equations: tuple[Equation, ...] = ()
    """A `Root` may not speak of other unknowns."""
    is_exponential: bool = False
    method: str = ""
    """How it was derived, in words that an editor knows, such as "the transfer-matrix method"."""

    @property
    def expressions(self) -> list[Expr]:
        """The value, and the right side or the polynomial of each equation."""
        return [self.value, *(each[1] for each in self.equations)]


def sum_over(index: Expr, first: int, term: Expr) -> Expr:
    """An endless sum. The term with index k must be a multiple of x^k, or at least of x^(k-1)."""
    return sympy.Sum(term, (index, first, sympy.oo))


def product_over(index: Expr, first: int, factor: Expr) -> Expr:
    """An endless product. The same holds of each factor less 1."""
    return sympy.Product(factor, (index, first, sympy.oo))


def term_of(over: Expr) -> Expr:
    """Give the term of the outermost sum or product. SymPy joins nested ones, that index last."""
    return over.func(over.function, *over.limits[:-1]) if over.limits[1:] else over.function
