"""Reads what stands on either side of a comparison: names, applications and their sums."""

import re

from streamgen.logic.glued import unglue
from streamgen.logic.read.advice import SHIFTED_ARGUMENT
from streamgen.logic.read.items import Call, Products, Word
from streamgen.logic.read.scanner import Scanner
from streamgen.logic.read.source import plain_name
from streamgen.logic.read.spellings import ARGUMENT, MODULO, NAME, OPEN, commands

TRUTH = rf"(?P<true>⊤|{commands('top')}|(?i:true)\b(?!\())|⊥|{commands('bot')}|(?i:false)\b(?!\()"
_TIMES = rf"[*·×]|{commands('cdot', 'times')}"
COMPOSITION = (
    r"(?:\(\s*\\?\w+\s*(?:∘|\\circ\b)\s*\\?\w+\s*\)|\\?[^\W\d²]+(?:²|\^2|\^\{2\}))(?=\s*\()"
)


def read_sum(scanner: Scanner) -> Products:
    products: Products = []
    sign = 1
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
        names = re.findall(r"\w+", re.sub(r"\\circ|\^.*|²", " ", composed[0]))
        outer, inner = (Word(plain_name(name), composed.start()) for name in (names[0], names[-1]))
        argument = _read_call(scanner, inner)
        note_function(scanner, argument)
        return Call(outer, (argument,))
    name = scanner.take_word(rf"{NAME}|\\(?:sigma|pi|tau|phi|varphi|rho)_\{{?\w\}}?")
    if name is None:
        raise scanner.unexpected("a formula")
    return _read_attribute(scanner, name) or _read_call(scanner, name)


def _read_attribute(scanner: Scanner, owner: Word) -> Word | Call | None:
    """`x.red` and `x.likes(y)` are of x, and `G.has_edge(x, y)` is just `has_edge(x, y)`."""
    if scanner.at > scanner.last_end or not scanner.take(r"\.(?=[a-z]\w)(?!forall|exists)"):
        return None
    term = read_term(scanner)
    if owner.text not in scanner.notes.variables:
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
        if scanner.sees(rf"(?:{NAME})\s*[(\[]"):
            function = read_term(scanner)
            note_function(scanner, function)
            arguments.append(function)
        elif argument := scanner.take_word(ARGUMENT):
            arguments.append(argument)
        else:
            raise scanner.unexpected("a variable")
        if scanner.sees(r"[-+−]\s*\w"):
            raise scanner.source.unsupported(scanner.at, SHIFTED_ARGUMENT)
        if not scanner.take(","):
            if not scanner.sees(r"[)\]}]"):
                raise scanner.unexpected("a comma or a closing bracket")
            break
    return arguments


def _unglue(name: Word, variables: set[str]) -> Call | None:
    text = name.text.replace(" ", "")
    parts = unglue(text, variables)
    if parts is None:
        return None
    return Call(Word(parts[0], name.at), tuple(Word(each, name.at) for each in parts[1]), text)


def note_function(scanner: Scanner, term: Word | Call) -> None:
    if isinstance(term, Call):
        scanner.notes.functions.setdefault(term.name.text, term.name)
