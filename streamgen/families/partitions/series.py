"""The generating functions of partitions, of a number or of a set.

A size s with the multiplicities M has the factor Sum_{m in M} u^m, where u = x^s. In a set it has
Sum_{m in M} u^m/m!, where u = x^s/s!. `marks` puts the other conditions in as weights.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import sympy
from sympy import Expr

from streamgen.families.partitions import conditions
from streamgen.families.partitions.conditions import DISTINCT, Gaps, Kinds, OfMeasure, Rank
from streamgen.families.partitions.division import LIST, Division
from streamgen.families.partitions.restrictions import BySize, InBlocks
from streamgen.families.partitions.statistics import Measure, Other, Parts, Sizes
from streamgen.names.amounts import Amount
from streamgen.restrictions import part_series
from streamgen.restrictions.marks import (
    ALL_PARTS,
    PARTS,
    SIZE,
    UNITS,
    Alike,
    Marks,
    Things,
    U,
    by_marks,
    joined,
    only_sizes,
    positive,
    sized,
)
from streamgen.restrictions.part_series import Beside, finished, periodic, product_up_to
from streamgen.restrictions.size_sums import (
    NoFormError,
    exponential,
    or_none,
    ordinary,
    progression,
    sum_in,
)
from streamgen.restrictions.species import Restriction
from streamgen.series.functions import J, K, Series, X, product_over, sum_over
from streamgen.series.tidying import in_lowest_terms

_Rules = Sequence[Restriction[Any]]
_LARGEST = Measure.LARGEST, Measure.TIMES_LARGEST
_TIMES = Measure.TIMES_LARGEST, Measure.TIMES_SMALLEST


class _Occurring(NamedTuple):
    """The kind of things that are sizes with a multiplicity in a set."""

    times: Amount


@or_none
def series_of(variant: Division, rules: _Rules, totalled: object = None) -> Series:
    """Count the partitions, or add up the `what` of a statistic over them."""
    value = _Partitions(variant, rules, totalled).value()
    is_labelled = not variant.is_unlabelled
    method = "the product over the sizes of the parts"
    if is_labelled:
        method = "the sequence construction" if variant.is_ordered else "the exponential formula"
    if is_labelled and variant.colours:
        value = sympy.sympify(value).xreplace({X: 2 * X})
    return finished(value, method, is_labelled)


class _Partitions:
    def __init__(self, variant: Division, rules: _Rules, totalled: object) -> None:
        self._variant, self._rules, self._totalled = variant, rules, totalled
        self._kinds = [each for each in rules if isinstance(each, Kinds)]
        self._whole = [each for each in rules if isinstance(each, OfMeasure | Gaps | Rank)]
        others = [each for each in rules if each not in self._kinds + self._whole]
        self._conditions = joined(map(_condition, others))
        self._is_labelled = not variant.is_unlabelled
        self._has_factorials = self._is_labelled and variant.noun is not LIST
        self._is_plain = variant.is_of_a_number and not variant.has_overlines and not self._kinds

    def value(self) -> Expr:
        what = self._totalled
        match self._whole:
            case [OfMeasure(Amount.ONE, Measure.GCD)]:
                return self._coprime()
            case [OfMeasure(values, measure)] if what in (None, measure):
                return self._by_measure(measure, values)
            case [] if isinstance(what, Measure):
                return self._by_measure(what, Amount.ANY)
            case [Rank(values=values)] if self._is_free and what is None:
                return _by_rank(values)
            case [_, *_]:
                return self._by_length()
        number = self._conditions.get(ALL_PARTS, Amount.ANY)
        is_parity = number in (Amount.ANY, Amount.EVEN, Amount.ODD)
        value = None if is_parity else or_none(self._by_length)()
        return self._by_sizes() if value is None else value

    @property
    def _is_free(self) -> bool:
        return self._is_plain and not self._conditions

    def _by_sizes(self) -> Expr:
        own, what = dict(self._conditions), _things(self._totalled)
        is_by_size = any(isinstance(each.kind, _Occurring) for each in [*own, what] if each)
        has_kinds = self._kinds or self._variant.colours
        is_of_sizes = what and isinstance(what.kind, _Occurring)
        if (is_by_size and self._variant.is_ordered) or (has_kinds and is_of_sizes):
            raise NoFormError("the sizes are not independent")
        is_product = is_by_size or not self._is_labelled
        number = Amount.ANY if is_product else own.pop(ALL_PARTS, Amount.ANY)

        def count(marks: Marks) -> Expr:
            marks = marks._replace(sets=tuple(positive(each.size) for each in self._kinds))
            if is_product:
                value = marks.product(
                    lambda alike: self._factor(marks, alike), self._has_factorials
                )
            else:
                blocks = marks.total(
                    lambda alike: self._ways(alike) * marks.part(alike) * U, X, self._has_factorials
                )
                value = self._of_blocks(number, blocks)
            return marks.coefficient(value)

        return by_marks(own, what, count)

    def _of_blocks(self, number: Amount, blocks: Expr) -> Expr:
        assemble = ordinary if self._variant.is_ordered else exponential
        return assemble(number, blocks, least=0, index=J)

    def _ways(self, alike: Alike) -> Expr:
        """A coloured block without labels has 0, …, s red elements."""
        if self._variant.colours and not self._is_labelled:
            return SIZE + 1
        own = (min(e.outer.members) for e in self._kinds if positive(e.size) in alike.within)
        return sympy.Integer(max(own, default=1))

    def _factor(self, marks: Marks, alike: Alike) -> Expr:
        """Each kind of a part has a factor of its own, but the kinds of a block share one."""
        ways, part = self._ways(alike), marks.part(alike) * U
        overlined = marks.weight(Other.OVERLINED) if self._variant.has_overlines else 0
        classes = [(Amount.SOME, 1 + overlined)]
        for kind in dict.fromkeys(e.kind for e in marks.weights if isinstance(e.kind, _Occurring)):
            weight = marks.weight(kind, alike)
            classes = [
                *((times & kind.times, own * weight) for times, own in classes),
                *((times & ~kind.times, own) for times, own in classes),
            ]
        powers, at = (exponential, ways * part) if self._is_labelled else (ordinary, part)
        factor = 1 + sum(own * powers(times, at, index=J) for times, own in classes if own != 0)
        return in_lowest_terms(sympy.sympify(factor), U) ** (1 if self._is_labelled else ways)

    def _by_length(self) -> Expr:
        own, gaps = dict(self._conditions), Amount.ANY
        number = periodic(own.pop(ALL_PARTS, Amount.ANY))
        if DISTINCT in self._rules and own.get(things := _condition(DISTINCT)[0]) is Amount.NONE:
            gaps = ~own.pop(things)
        for each in self._whole:
            if not isinstance(each, Gaps):
                raise NoFormError("these conditions do not go together")
            gaps &= each.gaps
        is_total = self._totalled is not None
        if not self._is_plain or (is_total and _things(self._totalled) != ALL_PARTS):
            raise NoFormError("only plain parts can be counted by their gaps")
        first, step = progression(sizes := only_sizes(own))
        least, most = number.bounds or (1, None)
        if not least and most and first == step and gaps is Amount.ANY and not is_total:
            return 1 / product_up_to(sympy.Integer(most), lambda j: 1 - X ** (step * j))
        some = sum_in(number, lambda k: k ** int(is_total) * part_series.of_length(k, sizes, gaps))
        return some + int(0 in number and not is_total)

    def _coprime(self) -> Expr:
        what = _things(self._totalled)
        things = [each for each in [*self._conditions, what] if each]
        minds_scale = not all(each.is_scale_free for each in things)
        if minds_scale or self._kinds or self._is_labelled or self._variant.colours:
            raise NoFormError("a condition minds the scale of the parts")
        others = [each for each in self._rules if each not in self._whole]
        return part_series.coprime(_Partitions(self._variant, others, self._totalled).value())

    def _by_measure(self, measure: Measure, values: Amount) -> Expr:
        """A partition with a Durfee square of side k has two more into at most k parts."""
        power = int(self._totalled is not None)
        if measure is Measure.DURFEE and self._is_free:
            return sum_in(
                periodic(values),
                lambda k: k**power * X ** (k**2) / product_up_to(k, lambda j: 1 - X**j) ** 2,
            ) + int(0 in values and not power)
        if measure not in (*_LARGEST, *_TIMES, Measure.SMALLEST) or self._kinds:
            raise NoFormError("the measure has no short formula")
        own, times = dict(self._conditions), Amount.ANY
        for things in list(own):
            is_of_all = isinstance(things.kind, _Occurring) and things.sizes is Amount.SOME
            if is_of_all and own[things] is Amount.NONE:
                times &= ~things.kind.times  # type: ignore[attr-defined]
                del own[things]
        is_times = measure in _TIMES
        term = self._with_extreme(periodic(times), periodic(values) if is_times else None)
        return part_series.by_extreme(
            only_sizes(own),
            Amount.ANY if is_times else values,
            measure in _LARGEST,
            lambda beside: (1 if is_times else beside.size**power) * term(beside),
        )

    def _with_extreme(self, times: Amount, own_times: Amount | None) -> Callable[[Beside], Expr]:
        """The extreme size occurs, with its `own_times` if they are what is measured."""
        variant = self._variant
        if variant.colours or (variant.is_ordered and (own_times or times is not Amount.ANY)):
            raise NoFormError("the sizes are not independent")
        powers = exponential if self._is_labelled else ordinary
        marks = 1 + variant.has_overlines
        factor = in_lowest_terms(1 + marks * powers(times, U), U)
        own = marks * powers(times & (own_times or Amount.ANY), U)
        if own.has(sympy.Sum) or factor.has(sympy.Sum):
            raise NoFormError("the formula would be too long")
        own = in_lowest_terms(U * own.diff(U) if own_times and self._totalled else own, U)

        def unit(size: Expr) -> Expr:
            return X**size / (sympy.factorial(size) if self._has_factorials else 1)

        def term(beside: Beside) -> Expr:
            if not self._is_labelled or times is not Amount.ANY:
                others = beside.over(sympy.Product, lambda s: factor.xreplace({U: unit(s)}))
                return own.xreplace({U: unit(beside.size)}) * others
            blocks = beside.over(sympy.Sum, unit) if self._has_factorials else beside.powers
            if variant.is_ordered:
                return 1 / (1 - blocks - unit(beside.size)) - 1 / (1 - blocks)
            return own.xreplace({U: unit(beside.size)}) * sympy.exp(blocks)

        return term


def _condition(rule: Restriction[Any]) -> tuple[Things, Amount]:
    match rule:
        case InBlocks(outer, inner=size) | conditions.Summed(outer, size):
            return sized(outer, size, UNITS)
        case BySize(outer, inner=size):
            return sized(outer, size)
        case conditions.Repeats(outer, size, times):
            counted = ~times if outer is Amount.EVERY else times
            return Things(_Occurring(positive(counted)), positive(size)), outer
    raise NoFormError("the condition has no short formula")


def _things(what: object) -> Things | None:
    match what:
        case None:
            return None
        case Parts(size, is_sum):
            return Things(UNITS if is_sum else PARTS, positive(size))
        case Sizes(size, times):
            return Things(_Occurring(positive(times)), positive(size))
        case Other.OVERLINED:
            return Things(what)
    raise NoFormError("the statistic has no short formula")


def _by_rank(values: Amount) -> Expr:
    """The rank m has P(x) Sum_{k>=1} (-1)^(k-1) x^(k(3k-1)/2 + |m|k) (1 - x^k), as Dyson found."""
    ranks = ordinary(periodic(values), least=0)
    if values.period > 1 and not values.start:
        ranks += ordinary(Amount.congruent([-m for m in values.members], values.period))
    own = in_lowest_terms((1 - X) * ranks).xreplace({X: X**K})
    term = (-1) ** (K - 1) * X ** (K * (3 * K - 1) / 2) * own
    return product_over(K, 1, 1 / (1 - X**K)) * sum_over(K, 1, term)
