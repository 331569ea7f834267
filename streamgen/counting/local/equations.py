"""Counting the models of a local sentence, by equations between generating functions.

A rooted tree is an element with a set of rooted trees, T = x·SET(T), with one series for each
message that its parent may send. An unrooted tree is counted by its vertices less its edges, which
leaves one. A component of a function is a necklace of rooted trees: a closed walk among the pairs
of messages across an arc, counted up to rotation by Burnside's lemma. A cycle of a graph may be
reflected too.

>>> from streamgen import spectrum
>>> spectrum("function(B); unlabelled", 7)
[1, 3, 7, 19, 47, 130, 343]
"""

from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import chain, count, islice, product

from streamgen.counting.local.fragment import Local
from streamgen.counting.local.messages import Messages
from streamgen.counting.local.series import Counts, Series, Terms, gathered
from streamgen.counting.marking import Number, in_copies
from streamgen.divisors import totient

_Arc = tuple[Counts, Counts]
"""The messages from the tail of an arc to its head, and back."""
_Steps = dict[tuple[_Arc, _Arc], Series]


def iter_local_terms(local: Local, terms: int) -> Iterator[int]:
    shapes = Shapes(Messages(local))
    return islice(shapes.models(shapes.components()), terms)


class Shapes:
    """The series of each shape's components, by their outer counters."""

    def __init__(
        self,
        messages: Messages,
        subtrees: Callable[[Counts], Series] | None = None,
        on_cycle: Number = 1,
    ) -> None:
        """A root's `subtrees` may be other than its own `planted`. `on_cycle` is a weight."""
        self.messages, self.algebra, self._on_cycle = messages, messages.algebra, on_cycle
        self._ups = sorted({messages.inner_of(messages.upward(m)) for m in messages.possible})
        self._downs = sorted(set(map(messages.downward, messages.possible)))
        self.planted = cache(self._planted_below)
        self._children = cache(lambda down: self.algebra.sets((subtrees or self.planted)(down)))
        self._topping = cache(self._toppings)

    def components(self) -> Series:
        return {
            "forest": self.trees,
            "rooted forest": self.rooted_trees,
            "function": self.cycles_of_trees,
            "equivalence": self.equivalence_classes,
            "partial function": self._rooted_or_cyclic,
            "paths and cycles": self._paths_or_polygons,
        }[self.messages.local.shape]()

    def models(self, components: Series) -> Iterator[Number]:
        """Yield the numbers of models on 1, 2, … elements that are made of these components."""
        series = components if self.messages.local.is_connected else self.algebra.sets(components)
        is_model = cache(self.messages.is_model)
        for n in count(1):
            yield sum(number for counts, number in series[n].items() if is_model(counts))

    def rooted_trees(self) -> Series:
        return Series(partial(self._by_outer, self.planted(self.algebra.zero)))

    def trees(self) -> Series:
        rooted, algebra = self.rooted_trees(), self.algebra
        halves = {
            (up, down): Series(partial(self._by_outer, self.planted(down), up=up))
            for up, down in product(self._downs, repeat=2)
        }

        def make(n: int) -> Terms:
            terms: list[tuple[Counts | None, int]] = [(t, 2 * k) for t, k in rooted[n].items()]
            for (up, down), half in halves.items():
                terms += ((t, -k) for t, k in algebra.product(half, halves[down, up], n, n - 1))
                if up == down and algebra.is_unlabelled and n % 2 == 0:
                    twice = half[n // 2].items()
                    terms += ((algebra.times(t, 2), in_copies(k, 2)) for t, k in twice)
            return gathered(terms, 2).items()

        return Series(make)

    def cycles_of_trees(self) -> Series:
        steps = self._steps()
        necklaces = self._necklaces(steps)
        # A walk of one step is a loop, at which the tests may come out otherwise.
        false_loops = [series for (arc, following), series in steps.items() if arc == following]
        loops = [self._step(arc, arc, True) for arc in product(self._ups, self._downs)]

        def make(n: int) -> Terms:
            yield from necklaces[n].items()
            for sign, some in (-1, false_loops), (1, loops):
                yield from ((counts, sign * k) for each in some for counts, k in each[n].items())

        return Series(make)

    def equivalence_classes(self) -> Series:
        """All of a class receive the same, which must then be the sum of what they send."""

        def receiving(received: Counts) -> Series:
            sent = list(self.messages.sent(received, has_loop=True))
            sets = self.algebra.sets(Series(lambda n: sent if n == 1 else ()))
            return Series(partial(self._by_outer, sets, up=received))

        classes = list(map(receiving, self.messages.sums(self.messages.possible)))
        return Series(lambda n: chain.from_iterable(c[n].items() for c in classes) if n else ())

    def _rooted_or_cyclic(self) -> Series:
        return _either(self.rooted_trees(), self.cycles_of_trees())

    def _paths_or_polygons(self) -> Series:
        return _either(self.trees(), self._polygons())

    def _polygons(self) -> Series:
        """Give the cycles of a graph: necklaces of 3 or more elements up to reflection."""
        messages = self.messages
        between: dict[tuple[_Arc, _Arc], list[tuple[Counts, Number]]] = {}
        for before, after in product(messages.possible, repeat=2):
            for sent, weight in messages.sent(messages.received(before, after)):
                own = messages.inner_of(sent)
                arcs = (before, own), (own, after)
                between.setdefault(arcs, []).append((messages.outer_of(sent), weight))
        steps = {arcs: _of_size(1, elements) for arcs, elements in between.items()}
        necklaces = self._necklaces(steps)
        mirrored = self._mirrored(steps) if self.algebra.is_unlabelled else _either()

        def make(n: int) -> Terms:
            turned = [(counts, 2 * k) for counts, k in necklaces[n].items()]
            return gathered([*turned, *mirrored[n].items()], 4).items() if n > 2 else ()

        return Series(make)

    def _mirrored(self, steps: _Steps) -> Series:
        """Give twice the mean number of polygons that a reflection fixes.

        Such a one is a walk from the axis to the axis, in two copies. The axis passes through an
        edge whose ends send the same, or an element whose neighbours do.
        """
        algebra = self.algebra
        on_axis = {arc: one for (arc, following), one in steps.items() if following == arc[::-1]}
        onward: dict[_Arc, list[tuple[Series, _Arc]]] = {}
        for (arc, following), one in steps.items():
            twice = [(algebra.times(counts, 2), in_copies(k, 2)) for counts, k in one[1].items()]
            onward.setdefault(arc, []).append((_of_size(2, twice), following))

        def walks(first: list[tuple[Series, _Arc]], n: int) -> Terms:
            products = (algebra.product(a, to_axis(arc), n, min(n, 2)) for a, arc in first)
            return chain.from_iterable(products)

        @cache
        def to_axis(arc: _Arc) -> Series:
            at_edge = _of_size(0, [(algebra.zero, int(arc[0] == arc[1]))])
            further = Series(partial(walks, onward.get(arc, [])))
            return _either(at_edge, on_axis.get(arc, _either()), further)

        from_elements = Series(partial(walks, [(one, arc[::-1]) for arc, one in on_axis.items()]))
        return _either(from_elements, *(to_axis(arc) for arc in onward if arc[0] == arc[1]))

    def _necklaces(self, steps: _Steps) -> Series:
        walks = (self._closed_walks(start, steps) for start in {arc for arc, _ in steps})
        repeated = partial(self.algebra.repeated, _either(*walks), weight=totient)
        return Series(lambda n: gathered(repeated(n), n).items() if n else ())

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
            (sent, labels * weight * number)
            for counts, number in self._children(down)[n - 1].items()
            for sent, weight in self._topping(counts, besides, down, has_loop)
        ]

    def _toppings(self, below: Counts, besides: Counts, down: Counts, loop: bool) -> Terms:
        messages = self.messages
        sent = messages.sent(messages.received(below, besides), loop)
        return [(messages.upward(each), w) for each, w in sent if messages.downward(each) == down]

    def _by_outer(self, series: Series, n: int, up: Counts | None = None) -> Terms:
        inner_of, outer_of = self.messages.inner_of, self.messages.outer_of
        return [(outer_of(t), k) for t, k in series[n].items() if up is None or inner_of(t) == up]

    def _steps(self) -> _Steps:
        """Give, for each two arcs that may follow each other on a cycle, the trees between them."""
        messages, sums = self.messages, self.messages.sums(self.messages.possible)
        pairs = {
            ((up, messages.downward(sent)), (messages.inner_of(messages.upward(sent)), above))
            for up, above, children in product(self._ups, self._downs, sums)
            for sent, _ in messages.sent(messages.received(children, messages.received(up, above)))
        }
        return {pair: self._step(*pair, False) for pair in pairs}

    def _step(self, arc: _Arc, following: _Arc, has_loop: bool) -> Series:
        besides = self.messages.received(arc[0], following[1])
        trees = Series(partial(self._topped, besides, arc[1], has_loop))
        sending = partial(self._by_outer, trees, up=following[0])
        return Series(lambda n: [(counts, self._on_cycle * k) for counts, k in sending(n)])

    def _closed_walks(self, start: _Arc, steps: _Steps) -> Series:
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


def _either(*series: Series) -> Series:
    return Series(lambda n: chain.from_iterable(each[n].items() for each in series))


def _of_size(size: int, terms: Terms) -> Series:
    return Series(lambda n: terms if n == size else ())
