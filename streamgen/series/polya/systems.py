"""Equations between series, with sets and cycles left as operators.

The same equations serve labelled and unlabelled structures. They differ in what k equal copies of a
structure are counted by: f(x^k) without labels, and 0 with them, unless k is 1.
"""

from collections.abc import Callable, Sequence
from itertools import count
from typing import TypeAlias

import sympy
from sympy import Expr, S
from sympy.core.function import UndefinedFunction

from streamgen.series.functions import X

Equations: TypeAlias = dict[UndefinedFunction, Expr]
_MOST_UNKNOWNS = 150
_MOST_MEMBERS = {True: 6, False: 12}
"""The largest set of a given size that is written out, without labels and with them."""


class UnwieldyError(Exception):
    """No formula is found that a person could read."""


class Sets(sympy.Function):  # type: ignore[misc]
    """The exponential of the sum over k of (k copies of f)/k."""


class Cycles(sympy.Function):  # type: ignore[misc]
    """The cycles of what 1 - f counts: the sum over k of phi(k)/k times k copies of log(1/f)."""


class Copies(sympy.Function):  # type: ignore[misc]
    """The sum over k of k copies of f, times the second argument, which is an expression in `K`."""


class System:
    """An unknown has no constant term. U(x^k) stands for U(x^k, y^k), for each mark y."""

    def __init__(self, is_unlabelled: bool) -> None:
        self.is_unlabelled = is_unlabelled
        self.equations: Equations = {}
        self._variables, self._numbers = [X], count()

    def mark(self) -> Expr:
        """Make a variable whose exponent counts something."""
        self._variables.append(sympy.Symbol(f"y{len(self._variables)}"))
        return self._variables[-1]

    def unknown(self) -> UndefinedFunction:
        """Make one. Its equation is then to be put among the `equations`."""
        if (number := next(self._numbers)) > _MOST_UNKNOWNS:
            raise UnwieldyError
        return sympy.Function(f"U{number:03}")

    def named(self, right: Expr) -> Expr:
        """Give an unknown that is equal to an expression."""
        if right == 0:
            return right
        self.equations[unknown := self.unknown()] = right
        return unknown(X)

    def copies(self, series: Expr, k: int) -> Expr:
        if k > 1 and not self.is_unlabelled:
            return S.Zero
        return series.xreplace({each: each**k for each in self._variables})

    def sets_by_size(self, series: Expr, last: int) -> list[Expr]:
        """Count the sets of 0, 1, …, `last` members, by the cycle index of the symmetric group.

        >>> System(True).sets_by_size(sympy.Function("T")(X), 2)
        [1, T(x), T(x)**2/2 + T(x**2)/2]
        """
        return self.exponential([self.copies(series, k) for k in range(1, last + 1)])

    def exponential(self, powers: Sequence[Expr]) -> list[Expr]:
        """Expand exp(p(1) y + p(2) y²/2 + …) by Newton's identity n h(n) = Σ p(k) h(n - k)."""
        if len(powers) > _MOST_MEMBERS[self.is_unlabelled]:
            raise UnwieldyError
        found = [S.One]
        for n in range(1, len(powers) + 1):
            pairs = zip(powers, found[::-1], strict=False)
            products = (p * each for p, h in pairs for each in sympy.Add.make_args(h))
            found.append(sympy.Add(*products) / n)
        return found


def periodic_sum(
    weights: Sequence[Expr],
    period: int,
    single: Callable[[int], list[Expr]],
    whole: Callable[[int], Expr],
) -> Expr:
    """Add up w(n) f(n) over all n, where the last `period` weights repeat for ever.

    `single(n)` lists f(0), …, f(n), and `whole(s)` is the sum of s^n f(n) for a sign s.

    >>> a, f = sympy.symbols("a"), sympy.symbols("f:3")
    >>> periodic_sum([1, 0, 1], 1, lambda n: f[: n + 1], lambda _: a)
    a - f1
    """
    start = len(weights) - period
    tail = [weights[start + (n - start) % period] for n in range(2 * period)]
    if tail[2:] != tail[:-2]:
        raise UnwieldyError
    even, odd = tail[:2]
    more = [weight - tail[n % 2] for n, weight in enumerate(weights)]
    last = max((n for n, each in enumerate(more) if each != 0), default=-1)
    total = sympy.Add(
        *(a * b for a, b in zip(more, single(last) if last >= 0 else (), strict=False))
    )
    for sign in 1, -1:
        if (weight := even + sign * odd) != 0:
            total += weight * whole(sign) / 2
    return total
