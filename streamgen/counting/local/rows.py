"""The models of a local sentence by a statistic, from the same equations with a weight y in them.

>>> from streamgen import parse
>>> from streamgen.counting.local.fragment import local_form
>>> list(rows_by_cyclic_points(local_form(parse("function(B)")), 3))
[[0, 1], [0, 2, 2], [0, 9, 12, 6]]
"""

from collections.abc import Iterator
from itertools import islice
from operator import sub

from streamgen.counting.local.equations import Shapes
from streamgen.counting.local.fragment import Local
from streamgen.counting.local.messages import Messages
from streamgen.counting.local.series import Series
from streamgen.counting.marking import Number, row_of, y_to_the

_Rows = Iterator[list[int]]


def rows_by_elements(local: Local, count: int) -> _Rows:
    """Count by the number of elements that pass the test `local.marked`."""
    return _rows(Shapes(Messages(local, y_to_the(1))), count)


def rows_by_arcs(local: Local, count: int) -> _Rows:
    """Count by the size of the relation. In each shape, a component's size gives its arcs."""

    def weight(size: int) -> Number:
        arcs = {"forest": 2 * size - 2, "rooted forest": size - 1, "function": size}
        return y_to_the(arcs.get(local.shape, size * size))

    shapes = Shapes(Messages(local))
    parts = shapes.components()
    weighted = Series(lambda n: [(counts, k * weight(n)) for counts, k in parts[n].items()])
    return map(row_of, islice(shapes.models(weighted), count))


def rows_by_cyclic_points(local: Local, count: int) -> _Rows:
    """Count functions by the number of elements that lie on a cycle."""
    return _rows(Shapes(Messages(local), on_cycle=y_to_the(1)), count)


def rows_by_height(local: Local, count: int) -> _Rows:
    """Count rooted forests by height, as the differences of those of height at most 0, 1, 2, ….

    A tree of height at most h is a root with a set of trees of height at most h - 1, so each
    height takes one more round of the equations.
    """
    messages, columns = Messages(local), list[Iterator[int]]()
    shapes = None
    for n in range(1, count + 1):
        shapes = Shapes(messages, shapes.planted if shapes else lambda _: Series(lambda _: ()))
        columns.append(islice(shapes.models(shapes.components()), n - 1, None))
        at_most = list(map(next, columns))
        yield list(map(sub, at_most, [0, *at_most]))


def _rows(shapes: Shapes, count: int) -> _Rows:
    return map(row_of, islice(shapes.models(shapes.components()), count))
