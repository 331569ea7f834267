"""A cursor over the text of a formula, and what the readers note about its names on the way."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache

from streamgen.errors import ParseError
from streamgen.logic.read.items import Call, Word
from streamgen.logic.read.source import Source, plain_name
from streamgen.logic.read.spellings import CLOSE, COMPARISON, CONGRUENT, LINK, MODULO, OPEN

MAX_DEPTH = 50
"""Levels of brackets, negations, quantifiers and chained arrows."""
TOO_DEEP = f"nesting past the limit of {MAX_DEPTH} levels"

_compiled = cache(re.compile)
# No formula starts with a comparison, so a bar that one follows closes a size.
_OPENING_BAR = (
    r"\|[^|\s]+\|\s*[-+=<>!≤≥≠\\]|\|\s*\{[\w\s,()]+(?:[:|∈]|\\(?:mid|in|colon)\b)"
    rf"|\|[^|\n]+\|\s*(?:{COMPARISON}|{CONGRUENT}|≢|[/*·]\s*\d|{MODULO}|is\s)"
)
_BLANK = re.compile(r"\s*")


@dataclass(slots=True)
class Notes:
    """What is known of one sentence's names, and the doubts about its reading."""

    source: Source
    is_wfomc: bool = False
    """It is a problem of WFOMC, whose grammar then decides."""
    is_from_zero: bool = False
    """It numbers the elements 0..n-1."""
    variables: set[str] = field(default_factory=set)
    leading: list[str] = field(default_factory=list)
    """The variables of the quantifiers so far that stand before their formulas."""
    predicates: set[str] = field(default_factory=set)
    functions: dict[str, Word] = field(default_factory=dict)
    mappings: set[str] = field(default_factory=set)
    """Those that a shorthand makes functions, whose values may then be compared."""
    sized: dict[str, int] = field(default_factory=dict)
    """Where each predicate first occurs in a cardinality constraint."""
    ranges: dict[str, Word] = field(default_factory=dict)
    """The sets that quantifiers range over."""
    neighbourhoods: dict[str, Word] = field(default_factory=dict)
    members: set[str] = field(default_factory=set)
    """The variables that were made up for the members of a set, as in `|A ∩ B|`."""
    sets: set[str] = field(default_factory=set)
    """The predicates that were taken to be unary there."""
    owners: dict[str, str] = field(default_factory=dict)
    """The G of `G.has_edge` and `E(G)`, by the predicate's name."""
    bare: dict[str, Word] = field(default_factory=dict)
    """The predicates that were typed without brackets or arguments."""
    order_at: int | None = None
    """Where the usual order of the elements is first used."""
    any_order_at: int | None = None
    """Where WFOMC's is."""
    doubts: list[str] = field(default_factory=list)

    def doubt(self, at: int, message: str) -> None:
        self.doubts.append(f"{self.source.place(at)}: {message}")

    def is_variable(self, term: Word | Call) -> bool:
        """Neither an application nor a number, which `n` is unless it is quantified."""
        is_size = isinstance(term, Word) and term.text == "n" and "n" not in self.variables
        return isinstance(term, Word) and not (term.text[0].isdigit() or is_size)

    def check_owner(self, name: Word, owner: str) -> None:
        """The owner is no part of a predicate's name, so two would become one."""
        if (first := self.owners.setdefault(name.text, owner)) != owner:
            reason = f"{first} and {owner} both have a {name.text}: give each a name of its own"
            raise self.source.unsupported(name.at, reason)

    def check_depth(self, at: int, depth: int) -> None:
        if depth > MAX_DEPTH:
            raise self.source.unsupported(at, TOO_DEEP)


class Scanner:
    """`at` always rests on the next character that is not blank."""

    def __init__(self, notes: Notes, text: str, start: int) -> None:
        self.notes = notes
        self.source = notes.source
        self.text = text.rstrip()
        self.depth = 0
        self.at = self.last_end = start
        self.move_to(min(start, len(self.text)))

    def move_to(self, position: int) -> None:
        blank = _BLANK.match(self.text, position)
        assert blank
        self.last_end, self.at = position, blank.end()

    def sees(self, pattern: str) -> re.Match[str] | None:
        return _compiled(pattern).match(self.text, self.at)

    def take(self, pattern: str) -> re.Match[str] | None:
        match = _compiled(pattern).match(self.text, self.at)
        if match:
            self.move_to(match.end())
        return match

    def take_word(self, pattern: str) -> Word | None:
        match = self.take(pattern)
        return match and Word(plain_name(match[0]), match.start())

    @contextmanager
    def looking_ahead(self) -> Iterator[None]:
        """Whatever the block takes is put back."""
        position = self.last_end
        try:
            yield
        finally:
            self.move_to(position)

    @property
    def is_on_new_line(self) -> bool:
        return "\n" in self.text[self.last_end : self.at]

    @property
    def is_at_close(self) -> bool:
        """Nothing but a stop is left within these brackets."""
        return bool(self.sees(rf"[.,]?\s*(?:{CLOSE}|\Z)"))

    @property
    def is_past_operand(self) -> bool:
        """What comes next can follow an operand, and cannot start one."""
        if self.is_at_close:
            return True
        link = self.sees(LINK)
        # These also start a size and a supposition.
        return bool(link) and not self.sees(rf"{_OPENING_BAR}|(?i:if|when(ever)?)\b")

    @contextmanager
    def deeper(self, at: int | None = None) -> Iterator[None]:
        """The block reads one level of nesting further in."""
        self.depth += 1
        try:
            self.notes.check_depth(self.at if at is None else at, self.depth)
            yield
        finally:
            self.depth -= 1

    @contextmanager
    def brackets(self) -> Iterator[None]:
        """Take the opening bracket before the block, and its partner after it."""
        at = self.at
        opening = self.take(OPEN)
        if not opening:
            raise self.unexpected("an opening bracket")
        with self.deeper(at):
            yield
        closing = self.take(CLOSE)
        if not closing:
            raise self.unexpected("a closing bracket")
        if opening[0] + closing[0] not in ("()", "[]", "{}"):
            reason = f"'{closing[0]}' does not close '{opening[0]}'"
            raise self.source.malformed(closing.start(), reason)

    def unexpected(self, expected: str, advice: str = "") -> ParseError:
        found = self.sees(".") and re.match(r"\\?\w{1,20}|.", self.source.text[self.at :])
        if found is None:
            reason = f"expected {expected}, but the sentence ends"
        elif found[0] == "\ufffd":
            reason, advice = "this byte is not UTF-8", "save the file as UTF-8"
        else:
            shown = f"'{found[0]}'" if found[0].isprintable() else ascii(found[0])
            reason = f"expected {expected}, found {shown}"
        return self.source.malformed(self.at, f"{reason}: {advice}" if advice else reason)
