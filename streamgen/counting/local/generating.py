"""The equations of `equations.py` as formulas, for the generating function of a local sentence.

There is an unknown for the rooted trees that receive one message and send another. Each outer
counter is a mark, which is taken out at the end.

>>> from streamgen import parse
>>> from streamgen.counting.local.fragment import local_form
>>> from streamgen.series.printing import text_of
>>> text_of(series_of([(1, local_form(parse("function(B)")))]))
'A(x) = 1/(1 - T(x)), where T(x) = x*exp(T(x))'
"""

from collections.abc import Callable, Sequence
from functools import cache, partial
from itertools import product
from math import prod
from typing import Literal, NamedTuple, TypeAlias

import sympy
from sympy import Expr, S

from streamgen.counting.local.fragment import Local
from streamgen.counting.local.messages import Messages
from streamgen.counting.local.outermost import Counter
from streamgen.counting.local.series import Counts
from streamgen.logic.syntax import Residue, accepts
from streamgen.series.functions import Series, X
from streamgen.series.polya.marks import Mark
from streamgen.series.polya.systems import Cycles, Sets, System, UnwieldyError, periodic_sum
from streamgen.series.polya.writing import derived

Totalled: TypeAlias = Literal["marked", "components", "cyclic points", "other points"]
_MOST_KINDS, _MOST_SUMS, _MOST_ARCS = 60, 200, 6


class Wanted(NamedTuple):
    """Which of the numbers 0, 1, … pass. The last `period` verdicts repeat for ever."""

    passing: Sequence[bool]
    period: int


def series_of(
    pieces: Sequence[tuple[int, Local]],
    totalled: Totalled | None = None,
    components: Wanted | None = None,
) -> Series | None:
    """Count the models of a signed sum of sentences of one shape, or a total over them."""
    first = pieces[0][1]
    method = "Polya's enumeration theorem" if first.is_unlabelled else "the symbolic method"
    method += " and Otter's formula" * (first.shape == "forest")

    def make(system: System) -> Expr:
        return sum(sign * _models(system, local, totalled, components) for sign, local in pieces)

    return derived(first.is_unlabelled, method, make)


def _models(system: System, local: Local, totalled: Totalled | None, parts: Wanted | None) -> Expr:
    outer, total, part = [Mark(system) for _ in local.outer], Mark(system), Mark(system)
    weights = {totalled: total.y} if totalled else {}
    series = _Shapes(system, local, [each.y for each in outer], weights).components()
    series *= weights.get("components", 1) * (part.y if parts else 1)
    if not local.is_connected:
        cycles = sympy.Add(*(each for each in sympy.Add.make_args(series) if each.has(Cycles)))
        is_plain = local.shape == "function" and isinstance(cycles, Cycles)
        series = Sets(cycles + system.named(series - cycles) if is_plain else system.named(series))
    for mark, counter in zip(outer, local.outer, strict=True):
        series = mark.among(series, *_wanted(counter))
    series = part.among(series, *parts) if parts else series
    return total.total(series) if totalled else series


def _wanted(counter: Counter) -> Wanted:
    period = counter.size if isinstance(counter.wanted, Residue) else 1
    return Wanted([accepts(counter.wanted, k) for k in range(counter.size)], period)


def _is_equal(one: Counts, other: Counts) -> Expr:
    return sympy.Integer(int(one == other))


