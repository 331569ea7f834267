"""Parses terms, their sums and their comparisons: `f(x)`, `y ≡ x + 1 (mod n)`."""

import re
import unicodedata
from contextlib import nullcontext
from dataclasses import replace

from streamgen.logic.glued import unglue
from streamgen.logic.read import advice
from streamgen.logic.read.items import (
    Call,
    Compared,
    Item,
    Shift,
    Sum,
    Word,
    height_of,
    joined,
    negated,
    terms_of,
)
from streamgen.logic.read.scanner import Scanner
from streamgen.logic.read.source import plain_name, word_of
from streamgen.logic.read.spellings import (
    ARGUMENT,
    CLOSE,
    COMPARISON,
    CONGRUENT,
    MEMBER,
    MODULO,
    NAME,
    OFFSET,
    OPEN,
    ORDER,
    Op,
    commands,
    comparison_of,
    number_of,
    words,
)
from streamgen.logic.syntax import Comparison

TRUTH = rf"(?P<true>⊤|{commands('top')}|(?i:true)\b(?!\())|⊥|{commands('bot')}|(?i:false)\b(?!\()"
_TIMES = rf"[*·×]|{commands('cdot', 'times')}"
_CIRCLE = r"∘|\\circ\b"
_RAISED = "⁻⁰¹²³⁴-⁹"
POWER = rf"[{_RAISED}]+|\^\s*(?:[-−]?[0-9]+|\{{\s*[-−]?[0-9]+\s*\}}|\([-−]?[0-9]+\))"
COMPOSITION = (
    rf"(?:\(\s*\\?\w+\s*(?:(?:{_CIRCLE})\s*\\?\w+\s*)+\)"
    rf"|(?P<base>\\?[^\W\d{_RAISED}][^\W{_RAISED}]*)(?P<power>{POWER}))(?=\s*[(\[])"
)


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
_CYCLICALLY = words("cyclically", "(?:a?round|on) (?:the|a) circle")
_SIGNED = r"[-−]?\s*\w+(?:\s*[-−+]\s*\w+)?"
_LISTED = rf"(?:{MEMBER})\s*(?=\{{\s*{_SIGNED}(?:\s*,\s*{_SIGNED})*\s*\}})"


def read_sum(scanner: Scanner) -> Sum:
    products: Sum = []
    sign = -1 if scanner.take(r"[-−](?=\s*[0-9])") else 1
    while True:
        factors = [read_term(scanner)]
        while scanner.take(_TIMES) or _sees_factor(scanner, factors[-1]):
            factors.append(read_term(scanner))
        products.append((sign, factors))
        operator = None if scanner.is_on_new_line else scanner.take(r"\+|[-−](?![->])")
        if not operator:
            return products
        sign = 1 if operator[0] == "+" else -1


def _sees_factor(scanner: Scanner, last: Word | Call) -> bool:
    """Tell whether a factor follows without a sign of multiplication, as in `M_{ij} M_{ji}`."""
    is_indexed = isinstance(last, Call) and "_" in last.glued
    return is_indexed and not scanner.is_on_new_line and bool(scanner.sees(r"[^\W\d]_\{?\w"))


def read_term(scanner: Scanner) -> Word | Call:
    """Read a variable, a number, or a name with its arguments."""
    if truth := scanner.take(TRUTH):
        return Word(str(int(bool(truth["true"]))), truth.start())
    if number := scanner.take_word(r"[0-9]+\b(?!\.[0-9])"):
        return number
    if composed := scanner.take(COMPOSITION):
        return _read_composed(scanner, composed)
    name = word_of(scanner.expect(NAME, "a formula"))
    return _read_attribute(scanner, name) or _read_call(scanner, name)


