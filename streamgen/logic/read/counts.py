"""Parses a count or a distance, with the limits that it is compared with.

A count becomes a quantifier: `|{y : R(x, y)}| = 2`, `Σ_j M_ij ≤ 1`, `|A ∩ B| is odd`. A distance
becomes two comparisons: `|x - y| <= 2` is `x - y <= 2 & y - x <= 2`.
"""

import re
from dataclasses import replace
from typing import NamedTuple

from streamgen.logic.read import advice
from streamgen.logic.read.binders import read_variables
from streamgen.logic.read.calls import GroupReader, read_generator
from streamgen.logic.read.expressions import note_uses, read_sum
from streamgen.logic.read.items import (
    Binder,
    Call,
    Compared,
    Group,
    Item,
    Sum,
    Word,
    joined,
    negated,
)
from streamgen.logic.read.quantifiers import counting, residue
from streamgen.logic.read.scanner import Scanner
from streamgen.logic.read.sets import OPERATION, new_element, read_members
from streamgen.logic.read.spellings import (
    COMPARISON,
    CONGRUENT,
    MODULO,
    NUMBER_WORD,
    SUCH_THAT,
    UNEQUAL,
    Op,
    bound_of,
    commands,
    comparison_of,
    mirrored,
    number_of,
    words,
)
from streamgen.logic.syntax import Comparison

_SIGMA = rf"(?:[∑Σ]|{commands('sum')}|sum(?=_))(?:\\limits)?"
_BOUND = (
    r"\b(?i:(?:is|equals)\s+(?:exactly\s+|at\s+(?P<how>most|least)\s+)?)"
    rf"(?P<k>[0-9]+\b|{NUMBER_WORD})"
)
_RESIDUE = (
    rf"(?:\bis\s+(?P<negated>not\s+)?(?:even|odd)\b"
    rf"|(?:\bis|=|{CONGRUENT}|(?P<unequal>{UNEQUAL}|≢))\s*(?P<rest>[0-9]+)\s*{MODULO})"
)
_REMAINDER = rf"{MODULO}\s*(?:==?|(?P<unequal>{UNEQUAL}))\s*(?P<rest>[0-9]+)\b"
_BAR = r"\||\\[lr]vert\b"
_NEIGHBOURS = rf"(?:{_BAR})(?=\s*\w+[(\[]\w+[)\]]\s*(?:{_BAR}))|(?:sum|len)\((?=\w+\[)"
_COMBINED = rf"(?:{_BAR})(?=[\w\s()\[\]]+(?:{OPERATION}))"
_NAMED = rf"(?:{_BAR})\s*\w+\s*(?:{_BAR})\s*"
_SUM = r"[\w\s()\[\]{}^+]+"
_DISTANCE = (
    rf"(?:\||\\lvert)(?={_SUM}(?:[-−]{_SUM})+(?:\||\\rvert))|(?i:abs)\s*\((?={_SUM}[-−]{_SUM})"
)
_LEADING = rf"(?P<k>[0-9]+)\s*(?P<sign>{COMPARISON})"
_LIMIT = (
    rf"(?P<sign>{COMPARISON})\s*(?:(?P<k>[0-9]+)|(?P<size>n)(?:\s*[-−]\s*(?P<less>[0-9]+))?)"
    rf"(?![\w.]\w|[\w(]|\s*(?:[+*/^]|[-−](?![->])|\\[bp]?mod|\(?\s*mod\b|%))"
)


class _Limit(NamedTuple):
    """A comparison with k, or with n - k."""

    comparison: Comparison
    k: int
    is_from_n: bool = False


def read_count(scanner: Scanner, read_group: GroupReader) -> Item | None:
    """Read the count or the distance that starts here, if any. `1 <= … <= 2` has two limits."""
    at, start = scanner.at, scanner.last_end
    binder, limits = Binder("E", [], at), []
    if scanner.take(words("(?:the )?number of")):
        return _read_worded_count(scanner, read_group, binder)
    if leading := scanner.take(_LEADING):
        limits.append(_Limit(mirrored(comparison_of(leading["sign"])), number_of(leading["k"])))
    if opening := scanner.take(_DISTANCE):
        inside = read_sum(scanner)
        scanner.expect(r"\)" if "(" in opening[0] else r"\||\\rvert", "the end of the distance")
        limits += _read_limit(scanner)
        if not limits or any(limit.is_from_n for limit in limits):
            raise scanner.source.unsupported(at, advice.DISTANCE_WITHOUT_NUMBER)
        parts = [_distance(scanner, inside, limit, at) for limit in limits]
    elif body := _read_counted(scanner, read_group, binder):
        if len(binder.variables) > 1:
            raise scanner.source.unsupported(at, advice.COUNT_OF_PAIRS)
        if not limits and (parity := scanner.take(_RESIDUE) or scanner.take(_REMAINDER)):
            return _with_residue(scanner, binder, body, parity)
        limits += _read_limit(scanner)
        if not limits:
            raise scanner.source.unsupported(at, advice.COUNT_WITHOUT_NUMBER)
        parts = [_limited(scanner, binder, body, limit) for limit in limits]
    else:
        scanner.move_to(start)
        return None
    return joined(parts, Op.AND, at) if len(parts) > 1 else parts[0]


def _read_limit(scanner: Scanner) -> list[_Limit]:
    """Read the next comparison, if it is with a number k or with n - k."""
    found = scanner.sees(_LIMIT)
    if not found or (found["size"] and "n" in scanner.notes.variables):
        return []
    scanner.move_to(found.end())
    k = number_of(found["k"] or found["less"] or "0")
    return [_Limit(comparison_of(found["sign"]), k, bool(found["size"]))]


