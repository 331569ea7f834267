"""The exponential generating function of permutations whose ups and downs an automaton reads.

Let R and F be its matrices for a rise and a fall. A fall is any step less a rise, so each step is
either free, with the matrix F, or a forced rise, with R - F. Forced rises join entries to blocks,
and a block can be filled in one way. With B = Σ (R - F)^(n-1) x^n/n! for a block, the function is
an entry of B + B F B + B F B F B + …. This is the run theorem of Jackson, Aleliunas and Gessel.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import suppress
from itertools import product
from math import comb, factorial
from typing import Any, NamedTuple

import sympy
from flint import fmpq_mat, fmpq_poly
from sympy import Expr

from streamgen.families.permutations.demands import FALL, RISE, Demand
from streamgen.series.functions import K, Series, X, sum_over
from streamgen.series.polya.fractions import over_walks, shortest, size_of
from streamgen.series.polya.systems import UnwieldyError

_MOST_STATES, _MOST_PERIOD, _MOST_SIZE = 16, 12, 150
_SIN, _COS = sympy.sin(X), sympy.cos(X)


class _Basic(NamedTuple):
    """A function, and what it counts: a pattern of numbers that repeats."""

    function: Expr
    pattern: tuple[int, ...]


def by_runs(demands: Sequence[Demand], totalled: Demand | None) -> Series | None:
    """Give the function if the eigenvalues of R - F are 0 or roots of unity of a small order."""
    with suppress(UnwieldyError):
        moves, ends = _automaton(demands, totalled)
        states = range(len(ends))
        rises, falls = (
            fmpq_mat([[moves[letter, a, b] for b in states] for a in states])
            for letter in (RISE, FALL)
        )
        steps: dict[tuple[Hashable, Hashable], Expr] = {}
        for (a, b), block in zip(product(states, repeat=2), _blocks(rises - falls), strict=True):
            steps[a, ("after", b)] = block
            steps[("after", a), b] = sympy.Integer(moves[FALL, a, b])
        whole = over_walks(steps, 0, {("after", at): sympy.S(end) for at, end in enumerate(ends)})
        value = min(
            (e - k for k in (0, 1) for e in _forms(whole + k)),
            key=lambda e: size_of(e.as_independent(X, as_Add=True)[1]),
        )
        value = value.as_independent(X, as_Add=True)[1]
        if size_of(value) <= _MOST_SIZE:
            return Series(value, (), True, "inclusion and exclusion on the descents")
    return None


def _automaton(
    demands: Sequence[Demand], totalled: Demand | None
) -> tuple[Counter[tuple[int, int, int]], list[int]]:
    """Give the moves by letter, state and next state, and the weight of ending in each state.

    A state has each machine's own and its count. For a total, a walk picks one of the things that
    the last machine finds, after which that machine's state is None.
    """
    start = (
        tuple((each.of.start, 0) for each in demands),
        (totalled.of.start,) if totalled else None,
    )
    states: list[Any] = [start]
    moves, ends = Counter[tuple[int, int, int]](), []
    for at, (counts, picking) in enumerate(states):
        pairs = list(zip(demands, counts, strict=True))
        passes = all(k + each.of.end(own) in each.amount for each, (own, k) in pairs)
        ends.append(passes * (int(totalled.of.end(*picking)) if totalled and picking else 1))
        for letter in RISE, FALL:
            following = []
            for each, (own, k) in pairs:
                to, found = each.of.step(own, letter)
                following.append((to, each.amount.reduced(k + found)))
            if any(
                e.amount.is_finite and k >= e.amount.start
                for e, (_, k) in zip(demands, following, strict=True)
            ):
                continue
            choices: list[tuple[Any, int]] = [(None, 1)]
            if totalled and picking:
                to, found = totalled.of.step(*picking, letter)
                choices = [((to,), 1), (None, int(found))]
            for choice, weight in choices:
                if weight and (state := (tuple(following), choice)) not in states:
                    states.append(state)
                if weight:
                    moves[letter, at, states.index(state)] += weight
        if len(states) > _MOST_STATES:
            raise UnwieldyError
    return moves, ends


def _blocks(matrix: Any) -> list[Expr]:
    """Give the entries of Σ N^(n-1) x^n/n!, row by row.

    Their coefficients obey the recurrence of x times N's least polynomial. So they are combinations
    of its basic solutions, which as many first coefficients decide.
    """
    basis = list(_solutions(matrix.minpoly() * fmpq_poly([0, 1])))
    sizes = range(len(basis))
    known = fmpq_mat([[count(n) for _, count in basis] for n in sizes])
    powers = [(matrix ** (n - 1) if n else 0 * matrix).entries() for n in sizes]
    weights = known.solve(fmpq_mat(powers)).transpose().tolist()
    return [
        sympy.Add(*(sympy.Rational(str(w)) * f for w, (f, _) in zip(row, basis, strict=True)))
        for row in weights
    ]


def _solutions(polynomial: Any) -> Iterator[tuple[Expr, Callable[[int], int]]]:
    """Yield functions x^j f(x), each with its count at n, that span a recurrence's solutions."""
    times = {tuple(map(int, f.coeffs())): k for f, k in polynomial.factor()[1]}
    zeros = times.pop((0, 1))
    yield from ((X**j, lambda n, j=j: factorial(j) * (n == j)) for j in range(zeros))  # type: ignore[misc]
    for function, pattern in _basics(list(times)):
        for j in range(max(times.values())):
            yield (
                X**j * function,
                lambda n, j=j, own=pattern: (  # type: ignore[misc]
                    comb(n, j) * factorial(j) * own[(n - j) % len(own)]
                ),
            )


def _basics(factors: list[tuple[int, ...]]) -> list[_Basic]:
    usual = {
        (-1, 1): [_Basic(sympy.exp(X), (1,))],
        (1, 1): [_Basic(1 / sympy.exp(X), (1, -1))],
        (1, 0, 1): [_Basic(_COS, (1, 0, -1, 0)), _Basic(_SIN, (0, 1, 0, -1))],
    }
    if all(each in usual for each in factors):
        return [basic for each in factors for basic in usual[each]]
    for m, sign in product(range(2, _MOST_PERIOD + 1), (1, -1)):
        cyclic = fmpq_poly([-sign, *[0] * (m - 1), 1])
        if all(cyclic % fmpq_poly(list(each)) == 0 for each in factors):
            return [
                _Basic(
                    sum_over(K, 0, sign**K * X ** (m * K + r) / sympy.factorial(m * K + r)),
                    tuple(sign ** (n // m) * (n % m == r) for n in range(2 * m)),
                )
                for r in range(m)
            ]
    raise UnwieldyError


def _forms(value: Expr) -> Iterator[Expr]:
    """Yield it without the square of the sine, and without that of the cosine."""
    yield (value := shortest(value))
    for one, other in ((_SIN, _COS), (_COS, _SIN)) if value.has(_SIN, _COS) else ():
        halves = (sympy.expand(each) for each in sympy.fraction(sympy.together(value)))
        top, bottom = (
            each.replace(
                lambda e, own=one: e.is_Pow and e.base == own,
                lambda e, own=other: (1 - own**2) ** (e.exp // 2) * e.base ** (e.exp % 2),
            )
            for each in halves
        )
        yield (plain := shortest(top / bottom))
        yield shortest(plain.xreplace({_SIN: sympy.tan(X) * _COS}))
