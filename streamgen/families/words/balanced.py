"""The generating function of words in which one count leads another by so much.

The transfer matrix, with y to the lead, gives a quotient. Usually its denominator is a - by - c/y.
If C = 1/(a - bcC), the coefficient of y^k in its reciprocal is (bC)^k/(a - 2bcC), and that of y^-k
is the same with c for b: they count walks that end k steps up or down.
"""

from array import array
from collections import defaultdict
from collections.abc import Hashable
from contextlib import suppress
from typing import Any

import sympy
from sympy import Expr, S

from streamgen.automata.machines import Automaton, Machine
from streamgen.series.algebraic import solved
from streamgen.series.functions import FixedPoint, Series, X, Y
from streamgen.series.polya.fractions import over_walks
from streamgen.series.polya.systems import UnwieldyError

_MOST_STATES, _MOST_LEAD = 40, 12
_C = sympy.Function("C")


def with_lead(
    automaton: Automaton, letters: int, machine: Machine, least: int, most: int | None
) -> Series | None:
    """Count the words in which a machine finds from `least` to `most`. It may find less than 0.

    >>> anything, lead = array("i", (1, 0, 0)).tobytes(), Machine(0, lambda _, a: (0, 2 * a - 1))
    >>> with_lead(anything, 2, lead, 0, 0).value
    1/sqrt(1 - 4*x**2)
    """
    with suppress(UnwieldyError):
        if max(abs(least), abs(most or 0)) > _MOST_LEAD:
            return None
        whole = sympy.together(_by_lead(automaton, letters, machine))
        top, bottom = (_by_power(each) for each in sympy.fraction(whole))
        middle = next(k for k, each in bottom.items() if each.subs(X, 0) != 0)
        if any(abs(k - middle) > 1 for k in bottom):
            return None
        a, b, c = bottom[middle], -bottom.get(middle + 1, S.Zero), -bottom.get(middle - 1, S.Zero)
        up, down = b * _C(X), c * _C(X)

        def from_on(k: int) -> Expr:
            return up ** max(k, 0) / (1 - up) + sum(down**j for j in range(1, 1 - k))

        def between(shift: int) -> Expr:
            if most is None:
                return from_on(least - shift)
            leads = range(least - shift, most - shift + 1)
            return sum((up**k if k > 0 else down**-k for k in leads), S.Zero)

        value = sum(each * between(k - middle) for k, each in top.items()) / (a - 2 * b * down)
        method = "the transfer-matrix method and a constant term"
        return solved(value, [FixedPoint(_C, 1 / (a - b * down))], method)
    return None


def _by_lead(automaton: Automaton, letters: int, machine: Machine) -> Expr:
    cells, width = array("i", automaton), letters + 1
    states: list[tuple[int, Any]] = [(0, machine.start)]
    steps: dict[tuple[Hashable, Hashable], Expr] = defaultdict(lambda: S.Zero)
    for state in states:
        for letter in range(letters):
            own, found = machine.step(state[1], letter)
            following = cells[width * state[0] + 1 + letter], own
            steps[state, following] += X * Y ** int(found)
            states += [following] * (following not in states)
        if len(states) > _MOST_STATES:
            raise UnwieldyError
    ends: dict[Hashable, Expr] = {
        e: cells[width * e[0]] * Y ** int(machine.end(e[1])) for e in states
    }
    return over_walks(steps, states[0], ends)


def _by_power(polynomial: Expr) -> dict[int, Expr]:
    return {k: each for (k,), each in sympy.Poly(polynomial, Y).terms()}
