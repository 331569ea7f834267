"""Reads a formula as a flat chain of negations, binders, operands and connectives."""

import re

from streamgen.logic.read import advice
from streamgen.logic.read.aggregates import read_call, read_tally, sees_call
from streamgen.logic.read.binders import read_binder
from streamgen.logic.read.comparisons import read_distance
from streamgen.logic.read.items import (
    NOTHING,
    Binder,
    Closed,
    Compared,
    Connective,
    Group,
    Item,
    Negation,
    Pairing,
    Supposition,
    Word,
)
from streamgen.logic.read.leaves import read_leaf, starts_bracketed_leaf
from streamgen.logic.read.lookahead import return_to_subject
from streamgen.logic.read.scanner import Scanner
from streamgen.logic.read.sizes import read_constraint
from streamgen.logic.read.spellings import LINK, NOT, OPEN, SUCH_THAT, THEN, WIDE_SPACE, Link, words

_LABEL = r"(?:varphi|phi|psi|[φϕψ])(?:_?\d+|_\{\d+\})?'*\s*&?:?=|&(?=\s*\\)"
_BULLET = (
    r"(?:[-*•]|\\item|\(?(?:\d{1,2}|[ivx]{1,4})\)|\d{1,2}\.)\s+(?=[∀∃]|\\?(?i:for|exist|there))"
)
# A new keyword is one only where it cannot be a predicate, with or without arguments.
_NO_NAME = r"(?!\s*[(\[]\s*(?:\w+\s*(?:,\s*\w+\s*)?)?[)\]])(?=\s*[\w(\[{~¬!\\∀∃|])"
_WORDED_NOT = rf"{words('not')}{_NO_NAME}|[-−](?=[^\W\d]|\()"
_IF = words("if", "when(?:ever)?") + _NO_NAME
_AND_ALL = r",?\s*and\s+(?=for\b|all\b|every\b|each\b|∀|\\forall)"
_NOT_BOTH = rf"(?:,\s*)?{words('(?:but|and) not both')}(?!\s*[\w(])"
_SYMBOL = r"[∀∃∄]|\\(?:forall|n?exists)"
_ENCLOSED = (
    rf"[(\[{{]\s*(?:{_SYMBOL}|(?i:for|exi|there)|[AEV][a-z]?\b)"
    r"[^()]*(?:[)\]}]|(?:∈|in)\s*\w+\(\w+\)\s*\))"
)


def read_chain(scanner: Scanner) -> list[Item]:
    """Read all of the scanner's text."""
    scanner.take(_LABEL)
    items = _Chain(scanner).read()
    scanner.take(r"[.,]\s*\Z")
    if stray := scanner.sees(r"[)\]}]"):
        raise scanner.source.malformed(scanner.at, f"'{stray[0]}' closes no bracket")
    if scanner.sees("."):
        raise scanner.unexpected("a connective", advice.for_connective(scanner))
    return items


