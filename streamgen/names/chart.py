"""What may follow the start of a name, by the grammar alone.

This is Earley's recogniser, a phrase at a time and over kinds of phrase. Lark's parser cannot be
resumed, and suggestions try hundreds of endings on one start.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cache, lru_cache
from heapq import heappop, heappush
from itertools import count
from typing import TypeAlias

Kinds: TypeAlias = tuple[str, ...]
_Rule: TypeAlias = tuple[str, Kinds]
"""A symbol, and what is still to be read of one of its rules."""
_Item: TypeAlias = tuple[str, Kinds, "Column"]
"""The same, and the column in which that rule began."""
_START = "name"


class Column:
    """The rules that are under way after some phrases."""

    def __init__(self) -> None:
        self.waiting: dict[str, list[_Item]] = defaultdict(list)
        """By the symbol that they wait for, with what comes after it."""
        self.predicted: dict[str, list[_Rule]] = {}
        self.is_whole = False

    def past(self, symbol: str) -> list[_Item]:
        begun = [(*rule, self) for rule in self.predicted.get(symbol, ())]
        return self.waiting.get(symbol, []) + begun

    def takes(self, kind: str) -> bool:
        return kind in self.waiting or kind in self.predicted


class Chart:
    """
    >>> chart = Chart([("name", ("A", "more", "B")), ("more", ()), ("more", ("C",))], "ABC")
    >>> chart.is_whole(("A", "C", "B")), chart.after(("A", "A")), chart.shortest_end(("A",))
    (True, None, ('B',))
    """

    def __init__(self, rules: Sequence[_Rule], kinds: Collection[str]) -> None:
        self._rules: dict[str, list[Kinds]] = defaultdict(list)
        for symbol, expansion in rules:
            self._rules[symbol].append(expansion)
        self._shortest = _shortest(rules, kinds)
        self._predicted = cache(self._predict)
        self._first = Column()
        self._first.predicted = self._predicted(frozenset([_START]))
        self.after = lru_cache(1 << 11)(self._after)
        """The column after these kinds of phrase, or None if no name starts so."""

    def is_whole(self, kinds: Kinds) -> bool:
        return bool((column := self.after(kinds)) and column.is_whole)

    def shortest_end(self, kinds: Kinds) -> Kinds | None:
        """The fewest phrases that make a name of these, by Dijkstra's algorithm."""
        queue: list[tuple[int, int, Kinds, str, Column]] = []
        order, seen = count(), set()

        def finish(items: Iterable[_Item], before: Kinds) -> None:
            for symbol, rest, origin in items:
                if all(each in self._shortest for each in rest):
                    end = sum((self._shortest[each] for each in rest), before)
                    heappush(queue, (len(end), next(order), end, symbol, origin))

        column = self.after(kinds[:-1])
        finish(column.past(kinds[-1]) if column else (), ())
        while queue:
            _, _, end, symbol, origin = heappop(queue)
            if symbol == _START:
                return end
            if (symbol, origin) not in seen:
                seen.add((symbol, origin))
                finish(origin.past(symbol), end)
        return None

    def _after(self, kinds: Kinds) -> Column | None:
        if not kinds:
            return self._first
        before = self.after(kinds[:-1])
        if not before or not before.takes(kinds[-1]):
            return None
        column, items, finished = Column(), before.past(kinds[-1]), set()
        for symbol, rest, origin in items:
            for each in self._skips(rest):
                if each:
                    column.waiting[each[0]].append((symbol, each[1:], origin))
                elif (symbol, origin) not in finished:
                    finished.add((symbol, origin))
                    items += origin.past(symbol)
        column.is_whole = (_START, self._first) in finished
        column.predicted = self._predicted(frozenset(self._rules.keys() & column.waiting))
        return column

    def _predict(self, wanted: frozenset[str]) -> dict[str, list[_Rule]]:
        found: dict[str, list[_Rule]] = {}
        symbols = sorted(wanted)
        for symbol in symbols:
            for rule in self._rules[symbol]:
                for first, *rest in filter(None, self._skips(rule)):
                    if first in self._rules and first not in found and first not in wanted:
                        symbols.append(first)
                    found.setdefault(first, []).append((symbol, tuple(rest)))
        return found

    def _skips(self, rest: Kinds) -> Iterator[Kinds]:
        """Yield the rest of a rule, and again without each first symbol that may be empty."""
        yield rest
        while rest and self._shortest.get(rest[0]) == ():
            yield (rest := rest[1:])


def _shortest(rules: Sequence[_Rule], kinds: Collection[str]) -> dict[str, Kinds]:
    """For each symbol, the fewest phrases that it can stand for."""
    found: dict[str, Kinds] = {kind: (kind,) for kind in kinds}
    has_changed = True
    while has_changed:
        has_changed = False
        for symbol, expansion in rules:
            if all(each in found for each in expansion):
                said: Kinds = sum((found[each] for each in expansion), ())
                if symbol not in found or len(said) < len(found[symbol]):
                    found[symbol], has_changed = said, True
    return found
