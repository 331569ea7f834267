"""Counting, listing and drawing self-conjugate partitions, cores and plane partitions."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from operator import sub
from typing import TYPE_CHECKING, Any

from streamgen.counting.multiplicities import Item
from streamgen.counting.products import euler_transform, product_rows
from streamgen.errors import InputError
from streamgen.families.partitions import layers, rims
from streamgen.families.partitions.diagrams import Shaped
from streamgen.families.partitions.drawing import ferrers_diagram
from streamgen.families.partitions.gauges import marked
from streamgen.families.partitions.rows import in_passes
from streamgen.families.partitions.statistics import Measure, Other, Parts, Sizes
from streamgen.families.partitions.values import value_of
from streamgen.restrictions.specified import CountedSpecified
from streamgen.seam.pictures import Conventions, Picture, label
from streamgen.seam.statistics import Statistic

if TYPE_CHECKING:
    from streamgen.series.functions import Series

Row = tuple[int, ...]


class CountedDiagram(Shaped, CountedSpecified):
    is_incremental = True

    @property
    def largest(self) -> int:
        return 8 if self.variant.rows == 1 else 6

    def terms(self, count: int, saves_memory: bool = False) -> Iterator[int]:
        return islice(euler_transform(self._exponent), count)

    def rows(self, statistic: Statistic, count: int) -> Iterator[list[int]]:
        if self.variant.rows != 1:
            return self._plane_rows(statistic, count)
        walk = rims.self_conjugate if self.variant.is_self_conjugate else rims.cores
        core = self.variant.core
        # No hook is longer than the size, and to look out for one takes states.
        return in_passes(lambda n: product_rows(walk(core * (core <= n), statistic), n), count)

    def series(self) -> "Series | None":
        from streamgen.families.partitions.diagram_series import series_of

        return series_of(self.variant)

    def total_series(self, statistic: Statistic) -> "Series | None":
        from streamgen.families.partitions.diagram_series import total_of

        return total_of(self.variant, statistic.what)

    def value(self, statistic: Statistic, listed: tuple[Any, ...]) -> int:
        if statistic.what is Other.TRACE:
            return sum(row[at] for at, row in enumerate(listed) if at < len(row))
        if statistic.what is Other.ROWS:
            return len(listed)
        parts = listed if self.variant.rows == 1 else [each for row in listed for each in row]
        return value_of(statistic.what, parts)

    def objects(self, n: int) -> Iterator[tuple[Any, ...]]:
        """A plane partition is a tuple of rows."""
        core, rows = self.variant.core, self.variant.rows
        if self.variant.is_self_conjugate:
            return (each for each in _self_conjugate(n, n) if not core or _is_core(each, core))
        return _cores((), n, core) if core else _stacks((n,) * n, n, rows or n)

    def draw(self, example: tuple[Any, ...]) -> Picture:
        if self.variant.rows == 1:
            return Picture(["+".join(map(str, example))], ferrers_diagram(example))
        cells = ferrers_diagram(list(map(len, example)))
        centres = ((x + side / 2, y + side / 2) for x, y, side, _ in (each.at for each in cells))
        labels = list(map(label, centres, (each for row in example for each in row)))
        return Picture([" ".join(map(str, row)) for row in example], cells + labels)

    def notation(self, listed: tuple[Any, ...]) -> str:
        return " / ".join(self.draw(listed).text) if listed else ""

    @property
    def conventions(self) -> Conventions:
        return Conventions("parts")

    def _normal_form(self) -> bytes:
        return self.variant.objects.encode()

    def _plane_rows(self, statistic: Statistic, count: int) -> Iterator[list[int]]:
        most = _most_rows(statistic.what) or count
        yield from in_passes(partial(self._plane_rows_up_to, statistic), min(count, most))
        if count > most:
            raise InputError(
                f"the limit is size {most} for plane partitions by their {statistic.noun}; "
                "ask for fewer rows"
            )

    def _plane_rows_up_to(self, statistic: Statistic, n: int) -> list[list[int]]:
        """Each factor of MacMahon's product marks the trace once (Stanley).

        With parts of at most c, the product is divided by itself with each k raised by c.
        """
        exponent = self._exponent
        match statistic.what:
            case Parts() as parts:
                from streamgen.families.partitions.slices import rows_by_slices

                return rows_by_slices(parts.weight, self.variant.rows, n)
            case Other.TRACE:
                factors = marked([], lambda k: [Item(k, power=1)] * exponent(k), Other.TRACE)
                return product_rows(factors, n)
            case Other.ROWS:
                return _by_bound(lambda c, k: min(c, exponent(k)), n)
            case Measure.LARGEST:
                return _by_bound(lambda c, k: exponent(k) - exponent(max(k - c, 0)), n)
            case Measure.SMALLEST:
                return layers.rows_by_smallest_part(self.variant.rows or n, n)
        return layers.rows_by_part_sizes(self.variant.rows or n, n)

    def _exponent(self, k: int) -> int:
        """The power of 1/(1 - x^k) in the series.

        For plane partitions with r rows it is min(k, r) (MacMahon). A partition is its t-core with
        t more partitions, whose cells count t times (Littlewood). A self-conjugate one is a set of
        odd hooks, and its t partitions are conjugate in pairs, but for a middle one if t is odd.
        """
        t, rows = self.variant.core, self.variant.rows
        if not self.variant.is_self_conjugate:
            return min(k, rows or k) - (t if t and k % t == 0 else 0)
        if not t or k % t:
            return _of_odd_hooks(k)
        return _of_odd_hooks(k) - t // 2 * (k % (2 * t) == 0) - t % 2 * _of_odd_hooks(k // t)


def _most_rows(what: object) -> int | None:
    """Slices and layers are partitions themselves, so their number outgrows any power of n."""
    if isinstance(what, Parts):
        return 50
    return 32 if isinstance(what, Sizes) or what is Measure.SMALLEST else None


def _by_bound(exponent: Callable[[int, int], int], n: int) -> list[list[int]]:
    """Give rows 0, …, n of a maximum, from the exponents of the products where it is at most c."""
    bounded = [[1, *islice(euler_transform(partial(exponent, c)), n)] for c in range(n + 1)]
    return [list(map(sub, row, (0, *row))) for row in zip(*bounded, strict=True)]


def _of_odd_hooks(k: int) -> int:
    """For odd k, 1 + x^k is (1 - x^2k)/(1 - x^k)."""
    return (0, 1, -1, 1)[k % 4]


def _self_conjugate(n: int, side: int) -> Iterator[Row]:
    """List those of n with at most so many rows, by their outer hook."""
    if not n:
        yield ()
    for arm in range(min(side, (n + 1) // 2), 0, -1):
        if arm * arm >= n:
            for inner in _self_conjugate(n - 2 * arm + 1, arm - 1):
                yield arm, *(each + 1 for each in inner), *(1,) * (arm - 1 - len(inner))


def _is_core(parts: Row, t: int) -> bool:
    """No hook has length t if each hook of the first column, less t, is negative or another."""
    hooks = {part + below for below, part in enumerate(reversed(parts))}
    return all(each < t or each - t in hooks for each in hooks)


def _cores(below: Row, left: int, t: int) -> Iterator[Row]:
    """Put rows on top of a core. A core without its first row is one too."""
    least = below[0] if below else 1
    for part in range(min(left, least + t), least - 1, -1):
        if (part == left or 2 * part <= left) and _is_core(parts := (part, *below), t):
            yield from [parts] if part == left else _cores(parts, left - part, t)


def _stacks(above: Row, left: int, rows: int) -> Iterator[tuple[Row, ...]]:
    """List the ways to put at most so many rows with a given sum under a row."""
    if not left:
        yield ()
        return
    for own in range(min(left, sum(above)), (left - 1) // rows, -1):
        for row in _rows_under(above, own, own):
            yield from ((row, *rest) for rest in _stacks(row, left - own, rows - 1))


def _rows_under(above: Row, left: int, most: int) -> Iterator[Row]:
    if not left:
        yield ()
    elif sum(min(each, most) for each in above) >= left:
        for first in range(min(left, most, above[0]), 0, -1):
            yield from ((first, *rest) for rest in _rows_under(above[1:], left - first, first))
