"""The b-file format of the OEIS, with our indexes or laid out as an entry is.

lines  what every b-file has: comments, and then numbered terms
terms  a plain sequence's
rows   a triangle's
typed  that of a definition which is counted for it
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from store.engine.database import Store
from store.queries.public import public_record
from store.tables.records import Record
from streamgen.explain.bfile.lines import MAX_DIGITS, MAX_OFFSET, Source, Written
from streamgen.explain.bfile.rows import row_layout_for, write_rows
from streamgen.explain.bfile.terms import doubt_about, format_bfile, layout_for
from streamgen.logic.numerals import to_decimal
from streamgen.triangles.derived import Triangle

__all__ = ["MAX_DIGITS", "MAX_OFFSET", "BFile", "bfile_for", "bfile_of"]


class BFile(NamedTuple):
    write: Callable[[Sequence[Any], int], Written]
    """Takes the terms or rows from n = 1, and the most digits of a term, or 0 for no limit."""
    entry: str | None
    """The A-number of the entry whose indexes it has."""
    doubt: str | None
    """Why it would be wrong for an entry that it is likely meant for."""


def bfile_for(
    store: Store, sequence: Record, a_number: str | None, offset: int | None, follow_entry: bool
) -> BFile:
    """Settle how a record is written, before any more of it is counted.

    Raises:
        InputError: With `follow_entry`, there is no match, its entry is not at hand, or its
            offset is unknown.
    """
    record = public_record(sequence)
    source = Source(record["id"], sequence.definition, sequence.terms, record["oeis"])
    return bfile_of(store, source, a_number, offset, follow_entry)


def bfile_of(
    store: Store, source: Source, a_number: str | None, offset: int | None, follow_entry: bool
) -> BFile:
    """As `bfile_for`, for any definition."""
    definition = source.definition
    if isinstance(definition, Triangle):
        plan = row_layout_for(store, source, a_number, offset, follow_entry)
        return BFile(
            lambda rows, digits: write_rows(definition, rows, plan, digits, source.terms),
            plan.entry,
            plan.doubt,
        )
    layout = layout_for(store, source, a_number, offset, follow_entry)
    is_for_entry = not follow_entry and (a_number or offset is not None)
    match = source.match(a_number) if is_for_entry else None

    def write(terms: Sequence[Any], digits: int) -> Written:
        return format_bfile(definition.text, list(map(to_decimal, terms)), layout, digits)

    return BFile(write, layout.entry, doubt_about(match, layout.offset) if match else None)
