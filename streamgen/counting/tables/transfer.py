"""Sums over the paths of a finite weighted automaton: a(n) = u·Mⁿ·v, at one step for each term.

States are found as the terms reach them. Once all are known, those that lead to no model go, and
equivalent ones merge, as when a finite automaton is minimised.
"""

from collections.abc import Callable, Hashable, Iterator
from itertools import islice
from typing import NamedTuple, TypeAlias

from streamgen.counting.compile.signed_sums import collect
from streamgen.counting.tables import sparse
from streamgen.counting.tables.values import Value, Values

_Vector: TypeAlias = dict[int, Value]
_Moves: TypeAlias = list[_Vector]
_MOST_STATES = 100_000
_UNKNOWN: _Vector = {}


class Transfer(NamedTuple):
    start: int
    following: Callable[[int], _Vector]
    is_final: Callable[[int], bool]
    values: Values

    def sums(self, terms: int) -> Iterator[Value]:
        """Yield the value of the paths to a final state, for each length from 1."""
        values, states, numbers = self.values, [self.start], {self.start: 0}
        moves: _Moves = [_UNKNOWN]
        finals = [self.is_final(self.start)]
        table, unknown, is_minimal = {0: values.one}, 1, False
        for n in range(1, terms + 1):
            if unknown:
                # A state that no path reaches within the constraints is never followed.
                fresh = [state for state in table if moves[state] is _UNKNOWN]
                for state in fresh:
                    row = self.following(states[state]).items()
                    moves[state] = {numbers.setdefault(to, len(numbers)): v for to, v in row}
                found = list(islice(reversed(numbers), len(numbers) - len(states)))[::-1]
                states += found
                moves += [_UNKNOWN] * len(found)
                finals += map(self.is_final, found)
                unknown += len(found) - len(fresh)
            elif not is_minimal and terms >= 2 * n:
                (moves, finals, table), is_minimal = _minimise(moves, finals, table, values), True
            table = advance(table, moves.__getitem__, values)
            yield sum(value for state, value in table.items() if finals[state])

    def dimension(self) -> int | None:
        """Give the size of an integer matrix whose powers give the sums, or None if it is huge."""
        states, numbers = [self.start], {self.start: 0}
        moves: _Moves = []
        for state in states:
            following = self.following(state)
            states += [to for to in following if to not in numbers]
            moves.append({numbers.setdefault(to, len(numbers)): v for to, v in following.items()})
            if len(states) > _MOST_STATES:
                return None
        merged, _, _ = _minimise(moves, list(map(self.is_final, states)), {}, self.values)
        return len(merged) * self.values.dimension


def advance(table: _Vector, moves: Callable[[int], _Vector], values: Values) -> _Vector:
    """Multiply a vector by a sparse matrix, which is given row by row."""
    following: _Vector = {}
    for state, value in table.items():
        sparse.add_multiple(following, moves(state), value)
    return values.trimmed(following)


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
