"""Equivalence relations: every component is a clique."""

from streamgen.counting.axioms.components import Setting, from_components
from streamgen.counting.tables.series import Series


def equivalences(setting: Setting, is_connected: bool) -> Series:
    return from_components(setting, _cliques, is_connected)


def _cliques(setting: Setting, copies: int) -> Series:
    """Any of the copies could be called the first."""
    apart = setting.apart()
    complete = setting.everything(setting.within(setting.forward & setting.backward, copies), apart)
    return Series(lambda n: setting.total([(1, complete[n])], apart, copies) if n else {})
