"""Discover integer sequences by counting the models of two-variable logic.

>>> import streamgen
>>> streamgen.spectrum("forall x exists y: likes(x, y)", terms=4)
[1, 9, 343, 50625]

Wherever a sentence is wanted, its text or a record of the catalogue will do. A text that may have
been misread gives a `ReadingWarning`.

Each function imports what it needs when it is called, so that a worker process, which imports
this package on the way to one of its modules, does not pay for the parser.
"""

import os
import warnings
from collections.abc import Generator, Iterable
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from streamgen.errors import (
    InputError,
    ParseError,
    ReadingWarning,
    SearchWarning,
    TimeLimitError,
    UnsupportedError,
)
from streamgen.logic import printing
from streamgen.logic.given import SentenceLike, source_of
from streamgen.logic.syntax import Sentence

if TYPE_CHECKING:
    from streamgen.counting.formula import ClosedForm
    from streamgen.counting.recurrence import Exponential, Recurrence
    from streamgen.database import Database
    from streamgen.explain.draft import Draft
    from streamgen.seam.countable import Countable

__all__ = [
    "InputError",
    "ParseError",
    "ReadingWarning",
    "SearchWarning",
    "Sentence",
    "TimeLimitError",
    "UnsupportedError",
    "draft",
    "find_exponential",
    "find_formula",
    "find_recurrence",
    "follow",
    "format_sentence",
    "oeis_matches",
    "open_database",
    "parse",
    "read_aloud",
    "spectrum",
]


def open_database(path: str | os.PathLike[str] = "streamgen-data") -> "Database":
    """Open a catalogue for reading, which is safe while a daemon writes to it.

    Raises:
        InputError: The folder holds no database that this version reads.
    """
    from streamgen.database import Database

    return Database(path)


def follow(
    url: str = "http://127.0.0.1:8765",
    after: int | None = None,
    log: str | None = None,
    **filters: Any,
) -> Generator[dict[str, Any], None, None]:
    """Yield a daemon's events for ever, across its restarts, as `tail --json` prints them.

    If the database behind the address is replaced or restored, it says so and starts over.

    Raises:
        InputError: An argument is malformed, or what answers at the address refuses the request.
    """
    from streamgen import client

    return client.follow(url, after, log, **filters)


def parse(text: SentenceLike) -> Sentence:
    """Read a sentence in our notation, Unicode, words, LaTeX or the syntax of WFOMC.

    Raises:
        ParseError: The text is malformed.
        UnsupportedError: It is well formed, but outside our logic or past a limit.
    """
    return _logic_of(_read(text))


def format_sentence(sentence: SentenceLike, notation: printing.Notation = "ascii") -> str:
    """Print a sentence as "ascii", "unicode" or "latex", so that `parse` reads it back."""
    if notation not in ("ascii", "unicode", "latex"):
        raise InputError(f"notation: expected ascii, unicode or latex, got {notation!r}")
    return printing.format_sentence(_logic_of(_read(sentence)), notation)


def spectrum(
    sentence: SentenceLike,
    terms: int = 10,
    *,
    time_limit: float | None = None,
    unlabelled: bool = False,
    at: int | None = None,
) -> list[int | Fraction]:
    """Count a sentence's models on domains of 1, 2, …, `terms` elements, exactly.

    A term is a `Fraction` only when weights make it one. With `unlabelled`, isomorphic models
    count once. With `at`, the list holds just the term for that many elements.

    Raises:
        InputError: The text does not parse, the sentence is past the counter's limits or combines
            what no method takes, `terms` is negative, or `at` is below 1.
        TimeLimitError: It took over `time_limit` seconds. The error has the `terms` reached.
    """
    from streamgen import library

    return library.spectrum(_read(sentence, unlabelled), terms, time_limit, at)


def find_formula(sentence: SentenceLike, *, time_limit: float | None = None) -> "ClosedForm | None":
    """A formula for a(n), with its `text` and `latex`, or None if there is no readable one.

    Raises:
        TimeLimitError: It took over `time_limit` seconds.
    """
    from streamgen import library

    return library.formula(_logic_of(_read(sentence)), time_limit)


def find_recurrence(
    sentence: SentenceLike, *, time_limit: float | None = 10
) -> "Recurrence | None":
    """A linear recurrence, proved or conjectured, or None. Counting has `time_limit` seconds.

    Raises:
        InputError: The sentence cannot be counted.
    """
    from streamgen import library

    return library.laws(_read(sentence), time_limit).recurrence


def find_exponential(
    sentence: SentenceLike, *, time_limit: float | None = 10
) -> "Exponential | None":
    """The exponential generating function, proved or conjectured, or None."""
    from streamgen import library

    return library.laws(_read(sentence), time_limit).exponential


def read_aloud(sentence: SentenceLike) -> str:
    """Say in English what a sentence's terms count."""
    return _read(sentence).reading.in_full()


def draft(
    sentence: SentenceLike,
    db: "str | os.PathLike[str] | Database" = "streamgen-data",
    *,
    time_limit: float | None = 10,
    offset: int | None = None,
) -> "Draft":
    """An OEIS `entry` with its `bfile`, or a comment if the index of `db` has the sequence.

    `offset` is the matched entry's. The comment gives an index only if that is known.

    Raises:
        InputError: It has weights or evidence, or too few terms were counted in time.
    """
    from streamgen import library

    return library.draft(_read(sentence), db, time_limit, offset)


def oeis_matches(
    sentence: SentenceLike | Iterable[int | Fraction],
    db: "str | os.PathLike[str] | Database" = "streamgen-data",
    *,
    oeis_dump: str | os.PathLike[str] | None = None,
    oeis_data: str | os.PathLike[str] | None = None,
    time_limit: float | None = 300,
) -> list[dict[str, Any]]:
    """The OEIS entries that agree with a sentence, or with terms from n = 1, best first.

    It looks in the index of the database `db`, which `oeis_dump` makes from a folder with the
    OEIS's files `stripped` and `names`, and `oeis_data` from a clone of oeis/oeisdata, which has
    the offsets too. It never uses the network.

    Raises:
        InputError: There is no index, or the terms are too few to judge.
        TimeLimitError: Too few terms were counted within `time_limit` seconds.
    """
    from streamgen import library

    terms = library.terms_in(sentence)
    subject = _read(sentence) if terms is None else terms  # type: ignore[arg-type]
    return library.matches(subject, db, oeis_dump, oeis_data, time_limit)


def _read(given: SentenceLike, unlabelled: bool = False) -> "Countable":
    """Read an argument of a public function. A warning names the line that called that function."""
    from streamgen.reading import read

    subject = read(source := source_of(given), unlabelled)
    for warning in subject.warnings if isinstance(source, str) else ():
        warnings.warn(warning, ReadingWarning, stacklevel=3)
    return subject


def _logic_of(subject: "Countable") -> Sentence:
    if not subject.sentence:
        raise InputError(f"no sentence of our logic says this: {subject.name}")
    return subject.sentence
