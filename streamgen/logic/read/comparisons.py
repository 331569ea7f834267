"""Reads comparisons in signs and in words: `x < y`, `y ≡ x + 1 (mod n)`, `|x - y| = 2`."""

from dataclasses import replace
from typing import NamedTuple

from streamgen.logic.read.expressions import note_function, read_sum, read_term
from streamgen.logic.read.items import Call, Compared, Item, Products, Word, joined, negated
from streamgen.logic.read.scanner import Scanner
from streamgen.logic.read.spellings import (
    COMPARISON,
    CONGRUENT,
    MEMBER,
    MODULO,
    ORDER,
    Link,
    comparison_of,
    mirrored,
    number_of,
    words,
)
from streamgen.logic.syntax import Comparison

_LESS, _MORE = "(?:less|smaller) than", "(?:greater|larger) than"
_WORDED: dict[Comparison, str] = {
    "<=": words(f"is {_LESS} or equal to", "is at most", "leq?"),
    ">=": words(f"is {_MORE} or equal to", "is at least", "geq?"),
    "<": words(f"(?:is )?{_LESS}", "(?:is |comes )?before", "precedes", "lt"),
    ">": words(f"(?:is )?{_MORE}", "(?:is |comes )?after", "gt"),
    "=": words("equals", "eq", "is equal to", "is the same as"),
    "!=": words(
        "neq?", "does not equal", "is not equal to", "(?:is (?:different|distinct)|differs) from"
    ),
}
_JUST = "(?:immediately|directly|right|just)"
_NEXT = {
    1: words(f"(?:is|comes) {_JUST} after", f"{_JUST} follows"),
    -1: words(f"(?:is|comes) {_JUST} before", f"{_JUST} precedes"),
}
_CIRCLE = words("cyclically", "(?:a?round|on) (?:the|a) circle")
_SUM = r"[\w\s()\[\]{}^+]+"
_DISTANCE = (
    rf"(?:\||\\lvert)(?={_SUM}(?:[-−]{_SUM})+(?:\||\\rvert))|(?i:abs)\s*\((?={_SUM}[-−]{_SUM})"
)
_LEADING = rf"(?P<k>[0-9]+)\s*(?P<sign>{COMPARISON})"
_LIMIT = (
    rf"(?P<sign>{COMPARISON})\s*(?:(?P<k>[0-9]+)|(?P<size>n)(?:\s*[-−]\s*(?P<less>[0-9]+))?)"
    rf"(?![\w.]\w|[\w(]|\s*(?:[+*/^]|[-−](?![->])|\\[bp]?mod|\(?\s*mod\b|%))"
)
_SIGNED = r"[-−]?\s*\w+(?:\s*[-−+]\s*\w+)?"
_LISTED = rf"(?:{MEMBER})\s*(?=\{{\s*{_SIGNED}(?:\s*,\s*{_SIGNED})*\s*\}})"


class Limit(NamedTuple):
    """A comparison with k, or with n - k."""

    comparison: Comparison
    k: int
    is_from_n: bool = False


def read_comparisons(scanner: Scanner, left: Products) -> Item | None:
    """What compares a sum that has been read, if anything does. `1 < x < n` is two."""
    at = scanner.at
    if scanner.sees(rf"(?:{CONGRUENT}|≢)[-−+\w\s]*(?:\(\w+\)[-−+\w\s]*)?{MODULO}"):
        is_denied = scanner.take("≢") or not scanner.take(CONGRUENT)
        return _read_right(scanner, left, "!=" if is_denied else "=", at)
    if modulo := scanner.take(rf"{MODULO}\s*(?P<sign>==?|!=|≠)"):
        rest = _read_right(scanner, left, "=" if modulo["sign"][0] == "=" else "!=", at)
        return replace(rest, modulus=modulo["modulus"])
    if member := scanner.take(_LISTED):
        with scanner.brackets():
            cases = [_read_right(scanner, left, "=", at)]
            while scanner.take(","):
                cases.append(_read_right(scanner, left, "=", at))
        listed = joined(cases, Link.OR, at)
        return negated(listed, at) if member["out"] else listed
    parts: list[Compared] = []
    while not scanner.is_past_operand and (sign := scanner.take(ORDER if parts else COMPARISON)):
        parts.append(_read_right(scanner, left, comparison_of(sign[0]) or "=", sign.start()))
        left = parts[-1].right
        if parts[-1].comparison in ("=", "!="):
            break
    return joined(parts, Link.AND, at) if len(parts) > 1 else next(iter(parts), None)


