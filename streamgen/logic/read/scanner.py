"""A cursor over the text of a formula, which matches regular expressions in place of tokens."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from streamgen.errors import ParseError
from streamgen.logic.read.items import Word
from streamgen.logic.read.source import Notes, word_of
from streamgen.logic.read.spellings import CLOSE, COMPARISON, CONGRUENT, CONNECTIVE, MODULO, OPEN

_compiled = cache(re.compile)
# No formula starts with a comparison, so a bar that one follows closes a size.
_OPENING_BAR = (
    r"\|[^|\s]+\|\s*[-+=<>!≤≥≠\\]|\|\s*\{[\w\s,()]+(?:[:|∈]|\\(?:mid|in|colon)\b)"
    rf"|\|[^|\n]+\|\s*(?:{COMPARISON}|{CONGRUENT}|≢|[/*·]\s*\d|{MODULO}|is\s)"
)
_BLANK = re.compile(r"\s*")


class Scanner:
    """`sees` looks at the next text and `take` consumes it. Blanks are always skipped.

    `at` is the next character that is not blank, and `last_end` the end of what was last taken.
    """

    def __init__(self, notes: Notes, text: str, start: int, end: int) -> None:
        self.notes = notes
        self.source = notes.source
        self.text = text[:end].rstrip()
        self.depth = 0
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
        return match and word_of(match)

    def expect(self, pattern: str, expected: str, advice: str = "") -> re.Match[str]:
        if match := self.take(pattern):
            return match
        raise self.unexpected(expected, advice)

    def fork(self, position: int) -> "Scanner":
        """Return a second cursor, with which to look ahead from a position."""
        return Scanner(self.notes, self.text, position, len(self.text))

    @property
    def is_on_new_line(self) -> bool:
        return "\n" in self.text[self.last_end : self.at]

    @property
    def is_at_close(self) -> bool:
        """Whether only a comma or a full stop is left before the closing bracket or the end."""
        return bool(self.sees(rf"[.,]?\s*(?:{CLOSE}|\Z)"))

    @property
    def is_past_operand(self) -> bool:
        """Whether what comes next can follow an operand, but cannot start one."""
        # A bar may also open a size, and `if` may open a condition.
        connective = rf"(?!{_OPENING_BAR}|(?i:if|when(ever)?)\b)(?:{CONNECTIVE})"
        return self.is_at_close or bool(self.sees(connective))

    @property
    def is_past_phrase(self) -> bool:
        """Whether a connective, punctuation, a new line or `then` comes next."""
        return self.is_past_operand or self.is_on_new_line or bool(self.sees(r"[,.]|then\b"))

    @contextmanager
    def deeper(self, at: int | None = None) -> Iterator[None]:
        """Count the block as one more level of nesting."""
        self.depth += 1
        try:
            self.notes.check_depth(self.at if at is None else at, self.depth)
            yield
        finally:
            self.depth -= 1

    @contextmanager
    def brackets(self) -> Iterator[None]:
        """Take an opening bracket before the block, and its partner after it."""
        opening = self.expect(OPEN, "an opening bracket")
        with self.deeper(opening.start()):
            yield
        closing = self.expect(CLOSE, "a closing bracket")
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
