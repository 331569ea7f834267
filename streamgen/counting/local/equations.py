"""Counting the models of a local sentence, by equations between generating functions.

A rooted tree is an element with a set of rooted trees, T = x·SET(T), with one series for each
message that its parent may send. An unrooted tree is counted by its vertices less its edges, which
leaves one. A component of a function is a necklace of rooted trees: a closed walk among the pairs
of messages across an arc, counted up to rotation by Burnside's lemma.

>>> from streamgen import spectrum
>>> spectrum("function(B); unlabelled", 7)
[1, 3, 7, 19, 47, 130, 343]
"""

from collections.abc import Iterator
from functools import cache, partial
from itertools import chain, product

from streamgen.counting.local.fragment import Local
from streamgen.counting.local.messages import Messages
from streamgen.counting.local.series import Counts, Series, Terms, gathered
from streamgen.divisors import totient

_Arc = tuple[Counts, Counts]
"""The messages from the tail of an arc to its head, and back."""


def iter_local_terms(local: Local, terms: int) -> Iterator[int]:
    shapes = _Shapes(local)
    series = {
        "forest": shapes.trees,
        "rooted forest": shapes.rooted_trees,
        "function": shapes.cycles_of_trees,
        "equivalence": shapes.equivalence_classes,
    }[local.shape]()
    if not local.is_connected:
        series = shapes.algebra.sets(series)
    is_model = cache(shapes.messages.is_model)
    for n in range(1, terms + 1):
        yield sum(number for counts, number in series[n].items() if is_model(counts))


class _Shapes:
    """Each public method gives the series of one shape's components, by their outer counters."""

    def __init__(self, local: Local) -> None:
        self.messages = messages = Messages(local)
        self.algebra = messages.algebra
        self._ups = sorted({messages.inner_of(messages.upward(m)) for m in messages.possible})
        self._downs = sorted(set(map(messages.downward, messages.possible)))
        self._planted = cache(self._planted_below)
        self._children = cache(lambda down: self.algebra.sets(self._planted(down)))
        self._topping = cache(self._toppings)

    def rooted_trees(self) -> Series:
        return Series(partial(self._by_outer, self._planted(self.algebra.zero)))

    def trees(self) -> Series:
        rooted, algebra = self.rooted_trees(), self.algebra
        halves = {
            (up, down): Series(partial(self._by_outer, self._planted(down), up=up))
            for up, down in product(self._downs, repeat=2)
        }

        def make(n: int) -> Terms:
            terms: list[tuple[Counts | None, int]] = [(t, 2 * k) for t, k in rooted[n].items()]
            for (up, down), half in halves.items():
                terms += ((t, -k) for t, k in algebra.product(half, halves[down, up], n, n - 1))
                if up == down and algebra.is_unlabelled and n % 2 == 0:
                    terms += ((algebra.times(t, 2), k) for t, k in half[n // 2].items())
            return gathered(terms, 2).items()

        return Series(make)

    def cycles_of_trees(self) -> Series:
        algebra, steps = self.algebra, self._steps()
        walks = [self._closed_walks(start, steps) for start in {arc for arc, _ in steps}]
        pointed = Series(lambda n: chain.from_iterable(walk[n].items() for walk in walks))
        # A walk of one step is a loop, at which the tests may come out otherwise.
        false_loops = [series for (arc, following), series in steps.items() if arc == following]
        loops = [self._step(arc, arc, True) for arc in product(self._ups, self._downs)]

        def make(n: int) -> Terms:
            necklaces = gathered(algebra.repeated(pointed, n, totient), n) if n else {}
            yield from necklaces.items()
            for sign, some in (-1, false_loops), (1, loops):
                yield from ((counts, sign * k) for each in some for counts, k in each[n].items())

        return Series(make)

    def equivalence_classes(self) -> Series:
        """All of a class receive the same, which must then be the sum of what they send."""

        def receiving(received: Counts) -> Series:
            sent = [(counts, 1) for counts in self.messages.sent(received, has_loop=True)]
            sets = self.algebra.sets(Series(lambda n: sent if n == 1 else ()))
            return Series(partial(self._by_outer, sets, up=received))

        classes = list(map(receiving, self.messages.sums(self.messages.possible)))
        return Series(lambda n: chain.from_iterable(c[n].items() for c in classes) if n else ())

    def _planted_below(self, above: Counts) -> Series:
        """Give the rooted trees whose root receives `above`, by what they send to the parent."""
        return Series(
            lambda n: chain.from_iterable(self._topped(above, d, False, n) for d in self._downs)
        )

    def _topped(self, besides: Counts, down: Counts, has_loop: bool, n: int) -> Terms:
        """Give the trees whose root sends `down` to its children, and also receives `besides`."""
        if not n:
            return ()
        labels = 1 if self.algebra.is_unlabelled else n
        return [
            (sent, labels * number)
            for counts, number in self._children(down)[n - 1].items()
            for sent in self._topping(counts, besides, down, has_loop)
        ]

    def _toppings(self, below: Counts, besides: Counts, down: Counts, loop: bool) -> list[Counts]:
        messages = self.messages
        sent = messages.sent(messages.received(below, besides), loop)
        return [messages.upward(each) for each in sent if messages.downward(each) == down]

    def _by_outer(self, series: Series, n: int, up: Counts | None = None) -> Terms:
        inner_of, outer_of = self.messages.inner_of, self.messages.outer_of
        return [(outer_of(t), k) for t, k in series[n].items() if up is None or inner_of(t) == up]

    def _steps(self) -> dict[tuple[_Arc, _Arc], Series]:
        """Give, for each two arcs that may follow each other on a cycle, the trees between them."""
        messages, sums = self.messages, self.messages.sums(self.messages.possible)
        pairs = {
            ((up, messages.downward(sent)), (messages.inner_of(messages.upward(sent)), above))
            for up, above, children in product(self._ups, self._downs, sums)
            for sent in messages.sent(messages.received(children, messages.received(up, above)))
        }
        return {pair: self._step(*pair, False) for pair in pairs}

    def _step(self, arc: _Arc, following: _Arc, has_loop: bool) -> Series:
        besides = self.messages.received(arc[0], following[1])
        trees = Series(partial(self._topped, besides, arc[1], has_loop))
        return Series(partial(self._by_outer, trees, up=following[0]))

    def _closed_walks(self, start: _Arc, steps: dict[tuple[_Arc, _Arc], Series]) -> Series:
        """Give the walks from an arc back to it, with one element of the first tree pointed out."""
        algebra = self.algebra
        onward: dict[_Arc, list[tuple[Series, _Arc]]] = {}
        for (arc, following), trees in steps.items():
            onward.setdefault(arc, []).append((trees, following))

        def walks(first: list[tuple[Series, _Arc]], n: int) -> Terms:
            return chain.from_iterable(algebra.product(a, home(arc), n, n) for a, arc in first)

        @cache
        def home(arc: _Arc) -> Series:
            empty = [(algebra.zero, int(arc == start))]
            return Series(lambda n: walks(onward.get(arc, []), n) if n else empty)

        def pointed(trees: Series) -> Series:
            return Series(lambda n: [(counts, n * k) for counts, k in trees[n].items()])

        return Series(partial(walks, [(pointed(trees), arc) for trees, arc in onward[start]]))
