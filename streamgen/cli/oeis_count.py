"""`streamgen count --oeis`: look one sentence's terms up in the OEIS."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any

from stages.worker.alarm import TimeLimitReached, time_limit
from streamgen.cli import oeis_flags
from streamgen.cli.arguments import add_db
from streamgen.counting.spectrum import iter_terms
from streamgen.logic.numerals import to_decimal
from streamgen.logic.syntax import Sentence
from streamgen.oeis import ATTRIBUTION
from streamgen.oeis.options import LookupOptions


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--oeis",
        action="store_true",
        help="list the OEIS entries that match, from the index of the dumps that is kept in --db",
    )
    add_db(parser)
    oeis_flags.configure(parser, search=False)


def matches(
    args: Namespace, sentence: Sentence, terms: Sequence[int | Fraction]
) -> list[dict[str, Any]]:
    """The matches, best first. Counting on to the end of the candidates has its own time limit.

    Raises:
        InputError: There is no dump to look in.
        OSError: The download failed, or there was no time for enough terms to decide.
    """
    from streamgen.oeis.index import index_path, open_index
    from streamgen.oeis.matching import TERMS_TO_LOOK_UP, Comparison

    _provide_index(args.db, oeis_flags.options(args))
    numerals = [to_decimal(term) for term in terms]
    _count_on(sentence, args, len(numerals), lambda: TERMS_TO_LOOK_UP, numerals.append)
    if len(numerals) < TERMS_TO_LOOK_UP:
        raise TimeoutError(f"--oeis needs {TERMS_TO_LOOK_UP} terms; raise --time-limit")
    with open_index(index_path(args.db)) as index:
        if index is None:
            raise OSError(f"the OEIS index in {args.db} has gone")
        comparison = Comparison(
            numerals, filter(None, map(index.entry, index.candidates(numerals)))
        )
    _count_on(sentence, args, len(numerals), lambda: comparison.terms_needed, comparison.add)
    found = comparison.matches()
    if not found and not comparison.is_decided:
        raise TimeoutError("too few terms were counted to judge the OEIS's; raise --time-limit")
    print(f"looked up in the OEIS dump of {index.about.date}", file=sys.stderr)
    return found


def describe(found: list[dict[str, Any]]) -> str:
    """A line for each match, and the attribution."""
    lines = [
        f"{match['id']} {match['kind']}, {match['terms_compared']} terms compared: {match['name']}"
        for match in found
    ]
    return "\n".join([*lines, ATTRIBUTION]) if found else "no match in the OEIS dump"


@cache
def _provide_index(db: Path, options: LookupOptions) -> None:
    """Once for all the sentences of a file. An old index is better than a failed refresh."""
    from streamgen.cli.oeis import sync
    from streamgen.oeis import index

    try:
        sync(db, options)
    except ConnectionError as error:
        if index.describe(index.index_path(db)) is None:
            raise
        print(f"streamgen: {error}", file=sys.stderr)


def _count_on(
    sentence: Sentence,
    args: Namespace,
    known: int,
    needed: Callable[[], int],
    receive: Callable[[str], None],
) -> None:
    """Pass on the terms after the `known` ones, until there are as many as are needed."""
    with suppress(TimeLimitReached), time_limit(args.time_limit):
        later = islice(iter_terms(sentence, needed()), known, None)
        while known < needed():
            receive(to_decimal(next(later)))
            known += 1
