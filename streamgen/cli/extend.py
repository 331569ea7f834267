"""`streamgen extend`: count more terms of a sequence or rows of a triangle, and store them."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator
from typing import Any

from store.errors import StoreError
from store.migrations import open_editor
from store.tables.editor import Editor
from store.tables.records import Record
from streamgen.alarm import take_within
from streamgen.cli import arguments
from streamgen.cli.arguments import add_value
from streamgen.cli.naming import load
from streamgen.cli.wording import how_far, report_refusal, report_time_limit
from streamgen.errors import InputError, until_refused
from streamgen.logic.numerals import as_fields, to_decimal
from streamgen.rows import table


def configure(parser: ArgumentParser) -> None:
    add_flags(parser, "count and store the terms, or a triangle's rows, for n = 1 to N (required)")


def add_flags(parser: ArgumentParser, terms_help: str) -> None:
    arguments.add_name(parser)
    add_value(parser, "--terms N", arguments.integer(1, arguments.MAX_TERMS), terms_help)
    arguments.add_time_limit(parser)


def run(args: Namespace) -> int:
    if args.terms is None:
        raise InputError("extend needs --terms N, the number of terms or rows to reach")
    with open_editor(args.db) as store:
        stored = load(store, args.id)
        # No transaction is open while counting, so a daemon on the same store goes on.
        terms, is_whole = reach(stored.sequence, args)
        if len(terms) > len(stored.sequence.terms):
            store.commit(lambda txn: Editor(txn).extend_terms(stored.ordinal, terms))
    numerals = as_fields(terms, is_triangle := stored.sequence.is_triangle)
    print("\n".join(table(numerals["rows"])) if is_triangle else ", ".join(numerals["terms"]))
    return 0 if is_whole else 1


def reach(sequence: Record, args: Namespace, max_digits: int = 0) -> tuple[list[Any], bool]:
    """Return the terms that the flags ask for and whether they came in time. If not, say so.

    Counting ends at a term of over `max_digits` digits, unless that is 0. A configuration's
    `terms` and `time-limit` are there for mining, so they may add terms but never take any away.
    For a triangle, each of the terms is a row.
    """
    known = list(sequence.terms)
    wanted, seconds = args.terms or len(known), args.time_limit
    if "terms" in args.origins:
        wanted = max(wanted, len(known))
    if args.origins.get("time-limit") == "file":
        seconds = max(seconds, arguments.TIME_LIMIT)

    def is_too_long(term: Any) -> bool:
        largest = max(term, default=0) if sequence.is_triangle else term
        return 0 < max_digits < len(to_decimal(largest))

    def until_too_long(terms: Iterable[Any]) -> Iterator[Any]:
        for term in terms:
            yield term
            if is_too_long(term):
                return

    if wanted <= len(known) or is_too_long(known[-1]):
        return known[:wanted], True
    refusals: list[InputError] = []
    counting = until_refused(sequence.definition.countable().by_size(wanted), refusals.append)
    counted = take_within(seconds, until_too_long(counting))
    for n, (new, old) in enumerate(zip(counted, known, strict=False), 1):
        if new != old:
            place = f"row {n}" if sequence.is_triangle else f"a({n})"
            raise StoreError(f"the stored {place} is not the count of the sequence's sentence")
    terms = max(counted, known, key=len)
    is_whole = len(terms) == wanted or any(map(is_too_long, terms))
    reached = how_far(len(terms), wanted, sequence.is_triangle)
    if refusals:
        report_refusal(refusals[0], reached)
    elif not is_whole:
        report_time_limit(seconds, reached)
    return terms, is_whole
