"""The series of each axiom of `streamgen.logic.axioms`, as a formula in series of tables."""

from collections.abc import Callable, Set

from streamgen.counting.axioms.components import (
    Setting,
    any_structures,
    equivalences,
    without_sides,
)
from streamgen.counting.axioms.sources import acyclic, strongly_connected
from streamgen.counting.axioms.trees import forests
from streamgen.counting.tables.series import Series

CLASSES: dict[str, Callable[[Setting, bool], Series]] = {
    "acyclic": acyclic,
    "equivalence": equivalences,
    "forest": forests,
    "strongly_connected": strongly_connected,
}
"""Each gives all its structures, or the connected ones. A sentence's first one is counted.

It then settles the later ones, with what they say in C²: a symmetric acyclic relation is a forest,
and no forest is reflexive.
"""


def series_of(setting: Setting, axioms: Set[str]) -> Series:
    """Give the structures with all of these axioms, which are named as by `axioms_of`."""
    structures = next((CLASSES[name] for name in CLASSES if name in axioms), any_structures)
    is_connected = not axioms.isdisjoint({"connected", "strongly_connected"})
    if "bipartite" in axioms:
        series = without_sides(setting, structures(setting, True), is_connected)
    else:
        series = structures(setting, is_connected)
    if axioms >= {"acyclic", "strongly_connected"}:
        return Series(lambda n: series[n] if n == 1 else {})
    return series
