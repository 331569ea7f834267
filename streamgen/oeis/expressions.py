"""A strict reader of the arithmetic in an entry's formulas. It gives a tree, and runs nothing.

    sum     = [sign] product {sign product}
    product = power {"*" power | "/" power | power}
    power   = atom ["^" [sign] atom]
    atom    = number | variable | function group | group
    group   = "(" sum ")" | "[" sum "]" | "{" sum "}"

What people read in two ways is refused: `1/2x`, `1/(1-x)(1+x)`, `2^2n` and `2^n^2`.
So are `[n/2]` and `{n/2}`, which may be a floor, a nearest integer or a fractional part.

>>> list(expression_of("2x(1 - x)").kinds())
['product', 'number', 'x', 'sum', 'number', 'negative', 'x']
"""

import re
from collections.abc import Iterator
from math import prod
from typing import NamedTuple

VARIABLES = ("n", "x", "z", "t", "q")
FUNCTIONS = ("a", "sqrt", "exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh")
_TOKEN = re.compile(r"[0-9]+|[A-Za-z]+|\*\*|\S")
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_MOST_CHARACTERS, _MOST_DIGITS, _MOST_DEPTH, _MOST_SIZE = 200_000, 1000, 30, 10_000


class FormulaError(ValueError):
    """A formula is outside what is read, or past a limit."""


class Node(NamedTuple):
    kind: str
    """A variable, a function, "number", "sum", "negative", "product", "inverse" or "power"."""
    parts: tuple["Node", ...] = ()
    value: int = 0

    def kinds(self) -> Iterator[str]:
        yield self.kind
        for part in self.parts:
            yield from part.kinds()


def expression_of(text: str) -> Node:
    """Raises `FormulaError` unless the whole text is one expression of a moderate size."""
    if len(text) > _MOST_CHARACTERS:
        raise FormulaError("it is too long")
    tokens = ["^" if each == "**" else each for each in _TOKEN.findall(text)]
    parser = _Parser(tokens)
    node = parser.sum(0)
    if parser.next:
        raise FormulaError(f"{parser.next!r} is out of place")
    _size(node)
    return node


class _Parser:
    def __init__(self, tokens: list[str]) -> None:
        self._rest = ["", *reversed(tokens)]

    @property
    def next(self) -> str:
        return self._rest[-1]

    def sum(self, depth: int) -> Node:
        if depth > _MOST_DEPTH:
            raise FormulaError("it is nested too deeply")
        terms: list[Node] = []
        while (sign := self._take("+", "-")) or not terms:
            terms.append(_signed(sign, self._product(depth)))
        return Node("sum", tuple(terms)) if terms[1:] else terms[0]

    def _take(self, *wanted: str) -> str:
        return self._rest.pop() if self.next in wanted else ""

    def _product(self, depth: int) -> Node:
        factors = [self._power(depth)]
        while (sign := self._take("*", "/")) or self.next in (*VARIABLES, *FUNCTIONS, *_CLOSING):
            last = factors[-1].kind
            if not sign and (last == "inverse" or (last == "power" and self.next in VARIABLES)):
                raise FormulaError("a product without a sign has two readings here")
            factor = self._power(depth)
            factors.append(Node("inverse", (factor,)) if sign == "/" else factor)
        return Node("product", tuple(factors)) if factors[1:] else factors[0]

    def _power(self, depth: int) -> Node:
        base = self._atom(depth)
        if not self._take("^"):
            return base
        return Node("power", (base, _signed(self._take("+", "-"), self._atom(depth))))

    def _atom(self, depth: int) -> Node:
        if self.next.isascii() and self.next.isdigit() and len(self.next) <= _MOST_DIGITS:
            return Node("number", value=int(self._rest.pop()))
        if variable := self._take(*VARIABLES):
            return Node(variable)
        function = self._take(*FUNCTIONS)
        if not (opening := self._take(*_CLOSING)):
            raise FormulaError(f"{self.next[:20]!r} is not known")
        inner = self.sum(depth + 1)
        if not self._take(_CLOSING[opening]):
            raise FormulaError(f"{opening!r} is not closed")
        if opening != "(" and _may_be_fractional(inner):
            raise FormulaError("these brackets may mean rounding")
        return Node(function, (inner,)) if function else inner


def _signed(sign: str, node: Node) -> Node:
    return Node("negative", (node,)) if sign == "-" else node


def _may_be_fractional(node: Node) -> bool:
    """Whether it is a number that need not be whole. A function of x is never rounded."""
    kinds = set(node.kinds())
    if kinds & set(VARIABLES[1:]):
        return False
    if node.kind == "power" and node.parts[1].kind not in ("number", "n"):
        return True
    is_whole = node.kind not in ("inverse", *FUNCTIONS[1:])
    return not is_whole or any(map(_may_be_fractional, node.parts))


def _size(node: Node) -> int:
    """Estimate its degree plus the bits of its numbers, as a huge power cannot be interrupted."""
    sizes = list(map(_size, node.parts))
    if node.kind == "power":
        size = sizes[0] * _magnitude(node.parts[1])
    else:
        size = sum(sizes) if node.kind == "product" else max([1, node.value.bit_length(), *sizes])
    if size > _MOST_SIZE:
        raise FormulaError("it is too large")
    return size


def _magnitude(exponent: Node) -> int:
    if exponent.kind in ("power", *FUNCTIONS):
        raise FormulaError("an exponent is too involved")
    parts = list(map(_magnitude, exponent.parts))
    return sum(parts) if exponent.kind == "sum" else max(exponent.value, prod(parts))
