"""Tells a further variable of a quantifier from the first word of its formula."""

import re

from streamgen.logic.glued import unglue
from streamgen.logic.read.expressions import POWER
from streamgen.logic.read.intervals import ALL_N
from streamgen.logic.read.items import Binder, Word
from streamgen.logic.read.quantifiers import LINKING, read_head
from streamgen.logic.read.scanner import Scanner
from streamgen.logic.read.spellings import (
    COMPARISON,
    MEMBER,
    NAME,
    NOT,
    OFFSET,
    OPEN,
    ORDER,
    SUCH_THAT,
    THEN,
    UNEQUAL,
    WORD,
    words,
)

_VALUE = r"(?:[^\W\dA-Z]\w*[(\[])*\w+[)\]]*"
_NESTED_ARGUMENTS = rf"[(\[]{_VALUE}(?:,\s*{_VALUE})?(?<=[)\]])"
_SHIFTED_ARGUMENT = rf"[(\[{{]\(?(?:\w+\s*,\s*)?\w+{OFFSET}\s*(?:[,)\]}}%]|mod\b)"
_ARITHMETIC = (
    rf"[=*+·]|\\cdot|(?:is|comes)\b|{ORDER}|[-−]\s*\w+\s*(?:{COMPARISON})|\w+ly\s+\w+s\s+\w"
)
_COPULA = r"(?:is|are)\s+(?!(?:it|distinct|different|equal(?!\s+to)|the)\b)\w"
_DETERMINER = r"(?i:all|every|each|some|not?|exactly|precisely|just|only|at|more|fewer|less|an?)\b"
_VERB = (
    r"(?:(?:does[^\S\n]+not[^\S\n]+)?(?P<verb>\w+)[^\S\n]+|(?:[~∼≁]|\\n?sim\b)\s*)(?P<object>\w+)"
)
_KEYWORD = f"{LINKING}|{NOT}|" + words(
    "(?:the )?number of",
    "exactly",
    "at",
    "none",
    "not",
    "if",
    "true",
    "false",
    "distinct",
    "we",
    "it",
    "neither",
    "either",
    "for",
    "s.t",
)


def looks_like_variable(name: str) -> bool:
    return bool(re.fullmatch(r"[^\W\d](?:_?\d+)?'*", name))


def as_pair(word: Word, variables: set[str]) -> tuple[Word, Word] | None:
    """The two variables of `uv`."""
    if len(word.text) != 2 or word.text in variables or not variables.issuperset(word.text):
        return None
    return Word(word.text[0], word.at), Word(word.text[1], word.at + 1)


def sees_arguments(scanner: Scanner) -> bool:
    """One or two variables that end an operand."""
    found = scanner.sees(r"(\w+)(?: +(\w+)(?<! or)(?<! and)\b)?")
    if not found or not {found[1], found[2] or found[1]} <= scanner.notes.variables:
        return False
    with scanner.looking_ahead():
        scanner.move_to(found.end())
        return scanner.is_past_operand


def return_to_subject(scanner: Scanner, binder: Binder) -> bool:
    """Go back to the variable if it starts the formula too: `some x is red`, `no x likes x`.

    After `for all x` or `∀x`, `P x` is P(x). After `every x` or `no x`, the x is a subject.
    """
    subject, *others = binder.variables
    is_last = not others and scanner.last_end == subject.at + len(subject.text)
    if is_last and scanner.sees(_COPULA):
        scanner.move_to(subject.at)
        return True
    if not (re.match(_DETERMINER, scanner.text[binder.at :]) and (verb := _sees_verb(scanner))):
        return False
    if not is_last:
        reason = f"the subject of '{verb[0]}' is missing: put a colon and a variable before it"
        raise scanner.source.malformed(scanner.at, reason)
    if verb["verb"] and not verb["verb"].islower():
        atom = f"{verb['verb']}({subject.text}, {verb['object']})"
        other = f"{verb['verb']}({verb['object']})"
        scanner.notes.doubt(scanner.at, f"this is read as {atom}; write that, or else {other}")
    scanner.move_to(subject.at)
    return True


