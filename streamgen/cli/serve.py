"""`streamgen serve`: the daemon's flags."""

import os
import signal
from argparse import ArgumentParser, Namespace
from typing import Any

from streamgen.cli import oeis_flags, run_flags, web_flags
from streamgen.cli.arguments import add_db, add_value, families, integer
from streamgen.cli.wording import report_warnings
from streamgen.errors import InputError
from streamgen.logic.clauses import Clauses
from streamgen.logic.clauses.clausal import to_clauses
from streamgen.search.families import NAMES
from streamgen.search.families.codes import LAST_LAYER
from streamgen.search.language import PRESETS, Language
from streamgen.search.rules import RULE_NAMES

_LIMITS = {
    "unary": (0, 4, "unary predicates"),
    "binary": (0, 4, "binary predicates"),
    "max_clauses": (1, 255, "clauses in a sentence"),
    "max_clause_literals": (1, 255, "literals in a clause"),
    "max_literals": (1, 255, "literals in a sentence, which is the last layer"),
    "max_k": (0, 9, "the largest k in E=k"),
    "max_counting_clauses": (0, 255, "clauses with a counting quantifier"),
    "max_counting_literals": (1, 255, "literals in such a clause"),
}


def configure(parser: ArgumentParser) -> None:
    add_db(parser)
    mined = parser.add_argument_group(
        "families", "The database records these. A restart without --family mines all that it has."
    )
    add_value(
        mined,
        "--family NAME,...",
        families,
        f"all, or some of {', '.join(NAMES)} (default for a new database: relations)",
    )
    add_value(mined, "--max-layer N", integer(0, LAST_LAYER), "the last layer of those families")
    add_value(
        mined,
        "--family-if-new NAME,...",
        families,
        "the families of a new database, unless another flag says what to mine",
    )
    search = parser.add_argument_group(
        "the search of relations",
        "The database records these, and supplies those that a restart leaves out. "
        "Only --max-literals can change, upwards.",
    )
    search.add_argument("--preset", choices=PRESETS, help="one of the paper's languages")
    for name, (least, most, meaning) in _LIMITS.items():
        default = getattr(Language(), name)
        meaning += f" (default: {'no limit' if default is None else default})"
        add_value(search, f"--{name.replace('_', '-')} N", integer(least, most), meaning)
    search.add_argument(
        "--double-counting",
        action="store_true",
        default=None,
        help="allow the prefixes E E=k, E=k E and E=k E=l",
    )
    search.add_argument("--seed", metavar="SENTENCE", help="mine only extensions of this sentence")
    search.add_argument(
        "--disable-rule",
        action="append",
        choices=RULE_NAMES,
        metavar="NAME",
        help=f"do without a pruning rule; may be repeated ({', '.join(RULE_NAMES)})",
    )
    add_value(
        search, "--terms N", integer(1, 1000), "the terms that identify a sequence (default: 10)"
    )

    run_flags.configure(parser)
    web_flags.configure(parser)
    oeis_flags.configure(parser)


def run(args: Namespace) -> int:
    # Until Trio takes the signals over, either one ends the start-up as quietly as it would a run.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        from stages.worker import early

        # A database that exists may have nothing left to mine.
        early.start(0 if os.path.exists(args.db) else args.workers, args.worker_memory)
        from streamgen.cli.daemon import run_daemon

        run_daemon(args, _given_settings(args))
    except KeyboardInterrupt:
        pass
    return 0


def _given_settings(args: Namespace) -> dict[str, Any]:
    """The fields of `Settings` that the flags name, themselves or through a preset."""
    names = (*_LIMITS, "double_counting")
    given = {name: getattr(PRESETS[args.preset], name) for name in names} if args.preset else {}
    given |= {name: value for name in (*names, "terms") if (value := vars(args)[name]) is not None}
    if args.disable_rule is not None:
        given["disabled_rules"] = args.disable_rule
    if args.seed is not None:
        given["seed"] = _parse_seed(args.seed)
    return given


def _parse_seed(text: str) -> Clauses:
    # A daemon without a seed has no use for the parser.
    from streamgen.logic.read.parsing import parse

    try:
        sentence = parse(text)
        report_warnings(sentence)
        return to_clauses(sentence)
    except InputError as error:
        raise InputError(f"--seed: {error}") from None