def read_worded(scanner: Scanner, subject: Word | Call) -> Item | None:
    at, left = scanner.at, [(1, [subject])]
    for sign, spelling in _NEXT.items():
        if scanner.take(spelling):
            right: Products = [(1, [read_term(scanner)]), (sign, [Word("1", at)])]
            modulus = "n" if scanner.take(_CIRCLE) else None
            return note_uses(scanner, Compared(left, "=", right, at, modulus))
    for comparison, spelling in _WORDED.items():
        if scanner.take(spelling):
            return _read_right(scanner, left, comparison, at)
    return None


def read_leading_limit(scanner: Scanner) -> list[Limit]:
    """The `1 <=` of `1 <= |x - y| <= 2`, as a limit on what follows it."""
    found = scanner.take(_LEADING)
    if not found:
        return []
    return [Limit(mirrored(comparison_of(found["sign"]) or "="), number_of(found["k"]))]


def read_limit(scanner: Scanner) -> list[Limit]:
    """The comparison that comes next, if it is with a number, or with n less a number."""
    found = scanner.sees(_LIMIT)
    if not found or (found["size"] and "n" in scanner.notes.variables):
        return []
    scanner.move_to(found.end())
    k = number_of(found["k"] or found["less"] or "0")
    return [Limit(comparison_of(found["sign"]) or "=", k, bool(found["size"]))]


def read_distance(scanner: Scanner) -> Item | None:
    at, start = scanner.at, scanner.last_end
    limits = read_leading_limit(scanner)
    if not (opening := scanner.take(_DISTANCE)):
        scanner.move_to(start)
        return None
    inside = read_sum(scanner)
    if not scanner.take(r"\)" if opening[0].endswith("(") else r"\||\\rvert"):
        raise scanner.unexpected("the end of the distance")
    limits += read_limit(scanner)
    if not limits or any(limit.is_from_n for limit in limits):
        raise scanner.source.unsupported(at, "a distance is compared with a number: |x - y| <= 2")
    parts = [_distance(scanner, inside, limit, at) for limit in limits]
    return joined(parts, Link.AND, at) if len(parts) > 1 else parts[0]


def _distance(scanner: Scanner, inside: Products, limit: Limit, at: int) -> Item:
    sides = inside, [(-sign, factors) for sign, factors in inside]
    plain = "=" if limit.comparison == "!=" else limit.comparison
    number: Products = [(1, [Word(str(limit.k), at)])]
    both = [note_uses(scanner, Compared(side, plain, number, at)) for side in sides]
    distance = joined(both, Link.AND if "<" in plain else Link.OR, at)
    return negated(distance, at) if limit.comparison == "!=" else distance


def _read_right(scanner: Scanner, left: Products, comparison: Comparison, at: int) -> Compared:
    if scanner.sees(rf"\([-−+\w\s]+\)\s*{MODULO}"):
        with scanner.brackets():
            right = read_sum(scanner)
    else:
        right = read_sum(scanner)
    modulo = None if scanner.is_on_new_line else scanner.take(rf"{MODULO}(?!\w)")
    return note_uses(scanner, Compared(left, comparison, right, at, modulo and modulo["modulus"]))


def note_uses(scanner: Scanner, comparison: Compared) -> Compared:
    """What is compared with a variable is a function, and what is with a number a predicate."""
    terms = [term for _, factors in comparison.left + comparison.right for term in factors]
    has_variable = any(map(scanner.notes.is_variable, terms))
    is_arithmetic = len(terms) > 2 or any(isinstance(term, Word) for term in terms)
    for term in terms:
        if has_variable:
            note_function(scanner, term)
        elif is_arithmetic and isinstance(term, Call):
            scanner.notes.predicates.add(term.name.text)
    return comparison
