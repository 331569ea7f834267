"""Lists that stay packed while they are only passed on."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any, TypeVar

T = TypeVar("T")


class Sealed(Sequence[T]):
    """It is stored, queued and pickled as one string. Only indexing keeps its items in memory."""

    def __init__(self, opener: Callable[[bytes], Iterator[T]], packed: bytes, length: int) -> None:
        self._opener, self._packed, self._length = opener, packed, length

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[T]:
        return self._opener(self._packed)

    def __getitem__(self, place: Any) -> Any:
        return self._items[place]

    def __reduce__(self) -> tuple[Any, ...]:
        return Sealed, (self._opener, self._packed, self._length)

    @cached_property
    def _items(self) -> Sequence[T]:
        if len(items := tuple(self)) != self._length:
            raise ValueError(f"a packed list has {len(items)} items and not {self._length}")
        return items
