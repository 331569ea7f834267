"""msgpack, with integers of any size."""

import threading
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeVar, cast

import msgpack

from store.engine.packed_list import PackedList

T = TypeVar("T")

_BIG_INTEGER = 1
_LONGEST_HEAD = 5


def pack(value: object) -> bytes:
    packed: bytes = _packers.pack(value)
    return packed


def pack_each(values: Iterable[object]) -> Iterator[bytes]:
    return map(_packers.pack, values)


def unpack(packed: bytes) -> Any:
    """Reverse `pack`. Lists come back as tuples."""
    return msgpack.unpackb(packed, ext_hook=_unpack_big_integer, use_list=False)


def unpack_each(packed: bytes) -> Iterator[Any]:
    """Decode a list one item at a time, so that each reuses memory that is still in the cache."""
    items = msgpack.Unpacker(
        read_size=len(packed), max_buffer_size=0, ext_hook=_unpack_big_integer, use_list=False
    )
    items.feed(packed)
    items.read_array_header()
    return cast(Iterator[Any], items)


def join_packed(items: list[bytes]) -> bytes:
    """Pack a list whose items are packed already."""
    return b"".join([_packers.list_head(len(items)), *items])


def unpack_lazily(packed: bytes) -> PackedList[Any]:
    """Read only the length of a packed list, and leave its items until they are needed."""
    head = msgpack.Unpacker(read_size=_LONGEST_HEAD)
    head.feed(packed[:_LONGEST_HEAD])
    return PackedList(unpack_each, packed, head.read_array_header())


def pack_list(values: Sequence[T]) -> PackedList[T]:
    """Pack a list of plain values, so that a process can pass it on without decoding it."""
    return PackedList(unpack_each, pack(values), len(values))


def _pack_big_integer(value: object) -> Any:
    if not isinstance(value, int):
        raise TypeError(f"cannot store a {type(value).__name__}")
    data = value.to_bytes(value.bit_length() // 8 + 1, signed=True)
    # The class's own constructor checks its arguments, which takes longer than the packing.
    return tuple.__new__(msgpack.ExtType, (_BIG_INTEGER, data))


def _unpack_big_integer(kind: int, data: bytes) -> int:
    if kind != _BIG_INTEGER:
        raise ValueError(f"unknown msgpack extension {kind}")
    return int.from_bytes(data, signed=True)


class _Packers(threading.local):
    """Each thread keeps one packer, as making one costs more than packing most values."""

    def __init__(self) -> None:
        packer = msgpack.Packer(default=_pack_big_integer)
        self.pack, self.list_head = packer.pack, packer.pack_array_header


_packers = _Packers()
