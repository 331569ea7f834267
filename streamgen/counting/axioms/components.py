"""Passing from all the structures of a class to the connected ones, and back: all = exp(connected).

A permutation that fixes a structure permutes its components in cycles. A cycle of d isomorphic
components is called a component in d `copies`, so a labelled count has only d = 1.

>>> from streamgen import spectrum
>>> spectrum("graph(B) & connected(B)", 5), spectrum("graph(B) & bipartite(B)", 5)
([1, 1, 4, 38, 728], [1, 2, 7, 41, 376])
"""

from collections.abc import Callable
from typing import TypeAlias

from streamgen.counting.tables.bags import Bags, Context, Meeting, Table
from streamgen.counting.tables.series import Calculus, Series
from streamgen.counting.tables.stars import Allowed
from streamgen.divisors import moebius


class Setting(Calculus):
    """The operations on series, with the 2-tables of the predicate of which the axioms speak."""

    def __init__(self, bags: Bags, reach: int, is_unlabelled: bool, predicate: str) -> None:
        super().__init__(bags, reach, is_unlabelled)
        self.forward, self.backward = bags.stars.arcs(predicate)
        self.all_two_tables = bags.stars.all_two_tables
        self.absent = Allowed(self.all_two_tables & ~(self.forward | self.backward))

    def within(self, two_tables: int, copies: int = 1) -> Allowed:
        """Allow these 2-tables within a copy, and no arc between two copies."""
        return Allowed(two_tables & self.all_two_tables, 0, copies, self.absent.two_tables)

    def apart(self, copies: int = 1) -> Context:
        """Give the context of a finished component, which meets others only without arcs."""
        return self.bags.context(Meeting(self.absent, self.lengths(copies)))


Whole: TypeAlias = Callable[[Setting, int, Context], Series]
"""Gives all of a class in so many copies, each of which is a union of components."""
Components: TypeAlias = Callable[[Setting, int], Series]
"""Gives the components of a class in so many copies, in the context `apart()`."""


def from_whole(setting: Setting, whole: Whole, is_connected: bool) -> Series:
    """Give a class, or its connected structures, which are Σ μ(d)/d · log(the whole in d copies).

    That is because each such logarithm is d times the components in d, 2d, 3d, … copies.
    """
    nothing = setting.bags.context()
    if not is_connected:
        return whole(setting, 1, nothing)
    logarithms = {
        d: setting.logarithm(whole(setting, d, setting.apart(d)), setting.absent, setting.apart(d))
        for d in setting.lengths()
        if moebius(d)
    }
    # Tables in different numbers of copies meet only as totals. Labelled ones may be assembled.
    context = nothing if setting.is_unlabelled else setting.apart()

    def make(n: int) -> Table:
        parts = {d: [(moebius(d), each[n])] for d, each in logarithms.items() if n % d == 0}
        return setting.total(((1, setting.total(parts[d], context, d)) for d in parts), context)

    return Series(make)


def from_components(setting: Setting, components: Components, is_connected: bool) -> Series:
    if is_connected:
        return components(setting, 1)
    each, apart = {d: components(setting, d) for d in setting.lengths()}, setting.apart()
    parts = Series(lambda n: setting.total(((1, each[d][n]) for d in each if n % d == 0), apart))
    return setting.exponential(parts, setting.absent, apart)


def any_structures(setting: Setting, is_connected: bool) -> Series:
    return from_whole(setting, _everything, is_connected)


def _everything(setting: Setting, copies: int, context: Context) -> Series:
    return setting.everything(setting.within(-1, copies), context)


def equivalences(setting: Setting, is_connected: bool) -> Series:
    """Give the equivalence relations, which are exp(cliques).

    >>> from streamgen.counting.methods.tabling import Problem, series_by_tables
    >>> list(series_by_tables(Problem.example("equivalence(B)", 6)))
    [1, 2, 5, 15, 52, 203]
    """
    return from_components(setting, _cliques, is_connected)


def _cliques(setting: Setting, copies: int) -> Series:
    """Give the cliques, divided by `copies`, as any of the copies could be called the first."""
    apart = setting.apart()
    complete = setting.everything(setting.within(setting.forward & setting.backward, copies), apart)
    return Series(lambda n: setting.total([(1, complete[n])], apart, copies) if n else {})


def without_sides(setting: Setting, coloured: Series, is_connected: bool) -> Series:
    """Give the bipartite structures as exp(C / 2), where C is the connected 2-coloured ones.

    Each element counts twice until the end, which keeps the halves whole.
    """
    halved = Series(lambda n: setting.total([(2**n // 2, coloured[n])], setting.apart()))
    doubled = from_components(setting, lambda *_: halved, is_connected)
    return Series(lambda n: setting.total([(1, doubled[n])], setting.bags.context(), 2**n))
