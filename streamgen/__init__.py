"""Discover integer sequences by counting combinatorial objects.

>>> import streamgen
>>> streamgen.spectrum("derangements", terms=5)
[0, 1, 2, 9, 44]
>>> streamgen.spectrum("forall x exists y: likes(x, y)", terms=4)
[1, 9, 343, 50625]

Wherever a sentence is wanted, its text, a name, a record of the catalogue, or the A-number of an
entry whose name can be read will do. A text that may have been misread gives a `ReadingWarning`.

Each function imports what it needs when it is called, so that a worker process, which imports
this package on the way to one of its modules, does not pay for the parser.
"""

import os
import warnings
from collections.abc import Generator, Iterable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from numbers import Real
from operator import index
from pathlib import Path
from typing import TYPE_CHECKING, Any

from streamgen import alarm
from streamgen.errors import (
    InputError,
    ParseError,
    ReadingWarning,
    SearchWarning,
    TimeLimitError,
    UnsupportedError,
    whole_number,
)
from streamgen.logic import printing
from streamgen.logic.given import SentenceLike, as_term, source_of
from streamgen.logic.syntax import Sentence

if TYPE_CHECKING:
    from streamgen.counting.formula import ClosedForm
    from streamgen.counting.recurrence import Exponential, GeneratingFunction, Recurrence
    from streamgen.database import Database
    from streamgen.explain.draft import Draft
    from streamgen.explain.improve.findings import Report
    from streamgen.seam.countable import Countable
    from streamgen.series.growth import Growth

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
    "find_generating_function",
    "find_growth",
    "find_recurrence",
    "follow",
    "format_sentence",
    "improve",
    "objects",
    "oeis_matches",
    "open_database",
    "parse",
    "read_aloud",
    "spectrum",
    "triangle",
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
    *,
    oeis: str | None = None,
    layer: int | str | None = None,
    products: str | None = None,
    family: str | None = None,
) -> Generator[dict[str, Any], None, None]:
    """Yield a daemon's events for ever, across its restarts, as `tail --json` prints them.

    Each is a JSON record with the event's `number`, its kind as `event`, and the name of its `log`.
    The first is the one after number `after`; the default is from now. To resume another time,
    pass the `number` and `log` of the last event that was handled.

    If the daemon's database was replaced, or restored from a backup that lacks some of the events
    so far, a warning is logged and the events start over from the first. The next then has `reset`.

    Raises:
        InputError: An argument is malformed, or what answers at the address refuses the request.
    """
    from store.queries.filters import Filter
    from streamgen.client import Address, Subscriber

    Filter.parse(oeis, layer, products, family)
    after = None if after is None else whole_number("after", after)
    if log is not None and after is None:
        raise InputError("a log's name needs the number of the last event seen, as `after`")
    filters = {"oeis": oeis, "layer": layer, "products": products, "family": family}
    return Subscriber(Address(url), filters, after, log).events()


def parse(text: SentenceLike) -> "Sentence | Countable":
    """Read a sentence in our notation, Unicode, words, LaTeX or the syntax of WFOMC, or a name.

    A name that no sentence says gives a definition, which the other functions take as well.

    Raises:
        ParseError: The text is malformed.
        UnsupportedError: It is well formed, but outside our logic or past a limit.
    """
    return (subject := _read(text)).sentence or subject


def format_sentence(sentence: SentenceLike, notation: printing.Notation = "ascii") -> str:
    """Print a sentence as "ascii", "unicode" or "latex", so that `parse` reads it back."""
    if notation not in ("ascii", "unicode", "latex"):
        raise InputError(f"notation: expected ascii, unicode or latex, got {notation!r}")
    logic = (subject := _read(sentence)).sentence
    return printing.format_sentence(logic, notation) if logic else subject.name


def spectrum(
    sentence: SentenceLike,
    terms: int = 10,
    *,
    time_limit: float | None = None,
    unlabelled: bool = False,
    at: int | None = None,
    db: "str | os.PathLike[str] | Database" = "streamgen-data",
) -> list[int | Fraction]:
    """Count a name's objects, or a sentence's models, for n = 1, 2, …, `terms`, exactly.

    A term is a `Fraction` only when weights make it one. With `unlabelled`, isomorphic models
    count once. With `at`, the list holds just the term for that n. An A-number's name is
    taken from the copy of the OEIS in `db`. A triangle's name gives so many terms, read by rows.

    Raises:
        InputError: The text does not parse, the sentence is past the counter's limits or combines
            what no method takes, `terms` is negative, or `at` is below 1.
        TimeLimitError: It took over `time_limit` seconds. The error has the `terms` reached.
    """
    subject = _read(sentence, unlabelled, db)
    last = whole_number("terms", terms) if at is None else whole_number("at", at, least=1)
    reached = _in_time(subject.terms(last) if last else (), last, time_limit, "terms")
    return reached if at is None else reached[-1:]


