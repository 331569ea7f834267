"""The text being read, and errors that point into it."""

import re
import unicodedata
from dataclasses import dataclass

from streamgen.errors import ParseError, UnsupportedError, place_in_words

_FONT_COMMAND = re.compile(r"\\[a-z]+\{(.*?)\}")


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
        return place_in_words(line, column)

    def _locate(self, position: int) -> tuple[int | None, int, str]:
        start = self.text.rfind("\n", 0, position) + 1
        numbered = self.first_line is not None or "\n" in self.text.rstrip()
        line = (self.first_line or 1) + self.text.count("\n", 0, start) if numbered else None
        return line, position - start + 1, self.text[start:].partition("\n")[0]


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
