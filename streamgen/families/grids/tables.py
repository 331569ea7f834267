"""The refusal of a shape such as "n X k". Entries with it are tables, and k is no statistic."""

import re
from collections.abc import Callable
from typing import Any, NoReturn

from streamgen.names.said import UncountableError

_ANY = r"\(?(?:\d* ?\*? ?[nNk]|\d+)(?: ?[+-] ?\d+)?\)?"
_WITH_K = r"\(?(?:\d+ ?\*? ?)?k(?![a-wyz])(?: ?[+-] ?\d+)?\)?"
_TIMES = "(?: ?[Xx×] ?|[ -]by[ -])"


def _refuse(found: re.Match[str]) -> NoReturn:
    raise UncountableError(
        f'"{found[0]}" gives a table, which is counted one column at a time; write a number for k'
    )


SHAPES_WITH_K: dict[str, Callable[[re.Match[str]], Any]] = {
    f"{_ANY}{_TIMES}{_WITH_K}": _refuse,
    f"{_WITH_K}{_TIMES}{_ANY}": _refuse,
}
