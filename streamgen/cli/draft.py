"""`streamgen draft`: an entry for the OEIS, or a comment for one. It submits nothing."""

import json
import sys
from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from hashlib import blake2b
from pathlib import Path

from store.dump_index import index_source
from store.migrations import open_reader
from store.queries.pasted import is_name
from store.tables.records import Record
from streamgen.cli import arguments, oeis_flags
from streamgen.cli.arguments import add_switch
from streamgen.cli.naming import load
from streamgen.cli.wording import report_warnings, say
from streamgen.explain.bfile import MAX_OFFSET
from streamgen.explain.draft import BFILE_TERMS, SECONDS, draft_of
from streamgen.reading import read
from streamgen.seam.countable import Countable


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "subject", metavar="ID|SENTENCE", help="a sequence's id or A-number, or a sentence"
    )
    add = arguments.add_value
    add(parser, "--bfile F", arguments.path, "where to write the b-file (default: bID.txt, here)")
    terms = arguments.integer(10, arguments.MAX_TERMS)
    add(parser, "--bfile-terms N", terms, "the most terms to count", BFILE_TERMS)
    add(parser, "--time-limit SECONDS", arguments.seconds, "the time for counting them", SECONDS)
    offsets = arguments.integer(-MAX_OFFSET, MAX_OFFSET)
    add(parser, "--offset N", offsets, "the index of the matched entry's first term")
    oeis_flags.add_sources(parser)
    add_switch(parser, "--json", "print it all as JSON, and write no file")


def run(args: Namespace) -> int:
    subject: Countable | Record
    if is_name(args.subject):
        with open_reader(args.db) as store:
            stored = load(store, args.subject)
        subject, a_number, name = stored.sequence, stored.a_number, stored.sequence.id.hex()
    else:
        subject, a_number = read(args.subject), None
        print(f"read as {(text := subject.text)}", file=sys.stderr)
        report_warnings(subject)
        name = blake2b(text.encode(), digest_size=4).hexdigest()
    for source in oeis_flags.sources(args):
        index_source(args.db, source)
    draft = draft_of(subject, args.db, args.time_limit, args.bfile_terms, a_number, args.offset)
    if args.json:
        print(json.dumps(asdict(draft)))
        return 0
    print(draft.entry, end="", flush=True)
    for note in draft.notes:
        say(note)
    if draft.bfile:
        _write(args.bfile, Path(f"b{name}.txt"), draft.bfile)
    return 0


def _write(named: Path | None, default: Path, text: str) -> None:
    """Write the b-file. A file that the user has not named is never replaced."""
    if not named and default.exists() and default.read_bytes() != text.encode():
        say(f"{default} exists and differs, so the b-file is not written; name one with --bfile")
        return
    (named or default).write_bytes(text.encode())
    say(f"the b-file is in {named or default}")
