"""A restriction as six bytes: the place of its kind among the variant's, and then its fields."""

from dataclasses import fields
from functools import lru_cache
from typing import Any

from streamgen.restrictions.amounts import Amount
from streamgen.restrictions.variant import Restriction, Variant

HEAD, WIDTH = 4, 6
"""The bytes of a code before its restrictions, and those of each."""


def encode(variant: Variant, restriction: Restriction[Any]) -> bytes:
    values = (getattr(restriction, field.name) for field in fields(restriction))
    return bytes((variant.kinds.index(type(restriction)), *values)).ljust(WIDTH, b"\0")


@lru_cache(1 << 15)
def decode(variant: Variant, part: bytes) -> Any:
    kind = variant.kinds[part[0]]
    pairs = zip(fields(kind), part[1:], strict=False)
    values: list[Any] = [Amount(byte) if field.type is Amount else byte for field, byte in pairs]
    return kind(*values)
