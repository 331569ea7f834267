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
from streamgen.cli.wording import absence_lines, entry_name, evidence, printable
from streamgen.oeis import ATTRIBUTION
from streamgen.oeis.options import LookupOptions
from streamgen.oeis.presenting import compared_with
from streamgen.seam.countable import Countable


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--oeis",
        action="store_true",
        help="list the OEIS entries that match, from the index of the dumps that is kept in --db",
    )
    add_db(parser)
    oeis_flags.configure(parser, search=False)


def look_up(
    args: Namespace, sentence: Countable, terms: Sequence[int | Fraction]
) -> dict[str, Any]:
    """The `oeis` object. Counting on to the end of the candidates has its own time limit.

    Raises:
        InputError: There is no dump to look in.
        OSError: The download failed, or there was no time for enough terms to decide.
    """
    from store.dump_index import open_reference
    from streamgen.explain.matches import lookup_for, match_sentence

    _provide_index(args.db, oeis_flags.options(args))
    with open_reference(args.db) as reference:
        if not reference.has_index:
            raise OSError(f"the OEIS index in {args.db} has gone")
        try:
            answer = match_sentence(
                lookup_for(reference, sentence), sentence, terms, args.time_limit
            )
        except TimeoutError as error:
            raise TimeoutError(f"--oeis: {error}; raise --time-limit") from None
    print(f"looked up in {compared_with(answer)}", file=sys.stderr)
    return answer


def describe(answer: dict[str, Any]) -> str:
    """Two lines for each match, or else what comes closest to one, and the attribution."""
    lines = [
        f"{match['id']} {evidence(match)}: {entry_name(match)}\n  {match['relation']}"
        for match in answer["matches"]
    ]
    lines = lines or list(map(printable, absence_lines(answer)))
    return "\n".join(lines + [ATTRIBUTION] * ("attribution" in answer))


@cache
def _provide_index(db: Path, options: LookupOptions) -> None:
    """Once for all the sentences of a file. An old index is better than a failed refresh."""
    from streamgen.cli.oeis import sync
    from streamgen.oeis.reference import indexed_version

    try:
        sync(db, options)
    except ConnectionError as error:
        if not indexed_version(db):
            raise
        print(f"streamgen: {error}", file=sys.stderr)
