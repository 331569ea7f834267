"""The text being read, errors that point into it, and the notes that each step takes on it."""

import re
import unicodedata
from dataclasses import dataclass, field

from streamgen.errors import ParseError, UnsupportedError, place_in_words
from streamgen.logic.read.items import Call, Word
from streamgen.logic.syntax import Quantified

MAX_DEPTH = 50
"""The deepest nesting of brackets, negations, quantifiers and chained arrows."""
TOO_DEEP = f"nesting past the limit of {MAX_DEPTH} levels"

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


@dataclass(slots=True)
class Notes:
    """What the steps have learnt about one sentence: its symbol table and its warnings."""

    source: Source
    is_wfomc: bool = False
    """The text is a WFOMC problem, and is read by WFOMC's grammar."""
    is_from_zero: bool = False
    """The text numbers the elements 0..n-1."""
    variables: set[str] = field(default_factory=set)
    leading: list[str] = field(default_factory=list)
    """The variables of the quantifiers so far that stand before their formulas."""
    predicates: set[str] = field(default_factory=set)
    functions: dict[str, Word] = field(default_factory=dict)
    mappings: set[str] = field(default_factory=set)
    """The predicates that a shorthand such as `function(f)` declares to be functions."""
    sized: dict[str, int] = field(default_factory=dict)
    """Where each predicate first occurs in a cardinality constraint."""
    ranges: dict[str, Word] = field(default_factory=dict)
    """The sets that quantifiers range over."""
    neighbourhoods: dict[str, Word] = field(default_factory=dict)
    members: set[str] = field(default_factory=set)
    """The variables that were made up for the members of a set, as in `|A ∩ B|`."""
    sets: set[str] = field(default_factory=set)
    """The predicates that stand as sets in such an expression, and so must be unary."""
    owners: dict[str, str] = field(default_factory=dict)
    """The G of `G.has_edge` and `E(G)`, by the predicate's name."""
    bare: dict[str, Word] = field(default_factory=dict)
    """The predicates that were typed without brackets or arguments."""
    arities: dict[str, int] = field(default_factory=dict)
    quantifiers: list[tuple[Quantified, int]] = field(default_factory=list)
    """The quantifiers so far, inner ones first, each with the position of its variable."""
    order_at: int | None = None
    """Where the usual order of the elements is first used."""
    any_order_at: int | None = None
    """Where WFOMC's order, such as `LEQ`, is first used."""
    warnings: list[str] = field(default_factory=list)

    def warn(self, at: int, message: str) -> None:
        self.warnings.append(f"{self.source.place(at)}: {message}")

    def add_predicate(self, atom: Call) -> Call:
        self.predicates.add(atom.name.text)
        return atom

    def add_function(self, term: Word | Call) -> Word | Call:
        """Note that a term is an element, so that its name is a function if it has arguments."""
        if isinstance(term, Call):
            self.functions.setdefault(term.name.text, term.name)
        return term

    def is_variable(self, term: Word | Call) -> bool:
        """Tell whether a term is a variable. `n` is the domain's size unless it is quantified."""
        return isinstance(term, Word) and not (term.text[0].isdigit() or self.is_size(term.text))

    def is_size(self, name: str) -> bool:
        return name == "n" and name not in self.variables

    def check_owner(self, name: Word, owner: str) -> None:
        """Refuse `G.edge` beside `H.edge`, since both would become the predicate `edge`."""
        if (first := self.owners.setdefault(name.text, owner)) != owner:
            reason = f"{first} and {owner} both have a {name.text}: give each a name of its own"
            raise self.source.unsupported(name.at, reason)

    def check_depth(self, at: int, depth: int) -> None:
        if depth > MAX_DEPTH:
            raise self.source.unsupported(at, TOO_DEEP)


def unify_newlines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def word_of(match: re.Match[str], group: int | str = 0) -> Word:
    return Word(plain_name(match[group]), match.start(group))


def plain_name(spelling: str) -> str:
    r"""Strip a name of its typesetting: `\edge`, `\mathit{edge}` and `𝑒𝑑𝑔𝑒` are all `edge`."""
    if spelling.isascii() and spelling.isalnum():
        return spelling
    spelling = _FONT_COMMAND.sub(r"\1", spelling)
    # A subscript stays one: `Mᵢⱼ` is `M_ij`.
    spelling = re.sub(r"(?<=[^\W_ᵢⱼₖₓᵤᵥ])(?=[ᵢⱼₖₓᵤᵥ])", "_", spelling)
    return re.sub(r"[\\{}]", "", unicodedata.normalize("NFKC", spelling))
