"""Step 2: parses a formula into a chain, by recursive descent.

    chain    = prefix* operand (connective prefix* operand)*
    prefix   = binder | "not" | "if" chain "then" | "both" | "either" | "neither"
    operand  = "(" chain ")" | call | count | constraint | leaf

Calls, such as `all(… for x in V)`, and counts, such as `|{y : R(x, y)}| = 2`, hold chains of their
own. Their parsers are given `_read_group` to read those.
"""

import re

from streamgen.logic.read import advice
from streamgen.logic.read.binders import BINDER_SYMBOL, read_binder, return_to_subject
from streamgen.logic.read.calls import PROGRAM_CALL, read_program_call
from streamgen.logic.read.counts import read_count
from streamgen.logic.read.items import (
    NOTHING,
    Binder,
    Closed,
    Compared,
    Connective,
    Correlative,
    Group,
    IfThen,
    Item,
    Negation,
    Word,
    op_of,
)
from streamgen.logic.read.leaves import read_leaf, starts_bracketed_leaf
from streamgen.logic.read.scanner import Scanner
from streamgen.logic.read.sizes import read_constraint
from streamgen.logic.read.source import Notes
from streamgen.logic.read.spellings import (
    CONNECTIVE,
    NOT,
    OPEN,
    SUCH_THAT,
    THEN,
    WIDE_SPACE,
    Op,
    words,
)
from streamgen.logic.read.statements import Statements

_LABEL = r"(?:varphi|phi|psi|[φϕψ])(?:_?\d+|_\{\d+\})?'*\s*&?:?=|&(?=\s*\\)"
_BULLET = (
    r"(?:[-*•]|\\item|\(?(?:\d{1,2}|[ivx]{1,4})\)|\d{1,2}\.)\s+(?=[∀∃]|\\?(?i:for|exist|there))"
)
# A new keyword is one only where it cannot be a predicate, with or without arguments.
_NO_NAME = r"(?!\s*[(\[]\s*(?:\w+\s*(?:,\s*\w+\s*)?)?[)\]])(?=\s*[\w(\[{~¬!\\∀∃|])"
_WORDED_NOT = rf"{words('not')}{_NO_NAME}|[-−](?=[^\W\d]|\()"
_IF = words("if", "when(?:ever)?") + _NO_NAME
_AND_ALL = r",?\s*and\s+(?=for\b|all\b|every\b|each\b|∀|\\forall)"
_BEFORE_BODY = rf"[.,]?\s*(?:{THEN})|has\b|[.,•]|\|(?=\s)"
# The `if` of `for y in V if y != x: …`, which has no `then`.
_FILTER = r"if\b(?=(?:(?!then\b)[^:\n])*:)"
_NOT_BOTH = rf"(?:,\s*)?{words('(?:but|and) not both')}(?!\s*[\w(])"


def read_chains(notes: Notes, statements: Statements) -> list[list[Item]]:
    """Parse each of the formulas of a text."""
    chains = [_read_chain(Scanner(notes, statements.text, *span)) for span in statements.spans]
    if notes.variables.issubset(notes.leading):
        return chains
    # In `Rxx for all x`, x is known to be a variable only after its use, so parse again.
    notes.leading, notes.warnings, notes.bare = [], [], {}
    notes.predicates, notes.functions = set(), {}
    return [_read_chain(Scanner(notes, statements.text, *span)) for span in statements.spans]


def _read_chain(scanner: Scanner) -> list[Item]:
    scanner.take(_LABEL)
    items = _Parser(scanner).read()
    scanner.take(r"[.,]\s*\Z")
    if stray := scanner.sees(r"[)\]}]"):
        raise scanner.source.malformed(scanner.at, f"'{stray[0]}' closes no bracket")
    if scanner.sees("."):
        raise scanner.unexpected("a connective", advice.for_connective(scanner))
    return items


