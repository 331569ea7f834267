"""Parses a binder: the head of a quantifier, then its variables with their bounds: `∀x, y ∈ V`.

Nothing need mark the end of the variables: y is one in `∀x y R(x, y)`, but P is not in `∀x P x`.
`_takes_variable` decides by looking ahead.
"""

import re

from streamgen.logic.glued import unglue
from streamgen.logic.read.expressions import POWER, as_pair, looks_like_variable
from streamgen.logic.read.items import Binder, Word, compared
from streamgen.logic.read.quantifiers import FUNCTION_WORD, apply_description, read_head
from streamgen.logic.read.scanner import Scanner
from streamgen.logic.read.sets import ALL_N, END, ONE_TO_N, bounds, read_range
from streamgen.logic.read.source import word_of
from streamgen.logic.read.spellings import (
    COMPARISON,
    MEMBER,
    MODULO,
    NAME,
    NOT,
    OFFSET,
    OPEN,
    ORDER,
    SUCH_THAT,
    THEN,
    UNEQUAL,
    WORD,
    comparison_of,
    mirrored,
    words,
)
from streamgen.logic.syntax import Comparison

BINDER_SYMBOL = r"[∀∃∄]|\\(?:forall|n?exists)"
_ENCLOSED = (
    rf"[(\[{{]\s*(?:{BINDER_SYMBOL}|(?i:for|exi|there)|[AEV][a-z]?\b)"
    r"[^()]*(?:[)\]}]|(?:∈|in)\s*\w+\(\w+\)\s*\))"
)
_TYPE = (
    r":\s*(?:(Fin\s+n|[^\W\d]\w*)(?!\.(?!forall|exists)[a-z]\w)\s*(?:[,.]\s*\S|\)\s*[,:(])"
    r"|(V|Node|Vertex|int|nat)\s*(?:\||::))"
)
_LOWER = rf"(?P<k>[0-9]+)\s*(?P<sign>{ORDER})"
_N_AS_ARGUMENT = r"(?<!range)(?<=\w)[(\[](?:\w+\s*,\s*)?n\s*[,)\]]|_\{?\w?,?n\b"
# `∀xR(x,x)` and `∀xRxx` are how sentences paste from a PDF.
_GLUED = (
    r"[^\W\d]\d*(?=[^\W\d_]\w*\(\s*\w+\s*[,)])"
    r"|[a-z]\d*(?=[A-Z][a-z]{1,2}\s*(?:[)\]∧∨→⇒↔⇔&|.]|<?-+>|\Z))"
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
_KEYWORD = f"{FUNCTION_WORD}|{NOT}|" + words(
    "(?:the )?number of|exactly|at|none|not|if|true|false|distinct|we|it|n?either|for|s.t"
)


def read_binder(scanner: Scanner, is_trailing: bool, starts_clause: bool = False) -> Binder | None:
    """Read the binder that starts here, if any. It may have brackets to itself, as in `(∀x)`."""
    if not scanner.sees(_ENCLOSED):
        return _read_bare_binder(scanner, is_trailing, starts_clause)
    notes, start = scanner.notes, scanner.last_end
    variables, leading = set(notes.variables), list(notes.leading)
    opening = scanner.expect(OPEN, "an opening bracket")
    binder = _read_bare_binder(scanner, is_trailing, starts_clause=False)
    is_enclosed = scanner.take({"(": r"\)", "[": r"\]", "{": r"\}"}[opening[0]])
    # `(∃y ≠ x) ∧ …` and `(∀x q)` are whole formulas.
    if binder and is_enclosed and (is_trailing or not scanner.is_past_operand):
        return binder
    notes.variables, notes.leading = variables, leading
    scanner.move_to(start)
    return None


def _read_bare_binder(scanner: Scanner, is_trailing: bool, starts_clause: bool) -> Binder | None:
    # In `∀ x y, E x y → E y x`, E is a predicate.
    is_predicate = scanner.sees("[EV] ") and _sees_arguments(scanner.fork(scanner.at + 1))
    if is_predicate or not (head := read_head(scanner)):
        return None
    binder = Binder(head.quantifier, [], head.at, is_trailing=is_trailing)
    read_variables(scanner, binder, starts_clause, is_enclosed=is_trailing)
    apply_description(scanner, head, binder)
    if not is_trailing:
        scanner.notes.leading += [variable.text for variable in binder.variables]
    return binder


def read_variables(
    scanner: Scanner, binder: Binder, starts_clause: bool = False, is_enclosed: bool = False
) -> None:
    """Read into the binder its variables and what bounds them."""
    reader = _Variables(scanner, binder, starts_clause)
    if scanner.take(r"_(?=\{|[^\W\d]\b)") and not scanner.sees(r"\{"):
        reader.add(scanner.take_word(r"\w"))
    elif scanner.sees(rf"\{{|[(\[]\s*{WORD}\s*(?:[,:)\]]|∈|in\b|\\in\b|{WORD}\s*:)"):
        with scanner.brackets():
            reader.read_list(is_enclosed=True)
        reader.read_bounds(is_tuple=True)
    else:
        reader.read_list(is_enclosed)


class _Variables:
    """Reads the variables of one binder. `unbounded` holds those that have no range yet."""

    def __init__(self, scanner: Scanner, binder: Binder, starts_clause: bool) -> None:
        self.scanner = scanner
        self.notes = scanner.notes
        self.binder = binder
        self.starts_clause = starts_clause
        self.unbounded: list[Word] = []
        self.run: list[Word] = []
        """The variables since the last comparison. They share the next, as in `i, j < n`."""
        self.lower: re.Match[str] | None = None
        """The lower bound of the run, as in `1 < i, j`."""

    def add(self, variable: Word | None) -> None:
        if variable is None:
            raise self.scanner.unexpected("a variable", "a quantifier names one, as in forall x:")
        self.binder.variables.append(variable)
        self.unbounded.append(variable)
        self.run.append(variable)
        self.notes.variables.add(variable.text)

    def read_list(self, is_enclosed: bool) -> None:
        """`is_enclosed` says that no formula follows the list, so that any name is a variable."""
        scanner = self.scanner
        self.lower = scanner.take(_LOWER)
        if not self.lower and (glued := scanner.take_word(_GLUED)):
            self.add(glued)
            return
        run = scanner.sees(r"(?:xyz?|ij|uv)\b")
        if run and not re.search(rf"[(\[,]\s*{run[0]}\s*[,)\]]", scanner.text):
            for _ in run[0]:
                self.add(scanner.take_word(r"\w"))
        else:
            self.add(scanner.take_word(WORD))
        while True:
            self.read_bounds()
            # After a type, as in `∀ x : V, r x x`, only another typed variable can come.
            if self._read_type() and not scanner.sees(rf",\s*{WORD}\s*:"):
                break
            if not (self._take_lower() or self._take_separator(is_enclosed)):
                break
            self.add(scanner.take_word(WORD))
        self._end_run()

    def read_bounds(self, is_tuple: bool = False) -> None:
        scanner = self.scanner
        while self.unbounded:
            if member := scanner.take(rf"(?!is\s)(?:{MEMBER}|(?:of|from)\b)(?!\([\w\s,]+\))"):
                self._read_range(is_tuple, is_outside=bool(member["out"]))
            elif scanner.take(rf"=\s*{ONE_TO_N}|=\s*1(?=\}})"):
                self._end_range()
            elif scanner.take(r"=(?=\s*[0-9]+(?:\s*,\s*[0-9]+)?[\s,]*(?:\.\.|…|\\[lc]?dots))"):
                self._read_range(is_tuple)
            elif scanner.take(rf"{UNEQUAL}|{words('other than', '(?:different|distinct) from')}"):
                self._read_other("!=")
            elif sign := scanner.take(rf"(?:{ORDER})(?=\s*\w)"):
                self._read_other(comparison_of(sign[0]))
            elif scanner.take(rf"=(?=\s*{WORD}{OFFSET})"):
                self._read_other("=")
            else:
                return

    def _take_lower(self) -> bool:
        """Take the start of a further interval, as in `1 <= i <= n, 1 <= j <= n`."""
        found = self.scanner.sees(rf",\s*{_LOWER}\s*(?P<name>{WORD})")
        if not found or found["name"] in self.binder.names.union(self.notes.leading):
            return False
        self._end_run()
        self.scanner.take(",")
        self.lower = self.scanner.take(_LOWER)
        return True

    def _end_run(self) -> None:
        if lower := self.lower:
            comparison = mirrored(comparison_of(lower["sign"]))
            end = Word(lower["k"], lower.start())
            self.binder.conditions += bounds(self.scanner, self.run, comparison, end)
        self.run, self.lower = [], None

    def _end_range(self) -> None:
        self._end_run()
        self.unbounded = []

    def _read_type(self) -> bool:
        """Read a type, as proof assistants write it: `∀ x y : V, …`."""
        found = self.scanner.sees(_TYPE)
        if not found:
            return False
        name = found[1] or found[2]
        is_atom = unglue(name, self.notes.variables) or name.lower() in ("true", "false")
        if is_atom:
            return False
        self.scanner.take(":")
        self._read_range()
        return True

    def _read_range(self, is_tuple: bool = False, is_outside: bool = False) -> None:
        self.binder.conditions += read_range(self.scanner, self.unbounded, is_tuple, is_outside)
        self._end_range()

    def _read_other(self, comparison: Comparison) -> None:
        """Read a comparison's right side. `∃y ≠ x` uses an outer x, and `∀x < y` binds both."""
        scanner, last = self.scanner, self.unbounded[-1]
        is_size = self.notes.is_size("n") and not re.search(_N_AS_ARGUMENT, scanner.text)
        if scanner.sees(r"[0-9]") or (is_size and scanner.sees(r"[nN]\b(?![(\[])")):
            found = scanner.expect(END, "a number")
            end = Word(found[0].replace("N", "n"), found.start())
            self.binder.conditions += bounds(scanner, self.run or [last], comparison, end)
            self._end_run()
            return
        self._end_run()
        other = word_of(scanner.expect(WORD, "a variable"))
        if scanner.at == scanner.last_end and scanner.sees(r"[(\[]\w+[)\]]"):
            reason = "a quantifier compares its variable with another variable, a number or n"
            raise scanner.source.unsupported(other.at, reason)
        leading = self.notes.leading
        is_anew = self.starts_clause and last.text in leading and last.text < other.text
        if other.text not in self.binder.names and (is_anew or other.text not in leading):
            self.add(other)
            self.run = []
        condition = compared(last, comparison, other, other.at)
        if offset := scanner.take(OFFSET):
            condition.right.append((1 if offset[1] == "+" else -1, [Word(offset[2], other.at)]))
            condition.modulus = modulo["modulus"] if (modulo := scanner.take(MODULO)) else None
        self.binder.conditions.append(condition)

    def _take_separator(self, is_enclosed: bool) -> bool:
        """Pass over what stands before a further variable, if one comes."""
        comma = self.scanner.sees(rf",(?:\s*{words('and')})?|{words('and')}")
        if self.scanner.is_on_new_line and not comma:
            return False
        end = comma.end() if comma else self.scanner.last_end
        if found := _takes_variable(self.scanner.fork(end), self.binder, bool(comma), is_enclosed):
            self.scanner.move_to(end)
        return found


def _sees_arguments(scanner: Scanner) -> bool:
    """Tell whether one or two variables come next and end an operand."""
    found = scanner.sees(r"(\w+)(?: +(\w+)(?<! or)(?<! and)\b)?")
    if not found or not {found[1], found[2] or found[1]} <= scanner.notes.variables:
        return False
    return scanner.fork(found.end()).is_past_operand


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
        scanner.notes.warn(scanner.at, f"this is read as {atom}; write that, or else {other}")
    scanner.move_to(subject.at)
    return True


def _sees_verb(scanner: Scanner) -> re.Match[str] | None:
    """Match a word and one variable that end an operand, such as `likes y`."""
    known, found = scanner.notes.variables, scanner.sees(_VERB)
    if not found or found["object"] not in known or found["verb"] in known:
        return None
    if scanner.sees(f"{SUCH_THAT}|{THEN}") or (found["verb"] and _sees_keyword(scanner)):
        return None
    return found if scanner.fork(found.end()).is_past_phrase else None


def _takes_variable(scanner: Scanner, binder: Binder, has_comma: bool, is_enclosed: bool) -> bool:
    """Tell whether the next word is one more variable, or else the start of the formula."""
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
        return not (has_comma and _sees_arguments(scanner))
    argument = scanner.sees(rf"(\w+)\b(?!\s*(?:{COMPARISON}))")
    if argument and argument[1] in known:
        return False
    is_glued = len(word.text) <= 4 and not word.text.islower() and word.text[-1] in known
    return bool(scanner.sees(rf"{WORD}\s*:")) or (has_comma and not is_glued)


def _sees_keyword(scanner: Scanner) -> bool:
    return bool(scanner.sees(_KEYWORD) or read_head(scanner.fork(scanner.last_end)))
