"""msgpack, with integers of any size."""

from typing import Any

import msgpack

_BIG_INTEGER = 1


def pack(value: object) -> bytes:
    packed: bytes = msgpack.packb(value, default=_pack_big_integer)
    return packed


def unpack(packed: bytes) -> Any:
    """Reverse `pack`. Lists come back as tuples."""
    return msgpack.unpackb(packed, ext_hook=_unpack_big_integer, use_list=False)


def _pack_big_integer(value: object) -> Any:
    if not isinstance(value, int):
        raise TypeError(f"cannot store a {type(value).__name__}")
    return msgpack.ExtType(_BIG_INTEGER, value.to_bytes(value.bit_length() // 8 + 1, signed=True))


def _unpack_big_integer(kind: int, data: bytes) -> int:
    if kind != _BIG_INTEGER:
        raise ValueError(f"unknown msgpack extension {kind}")
    return int.from_bytes(data, signed=True)
