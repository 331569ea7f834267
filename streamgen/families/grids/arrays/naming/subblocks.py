"""The meanings of conditions on subblocks, and on a few cells in a line."""

from collections.abc import Iterator
from typing import Any, TypeAlias

from streamgen.automata.grid_watchers import Cell
from streamgen.families.grids.arrays import measures
from streamgen.families.grids.arrays.blocks import (
    Blocks,
    Compared,
    Perimeter,
    Places,
    Segments,
    Subblocks,
    Test,
    Trend,
    least_rotation,
)
from streamgen.families.grids.arrays.directions import DIAGONAL, ROW, STRAIGHT
from streamgen.families.grids.arrays.measures import Statistic, Term
from streamgen.families.grids.arrays.naming import basics, fitting
from streamgen.families.grids.arrays.naming.said import Condition, Directions, Setting, Shape, pick
from streamgen.families.grids.arrays.numbers import COMPARISONS, Numbers, among
from streamgen.families.grids.arrays.rules import Rule
from streamgen.names.amounts import Amount
from streamgen.names.said import MeaninglessError, MisparsedError, UncountableError
from streamgen.names.tokens import Symbol

_Trend: TypeAlias = tuple[str, Directions]
_LineSum: TypeAlias = tuple[Amount | None, Shape | None, Directions, Numbers]
_MOST_CELLS = 16


def subblocks(shapes: list[Shape]) -> Subblocks:
    sizes = {(h, w) for h, w in shapes if isinstance(h, int) and isinstance(w, int)}
    if len(sizes) < len(shapes) or not all(1 < h * w <= _MOST_CELLS and h > 0 for h, w in sizes):
        raise UncountableError(f"a subblock has a fixed size, of between 2 and {_MOST_CELLS} cells")
    return Subblocks(tuple(sorted(sizes)))


def tuples(ways: Directions, length: int) -> Segments:
    if not 1 < length <= _MOST_CELLS:
        raise UncountableError(f"between 2 and {_MOST_CELLS} consecutive cells can be taken")
    return Segments(length, tuple(ways))


def measure(*parts: Any) -> Term:
    symbol = pick(parts, Symbol)
    return Term(basics.number(symbol) if symbol else pick(parts, str) or "", pick(parts, tuple))


def trace() -> Term:
    return Term("sum", DIAGONAL)


def triples(length: int, ways: Directions) -> Term:
    if length != 3:
        raise MeaninglessError("only triples of equal elements are counted")
    return Term(tuple(ways))


def signed_term(terms: list[Term], sign: int, term: Term) -> list[Term]:
    return [*terms, term._replace(sign=sign)]


def shared_measure(part: Cell, sign: int, other: Cell, name: str) -> list[Term]:
    return [Term(name, part), Term(name, other, sign)]


def statistic(terms: list[Term]) -> Statistic:
    return Statistic(tuple(terms))


def absolute(terms: list[Term]) -> Statistic:
    return Statistic(tuple(terms), True)


def denied(numbers: Numbers) -> Numbers:
    return ~numbers


def not_zero() -> Numbers:
    return ~among([0])


def equal() -> Numbers:
    return among([0])


def compared(said: Statistic, numbers: Numbers) -> Test:
    return Compared(said, numbers)


def compared_to(said: Statistic, comparison: str, other: Statistic) -> Test:
    return Compared(said, (comparison, other))


def differing(said: Statistic, other: Statistic, by: int) -> Test:
    if said.is_absolute or other.is_absolute:
        raise UncountableError("an absolute value cannot differ from another statistic")
    taken = (term._replace(sign=-term.sign) for term in other.terms)
    return Compared(Statistic((*said.terms, *taken), True), among([by]))


def so_many(numbers: Numbers, counted: str | Symbol) -> Test:
    return Compared(statistic([measure(counted)]), numbers)


def in_a_row(length: int, row: Cell, ways: Directions, numbers: Numbers) -> Test:
    if row != ROW:
        raise MisparsedError('the phrase is "in a row"')
    return Compared(statistic([triples(length, ways)]), numbers)


def summing(numbers: Numbers) -> Test:
    return Compared(measures.statistic("sum"), numbers)


def alike(gap: Numbers, part: Cell) -> Test:
    return Compared(measures.statistic("difference", part), gap)


def vanishing(*parts: Any) -> Test:
    return Compared(measures.statistic(parts[-1]), among(parts[:1]) if parts[1:] else not_zero())


def spread(comparison: str, most: int) -> Test:
    if comparison not in ("<", "<="):
        raise UncountableError("all the differences in a subblock can only have an upper bound")
    gap = Statistic((Term("maximum"), Term("minimum", None, -1)))
    return Compared(gap, Numbers(comparison, (most,)))


def ring(written: list[Symbol]) -> Test:
    words = {least_rotation(tuple(map(int, each.text))) for each in written}
    return Perimeter(tuple(sorted(words)))


def blocks(amount: Amount, places: Places, tests: list[list[Test]]) -> list[Condition]:
    """Each list of `tests` has alternatives, and the lists are joined by "and"."""
    if tests[1:] and (amount is not Amount.EVERY or any(each[1:] for each in tests)):
        raise MeaninglessError('"and" joins what every subblock has, and cannot be mixed with "or"')
    return [fitting.checked(Blocks(amount, places, tuple(sorted(set(e), key=str)))) for e in tests]


