from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

_Counts: TypeAlias = tuple[int, ...]
_Terms: TypeAlias = Iterable[tuple[_Counts | None, Any]]

class Series:
    def __init__(self, make: Callable[[int], _Terms]) -> None: ...
    def __getitem__(self, n: int) -> dict[_Counts, int]: ...

def gathered(terms: _Terms, divisor: int | None = None) -> dict[_Counts, int]: ...
def convolved(
    a: Series,
    b: Series,
    n: int,
    last: int,
    add: Callable[[_Counts, _Counts], _Counts | None],
    factors: list[int] | None,
) -> _Terms: ...
