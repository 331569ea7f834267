"""A restriction as six bytes: the place of its kind among the variant's, and then its fields."""

from collections.abc import Iterable, Sequence
from dataclasses import Field, field, fields
from functools import lru_cache
from typing import Any, TypeAlias

from streamgen.names.amounts import Amount
from streamgen.restrictions.amounts import CODED
from streamgen.restrictions.species import Restriction, Species

HEAD, WIDTH = 4, 6
"""The bytes of a code before its restrictions, and those of each."""

Part: TypeAlias = bytes | Restriction[Any]
"""A mined restriction is kept as its code, which is quick to hash. One from a name has none."""


def among(table: Iterable[Any]) -> Any:
    """Declare a field that is stored as its place in a table, which then only grows at its end."""
    return field(metadata={"table": tuple(table)})


def encode(variant: Species, restriction: Restriction[Any]) -> bytes:
    numbers = (_table(each).index(getattr(restriction, each.name)) for each in fields(restriction))
    return bytes((variant.kinds.index(type(restriction)), *numbers)).ljust(WIDTH, b"\0")


@lru_cache(1 << 15)
def decode(variant: Species, part: Part) -> Any:
    if not isinstance(part, bytes):
        return part
    kind = variant.kinds[part[0]]
    pairs = zip(fields(kind), part[1:], strict=False)
    return kind(*[_table(each)[byte] for each, byte in pairs])


def _table(of: Field[Any]) -> Sequence[Any]:
    return of.metadata.get("table") or (CODED if of.type is Amount else range(256))
