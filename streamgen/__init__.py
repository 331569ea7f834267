"""Discover integer sequences by counting the models of two-variable logic.

>>> import streamgen
>>> streamgen.spectrum("forall x exists y: likes(x, y)", terms=4)
[1, 9, 343, 50625]

Each function imports what it needs when it is called, so that a worker process, which imports
this package on the way to one of its modules, does not pay for the parser.
"""

import os
from fractions import Fraction
from typing import TYPE_CHECKING

from streamgen.logic.errors import InputError
from streamgen.logic.printing import format_sentence
from streamgen.logic.source import ParseError, UnsupportedError
from streamgen.logic.syntax import Sentence

if TYPE_CHECKING:
    from streamgen.database import Database

__all__ = [
    "InputError",
    "ParseError",
    "Sentence",
    "UnsupportedError",
    "format_sentence",
    "open_database",
    "parse",
    "spectrum",
]


def open_database(path: str | os.PathLike[str] = "streamgen-data") -> "Database":
    """Open a catalogue for reading, which is safe while a daemon writes to it.

    Raises:
        InputError: The folder holds no database that this version reads.
    """
    from streamgen.database import Database

    return Database(path)


def parse(text: str) -> Sentence:
    """Read a sentence in our notation, Unicode, words, LaTeX or the syntax of WFOMC.

    Raises:
        ParseError: The text is malformed.
        UnsupportedError: It is well formed, but outside C² or past a limit.
    """
    from streamgen.logic import parsing

    return parsing.parse(text)


def spectrum(sentence: Sentence | str, terms: int = 10) -> list[int | Fraction]:
    """Count a sentence's models on domains of 1, 2, …, `terms` elements, exactly.

    A term is a `Fraction` only when weights make it one.

    Raises:
        InputError: The text does not parse, the sentence is past the counter's limits, or
            `terms` is negative.
    """
    from streamgen.counting.spectrum import iter_terms

    if terms < 0:
        raise InputError(f"terms must not be negative, and is {terms}")
    parsed = parse(sentence) if isinstance(sentence, str) else sentence
    return list(iter_terms(parsed, terms)) if terms else []
