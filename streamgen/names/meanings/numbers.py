"""The rules for numbers: lists, bounds and residues. Each gives a set of them."""

from math import lcm
from typing import Any, TypeAlias

from streamgen.logic.syntax import MAX_K, Comparison
from streamgen.names.amounts import Amount, Size, Varying
from streamgen.names.aperiodic import Aperiodic
from streamgen.names.said import (
    Listed,
    MeaninglessError,
    MisparsedError,
    UncountableError,
    as_amount,
    number_in,
)
from streamgen.names.tokens import Symbol

Values: TypeAlias = Amount | Listed


def number(written: Symbol) -> int:
    if written.is_plural:
        raise MeaninglessError(f"{written.text}'s is not a number")
    return number_in(written.text)


def amount(values: Values) -> Values:
    if isinstance(values, Listed) and values.texts[1:] and not values.is_choice:
        raise MisparsedError('an amount can be one number "or" another, but not both')
    if values in (Amount.EVEN, Amount.ODD) or isinstance(values, Aperiodic):
        raise MisparsedError('say "an even number of" or "an odd number of"')
    return values


def so_often(values: Values) -> Amount:
    return as_amount(values)


def exactly(value: Size | str) -> Any:
    return bound("=", value)


def exactly_free(comparison: Comparison, k: Amount) -> Amount:
    if comparison != "=":
        raise UncountableError('a triangle has the objects with "exactly k" of something')
    return k


def bound(comparison: Comparison, value: Size | Listed | str) -> Any:
    if isinstance(value, Size):
        return Varying(comparison, value)
    if isinstance(value, Listed) and comparison == "=":
        return value._replace(is_exact=True)
    k, *more = value.numbers if isinstance(value, Listed) else [int(value)]
    if more or (isinstance(value, Listed) and value.is_denied):
        raise MisparsedError("a bound is one number")
    return bound_after(k, comparison)


def bound_after(k: int, comparison: Comparison) -> Amount:
    if (comparison, k) == (">=", 0):
        raise UncountableError('"at least 0" says nothing, and no part can be 0')
    return Amount.compared(comparison, k)


def between(least: int, most: int) -> Values:
    if not least:
        # As a list, it still shows that 0 was asked for, which no part can be.
        return Listed(tuple(map(str, range(most + 1))), is_choice=True, is_exact=True)
    return Amount.compared(">=", least) & Amount.compared("<=", most)


def multiple(values: Listed) -> Amount:
    moduli = values.numbers
    if moduli[1:] and not values.is_choice:
        raise MisparsedError("the multiples are of one number or another")
    if not all(moduli) or lcm(*moduli) > MAX_K:
        raise UncountableError(f"a modulus, or the moduli together, must be from 1 to {MAX_K}")
    return Amount.where(lambda k: any(k % each == 0 for each in moduli), 0, lcm(*moduli))


def dividing(k: int) -> Amount:
    return Amount.where(lambda d: d > 0 and k % d == 0, k + 1) if k else Amount.SOME


def residues(values: Listed, modulus: int) -> Amount:
    if not modulus:
        raise MeaninglessError("a modulus cannot be 0")
    return Amount.congruent(values.numbers, modulus)


def complement(values: Values) -> Values:
    if isinstance(values, Listed):
        return values._replace(is_denied=not values.is_denied)
    return ~_constant(values)


def intersection(these: Values, those: Values) -> Amount:
    if any(isinstance(each, Listed) and not each.is_denied for each in (these, those)):
        raise MisparsedError("a list cannot be joined to a bound")
    both = _constant(these), _constant(those)
    if lcm(*(each.period for each in both if not isinstance(each, Aperiodic))) > MAX_K:
        raise UncountableError(f"the moduli together are past the limit of {MAX_K}")
    return as_amount(these) & as_amount(those)


def _constant(values: Values) -> Amount:
    if isinstance(values, Varying):
        raise UncountableError("an amount that depends on n must be a single bound")
    return as_amount(values)


def appended(items: list[Symbol], item: Symbol) -> list[Symbol]:
    return [*items, item]


def run_on(items: list[Symbol], item: Symbol) -> list[Symbol]:
    """Blocks of one length may stand side by side without commas."""
    if not 2 < len(item.text) == len(items[-1].text):
        raise MisparsedError("a comma is missing between two numbers")
    return [*items, item]


def listed(items: list[Symbol], last: Symbol | None = None) -> Listed:
    return Listed(tuple(each.text for each in [*items, *filter(None, [last])]))


def listed_or(items: list[Symbol], last: Symbol) -> Listed:
    return listed(items, last)._replace(is_choice=True)
