"""An entry of the OEIS, and its A-number."""

import re
from typing import NamedTuple

_DEAD = re.compile(
    r"(?:(?:apparently|essentially|probably) )?(?:an? )?"
    r"(?:duplicate of|(?:erroneous|incorrect) (?:version|duplicate|list|form) of)\b"
    r"|same as A[0-9]{6}\.?\Z",
    re.IGNORECASE,
)


class Entry(NamedTuple):
    number: int
    terms: tuple[str, ...]
    name: str = ""
    offset: int | None = None
    """The index of the first term. The dumps do not give it."""


def format_number(number: int) -> str:
    return f"A{number:06}"


def is_dead(name: str) -> bool:
    """Whether an entry only points to another. The dumps lack keywords, so its name must tell."""
    return bool(_DEAD.match(name))
