"""What a user gives to be counted: a name, a sentence, or the A-number of an entry with a name."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from streamgen.alarm import take_within
from streamgen.errors import InputError, until_refused
from streamgen.logic.numerals import to_decimal
from streamgen.logic.syntax import Sentence, Weight
from streamgen.oeis.entries import Entry, format_number
from streamgen.oeis.layouts import Layout
from streamgen.oeis.matching import Match
from streamgen.oeis.presenting import relation
from streamgen.reading import read, read_name
from streamgen.rows import Row
from streamgen.seam.countable import MAX_LISTED, Countable
from streamgen.triangles.derived import Triangle

_A_NUMBER = re.compile(r"\s*(?:(?:https?://)?oeis\.org/)?A([0-9]{6})\s*", re.IGNORECASE)
_PIECE = re.compile(
    r"[:;] |\. |, (?:or|also|i\.e\.,?) |, (?=(?:as an? )?(?:irregular )?triang|read by)"
)
_TRIANGLE = re.compile(r"(?:irregular |regular )?triang(?:le|ular array) read by", re.IGNORECASE)
_TITLE = re.compile(r"(?:(?:The )?[A-Z][\w'-]+ (?:numbers|sequence): )?")
_OTHER_MEANING = re.compile(
    r"\.?$|[.;,] (?:also|or|equivalently),? (?:the )?number of [^.;:]*\.?$", re.IGNORECASE
)
_CHECKED, _CHECKING_SECONDS = 16, 2.0
_EARLIEST, _LATEST, _LEAST = 4, 9, 6
"""How far an entry may start before and after our terms, and how many must then agree."""
_LEAST_ENTRIES = 10
"""How many nonzero entries of a triangle must agree."""
_EMPTY_SECONDS = 0.25


class ComparedRows(NamedTuple):
    rows: list[Row]
    match: Match | None
    is_plain: bool = False
    """Whether the entry has just our counts and in our order, with at most a row 0 of its own."""
    is_telling: bool = True
    """Whether enough were counted in time for no `match` to mean something."""


def is_a_number(given: object) -> bool:
    return isinstance(given, str) and bool(_A_NUMBER.fullmatch(given))


def a_number_in(given: str) -> str | None:
    """The entry that a definition was given by, if it was."""
    return format_number(number_of(given)) if is_a_number(given) else None


def read_given(
    given: str | Sentence | Countable,
    db: Path,
    unlabelled: bool = False,
    weights: Iterable[Weight] = (),
) -> Countable:
    """As `read`, but an A-number stands for the name that the database's copy of the OEIS has."""
    if not isinstance(given, str) or not (found := _A_NUMBER.fullmatch(given)):
        return read(given, unlabelled, weights)
    from store.dump_index import open_reference

    with open_reference(db) as reference:
        number, has_index = int(found[1]), reference.has_index
        entry = reference.entry(number) or Entry(number, (), reference.name(number))
    if not entry.name:
        remedy = "run `streamgen oeis sync`, or give a dump with --oeis-dump"
        cause = (
            "our copy of the OEIS lacks it"
            if has_index
            else f"there is no copy of the OEIS; {remedy}"
        )
        raise InputError(f"the name of {format_number(number)} is not known, as {cause}")
    subject = checked_definition(entry)
    if unlabelled or (weights := tuple(weights)):
        return read(subject.name, unlabelled, weights)
    return subject


def named_by(entry: Entry) -> Countable:
    """Read an entry's name, or else a part of it, as in "Bell numbers: number of set partitions".

    Raises:
        InputError: Neither can be read. The message is about the whole name.
    """
    return part_named_by(entry)[0]


def part_named_by(entry: Entry) -> tuple[Countable, str]:
    """As `named_by`, with the part that was read."""
    try:
        return read_name(entry.name), entry.name
    except InputError:
        for piece in _PIECE.split(entry.name):
            for text in dict.fromkeys((piece, piece.partition(" (")[0])):
                if "number of " in text.lower() and entry.terms:
                    with suppress(InputError):
                        found = read_name(text)
                        if found.is_triangle or not _TRIANGLE.match(entry.name):
                            return found, text
        raise


def is_whole_definition(part: str, name: str) -> bool:
    """Whether the rest of a name is only a title or another meaning, and so no condition.

    >>> is_whole_definition("number of derangements", "Rencontres numbers: number of derangements.")
    True
    >>> is_whole_definition("Number of derangements", "Number of derangements (up to rotation).")
    False
    """
    before, _, after = name.partition(part)
    return bool(_TITLE.fullmatch(before) and _OTHER_MEANING.match(after))