class _Parser:
    """Reads one chain, up to the pattern `stop` or to anything that cannot continue it."""

    def __init__(self, scanner: Scanner, stop: str | None = None) -> None:
        self.scanner = scanner
        self.stop = stop
        self.items: list[Item] = []
        self.open: int | None = None
        """The index of a binder whose `such that` may turn out to be a condition."""

    def read(self) -> list[Item]:
        while True:
            while self._read_prefix():
                pass
            if not self._ends_with_whole_binder():
                self.items.append(_read_operand(self.scanner))
            if not self._read_connective():
                return self.items

    def _read_prefix(self) -> bool:
        scanner = self.scanner
        if scanner.is_on_new_line or not self.items:
            scanner.take(_BULLET)
        at = scanner.at
        if scanner.sees(PROGRAM_CALL):
            return False
        if self._read_binder():
            return True
        if scanner.take(NOT) or scanner.take(_WORDED_NOT):
            self.items.append(Negation(at))
        elif scanner.take(words("it is not (?:the case|true) that") + _NO_NAME):
            self.items += [Negation(at), Correlative("that", at)]
        elif scanner.take(_IF):
            with scanner.deeper():
                self.items.append(IfThen(_read_condition(scanner), at))
        elif word := scanner.take(words("both", "either", "neither") + _NO_NAME):
            self.items.append(Correlative(word[0].lower(), at))
            message = "'either … or' is read as one or both; write xor for one but not both"
            if word[0].lower() == "either" and not scanner.sees(rf".*{_NOT_BOTH}"):
                scanner.notes.warn(at, message)
        else:
            return False
        return True

    def _read_binder(self) -> bool:
        scanner, last = self.scanner, op_of(self.items[-1]) if self.items else None
        starts_clause = not scanner.depth and last in (Op.AND, Op.COMMA)
        binder = read_binder(scanner, False, starts_clause)
        if binder is None:
            return False
        self.items.append(binder)
        has_next = binder.quantifier == "V" and scanner.take(_AND_ALL)
        if has_next or return_to_subject(scanner, binder):
            return True
        if scanner.take(rf",?\s*(?:{SUCH_THAT})"):
            self.open = self.open if self._awaits_body() else len(self.items) - 1
            scanner.take(":")
        elif not scanner.take(_BEFORE_BODY) and scanner.take(_FILTER):
            self.open = len(self.items) - 1
        return True

    def _ends_with_whole_binder(self) -> bool:
        """Finish a binder that needs no formula: `∃y ≠ x`, or the last in `R(x, x), for all x`."""
        binder = self.items[-1] if self.items else None
        if not isinstance(binder, Binder):
            return False
        if binder.quantifier != "V" and binder.conditions and self.scanner.is_past_operand:
            self.items.append(Closed(NOTHING))
            return True
        if Op.COMMA in map(op_of, self.items[-2:]) and self.scanner.is_at_close:
            del self.items[-2]
            del self.scanner.notes.leading[-len(binder.variables) :]
            binder.is_trailing = True
            return True
        return False

    def _read_connective(self) -> bool:
        """Read what follows an operand, and tell whether another operand comes."""
        scanner = self.scanner
        while not (scanner.is_at_close or (self.stop and scanner.sees(self.stop))):
            at, is_new_line = scanner.at, scanner.is_on_new_line
            awaits_body = self._awaits_body()
            if is_new_line and not scanner.is_past_operand and not scanner.sees(rf"[,.]|{THEN}"):
                return self._close_condition() if awaits_body else self._join(Op.COMMA, at)
            if self._read_not_both():
                continue
            if op := scanner.take(CONNECTIVE):
                return self._join(Op[str(op.lastgroup)], at)
            is_last_condition = self.open is not None and not awaits_body
            if scanner.take(rf",?\s*(?:{THEN})") or (is_last_condition and scanner.take(SUCH_THAT)):
                if not (is_closed := self._close_condition()):
                    scanner.move_to(at)
                return is_closed
            if scanner.take(r"[,.]"):
                return self._read_comma(at, awaits_body)
            if scanner.take(r"v(?=\s)"):
                return self._join(Op.OR, at)
            if awaits_body and scanner.sees(f"{BINDER_SYMBOL}|(?i:there|exists?|for)"):
                return self._close_condition()
            is_apart = WIDE_SPACE in scanner.text[scanner.last_end : at]
            if not self._read_trailing_binders():
                return is_apart and bool(scanner.sees(BINDER_SYMBOL)) and self._join(Op.COMMA, at)
        return False

    def _read_not_both(self) -> bool:
        """Turn `A or B, but not both` into `A xor B`."""
        match self.items:
            case [_, *_, Connective(Op.OR) as last, _] if self.scanner.take(_NOT_BOTH):
                last.op = Op.XOR
                return True
        return False

    def _read_comma(self, at: int, awaits_body: bool) -> bool:
        scanner = self.scanner
        if scanner.is_past_operand and (op := scanner.take(CONNECTIVE)):
            kind = Op[str(op.lastgroup)]
            return self._join(Op.COMMA if kind == Op.AND else kind, at)
        match self.items[-2:]:
            # `∀x, y, x ≠ y, …` has a condition, since it would be false as a conjunct.
            case [
                Binder("V"),
                Compared(comparison="!=", left=[(_, [Word()])], right=[(_, [Word()])]),
            ]:
                awaits_body = True
        return self._close_condition() if awaits_body else self._join(Op.COMMA, at)

    def _join(self, op: Op, at: int) -> bool:
        if op == Op.COMMA:
            self.open = None
        self.items.append(Connective(op, at))
        return True

    def _close_condition(self) -> bool:
        """Turn the items after the open binder, or else after the last one, into its condition."""
        binders = {i: item for i, item in enumerate(self.items) if isinstance(item, Binder)}
        if not binders or binders[max(binders)].is_trailing:
            return False
        index, self.open = max(binders) if self.open is None else self.open, None
        condition = self.items[index + 1 :]
        if Op.COMMA in map(op_of, condition):
            return False
        binders[index].conditions.append(Group(condition, binders[index].at))
        del self.items[index + 1 :]
        return True

    def _read_trailing_binders(self) -> bool:
        """Read quantifiers that no formula follows, as in `R(x, y) for all x for all y`."""
        scanner, start = self.scanner, self.scanner.last_end
        binders: list[Item] = []
        # The letters are quantifiers only at the front: in `P(x) V Q(x)`, V is meant as `or`.
        while not scanner.sees(r"[AEV]\b|[!?]") and (binder := read_binder(scanner, True)):
            binders.append(binder)
            if scanner.take(rf"{SUCH_THAT}|if\b|,(?=\s*\w+\s*(?:!=|≠|\\ne))"):
                with scanner.deeper():
                    condition = _Parser(scanner, r"[,.]|for\b").read()
                binder.conditions.append(Group(condition, binder.at))
            if scanner.is_past_phrase:
                self.items += binders
                return True
        scanner.move_to(start)
        return False

    def _awaits_body(self) -> bool:
        """Tell whether a `for all x such that …` has begun, which a body must follow."""
        binder = None if self.open is None else self.items[self.open]
        return isinstance(binder, Binder) and binder.quantifier == "V"


