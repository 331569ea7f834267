"""Reads sets by name, and what is built of them: `N(x)`, `(A ∪ B) ∖ C`, `A ⊆ B`, `A ∩ B = ∅`."""

import re

from streamgen.logic.read.items import Binder, Call, Group, Item, Word, joined, negated
from streamgen.logic.read.scanner import Scanner
from streamgen.logic.read.source import plain_name
from streamgen.logic.read.spellings import NAME, UNEQUAL, Link, commands
from streamgen.logic.syntax import Count

_OPERATIONS = {
    rf"∪|{commands('cup')}": (Link.OR, False),
    rf"∩|{commands('cap')}": (Link.AND, False),
    rf"∖|{commands('setminus')}": (Link.AND, True),
    rf"[△∆]|{commands('triangle')}": (Link.XOR, False),
}
"""With its connective, and whether that denies the sets after the first."""
OPERATION = "|".join(_OPERATIONS)
_SUBSET = rf"⊆|{commands('subseteq')}"
_SUPERSET = rf"⊇|{commands('supseteq')}"
_EMPTY = rf"(?:(?P<denied>{UNEQUAL})|==?)\s*(?:∅|{commands('emptyset', 'varnothing')})"
_SET = r"\w+(?:\(\w+\))?"
_STATEMENT = rf"{_SET}\s*(?:(?:{OPERATION})\s*{_SET}\s*)*(?:{_SUBSET}|{_SUPERSET}|{_EMPTY})"


def read_set(scanner: Scanner) -> tuple[Word, Word | None]:
    """A set's name, and for a set of neighbours such as `N(x)` or `adj[x]`, whose they are."""
    name = scanner.take_word(rf"{NAME}|\\[A-Z][a-z]+")
    if name is None:
        raise scanner.unexpected("a set", "a set is a name such as A or N(x)")
    owner = scanner.sees(r"[(\[]\s*(\w+)\s*[)\]]") if scanner.at == scanner.last_end else None
    if name.text in scanner.notes.variables:
        if field := scanner.take(r"\.([a-z]\w+)(?:\(\))?"):
            return Word(field[1], field.start(1)), name
        if not owner:
            raise scanner.source.unsupported(name.at, f"{name.text} is an element, and no set")
    stem, _, subscript = name.text.rpartition("_")
    if owner:
        scanner.move_to(owner.end())
        if owner[1].isupper() and owner[1] not in scanner.notes.variables:
            scanner.notes.check_owner(name, owner[1])
            return name, None  # E(G)
        name, whose = name, Word(plain_name(owner[1]), owner.start(1))
    elif stem and subscript in scanner.notes.variables:
        name, whose = Word(stem, name.at), Word(subscript, name.at)
    else:
        return name, None
    scanner.notes.neighbourhoods.setdefault(name.text, name)
    return name, whose


def read_members(scanner: Scanner, members: tuple[Word | Call, ...]) -> Item:
    """That an element, or a pair, is in the set that comes next."""
    at, first = scanner.at, _read_operand(scanner, members)
    for spelling, (link, denies) in _OPERATIONS.items():
        others: list[Item] = []
        while operation := scanner.take(spelling):
            other = _read_operand(scanner, members)
            others.append(negated(other, operation.start()) if denies else other)
        if others and scanner.sees(OPERATION):
            raise scanner.source.malformed(scanner.at, "add brackets to say how these sets group")
        if others:
            return joined([first, *others], link, at)
    return first


def read_set_statement(scanner: Scanner) -> Item | None:
    if not scanner.sees(_STATEMENT):
        return None
    at, element = scanner.at, new_element(scanner)
    left = read_members(scanner, (element,))
    if empty := scanner.take(_EMPTY):
        return Group([Binder("E" if empty["denied"] else Count("=", 0), [element], at), left], at)
    is_subset = scanner.take(_SUBSET) or not scanner.take(_SUPERSET)
    sides = [left, read_members(scanner, (element,))]
    rule = joined(sides, Link.IMPLIES if is_subset else Link.IF, at)
    return Group([Binder("V", [element], at), rule], at)


def new_element(scanner: Scanner) -> Word:
    """A variable for the members of a set, which is no word of the text."""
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
        notes.doubt(
            name.at,
            "V is read as a subset, which the models choose; "
            "if it is the domain, leave this out, or write forall x in V",
        )
    notes.predicates.add(name.text)
    if not owner and isinstance(members[0], Word) and members[0].text in notes.members:
        notes.sets.add(name.text)
    return Call(name, (owner, *members) if owner else members)