def triangle(
    name: SentenceLike,
    by: str | None = None,
    rows: int = 10,
    *,
    time_limit: float | None = None,
    unlabelled: bool = False,
    db: "str | os.PathLike[str] | Database" = "streamgen-data",
) -> list[list[int]]:
    """Count by a statistic. Row n = 1, 2, … has T(n,0), T(n,1), …, up to the last that is not 0.

    >>> triangle("compositions", "parts", 4)
    [[0, 1], [0, 1, 1], [0, 1, 2, 1], [0, 1, 3, 3, 1]]

    For a sentence, `by` is a predicate, and k its size. The name of a triangle needs no `by`.

    Raises:
        InputError: As for `spectrum`, or the objects have no such statistic.
        TimeLimitError: It took over `time_limit` seconds. The error's `terms` are the rows reached.
    """
    from streamgen.reading import by_statistic
    from streamgen.triangles.derived import known_to

    if not isinstance(by, str | None):
        raise TypeError(f"by must be a statistic such as 'peaks', not {type(by).__name__}")
    subject, last = _read(name, unlabelled, db), whole_number("rows", rows)
    subject = subject if by is None else by_statistic(subject, by)
    if not subject.is_triangle:
        raise InputError(f"by: these objects need a statistic; {known_to(subject)}")
    return _in_time(map(list, subject.by_size(last) if last else ()), last, time_limit, "rows")


def objects(
    sentence: SentenceLike,
    n: int,
    *,
    unlabelled: bool = False,
    db: "str | os.PathLike[str] | Database" = "streamgen-data",
) -> Iterator[tuple[Any, ...]]:
    """List the objects that a(n) counts, lazily, as plain tuples.

    >>> list(objects("partitions into odd parts", 5))
    [(5,), (3, 1, 1), (1, 1, 1, 1, 1)]

    Raises:
        InputError: The text cannot be read, n is not from 1 to 100, or the sentence has weights.
    """
    from streamgen.explain.given import objects_of

    return objects_of(_read(sentence, unlabelled, db), whole_number("n", n, least=1))


def find_formula(sentence: SentenceLike, *, time_limit: float | None = None) -> "ClosedForm | None":
    """Find a formula for a(n), with its `text` and `latex`, or None if none is readable.

    Raises:
        TimeLimitError: It took over `time_limit` seconds.
    """
    from streamgen.counting import formula

    logic = _read(sentence).sentence
    with suppress(alarm.TimeLimitReached), alarm.time_limit(_checked(time_limit)):
        return formula.find_formula(logic) if logic else None
    raise TimeLimitError(
        f"the time limit of {time_limit} s was reached in the search for a formula"
    )


def find_recurrence(
    sentence: SentenceLike, *, time_limit: float | None = 10
) -> "Recurrence | None":
    """Find a linear recurrence, proved or conjectured, or None. Counting has `time_limit` seconds.

    Raises:
        InputError: The sentence cannot be counted.
    """
    from streamgen.explain.laws import laws_of

    return laws_of(_read(sentence), _checked(time_limit), needs_recurrence=True).recurrence


def find_exponential(
    sentence: SentenceLike, *, time_limit: float | None = 10
) -> "Exponential | None":
    """Find the exponential generating function, proved or conjectured, or None."""
    from streamgen.explain.laws import laws_of

    return laws_of(_read(sentence), _checked(time_limit)).exponential


def find_generating_function(
    sentence: SentenceLike, *, time_limit: float | None = 10
) -> "GeneratingFunction | None":
    """Give the function that the counting method yields, or else a conjecture, or None."""
    from streamgen.explain.laws import laws_of

    return laws_of(_read(sentence), _checked(time_limit)).function


