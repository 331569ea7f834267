"""`streamgen extend`: count more terms of a sequence, and store them."""

import sys
from argparse import ArgumentParser, Namespace
from typing import NamedTuple

from stages.settings import Settings
from store import catalogue
from store.database import Store, StoreError, open_editor
from store.pasted import parse_id
from streamgen.cli import arguments
from streamgen.cli.timed import MAX_TERMS, report_time_limit, take_within
from streamgen.counting.spectrum import iter_clause_terms
from streamgen.logic.clauses import Clauses, decode
from streamgen.logic.errors import InputError
from streamgen.logic.numerals import to_decimal


class Stored(NamedTuple):
    ordinal: int
    clauses: Clauses
    terms: list[int]


def configure(parser: ArgumentParser) -> None:
    add_flags(parser, "count and store the terms for n = 1 to N (required)")


def add_flags(parser: ArgumentParser, terms_help: str) -> None:
    parser.add_argument("id", metavar="ID", help="a sequence's id, as `search` prints it")
    arguments.add_db(parser)
    parser.add_argument(
        "--terms", type=arguments.integer(1, MAX_TERMS), metavar="N", help=terms_help
    )
    arguments.add_time_limit(parser)


def run(args: Namespace) -> int:
    if args.terms is None:
        raise InputError("extend needs --terms N, the number of terms to reach")
    with open_editor(args.db) as store:
        stored = load(store, args.id)
        if not stored:
            return 1
        # No transaction is open while counting, so a daemon on the same store goes on.
        terms = reach(stored, args.terms, args.time_limit)
        if len(terms) > len(stored.terms):
            with store.write() as txn:
                catalogue.Editor(txn).extend_terms(stored.ordinal, terms)
    print(", ".join(map(to_decimal, terms)))
    return int(len(terms) < args.terms)


def load(store: Store, text: str) -> Stored | None:
    """The sequence with this id. If there is none, says so."""
    with store.read() as txn:
        ordinal = catalogue.ordinal_of(txn, parse_id(text))
        if ordinal is None:
            print(f"streamgen: no sequence in {store.path} has the id {text}", file=sys.stderr)
            return None
        sequence = catalogue.get(txn, ordinal)
        seed = Settings.load(txn).language.seed
    return Stored(ordinal, seed + decode(sequence.code), list(sequence.terms))


def reach(stored: Stored, wanted: int, seconds: float) -> list[int]:
    """The first `wanted` terms, or as many as there is time for, in which case it says so."""
    if wanted <= len(stored.terms):
        return stored.terms[:wanted]
    counted = take_within(seconds, iter_clause_terms(stored.clauses, wanted))
    for n, (new, old) in enumerate(zip(counted, stored.terms, strict=False), 1):
        if new != old:
            raise StoreError(f"the stored a({n}) is not the count of the sequence's sentence")
    terms = max(counted, stored.terms, key=len)
    if len(terms) < wanted:
        report_time_limit(seconds, len(terms), wanted)
    return terms
