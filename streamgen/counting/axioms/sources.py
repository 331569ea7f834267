"""Acyclic and strongly connected digraphs, by inclusion and exclusion over sources.

A non-empty digraph has a strong component that no arc enters, so the signed sets of those cancel:
exp(-S) · D = 1. Here D is the digraphs whose strong components are in S, and no arc goes from D to
exp(-S). Single vertices for S give the acyclic D, and all digraphs for D give S. A permutation
fixes an acyclic digraph only if no arc is inside a cycle, so its cycles stand for the vertices.

>>> from streamgen import spectrum
>>> spectrum("acyclic(B)", 4), spectrum("strongly_connected(B) & (V x ~B(x, x))", 4)
([1, 3, 25, 543], [1, 1, 18, 1606])
"""

from streamgen.counting.axioms.components import Setting, from_components, from_whole
from streamgen.counting.axioms.trees import RootedTrees
from streamgen.counting.tables.bags import Context
from streamgen.counting.tables.series import Series


def acyclic(setting: Setting, is_connected: bool) -> Series:
    """Give the acyclic digraphs. With at most one arc out, or in, they are cheaper as forests."""
    one_way = setting.forward & ~setting.backward, setting.backward & ~setting.forward
    for up, arcs in zip(one_way, (setting.forward, setting.backward), strict=True):
        if setting.bags.stars.have_at_most_one(arcs):
            trees = RootedTrees(setting, up)
            return from_components(setting, lambda _, d: trees.components(d), is_connected)  # noqa: B023
    return from_whole(setting, _acyclic, is_connected)


def strongly_connected(setting: Setting, _: bool) -> Series:
    outward, inward = setting.within(~setting.backward), setting.within(~setting.forward)
    context = setting.widened(setting.apart(), outward)
    digraphs = setting.everything(setting.within(-1), setting.widened(context, inward))
    signed, apart = setting.inverse(digraphs, inward, context), setting.apart()
    sets = Series(lambda n: setting.total([(1, signed[n])], apart))
    negated = setting.logarithm(sets, setting.absent, apart)
    return Series(lambda n: setting.total([(-1, negated[n])], apart))


def _acyclic(setting: Setting, copies: int, context: Context) -> Series:
    outward = setting.within(~setting.backward, copies)
    rest = setting.widened(context, setting.within(~setting.forward, copies))
    without_arcs = setting.within(setting.absent.two_tables, copies)
    sources = setting.everything(without_arcs, setting.widened(rest, outward), sign=-1)
    digraphs = setting.inverse(sources, outward, rest)
    return Series(lambda n: setting.total([(1, digraphs[n])], context))