class _Shapes:
    def __init__(
        self, system: System, local: Local, marks: list[Expr], weights: dict[Totalled, Expr]
    ) -> None:
        self._system, self._marks, self._weights = system, marks, weights
        self._messages = messages = Messages(local, weights.get("marked", 1))
        self._ups = sorted({self._up(each) for each in messages.possible})
        self._downs = sorted(set(map(messages.downward, messages.possible)))
        self._sums = messages.sums(messages.possible)
        if len(self._ups) * len(self._downs) > _MOST_KINDS or len(self._sums) > _MOST_SUMS:
            raise UnwieldyError
        self._planted: dict[Counts, dict[Counts, Expr]] = {}

    def components(self) -> Expr:
        return {
            "forest": self._trees,
            "rooted forest": self._rooted_trees,
            "function": self._cycles_of_trees,
            "equivalence": self._equivalence_classes,
        }[self._messages.local.shape]()

    def _rooted_trees(self) -> Expr:
        zero = self._messages.algebra.zero
        return self._system.named(sympy.Add(*(self._topped(zero, e) for e in self._downs)))

    def _trees(self) -> Expr:
        """Otter: rooted at a node, less rooted at an edge, plus those that an edge halves."""
        total = self._rooted_trees()
        for one, other in product(self._downs, repeat=2):
            half = self._below(one).get(other, S.Zero)
            total -= half * self._below(other).get(one, S.Zero) / 2
            total += self._system.copies(half, 2) / 2 if one == other else 0
        return total

    def _cycles_of_trees(self) -> Expr:
        """Closed walks in a matrix M are the cycles of 1 - det(I - M). Loops are counted apart."""
        arcs = list(product(self._ups, self._downs))

        def step(arc: tuple[Counts, Counts], following: tuple[Counts, Counts], loop: bool) -> Expr:
            besides = self._messages.received(arc[0], following[1])
            trees = self._topped(besides, arc[1], following[0], loop)
            weight = self._weights.get("cyclic points", 1) / self._weights.get(
                "other points", S.One
            )
            return self._system.named(weight * trees)

        loops = sum(step(arc, arc, True) for arc in arcs)
        steps = {(a, b): step(a, b, False) for a, b in product(arcs, arcs)}
        for _ in list(arcs):
            live = [pair for pair in product(arcs, arcs) if steps[pair] != 0]
            arcs = sorted({arc for arc, _ in live} & {arc for _, arc in live})
        if len(arcs) > _MOST_ARCS:
            raise UnwieldyError
        matrix = sympy.Matrix([[int(a == b) - steps[a, b] for b in arcs] for a in arcs])
        return Cycles(matrix.det("laplace")) + loops - sum(steps[arc, arc] for arc in arcs)

    def _equivalence_classes(self) -> Expr:
        """All of a class receive the same, which must then be the sum of what they send."""
        total = S.Zero
        for received in self._sums:
            members: dict[Counts, Expr] = {}
            for sent, weight in self._sent(received, True):
                members[self._up(sent)] = members.get(self._up(sent), 0) + weight
            total += self._sets(members, partial(_is_equal, received))
        return total - 1

    def _below(self, above: Counts) -> dict[Counts, Expr]:
        """Give the unknowns for the trees whose root receives `above`, by what it sends there."""
        if above not in self._planted:
            totals = (self._messages.received(each, above) for each in self._sums)
            ups = sorted({self._up(sent) for total in totals for sent, _ in self._sent(total)})
            self._planted[above] = own = {up: self._system.unknown()(X) for up in ups}
            for up, unknown in own.items():
                trees = (self._topped(above, down, up) for down in self._downs)
                self._system.equations[unknown.func] = sympy.Add(*trees)
        return self._planted[above]

    def _topped(
        self, besides: Counts, down: Counts, up: Counts | None = None, has_loop: bool = False
    ) -> Expr:
        """Count the trees whose root sends `down` to its children, and `up` if that is given."""

        @cache
        def root(below: Counts) -> Expr:
            sent = self._sent(self._messages.received(below, besides), has_loop)
            return sympy.Add(
                *(
                    w
                    for e, w in sent
                    if self._messages.downward(e) == down and up in (None, self._up(e))
                )
            )

        is_possible = any(root(each) != 0 for each in self._sums)
        return self._sets(self._below(down), root) if is_possible else S.Zero

    def _sets(self, members: dict[Counts, Expr], weight: Callable[[Counts], Expr]) -> Expr:
        """Count the sets of members of several kinds, weighted by the sum of what they send."""
        kinds, system = list(members.items()), self._system

        @cache
        def from_kind(at: int, received: Counts) -> Expr:
            if at == len(kinds):
                return weight(received)
            (sent, series), sums = kinds[at], [received]
            while (following := self._messages.received(sums[-1], sent)) not in sums:
                sums.append(following)
            return periodic_sum(
                [from_kind(at + 1, each) for each in sums],
                len(sums) - sums.index(following),
                partial(system.sets_by_size, series),
                lambda sign: Sets(series if sign > 0 else system.copies(series, 2) - series),
            )

        return from_kind(0, self._messages.algebra.zero)

    def _sent(self, received: Counts, has_loop: bool = False) -> list[tuple[Counts, Expr]]:
        """Give each message with the weight of its one element, which has the outer marks."""
        x, inner = X * self._weights.get("other points", 1), len(self._messages.local.inner)
        return [
            (sent, x * weight * prod(map(pow, self._marks, sent[inner:])))
            for sent, weight in self._messages.sent(received, has_loop)
        ]

    def _up(self, sent: Counts) -> Counts:
        return self._messages.inner_of(self._messages.upward(sent))
