"""Bipartite relations. A connected one has exactly two proper colourings in two colours.

The sentence gets a predicate for the colour. The connected models are then halved, and assembled.
"""

from streamgen.counting.axioms.components import Setting, from_components
from streamgen.counting.tables.series import Series
from streamgen.logic.syntax import And, Atom, Formula, Iff, Implies, Not, Quantified


def with_sides(formula: Formula, predicate: str) -> Formula:
    differ = Iff(Atom(" side", ("x",)), Not(Atom(" side", ("y",))))
    rule = Implies(Atom(predicate, ("x", "y")), differ)
    return And((formula, Quantified("V", "x", Quantified("V", "y", rule))))


def without_sides(setting: Setting, coloured: Series, is_connected: bool) -> Series:
    """From the connected coloured structures. Each element counts twice until the end."""
    halved = Series(lambda n: setting.total([(2**n // 2, coloured[n])], setting.apart()))
    doubled = from_components(setting, lambda *_: halved, is_connected)
    return Series(lambda n: setting.total([(1, doubled[n])], setting.bags.context(), 2**n))
