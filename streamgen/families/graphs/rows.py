"""The rows of the statistics that need more than a weight in a definition's own sentence."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from operator import sub

from streamgen.counting.local.fragment import Local
from streamgen.counting.local.rows import rows_by_cyclic_points, rows_by_height
from streamgen.counting.sizes import in_passes, rows_by_witnesses
from streamgen.families.graphs.measures import Measure
from streamgen.logic.syntax import Formula, Sentence, Weight
from streamgen.names.amounts import Amount
from streamgen.restrictions.counting import Counted
from streamgen.restrictions.elements import Elements
from streamgen.restrictions.variant import RELATION, Variant
from streamgen.rows import unpacked
from streamgen.seam.statistics import Statistic

_Rows = Iterator[list[int]]


def kept(row: list[int], amounts: Sequence[Amount]) -> list[int]:
    """Keep the counts whose k is in all the amounts."""
    return [count * all(k in each for each in amounts) for k, count in enumerate(row)]


def by_listing(definition: Counted, statistic: Statistic, count: int) -> _Rows:
    for n in range(1, count + 1):
        found = Counter(definition.value(statistic, each) for each in definition.listing(n))
        yield [found[k] for k in range(max(found, default=-1) + 1)]


def by_extreme_degree(definition: Counted, is_greatest: bool, count: int) -> _Rows:
    """No weight marks a greatest or least value, so take differences of counts under bounds.

    Column k counts the objects whose extreme degree is at most k. For the least degree, those are
    all but the ones with every degree above k. On n vertices column n - 1 has all objects.
    """
    columns: list[Iterator[int]] = []
    for n, total in enumerate(definition.terms(count), 1):
        if n > 1:
            degrees = Amount.compared("<=" if is_greatest else ">", n - 2)
            bound: Elements[Variant] = Elements(Amount.EVERY, 0, 0, degrees, 0)
            bounded = definition.with_parts((*definition.parts, bound))
            columns.append(islice(bounded.terms(count), n - 1, None))
        at_most = [*(k if is_greatest else total - k for k in map(next, columns)), total]
        yield list(map(sub, at_most, [0, *at_most]))


def by_equations(local: Local, measure: Measure, count: int) -> _Rows:
    """Count by height or by cyclic points, which no sentence says but the equations have."""
    if measure is Measure.HEIGHT:
        return rows_by_height(local, count)
    rows = rows_by_cyclic_points(local, count)
    if measure is Measure.CYCLIC_POINTS:
        return rows
    return ([0] * (n + 1 - len(row)) + row[::-1] for n, row in enumerate(rows, 1))


def by_witnesses_and_edges(
    sentence: Sentence, formula: Formula, amounts: Sequence[Amount], arcs: int, count: int
) -> _Rows:
    """Count by the witnesses of a formula, where the number of edges is in some amounts.

    If an edge of so many `arcs` weighs 2^b, and b is enough bits, each count's digits go by edges.
    """

    def rows(reach: int) -> _Rows:
        width = (reach * reach + reach) // 8 + 1
        weight = Weight(RELATION, Fraction(1 << 8 * width // arcs), Fraction(1))
        for row in rows_by_witnesses(replace(sentence, weights=(weight,)), formula, reach):
            yield [sum(kept(unpacked(each, width), amounts)) for each in row]

    return in_passes(rows, count)
