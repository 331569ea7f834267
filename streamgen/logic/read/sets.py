"""Parses sets of elements, such as `N(x)` and `(A ∪ B) ∖ C`, and ranges, such as `2..n`."""

import re

from streamgen.logic.read.items import (
    Binder,
    Call,
    Compared,
    Group,
    Item,
    Sum,
    Word,
    compared,
    joined,
    negated,
)
from streamgen.logic.read.scanner import Scanner
from streamgen.logic.read.source import plain_name, word_of
from streamgen.logic.read.spellings import (
    AT_MOST,
    NAME,
    OFFSET,
    UNEQUAL,
    WORD,
    Op,
    commands,
    number_of,
)
from streamgen.logic.syntax import Comparison, Count

_OPERATIONS = {
    rf"∪|{commands('cup')}": (Op.OR, False),
    rf"∩|{commands('cap')}": (Op.AND, False),
    rf"∖|{commands('setminus')}": (Op.AND, True),
    rf"[△∆]|{commands('triangle')}": (Op.XOR, False),
}
"""With its connective, and whether that negates the sets after the first."""
OPERATION = "|".join(_OPERATIONS)
_SUBSET = rf"⊆|{commands('subseteq')}"
_SUPERSET = rf"⊇|{commands('supseteq')}"
_EMPTY = rf"(?:(?P<negated>{UNEQUAL})|==?)\s*(?:∅|{commands('emptyset', 'varnothing')})"
_SET = r"\w+(?:\(\w+\))?"
_STATEMENT = rf"{_SET}\s*(?:(?:{OPERATION})\s*{_SET}\s*)*(?:{_SUBSET}|{_SUPERSET}|{_EMPTY})"


_DOTS = r"(?:\.{2,3}|…|\\[lc]?dots)"
_TO = rf"\s*(?:,\s*)?{_DOTS}\s*(?:,\s*)?"
ONE_TO_N = rf"(?:1(?:\s*,\s*2)?{_TO}[nN]\b(?!\s*[-−+]\s*\d)|0(?:\s*,\s*1)?{_TO}[nN]\s*[-−]\s*1\b)"
ALL_N = (
    rf"[\[{{]\s*(?:[nN]|{ONE_TO_N}|1\s*,\s*n)\s*[\]}}]|{ONE_TO_N}|Fin\s+n\b"
    r"|range\((?:[nN]|len\(\w+\)|1,\s*n\s*\+\s*1)\)|(?:\\mathbb\{Z\}|[Zℤ])_n\b"
    r"|V\([A-Z]\)|\w+\.(?:nodes|vertices|V)\b(?:\(\))?|\\(?:Omega|Delta)\b"
)
END = r"(?:[0-9]+\b|[^\W\d]\w*'*(?:\s*[-−+]\s*[0-9]+\b)?)"
_RANGE = rf"range\(\s*(?:(?P<low>{END})\s*,\s*)?(?P<high>{END})\s*\)"
_DOTTED = (
    rf"(?P<open>[{{\[]\s*)?(?P<low>{END})(?:\s*,\s*(?P<second>[0-9]+))?{_TO}(?P<high>{END})"
    r"(?(open)\s*[}\]])"
)
_UP_TO = r"\[\s*(?P<high>[nN]\s*[-−]\s*[0-9]+)\s*\]"
_NUMBERS = r"[ℕℤℚℝℂ]|\\mathbb\s*\{?[NZQRC]\b"
_SQUARED = rf"\^\s*(?:2|\{{2\}})|²|(?:×|{commands('times')})\s*(?:{ALL_N}|{NAME})"
_WITHOUT = rf"(?:{commands('setminus', 'backslash', 'smallsetminus')}|[∖−-]|\\(?![A-Za-z]{{2}}))"
_FROM_ZERO = (
    rf"\b0(?:\s*,\s*1)?{_TO}|Fin\s+n|[Zℤ]\}}?_n"
    rf"|\b0\s*(?:{AT_MOST})\s*\w+(?:\s*[,<]\s*\w+)*\s*<\s*n\b"
)


