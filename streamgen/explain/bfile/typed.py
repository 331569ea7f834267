"""The b-file of a typed definition, laid out as it would be if it were stored."""

from collections.abc import Iterator
from hashlib import blake2b
from typing import Any, NamedTuple

from store.dump_index import open_reference
from store.engine.database import Store
from streamgen.alarm import take_within
from streamgen.errors import InputError, until_refused
from streamgen.explain.bfile import bfile_of
from streamgen.explain.bfile.lines import Source
from streamgen.explain.extending import MOST_DIGITS, in_passes
from streamgen.explain.matches import look_up
from streamgen.logic.numerals import to_decimal
from streamgen.seam.countable import Countable

_LOOKUP_SECONDS = 2.0


class Wanted(NamedTuple):
    terms: int
    seconds: float
    offset: int | None
    follow_entry: bool
    max_digits: int


def typed_bfile(
    store: Store, subject: Countable, a_number: str | None, wanted: Wanted
) -> dict[str, Any]:
    """Give the file, its name, and notes on why it is short or may not suit an entry.

    Raises:
        InputError: It has weights, no term came in time, or it cannot follow an entry.
    """
    if subject.sentence and subject.sentence.weights:
        raise InputError("a b-file has counts of plain objects: leave out the weights")
    terms, notes = _counted(subject, wanted)
    if not terms:
        raise InputError(f"nothing was counted for the b-file: {notes[0]}")
    source = Source("this definition", subject, terms, {"matches": ()})
    if subject.is_triangle or a_number or wanted.follow_entry or wanted.offset is not None:
        with open_reference(store.path, store) as reference:
            oeis, reached, _ = look_up(reference, subject, terms, _LOOKUP_SECONDS, (), False)
        if wanted.follow_entry and oeis["status"] == "pending":
            raise InputError("it could not be compared with the OEIS, so it has no entry to follow")
        source = source._replace(terms=max(terms, reached, key=len), oeis=oeis)
    bfile = bfile_of(store, source, a_number, wanted.offset, wanted.follow_entry)
    text, stop = bfile.write(terms, wanted.max_digits)
    # What follows the semicolon is advice on a flag of the command.
    doubt = bfile.doubt and bfile.doubt.partition(";")[0]
    digest = blake2b(subject.echo.encode(), digest_size=4).hexdigest()
    name = f"b{bfile.entry[1:] if bfile.entry else digest}.txt"
    return {
        "bfile": text,
        "bfile_name": name,
        "notes": [*notes, *filter(None, (stop, doubt))],
    }


def _counted(subject: Countable, wanted: Wanted) -> tuple[list[Any], list[str]]:
    """Count up to the first term that is too long. A note says why it ended before that."""
    reasons = [f"the time limit of {wanted.seconds} s ended the count"]

    def counting() -> Iterator[Any]:
        refusals: list[InputError] = []
        digits = 0
        for term in until_refused(in_passes(subject, wanted.terms), refusals.append):
            widths = [len(to_decimal(each)) for each in (term if subject.is_triangle else [term])]
            if (digits := digits + sum(widths)) > MOST_DIGITS:
                reasons[:] = [f"more terms would have over {MOST_DIGITS:,} digits"]
                return
            yield term
            if 0 < wanted.max_digits < max(widths, default=0):
                break
        reasons[:] = map(str, refusals)

    terms = take_within(wanted.seconds, counting())
    return terms, [f"it stops at n = {len(terms)}, as {reason}" for reason in reasons]
