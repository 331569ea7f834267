"""Counting graphs by their totals. Components go by the symbolic method, and edges by a weight."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import islice, product
from math import prod
from typing import Any

from streamgen.errors import InputError
from streamgen.families.graphs.components import Components, components_in
from streamgen.families.graphs.edges import Edges
from streamgen.families.graphs.totals import WithTotals
from streamgen.logic.syntax import Weight
from streamgen.names.amounts import Amount
from streamgen.restrictions.assemblies import assembled
from streamgen.restrictions.counting import Counted
from streamgen.restrictions.formulas import CONNECTED
from streamgen.restrictions.normal_form import least_normal_form
from streamgen.restrictions.variant import RELATION, Structure, Variant
from streamgen.seam.lengths import MEDIUM, SHORT, Length

_MOST_CLASSES = 300
_FIRST_PASS = 12


class CountedWithTotals(WithTotals, Counted):
    def terms(self, count: int, saves_memory: bool = False) -> Iterator[int]:
        if self._totals(Components):
            return self._by_components(count, saves_memory)
        is_simple = all(each.outer.quantifier or each.outer.bounds for each in self.restrictions)
        if is_simple and not all(each.bounds for each in self._totals(Edges)):
            return self._by_edges(count)
        return super().terms(count, saves_memory)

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
        return [each for each in self._said().objects(n) if self._has_totals(each.arcs, n)]

    def listing(self, n: int) -> Iterator[tuple[Any, ...]]:
        """A listed object is its arcs, or else each element's image, which for a root is 0."""
        if self.sentence:
            yield from super().listing(n)
            return
        for found in self._said().listing(n):
            plain = enumerate(found[0] if self.variant.colours else found, 1)
            arcs = [each if isinstance(each, tuple) else (at, each) for at, each in plain if each]
            if self._has_totals(arcs, n):
                yield found

    def _by_components(self, count: int, saves_memory: bool) -> Iterator[int]:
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
            terms = connected.with_parts(parts).terms(count, saves_memory)
            columns[(1,) * len(own) + totals] = terms
        rows = ({at: next(terms) for at, terms in columns.items()} for _ in range(count))
        return assembled(rows, own + [each.outer for each in added], self.variant.is_unlabelled)

    def _by_edges(self, count: int) -> Iterator[int]:
        """If an edge weighs 2^b, and b is enough bits, the count's digits go by the edges.

        Later terms need more bits, so the early ones come from shorter passes.
        """
        from streamgen.counting.spectrum import iter_terms

        rest, amounts, done = self._without(Edges), self._totals(Edges), 0
        arcs = 1 + self.variant.drawing.is_undirected
        while done < count:
            reach = min(count, max(_FIRST_PASS, done + done // 2))
            width = max(rest.terms(reach)).bit_length() // 8 + 1
            weight = Weight(RELATION, Fraction(1 << 8 * width // arcs), Fraction(1))
            weighted = iter_terms(replace(rest.sentence, weights=(weight,)), reach)
            for packed in map(int, islice(weighted, done, None)):
                digits = packed.to_bytes(packed.bit_length() // 8 + 1, "little")
                yield sum(
                    int.from_bytes(digits[at : at + width], "little")
                    for edges, at in enumerate(range(0, len(digits), width))
                    if all(edges in each for each in amounts)
                )
            done = reach

    def _normal_form(self) -> bytes | None:
        """A graph's complement has other totals, but a digraph's converse has the same."""
        if not self._totals(Edges) + self._totals(Components):
            return super()._normal_form()
        variant, (total, *others) = self.variant, self.restrictions
        symmetries = () if variant.drawing.is_undirected else variant.symmetries
        form = least_normal_form(replace(variant, symmetries=symmetries), others)
        return form and form + repr(total).encode()

    def _totals(self, kind: type[Edges | Components]) -> list[Amount]:
        return [each.outer for each in self.restrictions if isinstance(each, kind)]

    def _has_totals(self, arcs: Iterable[tuple[int, ...]], n: int) -> bool:
        ends = set(map(frozenset, arcs)) if self.variant.drawing.is_undirected else set(arcs)
        edges, components = len(ends), components_in(arcs, n)
        return all(edges in each for each in self._totals(Edges)) and all(
            components in each for each in self._totals(Components)
        )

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
