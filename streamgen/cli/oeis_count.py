"""`streamgen count --oeis`: look one sentence's terms up in the OEIS."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

from streamgen.cli import oeis_flags
from streamgen.cli.arguments import add_switch
from streamgen.cli.wording import absence_lines, entry_name, evidence, printable
from streamgen.oeis import ATTRIBUTION
from streamgen.oeis.options import LookupOptions
from streamgen.oeis.presenting import compared_with
from streamgen.seam.countable import Countable


def configure(parser: ArgumentParser) -> None:
    add_switch(
        parser,
        "--oeis",
        "list the OEIS entries that match, from the index of the dumps that is kept in --db",
    )
    oeis_flags.configure(parser, search=False)


def look_up(args: Namespace, sentence: Countable, terms: Sequence[Any]) -> dict[str, Any]:
    """Return the `oeis` object. Counting on to the end of the candidates has its own time limit.

    Raises:
        InputError: There is no dump to look in.
        OSError: The download failed, or there was no time for enough terms to decide.
    """
    from streamgen.explain.matches import match_sentence

    _provide_index(args.db, oeis_flags.options(args))
    try:
        answer = match_sentence(args.db, sentence, terms, args.time_limit)
    except TimeoutError as error:
        raise TimeoutError(f"--oeis: {error}; raise --time-limit") from None
    print(f"looked up in {compared_with(answer)}", file=sys.stderr)
    return answer


def describe(answer: dict[str, Any]) -> str:
    """Write two lines for each match, or else what comes closest to one, and the attribution."""
    lines = [
        f"{match['id']} {evidence(match)}: {entry_name(match)}\n  {match['relation']}"
        for match in answer["matches"]
    ]
    lines = lines or list(map(printable, absence_lines(answer)))
    return "\n".join(lines + [ATTRIBUTION] * ("attribution" in answer))


@cache
def _provide_index(db: Path, options: LookupOptions) -> None:
    """Refresh the index once for all of a file's sentences. If that fails, an old one will do."""
    from streamgen.cli.oeis import sync
    from streamgen.oeis.reference import indexed_version

    try:
        sync(db, options)
    except ConnectionError as error:
        if not indexed_version(db):
            raise
        print(f"streamgen: {error}", file=sys.stderr)
