"""Classical triangles from their recurrences, and entries that lay them out as the OEIS does."""

from functools import cache
from math import comb

from streamgen.rows import trimmed
from tests.oeis_site import entry


def _recurrent(step):
    """T(n,k), where T(0,0) = 1 is all of row 0."""

    @cache
    def t(n, k):
        return int(n == k == 0) if n <= 0 or k < 0 else step(t, n, k)

    return t


stirling = _recurrent(lambda t, n, k: k * t(n - 1, k) + t(n - 1, k - 1))
cycles = _recurrent(lambda t, n, k: (n - 1) * t(n - 1, k) + t(n - 1, k - 1))
eulerian = _recurrent(lambda t, n, k: (k + 1) * t(n - 1, k) + (n - k) * t(n - 1, k - 1))
mahonian = _recurrent(lambda t, n, k: sum(t(n - 1, k - i) for i in range(n)))
by_parts = _recurrent(lambda t, n, k: k and t(n - 1, k - 1) + t(n - k, k))
involutions = _recurrent(lambda t, n, k: t(n - 1, k - 1) + (n - 1) * t(n - 2, k))
"""By fixed points, so every other count is 0."""
no_singletons = _recurrent(lambda t, n, k: k * t(n - 1, k) + (n - 1) * t(n - 2, k - 1))


def narayana(n, k):
    return comb(n, k) * comb(n, k - 1) // n if n and k else int(n == k == 0)


def rows_of(t, count):
    """As streamgen has them."""
    return [tuple(trimmed(t(n, k) for k in range(n * n + 1))) for n in range(1, count + 1)]


def flat(t, first, columns, last=14):
    """The rows from `first` on, each with the k that `columns` gives for its n."""
    return [t(n, k) for n in range(first, last + 1) for k in columns(n)]


def triangle_entry(number, terms, offset=0):
    """Like a real one, it may end within a row."""
    return entry(number, terms[:70], "A triangle.", offset)


def from_0(n):
    return range(n + 1)


def from_1(n):
    return range(1, n + 1)


def down_to_0(n):
    return range(n, -1, -1)


def to_pairs(n):
    return range(n * (n - 1) // 2 + 1)
