"""What an element shows, given what it sees.

A tally has a value for each look, and then for each total. An element *sees* the sum of what its
neighbours show. It *shows* 1 for each look and each total whose test it passes.
"""

from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from itertools import product

from streamgen.counting.local.fragment import LOOP, Counter, Local
from streamgen.counting.local.series import Algebra, Tally
from streamgen.logic.syntax import And, Atom, Formula, Iff, Implies, Not, Or, Truth


class Views:
    def __init__(self, local: Local) -> None:
        self._local = local
        self._counters = (*local.looks, *local.totals)
        self._looks = len(local.looks)
        self.algebra = Algebra((0,) * len(self._counters), self._reduced, local.is_unlabelled)
        outward = [look.is_outward for look in local.looks]
        self.upward = cache(lambda tally: self._only(tally, [not each for each in outward], True))
        """What a parent or image sees of it, with the totals."""
        downward = [each or local.is_symmetric for each in outward]
        self.downward = cache(lambda tally: self._only(tally, downward, False))
        self.looks_of = cache(lambda tally: self._only(tally, [True] * self._looks, False))
        self.totals_of = cache(lambda tally: self._only(tally, [False] * self._looks, True))
        self._judged = cache(self._judge)
        self.possible = self._possible()
        """Without their totals, all that an element of a model can show, and perhaps more."""

    def shown(self, seen: Tally, has_loop: bool = False) -> Iterator[Tally]:
        """For each colouring that the sentence allows. The totals that are seen carry over."""
        totals = self.totals_of(seen)
        for shown, is_allowed in self._judged(self.looks_of(seen), has_loop):
            if is_allowed and (tally := self.algebra.add(shown, totals)) is not None:
                yield tally

    def seen(self, tally: Tally, more: Tally) -> Tally:
        """The sum with a tally that has no totals, which is never dropped."""
        total = self.algebra.add(tally, more)
        assert total is not None
        return total

    def is_model(self, tally: Tally) -> bool:
        return all(map(Counter.accepts, self._local.totals, tally[self._looks :]))

    def sums(self, shown: Iterable[Tally]) -> list[Tally]:
        """All that can be seen of any number of children that show these."""
        steps = {self.looks_of(self.upward(each)) for each in shown}
        found = [self.algebra.zero]
        known = set(found)
        for tally in found:
            found += (fresh := {self.seen(tally, step) for step in steps} - known)
            known |= fresh
        return found

    def _possible(self) -> set[Tally]:
        """Tests reach only so far, so a view arises from none. Then those go that break a rule."""
        views: set[Tally] = set()
        for is_strict in (False, True):
            while views != (following := self._following(views, is_strict)):
                views = following
        return views

    def _following(self, views: set[Tally], is_strict: bool) -> set[Tally]:
        shape = self._local.shape
        loops = (False, True) if shape == "function" else (shape == "partition",)
        above = {self.algebra.zero, *map(self.downward, views)}
        return {
            self.looks_of(shown)
            for seen in {self.seen(*pair) for pair in product(self.sums(views), above)}
            for has_loop in loops
            for shown, is_allowed in self._judged(seen, has_loop)
            if is_allowed or not is_strict
        }

    def _judge(self, seen: Tally, has_loop: bool) -> list[tuple[Tally, bool]]:
        local = self._local
        facts = {str(i): look.accepts(seen[i]) for i, look in enumerate(local.looks)}
        facts[LOOP] = has_loop
        judged = []
        for colouring in product((False, True), repeat=len(local.colours)):
            facts.update(zip(local.colours, colouring, strict=True))
            shown = tuple([each.reduced(int(_passes(each.test, facts))) for each in self._counters])
            judged.append((shown, all(_passes(test, facts) for test in local.musts)))
        return judged

    def _reduced(self, tally: Tally) -> Tally | None:
        values = tuple(map(Counter.reduced, self._counters, tally))
        for total, value in zip(self._local.totals, values[self._looks :], strict=True):
            if not total.accepts(value) and total.reduced(value + 1) == value:
                return None
        return values

    def _only(self, tally: Tally, looks: list[bool], totals: bool) -> Tally:
        kept = [*looks, *[totals] * len(self._local.totals)]
        return tuple([value * is_kept for value, is_kept in zip(tally, kept, strict=True)])


def _passes(test: Formula, facts: Mapping[str, bool]) -> bool:
    match test:
        case Atom(name):
            return facts[name]
        case Not(body):
            return not _passes(body, facts)
        case And(parts):
            return all(_passes(part, facts) for part in parts)
        case Or(parts):
            return any(_passes(part, facts) for part in parts)
        case Implies(left, right):
            return not _passes(left, facts) or _passes(right, facts)
        case Iff(left, right):
            return _passes(left, facts) == _passes(right, facts)
    assert isinstance(test, Truth)
    return test.value
