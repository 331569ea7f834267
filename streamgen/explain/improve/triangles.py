"""A triangle's data beside our rows. Its formulas are in two indexes, and are not read."""

from itertools import islice
from math import isqrt

from streamgen.alarm import take_within
from streamgen.errors import until_refused
from streamgen.explain.given import compared_rows
from streamgen.explain.improve.counted import Clock, Compared, agreeing
from streamgen.explain.improve.findings import SkippedError
from streamgen.logic.numerals import from_decimal
from streamgen.oeis.clone import Article
from streamgen.triangles.derived import Triangle

_UNLIMITED, _MOSTLY = 1e6, 10
"""A layout is taken for the entry's if so many counts agree for each that does not."""


def compared_with(triangle: Triangle, article: Article, clock: Clock) -> list[Compared]:
    """Give nothing if they agree in any usual layout, and else the counts in the entry's own.

    Raises:
        SkippedError: No layout is clearly the entry's.
    """
    entry = article.entry
    _, match, _, is_telling = compared_rows(triangle, entry, clock.share() or _UNLIMITED)
    if match:
        return []
    if not is_telling:
        raise SkippedError("time-limit", "too few rows were counted to compare them")
    if "tabl" in article.keywords and (first := entry.offset or 0) >= 0:
        last = first + isqrt(2 * len(entry.terms))
        rows = take_within(clock.share(), until_refused(triangle.own_rows(last)))
        best = max((_laid_over(rows, article, least) for least in {0, 1, first}), key=agreeing)
        if 0 < _MOSTLY * sum(each.ours != each.theirs for each in best) <= agreeing(best):
            return best
    raise SkippedError("unread", "its data are not the rows of its name in any usual layout")


def _laid_over(rows: list[tuple[int, ...]], article: Article, least: int) -> list[Compared]:
    """Under the keyword `tabl` the rows have 1, 2, 3, … counts. Here each starts at k = `least`."""
    data, first = map(from_decimal, article.entry.terms), article.entry.offset or 0
    return [
        Compared(f"T({n},{k})", sum(rows[n - 1][k : k + 1]), theirs)
        for n in range(first, len(rows) + 1)
        for k, theirs in enumerate(islice(data, n - first + 1), least)
        if n
    ]
