"""The method "automaton": an order with finitely many states, as for permutations in a band.

The states are those of `left_to_right`, and each term costs one step of their transfer matrix.

>>> list(series_by_automaton(Problem.example("V x V y y = x + 1 -> U(x) | U(y)", 6)))
[2, 3, 5, 8, 13, 21]
"""

from collections.abc import Iterator
from itertools import count

from streamgen.counting.methods.left_to_right import START, Steps
from streamgen.counting.problem import Problem
from streamgen.counting.tables.transfer import Transfer


def series_by_automaton(problem: Problem) -> Iterator[int] | None:
    steps = Steps(problem)
    if not steps.is_finite():
        return None
    return map(steps.bags.read, _transfer(steps).sums(problem.terms), count(1))


def dimension_of(problem: Problem) -> int | None:
    """Give the size of an integer matrix whose powers give the values, or None if there is none."""
    steps = Steps(problem)
    return _transfer(steps).dimension() if steps.is_finite() else None


def _transfer(steps: Steps) -> Transfer:
    return Transfer(START, steps.following, steps.is_final, steps.bags.values)
