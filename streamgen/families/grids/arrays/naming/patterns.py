"""The meanings of conditions on pairs of cells, on patterns, and on whole lines."""

from collections.abc import Iterator
from typing import Any

from streamgen.automata.grid_watchers import Cell
from streamgen.families.grids.arrays import directions, lines
from streamgen.families.grids.arrays.blocks import Avoiding, Blocks, Compared, Segments
from streamgen.families.grids.arrays.directions import STRAIGHT, Cells
from streamgen.families.grids.arrays.measures import statistic
from streamgen.families.grids.arrays.naming import basics
from streamgen.families.grids.arrays.naming.said import Condition, Directions, Letter, Setting, pick
from streamgen.families.grids.arrays.neighbours import Link, Subject, neighbours, unequal
from streamgen.families.grids.arrays.numbers import Numbers, among
from streamgen.families.grids.arrays.rules import Rule
from streamgen.names.amounts import Amount
from streamgen.names.said import MeaninglessError, MisparsedError, UncountableError
from streamgen.names.tokens import Symbol

_LONGEST = 12


def no_pair(*parts: Any) -> list[Condition]:
    [value] = (basics.number(each) for each in parts if isinstance(each, Symbol))
    return _of_pairs(parts, lambda ways: Avoiding(Amount.NONE, ((value, value),), ways))


def no_equal_pair(*parts: Any) -> list[Condition]:
    return _of_pairs(parts, lambda ways: unequal(directions.both_ways(ways)))


def differing_by(*parts: Any) -> list[Condition]:
    [gaps] = (each for each in parts if isinstance(each, Numbers))
    test = Compared(statistic("absolute difference"), gaps)
    return _of_pairs(parts, lambda ways: Blocks(Amount.EVERY, Segments(2, ways), (test,)))


def not_in_one_line(many: int, value: Symbol, ways: Directions) -> list[Condition]:
    if many < 2:
        raise MeaninglessError('"in the same" is said of two cells or more')
    fewer = Numbers("<=", (many - 1,))
    return [lines.Summing(Amount.NONE, _straight(ways), fewer, basics.number(value))]


def no_run(length: int, value: Symbol, ways: Directions) -> list[Condition]:
    return avoidance([(Letter(basics.number(value)),) * length], ways)


def totalling(sign: int, ways: Directions, total: int, times: Amount) -> list[Condition]:
    if sign < 0:
        raise MisparsedError("a total is a sum")
    return [Blocks(times, Segments(2, tuple(ways)), (Compared(statistic("sum"), among([total])),))]


def never_differing(way: Cell, measure: str, modulus: int, step: int) -> list[Condition]:
    if measure != "difference":
        raise MisparsedError("only a difference is taken modulo a number")
    return never_increasing(modulus, step, Directions([way]))


def never_increasing(modulus: int, step: int, ways: Directions) -> list[Condition]:
    if modulus < 2:
        raise MeaninglessError("a modulus is at least 2")
    by = Link("=", 1, step % modulus, modulus)
    return [neighbours(Subject(), by, [0], tuple(sorted(ways)))]


def digits(written: Symbol) -> tuple[Letter, ...]:
    return tuple(Letter(int(digit)) for digit in written.text)


def longer(word: tuple[Letter, ...], more: Any) -> tuple[Letter, ...]:
    if isinstance(more, Symbol) and more.text[1:]:
        raise MeaninglessError('patterns are parted by commas, "and" or "or"')
    return word + (digits(more) if isinstance(more, Symbol) else more)


def avoidance(words: list[tuple[Letter, ...]], ways: Directions) -> list[Condition]:
    if not all(1 < len(word) <= _LONGEST for word in words):
        raise MeaninglessError(f"a pattern has between 2 and {_LONGEST} values")

    def rules(setting: Setting) -> Iterator[Rule]:
        if setting.values > 10:
            raise UncountableError("patterns go with at most 10 values, each of one digit")
        for word in words:
            is_relative = any(each.is_relative for each in word)
            for z in range(setting.values if is_relative else 1):
                spelt = tuple(each.value + z * each.is_relative for each in word)
                if not is_relative or all(0 <= x < setting.values for x in spelt):
                    yield Avoiding(Amount.NONE, (spelt,), tuple(ways))

    return [rules]