def read_set(scanner: Scanner) -> tuple[Word, tuple[Word, ...]]:
    """Read a set's name, and the element that owns it, if any: x in `N(x)`, `N_x` or `x.adj`."""
    notes, hint = scanner.notes, "a set is a name such as A or N(x)"
    name = word_of(scanner.expect(rf"{NAME}|\\[A-Z][a-z]+", "a set", hint))
    argument = scanner.take(r"[(\[]\s*(\w+)\s*[)\]]") if scanner.at == scanner.last_end else None
    stem, _, subscript = name.text.rpartition("_")
    if argument and argument[1].isupper() and argument[1] not in notes.variables:
        notes.check_owner(name, argument[1])
        return name, ()  # E(G)
    if argument:
        owner = word_of(argument, 1)
    elif name.text in notes.variables:
        if field := scanner.take(r"\.([a-z]\w+)(?:\(\))?"):
            return Word(field[1], field.start(1)), (name,)
        raise scanner.source.unsupported(name.at, f"{name.text} is an element, and no set")
    elif stem and subscript in notes.variables:
        name, owner = Word(stem, name.at), Word(subscript, name.at)
    else:
        return name, ()
    notes.neighbourhoods.setdefault(name.text, name)
    return name, (owner,)


def read_members(scanner: Scanner, members: tuple[Word | Call, ...]) -> Item:
    """Read a set, and return the statement that an element or a pair is in it."""
    at, first = scanner.at, _read_operand(scanner, members)
    for spelling, (op, negates) in _OPERATIONS.items():
        others: list[Item] = []
        while operation := scanner.take(spelling):
            other = _read_operand(scanner, members)
            others.append(negated(other, operation.start()) if negates else other)
        if others and scanner.sees(OPERATION):
            raise scanner.source.malformed(scanner.at, "add brackets to say how these sets group")
        if others:
            return joined([first, *others], op, at)
    return first


def read_set_statement(scanner: Scanner) -> Item | None:
    if not scanner.sees(_STATEMENT):
        return None
    at, element = scanner.at, new_element(scanner)
    left = read_members(scanner, (element,))
    if empty := scanner.take(_EMPTY):
        return Group([Binder("E" if empty["negated"] else Count("=", 0), [element], at), left], at)
    is_subset = scanner.take(_SUBSET) or not scanner.take(_SUPERSET)
    sides = [left, read_members(scanner, (element,))]
    rule = joined(sides, Op.IMPLIES if is_subset else Op.IF, at)
    return Group([Binder("V", [element], at), rule], at)


def new_element(scanner: Scanner) -> Word:
    """Make up a variable for the members of a set, unlike any word of the text."""
    used = set(re.findall(r"[^\W_]+", scanner.text)) | scanner.notes.variables
    names = [*"yxzwuv", *(f"z{number}" for number in range(len(used)))]
    name = next(name for name in names if name not in used)
    scanner.notes.members.add(name)
    return Word(name, scanner.at)


def _read_operand(scanner: Scanner, members: tuple[Word | Call, ...]) -> Item:
    notes = scanner.notes
    if scanner.sees(r"\("):
        with scanner.brackets():
            return read_members(scanner, members)
    name, owner = read_set(scanner)
    if name.text == "V" and not owner:
        notes.warn(
            name.at,
            "V is read as a subset, which the models choose; "
            "if it is the domain, leave this out, or write forall x in V",
        )
    if not owner and isinstance(members[0], Word) and members[0].text in notes.members:
        notes.sets.add(name.text)
    return notes.add_predicate(Call(name, owner + members))


def counts_from_zero(text: str) -> bool:
    """Tell whether a text numbers the elements from 0, as `range(n)` and `0..n-1` do."""
    includes_n = re.search(r",\s*[nN]\s*\+\s*1\s*\)", text)
    is_python = re.search(r"\bin\s+range\(", text) and not includes_n
    return bool(is_python or re.search(_FROM_ZERO, text))