class _Chain:
    def __init__(self, scanner: Scanner, stop: str | None = None) -> None:
        """It ends before `stop`, or before anything that cannot continue it."""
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
            if not self._read_joint():
                return self.items

    def _read_prefix(self) -> bool:
        scanner = self.scanner
        if scanner.is_on_new_line or not self.items:
            scanner.take(_BULLET)
        at = scanner.at
        if sees_call(scanner):
            return False
        if self._read_binder():
            return True
        if scanner.take(NOT) or scanner.take(_WORDED_NOT):
            self.items.append(Negation(at))
        elif scanner.take(words("it is not (?:the case|true) that") + _NO_NAME):
            self.items += [Negation(at), Pairing("that", at)]
        elif scanner.take(_IF):
            with scanner.deeper():
                self.items.append(Supposition(Group(_read_condition(scanner), at)))
        elif word := scanner.take(words("both", "either", "neither") + _NO_NAME):
            self.items.append(Pairing(word[0].lower(), at))
            message = "'either … or' is read as one or both; write xor for one but not both"
            if word[0].lower() == "either" and not scanner.sees(rf".*{_NOT_BOTH}"):
                scanner.notes.doubt(at, message)
        else:
            return False
        return True

    def _read_binder(self) -> bool:
        scanner, last = self.scanner, self.items[-1:]
        starts_clause = not scanner.depth and any(
            isinstance(item, Connective) and item.link in (Link.AND, Link.COMMA) for item in last
        )
        binder = _read_enclosed_binder(scanner, False) or read_binder(scanner, False, starts_clause)
        if binder is None:
            return False
        self.items.append(binder)
        if binder.quantifier == "V" and scanner.take(_AND_ALL):
            return True
        if return_to_subject(scanner, binder):
            return True
        if scanner.take(rf",?\s*(?:{SUCH_THAT})"):
            is_within = self.open is not None and self._binder(self.open).quantifier == "V"
            self.open = self.open if is_within else len(self.items) - 1
            scanner.take(":")
        elif not scanner.take(rf"[.,]?\s*(?:{THEN})|has\b|[.,•]|\|(?=\s)") and scanner.sees(
            r"if\b"
        ):
            self._read_filter(binder)
        return True

    def _read_filter(self, binder: Binder) -> None:
        """`for y in V if y != x: …`, unless the `if` turns out to have a `then`."""
        if self.scanner.sees(r"if\b(?:(?!then\b)[^:\n])*:"):
            self.scanner.take("if")
            self.open = len(self.items) - 1

    def _ends_with_whole_binder(self) -> bool:
        """`∃y ≠ x` needs no formula, and nor does the `for all x` of `R(x, x), for all x`."""
        binder = self.items[-1] if self.items else None
        if not isinstance(binder, Binder):
            return False
        before = self.items[-2] if len(self.items) > 1 else None
        if binder.quantifier != "V" and binder.conditions and self.scanner.is_past_operand:
            self.items.append(Closed(NOTHING))
            return True
        if (
            isinstance(before, Connective)
            and before.link == Link.COMMA
            and self.scanner.is_at_close
        ):
            del self.items[-2]
            del self.scanner.notes.leading[-len(binder.variables) :]
            binder.is_trailing = True
            return True
        return False

    def _read_joint(self) -> bool:
        """Read what follows an operand, and tell whether another operand comes."""
        scanner = self.scanner
        while not (scanner.is_at_close or (self.stop and scanner.sees(self.stop))):
            at, is_new_line = scanner.at, scanner.is_on_new_line
            awaits_body = self.open is not None and self._binder(self.open).quantifier == "V"
            if is_new_line and not scanner.is_past_operand and not scanner.sees(rf"[,.]|{THEN}"):
                return self._close_condition() if awaits_body else self._join(Link.COMMA, at)
            if self._read_not_both():
                continue
            if link := scanner.take(LINK):
                return self._join(Link[str(link.lastgroup)], at)
            is_last_condition = self.open is not None and not awaits_body
            if scanner.take(rf",?\s*(?:{THEN})") or (is_last_condition and scanner.take(SUCH_THAT)):
                return self._close_condition() or self._put_back(at)
            if scanner.take(r"[,.]"):
                return self._read_comma(at, awaits_body)
            if scanner.take(r"v(?=\s)"):
                return self._join(Link.OR, at)
            if awaits_body and scanner.sees(f"{_SYMBOL}|(?i:there|exists?|for)"):
                return self._close_condition()
            is_apart = WIDE_SPACE in scanner.text[scanner.last_end : at]
            if not self._read_trailing_binders():
                return is_apart and bool(scanner.sees(_SYMBOL)) and self._join(Link.COMMA, at)
        return False

    def _read_not_both(self) -> bool:
        """Turn `A or B, but not both` into `A xor B`."""
        last = self.items[-2] if len(self.items) > 2 else None
        if not (isinstance(last, Connective) and last.link == Link.OR):
            return False
        if is_found := bool(self.scanner.take(_NOT_BOTH)):
            last.link = Link.XOR
        return is_found

    def _read_comma(self, at: int, awaits_body: bool) -> bool:
        scanner = self.scanner
        if scanner.is_past_operand and (link := scanner.take(LINK)):
            kind = Link[str(link.lastgroup)]
            return self._join(Link.COMMA if kind == Link.AND else kind, at)
        match self.items[-2:]:
            # `∀x, y, x ≠ y, …` has a condition, since it would be false as a conjunct.
            case [
                Binder("V"),
                Compared(comparison="!=", left=[(_, [Word()])], right=[(_, [Word()])]),
            ]:
                awaits_body = True
        return self._close_condition() if awaits_body else self._join(Link.COMMA, at)

    def _join(self, link: Link, at: int) -> bool:
        if link == Link.COMMA:
            self.open = None
        self.items.append(Connective(link, at))
        return True

    def _put_back(self, at: int) -> bool:
        self.scanner.move_to(at)
        return False

    def _close_condition(self) -> bool:
        """Make all that has come since the open binder, or else since the last, its condition."""
        binders = [i for i, item in enumerate(self.items) if isinstance(item, Binder)]
        if not binders or self._binder(binders[-1]).is_trailing:
            return False
        index, self.open = binders[-1] if self.open is None else self.open, None
        binder = self._binder(index)
        condition = self.items[index + 1 :]
        if any(isinstance(item, Connective) and item.link == Link.COMMA for item in condition):
            return False
        binder.conditions.append(Group(condition, binder.at))
        del self.items[index + 1 :]
        return True

    def _read_trailing_binders(self) -> bool:
        """Read quantifiers that no formula follows, as in `R(x, y) for all x for all y`."""
        scanner, start = self.scanner, self.scanner.last_end
        binders: list[Item] = []
        # The letters are quantifiers only at the front: in `P(x) V Q(x)`, V is meant as `or`.
        while not scanner.sees(r"[AEV]\b|[!?]") and (
            binder := _read_enclosed_binder(scanner, True) or read_binder(scanner, True)
        ):
            binders.append(binder)
            if scanner.take(rf"{SUCH_THAT}|if\b|,(?=\s*\w+\s*(?:!=|≠|\\ne))"):
                with scanner.deeper():
                    condition = _Chain(scanner, r"[,.]|for\b").read()
                binder.conditions.append(Group(condition, binder.at))
            if scanner.is_past_operand or scanner.is_on_new_line or scanner.sees(r"[,.]|then\b"):
                self.items += binders
                return True
        scanner.move_to(start)
        return False

    def _binder(self, index: int) -> Binder:
        binder = self.items[index]
        assert isinstance(binder, Binder)
        return binder


