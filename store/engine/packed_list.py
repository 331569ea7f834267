"""Lists that stay serialised while they are only passed on."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any, TypeVar

T = TypeVar("T")


class PackedList(Sequence[T]):
    """A read-only list that is stored, queued and pickled as one string of bytes.

    Iterating decodes one item at a time. Only indexing keeps all the items in memory.
    """

    def __init__(self, decode: Callable[[bytes], Iterator[T]], packed: bytes, length: int) -> None:
        self._decode, self._packed, self._length = decode, packed, length

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[T]:
        return self._decode(self._packed)

    def __getitem__(self, place: Any) -> Any:
        return self._items[place]

    def __reduce__(self) -> tuple[Any, ...]:
        return PackedList, (self._decode, self._packed, self._length)

    @cached_property
    def _items(self) -> Sequence[T]:
        if len(items := tuple(self)) != self._length:
            raise ValueError(f"a packed list has {len(items)} items and not {self._length}")
        return items