def _read_counted(scanner: Scanner, read_group: GroupReader, binder: Binder) -> Item | None:
    """Put the variable of a count into the binder, and return the formula that it must satisfy."""
    at = scanner.at
    body: Item
    if scanner.take(_SIGMA):
        read_variables(scanner, binder, is_enclosed=True)
        scanner.take(r"\^\s*(?:\{\s*[nN]\s*\}|[nN])")
        # A summand is an entry, or a formula in Iverson's brackets.
        if not (bracket := scanner.sees(r"\[")):
            return _read_entries(scanner)
        with scanner.brackets():
            return read_group(scanner, bracket.start())
    if opening := scanner.take(rf"(?:{_BAR}|♯)\s*(?=\{{)"):
        with scanner.brackets():
            read_variables(scanner, binder)
            colon = rf"[:|]|\\(?:mid|colon|middle\s*\|)|{SUCH_THAT}"
            scanner.expect(colon, "a colon", "write the set as {y : R(x, y)}")
            body = read_group(scanner, at)
        if "♯" not in opening[0]:
            scanner.expect(_BAR, "a closing bar")
        return body
    if scanner.take(r"(?i:count)(?=\(\s*\w+(?:\s+in\s+\w+)?\s*[:|])"):
        with scanner.brackets():
            read_variables(scanner, binder)
            scanner.take("[:|]")
            return read_group(scanner, at)
    if call := scanner.take(r"(?:sum|len)(?=\((?!\w+\[\w+\]\))(?![\w\s,]*\)))"):
        with scanner.brackets():
            return read_generator(scanner, read_group, binder, call[0] == "len")
    # `|N(x)|`, `|A ∩ B|` and `|A| is even` are counts, and not cardinality constraints.
    has_residue = scanner.sees(_NAMED + _RESIDUE) or scanner.sees(_NAMED + _REMAINDER)
    if not scanner.take(_BAR if has_residue else f"{_NEIGHBOURS}|{_COMBINED}"):
        return None
    binder.variables.append(new_element(scanner))
    body = read_members(scanner, (binder.variables[0],))
    scanner.expect(rf"{_BAR}|\)", "a closing bar")
    return body


def _read_entries(scanner: Scanner) -> Item:
    """Read a product of entries that are 0 or 1, as their conjunction."""
    at = scanner.at
    (_, factors), *others = read_sum(scanner)
    entries = [scanner.notes.add_predicate(each) for each in factors if isinstance(each, Call)]
    if others or len(entries) < len(factors):
        reason = "only entries that are 0 or 1, or their product, can be summed, as in Σ_j M_ij = 1"
        raise scanner.source.unsupported(at, reason)
    return joined(entries, Op.AND, at)


def _read_worded_count(scanner: Scanner, read_group: GroupReader, binder: Binder) -> Item:
    """Read what follows `the number of`, such as `y with R(x, y) is at most 2`."""
    scanner.take(words("elements", "vertices", "nodes", "points"))
    read_variables(scanner, binder)
    has_condition = scanner.take(SUCH_THAT)
    bound = re.compile(f"{_RESIDUE}|{_BOUND}").search(scanner.text, scanner.at)
    if len(binder.variables) > 1 or not (has_condition and bound):
        reason = "write the number of y with R(x, y) is 2, with one variable and a whole number"
        raise scanner.source.unsupported(binder.at, reason)
    condition = Scanner(scanner.notes, scanner.text, scanner.at, bound.start())
    condition.depth = scanner.depth + 1
    scanner.notes.check_depth(binder.at, condition.depth)
    body = read_group(condition, binder.at)
    if condition.sees("."):
        raise condition.unexpected("is", "the number is compared within the same brackets")
    scanner.move_to(bound.end())
    if not bound["k"]:
        return _with_residue(scanner, binder, body, bound)
    return _limited(scanner, binder, body, _Limit(bound_of(bound["how"]), number_of(bound["k"])))


def _limited(scanner: Scanner, binder: Binder, body: Item, limit: _Limit) -> Group:
    """Build a counting quantifier. There are n - k witnesses exactly if k elements fail."""
    at, comparison = binder.at, limit.comparison
    if limit.is_from_n:
        body = negated(joined([*binder.conditions, body], Op.AND, at), at)
        binder, comparison = replace(binder, conditions=[]), mirrored(comparison)
    return Group([replace(binder, quantifier=counting(scanner, at, comparison, limit.k)), body], at)


def _with_residue(scanner: Scanner, binder: Binder, body: Item, found: re.Match[str]) -> Item:
    k = number_of(found["rest"]) if found["rest"] else int(found[0].endswith("odd"))
    binder.quantifier = residue(scanner.notes, found.start(), k, found["modulus"] or "2")
    group = Group([binder, body], binder.at)
    is_negated = found["unequal"] or found.groupdict().get("negated")
    return negated(group, binder.at) if is_negated else group


def _distance(scanner: Scanner, inside: Sum, limit: _Limit, at: int) -> Group:
    sides = inside, [(-sign, factors) for sign, factors in inside]
    plain = "=" if limit.comparison == "!=" else limit.comparison
    number: Sum = [(1, [Word(str(limit.k), at)])]
    both = [note_uses(scanner, Compared(side, plain, number, at)) for side in sides]
    distance = joined(both, Op.AND if "<" in plain else Op.OR, at)
    return negated(distance, at) if limit.comparison == "!=" else distance
