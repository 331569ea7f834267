"""A conjecture as a claim that two sides are equal at each n, with the way to prove it."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from math import lcm
from typing import Any, NamedTuple

from flint import fmpq_poly

from streamgen.explain.improve.counted import Bound, Counted
from streamgen.explain.improve.forms import Form, T, form_of, past_roots
from streamgen.oeis.conjectures import Conjecture
from streamgen.oeis.expressions import VARIABLES, FormulaError


class Induction(NamedTuple):
    """If a claim holds at `run` of its n in a row, none below `first`, it holds at all later."""

    first: int
    run: int
    reason: str
    method: str


class Linear(NamedTuple):
    """The sum over i of `below`[i]·a(n - i) is 0 for all n from `start` on."""

    below: Any
    start: int


class Claim(ABC):
    noun: str
    first: int
    """The least n at which both sides have a value."""
    step, ahead = 1, 0
    """From one n to the next, and from n to the last term that it uses."""

    def __init__(self, conjecture: Conjecture, terms: Counted) -> None:
        """Raises `FormulaError` if the conjecture is not of this form."""
        self.conjecture, self.terms = conjecture, terms

    @abstractmethod
    def sides(self, indexes: range) -> Iterator[tuple[Any, Any]]: ...

    @abstractmethod
    def induction(self) -> Induction | None: ...

    def linear(self, start: int) -> Linear | None:
        """The recurrence with constant coefficients that it gives, if it holds from `start` on."""
        return None


class Equation(Claim):
    """A recurrence, or a formula of polynomials and powers."""

    def __init__(self, conjecture: Conjecture, terms: Counted) -> None:
        super().__init__(conjecture, terms)
        self.step, self._residue = conjecture.frame.modulus, conjecture.frame.residue
        self._sides = [form_of(each, self.step, self._residue) for each in conjecture.sides]
        self._difference = self._sides[0] - self._sides[1]
        if not self._difference.shifts:
            raise FormulaError("it says nothing of a(n)")
        shifts = {shift for each in self._sides for shift in each.shifts}
        self.noun = "recurrence" if len(shifts) > 1 else "formula"
        self._back, self.ahead = -min(shifts), max(shifts)
        self.first = terms.offset + self._back
        if (pole := past_roots(self._difference.below)) is not None:
            self.first = max(self.first, pole * self.step + self._residue)
        self.first += (self._residue - self.first) % self.step

    def sides(self, indexes: range) -> Iterator[tuple[Any, Any]]:
        def at(n: int, side: Form) -> Any:
            return side.at(n // self.step, lambda shift: self.terms[n + shift])

        return ((at(n, self._sides[0]), at(n, self._sides[1])) for n in indexes)

    def induction(self) -> Induction | None:
        if bound := self.terms.bound:
            first = max(self.first, bound.first + self._back)
            return _by_order(bound, first, self._difference.order(bound.order))
        return by_recurrence(self._difference, self.terms) if self.step == 1 else None

    def linear(self, start: int) -> Linear | None:
        summands = self._difference.summands
        if self.step > 1 or any(
            i is None or b != 1 or p.degree() for (i, b), p in summands.items()
        ):
            return None
        factors, last = {i: p[0] for (i, _), p in summands.items()}, max(self._difference.shifts)
        below = [factors.get(last - i, 0) for i in range(last + self._back + 1)]
        return Linear(fmpq_poly(below), start + last)


class Expansion(Claim):
    """A generating function. What it has before the entry's offset is no part of the claim."""

    def __init__(self, conjecture: Conjecture, terms: Counted) -> None:
        super().__init__(conjecture, terms)
        self.noun = "e.g.f." if conjecture.frame.kind == "exponential" else "g.f."
        self.first = terms.offset
        used = set(conjecture.sides[0].kinds()) & {*VARIABLES, "a"}
        if len(used) != 1 or used & {"n", "a"} or self.first < 0:
            raise FormulaError("it is no power series in one variable")
        [self.variable] = used

    @abstractmethod
    def coefficients(self, count: int) -> list[Any]: ...

    def sides(self, indexes: range) -> Iterator[tuple[Any, Any]]:
        coefficients = self.coefficients(indexes.stop)
        return ((self.terms[n], coefficients[n]) for n in indexes)


class Rational(Expansion):
    """An ordinary generating function that is a quotient of polynomials."""

    def __init__(self, conjecture: Conjecture, terms: Counted) -> None:
        super().__init__(conjecture, terms)
        form = form_of(conjecture.sides[0], variable=self.variable)
        common = form.above.gcd(form.below)
        self._above, self._below = form.above // common, form.below // common
        if not self._below[0]:
            raise FormulaError("it has a pole at 0")

    def coefficients(self, count: int) -> list[Any]:
        factors = [(i, each) for i, each in enumerate(self._below.coeffs()) if i and each]
        found: list[Any] = []
        for n in range(count):
            earlier = sum(each * found[n - i] for i, each in factors if i <= n)
            found.append((self._above[n] - earlier) / self._below[0])
        return found

    def induction(self) -> Induction | None:
        if not (bound := self.terms.bound):
            return None
        order = self._below.degree()
        first = max(self.first, bound.first, self._above.degree() + 1 - order)
        return _by_order(bound, first, bound.order + order)

    def linear(self, start: int) -> Linear | None:
        return Linear(self._below, max(self._above.degree() + 1, start + self._below.degree()))


def _by_order(bound: Bound, first: int, order: int) -> Induction:
    run = max(order, 1)
    so = (
        f"From n = {first} on, the difference of the two sides then satisfies one of order at most "
        f"{run}, so it is 0 forever after {run} zeros in a row."
    )
    return Induction(first, run, f"{bound.reason} {so}", bound.method)


def by_recurrence(difference: Form, terms: Counted) -> Induction | None:
    """Derive that a form is 0 from a proved recurrence with polynomial coefficients.

    If d(n) has a summand q(n)·b^n, then q(n - 1)·d(n) - b·q(n)·d(n - 1) has none with that base.
    Where that is 0 and q has no root, d(n) = 0 follows from d(n - 1) = 0.
    """
    if not (laws := terms.proved_laws) or not laws.fit or not laws.recurrence:
        return None
    from streamgen.counting.recurrence.fitting import Fit
    from streamgen.counting.recurrence.operators import follows

    form, firsts = Form(difference.summands), list[int]()
    while key := next((key for key in form.summands if key[0] is None), None):
        factor = form.summands[key]
        firsts.append(past_roots(factor) or 0)
        form = form.times(factor(T - 1)) - form.before().times(key[1] * factor)
    if not form.shifts or any(base != 1 for _, base in form.summands):
        return None
    last, factors = max(form.shifts), {i: p for (i, _), p in form.summands.items()}
    moved = last + terms.shift
    rows = [factors.get(i, 0 * T)(T - moved) for i in range(last, min(form.shifts) - 1, -1)]
    scale = lcm(*(int(each.denom()) for each in rows))
    claimed = Fit(tuple(tuple(map(int, (each * scale).coeffs())) or (0,) for each in rows))
    if (start := follows(laws.fit, claimed, terms.own_terms)) is None:
        return None
    reason, method = terms.derivation
    so = (
        f"It gives {laws.recurrence.text}. By Euclid's algorithm on the two recurrences, the "
        "difference of the two sides satisfies one too, and its first terms are 0."
    )
    return Induction(max([start - moved, *firsts]), len(firsts) + 1, f"{reason} {so}", method)
