"""Earley's algorithm over kinds of phrase, a phrase at a time, with a forest of all the parses.

It is several times as fast as Lark's, and it can be resumed, as suggestions need. Given the kind
that comes next, it drops at once each rule that cannot go on with that.

>>> grammar = Grammar([Rule("name", ("A",), "one"), Rule("name", ("name", "name"), "two")])
>>> column = grammar.first()
>>> for _ in range(3):
...     column = grammar.after(column, "A")
>>> [alias for alias, _, _ in column.forest], column.takes("A"), column.takes("B")
(['two', 'two'], True, False)
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

START, END, ANY = "name", "", "?"
"""The symbol of a whole name. As the kind that comes next: none, and one that is not known."""

Kinds: TypeAlias = tuple[str, ...]
Forest: TypeAlias = list[tuple[str | None, Any, Any]]
"""The ways to read a symbol, or the start of a rule, over one stretch of phrases.

Each has the rule's alias if that is finished, the forest of all its parts but the last, and the
forest or the leaf of the last. Where there are no such parts, it has None.
"""


class Rule(NamedTuple):
    symbol: str
    expansion: Kinds
    alias: str


@dataclass(slots=True, eq=False)
class Step:
    """A place in a rule."""

    symbol: str
    rest: Kinds
    """What is still to be read."""
    ahead: set[str]
    """The kinds that can come next, within the rule or after it."""
    next: "Step | None" = None
    alias: str | None = None
    """It is known at the end of the rule."""


Item: TypeAlias = tuple[Step, "Column", Forest | None]
"""The place after an awaited symbol, the column where the rule began, and what it has read."""
_Predicted: TypeAlias = dict[str, list[tuple[Step, Forest | None]]]


class Column:
    """The rules that are under way after some phrases, by the symbol that they wait for."""

    __slots__ = "forest", "predicted", "start", "waiting"

    def __init__(
        self,
        waiting: dict[str, list[Item]],
        predicted: _Predicted,
        start: "Column | None",
        forest: Forest,
    ) -> None:
        self.waiting, self.predicted = waiting, predicted
        self.start = start
        """The column before the first phrase, unless this is that one."""
        self.forest = forest
        """The parses of those phrases as a whole name."""

    def past(self, symbol: str) -> list[Item]:
        items = self.waiting[symbol].copy() if symbol in self.waiting else []
        for step, read in self.predicted.get(symbol, ()):
            items.append((step, self, read))
        return items

    def takes(self, kind: str) -> bool:
        return kind in self.waiting or kind in self.predicted


class Grammar:
    def __init__(self, rules: Sequence[Rule]) -> None:
        self.rules = rules
        self._starts: dict[str, list[Step]] = {rule.symbol: [] for rule in rules}
        self._empty = _empty_forests(rules)
        steps = []
        for symbol, expansion, alias in rules:
            steps.append(step := Step(symbol, (), {ANY}, alias=alias))
            for part in reversed(expansion):
                steps.append(step := Step(symbol, (part, *step.rest), {ANY}, step))
            self._starts[symbol].append(step)
        self._look_ahead(steps)
        self._predicted = lru_cache(1 << 11)(self._predict)

    def first(self, ahead: str = ANY) -> Column:
        return Column({}, self._predicted(frozenset([START]), ahead), None, [])

    def after(self, before: Column, kind: str, leaf: Any = None, ahead: str = ANY) -> Column:
        """Read a phrase, for which the forest gets `leaf`. Only the kind `ahead` may follow."""
        waiting: dict[str, list[Item]] = {}
        forests: dict[tuple[Step | str, Column], Forest] = {}
        finished = [(kind, before, leaf)]
        for symbol, column, last in finished:
            for step, origin, left in column.past(symbol):
                right = last
                while ahead in step.ahead:
                    key = (step if step.next else step.symbol), origin
                    if key in forests:
                        forests[key].append((step.alias, left, right))
                        break
                    forests[key] = left = [(step.alias, left, right)]
                    if not step.next:
                        finished.append((step.symbol, origin, left))
                        break
                    waiting.setdefault(wanted := step.rest[0], []).append((step.next, origin, left))
                    if wanted not in self._empty:
                        break
                    step, right = step.next, self._empty[wanted]
        predicted = self._predicted(frozenset(self._starts.keys() & waiting), ahead)
        start = before.start or before
        return Column(waiting, predicted, start, forests.get((START, start), []))

    def _predict(self, wanted: frozenset[str], ahead: str) -> _Predicted:
        """Begin the rules of these symbols, and of those with which they start."""
        found: _Predicted = {}
        symbols = sorted(wanted)
        for symbol in symbols:
            for step in self._starts[symbol]:
                read: Forest | None = None
                while step.next and ahead in step.ahead:
                    first = step.rest[0]
                    if first in self._starts and first not in found and first not in wanted:
                        symbols.append(first)
                    found.setdefault(first, []).append((step.next, read))
                    if first not in self._empty:
                        break
                    step, read = step.next, [(None, read, self._empty[first])]
        return found

    def _look_ahead(self, steps: Iterable[Step]) -> None:
        """Fill in `ahead`, from the sets FIRST and FOLLOW of each symbol."""
        first: dict[str, set[str]] = {symbol: set() for symbol in self._starts}
        follow: dict[str, set[str]] = defaultdict(set, {START: {END}})
        within: list[tuple[set[str], set[str]]] = []
        for step in steps:
            if not step.next:
                within.append((follow[step.symbol], step.ahead))
                continue
            part = step.rest[0]
            within += (first.get(part, {part}), step.ahead), (step.next.ahead, follow[part])
            if part in self._empty:
                within.append((step.next.ahead, step.ahead))
        for symbol, expansion, _ in self.rules:
            for part in expansion:
                within.append((first.get(part, {part}), first[symbol]))
                if part not in self._empty:
                    break
        has_grown = True
        while has_grown:
            has_grown = False
            for smaller, larger in within:
                if not smaller <= larger:
                    larger |= smaller
                    has_grown = True


def _empty_forests(rules: Sequence[Rule]) -> dict[str, Forest]:
    """For each symbol that can stand for no phrase at all, the ways in which it does."""
    found: dict[str, Forest] = {}
    left = list(rules)
    while empty := [rule for rule in left if all(part in found for part in rule.expansion)]:
        for rule in empty:
            left.remove(rule)
            read: Forest | None = None
            last: Forest | None = None
            for part in rule.expansion:
                read, last = None if last is None else [(None, read, last)], found[part]
            found.setdefault(rule.symbol, []).append((rule.alias, read, last))
    return found
