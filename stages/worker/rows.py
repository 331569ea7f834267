"""Lists of named tuples that cross between processes as fast as plain ones."""

from typing import Any, TypeVar

T = TypeVar("T", bound=tuple[Any, ...] | None)


class Rows(list[T]):
    """Pickle would call Python code for each named tuple, on both sides."""

    def __reduce__(self) -> tuple[Any, ...]:
        rows: list[Any] = self
        return _rows, ([row and type(row) for row in rows], [row and row[:] for row in rows])


def _rows(kinds: list[Any], fields: list[Any]) -> Rows[Any]:
    new = tuple.__new__
    return Rows([kind and new(kind, row) for kind, row in zip(kinds, fields, strict=True)])
