"""Reads from a sentence how many arcs may leave and enter an element."""

from functools import partial

from streamgen.logic.axioms import first_order
from streamgen.logic.syntax import (
    Atom,
    Count,
    Formula,
    Not,
    Quantified,
    Quantifier,
    Residue,
    accepts,
    conjuncts,
    evaluate,
)


def holds(quantifier: Quantifier, witnesses: int, n: int) -> bool:
    """Tell whether a quantifier holds with so many witnesses among n elements."""
    if isinstance(quantifier, Count | Residue):
        return accepts(quantifier, witnesses)
    return witnesses == n if quantifier == "V" else witnesses > 0


def degrees(formula: Formula, name: str, n: int, is_inward: bool) -> set[int]:
    """Give the out-degrees, or in-degrees, that no conjunct about every element rules out.

    >>> from streamgen.logic.read.parsing import parse
    >>> formula = parse("function(B) & ~(E x E=1 y B(y, x))").formula
    >>> degrees(formula, "B", 3, False), degrees(formula, "B", 3, True)
    ({1}, {0, 2, 3})
    """

    def value(x: str, degree: int, part: Formula) -> bool | None:
        if not isinstance(part, Quantified) or part.variable == x:
            return None
        arc = Atom(name, (part.variable, x) if is_inward else (x, part.variable))
        if part.body not in (arc, Not(arc)):
            return None
        return holds(part.quantifier, degree if part.body == arc else n - degree, n)

    allowed = set(range(n + 1))
    for part in conjuncts(first_order(formula)):
        match part:
            case Quantified("V", x, body):
                allowed -= {d for d in allowed if evaluate(body, partial(value, x, d)) is False}
            case Not(Quantified("E", x, body)):
                allowed -= {d for d in allowed if evaluate(body, partial(value, x, d))}
    return allowed
