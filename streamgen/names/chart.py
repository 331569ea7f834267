"""What may follow the start of a name, by the grammar alone.

Suggestions try hundreds of endings on one start, so the parser's columns are kept.
"""

from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache
from heapq import heappop, heappush
from itertools import count

from streamgen.names.earley import START, Column, Grammar, Item, Kinds, Rule


class Chart:
    """
    >>> rules = ("name", ("A", "more", "B")), ("more", ()), ("more", ("C",))
    >>> chart = Chart(Grammar([Rule(*each, "") for each in rules]), "ABC")
    >>> chart.is_whole(("A", "C", "B")), chart.after(("A", "A")), chart.shortest_end(("A",))
    (True, None, ('B',))
    """

    def __init__(self, grammar: Grammar, kinds: Collection[str]) -> None:
        self._grammar, self._first = grammar, grammar.first()
        self._shortest = _shortest(grammar.rules, kinds)
        self.after = lru_cache(1 << 11)(self._after)
        """The column after these kinds of phrase, or None if no name starts so."""

    def is_whole(self, kinds: Kinds) -> bool:
        return bool((column := self.after(kinds)) and column.forest)

    def shortest_end(self, kinds: Kinds) -> Kinds | None:
        """The fewest phrases that make a name of these, by Dijkstra's algorithm."""
        queue: list[tuple[int, int, Kinds, str, Column]] = []
        order, seen = count(), set()

        def finish(items: Iterable[Item], before: Kinds) -> None:
            for step, origin, _ in items:
                if all(each in self._shortest for each in step.rest):
                    end = sum((self._shortest[each] for each in step.rest), before)
                    heappush(queue, (len(end), next(order), end, step.symbol, origin))

        column = self.after(kinds[:-1])
        finish(column.past(kinds[-1]) if column else (), ())
        while queue:
            _, _, end, symbol, origin = heappop(queue)
            if symbol == START:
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
        return self._grammar.after(before, kinds[-1])


def _shortest(rules: Sequence[Rule], kinds: Collection[str]) -> dict[str, Kinds]:
    """For each symbol, the fewest phrases that it can stand for."""
    found: dict[str, Kinds] = {kind: (kind,) for kind in kinds}
    has_changed = True
    while has_changed:
        has_changed = False
        for symbol, expansion, _ in rules:
            if all(each in found for each in expansion):
                said: Kinds = sum((found[each] for each in expansion), ())
                if symbol not in found or len(said) < len(found[symbol]):
                    found[symbol], has_changed = said, True
    return found