def monotone(ways: Directions, comparison: str) -> list[Condition]:
    return [lines.Monotone(Amount.NONE, _all(ways), comparison)]


def monotone_first(comparison: str, ways: Directions) -> list[Condition]:
    return monotone(ways, comparison)


def unimodal(ways: Directions) -> list[Condition]:
    return [lines.Unimodal(Amount.NONE, _all(ways))]


def whole_sums(ways: Directions, measure: str, sums: Numbers) -> list[Condition]:
    """The "diagonal sum" of an array is usually that of its main diagonal alone."""
    if measure != "sum":
        raise MisparsedError("of a whole line only the sum is taken")
    return [lines.Summing(Amount.NONE, _straight(ways), sums)]


def parity_of_sums(parity: Numbers, ways: Directions, measure: str) -> list[Condition]:
    return whole_sums(ways, measure, parity)


def no_line_summing(ways: Directions, sums: Numbers) -> list[Condition]:
    return lines_summing(ways, ~sums)


def lines_summing(ways: Directions, sums: Numbers) -> list[Condition]:
    return whole_sums(ways, "sum", sums)


def lines_holding(*parts: Any) -> list[Condition]:
    ways, counts, value = pick(parts, Directions), pick(parts, Numbers), pick(parts, Link)
    assert ways and counts and value
    return [lines.Summing(Amount.NONE, _straight(ways), counts, value.plus)]


def no_zero_lines(value: int, ways: Directions) -> list[Condition]:
    if value:
        raise MisparsedError("only a line of zeros is named by its value")
    return whole_sums(ways, "sum", Numbers(">=", (1,)))


def sorted_lines(orders: list[list[Any]], mistakes: Numbers | None = None) -> list[Condition]:
    for ways, _ in orders:
        _all(ways)
    return [in_order(orders, basics.quantity(mistakes or among([0])))]


def in_order(orders: list[Any], mistakes: Amount) -> lines.Sorted:
    each = [(_straight(ways), comparison) for ways, comparison in orders]
    if len({way for ways, _ in each for way in ways}) < sum(len(ways) for ways, _ in each):
        raise MeaninglessError("the rows or the columns are given two orders")
    if len({comparison for _, comparison in each}) == 1:
        each = [(directions.in_order(way for ways, _ in each for way in ways), each[0][1])]
    return lines.Sorted(mistakes, tuple(sorted(each)))


def multiple(*parts: Any) -> list[tuple[Cells, Numbers]]:
    if parts[-1] < 2:
        raise MeaninglessError("a divisor is at least 2")
    multiples = Numbers("!=" if pick(parts, bool) else "=", (0,), parts[-1])
    return [*(pick(parts, list) or ()), (_straight(pick(parts, Directions) or ()), multiples)]


def multiples(said: list[tuple[Cells, Numbers]], base: int | str) -> list[Condition]:
    radix = 2 if base == "binary number" else base
    if isinstance(radix, str) or radix < 2:
        raise MeaninglessError("a line is read as a binary number, or in a base from 2 on")
    return [lines.Divisible(Amount.NONE, ways, numbers, radix) for ways, numbers in said]


def repeat(ways: Directions, comparison: str) -> list[Condition]:
    return [lines.Repeats(Amount.NONE, tuple(ways), comparison)]


def _all(ways: Directions) -> Cells:
    if ways[1:] and not ways.is_conjoined:
        raise UncountableError('lines can be in order in one direction "and" another, not "or"')
    return tuple(ways)


def _straight(ways: Cells) -> Cells:
    if not set(ways) <= set(STRAIGHT):
        raise MeaninglessError("this can be said only of rows and columns")
    return tuple(ways)


def _of_pairs(parts: tuple[Any, ...], rule: Any) -> list[Condition]:
    said = [each for each in parts if isinstance(each, Directions)]
    if pick(parts, int) not in (None, 2):
        raise MeaninglessError('only two cells are "adjacent"; more are "consecutive"')
    if said[1:]:
        raise MeaninglessError("the directions of a condition are given twice")
    return [rule(tuple(said[0])), *said] if said else [lambda setting: [rule(setting.adjacent())]]
