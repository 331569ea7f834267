"""An entry of the OEIS, and its A-number."""

from typing import NamedTuple


class Entry(NamedTuple):
    number: int
    terms: tuple[str, ...]
    name: str = ""
    offset: int | None = None
    """The index of the first term. The dumps do not give it."""


def format_number(number: int) -> str:
    return f"A{number:06}"
