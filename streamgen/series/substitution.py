"""Shrinking a polynomial system U = f(x, U, V, …) to the few unknowns that make it algebraic.

An equation U = A + B U, in which A and B are free of U, gives U = A/(1 - B). That is put into all
the others. Iteration from 0 still leads to the same series.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from flint import fmpz_mpoly_ctx

Polynomial: TypeAlias = Mapping[tuple[int, tuple[int, ...]], int]
"""The coefficient of each term, by its power of x and the places of the unknowns in it."""
_MOST_LEFT = 6
"""The most unknowns that may be left. `grammars.py` needs a letter for each."""
_MOST_TERMS, _MOST_DEGREE = 1500, 300


class TooLargeError(Exception):
    """No formula that a person could read is to be expected."""


class Quotient(NamedTuple):
    above: Any
    below: Any

    def degree(self, place: int) -> int:
        return int(max(self.above.degrees()[place], self.below.degrees()[place], 0))

    @property
    def terms(self) -> int:
        return len(self.above) + len(self.below)


def reduced(system: Sequence[Polynomial]) -> tuple[Quotient, dict[int, Quotient]]:
    """Write the first unknown as a rational function of x and of those that cannot be removed.

    Those come with their right sides, by their places. The last variable is x, so here it is u2.
    U = 1 + x U V and V = 1 + x V^2:

    >>> reduced([{(0, ()): 1, (1, (0, 1)): 1}, {(0, ()): 1, (1, (1, 1)): 1}])
    (Quotient(above=1, below=-u1*u2 + 1), {1: Quotient(above=u1^2*u2 + 1, below=1)})

    Raises:
        TooLargeError: The equations grow too long, or too many are left.
    """
    count = len(system)
    ring = fmpz_mpoly_ctx.get(("u", count + 1), "degrevlex")
    one = ring.constant(1)
    rights = {at: Quotient(_in_ring(ring, right), one) for at, right in enumerate(system)}
    # The last place of the ring is that of x. Here it holds the value, which is never removed.
    rights[count] = Quotient(ring.gen(0), one)
    uses = {at: _unknowns(right) for at, right in rights.items()}
    while linear := [at for at in rights if at < count and _is_linear(rights[at], at, uses[at])]:
        users = {at: [other for other, own in uses.items() if at in own] for at in linear}
        # First come the functions of x alone. Solving for another too early makes denominators.
        *_, place = min(
            (bool(uses[at] - {at}), at in uses[at], rights[at].terms * len(users[at]), at)
            for at in linear
        )
        solution = _solution(rights.pop(place), place)
        del uses[place]
        for other in set(users[place]) - {place}:
            rights[other] = _substituted(rights[other], place, solution)
            uses[other] = _unknowns(rights[other])
    needed = sorted(uses[count])
    for place in needed:
        needed += sorted(uses[place].difference(needed))
    if len(needed) > _MOST_LEFT:
        raise TooLargeError
    return rights[count], {at: rights[at] for at in needed}


def _in_ring(ring: Any, right: Polynomial) -> Any:
    total, x = ring.constant(0), ring.gen(ring.nvars() - 1)
    for (power, places), coefficient in right.items():
        term = coefficient * x**power
        for place in places:
            term *= ring.gen(place)
        total += term
    return total


def _unknowns(right: Quotient) -> set[int]:
    return {at for side in right for at, degree in enumerate(side.degrees()[:-1]) if degree > 0}


def _is_linear(right: Quotient, place: int, used: set[int]) -> bool:
    return place not in used or (right.above.degrees()[place], right.below.degrees()[place]) == (
        1,
        0,
    )


def _solution(right: Quotient, place: int) -> Quotient:
    return Quotient(right.above.subs({place: 0}), right.below - right.above.derivative(place))


def _substituted(right: Quotient, place: int, solution: Quotient) -> Quotient:
    """Put p/q for an unknown, multiply both sides by a power of q, and cancel."""
    unknown, sides = right.above.context().gen(place), []
    for side in right:
        rest, total, power = side, 0 * side, solution.above**0
        for is_later in range(right.degree(place) + 1):
            power *= solution.above if is_later else 1
            lowest = rest.subs({place: 0})
            rest, total = (rest - lowest) / unknown, total * solution.below + lowest * power
            if len(total) + len(power) > 4 * _MOST_TERMS:
                raise TooLargeError
        sides.append(total)
    common = sides[0].gcd(sides[1])
    found = Quotient(sides[0] / common, sides[1] / common)
    if found.terms > _MOST_TERMS or found.degree(-1) > _MOST_DEGREE:
        raise TooLargeError
    return found
