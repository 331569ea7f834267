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
    one, variables = ring.constant(1), ring.gens()
    rights = {at: Quotient(_in_ring(variables, right), one) for at, right in enumerate(system)}
    # The last place of the ring is that of x. Here it holds the value, which is never removed.
    rights[count] = Quotient(variables[0], one)
    uses = {at: _unknowns(right) for at, right in rights.items()}
    while (place := _cheapest(rights, uses, count)) is not None:
        solution = rights.pop(place)
        if place in uses.pop(place):
            slope, rest = divmod(solution.above, variables[place])
            solution = Quotient(rest, solution.below - slope)
        for other, own in uses.items():
            if place in own:
                rights[other] = _substituted(rights[other], variables[place], solution)
                uses[other] = _unknowns(rights[other])
    needed = sorted(uses[count])
    for place in needed:
        needed += sorted(uses[place].keys() - needed)
    if len(needed) > _MOST_LEFT:
        raise TooLargeError
    return rights[count], {at: rights[at] for at in needed}


def _in_ring(variables: Sequence[Any], right: Polynomial) -> Any:
    x = variables[-1]
    total = 0 * x
    for (power, places), coefficient in right.items():
        term = x**power if coefficient == 1 else coefficient * x**power
        for place in places:
            term *= variables[place]
        total += term
    return total


def _unknowns(right: Quotient) -> dict[int, bool]:
    """Say for each unknown in it whether it is linear in that one."""
    *degrees, _ = right.above.degrees()
    found = {at: degree == 1 for at, degree in enumerate(degrees) if degree} if right.above else {}
    if not right.below.is_one():
        *degrees, _ = right.below.degrees()
        found |= {at: False for at, degree in enumerate(degrees) if degree}
    return found


def _cheapest(
    rights: dict[int, Quotient], uses: dict[int, dict[int, bool]], count: int
) -> int | None:
    """Choose an unknown whose equation is linear in it.

    First come the functions of x alone. Solving for another too early makes denominators.
    """
    used = [at for own in uses.values() for at in own]
    costs = [
        (len(own) > (at in own), at in own, rights[at].terms * used.count(at), at)
        for at, own in uses.items()
        if at < count and own.get(at, True)
    ]
    return min(costs)[-1] if costs else None


def _substituted(right: Quotient, unknown: Any, solution: Quotient) -> Quotient:
    """Put p/q for an unknown, multiply both sides by a power of q, and cancel."""
    p, q = solution
    (above, below), power = right, p
    (more_above, above), (more_below, below) = divmod(above, unknown), divmod(below, unknown)
    while more_above or more_below:
        if not q.is_one():
            above, below = above * q, below * q
        if more_above:
            more_above, lowest = divmod(more_above, unknown)
            above += lowest * power
        if more_below:
            more_below, lowest = divmod(more_below, unknown)
            below += lowest * power
        if max(len(above), len(below)) + len(power) > 4 * _MOST_TERMS:
            raise TooLargeError
        if more_above or more_below:
            power *= p
    if not (common := above.gcd(below)).is_one():
        above, below = above / common, below / common
    found = Quotient(above, below)
    if found.terms > _MOST_TERMS or any(map(_is_too_high, found)):
        raise TooLargeError
    return found


def _is_too_high(side: Any) -> bool:
    """The total degree is the quicker to find."""
    return bool(side.total_degree() > _MOST_DEGREE and side.degrees()[-1] > _MOST_DEGREE)
