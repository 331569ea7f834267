"""Which labels have a word, as bitmaps.

Labels are numbered as they are indexed, and taken in blocks. In a block each *term* has an integer
with one bit for each label. A term is a word in one of its roles, a trait that filters look at, or
one binary digit of the label's length. So a query is a few ANDs and ORs in each block, and the
shortest labels are found without looking at the others.
"""

import re
from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import reduce
from operator import and_, or_
from typing import NamedTuple, TypeAlias

from store.queries import sifting
from store.queries.filters import NEW, STATUSES, Filter, Traits
from store.queries.words import LENGTH_BITS, Label, Tier, is_negative, place_of, title_of

Bitmaps: TypeAlias = Callable[[str], int]
"""Gives a term's bitmap in one block."""

REPLACED = "replaced"
"""The term of the labels whose record has changed since, and was indexed again."""
DIGITS = [f"length {digit}" for digit in range(LENGTH_BITS)]
STATUS_TERMS = [f"status {status}" for status in (*STATUSES, NEW)]
_NOT_ZERO = re.compile(rb"[^\0]")
_BITS = [[bit for bit in range(8) if byte >> bit & 1] for byte in range(256)]


def terms_of_status(traits: Traits) -> list[str]:
    return [f"status {traits.status}", *[f"status {NEW}"] * traits.is_new]


def terms_of_other_traits(traits: Traits) -> list[str]:
    return [
        f"layer {traits.layer}",
        *(f"family {family}" for family in traits.families),
        *["product"] * traits.is_product,
    ]


def terms_of_label(label: Label) -> list[str]:
    role = "entry " if isinstance(label.source, str) else "stated "
    return [
        *[role + word for word in label.stated],
        *["negated " + word for word in label.negated],
        *["aside " + word for word in label.aside],
        *["title " + title for title in label.titles],
        *[term for digit, term in enumerate(DIGITS) if label.length >> digit & 1],
    ]


def tiers_in(bitmaps: Bitmaps, words: Sequence[str], wanted: Filter) -> dict[Tier, int]:
    """Find a block's labels that have the words and pass the filter. See `Label.tier`."""
    stated = mentioned = -1
    for word in words:
        plain, negated = bitmaps(f"stated {word}"), bitmaps(f"negated {word}")
        stated &= plain | negated * is_negative(words)
        mentioned &= plain | negated | bitmaps(f"aside {word}")
        if not mentioned:
            break
    title, entry = bitmaps(f"title {title_of(words)}"), -1
    for word in words:
        entry = entry and entry & bitmaps(f"entry {word}")
    if not (title or mentioned or entry):
        return {}
    admitted = _admitted(bitmaps, wanted)
    tiers = zip(Tier, (stated | title, mentioned & ~stated, entry), strict=True)
    return {tier: kept for tier, labels in tiers if (kept := labels & admitted)}


def _admitted(bitmaps: Bitmaps, wanted: Filter) -> int:
    def any_of(trait: str, values: Iterable[object]) -> int:
        return reduce(or_, (bitmaps(f"{trait} {value}") for value in values), 0)

    everything, conditions = Filter(), [~bitmaps(REPLACED)]
    if wanted.statuses != everything.statuses:
        conditions.append(any_of("status", wanted.statuses))
    if wanted.families != everything.families:
        conditions.append(any_of("family", wanted.families))
    if wanted.layers != everything.layers:
        conditions.append(any_of("layer", wanted.layers))
    if wanted.products != everything.products:
        conditions.append(bitmaps("product") if wanted.products == "only" else ~bitmaps("product"))
    return reduce(and_, conditions)


class Block(NamedTuple):
    """The labels of one block that a query has found."""

    tiers: dict[Tier, int]
    digits: list[int]
    """The bitmaps of `DIGITS`."""
    ordinals: "array[int]"
    """The record of each label."""

    @property
    def size(self) -> int:
        return sum(labels.bit_count() for labels in self.tiers.values())

    def all_ordinals(self) -> Iterator[int]:
        return self._ordinals_of(reduce(or_, self.tiers.values()))

    def note_places(self, places: "array[int]") -> None:
        """Keep under each ordinal one more than its least place. A 0 there stands for none."""
        size = (len(self.ordinals) + 7) // 8
        digits = [each.to_bytes(size, "little") for each in self.digits]
        for tier, labels in self.tiers.items():
            packed = labels.to_bytes(size, "little")
            sifting.note_places(places, packed, place_of(tier, 0) + 1, digits, self.ordinals)

    def places(self, least: int) -> Iterator[tuple[int, int]]:
        """Yield places and ordinals in ascending order, from the given place on."""
        for tier, labels in self.tiers.items():
            yield from self._split(labels, place_of(tier, 0), LENGTH_BITS, least)

    def _split(
        self, labels: int, place: int, open_digits: int, least: int
    ) -> Iterator[tuple[int, int]]:
        """Sort labels whose places differ from `place` only in so many last digits."""
        if not labels or place + (1 << open_digits) <= least:
            return
        if not open_digits:
            yield from ((place, each) for each in sorted(self._ordinals_of(labels)))
            return
        digit = open_digits - 1
        longer = labels & self.digits[digit]
        yield from self._split(labels ^ longer, place, digit, least)
        yield from self._split(longer, place | 1 << digit, digit, least)

    def _ordinals_of(self, labels: int) -> Iterator[int]:
        for found in _NOT_ZERO.finditer(labels.to_bytes((labels.bit_length() + 7) // 8, "little")):
            start = 8 * found.start()
            for bit in _BITS[found[0][0]]:
                yield self.ordinals[start + bit]


def bitmap_of(positions: Sequence[int]) -> int:
    """Set these bits.

    >>> bin(bitmap_of([0, 2, 9]))
    '0b1000000101'
    """
    packed = bytearray(max(positions) // 8 + 1)
    for position in positions:
        packed[position >> 3] |= 1 << (position & 7)
    return int.from_bytes(packed, "little")
