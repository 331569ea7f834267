"""Forms that definitions of permutations share only if they have the same objects.

That is up to taking complements, for ascents and descents, and up to inverses, for displacements.
"""

from array import array
from collections.abc import Sequence
from functools import reduce

from streamgen.automata import minimal
from streamgen.automata.machines import explored
from streamgen.automata.transfer import states_of
from streamgen.families.permutations.demands import Demand
from streamgen.families.permutations.joint import as_cycles
from streamgen.names.amounts import Amount
from streamgen.names.aperiodic import Aperiodic

_SWAPS = bytes((0, 1)), bytes((1, 0))


def normal_form(demands: Sequence[Demand]) -> bytes | None:
    """The demands are those of a mined definition. None means that nothing meets them."""
    cycles = list(map(as_cycles, demands))
    if all(each.aspect == "cycles" for each in cycles):
        return _of_cycles(cycles)
    if all(each.aspect == "descents" for each in demands):
        return _of_descents(demands)
    return min(repr([_turned(each, sign) for each in demands]) for sign in (1, -1)).encode()


def _of_cycles(demands: Sequence[Demand]) -> bytes | None:
    """The lengths that may occur, and for some sets of those the amounts of cycles."""
    allowed, amounts = Amount.SOME, dict[Amount, Amount]()
    for each in demands:
        allowed &= ~each.of if each.amount is Amount.NONE else Amount.ANY
    for amount, _, lengths in demands:
        counted = allowed & lengths if amount is not Amount.NONE else Amount.EMPTY
        amounts[counted] = amounts.get(counted, Amount.ANY) & amount
    if allowed is Amount.EMPTY or 0 not in amounts.pop(Amount.EMPTY, Amount.NONE):
        return None
    if Amount.EMPTY in amounts.values():
        return None
    said = sorted((_written(each), _written(amount)) for each, amount in amounts.items())
    return repr((_written(allowed), said)).encode()


def _of_descents(demands: Sequence[Demand]) -> bytes | None:
    """Every word of ascents and descents is some permutation's, so the language is the form."""
    automata = []
    for amount, _, machine in demands:
        counts = range(amount.span)
        following = array("i", [amount.reduced(k + 1) for k in counts])
        passing = bytes(k in amount for k in counts)
        automata.append(minimal.tallied(explored(machine, 2), 2, passing, following))
    language = reduce(lambda one, other: minimal.intersection(one, other, 2), automata)
    if states_of(language, 2) == 1 and not language[0]:
        return None
    return minimal.least_renaming(language, 2, _SWAPS)


def _turned(demand: Demand, sign: int) -> tuple[object, ...]:
    """With the sign -1, it is the demand on the inverses. A mined set of offsets has no side."""
    amount, aspect, of = demand
    if aspect == "displacements":
        of = sorted(sign * each for each in of.exceptions), of.is_finite
    return _written(amount), aspect, _written(of) if isinstance(of, Amount) else of


def _written(amount: Amount) -> str:
    """Write a set, so that no other is written alike."""
    if not isinstance(amount, Aperiodic):
        return repr((amount.start, amount.period, sorted(amount.members)))
    usual, *known = amount.__reduce__()[1]
    return repr((_written(usual), known))
