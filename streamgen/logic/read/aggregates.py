"""Reads the operands that gather formulas: calls as programs make them, sums and set sizes."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import TypeAlias

from streamgen.logic.read import advice
from streamgen.logic.read.binders import read_variables
from streamgen.logic.read.comparisons import Limit, read_leading_limit, read_limit
from streamgen.logic.read.items import NOTHING, Binder, Closed, Group, Item, joined, negated
from streamgen.logic.read.leaves import read_entries
from streamgen.logic.read.orders import residue
from streamgen.logic.read.quantifiers import counting
from streamgen.logic.read.scanner import Scanner
from streamgen.logic.read.sets import OPERATION, new_element, read_members
from streamgen.logic.read.spellings import (
    CONGRUENT,
    MODULO,
    NUMBER_WORD,
    SUCH_THAT,
    UNEQUAL,
    WORD,
    Link,
    bound_of,
    commands,
    mirrored,
    number_of,
    words,
)

Reader: TypeAlias = Callable[[Scanner, str | None], list[Item]]
"""Reads a chain up to its closing bracket, or up to a pattern."""

_CALLS = {
    "and": Link.AND,
    "or": Link.OR,
    "xor": Link.XOR,
    "implies": Link.IMPLIES,
    "iff": Link.IFF,
}
_SIGMA = rf"(?:[∑Σ]|{commands('sum')}|sum(?=_))(?:\\limits)?"
_BOUND = (
    r"\b(?i:(?:is|equals)\s+(?:exactly\s+|at\s+(?P<how>most|least)\s+)?)"
    rf"(?P<k>[0-9]+\b|{NUMBER_WORD})"
)
_RESIDUE = (
    rf"(?:\bis\s+(?P<denied>not\s+)?(?:even|odd)\b"
    rf"|(?:\bis|=|{CONGRUENT}|(?P<unequal>{UNEQUAL}|≢))\s*(?P<rest>[0-9]+)\s*{MODULO})"
)
_REMAINDER = rf"{MODULO}\s*(?:==?|(?P<unequal>{UNEQUAL}))\s*(?P<rest>[0-9]+)\b"
_BAR = r"\||\\[lr]vert\b"
_NEIGHBOURS = rf"(?:{_BAR})(?=\s*\w+[(\[]\w+[)\]]\s*(?:{_BAR}))|(?:sum|len)\((?=\w+\[)"
_COMBINED = rf"(?:{_BAR})(?=[\w\s()\[\]]+(?:{OPERATION}))"
_NAMED = rf"(?:{_BAR})\s*\w+\s*(?:{_BAR})\s*"


def sees_call(scanner: Scanner) -> bool:
    """A connective or a quantifier as a program calls it: `Implies(a, b)`, `all(… for x in V)`."""
    return bool(
        scanner.sees(r"[A-Za-z]{2,7}\(")
        and scanner.sees(
            r"(?i:and|or|xor|implies|iff|all|any)\((?![\w\s,]*\))"
            r"|(?:ForAll|Exists)\(\s*(?:\[[\w\s,]+\]|\w+)\s*,(?![\w\s]*\))"
        )
    )


def read_call(scanner: Scanner, read: Reader) -> Item:
    at = scanner.at
    found = scanner.take(r"\w+")
    assert found
    name = found[0].lower()
    with scanner.brackets():
        if name in ("all", "any"):
            binder = Binder("V" if name == "all" else "E", [], at)
            return _read_generator(scanner, binder, read)
        if name in ("forall", "exists"):
            binder = Binder("V" if name == "forall" else "E", [], at)
            if scanner.sees(r"\["):
                read_variables(scanner, binder)
            elif variable := scanner.take_word(WORD):
                binder.variables.append(variable)
                scanner.notes.variables.add(variable.text)
            scanner.take(",")
            return Group([binder, Group(read(scanner, None), at)], at)
        operands = [Group(read(scanner, ","), at)]
        while scanner.take(","):
            operands.append(Group(read(scanner, ","), at))
    return joined(operands, _CALLS[name], at)


def _read_generator(scanner: Scanner, binder: Binder, read: Reader, is_len: bool = False) -> Group:
    """`R(x, y) for y in V if y != x`, with brackets or without. `len` asks nothing of an item."""
    if scanner.sees(r"[\[{]" if is_len else r"\["):
        with scanner.brackets():
            return _read_generator(scanner, binder, read, is_len)
    at = scanner.at
    is_one = scanner.take(r"(\w+)(?=\s+for\s+\1\b)" if is_len else r"1(?=\s+for\b)")
    if is_len and not is_one:
        raise scanner.source.unsupported(at, "len counts elements, as in len([x for x in V if …])")
    body: list[Item] = [Closed(NOTHING)] if is_one else read(scanner, r"for\b")
    if not scanner.sees(r"for\b"):
        raise scanner.unexpected("for", "write it as all(R(x, x) for x in V)")
    binder.is_trailing = True
    while scanner.take(r"for\b"):
        read_variables(scanner, binder)
        if scanner.take(r"if\b"):
            binder.conditions.append(Group(read(scanner, r"for\b"), at))
    binder.is_trailing = False
    return Group([binder, Group(body, at)], binder.at)


def read_tally(scanner: Scanner, read: Reader) -> Item | None:
    """A number of witnesses, compared: `|{y : R(x, y)}| = 2`, `Σ_j M_ij ≤ 1`, `|A ∩ B| is odd`."""
    at, start = scanner.at, scanner.last_end
    binder = Binder("E", [], at)
    if scanner.take(words("(?:the )?number of")):
        return _read_worded_tally(scanner, binder, read)
    limits = read_leading_limit(scanner)
    body = _read_counted(scanner, binder, read)
    if body is None:
        scanner.move_to(start)
        return None
    if len(binder.variables) > 1:
        raise scanner.source.unsupported(at, advice.COUNT_OF_PAIRS)
    if not limits and (parity := scanner.take(_RESIDUE) or scanner.take(_REMAINDER)):
        return _with_residue(scanner, binder, body, parity)
    limits += read_limit(scanner)
    if not limits:
        raise scanner.source.unsupported(at, advice.COUNT_WITHOUT_NUMBER)
    parts = [_limited(scanner, binder, body, limit) for limit in limits]
    return joined(parts, Link.AND, at) if len(parts) > 1 else parts[0]


def _limited(scanner: Scanner, binder: Binder, body: Item, limit: Limit) -> Group:
    """There are n - k witnesses just if k elements are none."""
    at, comparison = binder.at, limit.comparison
    if limit.is_from_n:
        body = negated(joined([*binder.conditions, body], Link.AND, at), at)
        binder, comparison = replace(binder, conditions=[]), mirrored(comparison)
    return Group([replace(binder, quantifier=counting(scanner, at, comparison, limit.k)), body], at)


def _read_counted(scanner: Scanner, binder: Binder, read: Reader) -> Item | None:
    """Read into the binder the variable of a count, and return what is asked of it."""
    at = scanner.at
    body: Item
    if scanner.take(_SIGMA):
        binder.is_trailing = True
        read_variables(scanner, binder)
        binder.is_trailing = False
        scanner.take(r"\^\s*(?:\{\s*[nN]\s*\}|[nN])")
        body = _read_summand(scanner, read)
    elif opening := scanner.take(rf"(?:{_BAR}|♯)\s*(?=\{{)"):
        with scanner.brackets():
            read_variables(scanner, binder)
            if not scanner.take(rf"[:|]|\\(?:mid|colon|middle\s*\|)|{SUCH_THAT}"):
                raise scanner.unexpected("a colon", "write the set as {y : R(x, y)}")
            body = Group(read(scanner, None), at)
        if "♯" not in opening[0] and not scanner.take(_BAR):
            raise scanner.unexpected("a closing bar")
    elif scanner.take(r"(?i:count)(?=\(\s*\w+(?:\s+in\s+\w+)?\s*[:|])"):
        with scanner.brackets():
            read_variables(scanner, binder)
            scanner.take("[:|]")
            body = Group(read(scanner, None), at)
    elif call := scanner.take(r"(?:sum|len)(?=\((?!\w+\[\w+\]\))(?![\w\s,]*\)))"):
        with scanner.brackets():
            body = _read_generator(scanner, binder, read, call[0] == "len").items[1]
    elif _take_opening_of_size(scanner):
        binder.variables.append(new_element(scanner))
        body = read_members(scanner, (binder.variables[0],))
        if not scanner.take(rf"{_BAR}|\)"):
            raise scanner.unexpected("a closing bar")
    else:
        return None
    return body


def _take_opening_of_size(scanner: Scanner) -> bool:
    """Of the sizes that are no cardinality constraint: `|N(x)|`, `|A ∩ B|`, `|A| is even`."""
    if scanner.sees(_NAMED + _RESIDUE) or scanner.sees(_NAMED + _REMAINDER):
        return bool(scanner.take(_BAR))
    return bool(scanner.take(_NEIGHBOURS) or scanner.take(_COMBINED))


def _read_worded_tally(scanner: Scanner, binder: Binder, read: Reader) -> Item:
    """What follows `the number of`: `y with R(x, y) is at most 2`."""
    scanner.take(words("elements", "vertices", "nodes", "points"))
    read_variables(scanner, binder)
    has_condition = scanner.take(SUCH_THAT)
    bound = re.compile(f"{_RESIDUE}|{_BOUND}").search(scanner.text, scanner.at)
    if len(binder.variables) > 1 or not (has_condition and bound):
        reason = "write the number of y with R(x, y) is 2, with one variable and a whole number"
        raise scanner.source.unsupported(binder.at, reason)
    condition = Scanner(scanner.notes, scanner.text[: bound.start()], scanner.at)
    condition.depth = scanner.depth + 1
    scanner.notes.check_depth(binder.at, condition.depth)
    body = Group(read(condition, None), binder.at)
    if condition.sees("."):
        raise condition.unexpected("is", "the number is compared within the same brackets")
    scanner.move_to(bound.end())
    if not bound["k"]:
        return _with_residue(scanner, binder, body, bound)
    return _limited(scanner, binder, body, Limit(bound_of(bound["how"]), number_of(bound["k"])))


def _with_residue(scanner: Scanner, binder: Binder, body: Item, found: re.Match[str]) -> Item:
    k = number_of(found["rest"]) if found["rest"] else int(found[0].endswith("odd"))
    binder.quantifier = residue(scanner.notes, found.start(), k, found["modulus"] or "2")
    group = Group([binder, body], binder.at)
    is_denied = found["unequal"] or found.groupdict().get("denied")
    return negated(group, binder.at) if is_denied else group


def _read_summand(scanner: Scanner, read: Reader) -> Item:
    """The entry after a summation sign, or a formula in Iverson's brackets."""
    at = scanner.at
    if scanner.sees(r"\["):
        with scanner.brackets():
            return Group(read(scanner, None), at)
    return read_entries(scanner)
