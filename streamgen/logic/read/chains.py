"""Step 2: parses a formula into a chain, by recursive descent.

    chain    = prefix* operand (connective prefix* operand)*
    prefix   = binder | "not" | "if" chain "then" | "both" | "either" | "neither"
    operand  = "(" chain ")" | call | count | constraint | leaf

A call is `all(… for x in V)` or `Implies(a, b)`, and a count is `|{y : R(x, y)}| = 2`.
"""

import re
from dataclasses import replace

from streamgen.logic.read import advice
from streamgen.logic.read.binders import read_binder, read_variables, return_to_subject
from streamgen.logic.read.expressions import Limit, read_distance, read_leading_limit, read_limit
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
    joined,
    negated,
    op_of,
)
from streamgen.logic.read.leaves import read_entries, read_leaf, starts_bracketed_leaf
from streamgen.logic.read.quantifiers import counting, residue
from streamgen.logic.read.scanner import Scanner
from streamgen.logic.read.sets import OPERATION, new_element, read_members
from streamgen.logic.read.sizes import read_constraint
from streamgen.logic.read.source import Notes
from streamgen.logic.read.spellings import (
    CONGRUENT,
    CONNECTIVE,
    MODULO,
    NOT,
    NUMBER_WORD,
    OPEN,
    SUCH_THAT,
    THEN,
    UNEQUAL,
    WIDE_SPACE,
    WORD,
    Op,
    bound_of,
    commands,
    mirrored,
    number_of,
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
_SYMBOL = r"[∀∃∄]|\\(?:forall|n?exists)"
_ENCLOSED = (
    rf"[(\[{{]\s*(?:{_SYMBOL}|(?i:for|exi|there)|[AEV][a-z]?\b)"
    r"[^()]*(?:[)\]}]|(?:∈|in)\s*\w+\(\w+\)\s*\))"
)

_PROGRAM_CALL = (
    r"(?ai:and|or|xor|implies|iff|all|any)\((?![\w\s,]*\))"
    r"|(?:ForAll|Exists)\(\s*(?:\[[\w\s,]+\]|\w+)\s*,(?![\w\s]*\))"
)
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
        if scanner.sees(_PROGRAM_CALL):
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
        binder = _read_enclosed_binder(scanner, False) or read_binder(scanner, False, starts_clause)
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
            if awaits_body and scanner.sees(f"{_SYMBOL}|(?i:there|exists?|for)"):
                return self._close_condition()
            is_apart = WIDE_SPACE in scanner.text[scanner.last_end : at]
            if not self._read_trailing_binders():
                return is_apart and bool(scanner.sees(_SYMBOL)) and self._join(Op.COMMA, at)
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
        while not scanner.sees(r"[AEV]\b|[!?]") and (
            binder := _read_enclosed_binder(scanner, True) or read_binder(scanner, True)
        ):
            binders.append(binder)
            if scanner.take(rf"{SUCH_THAT}|if\b|,(?=\s*\w+\s*(?:!=|≠|\\ne))"):
                with scanner.deeper():
                    condition = _Parser(scanner, r"[,.]|for\b").read()
                binder.conditions.append(Group(condition, binder.at))
            if scanner.is_past_operand or scanner.is_on_new_line or scanner.sees(r"[,.]|then\b"):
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


def _read_enclosed_binder(scanner: Scanner, is_trailing: bool) -> Binder | None:
    """Read a quantifier that has brackets to itself, such as `(∀x)`."""
    if not scanner.sees(_ENCLOSED):
        return None
    notes, start = scanner.notes, scanner.last_end
    variables, leading = set(notes.variables), list(notes.leading)
    opening = scanner.expect(OPEN, "an opening bracket")
    binder = read_binder(scanner, is_trailing)
    is_enclosed = scanner.take({"(": r"\)", "[": r"\]", "{": r"\}"}[opening[0]])
    # `(∃y ≠ x) ∧ …` and `(∀x q)` are whole formulas.
    if binder and is_enclosed and (is_trailing or not scanner.is_past_operand):
        return binder
    notes.variables, notes.leading = variables, leading
    scanner.move_to(start)
    return None


def _read_operand(scanner: Scanner) -> Item:
    at = scanner.at
    if scanner.sees(_PROGRAM_CALL):
        return _read_program_call(scanner)
    if not scanner.sees(r"[^\W\d]\d*\("):
        if compared := read_distance(scanner) or _read_count(scanner):
            return compared
        if constraint := read_constraint(scanner):
            return Closed(constraint, at)
    if not scanner.sees(OPEN) or starts_bracketed_leaf(scanner):
        return read_leaf(scanner)
    with scanner.brackets():
        return Group(_read_nested(scanner), at)


def _read_nested(scanner: Scanner, stop: str | None = None) -> list[Item]:
    items = _Parser(scanner, stop).read()
    if not (stop and scanner.sees(stop)):
        scanner.take(r"[.,](?=\s*[)\]}])")
        if scanner.sees(r"[^)\]}]"):
            raise scanner.unexpected("a connective", advice.for_connective(scanner))
    return items


def _read_program_call(scanner: Scanner) -> Item:
    at, name = scanner.at, scanner.expect(r"\w+", "a name")[0].lower()
    binder = Binder("V" if name in ("all", "forall") else "E", [], at)
    with scanner.brackets():
        if name in ("all", "any"):
            return _read_generator(scanner, binder)
        if name in ("forall", "exists"):
            if scanner.sees(r"\["):
                read_variables(scanner, binder)
            elif variable := scanner.take_word(WORD):
                binder.variables.append(variable)
                scanner.notes.variables.add(variable.text)
            scanner.take(",")
            return Group([binder, Group(_read_nested(scanner), at)], at)
        operands = [Group(_read_nested(scanner, ","), at)]
        while scanner.take(","):
            operands.append(Group(_read_nested(scanner, ","), at))
    return joined(operands, Op[name.upper()], at)


def _read_generator(scanner: Scanner, binder: Binder, is_len: bool = False) -> Group:
    """Read `R(x, y) for y in V if y != x`. Under `len`, the item is the variable itself."""
    if scanner.sees(r"[\[{]" if is_len else r"\["):
        with scanner.brackets():
            return _read_generator(scanner, binder, is_len)
    at = scanner.at
    is_one = scanner.take(r"(\w+)(?=\s+for\s+\1\b)" if is_len else r"1(?=\s+for\b)")
    if is_len and not is_one:
        raise scanner.source.unsupported(at, "len counts elements, as in len([x for x in V if …])")
    body: list[Item] = [Closed(NOTHING)] if is_one else _read_nested(scanner, r"for\b")
    if not scanner.sees(r"for\b"):
        raise scanner.unexpected("for", "write it as all(R(x, x) for x in V)")
    while scanner.take(r"for\b"):
        read_variables(scanner, binder, is_enclosed=True)
        if scanner.take(r"if\b"):
            binder.conditions.append(Group(_read_nested(scanner, r"for\b"), at))
    return Group([binder, Group(body, at)], binder.at)


def _read_count(scanner: Scanner) -> Item | None:
    """Read a count as a quantifier: `|{y : R(x, y)}| = 2`, `Σ_j M_ij ≤ 1`, `|A ∩ B| is odd`."""
    at, start = scanner.at, scanner.last_end
    binder = Binder("E", [], at)
    if scanner.take(words("(?:the )?number of")):
        return _read_worded_count(scanner, binder)
    limits = read_leading_limit(scanner)
    body = _read_counted(scanner, binder)
    if body is None:
        scanner.move_to(start)
        return None
    if len(binder.variables) > 1:
        raise scanner.source.unsupported(at, advice.COUNT_OF_PAIRS)
    if not limits and (parity := scanner.take(_RESIDUE) or scanner.take(_REMAINDER)):
        return _with_residue(scanner, binder, body, parity)
    limits += read_limit(scanner)
    if not limits:
        raise scanner.source.unsupported(at, advice.COUNT_WITHOUT_NUMBER)
    parts = [_limited(scanner, binder, body, limit) for limit in limits]
    return joined(parts, Op.AND, at) if len(parts) > 1 else parts[0]


def _limited(scanner: Scanner, binder: Binder, body: Item, limit: Limit) -> Group:
    """Build a counting quantifier. There are n - k witnesses exactly if k elements fail."""
    at, comparison = binder.at, limit.comparison
    if limit.is_from_n:
        body = negated(joined([*binder.conditions, body], Op.AND, at), at)
        binder, comparison = replace(binder, conditions=[]), mirrored(comparison)
    return Group([replace(binder, quantifier=counting(scanner, at, comparison, limit.k)), body], at)


def _read_counted(scanner: Scanner, binder: Binder) -> Item | None:
    """Put the variable of a count into the binder, and return the formula that it must satisfy."""
    at = scanner.at
    body: Item
    if scanner.take(_SIGMA):
        read_variables(scanner, binder, is_enclosed=True)
        scanner.take(r"\^\s*(?:\{\s*[nN]\s*\}|[nN])")
        # A summand is an entry, or a formula in Iverson's brackets.
        if not (bracket := scanner.sees(r"\[")):
            return read_entries(scanner)
        with scanner.brackets():
            return Group(_read_nested(scanner), bracket.start())
    if opening := scanner.take(rf"(?:{_BAR}|♯)\s*(?=\{{)"):
        with scanner.brackets():
            read_variables(scanner, binder)
            colon = rf"[:|]|\\(?:mid|colon|middle\s*\|)|{SUCH_THAT}"
            scanner.expect(colon, "a colon", "write the set as {y : R(x, y)}")
            body = Group(_read_nested(scanner), at)
        if "♯" not in opening[0]:
            scanner.expect(_BAR, "a closing bar")
        return body
    if scanner.take(r"(?i:count)(?=\(\s*\w+(?:\s+in\s+\w+)?\s*[:|])"):
        with scanner.brackets():
            read_variables(scanner, binder)
            scanner.take("[:|]")
            return Group(_read_nested(scanner), at)
    if call := scanner.take(r"(?:sum|len)(?=\((?!\w+\[\w+\]\))(?![\w\s,]*\)))"):
        with scanner.brackets():
            return _read_generator(scanner, binder, call[0] == "len").items[1]
    # `|N(x)|`, `|A ∩ B|` and `|A| is even` are counts, and not cardinality constraints.
    has_residue = scanner.sees(_NAMED + _RESIDUE) or scanner.sees(_NAMED + _REMAINDER)
    if not scanner.take(_BAR if has_residue else f"{_NEIGHBOURS}|{_COMBINED}"):
        return None
    binder.variables.append(new_element(scanner))
    body = read_members(scanner, (binder.variables[0],))
    scanner.expect(rf"{_BAR}|\)", "a closing bar")
    return body


def _read_worded_count(scanner: Scanner, binder: Binder) -> Item:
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
    body = Group(_read_nested(condition), binder.at)
    if condition.sees("."):
        raise condition.unexpected("is", "the number is compared within the same brackets")
    scanner.move_to(bound.end())
    if not bound["k"]:
        return _with_residue(scanner, binder, body, bound)
    return _limited(scanner, binder, body, Limit(bound_of(bound["how"]), number_of(bound["k"])))


def _with_residue(scanner: Scanner, binder: Binder, body: Item, found: re.Match[str]) -> Item:
    k = number_of(found["rest"]) if found["rest"] else int(found[0].endswith("odd"))
    binder.quantifier = residue(scanner.notes, found.start(), k, found["modulus"] or "2")
    group = Group([binder, body], binder.at)
    is_negated = found["unequal"] or found.groupdict().get("negated")
    return negated(group, binder.at) if is_negated else group
