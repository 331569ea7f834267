"""Reads comparisons in signs and in words: `x < y`, `y ≡ x + 1 (mod n)`, `|x - y| = 2`."""

from dataclasses import replace

from streamgen.logic.read.expressions import note_function, read_sum, read_term
from streamgen.logic.read.items import Call, Compared, Item, Products, Word, joined, negated
from streamgen.logic.read.scanner import Scanner
from streamgen.logic.read.spellings import (
    COMPARISON,
    CONGRUENT,
    MODULO,
    ORDER,
    Link,
    comparison_of,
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
_ELEMENT = r"\w+(?:\(\w+\))?"
_DISTANCE = (
    rf"(?:\||\\lvert|(abs\())\s*(?={_ELEMENT}\s*[-−]\s*{_ELEMENT}\s*(?(1)\)|(?:\||\\rvert)))"
)


def read_comparisons(scanner: Scanner, left: Products) -> Item | None:
    """What compares a sum that has been read, if anything does. `1 < x < n` is two."""
    at = scanner.at
    if scanner.sees(rf"(?:{CONGRUENT}|≢)[-−+\w\s]*(?:\(\w+\)[-−+\w\s]*)?{MODULO}"):
        is_denied = scanner.take("≢") or not scanner.take(CONGRUENT)
        return _read_right(scanner, left, "!=" if is_denied else "=", at)
    if modulo := scanner.take(rf"{MODULO}\s*(?P<sign>==?|!=|≠)"):
        rest = _read_right(scanner, left, "=" if modulo["sign"][0] == "=" else "!=", at)
        return replace(rest, modulus=modulo["modulus"])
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


def read_distance(scanner: Scanner) -> Item | None:
    at, start = scanner.at, scanner.last_end
    if not scanner.take(_DISTANCE):
        return None
    inside = read_sum(scanner)
    scanner.take(r"\)|\||\\rvert")
    sign = scanner.take(COMPARISON)
    comparison = sign and comparison_of(sign[0])
    number = scanner.take_word(r"[0-9]+\b")
    if not (comparison and number) or scanner.sees(rf"[-−+*/]\s*\w|{MODULO}"):
        scanner.move_to(start)
        raise scanner.source.unsupported(at, "a distance is compared with a number: |x - y| <= 2")
    sides = inside, [(-sign, factors) for sign, factors in inside]
    plain = "=" if comparison == "!=" else comparison
    both = [note_uses(scanner, Compared(side, plain, [(1, [number])], at)) for side in sides]
    distance = joined(both, Link.AND if "<" in plain else Link.OR, at)
    return negated(distance, at) if comparison == "!=" else distance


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
