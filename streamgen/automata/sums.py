"""Sequences of positive numbers with a given sum, read by a machine one number at a time.

The alphabet has no end, so the states are found as they are needed. If v(m) has for each state the
number of sequences of sum m that lead there, and M(p) is the matrix of the number p, then

    v(m) = v(m - 1) M(1) + v(m - 2) M(2) + … + v(0) M(m).
"""

from collections.abc import Callable, Hashable, Iterator
from functools import cache
from typing import Any

from streamgen.errors import InputError

MOST_MOVES = 2_000_000
"""The limit on the pairs of a state and a number that are met."""
_DEAD = -1


class Sums:
    """States are known by their places in `states`, and the start is the first."""

    def __init__(
        self,
        start: Hashable,
        step: Callable[[Any, int], Hashable | None],
        allows: Callable[[int], bool],
    ) -> None:
        """`step` gives None where nothing can be accepted any more. `allows` only saves it work."""
        self.states: list[Any] = [start]
        self._step, self._allows = step, allows
        self._numbers = {start: 0}
        self._moves: dict[int, dict[int, int]] = {}
        self._room = MOST_MOVES

    def counts(
        self, is_rooted: bool = False, shift: Callable[[Any], int] | None = None
    ) -> Iterator[dict[int, int]]:
        """Yield v(1), v(2), …. If `is_rooted`, a sequence counts as often as its first number says.

        A step into a state has the weight 2 to the power of its `shift`.

        Here the state is the last number, and the next must differ from it:

        >>> carlitz = Sums(0, lambda last, p: None if p == last else p, bool)
        >>> [sum(ways.values()) for ways, _ in zip(carlitz.counts(), range(8))]
        [1, 1, 3, 4, 7, 14, 23, 39]
        """
        known: list[dict[int, int]] = [{0: 1}]
        allowed: list[tuple[int, dict[int, int]]] = []
        while True:
            total, found = len(known), dict[int, int]()
            if self._allows(total):
                allowed.append((total, self._moves.setdefault(total, {})))
            for number, moves in allowed:
                shorter = {0: number} if is_rooted and number == total else known[total - number]
                for state, ways in shorter.items():
                    to = moves[state] if state in moves else self._move(state, number)
                    if to != _DEAD:
                        found[to] = found.get(to, 0) + ways
            if shift:
                found = {to: ways << shift(self.states[to]) for to, ways in found.items()}
            known.append(found)
            yield found

    def listed(self, total: int, accepts: Callable[[Any], object]) -> Iterator[tuple[int, ...]]:
        """Yield the accepted sequences with a sum in order, without trying any others."""
        allowed = list(filter(self._allows, range(1, total + 1)))

        def onward(state: int, left: int) -> Iterator[tuple[int, int]]:
            for number in allowed:
                if number > left:
                    break
                if (to := self._move(state, number)) != _DEAD and can_end(to, left - number):
                    yield number, to

        @cache
        def can_end(state: int, left: int) -> bool:
            return any(onward(state, left)) if left else bool(accepts(self.states[state]))

        def rests(state: int, left: int) -> Iterator[tuple[int, ...]]:
            if not left:
                yield ()
            for number, to in onward(state, left):
                yield from ((number, *rest) for rest in rests(to, left - number))

        return rests(0, total) if can_end(0, total) else iter(())

    def reached(self, largest: int, most: int) -> int:
        """How many states the numbers up to `largest` lead to, or 0 if that is over `most`."""
        allowed = list(filter(self._allows, range(1, largest + 1)))
        for state, _ in enumerate(self.states):
            if len(self.states) > most:
                return 0
            for number in allowed:
                self._move(state, number)
        return len(self.states)

    def _move(self, state: int, number: int) -> int:
        moves = self._moves.setdefault(number, {})
        if state not in moves:
            self._room -= 1
            if self._room < 0:
                raise InputError("the conditions need too many states for so large a sum")
            to = self._step(self.states[state], number)
            if to is not None and to not in self._numbers:
                self._numbers[to] = len(self.states)
                self.states.append(to)
            moves[state] = _DEAD if to is None else self._numbers[to]
        return moves[state]
