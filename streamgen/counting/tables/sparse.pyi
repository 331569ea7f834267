from collections.abc import Callable
from typing import Any, TypeVar

_T = TypeVar("_T")

def add_multiple(out: dict[_T, Any], table: dict[_T, Any], factor: Any) -> None: ...
def add_product(out: dict[int, Any], left: dict[int, Any], right: dict[int, Any]) -> None: ...
def add_moved(
    out: dict[int, Any],
    table: dict[int, Any],
    factor: Any,
    before: int,
    move: Callable[[int], int | None],
    after: int,
) -> None: ...
def without_zeros(table: dict[_T, Any]) -> dict[_T, Any]: ...