def read_range(
    scanner: Scanner, variables: list[Word], is_tuple: bool, is_outside: bool
) -> list[Item]:
    r"""Read what follows `∀x ∈`, as conditions. A part may be taken out, as in `V \ {x}`."""
    at, conditions = scanner.at, _read_whole_range(scanner, variables, is_tuple, is_outside)
    conditions, at = [negated(each, at) if is_outside else each for each in conditions], scanner.at
    if single := scanner.take(rf"{_WITHOUT}?\s*\{{\s*({WORD})\s*\}}"):
        conditions += [compared(each, "!=", word_of(single, 1), at) for each in variables]
    elif scanner.take(rf"{_WITHOUT}(?=\s*[^\W\d])"):
        name, owner = read_set(scanner)
        scanner.notes.predicates.add(name.text)
        conditions += [negated(Call(name, (*owner, each)), at) for each in variables]
    return conditions


def _read_whole_range(
    scanner: Scanner, variables: list[Word], is_tuple: bool, is_outside: bool
) -> list[Item]:
    notes, at = scanner.notes, scanner.at
    if scanner.take(ALL_N) and not is_outside:
        scanner.take(_SQUARED)
        return []
    if scanner.at != at or scanner.sees(_NUMBERS):
        reason = "variables range over the n elements of the domain, and over nothing else"
        raise scanner.source.unsupported(at, reason)
    if interval := scanner.take(_RANGE) or scanner.take(_DOTTED) or scanner.take(_UP_TO):
        conditions = _interval(scanner, variables, interval)
        if is_outside:
            raise scanner.source.unsupported(at, "a variable is bounded by the range it is in")
        return conditions
    if not is_tuple and scanner.sees(rf"{_SET}\s*(?!∖|\\setm)(?:{OPERATION})"):
        conditions = []
        for variable in variables:
            scanner.move_to(at)
            conditions.append(read_members(scanner, (variable,)))
        return conditions
    name, owner = read_set(scanner)
    if is_tuple and len(variables) > 1 and not scanner.take(_SQUARED):
        return [notes.add_predicate(Call(name, tuple(variables)))]
    if owner or is_outside:
        return [notes.add_predicate(Call(name, (*owner, each))) for each in variables]
    notes.ranges.setdefault(name.text, name)
    return [Call(name, (each,), is_range=True) for each in variables]


def _interval(scanner: Scanner, variables: list[Word], found: re.Match[str]) -> list[Item]:
    at, parts, is_python = found.start(), found.groupdict(), found[0].startswith("range(")
    low = Word(parts.get("low") or ("0" if is_python else "1"), at)
    high = Word(re.sub(r"^N\b", "n", found["high"]), found.start("high"))
    second = parts.get("second")
    if second and not (low.text.isdecimal() and number_of(second) == number_of(low.text) + 1):
        raise scanner.source.unsupported(at, "a range goes up in steps of 1")
    if high.text.isdecimal():
        reason = "a range ends at n or at a variable, since the domain has n elements"
        raise scanner.source.unsupported(high.at, reason)
    above = bounds(scanner, variables, ">=", low)
    return above + bounds(scanner, variables, "<" if is_python else "<=", high)


def bounds(
    scanner: Scanner, variables: list[Word], comparison: Comparison, end: Word
) -> list[Item]:
    """Compare each variable with an end of its range, such as `n - 1`, unless all would pass."""
    start, *offset = re.split(OFFSET, f"+{end.text}" if end.text.isdecimal() else end.text)
    name, at = plain_name(start), end.at
    k = number_of(offset[1]) * (1 if offset[0] == "+" else -1) if offset else 0
    if not name or scanner.notes.is_size(name):
        k += scanner.notes.is_from_zero
        if (name, comparison, k) in (("", ">=", 1), ("n", "<=", 0), ("n", "<", 1)):
            return []
        if k > 0 if name else k < 1:
            reason = "this goes past the domain, whose n elements are 1..n, or 0..n-1"
            raise scanner.source.unsupported(at, reason)
    right: Sum = [(1, [Word(name, at)])] if name else []
    right += [(1 if k > 0 else -1, [Word(str(abs(k)), at)])] if k else []
    return [Compared([(1, [each])], comparison, right, at, is_from_one=True) for each in variables]
