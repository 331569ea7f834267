"""`streamgen draft`: an entry for the OEIS, or a comment for one. It submits nothing."""

import json
from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from hashlib import blake2b
from pathlib import Path

from store.dump_index import index_source
from store.engine.database import NoStoreError
from store.migrations import open_reader
from store.queries.pasted import is_name, parse_name
from store.tables.records import Record
from streamgen.cli import arguments, definitions, oeis_flags
from streamgen.cli.arguments import add_switch
from streamgen.cli.naming import load
from streamgen.cli.wording import say
from streamgen.errors import AbsentError, InputError
from streamgen.explain.bfile import MAX_OFFSET
from streamgen.explain.draft import BFILE_TERMS, SECONDS, Draft, draft_of
from streamgen.explain.given import is_a_number
from streamgen.reading import by_statistic
from streamgen.seam.countable import Countable


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "subject", metavar="ID|DEFINITION", help=f"a sequence's id, {definitions.HELP}"
    )
    add = arguments.add_value
    add(parser, "--by STATISTIC", str, "draft the triangle T(n,k), where k is this statistic")
    add(parser, "--bfile F", arguments.path, "where to write the b-file (default: bID.txt, here)")
    terms = arguments.integer(10, arguments.MAX_TERMS)
    add(parser, "--bfile-terms N", terms, "the most terms or rows to count", BFILE_TERMS)
    add(parser, "--time-limit SECONDS", arguments.seconds, "the time for counting them", SECONDS)
    offsets = arguments.integer(-MAX_OFFSET, MAX_OFFSET)
    add(parser, "--offset N", offsets, "the matched entry's first index, or 1 to omit a(0)")
    oeis_flags.add_sources(parser)
    add_switch(parser, "--json", "print it all as JSON, and write no file")


def run(args: Namespace) -> int:
    subject, a_number = _subject(args)
    if args.by is not None:
        plain = subject.definition.countable() if isinstance(subject, Record) else subject
        subject, a_number = by_statistic(plain, args.by), None
    if not isinstance(subject, Record):
        definitions.echo(subject)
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
        _write(args.bfile, Path(f"b{_file_name(subject)}.txt"), draft.bfile)
    elif args.bfile:
        say(f"{args.bfile} is not written, as {_why_no_bfile(draft)}")
    return 0


def _why_no_bfile(draft: Draft) -> str:
    if draft.a_number:
        return "this is a comment; `streamgen bfile --follow-entry` writes an entry's b-file"
    return "the entry itself has all the terms that were counted"


def _subject(args: Namespace) -> tuple[Countable | Record, str | None]:
    """Give what is drafted, and the entry that was asked for.

    An A-number stands for the sequence that matches it, and without one for the entry's name.
    """
    absence = None
    if is_name(args.subject):
        try:
            with open_reader(args.db) as store:
                stored = load(store, args.subject)
            return stored.sequence, stored.a_number
        except (AbsentError, NoStoreError) as error:
            if not is_a_number(args.subject):
                raise
            absence = error
    try:
        subject = definitions.given(args.subject, args)
    except InputError as error:
        if isinstance(absence, AbsentError):
            raise AbsentError(f"{absence}. Nor can its name be counted") from None
        raise error from None
    return subject, parse_name(args.subject).a_number if absence else None


def _file_name(subject: Countable | Record) -> str:
    if isinstance(subject, Record):
        return subject.id.hex()
    # The triangles of one sentence share its text.
    text = subject.echo if subject.is_triangle else subject.text
    return blake2b(text.encode(), digest_size=4).hexdigest()


def _write(named: Path | None, default: Path, text: str) -> None:
    """Write the b-file. A file that the user has not named is never replaced."""
    if not named and default.exists() and default.read_bytes() != text.encode():
        say(f"{default} exists and differs, so the b-file is not written; name one with --bfile")
        return
    (named or default).write_bytes(text.encode())
    say(f"the b-file is in {named or default}")
