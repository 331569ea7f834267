"""Flag types, and the flags that several commands share.

A type refuses a value with `InputError`, and the parser adds the flag's name to the message.
"""

import math
import re
from argparse import ArgumentParser, ArgumentTypeError, _ActionsContainer
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from streamgen.alarm import LONGEST
from streamgen.errors import InputError

TIME_LIMIT = 300.0
MAX_TERMS = 100_000


def integer(least: int, most: int | None = None) -> Callable[[str], int]:
    """Make the type of a whole number within inclusive bounds."""
    bounds = f"of at least {least}" if most is None else f"from {least} to {most}"

    def convert(text: str) -> int:
        with suppress(ValueError):
            if least <= int(text) <= (math.inf if most is None else most):
                return int(text)
        raise InputError(f"expected a whole number {bounds}, got {text!r}")

    return convert


def seconds(text: str) -> float:
    """Read a time limit."""
    with suppress(ValueError):
        if 0 < float(text) <= LONGEST:
            return float(text)
    raise InputError(f"expected seconds, above 0 and at most 1e8, got {text!r}")


def size(least: str) -> Callable[[str], int]:
    def convert(text: str) -> int:
        value = _bytes(text)
        if not _bytes(least) <= value < 10**18:
            raise InputError(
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


def path(text: str) -> Path:
    if not text or "\0" in text:
        raise InputError(f"expected a path, got {text!r}")
    # As a folder's name, it would also keep any password in it on the disk.
    if re.match(r"(?:https?|ftp|tcp|tls)://", text, re.IGNORECASE):
        raise InputError(f"expected a path on this machine, got the address {text!r}")
    return Path(text)


def add_value(
    parser: _ActionsContainer,
    usage: str,
    kind: Callable[[str], object],
    meaning: str,
    default: object = None,
    **options: Any,
) -> None:
    """Add a flag such as `--limit N`, whose help states its default, if it has one."""

    def convert(text: str) -> object:
        try:
            return kind(text)
        except InputError as error:
            raise ArgumentTypeError(str(error)) from None

    flag, metavar = usage.split()
    if default is not None:
        meaning += f" (default: {default:{'g' * isinstance(default, float)}})"
    parser.add_argument(
        flag, type=convert, default=default, metavar=metavar, help=meaning, **options
    )


def add_switch(parser: _ActionsContainer, flag: str, meaning: str) -> None:
    parser.add_argument(flag, action="store_true", help=meaning)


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
