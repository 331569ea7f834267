"""What is raised when a user's input is refused, in doubt, or too slow to count."""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from operator import index
from typing import TypeVar

_T = TypeVar("_T")
_CONTEXT = 60
"""Characters shown on either side of the caret."""


class InputError(ValueError):
    """Input that is malformed or past a stated limit; the message names the cause."""


class ParseError(InputError):
    """A refusal of one place in a text. It prints with the line and a caret under the place.

    Attributes:
        reason: What is wrong there.
        line: The line's number from 1, or None for a one-line text that is not from a file.
        column: The column, from 1, or 0 if the fault is in the whole text.
        text: The line itself.
    """

    def __init__(self, reason: str, line: int | None, column: int, text: str) -> None:
        super().__init__(reason, line, column, text)
        self.reason = reason
        self.line = line
        self.column = column
        self.text = text

    def __str__(self) -> str:
        if not self.column:
            return self.reason if self.line is None else f"line {self.line}: {self.reason}"
        shown = "".join(c if c.isprintable() else " " for c in self.text)
        before, after = shown[: self.column - 1], shown[self.column - 1 :]
        if len(before) > _CONTEXT:
            before = "…" + before[-_CONTEXT:]
        if len(after) > _CONTEXT:
            after = after[:_CONTEXT] + "…"
        caret = " " * len(before) + "^"
        return (
            f"{place_in_words(self.line, self.column)}: {self.reason}\n  {before}{after}\n  {caret}"
        )


class UnsupportedError(ParseError):
    """Well-formed input that is outside our logic or past a stated limit."""


class AbsentError(InputError):
    """An id or an A-number leads to no sequence of the catalogue."""


class ReadingWarning(UserWarning):
    """A text was read, but may have been meant otherwise. The message gives both readings."""


class SearchWarning(UserWarning):
    """A result was checked only in part, or some may be missing. The message says why."""


class TimeLimitError(TimeoutError):
    """A time limit was reached.

    Attributes:
        terms: The terms that were counted by then, from n = 1.
    """

    def __init__(self, message: str, terms: list[int | Fraction] | None = None) -> None:
        super().__init__(message)
        self.terms = terms or []


def place_in_words(line: int | None, column: int) -> str:
    return f"column {column}" if line is None else f"line {line}, column {column}"


def whole_number(name: str, value: object, least: int = 0) -> int:
    """Check an argument of the Python API. It may be any kind of integer, such as NumPy's."""
    if not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be a whole number, not {type(value).__name__}")
    if (number := index(value)) < least:
        bound = f"be {least} or more" if least else "not be negative"
        raise InputError(f"{name} must {bound}, and is {number}")
    return number


def until_refused(
    terms: Iterable[_T], note: Callable[[InputError], object] = lambda _: None
) -> Iterator[_T]:
    """Yield terms until one is past a limit of the counter. Only a refusal of the first is raised.

    The n X n arrays, for example, are counted until they are too wide.
    """
    has_any = False
    try:
        for term in terms:
            has_any = True
            yield term
    except InputError as refusal:
        if not has_any:
            raise
        note(refusal)