def _read_condition(scanner: Scanner) -> list[Item]:
    """From `if` to `then`, or to a comma or colon if no `then` follows."""
    has_then = scanner.sees(r"(?is)(?:(?!\bif\b|\bfor\s?all\b|∀).)*?\bthen\b")
    start = scanner.at
    items = _Chain(scanner, r",?\s*(?i:then)\b" if has_then else r"[,:]|(?i:then)\b").read()
    if vague := re.search(r"(?i)\bfor any\b", scanner.text[start : scanner.at]):
        message = "'for any' is read as 'for all'; if one is enough, write 'for some'"
        scanner.notes.doubt(start + vague.start(), message)
    if not scanner.take(r",?\s*(?i:then)\b|[,:]"):
        raise scanner.unexpected("then", "write if … then …, or use ->")
    return items


def _read_enclosed_binder(scanner: Scanner, is_trailing: bool) -> Binder | None:
    """`(∀x)`, which has no formula in its brackets."""
    if not scanner.sees(_ENCLOSED):
        return None
    notes, start = scanner.notes, scanner.last_end
    variables, leading = set(notes.variables), list(notes.leading)
    opening = scanner.take(OPEN)
    binder = read_binder(scanner, is_trailing)
    assert opening
    is_enclosed = scanner.take({"(": r"\)", "[": r"\]", "{": r"\}"}[opening[0]])
    # `(∃y ≠ x) ∧ …` and `(∀x q)` are whole formulas.
    if binder and is_enclosed and (is_trailing or not scanner.is_past_operand):
        return binder
    notes.variables, notes.leading = variables, leading
    scanner.move_to(start)
    return None


def _read_operand(scanner: Scanner) -> Item:
    at = scanner.at
    if sees_call(scanner):
        return read_call(scanner, _read_enclosed)
    if not scanner.sees(r"[^\W\d]\d*\("):
        if distance := read_distance(scanner):
            return distance
        if tally := read_tally(scanner, _read_enclosed):
            return tally
        if constraint := read_constraint(scanner):
            return Closed(constraint, at)
    if not scanner.sees(OPEN) or starts_bracketed_leaf(scanner):
        return read_leaf(scanner)
    with scanner.brackets():
        items = _read_enclosed(scanner, None)
    return Group(items, at)


def _read_enclosed(scanner: Scanner, stop: str | None) -> list[Item]:
    items = _Chain(scanner, stop).read()
    if not (stop and scanner.sees(stop)):
        scanner.take(r"[.,](?=\s*[)\]}])")
        if scanner.sees(r"[^)\]}]"):
            hint = advice.for_connective(scanner)
            raise scanner.unexpected("a connective", hint)
    return items