def _read_composed(scanner: Scanner, composed: re.Match[str]) -> Word | Call:
    """Expand `(f ∘ g)(x)` and `f^3(x)` into nested applications."""
    at = composed.start()
    if composed["base"]:
        power = unicodedata.normalize("NFKC", composed["power"])
        times = number_of(re.sub(r"\D", "", power) or "0")
        if not times or re.search("[-−]", power):
            f = plain_name(composed["base"])
            reason = f"a power of a function is a positive number; {f}^-1(x) = y is {f}(y) = x"
            raise scanner.source.unsupported(at, reason)
        scanner.notes.check_depth(at, times)
        names = [composed["base"]] * times
    else:
        names = re.findall(r"\w+", re.sub(_CIRCLE, " ", composed[0]))
    *outer, inner = (Word(plain_name(name), at) for name in names)
    term = _read_call(scanner, inner)
    scanner.notes.check_depth(at, len(outer) + height_of(term))
    for name in reversed(outer):
        term = Call(name, (scanner.notes.add_function(term),))
    return scanner.notes.add_function(term)


def _read_attribute(scanner: Scanner, owner: Word) -> Word | Call | None:
    """Read `x.likes(y)` as `likes(x, y)`, and `G.has_edge(x, y)` as `has_edge(x, y)`."""
    if scanner.at > scanner.last_end or not scanner.take(r"\.(?=[a-z]\w)(?!forall|exists)"):
        return None
    with scanner.deeper():
        term = read_term(scanner)
    if owner.text not in scanner.notes.variables:
        scanner.notes.check_owner(term if isinstance(term, Word) else term.name, owner.text)
        return term
    if isinstance(term, Word):
        return Call(term, (owner,))
    return Call(term.name, (owner, *term.arguments))


def _read_call(scanner: Scanner, name: Word) -> Word | Call:
    notes = scanner.notes
    glued, text = None, name.text.replace(" ", "")
    stem, letters = (not notes.is_wfomc and unglue(text, notes.variables)) or ("", ())
    if stem:
        glued = Call(Word(stem, name.at), tuple(Word(each, name.at) for each in letters), text)
    is_apart = scanner.at > scanner.last_end
    is_list = scanner.sees(r"[(\[{]\s*(?:\w+'*\s*(?:,\s*\w+'*\s*)*)?[)\]}]")
    is_separate = is_apart and ((scanner.is_on_new_line and not is_list) or scanner.sees(MODULO))
    if is_separate or not scanner.sees(OPEN):
        return glued or name
    if glued and "_" in name.text:
        notes.warn(
            name.at,
            f"{name.text} is read as the name of a predicate, and its subscript as no argument; "
            f"write {stem}({', '.join(letters)}, …) if it is one",
        )
    if name.text.endswith("_") and scanner.sees(r"\{"):
        name = Word(name.text[:-1], name.at)  # A_{i+1}
    arguments: list[Word | Call] = []
    while not arguments or (scanner.at == scanner.last_end and scanner.sees(r"\[")):
        with scanner.brackets():
            arguments += _read_arguments(scanner)
        if not arguments:
            break
    return Call(name, tuple(arguments))


def _read_arguments(scanner: Scanner) -> list[Word | Call]:
    if scanner.is_at_close and not scanner.sees(r"\Z"):
        return []
    arguments = [_read_argument(scanner)]
    while scanner.take(","):
        arguments.append(_read_argument(scanner))
    if not scanner.sees(CLOSE):
        raise scanner.unexpected("a comma or a closing bracket")
    return arguments


def _read_argument(scanner: Scanner) -> Word | Call:
    """Read an element, perhaps shifted: `i + 1`, `i - 1 mod n`, `(i + 1) % n`, `i % n + 1`."""
    is_bracketed = scanner.sees(r"\(") and not scanner.sees(COMPOSITION)
    with scanner.brackets() if is_bracketed else nullcontext():
        element = _read_element(scanner)
        at = scanner.at
        wrapped = scanner.take(rf"{MODULO}(?=\s*\+\s*1\b)")
        offset = scanner.take(OFFSET)
    modulo = wrapped or (offset and scanner.take(MODULO))
    if (modulo and modulo["modulus"] != "n") or scanner.sees(rf"[-−+*/]\s*\w|{MODULO}"):
        raise scanner.source.unsupported(at, advice.ARITHMETIC_IN_ARGUMENT)
    if not offset:
        return element
    shift = Shift(number_of(offset[2]) * (1 if offset[1] == "+" else -1), bool(modulo))
    return Call(Word(str(shift), at), (element,), shift=shift)


