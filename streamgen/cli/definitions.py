"""The DEFINITION that `count`, `objects` and `draft` take."""

import sys
from argparse import ArgumentParser, Namespace

from streamgen.cli import oeis_flags
from streamgen.cli.wording import report_warnings
from streamgen.explain.given import is_a_number, read_given
from streamgen.logic.syntax import Sentence
from streamgen.seam.countable import Countable

HELP = (
    "a name such as 'binary words avoiding 11', a sentence such as 'forall x exists y: "
    "likes(x, y)', or the A-number of an entry whose name can be read"
)


def add_unlabelled(parser: ArgumentParser) -> None:
    meaning = "count up to isomorphism"
    parser.add_argument("--unlabelled", "--unlabeled", action="store_true", help=meaning)


def given(definition: str | Sentence, args: Namespace) -> Countable:
    """Read it under the flags. For an A-number, any dump or clone that they name is indexed."""
    if is_a_number(definition):
        from store.dump_index import index_source

        for source in oeis_flags.sources(args):
            index_source(args.db, source)
    flags = vars(args)
    return read_given(
        definition, args.db, flags.get("unlabelled", False), flags.get("weight") or ()
    )


def echo(subject: Countable, place: str = "") -> None:
    print(f"{place}read as {subject.echo}", file=sys.stderr)
    report_warnings(subject)
