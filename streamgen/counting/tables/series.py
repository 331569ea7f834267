"""Exponential generating functions whose coefficients are tables.

Coefficient n counts the structures on n labelled elements, each with a permutation that fixes it. A
labelled count has only the identity. A product is (A·B)(n) = Σ C(n, k) · join(A(k), B(n - k)),
where the join fills in the pairs between the two factors in every way that is `Allowed`.
"""

from collections.abc import Callable, Iterable
from functools import lru_cache
from math import comb, perm
from typing import TypeAlias

from streamgen.counting.compile.signed_sums import collect
from streamgen.counting.tables import sparse
from streamgen.counting.tables.bags import (
    Bag,
    Bags,
    Context,
    Joint,
    Meeting,
    Merger,
    Profile,
    Table,
)
from streamgen.counting.tables.stars import Allowed
from streamgen.counting.tables.values import Value

_Layout: TypeAlias = tuple[list[Profile], list[tuple[Bag, Value, list[tuple[int, int]]]]]
"""The profiles in a table, and each bag with its value and its count of each profile."""


class Series:
    """A lazy series. Each table is made when it is first wanted, and may use those before it."""

    def __init__(self, make: Callable[[int], Table]) -> None:
        self._make = make
        self._tables: list[Table] = []

    def __getitem__(self, n: int) -> Table:
        while len(self._tables) <= n:
            self._tables.append(self._make(len(self._tables)))
        return self._tables[n]


