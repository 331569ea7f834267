"""Holding a definition's rows to its listed objects and to its terms."""

from collections import Counter
from itertools import islice

from streamgen.reading import by_statistic, read
from streamgen.rows import total_of
from streamgen.triangles.derived import Total, Triangle


def tallied(values):
    counts = Counter(values)
    return tuple(counts[k] for k in range(max(counts, default=-1) + 1))


def check_rows(definition, statistic, last=5, most=400):
    """Rows are compared with the objects while those are few. It gives how many those were."""
    rows, seen = list(Triangle(definition, statistic).by_size(last)), 0
    where = f"{definition.text}, by {statistic.noun}"
    assert list(map(sum, rows)) == list(definition.terms(last)), where
    for n, row in enumerate(rows, 1):
        if sum(row) <= most:
            listed = list(islice(definition.listing(n), most + 1))
            assert row == tallied(definition.value(statistic, each) for each in listed), (where, n)
            seen += len(listed)
    return seen


def check_names(definition, statistic, last=4):
    """The names of its triangle and its total read back, and its noun asks for it."""
    triangle, total = Triangle(definition, statistic), Total(definition, statistic)
    rows = list(triangle.by_size(last))
    again = read(triangle.name)
    assert (again.name, list(again.by_size(last))) == (triangle.name, rows)
    again = read(total.name)
    assert (again.name, list(again.terms(last))) == (total.name, list(map(total_of, rows)))
    assert by_statistic(read(definition.name), statistic.noun).name == triangle.name


def rows_of(name, by=None, last=6):
    subject = by_statistic(read(name), by) if by else read(name)
    return [list(row) for row in subject.by_size(last)]