def balanced(
    said: Statistic, comparison: str, other: Statistic, amount: Amount, places: Places
) -> list[Condition]:
    return blocks(amount, places, [[compared_to(said, comparison, other)]])


def measured_against(
    said: Statistic, amount: Amount, places: Places, comparison: str, other: Statistic
) -> list[Condition]:
    return balanced(said, comparison, other, amount, places)


def filled(amount: Amount, places: Places, value: Symbol) -> list[Condition]:
    [cells, *others] = {len(cells) for cells, _ in places.shapes()}
    if others:
        raise UncountableError("say it of each size of subblock by itself")
    return blocks(amount, places, [[so_many(among([cells]), value)]])


def unlike(
    places: Places, said: Statistic, comparison: str, ways: Directions, *again: Any
) -> list[Condition]:
    if again != (places, said):
        raise UncountableError("a statistic can be compared only with the same one of a neighbor")
    return measured(
        said, Amount.EVERY, places, neighbor_trend(COMPARISONS[comparison].opposite, ways)
    )


def trend(comparison: str, ways: Directions) -> _Trend:
    return comparison, ways


def neighbor_trend(*parts: Any) -> _Trend:
    """Neighbours lie on both sides, so only "equal" and "unequal" can be said."""
    if (comparison := pick(parts, str) or "!=") not in ("=", "!="):
        raise MeaninglessError("a subblock can be equal or unequal to its neighbors")
    return comparison, parts[-1]


def same_trend() -> _Trend:
    return "=", Directions(STRAIGHT)


def trending(*parts: Any) -> list[tuple[Statistic, _Trend]]:
    return [*(pick(parts, list) or ()), parts[-2:]]


def trending_too(
    before: list[tuple[Statistic, _Trend]], by: str, ways: Directions
) -> list[tuple[Statistic, _Trend]]:
    """A second trend without a statistic may be of the last one."""
    return [*before, (before[-1][0], (by, ways))]


def trends(amount: Amount, places: Places, said: list[tuple[Statistic, _Trend]]) -> list[Condition]:
    if amount is not Amount.EVERY:
        raise UncountableError('a statistic is compared with its neighbors only after "every"')
    rules = (Trend(Amount.NONE, places, own, by, tuple(ways)) for own, (by, ways) in said)
    return list(map(fitting.checked, rules))


def all_the_same(amount: Amount, places: Places, said: Statistic) -> list[Condition]:
    return measured(said, amount, places, same_trend())


def measured(said: Statistic, amount: Amount, places: Places, how: Any) -> list[Condition]:
    if isinstance(how, Numbers):
        return blocks(amount, places, [[Compared(said, how)]])
    return trends(amount, places, [(said, how)])


def formula_trend(by: str, formula: tuple[Segments, Statistic], axis: Cell) -> list[Condition]:
    return measured(formula[1], Amount.EVERY, formula[0], (by, (axis,)))


def sliding(by: str, said: Statistic, length: int, ways: Directions) -> list[Condition]:
    each = ((tuples(Directions([way]), length), (by, (way,))) for way in ways)
    return basics.joined(*(measured(said, Amount.EVERY, *pair) for pair in each))


def windows(length: int, name: str, by: str, ways: Directions) -> list[Condition]:
    return sliding(by, measures.statistic(name), length, ways)


def segment_test(ways: Directions, *rest: Any) -> list[tuple[Directions, Amount, Test]]:
    return [(ways, Amount.NONE if rest[1:] else Amount.EVERY, rest[-1])]


def segments(length: int, said: list[tuple[Directions, Amount, Test]]) -> list[Condition]:
    each = (blocks(amount, tuples(ways, length), [[test]]) for ways, amount, test in said)
    return basics.joined(*each)


def line_sum(*parts: Any) -> list[_LineSum]:
    *_, ways, name, numbers = parts
    if name != "sum":
        raise MisparsedError("of a subblock's lines only the sums are taken")
    amount = next((each for each in parts if isinstance(each, Amount)), None)
    return [*(pick(parts, list) or ()), (amount, pick(parts, Shape), ways, numbers)]


def line_sums(amount: Amount, places: Places, said: list[_LineSum]) -> list[Condition]:
    """Where the array has a k X k subblock, any k cells in a line are a line of one."""
    if not said[1:] and not said[0][2][1:] and said[0][2][0] not in STRAIGHT:
        raise MisparsedError("one diagonal's sum is a statistic of the subblock")
    [(side, width), *more] = places.sizes if isinstance(places, Subblocks) else [(0, 1)]
    if more or side != width or any(shape not in (None, (side, side)) for _, shape, *_ in said):
        raise MeaninglessError("the sums of lines go with square subblocks of one size")

    def rules(setting: Setting) -> Iterator[Rule]:
        if min(setting.least) < side:
            raise UncountableError(f"at n = 1 the array has no {side} X {side} subblock")
        for own, _, ways, numbers in said:
            if (own or amount) not in (Amount.EVERY, Amount.NONE):
                raise UncountableError('the sums of a subblock\'s lines go with "every" or "no"')
            yield Blocks(own or amount, tuples(ways, side), (summing(numbers),))

    return [rules]