def number_of(given: str) -> int:
    """Read an A-number, or an entry's address. Raises `InputError` for anything else."""
    if not (found := _A_NUMBER.fullmatch(given)):
        raise InputError(f"expected an A-number such as A000045, got {given!r}")
    return int(found[1])


def agreeing_start(terms: list[Any], entry: Entry) -> int | None:
    """Find the n of ours from which the entry's terms are ours. Its own offset is tried first."""
    ours = dict(enumerate(map(to_decimal, terms), 1))
    last = next((n for n, term in enumerate(terms) if term), 0) + _LATEST
    for start in sorted(range(-_EARLIEST, last), key=lambda n: (n != entry.offset, abs(n))):
        pairs = [(ours[n], term) for n, term in enumerate(entry.terms, start) if n in ours]
        least = 1 if start == entry.offset else min(_LEAST, len(entry.terms) - 1)
        if (
            len(pairs) >= least
            and all(a == b for a, b in pairs)
            and any(a != "0" for a, _ in pairs)
        ):
            return start
    return None


def is_telling(terms: list[Any], wanted: int) -> bool:
    """Whether enough were counted in time for no `agreeing_start` to mean something."""
    return len(terms) >= wanted or sum(map(bool, terms)) >= _LEAST


def compared_rows(triangle: Triangle, entry: Entry, seconds: float) -> ComparedRows:
    """Count the rows that fill a data line, as far as time allows, and lay them over the entry."""
    from streamgen.oeis.row_matching import closest_alignment, rows_to_look_up

    rows = [[], *take_within(seconds, until_refused(triangle.identify(0)))][-1]
    match = closest_alignment(rows, triangle.row_zero, entry, _LEAST_ENTRIES)
    if match is None:
        return ComparedRows(rows, None, is_telling=len(rows) >= rows_to_look_up(rows))
    layout = Layout(**match["layout"])
    is_plain = not (layout.reversed or layout.skips_zeros or layout.omitted(rows))
    return ComparedRows(rows, match, is_plain=is_plain and match["shift"] <= 1)


def objects_of(subject: Countable, n: int) -> Iterator[tuple[Any, ...]]:
    """List the objects of size n, lazily.

    Raises:
        InputError: n is past the limit, or these objects cannot be listed.
    """
    if not 1 <= n <= MAX_LISTED:
        raise InputError(f"objects are listed for n from 1 to {MAX_LISTED}, not for {n}")
    listed = subject.listing(n)
    # A search can take for ever to find that there is no cubic graph on 15 vertices.
    last = islice(until_refused(subject.terms(n)), n - 1, None)
    return iter(()) if take_within(_EMPTY_SECONDS, last) == [0] else listed


def checked_definition(entry: Entry) -> Countable:
    """An entry's name may follow a convention of its own, so its terms have the last word."""
    called = f"{format_number(entry.number)} is named {entry.name!r}"
    try:
        subject = named_by(entry)
    except InputError as error:
        raise InputError(f"{called}, which cannot be read: {error}") from None
    if isinstance(subject, Triangle):
        return _checked_rows(subject, entry, called)
    reach = _CHECKED + max(entry.offset or 0, subject.threshold)
    terms = take_within(_CHECKING_SECONDS, until_refused(subject.terms(reach)))
    start = agreeing_start(terms, entry)
    if start is None and (not entry.terms or not is_telling(terms, reach)):
        return subject.warned("these terms were not compared with the entry's")
    if start is None:
        ours, theirs = ", ".join(map(to_decimal, terms[:8])), ", ".join(entry.terms[:8])
        raise InputError(
            f"{called}. That reads as {subject.name!r}, which gives {ours} from n = 1, "
            f"but the entry has {theirs}; so its name means something else"
        )
    if entry.offset not in (None, start):
        moved = start - (entry.offset or 0)
        return subject.warned(f"the entry's a(n) is a(n{moved:+}) here, where n is as in the name")
    return subject


def _checked_rows(triangle: Triangle, entry: Entry, called: str) -> Countable:
    rows, match, is_plain, is_telling = compared_rows(triangle, entry, _CHECKING_SECONDS)
    if match:
        return triangle if is_plain else triangle.warned(relation(match, ()))
    if not entry.terms or not is_telling:
        return triangle.warned("these rows were not compared with the entry's")
    ours = "; ".join(", ".join(map(to_decimal, row or [0])) for row in rows[:5])
    raise InputError(
        f"{called}. That reads as {triangle.name!r}, which gives {ours} from n = 1 and k = 0, "
        f"but the entry has {', '.join(entry.terms[:16])}; so its name means something else"
    )
