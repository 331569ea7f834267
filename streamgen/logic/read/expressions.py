"""Reads what stands on either side of a comparison: names, applications and their sums."""

import re
import unicodedata
from contextlib import nullcontext

from streamgen.logic.glued import unglue
from streamgen.logic.read import advice
from streamgen.logic.read.items import Call, Products, Shift, Word, height_of
from streamgen.logic.read.scanner import Scanner
from streamgen.logic.read.source import plain_name
from streamgen.logic.read.spellings import ARGUMENT, MODULO, NAME, OFFSET, OPEN, commands, number_of

TRUTH = rf"(?P<true>⊤|{commands('top')}|(?i:true)\b(?!\())|⊥|{commands('bot')}|(?i:false)\b(?!\()"
_TIMES = rf"[*·×]|{commands('cdot', 'times')}"
_CIRCLE = r"∘|\\circ\b"
_RAISED = "⁻⁰¹²³⁴-⁹"
POWER = rf"[{_RAISED}]+|\^\s*(?:[-−]?[0-9]+|\{{\s*[-−]?[0-9]+\s*\}}|\([-−]?[0-9]+\))"
COMPOSITION = (
    rf"(?:\(\s*\\?\w+\s*(?:(?:{_CIRCLE})\s*\\?\w+\s*)+\)"
    rf"|(?P<base>\\?[^\W\d{_RAISED}][^\W{_RAISED}]*)(?P<power>{POWER}))(?=\s*[(\[])"
)


def read_sum(scanner: Scanner) -> Products:
    products: Products = []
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
    """`M_{ij} M_{ji}`, without a sign of multiplication."""
    is_indexed = isinstance(last, Call) and "_" in last.glued
    return is_indexed and not scanner.is_on_new_line and bool(scanner.sees(r"[^\W\d]_\{?\w"))


def read_term(scanner: Scanner) -> Word | Call:
    """A variable, a number, or a name with its arguments."""
    if truth := scanner.take(TRUTH):
        return Word(str(int(bool(truth["true"]))), truth.start())
    if number := scanner.take_word(r"[0-9]+\b(?!\.[0-9])"):
        return number
    if composed := scanner.take(COMPOSITION):
        return _read_composed(scanner, composed)
    name = scanner.take_word(NAME)
    if name is None:
        raise scanner.unexpected("a formula")
    return _read_attribute(scanner, name) or _read_call(scanner, name)


def _read_composed(scanner: Scanner, composed: re.Match[str]) -> Word | Call:
    """`(f ∘ g)(x)` and `f^3(x)`, as the applications that they stand for."""
    at = composed.start()
    if composed["base"]:
        power = unicodedata.normalize("NFKC", composed["power"])
        times = number_of(re.sub(r"\D", "", power) or "0")
        if not times or re.search("[-−]", power):
            raise scanner.source.unsupported(at, advice.no_inverse(plain_name(composed["base"])))
        scanner.notes.check_depth(at, times)
        names = [composed["base"]] * times
    else:
        names = re.findall(r"\w+", re.sub(_CIRCLE, " ", composed[0]))
    *outer, inner = (Word(plain_name(name), at) for name in names)
    term = _read_call(scanner, inner)
    scanner.notes.check_depth(at, len(outer) + height_of(term))
    note_function(scanner, term)
    for name in reversed(outer):
        term = Call(name, (term,))
        note_function(scanner, term)
    return term


def _read_attribute(scanner: Scanner, owner: Word) -> Word | Call | None:
    """`x.red` and `x.likes(y)` are of x, and `G.has_edge(x, y)` is just `has_edge(x, y)`."""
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
    glued = None if notes.is_wfomc else _unglue(name, notes.variables)
    is_apart = scanner.at > scanner.last_end
    is_list = scanner.sees(r"[(\[{]\s*(?:\w+'*\s*(?:,\s*\w+'*\s*)*)?[)\]}]")
    if not scanner.sees(OPEN) or (is_apart and scanner.is_on_new_line and not is_list):
        return glued or name
    if is_apart and scanner.sees(MODULO):
        return glued or name
    if glued and "_" in name.text:
        written = f"{glued.name.text}({', '.join(_text(a) for a in glued.arguments)}, …)"
        notes.doubt(
            name.at,
            f"{name.text} is read as the name of a predicate, and its subscript as no argument; "
            f"write {written} if it is one",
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


def _text(term: Word | Call) -> str:
    return term.text if isinstance(term, Word) else term.name.text


def _read_arguments(scanner: Scanner) -> list[Word | Call]:
    arguments: list[Word | Call] = []
    while not (not arguments and scanner.is_at_close and not scanner.sees(r"\Z")):
        arguments.append(_read_argument(scanner))
        if not scanner.take(","):
            if not scanner.sees(r"[)\]}]"):
                raise scanner.unexpected("a comma or a closing bracket")
            break
    return arguments


def _read_argument(scanner: Scanner) -> Word | Call:
    """An element, perhaps shifted: `i + 1`, `i - 1 mod n`, `(i + 1) % n`, `i % n + 1`."""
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
        function = read_term(scanner)
        note_function(scanner, function)
        return function
    if name := scanner.take_word(ARGUMENT):
        return name
    raise scanner.unexpected("a variable")


def _unglue(name: Word, variables: set[str]) -> Call | None:
    text = name.text.replace(" ", "")
    parts = unglue(text, variables)
    if parts is None:
        return None
    return Call(Word(parts[0], name.at), tuple(Word(each, name.at) for each in parts[1]), text)


def note_function(scanner: Scanner, term: Word | Call) -> None:
    if isinstance(term, Call):
        scanner.notes.functions.setdefault(term.name.text, term.name)
