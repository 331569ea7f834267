"""The meanings of lists, numbers and directions, and of conditions on single values."""

from typing import Any

from streamgen.families.grids.arrays import directions, numbers, rules
from streamgen.families.grids.arrays.naming.said import (
    Condition,
    Directions,
    Marked,
    Offsets,
    Setting,
    Values,
    pick,
)
from streamgen.families.grids.arrays.numbers import Numbers
from streamgen.names.amounts import Amount
from streamgen.names.said import MeaninglessError, MisparsedError, number_in
from streamgen.names.tokens import Symbol


def nothing() -> None:
    return None


def first(part: Any, *_: Any) -> Any:
    return part


def all_of(*parts: Any) -> list[Any]:
    return list(parts)


def extended(parts: list[Any], last: Any) -> list[Any]:
    return [*parts, last]


def joined(*lists: list[Any]) -> list[Any]:
    return [each for parts in lists for each in parts]


def denial() -> bool:
    return True


def number(written: Symbol) -> int:
    return number_in(written.text)


def signed(sign: int, size: int) -> int:
    return sign * size


def among(members: list[int]) -> Numbers:
    return numbers.among(members)


def between(least: int, most: int) -> Numbers:
    if least > most:
        raise MeaninglessError("no number meets all the bounds of an amount")
    return numbers.among(range(least, most + 1))


def others(members: list[int]) -> Numbers:
    return ~numbers.among(members)


def bounded(comparison: str, members: list[int]) -> Numbers:
    if members[1:] and comparison not in ("=", "!="):
        raise MeaninglessError("a bound is one number")
    return numbers.among(members)._replace(comparison=comparison)


def times(*parts: Any) -> Amount:
    return quantity(bounded(pick(parts, str) or "=", [parts[-1]]))


def quantity(said: Numbers) -> Amount:
    if said.amount is Amount.ANY or not said.amount.words:
        raise MeaninglessError(f'"{said}" is no amount that can be asked for')
    return said.amount


def each() -> Amount:
    return Amount.EVERY


def none() -> Amount:
    return Amount.NONE


def one_or_more() -> Amount:
    return Amount.SOME


def of_bits(shape: Any, noun: Any) -> list[Any]:
    return [shape, Values(2), noun]


def direction(*parts: Any) -> Directions:
    if parts[-1] in (earlier := pick(parts, Directions) or ()):
        raise MeaninglessError("a list of directions has one of them twice")
    return Directions(directions.in_order([*earlier, parts[-1]]))


def conjoined(*parts: Any) -> Directions:
    said = direction(*parts)
    said.is_conjoined = True
    return said


def both_ways(said: Directions) -> Offsets:
    return Offsets(directions.both_ways(said))


def extended_offsets(these: Offsets, those: Offsets) -> Offsets:
    return Offsets(sorted({*these, *those}))


def corner(*parts: Any) -> list[Condition]:
    if pick(parts, str) not in (None, "="):
        raise MeaninglessError("the upper left element can only be equal to a value")
    return [rules.Corner(Amount.NONE, parts[-1])]


def upwards(start: int) -> None:
    if start:
        raise MeaninglessError("the values of an array start at 0")


def introduced(*said: Values | None) -> list[Condition]:
    def rule(setting: Setting) -> list[rules.Rule]:
        for values in filter(None, said):
            check_values(values, setting)
        return [rules.introduced(setting.values)]

    return [rule]


def check_values(values: Values, setting: Setting) -> None:
    if values.many != setting.values:
        raise MeaninglessError(f"these arrays do not have the values 0..{values.many - 1}")


def before(value: int, later: list[int], *last: int) -> list[Condition]:
    if value in (others := sorted({*later, *last})):
        raise MeaninglessError("a value cannot appear before itself")
    return [rules.Before(Amount.NONE, value, tuple(others))]


def every_value(values: Values) -> list[Condition]:
    return [rules.Holding(Amount.SOME, value) for value in range(values.many)]


def marked(*parts: Any) -> list[Marked]:
    if pick(parts, str) not in (None, "="):
        raise MeaninglessError('a triangle has the arrays with "exactly k" of a value')
    return [Marked(number(parts[-1]))]


def tally(amount: Amount, value: Symbol) -> list[Condition]:
    if amount is Amount.EVERY:
        raise MisparsedError('"every" needs a condition')
    return [rules.Holding(amount, number(value))]