def find_growth(sentence: SentenceLike, *, time_limit: float | None = 10) -> "Growth | None":
    """Find the rate of growth and the asymptotic form, proved or estimated, or None."""
    from streamgen.explain.laws import laws_of

    return laws_of(_read(sentence), _checked(time_limit), has_growth=True).growth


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
    """Draft an OEIS `entry` with its `bfile`, or a comment if the index of `db` has the terms.

    `offset` is the matched entry's. The comment gives an index only if that is known.

    Raises:
        InputError: It has weights or evidence, or too few terms were counted in time.
    """
    from streamgen.explain.draft import draft_of

    first = None if offset is None else index(offset)
    return draft_of(_read(sentence, db=db), _folder(db), _checked(time_limit), offset=first)


def improve(
    *a_numbers: str, oeis_data: str | os.PathLike[str], time_limit: float | None = 10
) -> Iterator["Report"]:
    """Yield the `findings` for each `entry` of a clone of oeis/oeisdata, or for those named.

    Each entry has `time_limit` seconds. One that is skipped has a `status` that says why.

    Raises:
        InputError: An A-number is malformed, or the folder holds no entry.
    """
    from streamgen.explain.improve import files_of, reports_on

    folder = _folder(oeis_data)
    return reports_on(folder, files_of(folder, a_numbers), _checked(time_limit))


def oeis_matches(
    sentence: SentenceLike | Iterable[int | Fraction],
    db: "str | os.PathLike[str] | Database" = "streamgen-data",
    *,
    oeis_dump: str | os.PathLike[str] | None = None,
    oeis_data: str | os.PathLike[str] | None = None,
    time_limit: float | None = 300,
) -> list[dict[str, Any]]:
    """List the OEIS entries that agree with a sentence, or with terms from n = 1, best first.

    It looks in the index of the database `db`, which `oeis_dump` makes from a folder with the
    OEIS's files `stripped` and `names`, and `oeis_data` from a clone of oeis/oeisdata, which has
    the offsets too. It never uses the network.

    Raises:
        InputError: There is no index, or the terms are too few to judge.
        TimeLimitError: Too few terms were counted within `time_limit` seconds.
    """
    from store.dump_index import find_sources, index_source
    from streamgen.explain.matches import match_sentence, match_terms

    subject: Countable | list[int | Fraction]
    if isinstance(sentence, Iterable) and not isinstance(sentence, str | bytes | Mapping):
        subject = list(map(_term_or_row, sentence))
    else:
        subject = _read(sentence, db=db)  # type: ignore[arg-type]
    dump, clone = (None if each is None else _folder(each) for each in (oeis_dump, oeis_data))
    for source in find_sources({"oeis_dump": dump, "oeis_data": clone}):
        index_source(_folder(db), source)
    if isinstance(subject, list):
        return match_terms(_folder(db), subject)
    try:
        found = match_sentence(
            _folder(db), subject, (), _checked(time_limit), seeks_transforms=False
        )
    except TimeoutError as error:
        raise TimeLimitError(f"{error}; raise time_limit") from None
    return list(found["matches"])


def _read(given: SentenceLike, unlabelled: bool = False, db: Any = "streamgen-data") -> "Countable":
    """Read an argument of a public function. A warning names the line that called that function."""
    from streamgen.explain.given import read_given
    from streamgen.seam.countable import Countable

    source = given if isinstance(given, Countable) else source_of(given)
    subject = read_given(source, _folder(db), unlabelled)
    for warning in subject.warnings if isinstance(source, str) else ():
        warnings.warn(warning, ReadingWarning, stacklevel=3)
    return subject


def _term_or_row(given: Any) -> Any:
    if isinstance(given, list | tuple):
        return list(map(as_term, given))
    return given if isinstance(given, Fraction) else as_term(given)


def _in_time(counted: Iterable[Any], last: int, time_limit: float | None, unit: str) -> list[Any]:
    reached = alarm.take_within(_checked(time_limit), counted)
    if len(reached) < last:
        raise TimeLimitError(
            f"the time limit of {time_limit} s was reached after {len(reached)} of {last} {unit}, "
            "which are this error's .terms",
            reached,
        )
    return reached


def _folder(db: Any) -> Path:
    return Path(getattr(db, "path", db)).expanduser()


def _checked(seconds: float | None) -> float | None:
    if seconds is None:
        return None
    if not isinstance(seconds, Real):
        raise TypeError(f"time_limit must be seconds or None, not {type(seconds).__name__}")
    if not seconds > 0:
        raise InputError(f"time_limit must be above 0, and is {seconds}")
    return float(min(seconds, alarm.LONGEST))
