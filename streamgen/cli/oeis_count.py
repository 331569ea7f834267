"""`streamgen count --oeis`: look one sentence's terms up in the OEIS."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any

from streamgen.cli import oeis_flags
from streamgen.cli.arguments import add_db
from streamgen.cli.wording import entry_name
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


def look_up(args: Namespace, sentence: Sentence, terms: Sequence[int | Fraction]) -> dict[str, Any]:
    """The `oeis` object. Counting on to the end of the candidates has its own time limit.

    Raises:
        InputError: There is no dump to look in.
        OSError: The download failed, or there was no time for enough terms to decide.
    """
    from streamgen.explain.matches import answer_of, match_sentence
    from streamgen.oeis.index import index_path, open_index

    _provide_index(args.db, oeis_flags.options(args))
    with open_index(index_path(args.db)) as index:
        if index is None:
            raise OSError(f"the OEIS index in {args.db} has gone")
        try:
            found = match_sentence(index, sentence, terms, args.time_limit)
        except TimeoutError as error:
            raise TimeoutError(f"--oeis: {error}; raise --time-limit") from None
    print(f"looked up in the OEIS dump of {index.about.date}", file=sys.stderr)
    return answer_of(found)


def describe(found: list[dict[str, Any]]) -> str:
    """Two lines for each match, and the attribution."""
    lines = [
        f"{match['id']} {match['kind']}, {match['terms_compared']} terms compared: "
        f"{entry_name(match)}\n  {match['relation']}"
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
