"""An entry of the OEIS, and its A-number."""

import re
from typing import NamedTuple


class Entry(NamedTuple):
    number: int
    terms: tuple[str, ...]
    name: str = ""
    offset: int | None = None
    """The index of the first term. The dumps do not give it."""


def format_number(number: int) -> str:
    return f"A{number:06}"


def parse_number(text: str) -> int | None:
    """Read `A000085` or `a85`, and give None for anything else."""
    found = re.fullmatch(r"[Aa]([0-9]{1,7})", text.strip())
    return int(found[1]) if found else None
