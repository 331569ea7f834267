"""The heights of a whole path or tree that are mined, each with its cost.

A restriction stores one with `codes.among(BOUNDS)`, so the table only grows at its end.
"""

from streamgen.logic.syntax import Comparison
from streamgen.names.amounts import Amount

_COSTS: dict[Comparison, int] = {"<=": 2, "=": 3, ">=": 4}
BOUNDS = {
    Amount.compared(comparison, k): cost + (k + 1) // 4
    for comparison, cost in _COSTS.items()
    for k in range(1, 11)
}
