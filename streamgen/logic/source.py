"""The text being read, and errors that point into it."""

import re
import unicodedata
from dataclasses import dataclass

from streamgen.logic.errors import InputError

_CONTEXT = 60
"""Characters shown on either side of the caret."""
_FONT_COMMAND = re.compile(r"\\[a-z]+\{(.*?)\}")


class ParseError(InputError):
    """A refusal of one place in a text. It prints with the line and a caret under the place.

    Attributes:
        reason: What is wrong there.
        line: The line's number from 1, or None for a one-line text that is not from a file.
        column: The column, from 1.
        text: The line itself.
    """

    def __init__(self, reason: str, line: int | None, column: int, text: str) -> None:
        super().__init__(reason, line, column, text)
        self.reason = reason
        self.line = line
        self.column = column
        self.text = text

    def __str__(self) -> str:
        shown = "".join(c if c.isprintable() else " " for c in self.text)
        before, after = shown[: self.column - 1], shown[self.column - 1 :]
        if len(before) > _CONTEXT:
            before = "…" + before[-_CONTEXT:]
        if len(after) > _CONTEXT:
            after = after[:_CONTEXT] + "…"
        caret = " " * len(before) + "^"
        return f"{_place(self.line, self.column)}: {self.reason}\n  {before}{after}\n  {caret}"


class UnsupportedError(ParseError):
    """Well-formed input that is outside C² or past a stated limit."""


@dataclass(frozen=True, slots=True)
class Source:
    """A text whose lines end in LF, and the number of its first line if it is from a file."""

    text: str
    first_line: int | None = None

    def malformed(self, position: int, reason: str) -> ParseError:
        return ParseError(reason, *self._locate(position))

    def unsupported(self, position: int, reason: str) -> UnsupportedError:
        return UnsupportedError(reason, *self._locate(position))

    def place(self, position: int) -> str:
        line, column, _ = self._locate(position)
        return _place(line, column)

    def _locate(self, position: int) -> tuple[int | None, int, str]:
        start = self.text.rfind("\n", 0, position) + 1
        numbered = self.first_line is not None or "\n" in self.text.rstrip()
        line = (self.first_line or 1) + self.text.count("\n", 0, start) if numbered else None
        return line, position - start + 1, self.text[start:].partition("\n")[0]


def _place(line: int | None, column: int) -> str:
    return f"column {column}" if line is None else f"line {line}, column {column}"


def unify_newlines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def plain_name(spelling: str) -> str:
    r"""Strip a name of its typesetting: `\edge`, `\mathit{edge}` and `𝑒𝑑𝑔𝑒` are all `edge`."""
    if spelling.isascii() and spelling.isalnum():
        return spelling
    spelling = _FONT_COMMAND.sub(r"\1", spelling)
    # A subscript stays one: `Mᵢⱼ` is `M_ij`.
    spelling = re.sub(r"(?<=[^\W_ᵢⱼₖₓᵤᵥ])(?=[ᵢⱼₖₓᵤᵥ])", "_", spelling)
    return re.sub(r"[\\{}]", "", unicodedata.normalize("NFKC", spelling))
