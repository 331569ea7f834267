"""Gives a comparison of elements its meaning: `x < y`, `y = x + 2 mod n`, `x = 1`, `x > n - 2`.

The elements are 1..n, so x is the number of y with y <= x. Thus `x = 3` is `E=3 y y <= x`.
"""

import re
from collections.abc import Callable, Iterator
from typing import TypeAlias

from streamgen.logic.read import advice
from streamgen.logic.read.items import Call, Compared, Group, Item, Shift, Word
from streamgen.logic.read.quantifiers import residue
from streamgen.logic.read.source import Notes
from streamgen.logic.read.spellings import mirrored, number_of
from streamgen.logic.syntax import (
    MAX_K,
    MAX_STEP,
    And,
    Comparison,
    Count,
    Equal,
    Formula,
    Not,
    Or,
    Order,
    Quantified,
    Residue,
    Step,
)

Maker: TypeAlias = Callable[[tuple[str, ...]], Formula]
"""Builds a formula, given a variable for each element."""


def read_order(notes: Notes, leaf: Compared) -> tuple[tuple[Word | Call, ...], Maker]:
    """Return the elements that a comparison compares, and a function that builds its formula."""
    elements, constant, sizes = _balance(notes, leaf)
    signs, terms = [sign for sign, _ in elements], tuple(term for _, term in elements)
    notes.order_at = leaf.at if notes.order_at is None else notes.order_at
    if leaf.modulus and leaf.comparison not in ("=", "!="):
        raise notes.source.unsupported(leaf.at, "a circle has no order: with mod write = or !=")
    comparison = leaf.comparison
    if signs[:1] == [-1]:
        comparison, constant, sizes = mirrored(comparison), -constant, -sizes
    if sorted(signs) == [-1, 1] and not sizes and leaf.modulus in (None, "n"):
        if abs(constant) > MAX_STEP:
            raise notes.source.unsupported(leaf.at, f"a step past the limit of {MAX_STEP} places")
        return terms, lambda ab: _difference(ab[0], ab[1], comparison, constant, bool(leaf.modulus))
    if len(signs) != 1 or leaf.modulus == "n":
        raise notes.source.unsupported(leaf.at, advice.NO_ARITHMETIC)
    return terms, _position(notes, leaf, comparison, constant, sizes)


def read_shift(notes: Notes, at: int, shift: Shift, start: str, end: str) -> Formula:
    """Build the formula for `end` = `start` + shift."""
    if abs(shift.places) > MAX_STEP:
        raise notes.source.unsupported(at, f"a step past the limit of {MAX_STEP} places")
    notes.order_at = at if notes.order_at is None else notes.order_at
    return _difference(end, start, "=", shift.places, shift.is_circular)


def margins(notes: Notes, conditions: list[Item]) -> Iterator[tuple[str, int]]:
    """Yield how far conditions keep a variable from an end: 1 for `i < n`, -2 for `i > 2`."""
    for condition in conditions:
        match condition:
            case Group([only]):
                yield from margins(notes, [only])
            case Compared([(1, [Word(name) as word])], comparison, modulus=None):
                elements, k, sizes = _balance(notes, condition)
                if elements != [(1, word)]:
                    continue
                if sizes == 1:
                    yield name, max(0, {"<": 1 - k, "<=": -k, "!=": k == 0}.get(comparison, 0))
                elif not sizes:
                    yield name, -max(0, {">": k, ">=": k - 1, "!=": k == 1}.get(comparison, 0))


def wfomc_order(name: str, arguments: tuple[str, ...]) -> Formula | None:
    """Return the meaning of one of WFOMC's built-in predicates, or None for another name."""
    found = re.fullmatch(r"(LEQ)|PRED(\d*)|(CIRCULAR_PRED)", name) if len(arguments) == 2 else None
    if not found:
        return None
    x, y = arguments
    return Order(x, "<=", y) if found[1] else Step(y, x, number_of(found[2] or "1"), bool(found[3]))


def _balance(notes: Notes, leaf: Compared) -> tuple[list[tuple[int, Word | Call]], int, int]:
    """Collect a comparison as: signed elements on the left, constant + sizes × n on the right."""
    elements, constant, sizes = [], 0, 0
    for side, products in (1, leaf.left), (-1, leaf.right):
        for sign, (term, *factors) in products:
            if factors:
                raise notes.source.unsupported(leaf.at, advice.NO_ARITHMETIC)
            if isinstance(term, Word) and term.text.isdecimal():
                constant -= side * sign * number_of(term.text)
            elif isinstance(term, Word) and notes.is_size(term.text):
                sizes -= side * sign
            else:
                elements.append((side * sign, term))
    return elements, constant, sizes


def _difference(a: str, b: str, comparison: Comparison, k: int, is_circular: bool) -> Formula:
    """Compare a - b with k. For example, a - b >= 2 is a > b & ~(a = b + 1)."""
    if comparison == "!=":
        return Not(_difference(a, b, "=", k, is_circular))
    if comparison == "=":
        return Step(*((a, b) if k > 0 else (b, a)), abs(k), is_circular) if k else Equal(a, b)
    if not k:
        return Order(a, comparison, b)
    if comparison in ("<", "<="):
        return _difference(b, a, mirrored(comparison), -k, is_circular)
    least = k + (comparison == ">")
    if least > 1:
        return And((Order(a, ">", b), *(Not(Step(a, b, near)) for near in range(1, least))))
    if least < 0:
        return Or((Order(a, ">=", b), *(Step(b, a, near) for near in range(1, 1 - least))))
    return Order(a, ">" if least else ">=", b)


def _position(notes: Notes, leaf: Compared, comparison: Comparison, k: int, sizes: int) -> Maker:
    """Compare one element with k + `sizes` × n."""
    if sizes not in (0, 1) or (sizes and (k > 0 or leaf.modulus)) or abs(k) > MAX_K:
        raise notes.source.unsupported(leaf.at, advice.NO_ARITHMETIC)
    is_from_zero = not leaf.is_from_one and notes.is_from_zero
    if is_from_zero or (k < 1 and not sizes and not leaf.modulus):
        reason = "the elements are numbered from 1 to n, so the first is x = 1 and the last x = n"
        raise notes.source.unsupported(leaf.at, reason)
    quantifier: Count | Residue = Count(mirrored(comparison), -k) if sizes else Count(comparison, k)
    if leaf.modulus:
        quantifier = residue(notes, leaf.at, k, leaf.modulus)

    def make(names: tuple[str, ...]) -> Formula:
        x, y = names[0], "y" if names[0] != "y" else "x"
        counted = Quantified(quantifier, y, Order(y, ">" if sizes else "<=", x))
        return Not(counted) if leaf.modulus and comparison == "!=" else counted

    return make