def _read_condition(scanner: Scanner) -> list[Item]:
    """Read from `if` to `then`, or to a comma or colon if no `then` follows."""
    has_then = scanner.sees(r"(?is)(?:(?!\bif\b|\bfor\s?all\b|∀).)*?\bthen\b")
    start = scanner.at
    items = _Parser(scanner, r",?\s*(?i:then)\b" if has_then else r"[,:]|(?i:then)\b").read()
    if vague := re.search(r"(?i)\bfor any\b", scanner.text[start : scanner.at]):
        message = "'for any' is read as 'for all'; if one is enough, write 'for some'"
        scanner.notes.warn(start + vague.start(), message)
    scanner.expect(r",?\s*(?i:then)\b|[,:]", "then", "write if … then …, or use ->")
    return items


def _read_operand(scanner: Scanner) -> Item:
    at = scanner.at
    if scanner.sees(PROGRAM_CALL):
        return read_program_call(scanner, _read_group)
    if not scanner.sees(r"[^\W\d]\d*\("):
        if count := read_count(scanner, _read_group):
            return count
        if constraint := read_constraint(scanner):
            return Closed(constraint, at)
    if not scanner.sees(OPEN) or starts_bracketed_leaf(scanner):
        return read_leaf(scanner)
    with scanner.brackets():
        return _read_group(scanner, at)


def _read_group(scanner: Scanner, at: int, stop: str | None = None) -> Group:
    """Read a chain within brackets, up to the closing one or to the pattern `stop`."""
    items = _Parser(scanner, stop).read()
    if not (stop and scanner.sees(stop)):
        scanner.take(r"[.,](?=\s*[)\]}])")
        if scanner.sees(r"[^)\]}]"):
            raise scanner.unexpected("a connective", advice.for_connective(scanner))
    return Group(items, at)