def _read_element(scanner: Scanner) -> Word | Call:
    if scanner.sees(rf"(?:{NAME})\s*[(\[]") or scanner.sees(COMPOSITION):
        return scanner.notes.add_function(read_term(scanner))
    return word_of(scanner.expect(ARGUMENT, "a variable"))


def read_comparisons(scanner: Scanner, left: Sum) -> Item | None:
    """Read the comparison that follows a sum, if any. `1 < x < n` is a conjunction of two."""
    at = scanner.at
    if scanner.sees(rf"(?:{CONGRUENT}|≢)[-−+\w\s]*(?:\(\w+\)[-−+\w\s]*)?{MODULO}"):
        is_negated = scanner.take("≢") or not scanner.take(CONGRUENT)
        return _read_right(scanner, left, "!=" if is_negated else "=", at)
    if modulo := scanner.take(rf"{MODULO}\s*(?P<sign>==?|!=|≠)"):
        rest = _read_right(scanner, left, "=" if modulo["sign"][0] == "=" else "!=", at)
        return replace(rest, modulus=modulo["modulus"])
    if member := scanner.take(_LISTED):
        with scanner.brackets():
            cases = [_read_right(scanner, left, "=", at)]
            while scanner.take(","):
                cases.append(_read_right(scanner, left, "=", at))
        listed = joined(cases, Op.OR, at)
        return negated(listed, at) if member["out"] else listed
    parts: list[Compared] = []
    while not scanner.is_past_operand and (sign := scanner.take(ORDER if parts else COMPARISON)):
        parts.append(_read_right(scanner, left, comparison_of(sign[0]), sign.start()))
        left = parts[-1].right
        if parts[-1].comparison in ("=", "!="):
            break
    return joined(parts, Op.AND, at) if len(parts) > 1 else next(iter(parts), None)


def read_worded(scanner: Scanner, subject: Word | Call) -> Item | None:
    at, left = scanner.at, [(1, [subject])]
    for sign, spelling in _NEXT.items():
        if scanner.take(spelling):
            right: Sum = [(1, [read_term(scanner)]), (sign, [Word("1", at)])]
            modulus = "n" if scanner.take(_CYCLICALLY) else None
            return note_uses(scanner, Compared(left, "=", right, at, modulus))
    for comparison, spelling in _WORDED.items():
        if scanner.take(spelling):
            return _read_right(scanner, left, comparison, at)
    return None


def _read_right(scanner: Scanner, left: Sum, comparison: Comparison, at: int) -> Compared:
    with scanner.brackets() if scanner.sees(rf"\([-−+\w\s]+\)\s*{MODULO}") else nullcontext():
        right = read_sum(scanner)
    modulo = None if scanner.is_on_new_line else scanner.take(rf"{MODULO}(?!\w)")
    return note_uses(scanner, Compared(left, comparison, right, at, modulo and modulo["modulus"]))


def note_uses(scanner: Scanner, comparison: Compared) -> Compared:
    """Note f as a function in `f(x) = y`, and A as a predicate in `A(x) = 1`."""
    terms = terms_of(comparison)
    has_variable = any(map(scanner.notes.is_variable, terms))
    is_arithmetic = len(terms) > 2 or any(isinstance(term, Word) for term in terms)
    for term in terms:
        if has_variable:
            scanner.notes.add_function(term)
        elif is_arithmetic and isinstance(term, Call):
            scanner.notes.add_predicate(term)
    return comparison


def looks_like_variable(name: str) -> bool:
    return bool(re.fullmatch(r"[^\W\d](?:_?\d+)?'*", name))


def as_pair(word: Word, variables: set[str]) -> tuple[Word, Word] | None:
    """Split a word such as `uv` into two variables, if that is what it is."""
    if len(word.text) != 2 or word.text in variables or not variables.issuperset(word.text):
        return None
    return Word(word.text[0], word.at), Word(word.text[1], word.at + 1)
