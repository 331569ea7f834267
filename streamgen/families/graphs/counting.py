"""Counting graphs by their totals. Components go by the symbolic method, and edges by a weight."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache, reduce
from itertools import product
from math import prod
from operator import and_
from typing import TYPE_CHECKING, Any

from streamgen.counting.marking import Number, polynomial, row_of
from streamgen.errors import InputError
from streamgen.families.graphs.components import Components, follows_arcs, is_local
from streamgen.families.graphs.edges import Edges, measure_of_edges
from streamgen.families.graphs.measures import Measure
from streamgen.families.graphs.totals import WithTotals
from streamgen.logic.syntax import Formula, Truth
from streamgen.names.amounts import Amount
from streamgen.restrictions.assemblies import assembled
from streamgen.restrictions.counting import Counted
from streamgen.restrictions.elements import Elements
from streamgen.restrictions.formulas import CONNECTED
from streamgen.restrictions.normal_form import least_normal_form
from streamgen.restrictions.variant import RELATION, Structure, Variant
from streamgen.restrictions.witnesses import Witnesses
from streamgen.seam.lengths import MEDIUM, SHORT, Length
from streamgen.seam.statistics import Statistic

if TYPE_CHECKING:
    from streamgen.counting.local.generating import Totalled
    from streamgen.series.functions import Series

_MOST_CLASSES = 300
_DEGREES = Measure.GREATEST_DEGREE, Measure.LEAST_DEGREE
_BY_EQUATIONS = Measure.HEIGHT, Measure.CYCLIC_POINTS, Measure.OTHER_POINTS
_TOTALLED: dict[object, "Totalled"] = {
    Measure.COMPONENTS: "components",
    Measure.CYCLIC_POINTS: "cyclic points",
    Measure.OTHER_POINTS: "other points",
}
_TOTALS: dict[object, type[Edges | Components]] = {
    Measure.EDGES: Edges,
    Measure.ARCS: Edges,
    Measure.COMPONENTS: Components,
}


class CountedWithTotals(WithTotals, Counted):
    def terms(self, count: int, saves_memory: bool = False) -> Iterator[int]:
        if self._totals(Components):
            return self._by_components(count, lambda each: each.terms(count, saves_memory))
        if self._is_simple and not all(each.bounds for each in self._totals(Edges)):
            return map(sum, self.rows(Edges(Amount.ANY).as_statistic(self.variant), count))
        return super().terms(count, saves_memory)

    def rows(self, statistic: Statistic, count: int) -> Iterator[list[int]]:
        from streamgen.counting.sizes import rows_by_size
        from streamgen.families.graphs import rows

        if self.needs_listing(statistic):
            return rows.by_listing(self, statistic, count)
        what, edges = statistic.what, self._totals(Edges)
        arcs = 1 + self.variant.drawing.is_undirected
        kind = _TOTALS.get(what)
        if kind and (own := self._totals(kind)):
            return (rows.kept(row, own) for row in self._without(kind).rows(statistic, count))
        if what in _DEGREES:
            return rows.by_extreme_degree(self, what is Measure.GREATEST_DEGREE, count)
        if kind is Components or self._totals(Components):
            return self._rows_by_components(statistic, count)
        if not self._is_simple:
            return super().rows(statistic, count)
        if kind is Edges:
            return rows_by_size(self._logic, RELATION, count, arcs)
        if not isinstance(what, Witnesses):
            return rows.by_equations(self._local, what, count)
        if self.sentence:
            return super().rows(statistic, count)
        rest = self._without(Edges).sentence
        return rows.by_witnesses_and_edges(rest, what.formula, edges, arcs, count)

    def series(self) -> "Series | None":
        return self._series_beside_components(None, Truth(False))

    def total_series(self, statistic: Statistic) -> "Series | None":
        if isinstance(what := statistic.what, Witnesses):
            return None if what.helpers else self._series_beside_components("marked", what.formula)
        totalled = _TOTALLED.get(what)
        return self._series_beside_components(totalled, Truth(False)) if totalled else None

    def needs_listing(self, statistic: Statistic) -> bool:
        """Whether no method takes the statistic together with the conditions.

        Components need all else to follow arcs, and the equations need a local sentence.
        """
        what = statistic.what
        if what is Measure.COMPONENTS or self._totals(Components):
            own = (each for each in self.restrictions if isinstance(each, Elements))
            adds_up = not isinstance(what, Witnesses) or follows_arcs(what.formula)
            return not (adds_up and all(is_local(each, self.variant) for each in own))
        return what in _BY_EQUATIONS and self._is_simple and not (self.sentence and self._local)

    def value(self, statistic: Statistic, listed: tuple[Any, ...]) -> int:
        if not isinstance(statistic.what, Measure):
            return super().value(statistic, listed)
        found = self.structure(listed)
        return statistic.what.of(found.arcs, len(found.colours))

    @property
    def is_incremental(self) -> bool:
        if self._totals(Components):
            return bool(self._connected().is_incremental)
        return not self._totals(Edges) and super().is_incremental

    @property
    def length(self) -> Length:
        if self._totals(Edges):
            return SHORT if self.variant.is_unlabelled or self.parts[1:] else MEDIUM
        return self._connected().length if self._totals(Components) else super().length

    def objects(self, n: int) -> list[Structure]:
        if self.sentence:
            return super().objects(n)
        return list(filter(self._has_totals, self._said().objects(n)))

    def listing(self, n: int) -> Iterator[tuple[Any, ...]]:
        if self.sentence:
            return super().listing(n)
        return (each for each in self._said().listing(n) if self._has_totals(self.structure(each)))

    def _series_beside_components(
        self, totalled: "Totalled | None", marked: Formula
    ) -> "Series | None":
        from streamgen.counting.local.generating import Wanted

        if not (amounts := self._totals(Components)):
            return self._local_series(totalled, marked)
        amount = reduce(and_, amounts)
        wanted = Wanted([k in amount for k in range(amount.span)], amount.period)
        rest: CountedWithTotals = self._without(Components)
        return rest._local_series(totalled, marked, wanted)

    def _rows_by_components(self, statistic: Statistic, count: int) -> Iterator[list[int]]:
        """The statistic adds up over the components, each of which weighs y to its own."""

        def weighed(connected: CountedWithTotals) -> Iterator[Number]:
            if statistic.what is Measure.COMPONENTS:
                return (polynomial([0, term]) for term in connected.terms(count))
            return map(polynomial, connected.rows(statistic, count))

        return map(row_of, self._by_components(count, weighed))

    def _by_components(
        self, count: int, counted: Callable[["CountedWithTotals"], Iterator[Number]]
    ) -> Iterator[Number]:
        """Count the connected ones apart for each class of values that the other amounts have."""
        connected, own = self._connected(), self._totals(Components)
        universal = (Amount.EVERY, Amount.NONE)
        steady = tuple(each for each in connected.restrictions if each.outer in universal)
        added = [each for each in connected.restrictions if each.outer not in universal]
        values = [range(each.outer.span - each.outer.is_finite) for each in added]
        if prod(map(len, values)) > _MOST_CLASSES:
            raise InputError(
                f"beside components, the other amounts can tell {_MOST_CLASSES} cases apart"
            )
        columns = {}
        for totals in product(*values):
            pairs = zip(added, totals, strict=True)
            parts = steady + tuple(replace(each, outer=_like(k, each.outer)) for each, k in pairs)
            columns[(1,) * len(own) + totals] = counted(connected.with_parts(parts))
        rows = ({at: next(terms) for at, terms in columns.items()} for _ in range(count))
        return assembled(rows, own + [each.outer for each in added], self.variant.is_unlabelled)

    def _normal_form(self) -> bytes | None:
        """A graph's complement has other totals, but a digraph's converse has the same."""
        if not self._totals(Edges) + self._totals(Components):
            return super()._normal_form()
        variant, total = self.variant, self.restrictions[0]
        others = self._without(Edges, Components).restrictions
        symmetries = () if variant.drawing.is_undirected else variant.symmetries
        form = least_normal_form(replace(variant, symmetries=symmetries), others)
        return form and form + repr(total).encode()

    @property
    def _is_simple(self) -> bool:
        """Otherwise it is counted in pieces."""
        return all(each.outer.quantifier or each.outer.bounds for each in self.restrictions)

    def _totals(self, kind: type[Edges | Components]) -> list[Amount]:
        return [each.outer for each in self.restrictions if isinstance(each, kind)]

    def _has_totals(self, found: Structure) -> bool:
        arcs, n = found.arcs, len(found.colours)
        totals = (Edges, measure_of_edges(self.variant)), (Components, Measure.COMPONENTS)
        return all(what.of(arcs, n) in e for kind, what in totals for e in self._totals(kind))

    def _said(self) -> "CountedWithTotals":
        """The same without the totals that no sentence says."""
        return self.with_parts(tuple(e for e in self.restrictions if e.has_formula(self.variant)))

    def _connected(self) -> "CountedWithTotals":
        rest = tuple(self._without(Components).restrictions)
        return CountedWithTotals(self.family, b"", _connected(self.variant), rest)


@lru_cache(1 << 6)
def _connected(variant: Variant) -> Variant:
    return replace(variant, base=(*variant.base, CONNECTED))


def _like(k: int, amount: Amount) -> Amount:
    """The numbers that an amount cannot tell from k, whatever is added to both."""
    return Amount.where(lambda other: amount.reduced(other) == k, amount.start, amount.period)
