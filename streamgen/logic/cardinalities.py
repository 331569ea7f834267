"""Reads a cardinality constraint: a linear form in sizes |P| against a polynomial in n."""

import re
import unicodedata
from fractions import Fraction
from math import lcm
from typing import TypeAlias

from lark import Token, Tree

from streamgen.logic.source import Source, plain_name
from streamgen.logic.syntax import Cardinality
from streamgen.logic.tokens import COMPARISONS, Node, check_depth, position_of, tokens_of

MAX_DEGREE = 8
MAX_DIGITS = 100
_TOO_LARGE = f"a constraint is limited to degree {MAX_DEGREE} and numbers of {MAX_DIGITS} digits"

_Form: TypeAlias = dict[int | str, Fraction]
"""The coefficient of each power of n, and of the size of each predicate."""


def read_cardinality(source: Source, tree: Tree[Token], depth: int) -> Cardinality:
    left, comparison, right = tree.children
    form = _add(_evaluate(source, left, depth), _evaluate(source, right, depth), -1)
    sizes = {key: c for key, c in form.items() if isinstance(key, str) and c}
    if not sizes:
        raise source.malformed(position_of(tree), "the sizes in this constraint cancel out")
    scale = lcm(*(c.denominator for c in sizes.values()))
    degree = max((key for key, c in form.items() if isinstance(key, int) and c), default=0)
    return Cardinality(
        tuple((int(c * scale), name) for name, c in sizes.items()),
        COMPARISONS[str(comparison)],
        tuple(-scale * form.get(power, Fraction(0)) for power in range(degree + 1)),
    )


def sized_predicate(token: Token) -> str:
    """The P of a token |P|."""
    return plain_name(re.sub(r"\||\\[lr]vert|\s", "", token))


def _evaluate(source: Source, node: Node, depth: int) -> _Form:
    if isinstance(node, Token):
        if node.type == "NUMBER":
            if len(node) > MAX_DIGITS:
                raise source.unsupported(position_of(node), _TOO_LARGE)
            return {0: Fraction(str(node))}
        return {1 if node.type == "N" else sized_predicate(node): Fraction(1)}
    signs = {token.type: token for token in tokens_of(node)}
    depth += "OPEN" in signs or "POWER" in signs
    check_depth(source, node, depth)
    total: _Form = {} if node.data == "sum" else {0: Fraction(1)}
    operator = ""
    for child in node.children:
        kind = child.type if isinstance(child, Token) else ""
        if kind in ("SIGN", "TIMES", "OPEN", "CLOSE"):
            operator = str(child)
        elif kind == "POWER":
            total = _power(source, child, total)
        elif node.data == "sum":
            total = _add(total, _evaluate(source, child, depth), 1 if operator in "+" else -1)
        else:
            factor = _evaluate(source, child, depth)
            if operator == "/":
                factor = _invert(source, child, factor)
            total, operator = _multiply(source, child, total, factor), ""
    return total


def _add(left: _Form, right: _Form, sign: int) -> _Form:
    return {key: left.get(key, Fraction(0)) + sign * right.get(key, 0) for key in left | right}


def _invert(source: Source, node: Node, form: _Form) -> _Form:
    if form.keys() != {0} or not form[0]:
        raise source.malformed(position_of(node), "a divisor must be a number other than zero")
    return {0: 1 / form[0]}


def _power(source: Source, node: Node, base: _Form) -> _Form:
    digits = re.sub(r"\D", "", unicodedata.normalize("NFKC", str(node)))
    if len(digits) > 2:
        raise source.unsupported(position_of(node), _TOO_LARGE)
    power: _Form = {0: Fraction(1)}
    for _ in range(int(digits)):
        power = _multiply(source, node, power, base)
    return power


def _multiply(source: Source, node: Node, left: _Form, right: _Form) -> _Form:
    product: _Form = {}
    for a, c in left.items():
        for b, d in right.items():
            key: int | str
            if isinstance(a, int) and isinstance(b, int):
                key = a + b
            elif 0 in (a, b):
                key = a or b
            else:
                reason = "a size can be multiplied only by a number"
                raise source.unsupported(position_of(node), reason)
            value = product[key] = product.get(key, 0) + c * d
            too_long = max(abs(value.numerator), value.denominator) >= 10**MAX_DIGITS
            if too_long or (isinstance(key, int) and key > MAX_DEGREE):
                raise source.unsupported(position_of(node), _TOO_LARGE)
    return product
