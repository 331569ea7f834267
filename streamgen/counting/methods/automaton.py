"""The method "automaton": an order with finitely many states, as when all predicates are unary.

The states are those of `left_to_right`. Those that lead to no model go, and equivalent ones merge,
as when a finite automaton is minimised. Then a(n) = u·Mⁿ·v, and each term costs one step.

>>> list(series_by_automaton(Problem.example("V x V y y = x + 1 -> U(x) | U(y)", 6)))
[2, 3, 5, 8, 13, 21]
"""

from collections.abc import Hashable, Iterator
from itertools import islice
from typing import TypeAlias

from streamgen.counting.compile.signed_sums import collect
from streamgen.counting.methods.left_to_right import START, Steps
from streamgen.counting.problem import Problem
from streamgen.counting.tables.values import Value, Values

_Moves: TypeAlias = list[dict[int, Value]]
_MOST_STATES = 100_000


def series_by_automaton(problem: Problem) -> Iterator[int] | None:
    steps = Steps(problem)
    return _series(steps, problem.terms) if steps.is_finite() else None


def dimension_of(problem: Problem) -> int | None:
    """Give the size of an integer matrix whose powers give the values, or None if there is none."""
    steps = Steps(problem)
    if not steps.is_finite():
        return None
    states, numbers = [START], {START: 0}
    moves: _Moves = []
    for state in states:
        following = steps.following(state)
        states += [to for to in following if to not in numbers]
        moves.append({numbers.setdefault(to, len(numbers)): v for to, v in following.items()})
        if len(states) > _MOST_STATES:
            return None
    values = steps.bags.values
    merged, _, _ = _minimise(moves, list(map(steps.is_final, states)), {}, values)
    return len(merged) * values.dimension


def _series(steps: Steps, terms: int) -> Iterator[int]:
    """Find states as the terms reach them, and minimise once there are no new ones."""
    values, numbers = steps.bags.values, {START: 0}
    moves: _Moves = []
    finals = [steps.is_final(START)]
    table, is_minimal = {0: values.one}, False
    for n in range(1, terms + 1):
        if not is_minimal and (fresh := list(islice(numbers, len(moves), None))):
            for state in fresh:
                following = steps.following(state).items()
                moves.append({numbers.setdefault(to, len(numbers)): v for to, v in following})
            finals += map(steps.is_final, islice(numbers, len(finals), None))
        elif not is_minimal and terms >= 2 * n:
            (moves, finals, table), is_minimal = _minimise(moves, finals, table, values), True
        table = steps.advance(table, moves.__getitem__)
        yield steps.bags.read(sum(value for state, value in table.items() if finals[state]), n)


def _minimise(
    moves: _Moves, finals: list[bool], table: dict[int, Value], values: Values
) -> tuple[_Moves, list[bool], dict[int, Value]]:
    """Split the final states from the rest, and go on splitting until each class moves as one."""
    classes = {state: int(finals[state]) for state in _useful(moves, finals)}

    def merged(row: dict[int, Value]) -> dict[int, Value]:
        return collect((classes[to], value) for to, value in row.items() if to in classes)

    size = -1
    while size < (size := len(set(classes.values()))):
        names: dict[Hashable, int] = {}
        futures = {
            state: (own, frozenset((to, values.key(v)) for to, v in merged(moves[state]).items()))
            for state, own in classes.items()
        }
        classes = {state: names.setdefault(future, len(names)) for state, future in futures.items()}
    members = {own: state for state, own in classes.items()}.values()
    return [merged(moves[s]) for s in members], [finals[s] for s in members], merged(table)


def _useful(moves: _Moves, finals: list[bool]) -> list[int]:
    """List the states from which a final one can be reached."""
    sources: list[list[int]] = [[] for _ in moves]
    for state, row in enumerate(moves):
        for to in row:
            sources[to].append(state)
    found = [state for state, is_final in enumerate(finals) if is_final]
    seen = set(found)
    for state in found:
        found += (fresh := set(sources[state]) - seen)
        seen |= fresh
    return found
