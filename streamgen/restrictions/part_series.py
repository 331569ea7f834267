"""What the generating functions of partitions and of compositions share."""

from collections.abc import Callable
from typing import NamedTuple

import sympy
from sympy import Expr

from streamgen.names.amounts import Amount, Varying
from streamgen.names.aperiodic import Aperiodic
from streamgen.restrictions.size_sums import (
    NoFormError,
    Term,
    ordinary,
    product_in,
    progression,
    sum_in,
)
from streamgen.series.expansion import counts
from streamgen.series.functions import J, K, Series, X, sum_over
from streamgen.series.printing import written
from streamgen.series.tidying import LONGEST, readable


def finished(value: Expr, method: str, is_exponential: bool = False) -> Series:
    if len(written(value := readable(sympy.sympify(value)))) > LONGEST:
        raise NoFormError("the formula would be too long")
    return Series(value, (), is_exponential, method)


def periodic(amount: Amount) -> Amount:
    """A product of 2^k factors inside a sum over k would be out of reach."""
    if isinstance(amount, Aperiodic | Varying):
        raise NoFormError("the amount does not repeat")
    return amount


def product_up_to(last: Expr, factor: Term) -> Expr:
    if last.is_Integer:
        return product_in(Amount.compared("<=", int(last)), factor, index=J)
    own = factor(J)
    return sympy.Product(own, (J, 1, last)) if own.has(X) else own**last


def of_length(k: Expr, sizes: Amount, gaps: Amount) -> Expr:
    """The partitions into k parts from a progression, with the gaps between them in a set.

    The least part counts k times in the sum, and the gap after the jth part counts j times.

    >>> of_length(K, Amount.SOME, Amount.compared(">=", 2))
    x**(k**2)/Product(1 - x**j, (j, 1, k))
    """
    first, step = progression(sizes)
    gaps = periodic(gaps) & Amount.congruent([0], step)
    if gaps is Amount.EMPTY:
        raise NoFormError("there is room for only one part")
    least = min(gaps.members)
    if gaps is Amount.compared(">=", least) & Amount.congruent([0], step):
        power = sympy.factor(first * k + least * k * (k - 1) / 2)
        return X**power / product_up_to(k, lambda j: 1 - X ** (step * j))
    between = product_up_to(k - 1, lambda j: ordinary(gaps, X**j, least=0))
    return X ** (first * k) / (1 - X ** (step * k)) * between


class Beside(NamedTuple):
    """The sizes of a progression that are below an extreme `size`, or else above it."""

    size: Expr
    first: int
    step: int
    is_below: bool

    def over(self, sign: type[Expr], term: Term) -> Expr:
        """Their `Sum` or their `Product`."""
        before = sympy.expand((self.size - self.first) / self.step)
        ends = (1, before) if self.is_below else (before + 2, sympy.oo)
        own = sign(term(self.first + self.step * (J - 1)), (J, *ends))
        return own.doit() if self.is_below and before.is_Integer and before < 12 else own

    @property
    def powers(self) -> Expr:
        """The sum of x^s over them."""
        above = X**self.first - X**self.size if self.is_below else X ** (self.size + self.step)
        return above / (1 - X**self.step)

    def rows(self, with_own: bool) -> Expr:
        """The compositions into them, or into them and the extreme size."""
        below = 1 - X**self.step
        moved = self._replace(size=self.size + with_own * self.step * (1 if self.is_below else -1))
        return below / (below - moved.powers * below)


def by_extreme(
    sizes: Amount, values: Amount, is_largest: bool, term: Callable[[Beside], Expr]
) -> Expr:
    """Add up over the `values` that the largest or the smallest part can take."""
    first, step = progression(sizes)
    return sum_in(sizes & periodic(values), lambda s: term(Beside(s, first, step, is_largest)))


def coprime(value: Expr) -> Expr:
    """Keep the objects with relatively prime parts, where no condition minds the parts' scale.

    Those whose parts are all divisible by k have the function F(x^k), so Möbius inversion does it.
    """
    value = readable(value - counts(Series(value), 0)[0])
    inner = value.xreplace({K: J, J: sympy.Symbol("i", integer=True)}).xreplace({X: X**K})
    return sum_over(K, 1, sympy.mobius(K) * inner)