def _sees_verb(scanner: Scanner) -> re.Match[str] | None:
    """A word and one variable, which end an operand."""
    known, found = scanner.notes.variables, scanner.sees(_VERB)
    if not found or found["object"] not in known or found["verb"] in known:
        return None
    if scanner.sees(f"{SUCH_THAT}|{THEN}") or (found["verb"] and _sees_keyword(scanner)):
        return None
    with scanner.looking_ahead():
        scanner.move_to(found.end())
        is_end = scanner.is_past_operand or scanner.is_on_new_line or scanner.sees(r"[,.]|then\b")
    return found if is_end else None


def takes_variable(scanner: Scanner, binder: Binder, has_comma: bool, is_enclosed: bool) -> bool:
    """Whether the next word is one more variable, and not the start of the formula."""
    known = scanner.notes.variables
    if scanner.sees(rf"{WORD}\s*:") and not scanner.sees(r"[AEV][a-z]:"):
        return True
    if _sees_keyword(scanner):
        return False
    word = scanner.take_word(WORD)
    if word is None or word.text in binder.names or as_pair(word, known):
        return False
    if "_" in word.text and unglue(word.text, known):
        return False
    first = binder.variables[0].text
    is_like = looks_like_variable(word.text) and word.text.isupper() == first.isupper()
    if scanner.sees(rf"[(\[]\s*\w+\s*(?:,\s*\w+\s*)*[)\]](?!\s*(?:{MEMBER}))"):
        return False
    if scanner.sees(POWER) or (scanner.at == scanner.last_end and scanner.sees(_SHIFTED_ARGUMENT)):
        return False
    if scanner.at == scanner.last_end and scanner.sees(OPEN):
        nested = scanner.sees(_NESTED_ARGUMENTS)
        if not is_like or (nested and word.text not in re.findall(r"\w+\b(?![(\[])", nested[0])):
            return False
    if is_enclosed:
        return is_like or (
            has_comma and (scanner.is_at_close or bool(scanner.sees(rf",|{MEMBER}")))
        )
    if scanner.is_past_operand:
        is_last = scanner.is_at_close or scanner.is_on_new_line or scanner.sees(r"\|\s")
        return has_comma and is_like and bool(is_last)
    if scanner.take(rf"(?:{MEMBER})\s*(?:{ALL_N}|{NAME}(?:\(\w+\))?)|(?:{UNEQUAL})\s*{WORD}"):
        is_new = word.text not in scanner.notes.leading
        return is_new or not (scanner.is_past_operand or scanner.is_on_new_line)
    if is_like and scanner.take(rf"(?:{ORDER})\s*(?![nN]\b)\w+(?:{OFFSET})?"):
        is_whole = scanner.is_past_operand or scanner.is_on_new_line
        return word.text not in scanner.notes.leading or (has_comma and not is_whole)
    if is_like and has_comma and scanner.sees(ORDER):
        return word.text not in scanner.notes.leading
    if scanner.sees(_ARITHMETIC) and not scanner.sees(r"=\s*[01]\s*[,.]"):
        return False
    infix = scanner.sees(r"(?:[^\W\d]\w*\s+|(?:[~∼]|\\sim\b)\s*)(\w+)\b(?![(\[])")
    if infix and word.text in scanner.notes.leading and infix[1] in known:
        return infix[0][0].islower() and _sees_keyword(scanner)
    if is_like:
        return not (has_comma and sees_arguments(scanner))
    argument = scanner.sees(rf"(\w+)\b(?!\s*(?:{COMPARISON}))")
    if argument and argument[1] in known:
        return False
    return bool(scanner.sees(rf"{WORD}\s*:")) or (has_comma and not _is_glued(word.text, known))


def _sees_keyword(scanner: Scanner) -> bool:
    with scanner.looking_ahead():
        return bool(scanner.sees(_KEYWORD) or read_head(scanner))


def _is_glued(name: str, variables: set[str]) -> bool:
    return len(name) <= 4 and not name.islower() and name[-1] in variables
