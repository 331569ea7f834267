"""Parses the calls of Python and of Z3: `all(R(x, x) for x in V)`, `ForAll(x, Implies(a, b))`."""

from collections.abc import Callable
from typing import TypeAlias

from streamgen.logic.read.binders import read_variables
from streamgen.logic.read.items import NOTHING, Binder, Closed, Group, Item, joined
from streamgen.logic.read.scanner import Scanner
from streamgen.logic.read.spellings import WORD, Op

PROGRAM_CALL = (
    r"(?ai:and|or|xor|implies|iff|all|any)\((?![\w\s,]*\))"
    r"|(?:ForAll|Exists)\(\s*(?:\[[\w\s,]+\]|\w+)\s*,(?![\w\s]*\))"
)

GroupReader: TypeAlias = Callable[..., Group]
"""Reads an inner formula, given the scanner, its position, and perhaps a pattern that ends it."""


def read_program_call(scanner: Scanner, read_group: GroupReader) -> Item:
    at, name = scanner.at, scanner.expect(r"\w+", "a name")[0].lower()
    binder = Binder("V" if name in ("all", "forall") else "E", [], at)
    with scanner.brackets():
        if name in ("all", "any"):
            return Group([binder, read_generator(scanner, read_group, binder)], at)
        if name in ("forall", "exists"):
            if scanner.sees(r"\["):
                read_variables(scanner, binder)
            elif variable := scanner.take_word(WORD):
                binder.variables.append(variable)
                scanner.notes.variables.add(variable.text)
            scanner.take(",")
            return Group([binder, read_group(scanner, at)], at)
        operands = [read_group(scanner, at, ",")]
        while scanner.take(","):
            operands.append(read_group(scanner, at, ","))
    return joined(operands, Op[name.upper()], at)


def read_generator(
    scanner: Scanner, read_group: GroupReader, binder: Binder, is_len: bool = False
) -> Group:
    """Read `R(x, y) for y in V if y != x`, fill in the binder, and return the formula.

    Under `len`, the item is the variable itself.
    """
    if scanner.sees(r"[\[{]" if is_len else r"\["):
        with scanner.brackets():
            return read_generator(scanner, read_group, binder, is_len)
    at = scanner.at
    is_one = scanner.take(r"(\w+)(?=\s+for\s+\1\b)" if is_len else r"1(?=\s+for\b)")
    if is_len and not is_one:
        raise scanner.source.unsupported(at, "len counts elements, as in len([x for x in V if …])")
    body = Group([Closed(NOTHING)], at) if is_one else read_group(scanner, at, r"for\b")
    if not scanner.sees(r"for\b"):
        raise scanner.unexpected("for", "write it as all(R(x, x) for x in V)")
    while scanner.take(r"for\b"):
        read_variables(scanner, binder, is_enclosed=True)
        if scanner.take(r"if\b"):
            binder.conditions.append(read_group(scanner, at, r"for\b"))
    return body
