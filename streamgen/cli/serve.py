"""`streamgen serve`: the daemon's flags."""

import os
import signal
from argparse import ArgumentParser, Namespace
from typing import Any

from streamgen.cli import oeis_flags, run_flags, web_flags
from streamgen.cli.arguments import add_value, integer
from streamgen.cli.wording import report_warnings
from streamgen.errors import InputError
from streamgen.families import DEFAULT, FAMILIES, NAMES, parse_families
from streamgen.seam.family import LAST_LAYER, Family, Flag


def configure(parser: ArgumentParser) -> None:
    mined = parser.add_argument_group(
        "families", "The database records these. A restart without --family mines all that it has."
    )
    add_value(
        mined,
        "--family NAME,...",
        parse_families,
        f"all, or some of {', '.join(NAMES)} (default for a new database: {DEFAULT.name})",
    )
    add_value(mined, "--max-layer N", integer(0, LAST_LAYER), "the last layer of those families")
    add_value(
        mined,
        "--family-if-new NAME,...",
        parse_families,
        "the families of a new database, unless another flag says what to mine",
    )
    add_value(
        mined, "--terms N", integer(1, 1000), "the terms that identify a sequence (default: 10)"
    )
    for family in FAMILIES:
        if flags := family.flags():
            note = "The database records these, and supplies those that a restart leaves out."
            group = parser.add_argument_group(f"the search of {family.name}", note)
            for flag in flags:
                _add_flag(group, flag)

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

        run_daemon(args, {family.name: _given_options(family, args) for family in FAMILIES})
    except KeyboardInterrupt:
        pass
    return 0


def _add_flag(group: Any, flag: Flag) -> None:
    if flag.bounds:
        add_value(group, f"--{flag.name} {flag.metavar}", integer(*flag.bounds), flag.help)
    elif flag.metavar:
        action, values = "append" if flag.is_repeated else "store", {"choices": flag.choices}
        group.add_argument(
            f"--{flag.name}", action=action, metavar=flag.metavar, help=flag.help, **values
        )
    else:
        group.add_argument(f"--{flag.name}", action="store_true", default=None, help=flag.help)


def _given_options(family: Family, args: Namespace) -> dict[str, Any]:
    values = dict(vars(args))
    for flag in family.flags():
        name = flag.name.replace("-", "_")
        if flag.metavar == "SENTENCE" and values[name] is not None:
            # Most daemons have no use for the parser.
            from streamgen.reading import read

            try:
                values[name] = read(values[name])
            except InputError as error:
                raise InputError(f"--{flag.name}: {error}") from None
            report_warnings(values[name])
    return family.options_in(values)
