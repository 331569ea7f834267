"""The choice of sequences by OEIS status, layer, products and family, in every interface."""

import re
from dataclasses import dataclass
from typing import NamedTuple, Self

from store.engine.database import Transaction
from store.tables import ranking
from store.tables.oeis import status_counts
from store.tables.records import Record
from streamgen.errors import InputError
from streamgen.families import NAMES, parse_families

STATUSES = ("pending", "match", "no-match")
NEW = "new"
"""In a filter: no match, and examined and found to be no simple transform of an entry either."""
PRODUCTS = ("include", "exclude", "only")
_ALL_LAYERS = range(256)


class Traits(NamedTuple):
    """All that a filter looks at."""

    status: str
    layer: int
    is_product: bool
    families: tuple[str, ...]
    """All those in which it has a definition."""
    is_new: bool = False
    is_triangle: bool = False
    """No index has this, so only a record can tell."""


def traits_of(sequence: Record) -> Traits:
    status = sequence.oeis["status"] if sequence.oeis else "pending"
    is_product, families = sequence.product_of is not None, tuple(sequence.codes)
    is_new = ranking.novelty_of(sequence.oeis) == ranking.NEW
    return Traits(status, sequence.layer, is_product, families, is_new, sequence.is_triangle)


@dataclass(frozen=True, slots=True)
class Filter:
    statuses: frozenset[str] = frozenset(STATUSES)
    layers: range = _ALL_LAYERS
    products: str = "include"
    families: frozenset[str] = frozenset(NAMES)
    has_triangles: bool = True

    @classmethod
    def parse(
        cls,
        oeis: str | None = None,
        layer: str | int | None = None,
        products: str | None = None,
        family: str | None = None,
    ) -> Self:
        """Read the filters as users write them. One that is left out or empty admits everything.

        Raises:
            InputError: A value is not of the documented form.
        """
        for name, value, example in (
            ("oeis", oeis, "match"),
            ("products", products, "exclude"),
            ("family", family, "words,trees"),
        ):
            if not isinstance(value, str | None):
                kind = type(value).__name__
                raise TypeError(f"{name} must be text such as {example!r}, not {kind}")
        statuses = frozenset(map(str.strip, oeis.split(",")) if oeis else STATUSES)
        if not statuses.issubset((*STATUSES, NEW)):
            raise InputError(f"oeis: expected some of {', '.join(STATUSES)}, {NEW}, got {oeis!r}")
        if products and products not in PRODUCTS:
            raise InputError(f"products: expected one of {', '.join(PRODUCTS)}, got {products!r}")
        layers = _ALL_LAYERS if layer in (None, "") else _parse_layers(str(layer))
        try:
            families = frozenset(parse_families(family or "all"))
        except InputError as error:
            raise InputError(f"family: {error}") from None
        return cls(statuses, layers, products or "include", families)

    def admits(self, traits: Traits) -> bool:
        return (
            (traits.status in self.statuses or (traits.is_new and NEW in self.statuses))
            and traits.layer in self.layers
            and self.products != ("exclude" if traits.is_product else "only")
            and (self.has_triangles or not traits.is_triangle)
            and not self.families.isdisjoint(traits.families)
        )


def admits_none(txn: Transaction, wanted: Filter) -> bool:
    """Whether no sequence has a wanted status, which is known without reading any."""
    if "pending" in wanted.statuses:
        return False
    counts = status_counts(txn)
    return not any(counts["no-match" if status == NEW else status] for status in wanted.statuses)


def _parse_layers(text: str) -> range:
    parts = re.fullmatch(r"([0-9]{0,3})(-?)([0-9]{0,3})", text.strip())
    if parts and (parts[1] or parts[3]) and (parts[2] or not parts[3]):
        first = int(parts[1] or 0)
        last = int(parts[3] or _ALL_LAYERS[-1]) if parts[2] else first
        if first <= last <= _ALL_LAYERS[-1]:
            return range(first, last + 1)
    raise InputError(
        f"layer: expected a number up to {_ALL_LAYERS[-1]}, "
        f"or a range such as 2-5, 4- or -6, got {text!r}"
    )
