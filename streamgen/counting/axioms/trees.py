"""Trees and forests, from rooted trees: T = x·exp(T), and the unrooted trees are T - T²/2.

Under a permutation the root is a cycle, and a child of a cycle of length L is a cycle whose length
L divides, attached in one of L ways. A fixed tree has one more fixed vertex than edges with fixed
ends, or else one edge that is turned round, so the trees with a turned edge are added.

>>> from streamgen.counting.methods.tabling import Problem, series_by_tables
>>> list(series_by_tables(Problem.example("tree(B); unlabelled", 8)))
[1, 1, 1, 2, 3, 6, 11, 23]
"""

from functools import cache
from math import comb, perm

from streamgen.counting.axioms.components import Setting, from_components
from streamgen.counting.tables.bags import Context, Joint, Meeting, Table
from streamgen.counting.tables.series import Series
from streamgen.counting.tables.stars import Allowed


class RootedTrees:
    def __init__(self, setting: Setting, up: int) -> None:
        """`up` is the 2-tables that a child may have to its parent."""
        self._setting, self._up = setting, up
        self.rooted = cache(self._rooted)
        self._children = cache(self._any_child)

    def components(self, copies: int) -> Series:
        setting, rooted = self._setting, self.rooted(copies, self._setting.absent)
        return Series(lambda n: setting.total([(1, rooted[n])], setting.apart()))

    def _rooted(self, length: int, inside: Allowed) -> Series:
        """Give the trees whose root is a cycle of this length. The root may yet get a parent."""
        setting, bags = self._setting, self._setting.bags
        parents = [self._to_parent(d) for d in range(1, length + 1) if length % d == 0]
        down = bags.stars.turned(setting.within(self._up, length))
        grown = self._context(*parents)
        growing = self._context(*parents, Meeting(down, setting.lengths(length)))

        def below(m: int) -> Table:
            """Give the root with m descendants, by the subtree that has the least label."""
            if not m:
                roots = bags.cycles(length, inside, is_root=True).items()
                return setting.total([(1, {bags.single(k): value for k, value in roots})], growing)
            children = self._children(length)
            sizes = range(length, m + 1, length) if m % length == 0 else ()
            pairs = ((comb(m - 1, k - 1), bodies[m - k], children[k]) for k in sizes)
            return setting.products(pairs, Joint(setting.absent, down), growing, setting.apart())

        def make(n: int) -> Table:
            if n < length or n % length:
                return {}
            return setting.total([(perm(n, length) // length, bodies[n - length])], grown)

        bodies = Series(below)
        return Series(make)

    def _any_child(self, length: int) -> Series:
        setting, context = self._setting, self._context(self._to_parent(length))

        def make(n: int) -> Table:
            lengths = [each for each in setting.lengths(length) if n and n % each == 0]
            trees = (self.rooted(each, setting.absent)[n] for each in lengths)
            return setting.total(((length, table) for table in trees), context)

        return Series(make)

    def _to_parent(self, length: int) -> Meeting:
        return Meeting(self._setting.within(self._up, length), (length,))

    def _context(self, *of_roots: Meeting) -> Context:
        return self._setting.bags.context(*self._setting.apart().meetings, roots=of_roots)


def forests(setting: Setting, is_connected: bool) -> Series:
    edges = setting.forward & setting.backward
    trees = RootedTrees(setting, edges)

    def components(_: Setting, copies: int) -> Series:
        rooted, edge = trees.rooted(copies, setting.absent), setting.within(edges, copies)
        apart = setting.apart()

        def make(n: int) -> Table:
            pairs = ((comb(n, k), rooted[k], rooted[n - k]) for k in range(copies, n, copies))
            joined = setting.products(pairs, Joint(setting.absent, edge), apart)
            parts = [(2, rooted[n]), (-copies, joined)]
            if 2 * copies in setting.lengths():
                parts.append((2, trees.rooted(2 * copies, edge)[n]))
            return setting.total(parts, apart, 2)

        return Series(make)

    return from_components(setting, components, is_connected)
