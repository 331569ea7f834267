"""What an element sends to its neighbours, given the sum of what it receives from them.

A message has a value for each inner counter, and then for each outer one. It is 1 if the element
passes that counter's test. The outer counts also add up on the way from the leaves to the root.
"""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import product

from streamgen.counting.compile.compiler import TRUTH_VALUES
from streamgen.counting.local.fragment import LOOP, Local
from streamgen.counting.local.outermost import Counter
from streamgen.counting.local.series import Algebra, Counts
from streamgen.counting.marking import Number
from streamgen.logic.syntax import Atom, Formula, accepts


class Messages:
    def __init__(self, local: Local, mark: Number = 1) -> None:
        """`mark` is the weight of a marked element."""
        self.local, self._mark = local, mark
        self._counters = (*local.inner, *local.outer)
        self._inner = len(local.inner)
        self.algebra = Algebra((0,) * len(self._counters), self._reduced, local.is_unlabelled)
        outward = [counter.is_outward for counter in local.inner]
        self.upward = cache(lambda counts: self._only(counts, [not each for each in outward], True))
        """The part of a message that a parent or image receives, with the outer counts."""
        downward = [each or local.is_symmetric for each in outward]
        self.downward = cache(lambda counts: self._only(counts, downward, False))
        self.inner_of = cache(lambda counts: self._only(counts, [True] * self._inner, False))
        self.outer_of = cache(lambda counts: self._only(counts, [False] * self._inner, True))
        self._judged = cache(self._judge)
        self.possible = self._possible()
        """The inner parts of all the messages that can occur in a model, and perhaps more."""

    def sent(self, received: Counts, has_loop: bool = False) -> Iterator[tuple[Counts, Number]]:
        """Yield each allowed colouring's message plus the outer counts received, and its weight."""
        outer = self.outer_of(received)
        for sent, is_allowed, weight in self._judged(self.inner_of(received), has_loop):
            if is_allowed and (counts := self.algebra.add(sent, outer)) is not None:
                yield counts, weight

    def received(self, counts: Counts, more: Counts) -> Counts:
        """Add a message without outer counts, which cannot make the sum lead to no model."""
        total = self.algebra.add(counts, more)
        assert total is not None
        return total

    def is_model(self, counts: Counts) -> bool:
        return all(map(accepts, [each.wanted for each in self.local.outer], counts[self._inner :]))

    def sums(self, sent: Iterable[Counts]) -> list[Counts]:
        """List all that can be received from any number of children that send these messages."""
        steps = {self.inner_of(self.upward(each)) for each in sent}
        found = [self.algebra.zero]
        known = set(found)
        for counts in found:
            found += (fresh := {self.received(counts, step) for step in steps} - known)
            known |= fresh
        return found

    def _possible(self) -> set[Counts]:
        """Grow the set from nothing, as tests have finite depth, then drop what breaks a rule."""
        messages: set[Counts] = set()
        for is_strict in (False, True):
            while messages != (following := self._following(messages, is_strict)):
                messages = following
        return messages

    def _following(self, messages: set[Counts], is_strict: bool) -> set[Counts]:
        shape = self.local.shape
        is_function = shape in ("function", "partial function")
        loops = (False, True) if is_function else (shape == "equivalence",)
        above = {self.algebra.zero, *map(self.downward, messages)}
        return {
            self.inner_of(sent)
            for received in {self.received(*pair) for pair in product(self.sums(messages), above)}
            for has_loop in loops
            for sent, is_allowed, _ in self._judged(received, has_loop)
            if is_allowed or not is_strict
        }

    def _judge(self, received: Counts, has_loop: bool) -> list[tuple[Counts, bool, Number]]:
        """Give, for each colouring of an element, its message, if it is allowed, and its weight."""
        local, fold, judged = self.local, TRUTH_VALUES.fold, []
        facts = {str(i): accepts(each.wanted, received[i]) for i, each in enumerate(local.inner)}
        facts[LOOP] = has_loop

        def holds(atom: Formula) -> int:
            assert isinstance(atom, Atom)
            return facts[atom.predicate]

        for colouring in product((False, True), repeat=len(local.colours)):
            facts.update(zip(local.colours, colouring, strict=True))
            sent = tuple([each.reduced(fold(each.test, holds)) for each in self._counters])
            is_allowed = all(fold(test, holds) for test in local.required)
            judged.append((sent, is_allowed, self._mark if fold(local.marked, holds) else 1))
        return judged

    def _reduced(self, counts: Counts) -> Counts | None:
        values = tuple(map(Counter.reduced, self._counters, counts))
        for counter, value in zip(self.local.outer, values[self._inner :], strict=True):
            if not accepts(counter.wanted, value) and counter.reduced(value + 1) == value:
                return None
        return values

    def _only(self, counts: Counts, inner: list[bool], outer: bool) -> Counts:
        kept = [*inner, *[outer] * len(self.local.outer)]
        return tuple([value * is_kept for value, is_kept in zip(counts, kept, strict=True)])
