"""Set partitions with red and blue elements, by a statistic.

Every condition counts elements by what their own block holds. So all that matters of a block is its
size and its number of red elements, which the engines take for its kind.
"""

from collections.abc import Iterator, Mapping
from functools import cache
from math import comb
from typing import TYPE_CHECKING, Any

from streamgen.counting.multiplicities import Item, Tracker
from streamgen.families.partitions.definition import Divided
from streamgen.families.partitions.gauges import marked
from streamgen.families.partitions.rows import rows_of
from streamgen.families.partitions.statistics import Members, Parts
from streamgen.families.partitions.trackers import counter
from streamgen.families.partitions.values import members_in, value_of
from streamgen.logic import syntax
from streamgen.logic.syntax import Formula
from streamgen.names.amounts import Amount
from streamgen.restrictions.colours import RED
from streamgen.restrictions.counting import Counted
from streamgen.restrictions.elements import Elements
from streamgen.restrictions.formulas import all_of, negated
from streamgen.seam.statistics import Statistic

if TYPE_CHECKING:
    from streamgen.series.functions import Series


class CountedColoured(Divided, Counted):
    def rows(self, statistic: Statistic, count: int) -> Iterator[list[int]]:
        what = statistic.what

        def items(size: int) -> list[Item]:
            return [
                Item(size, red, comb(size, red), _power(what, red, size - red), red == size)
                for red in range(size + 1)
            ]

        trackers = list(map(self._tracker, self._rules))
        found = marked(trackers, items, what, takes_any_order=True)
        return rows_of(found, count, is_labelled=not self.variant.is_unlabelled)

    def series(self) -> "Series | None":
        return self._series_of(None)

    def total_series(self, statistic: Statistic) -> "Series | None":
        return self._series_of(statistic.what)

    def value(self, statistic: Statistic, listed: tuple[Any, ...]) -> int:
        blocks, red = listed
        if isinstance(statistic.what, Members):
            return members_in(statistic.what, blocks, red)
        return value_of(statistic.what, list(map(len, blocks)))

    @property
    def _rules(self) -> list[Elements[Any]]:
        return [each for each in self.restrictions if isinstance(each, Elements)]

    def _series_of(self, totalled: object) -> "Series | None":
        from streamgen.families.partitions.coloured_series import series_of

        def counts(rule: Elements[Any], is_red: bool, block: tuple[int, int]) -> bool:
            return _holds(self._counted(rule), {"x": is_red}, block)

        return series_of(self.variant, self._rules, counts, totalled)

    def _counted(self, rule: Elements[Any]) -> Formula:
        """The elements that a rule counts. Under "every", those are the exceptions."""
        subject, said = self.variant.conditions[rule.subject].formula, rule.said(self.variant)
        is_for_all = rule.outer is Amount.EVERY
        return all_of(subject and subject("x"), negated(all_of(said)) if is_for_all else said)

    def _tracker(self, rule: Elements[Any]) -> Tracker:
        counted = self._counted(rule)

        @cache
        def weight(size: int, red: int) -> int:
            own = _witnesses(counted, "x", {}, (size - red, red))
            return rule.outer.reduced(own)

        return counter(rule.outer, lambda item: weight(item.size, item.kind))


def _power(what: object, red: int, blue: int) -> int:
    match what:
        case Members(colour, amount, mates):
            how_many = {"red": red, "blue": blue, "": red + blue}
            return how_many[colour] * (how_many[mates] in amount)
        case Parts():
            return what.weight(red + blue)
    return 0


def _witnesses(body: Formula, variable: str, at: Mapping[str, bool], block: tuple[int, int]) -> int:
    """Count the values of a variable that satisfy a formula, in a block of blue and red ones."""
    pairs = zip((False, True), block, strict=True)
    return sum(many for red, many in pairs if many and _holds(body, {**at, variable: red}, block))


def _holds(formula: Formula, at: Mapping[str, bool], block: tuple[int, int]) -> bool:
    """Evaluate a formula within one block, where `at` says which variables are red."""
    match formula:
        case syntax.Truth(value):
            return value
        case syntax.Atom(predicate, variables):
            return predicate != RED or at[variables[0]]
        case syntax.Not(body):
            return not _holds(body, at, block)
        case syntax.And(parts):
            return all(_holds(each, at, block) for each in parts)
        case syntax.Or(parts):
            return any(_holds(each, at, block) for each in parts)
        case syntax.Implies(left, right):
            return not _holds(left, at, block) or _holds(right, at, block)
    assert isinstance(formula, syntax.Quantified)
    found, quantifier = _witnesses(formula.body, formula.variable, at, block), formula.quantifier
    if isinstance(quantifier, str):
        return found == sum(block) if quantifier == "V" else found > 0
    return syntax.accepts(quantifier, found)
