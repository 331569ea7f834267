"""The generating functions of self-conjugate partitions, cores and plane partitions."""

import sympy
from sympy import Expr

from streamgen.families.partitions.diagrams import Diagram
from streamgen.families.partitions.statistics import Measure, Other, Parts
from streamgen.names.amounts import Amount
from streamgen.restrictions.part_series import product_up_to
from streamgen.series.functions import K, Series, X, product_over, sum_over


def series_of(diagram: Diagram) -> Series:
    """These are the products whose exponents `CountedDiagram` states."""
    t, rows = diagram.core, diagram.rows
    if rows != 1:
        short = (
            product_up_to(sympy.Integer(rows - 1), lambda j: (1 - X**j) ** (rows - j))
            if rows
            else 1
        )
        value = short * product_over(K, 1, 1 / (1 - X**K) ** (rows or K))
        return Series(value, method="MacMahon's product")
    if diagram.is_self_conjugate:
        factor = _hook(K) * (1 - X ** (2 * t * K)) ** (t // 2) / _hook(K, t) ** (t % 2)
    else:
        factor = (1 - X ** (t * K)) ** t / (1 - X**K)
    method = "Littlewood's decomposition" if t else "the bijection with sets of odd hooks"
    return Series(product_over(K, 1, factor) if factor != 1 else factor, method=method)


def total_of(diagram: Diagram, what: object) -> Series | None:
    """Each factor of MacMahon's product marks the trace once, and each hook the Durfee square.

    A self-conjugate partition whose largest hook is 2k - 1 has k parts, of which the largest is k.
    """
    own = series_of(diagram)
    is_of_hooks = diagram.is_self_conjugate and not diagram.core
    if what is Other.TRACE and not diagram.rows:
        value = own.value * sum_over(K, 1, K * X**K / (1 - X**K))
    elif is_of_hooks and what is Measure.DURFEE:
        value = own.value * sum_over(K, 1, X ** (2 * K - 1) / _hook(K))
    elif is_of_hooks and what in (Measure.LARGEST, Parts(Amount.SOME)):
        value = sum_over(K, 1, K * X ** (2 * K - 1) * product_up_to(K - 1, _hook))
    else:
        return None
    return Series(value, method=own.method)


def _hook(k: Expr, scale: int = 1) -> Expr:
    return 1 + X ** (scale * (2 * k - 1))
