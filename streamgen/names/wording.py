"""What a family provides so that its objects can be counted by name."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from streamgen.names.said import Statement, Things

if TYPE_CHECKING:
    from streamgen.seam.countable import Countable

Table: TypeAlias = Mapping[str, Mapping[str, Any]]
"""For each terminal of grammar.lark, its phrases and what each means.

A phrase is in lower case and American spelling, with a space for a hyphen. `|` parts synonyms, and
brackets hold choices: `(vertex|node)(|s)`. `#` stands for a number and `@` for a set in braces, and
then the meaning is a function of those.
"""

Forms: TypeAlias = Mapping[str, Mapping[str, Callable[[re.Match[str]], Any]]]
"""For each terminal, regular expressions for notation such as "n X 3" or "(-1,0)", with meanings.

They are tried on the text as it was written. The longest wins, also over a phrase of the table.
"""


class Either(NamedTuple):
    """The meanings of a phrase that has several in use. It is refused if more than one fits."""

    meanings: Sequence[Any]


@dataclass(frozen=True, eq=False)
class Wording:
    noun: str
    """The main nouns of its names, for a message that lists what can be counted."""
    table: Table
    """It has at least OBJECTS, whose meanings are lists of statements, as those of SAID are."""
    define: Callable[[Sequence[Statement]], "Countable"]
    """It must use every statement, or raise `MeaninglessError` or `UncountableError`."""
    forms: Forms = field(default_factory=dict)
    rules: str = ""
    """Lark's text for joints that only these objects have, which `%extend` those of all names."""
    meanings: Mapping[str, Callable[..., Any]] = field(default_factory=dict)
    """The functions that those rules name after their arrows."""
    stands_alone: bool = False
    """Its `rules` are a whole grammar, and its `table` has every phrase: it shares no joints."""
    cautions: Mapping[str, str] = field(default_factory=dict)
    """For regular expressions, the warning that a name gets if it has such words."""
    examples: str = ""
    """Usual objects, one to a line, and indented under them some conditions, the commonest first.

    They put suggestions in order, and show the notation of `forms`.
    """


def nouns(
    *rows: tuple[str, str, str], have_members: bool = False, are_sizes: bool = False
) -> dict[str, Things]:
    """Make the THING entries of a table from rows of a meaning, its singular and its plural."""
    return {
        phrase: Things(noun, (), is_plural, have_members, is_size=are_sizes)
        for noun, *phrases in rows
        for is_plural, phrase in zip((False, True), phrases, strict=True)
    }


def merged(*tables: Table) -> Table:
    kinds = dict.fromkeys(kind for table in tables for kind in table)
    return {
        kind: {p: m for each in tables for p, m in each.get(kind, {}).items()} for kind in kinds
    }


def spellings(phrase: str) -> Iterator[str]:
    """List the texts that a phrase of a table stands for.

    >>> list(spellings("(bit|binary) word(|s)|byte"))
    ['bit word', 'bit words', 'binary word', 'binary words', 'byte']
    """
    for synonym in re.findall(r"(?:\([^)]*\)|[^|(])+", phrase):
        texts = [""]
        for place, part in enumerate(re.split(r"[()]", synonym)):
            texts = [
                text + each for text in texts for each in (part.split("|") if place % 2 else [part])
            ]
        yield from texts
