"""The `streamgen` command. It imports only the subcommand that was asked for, to start fast.

A subcommand is the module of its name, with `configure(parser)` and `run(args) -> int`.
Every one but `tail` is given the flag `--db` here.
"""

import atexit
import gc
import io
import os
import sys
from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from collections.abc import Callable, Sequence
from importlib import import_module
from pathlib import Path

from store.errors import NO_SPACE, OUT_OF_MEMORY, no_space
from streamgen.alarm import is_lack_of_memory
from streamgen.cli.arguments import add_switch, add_value, path
from streamgen.cli.config import MaskingParser, flags_of, parse_arguments
from streamgen.cli.wording import say
from streamgen.errors import AbsentError, InputError

COMMANDS = {
    "serve": "mine sequences, resuming where the database left off",
    "count": "count objects by name, or the models of a sentence, for n = 1, 2, 3, ...",
    "objects": "list the objects of one size",
    "search": "find sequences by their terms, words or A-number, or list the best",
    "show": "explain one sequence",
    "extend": "add terms to a sequence",
    "bfile": "write a sequence as an OEIS b-file",
    "draft": "write an entry for the OEIS, or a comment for one",
    "improve": "prove or refute the conjectures of OEIS entries, and add what they lack",
    "export": "write out the catalogue",
    "tail": "follow a daemon's stream",
    "inspect": "show a database's progress, trace a sentence, or verify",
    "backup": "copy a database, also while it is in use",
    "oeis": "index the OEIS dumps, or count the matches",
}
_STORELESS = ("count", "objects", "improve", "tail")


def main(argv: Sequence[str] | None = None) -> int:
    # Collecting garbage during the imports and at exit would take much of an easy count's time.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    arguments = list(sys.argv[1:] if argv is None else argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        # An OEIS name can hold letters that the locale lacks.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        command = _choose_command(arguments[:1])
        args = parse_arguments(parser_of(command), arguments[1:], _is_flag)
        run = import_module(f"streamgen.cli.{command}").run
        status = _run(run, args, None if command in _STORELESS else args.db)
        sys.stdout.flush()
    except AbsentError as error:
        say(str(error))
        return 1
    except InputError as error:
        print(f"streamgen: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:
        # The reader has what it wanted.
        _drop_output()
        return 0
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        if not (cause := _outside_cause(error)):
            raise
        print(f"streamgen: {cause}", file=sys.stderr)
        try:
            sys.stdout.flush()
        except OSError:
            _drop_output()
        return 1
    return status


def _run(run: Callable[[Namespace], int], args: Namespace, db: Path | None) -> int:
    """Run a command, and report damage to its database in place of the crash that it causes."""
    from store.engine.crashes import explain_crashes

    with explain_crashes(db):
        try:
            return run(args)
        except Exception as error:
            if db and not isinstance(error, InputError) and not _outside_cause(error):
                from streamgen.cli.inspect.verify import raise_if_damaged

                raise_if_damaged(db)
            raise


def _outside_cause(error: Exception) -> str | None:
    """Describe a failure of the machine or the network, or return None for a bug."""
    if is_lack_of_memory(error):
        return OUT_OF_MEMORY
    if isinstance(error, OSError):
        return str(no_space(error.filename, error.errno) if error.errno in NO_SPACE else error)
    return None


def _drop_output() -> None:
    """Keep Python's last flush from failing where ours did."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _choose_command(arguments: list[str]) -> str:
    listing = "\n".join(f"  {name:<9} {summary}" for name, summary in COMMANDS.items())
    parser = MaskingParser(
        prog="streamgen",
        usage="streamgen COMMAND [flags]",
        description="Discover integer sequences by counting combinatorial objects.",
        epilog=f"commands:\n{listing}\n\n`streamgen COMMAND --help` lists a command's flags.",
        formatter_class=RawDescriptionHelpFormatter,
    )
    add_value(parser, "command COMMAND", str, "one of those below", nargs="?", choices=COMMANDS)
    add_switch(parser, "--version", "show the version and exit")
    args = parser.parse_args(arguments)
    if args.version:
        # Argparse's own action would read the package's metadata at every start.
        from importlib.metadata import version

        print(f"streamgen {version('streamgen')}")
        parser.exit()
    if not args.command:
        parser.exit(2, parser.format_help())
    return str(args.command)


def parser_of(command: str) -> ArgumentParser:
    parser = MaskingParser(
        prog=f"streamgen {command}", description=COMMANDS[command], allow_abbrev=False
    )
    if command != "tail":
        add_value(parser, "--db DIR", path, "the database's folder", "./streamgen-data")
    import_module(f"streamgen.cli.{command}").configure(parser)
    return parser


def _is_flag(name: str) -> bool:
    """Tell whether any command has this flag. Most are those of `serve`, which is tried first."""
    return any(name in flags_of(parser_of(command)) for command in COMMANDS)
