"""Counting, listing and drawing self-conjugate partitions, cores and plane partitions."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from streamgen.counting.products import euler_transform
from streamgen.families.partitions.diagrams import Shaped
from streamgen.families.partitions.drawing import ferrers_diagram
from streamgen.restrictions.specified import CountedSpecified
from streamgen.seam.pictures import Conventions, Picture, label

Row = tuple[int, ...]


class CountedDiagram(Shaped, CountedSpecified):
    is_incremental = True

    @property
    def largest(self) -> int:
        return 8 if self.variant.rows == 1 else 6

    def terms(self, count: int, saves_memory: bool = False) -> Iterator[int]:
        return islice(euler_transform(self._exponent), count)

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
