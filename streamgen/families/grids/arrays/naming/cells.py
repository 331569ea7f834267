"""The meanings of conditions on each cell and its neighbours."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple, NoReturn

from streamgen.automata.grid_watchers import Cell
from streamgen.families.grids.arrays import directions
from streamgen.families.grids.arrays import neighbours as near
from streamgen.families.grids.arrays.lines import RunningSum
from streamgen.families.grids.arrays.naming import basics
from streamgen.families.grids.arrays.naming.said import (
    Condition,
    Directions,
    Offsets,
    Setting,
    Values,
    pick,
)
from streamgen.families.grids.arrays.neighbours import Link, Neighbours, Subject
from streamgen.families.grids.arrays.numbers import Numbers, among
from streamgen.families.grids.arrays.rules import Holding, Rule
from streamgen.names.amounts import Amount
from streamgen.names.said import MeaninglessError, MisparsedError, UncountableError
from streamgen.names.tokens import Symbol

_FARTHEST = 4
_SOME, _ARTICLE, _ANY = Numbers(">=", (1,)), Numbers(">", (0,)), "any"


class _Who(NamedTuple):
    subject: Subject
    is_denied: bool


class _Predicate(NamedTuple):
    share: Numbers | str
    offsets: Offsets | None
    link: Link


def anyone() -> Subject:
    return Subject()


def nonzero() -> Subject:
    return Subject(is_nonzero=True)


def valued(value: int | Symbol) -> Subject:
    return Subject(constant(value).plus)


def every(subject: Subject) -> _Who:
    return _Who(subject, False)


def no(subject: Subject) -> _Who:
    return _Who(subject, True)


def some() -> Numbers:
    return _SOME


def article() -> Numbers:
    return _ARTICLE


def bare_word(word: Symbol) -> NoReturn:
    """Any other number has a second parse, as exactly so many."""
    if word.text == "1":
        raise UncountableError('"one" is ambiguous here; write "exactly one" or "at least one"')
    raise MisparsedError("a number is an amount")


def any_one() -> str:
    return _ANY


def all_neighbors() -> str:
    return "all"


def neighbors(offsets: Offsets | None = None) -> Offsets:
    return offsets or Offsets(directions.both_ways(directions.STRAIGHT))


def constant(value: int | Symbol) -> Link:
    return Link("=", 0, value if isinstance(value, int) else basics.number(value))


def reflected(total: int, sign: int) -> Link:
    if sign > 0:
        return shifted(sign, total)
    return Link("=", -1, total)


def shifted(sign: int = 1, by: int = 0) -> Link:
    return Link("=", 1, sign * by)


def reduced(term: Link, modulus: int) -> Link:
    if term.modulus or not term.times or modulus < 2:
        raise MeaninglessError('"mod" and a number from 2 on can follow a term with "itself", once')
    return term._replace(plus=term.plus % modulus, modulus=modulus)


def link(comparison: str, term: Link) -> Link:
    return term._replace(comparison=comparison)


def compared_with(comparison: str, share: Numbers | str, offsets: Offsets) -> _Predicate:
    if comparison == "!=" and share is _ARTICLE:
        raise MeaninglessError('after "not equal to", say "some" or "all", and not "a"')
    return _Predicate(share, offsets, Link(comparison).converse)


def at_distance(comparison: str, distance: int) -> _Predicate:
    return compared_with(comparison, _SOME, _ring(range(distance, distance + 1)))


def within_distance(comparison: str, distance: int) -> _Predicate:
    return compared_with(comparison, _SOME, _ring(range(1, distance + 1)))


def of_cells(who: _Who, predicates: list[Any], excepted: Numbers | None = None) -> list[Condition]:
    if predicates[1:] and (excepted or not who.is_denied):
        raise UncountableError('"or" can join only what no element is, without exceptions')
    return [rule for each in predicates for rule in _rule(who, _Predicate(*each), excepted)]


def is_equal() -> str:
    return "="


def both(
    who: _Who, one: str, other: str, share: Numbers | str, offsets: Offsets
) -> list[Condition]:
    if who.is_denied:
        raise UncountableError('"both" goes with "every", and not with "no"')
    return [
        *(r for by in (one, other) for r in _rule(who, compared_with(by, share, offsets), None))
    ]


def wanted(*parts: Any) -> list[_Predicate]:
    share = parts[0] if parts[1:] else _SOME
    return [_Predicate(share, pick(parts, Offsets), parts[-1])]


def wanted_or_itself(term: Link) -> list[_Predicate]:
    return [_Predicate(_ANY, None, each) for each in (Link(), term)]


def next_to(clauses: list[list[Any]], last: Directions | None = None) -> list[Condition]:
    """Directions at the end are those of each clause before them."""

    def rules(setting: Setting) -> Iterator[Rule]:
        for who, *parts in clauses:
            said, excepted = pick(parts, Directions), pick(parts, Numbers)
            groups = pick(parts, list) or []
            predicates = basics.joined(*groups)
            if (groups[1:] and who.is_denied) or (predicates[1:] and excepted):
                raise UncountableError("say each of these in a condition of its own")
            if not who.is_denied and (said or last or Directions()).is_conjoined:
                raise MeaninglessError('"and" between directions is ambiguous here; write "or"')
            for each in predicates:
                if sum(map(bool, (said, last, each.offsets))) > 1:
                    raise MeaninglessError("the directions of a condition are given twice")
                offsets = each.offsets or directions.both_ways(said or last or setting.adjacent())
                yield from _rule(who, each._replace(offsets=offsets), excepted)

    told = [last, *(pick(clause, Directions) for clause in clauses)]
    return [rules, *filter(None, told)]


def not_isolated(value: Link) -> list[Condition]:
    return next_to([[every(valued(value.plus)), [wanted(value)]]])


def next_to_both(who: _Who, step: int, values: Values, said: Directions) -> list[Condition]:
    def rules(setting: Setting) -> Iterator[Rule]:
        basics.check_values(values, setting)
        for x, y in product(_values_of(who, setting), range(setting.values)):
            if abs(x - y) == step:
                yield from _each(x, _SOME, basics.both_ways(said), constant(y))

    return [rules, said]


def counting_itself(who: _Who, comparison: str, offsets: Offsets, by: Link) -> list[Condition]:
    """Each value x is the number of its cell's neighbours that are linked to it."""

    def rules(setting: Setting) -> Iterator[Rule]:
        for x in _values_of(who, setting):
            yield from _each(x, Numbers(Link(comparison).converse.comparison, (x,)), offsets, by)

    return [rules]


