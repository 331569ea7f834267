"""A formula as a tree of MathML Core, which the page builds element by element.

A node is a list: a tag, then its text or its child nodes. The tag `stack` is a fraction without
a bar.
"""

from typing import Any, TypeAlias

import sympy
from sympy import Expr

Node: TypeAlias = list[Any]


def typeset(text: str) -> Node:
    """Lay out the text of a `Formula`. It is evaluated, so it must never be a user's."""
    return _node(sympy.sympify(text))


def _node(expression: Expr) -> Node:
    if expression.is_Add:
        return _sum(expression)
    if expression.could_extract_minus_sign():
        return ["mrow", ["mo", "−"], _factor(-expression)]
    if expression.is_Integer:
        return ["mn", str(expression)]
    if expression.is_Symbol:
        letter, index = expression.name[0], expression.name[1:].lstrip("_")
        return ["msub", ["mi", letter], ["mn", index]] if index else ["mi", letter]
    above, below = _fraction(expression)
    if below != 1:
        return ["mfrac", _node(above), _node(below)]
    if expression.is_Mul:
        return _product(expression)
    if expression.is_Pow:
        return ["msup", _operand(expression.base), _node(expression.exp)]
    if isinstance(expression, sympy.Sum):
        signs = [
            ["munderover", ["mo", "∑"], ["mrow", _node(k), ["mo", "="], _node(low)], _node(high)]
            for k, low, high in reversed(expression.limits)
        ]
        return ["mrow", *signs, _factor(expression.function)]
    return _function(expression)


def _fraction(expression: Expr) -> tuple[Expr, Expr]:
    above, below = [], []
    for factor in sympy.Mul.make_args(expression):
        if factor.is_Rational:
            above.append(factor.p)
            below.append(factor.q)
        elif factor.is_Pow and factor.exp.is_Rational and factor.exp < 0:
            below.append(1 / factor)
        else:
            above.append(factor)
    return sympy.Mul(*above), sympy.Mul(*below)


def _sum(expression: Expr) -> Node:
    """Lay out a sum. Terms with a ∑ go last, where nothing can seem to fall under it."""
    first, *rest = sorted(
        expression.as_ordered_terms(),
        key=lambda term: (term.has(sympy.Sum), term.could_extract_minus_sign()),
    )
    row = ["mrow", _node(first)]
    for term in rest:
        is_negative = term.could_extract_minus_sign()
        row += [["mo", "−" if is_negative else "+"], _factor(-term if is_negative else term)]
    return row


def _product(expression: Expr) -> Node:
    """Lay out a product. A ∑ reaches to its end, so it goes last or in brackets."""
    factors = sorted(expression.as_ordered_factors(), key=lambda f: isinstance(f, sympy.Sum))
    row: Node = ["mrow"]
    for position, factor in enumerate(factors):
        if position:
            row.append(["mo", "⋅"] if factor.as_base_exp()[0].is_Number else ["mspace"])
        is_open = isinstance(factor, sympy.Sum) and position < len(factors) - 1
        row.append(_fenced(_node(factor)) if is_open else _factor(factor))
    return row


def _function(expression: Expr) -> Node:
    arguments = [_node(argument) for argument in expression.args]
    if isinstance(expression, sympy.binomial):
        return _fenced(["stack", *arguments])
    if isinstance(expression, sympy.factorial | sympy.factorial2):
        mark = "!" if isinstance(expression, sympy.factorial) else "!!"
        return ["mrow", _operand(expression.args[0]), ["mo", mark]]
    if isinstance(expression, sympy.floor):
        return _fenced(arguments[0], "⌊⌋")
    listed = [part for argument in arguments for part in (["mo", ","], argument)][1:]
    if isinstance(expression, sympy.KroneckerDelta):
        return ["msub", ["mi", "δ"], ["mrow", *listed]]
    name = expression.func.__name__
    return ["mrow", ["mi", name.lower() if len(name) == 3 else name], _fenced(["mrow", *listed])]


def _factor(expression: Expr) -> Node:
    return _fenced(_node(expression)) if expression.is_Add else _node(expression)


def _operand(expression: Expr) -> Node:
    is_bare = expression.is_Symbol or (expression.is_Integer and expression >= 0)
    return _node(expression) if is_bare else _fenced(_node(expression))


def _fenced(node: Node, brackets: str = "()") -> Node:
    return ["mrow", ["mo", brackets[0]], node, ["mo", brackets[1]]]
