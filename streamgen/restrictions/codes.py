"""A restriction as six bytes: the place of its kind among the variant's, and then its fields."""

from dataclasses import fields
from functools import lru_cache
from typing import Any, TypeAlias

from streamgen.names.amounts import Amount
from streamgen.restrictions.amounts import CODED
from streamgen.restrictions.variant import Restriction, Variant

HEAD, WIDTH = 4, 6
"""The bytes of a code before its restrictions, and those of each."""

Part: TypeAlias = bytes | Restriction[Any]
"""A mined restriction is kept as its code, which is quick to hash. One from a name has none."""


def encode(variant: Variant, restriction: Restriction[Any]) -> bytes:
    values = (getattr(restriction, field.name) for field in fields(restriction))
    numbers = (CODED.index(each) if isinstance(each, Amount) else each for each in values)
    return bytes((variant.kinds.index(type(restriction)), *numbers)).ljust(WIDTH, b"\0")


@lru_cache(1 << 15)
def decode(variant: Variant, part: Part) -> Any:
    if not isinstance(part, bytes):
        return part
    kind = variant.kinds[part[0]]
    pairs = zip(fields(kind), part[1:], strict=False)
    values: list[Any] = [CODED[byte] if field.type is Amount else byte for field, byte in pairs]
    return kind(*values)