def counting_by_value(
    who: _Who, comparison: str, offsets: Offsets, by: str, targets: list[int], values: list[int]
) -> list[Condition]:
    if len(targets) != len(values) or who != every(anyone()):
        raise MeaninglessError("each value of x needs one value for its neighbors")
    return [
        rule
        for x, target in zip(values, targets, strict=True)
        for rule in counting_itself(every(valued(x)), comparison, offsets, Link(by, 0, target))
    ]


def running_sum(*parts: Any) -> tuple[int, Cell]:
    if parts[1:] and parts[1] < 0:
        raise MisparsedError('only "plus" can stand before the sum')
    return parts[0] if parts[1:] else 0, parts[-1]


def running_sums(
    who: _Who, comparison: str, sums: list[tuple[int, Cell]], modulus: int
) -> list[Condition]:
    if who != no(anyone()) or comparison != "=" or modulus < 2:
        raise UncountableError('such sums go only with "no element equal to", and a modulus')
    return [RunningSum(Amount.NONE, (way,), plus % modulus, modulus) for plus, way in sums]


def _values_of(who: _Who, setting: Setting) -> range:
    if who.is_denied:
        raise UncountableError('this condition goes with "every", and not with "no"')
    value, is_nonzero = who.subject
    return range(is_nonzero, setting.values) if value is None else range(value, value + 1)


def _each(value: int, share: Numbers, offsets: Offsets, by: Link) -> list[Rule]:
    return _rule(every(valued(value)), _Predicate(share, offsets, by), None)


def _rule(who: _Who, predicate: _Predicate, excepted: Numbers | None) -> list[Rule]:
    """A rule that every array obeys is left out."""
    (subject, is_denied), (share, said, by) = who, predicate
    offsets, outer = tuple(said or ()), basics.quantity(excepted or among([0]))
    if (0, 0) in offsets or max(abs(step) for offset in offsets for step in offset) > _FARTHEST:
        raise UncountableError(f"a neighbor is between 1 and {_FARTHEST} rows or columns away")
    if share == _ANY and not is_denied:
        raise MeaninglessError('after "every", say "some" or "all", and not "any" or "or"')
    if isinstance(share, str) and share != _ANY:
        own = near.neighbours(subject, by, [1], offsets, outer)
        return [replace(own, share=share, is_denied=is_denied)]
    numbers = share if isinstance(share, Numbers) else _SOME
    counts = [k for k in range(len(offsets) + 1) if (k in numbers) != is_denied]
    if not counts and subject.value is not None:
        return [Holding(outer, subject.value)]
    if not counts or (len(counts) > len(offsets) and excepted):
        raise MeaninglessError(f"a condition is always or never met by {len(offsets)} neighbors")
    rule: Neighbours = near.neighbours(subject, by, counts, offsets, outer)
    return [rule] * (len(counts) <= len(offsets))


def _ring(distances: range) -> Offsets:
    if not 0 < distances.stop - 1 <= _FARTHEST:
        raise UncountableError(f"a distance is between 1 and {_FARTHEST}")
    steps = range(-_FARTHEST, _FARTHEST + 1)
    return Offsets((i, j) for i, j in product(steps, steps) if abs(i) + abs(j) in distances)
