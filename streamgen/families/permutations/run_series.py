"""The exponential generating function of permutations whose ups and downs an automaton reads.

Let R and F be its matrices for a rise and a fall. A fall is any step less a rise, so each step is
either free, with the matrix F, or a forced rise, with R - F. Forced rises join entries to blocks,
and a block can be filled in one way. With B = Σ (R - F)^(n-1) x^n/n! for a block, the function is
an entry of B + B F B + B F B F B + …. This is the run theorem of Jackson, Aleliunas and Gessel.
"""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from itertools import product
from math import perm
from operator import mul
from typing import Any, NamedTuple, TypeAlias

import sympy
from flint import fmpq_mat, fmpq_poly
from sympy import Expr

from streamgen.families.permutations.demands import FALL, RISE, Demand
from streamgen.series.functions import K, Series, X, sum_over
from streamgen.series.polya.fractions import over_walks, shortest, size_of
from streamgen.series.polya.systems import UnwieldyError

_MOST_STATES, _MOST_PERIOD, _MOST_SIZE = 16, 12, 150
_SIN, _COS = sympy.sin(X), sympy.cos(X)
_DROPPED = object()
_Counts: TypeAlias = tuple[tuple[Any, int], ...]
"""For each demand, the state of its machine and how much that has found."""


class _Basic(NamedTuple):
    """An exponential function, and what it counts: powers of a ratio times a repeating pattern."""

    function: Expr
    pattern: tuple[int, ...] = (1,)
    ratio: int = 1
    shift: int = 0
    """The power of x that the function is multiplied by."""

    def count(self, n: int) -> int:
        rest = max(0, n - self.shift)
        return int(perm(n, self.shift) * self.ratio**rest * self.pattern[rest % len(self.pattern)])


def by_runs(demands: Sequence[Demand], totalled: Demand | None) -> Series | None:
    """It needs the eigenvalues of R - F to be whole numbers, or roots of unity of a small order."""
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
        # With the empty permutation it may be shorter.
        forms = (each for empty in (0, 1) for each in _forms(whole + empty))
        value = min((each.as_independent(X, as_Add=True)[1] for each in forms), key=size_of)
        if size_of(value) <= _MOST_SIZE:
            return Series(value, (), True, "inclusion and exclusion on the descents")
    return None


def _automaton(
    demands: Sequence[Demand], totalled: Demand | None
) -> tuple[Counter[tuple[int, int, int]], list[int]]:
    """Give the moves by letter, state and next state, and the weight of ending in each state.

    For a total, a walk picks one of the things that a further machine finds, and then drops it.
    """
    picker = totalled and totalled.of
    states: list[tuple[_Counts, Any]] = [
        (tuple((each.of.start, 0) for each in demands), picker.start if picker else _DROPPED)
    ]
    moves, ends = Counter[tuple[int, int, int]](), []
    for at, (counts, own) in enumerate(states):
        pairs = zip(demands, counts, strict=True)
        passes = all(k + each.of.end(state) in each.amount for each, (state, k) in pairs)
        ends.append(passes * (int(picker.end(own)) if picker and own is not _DROPPED else 1))
        for letter in RISE, FALL:
            if (following := _after(demands, counts, letter)) is None:
                continue
            to, found = picker.step(own, letter) if picker and own is not _DROPPED else (own, 0)
            for state in [(following, to)] + [(following, _DROPPED)] * found:
                states += [state] * (state not in states)
                moves[letter, at, states.index(state)] += 1
        if len(states) > _MOST_STATES:
            raise UnwieldyError
    return moves, ends


def _after(demands: Sequence[Demand], counts: _Counts, letter: int) -> _Counts | None:
    """Take a step, unless some machine has then found too much."""
    following = []
    for (amount, _, machine), (state, k) in zip(demands, counts, strict=True):
        to, found = machine.step(state, letter)
        if amount.is_finite and k + found >= amount.start:
            return None
        following.append((to, amount.reduced(k + found)))
    return tuple(following)


def _blocks(matrix: Any) -> list[Expr]:
    """Give the entries of Σ N^(n-1) x^n/n!, row by row.

    Their coefficients obey the recurrence of x times N's least polynomial. So they are combinations
    of its basic solutions, which as many first coefficients decide.
    """
    factors = (matrix.minpoly() * fmpq_poly([0, 1])).factor()[1]
    basis = list(_solutions({tuple(map(int, each.coeffs())): times for each, times in factors}))
    sizes = range(len(basis))
    known = fmpq_mat([[each.count(n) for each in basis] for n in sizes])
    powers = [(matrix ** (n - 1) if n else 0 * matrix).entries() for n in sizes]
    functions = [X**each.shift * each.function for each in basis]
    rows = known.solve(fmpq_mat(powers)).transpose().tolist()
    return [sympy.Add(*map(mul, (sympy.Rational(str(w)) for w in row), functions)) for row in rows]


def _solutions(factors: dict[tuple[int, ...], int]) -> Iterator[_Basic]:
    """Span the solutions of a recurrence, given how often its polynomial has each factor."""
    zeros = factors.pop((0, 1))
    yield from (_Basic(sympy.S.One, ratio=0, shift=j) for j in range(zeros))
    for basic, j in product(_basics(list(factors)), range(max(factors.values(), default=0))):
        yield basic._replace(shift=j)


def _basics(factors: list[tuple[int, ...]]) -> list[_Basic]:
    others = [each for each in factors if each[2:]]
    if others in ([], [(1, 0, 1)]):
        ratios = (-each[0] for each in factors if each not in others)
        waves = [_Basic(_COS, (1, 0, -1, 0)), _Basic(_SIN, (0, 1, 0, -1))] * len(others)
        return [_Basic(sympy.exp(ratio * X), ratio=ratio) for ratio in ratios] + waves
    for m, sign in product(range(2, _MOST_PERIOD + 1), (1, -1)):
        cyclic = fmpq_poly([-sign, *[0] * (m - 1), 1])
        if all((cyclic % fmpq_poly(list(each))).is_zero() for each in factors):
            return [
                _Basic(
                    sum_over(K, 0, sign**K * X ** (m * K + r) / sympy.factorial(m * K + r)),
                    tuple(sign ** (n // m) * (n % m == r) for n in range(2 * m)),
                )
                for r in range(m)
            ]
    raise UnwieldyError


def _forms(value: Expr) -> Iterator[Expr]:
    """Yield it as it is, without the square of the sine, and without that of the cosine."""
    yield (value := shortest(value))
    for one, other in ((_SIN, _COS), (_COS, _SIN)) if value.has(_SIN, _COS) else ():
        halves = sympy.fraction(sympy.together(value))
        top, bottom = (sympy.rem(each, one**2 + other**2 - 1, one) for each in halves)
        yield (plain := shortest(top / bottom))
        yield shortest(plain.xreplace({_SIN: sympy.tan(X) * _COS}))
