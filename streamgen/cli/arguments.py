"""Flag types, and the flags that several commands share.

A type refuses a value with `ArgumentTypeError`, to which argparse adds the flag's name.
"""

import math
import re
from argparse import ArgumentParser, ArgumentTypeError, _ActionsContainer
from collections.abc import Callable
from pathlib import Path

from streamgen.alarm import LONGEST
from streamgen.errors import InputError
from streamgen.families import parse_families

TIME_LIMIT = 300.0
MAX_TERMS = 100_000


def integer(least: int, most: int | None = None) -> Callable[[str], int]:
    """Make the type of a whole number within inclusive bounds."""
    bounds = f"of at least {least}" if most is None else f"from {least} to {most}"

    def convert(text: str) -> int:
        try:
            value = int(text)
        except ValueError:
            value = None
        if value is None or value < least or (most is not None and value > most):
            raise ArgumentTypeError(f"expected a whole number {bounds}, got {text!r}")
        return value

    return convert


def seconds(text: str) -> float:
    """Read a time limit."""
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 < value <= LONGEST:
        raise ArgumentTypeError(f"expected seconds, above 0 and at most 1e8, got {text!r}")
    return value


def size(least: str) -> Callable[[str], int]:
    def convert(text: str) -> int:
        value = _bytes(text)
        if not _bytes(least) <= value < 10**18:
            raise ArgumentTypeError(
                f"expected a size such as 800M or 2G, of at least {least}, got {text!r}"
            )
        return int(value)

    return convert


def _bytes(text: str) -> float:
    """Read 2G or 2GB as powers of 1000, and 2GiB as powers of 1024. Anything else is negative."""
    match = re.fullmatch(r"([0-9]+(?:\.[0-9]+)?) ?(?:([KMGTP])(I)?)?B?", text.upper())
    if not match:
        return -1
    base = 1024.0 if match[3] else 1000.0
    return float(match[1]) * float(base ** " KMGTP".index(match[2] or " "))


def families(text: str) -> tuple[str, ...]:
    try:
        return parse_families(text)
    except InputError as error:
        raise ArgumentTypeError(str(error)) from None


def path(text: str) -> Path:
    if not text or "\0" in text:
        raise ArgumentTypeError(f"expected a path, got {text!r}")
    # As a folder's name, it would also keep any password in it on the disk.
    if re.match(r"(?:https?|ftp|tcp|tls)://", text, re.IGNORECASE):
        raise ArgumentTypeError(f"expected a path on this machine, got the address {text!r}")
    return Path(text)


def add_value(
    parser: _ActionsContainer,
    usage: str,
    kind: Callable[[str], object],
    meaning: str,
    default: object = None,
) -> None:
    """Add a flag such as `--limit N`, whose help states its default, if it has one."""
    flag, metavar = usage.split()
    if default is not None:
        meaning += f" (default: {default:{'g' * isinstance(default, float)}})"
    parser.add_argument(flag, type=kind, default=default, metavar=metavar, help=meaning)


def add_db(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--db",
        type=path,
        default=Path("streamgen-data"),
        metavar="DIR",
        help="the database's folder (default: ./streamgen-data)",
    )


def add_name(parser: ArgumentParser) -> None:
    parser.add_argument(
        "id",
        metavar="ID",
        help="a sequence's id, as `search` prints it, or the A-number of an entry that it matches",
    )


def add_time_limit(parser: ArgumentParser) -> None:
    add_value(
        parser, "--time-limit SECONDS", seconds, "the time allowed for one sentence", TIME_LIMIT
    )
