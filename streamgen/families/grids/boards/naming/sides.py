"""What the two wordings share: a board such as "4 X (2n+1)", and the end of reading a name."""

import re
from collections.abc import Callable, Collection, Sequence
from typing import Any, TypeAlias

from streamgen.families.grids.boards.board import MOST_ROWS, Board
from streamgen.families.grids.boards.counting import NamedBoard, NamedSquare
from streamgen.families.grids.tables import SHAPES_WITH_K
from streamgen.names.amounts import Amount, K, Size, Varying
from streamgen.names.said import (
    MeaninglessError,
    Quality,
    Statement,
    UncountableError,
    as_amount,
    number_in,
)
from streamgen.seam.countable import Countable
from streamgen.seam.statistics import Statistic
from streamgen.triangles.derived import Column, Triangle

Sides: TypeAlias = tuple[int | Size, ...]
LINEAR = r"(?:[0-9]+ ?\*? ?)?[nN](?: ?[+-] ?[0-9]+)?"
TIMES, _BY = r" ?[Xx×] ?", "[ -]by[ -]"
_SIDE = rf"(?:\({LINEAR}\)|{LINEAR}|[0-9]+)"


def length_in(text: str) -> int | Size:
    """Read a number, or a size such as 2n+1.

    >>> length_in("(2*n - 1)"), length_in("12")
    (Size(times=2, plus=-1), 12)
    """
    times, n, plus = re.sub(r"[ *(){}]", "", text.lower()).partition("n")
    if not n:
        return number_in(times)
    return Size(number_in(times or "1"), number_in(plus[1:] or "0") * (-1 if "-" in plus else 1))


def _sides(found: re.Match[str]) -> Sides:
    return tuple(map(length_in, re.split(f"{TIMES}|{_BY}", found[0])))


SIDES: dict[str, Callable[[re.Match[str]], Any]] = {
    rf"{_SIDE}(?:{joint}{_SIDE}){{1,2}}": _sides for joint in (TIMES, _BY)
} | SHAPES_WITH_K


def split(sides: Sides) -> tuple[list[int], Size]:
    """Give the fixed sides in rising order, and the one that depends on n."""
    fixed = sorted(each for each in sides if isinstance(each, int))
    growing = [each for each in sides if isinstance(each, Size)]
    if not growing:
        raise MeaninglessError("write n for one side, and ask `count` for --at that length")
    if growing[1:]:
        raise UncountableError("only one side can depend on n, unless the board or grid is square")
    return fixed, growing[0]


def is_square(sides: Sides) -> bool:
    return len(sides) == 2 and sides[0] == sides[1] and isinstance(sides[0], Size)


def checked_rows(rows: int) -> int:
    if not 1 <= rows <= MOST_ROWS:
        raise UncountableError(f"a board has from 1 to {MOST_ROWS} cells across, not {rows}")
    return rows


def so_many(values: Any) -> list[Statement]:
    """Say how many tiles, vertices or edges an object has."""
    amount = checked_amount(values)
    return [Quality("k" if amount is K else "amount", amount)]


def checked_amount(values: Any) -> Amount:
    amount = as_amount(values)
    if amount is not Amount.ANY and not amount.as_size:
        raise MeaninglessError("no number meets all the bounds of an amount, or it is too involved")
    return amount


def with_amount(found: Countable, statistic: Statistic, amount: Amount) -> Countable:
    """Make a triangle for k, and otherwise add up some of its columns."""
    if amount is K:
        return Triangle(found, statistic)
    if isinstance(amount, Varying) or not amount.words:
        raise UncountableError(
            f"the number of {statistic.noun} can be k, some fixed numbers, even or odd"
        )
    return Column(found, statistic, amount)


def qualities_in(statements: Sequence[Statement], known: Collection[str]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for each in statements:
        assert isinstance(each, Quality)
        if each.name not in known:
            raise MeaninglessError("objects on a board are not counted as labeled or unlabeled")
        if found.setdefault(each.name, each.value) != each.value:
            raise MeaninglessError(f'the name contradicts itself on "{each.name}"')
    return found


def named(board: Board) -> NamedBoard:
    columns = board.columns
    least = int(board.is_square)
    if not columns.times or columns.at(1) < least:
        raise UncountableError(
            f"the length {columns} must grow with n, and be at least {least} at n = 1"
        )
    return NamedSquare(board) if board.is_square else NamedBoard(board)
