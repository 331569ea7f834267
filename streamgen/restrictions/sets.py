"""The sets of sizes that are mined, for parts, blocks, cycles and the like, each with its cost.

Codes hold places in tables that are made from this one, so it never changes. A family that wants
further sets puts them at the end of its own table.
"""

from collections.abc import Iterator
from itertools import combinations
from math import gcd

from streamgen.names import aperiodic
from streamgen.names.amounts import Amount


def _costed() -> Iterator[tuple[Amount, int]]:
    """Each comes with its complement, which costs as much if it too has a plain wording."""
    yield Amount.ODD, 1
    yield from ((each, 1) for each in (aperiodic.PRIME, aperiodic.SQUARE, aperiodic.powers_of(2)))
    others = aperiodic.CUBE, aperiodic.TRIANGULAR, aperiodic.FIBONACCI, aperiodic.SQUAREFREE
    yield from ((each, 2) for each in others)
    yield from ((aperiodic.powers_of(base), min(base - 1, 3)) for base in (3, 4, 5))
    for k in range(1, 11):
        yield Amount.among([k]), 1 + k // 4
        yield Amount.compared("<=", k), 1 + k // 4
    for modulus in range(3, 10):
        yield Amount.congruent([0], modulus), 1 + modulus // 3
    for modulus in range(3, 7):
        yield from ((Amount.congruent([k], modulus), 1 + modulus // 2) for k in range(1, modulus))
    for modulus in range(5, 9):
        for k in range(1, (modulus + 1) // 2):
            if gcd(k, modulus) == 1:
                yield Amount.congruent([k, -k], modulus), modulus // 2
    for k in (3, 4, 5, 6, 8, 9, 10, 12):
        yield Amount.among([d for d in range(1, k + 1) if k % d == 0]), 2 + k // 6
    for size, most in (2, 6), (3, 5):
        for few in combinations(range(1, most + 1), size):
            yield Amount.among(few), size + few[-1] // 4


def _table() -> dict[Amount, int]:
    table: dict[Amount, int] = {}
    for each, cost in _costed():
        is_plain = isinstance(each, aperiodic.Aperiodic) or not each.is_finite or each.bounds
        table.setdefault(each.of_positive, cost)
        table.setdefault((~each).of_positive, cost + (not is_plain))
    return table


SETS = _table()
"""They are sets of positive numbers, as `Amount.of_positive` words them."""