class Calculus:
    """The operations on series, whose results are right up to `reach` elements."""

    def __init__(self, bags: Bags, reach: int, is_unlabelled: bool) -> None:
        self.bags, self.values, self.reach = bags, bags.values, reach
        self.is_unlabelled = is_unlabelled
        self.empty: Table = {0: bags.values.one}
        self._join = lru_cache(1 << 14)(bags.join)

    def lengths(self, copies: int = 1) -> range:
        """Give the lengths of the cycles that can run through so many copies of a structure."""
        return range(copies, self.reach + 1 if self.is_unlabelled else 2, copies)

    def widened(self, context: Context, between: Allowed, lengths: range | None = None) -> Context:
        lengths = self.lengths(between.copies) if lengths is None else lengths
        return self.bags.context(*context.meetings, Meeting(between, lengths))

    def total(
        self, parts: Iterable[tuple[int, Table]], context: Context, divisor: int = 1
    ) -> Table:
        """Add up multiples of tables, projected to a context."""
        table = collect(
            (seen, factor * value)
            for factor, part in parts
            for bag, value in part.items()
            if (seen := context.project(bag)) is not None
        )
        if divisor == 1:
            return table
        return {bag: self.values.divide(value, divisor) for bag, value in table.items()}

    def products(
        self,
        pairs: Iterable[tuple[int, Table, Table]],
        joint: Joint,
        near: Context,
        far: Context | None = None,
    ) -> Table:
        """Add up multiples of products. The second factors are projected to `far`, if given."""
        far = far or near
        table: Table = {}
        for factor, ones, others in pairs:
            scaled = [(one, factor * a) for one, a in ones.items()] if others else []
            plain = self._laid_out(scaled, near) if len(scaled) > 1 else None
            for other, b in others.items():
                if plain and self._add_plainly(table, plain, other, b, joint.between, far):
                    continue
                for one, a in scaled:
                    if joined := self._join(one, other, joint, near, far):
                        sparse.add_multiple(table, joined, a * b)
        return self.values.trimmed(table)

    def _laid_out(self, ones: list[tuple[Bag, Value]], near: Context) -> _Layout | None:
        """Prepare a table for `_add_plainly`, or give None if it has roots or lacks witnesses."""
        columns: dict[Profile, int] = {}
        rows = []
        for one, value in ones:
            counts = [(columns.setdefault(x, len(columns)), k) for x, k in self.bags.unpack(one)]
            rows.append((near.project(one) or 0, value, counts))
        return None if any(x.is_root or any(x.degrees) for x in columns) else (list(columns), rows)

    def _add_plainly(
        self, table: Table, ones: _Layout, other: Bag, b: Value, between: Allowed, far: Context
    ) -> bool:
        """Add the products with one bag, if its pairs only multiply. It is `join`, but faster."""
        factors: list[Value] = [self.bags.factor(x, 1, other, between) for x in ones[0]]
        if any(factor is None or not self.values.is_number(factor) for factor in factors):
            return False
        if (rest := far.project(other)) is not None:
            for bag, a, counts in ones[1]:
                value = a * b
                for column, k in counts:
                    value *= factors[column] ** k
                table[bag + rest] = table.get(bag + rest, 0) + value
        return True

    def exponential(self, parts: Series, between: Allowed, context: Context) -> Series:
        """Give the sets of parts: S(n) = Σ C(n - 1, k - 1) · P(k) · S(n - k), joined `between`."""

        def make(n: int) -> Table:
            pairs = ((comb(n - 1, k - 1), parts[k], sets[n - k]) for k in range(1, n + 1))
            return self.products(pairs, Joint(between), context) if n else self.empty

        sets = Series(make)
        return sets

    def logarithm(self, sets: Series, between: Allowed, context: Context) -> Series:
        """Give the parts of which `sets` is the exponential, by solving its recurrence for P(n)."""

        def make(n: int) -> Table:
            pairs = ((comb(n - 1, k - 1), parts[k], sets[n - k]) for k in range(1, n))
            several = self.products(pairs, Joint(between), context)
            return self.total([(1, sets[n]), (-1, several)], context) if n else {}

        parts = Series(make)
        return parts

    def inverse(self, known: Series, between: Allowed, context: Context) -> Series:
        """Give the series I for which `known` · I = 1. `between` is seen from `known`."""

        def make(n: int) -> Table:
            pairs = ((-comb(n, k), known[k], inverse[n - k]) for k in range(1, n + 1))
            return self.products(pairs, Joint(between), context) if n else self.empty

        inverse = Series(make)
        return inverse

    def everything(self, between: Allowed, context: Context, sign: int = 1) -> Series:
        """Give all structures with these 2-tables, times `sign` for each cycle.

        Through d copies, each cycle also chooses in which of them it starts.
        """
        if self.is_unlabelled:
            tables = self._by_lengths(between, context, sign)
            return Series(tables.__getitem__)
        wide = self.widened(context, between)
        element, growing = self._cycles(1, between, wide), self.empty
        merger, greatest = Merger(self.bags, wide), self.bags.stars.max_degree

        def make(n: int) -> Table:
            nonlocal growing
            if n:
                room, pair = self.reach - n, (sign, element, growing)
                grown = self.products([pair], Joint(between), wide if room else context)
                growing = collect(
                    (merger.merged(bag) if room else bag, value)
                    for bag, value in grown.items()
                    if room >= greatest or room >= self.bags.max_degree(bag)
                )
            return self.total([(1, growing)], context)

        return Series(make)

    def _by_lengths(self, between: Allowed, context: Context, sign: int) -> list[Table]:
        """Add all the cycles of one length, then of the next, so that ever less is to come.

        Short cycles tell few lengths apart, so they come last. But they are where the long ones
        find their witnesses, so with degree requirements they come first.
        """
        lengths = self.lengths(between.copies)
        lengths = lengths if any(self.bags.stars.degrees) else lengths[::-1]
        widest = self.widened(context, between)

        def ahead(stage: int, n: int) -> Context:
            left = lengths[stage:] if lengths.step > 0 else lengths[stage:][::-1]
            fitting = range(left.start, min(left.stop, self.reach - n + 1), left.step)
            return self.widened(context, between, fitting)

        tables = {0: self.empty}
        for stage, length in enumerate(lengths):
            cycle = self._cycles(length, between, widest)
            parts = {n: [(1, table)] for n, table in tables.items()}
            for number in range(1, self.reach // length + 1):
                following = {}
                for n in (size + length for size in tables if size + length <= self.reach):
                    pair = sign * between.copies * perm(n, length), cycle, tables[n - length]
                    table = self.products([pair], Joint(between), ahead(stage, n))
                    # The new cycle could start anywhere, and be any one of those of its length.
                    divide, ways = self.values.divide, length * number
                    if table:
                        following[n] = {bag: divide(value, ways) for bag, value in table.items()}
                        parts.setdefault(n, []).append((1, following[n]))
                tables = following
            tables = {n: self.total(each, ahead(stage + 1, n)) for n, each in parts.items()}
        return [self.total([(1, tables.get(n, {}))], context) for n in range(self.reach + 1)]

    def _cycles(self, length: int, inside: Allowed, context: Context) -> Table:
        """Give the table of one cycle, in which the first of equivalent profiles stands for all."""
        first: dict[Profile, Bag] = {}
        pairs: list[tuple[Bag, Value]] = [
            (first.setdefault(alike, self.bags.single(profile)), value)
            for profile, value in self.bags.cycles(length, inside).items()
            if (alike := context.representative(profile)[0]) is not None
        ]
        return collect(pairs)
