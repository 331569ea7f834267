"""An entry of the OEIS, and its A-number."""

import re
from functools import lru_cache
from typing import NamedTuple

_HEDGE = (
    r"(?:this is|it is|is|almost|certainly|apparently|essentially|probably|possibly|presumably"
    r"|likely|most|very|perhaps|just|(?:appears|seems) to be|(?:may|might) be|an?|the)"
)
_WRONG = r"(?:erroneous|incorrect|wrong|garbled|mistaken)"
_DEAD = re.compile(
    rf"(?:^|: )(?:{_HEDGE} )*(?:duplicate of\b|{_WRONG} (?:version|duplicate|list|form|copy)\b)"
    rf"|^(?:{_HEDGE} )*same as A[0-9]{{6}}\.?\Z"
    rf"|\({_WRONG} version\b"
    r"|(?:^|, )withdrawn\b|^allocated for |^dead(?: sequence|\.)",
    re.IGNORECASE,
)


class Entry(NamedTuple):
    number: int
    terms: tuple[str, ...]
    name: str = ""
    offset: int | None = None
    """The index of the first term. The dumps do not give it."""
    has_dead_keyword: bool = False
    """The dumps do not give keywords either."""

    @property
    def is_dead(self) -> bool:
        return self.has_dead_keyword or is_dead(self.name)

    def updated_by(self, newer: "Entry") -> "Entry":
        """Return the newer copy, with the fields that only this one has.

        Adding an a(0) changes the offset, so that carries over only if the terms start alike.
        """
        newer = newer._replace(name=newer.name or self.name)
        is_same_start = all(a == b for a, b in zip(self.terms, newer.terms, strict=False))
        if newer.offset is not None or not is_same_start:
            return newer
        return newer._replace(offset=self.offset, has_dead_keyword=self.has_dead_keyword)


def format_number(number: int) -> str:
    return f"A{number:06}"


@lru_cache(1 << 13)
def is_dead(name: str) -> bool:
    """Tell whether a name says that its entry is wrong, or only points to another."""
    return bool(_DEAD.search(name))
