"""The points that a definition earns by its form. What an editor calls arbitrary loses them."""

from collections.abc import Sequence
from dataclasses import fields
from functools import lru_cache

from streamgen.names.amounts import Amount
from streamgen.names.aperiodic import Aperiodic
from streamgen.restrictions.amounts import CODED
from streamgen.restrictions.codes import decode
from streamgen.restrictions.elements import Elements
from streamgen.restrictions.species import Species
from streamgen.restrictions.variant import Variant
from streamgen.seam.definition import Points

FOR_AN_EQUATION = 100
"""What a definition earns if its generating function solves a plain equation, as for Dyck paths."""


def points(variant: Species, layer: int, parts: Sequence[bytes], cost: int) -> Points:
    """`cost` is that of the objects themselves, without the restrictions."""
    cost += 40 * layer + sum([_of_part(variant, part)[0] for part in parts]) + 50 * len(parts[1:])
    return Points(800 - cost)


def cost_of_colours(variant: Variant, parts: Sequence[bytes]) -> int:
    """On labelled objects, colours that no restriction speaks of are a mere factor of 2^n."""
    is_idle = not variant.is_unlabelled and not any(_of_part(variant, part)[1] for part in parts)
    return 130 + 250 * is_idle if variant.colours else 0


@lru_cache(1 << 15)
def outline(variant: Species, part: bytes) -> bytes:
    """A restriction without its numbers and letters."""
    restriction, kept = decode(variant, part), [part[0]]
    for field in fields(restriction):
        value = getattr(restriction, field.name)
        if not isinstance(value, int) or "table" in field.metadata:
            kept.append(value in (Amount.EVERY, Amount.NONE) if field.name == "outer" else 0)
        elif field.name not in ("length", "digits", "letter"):
            kept.append(value)
    return bytes(kept)


@lru_cache(1 << 15)
def _of_part(variant: Species, part: bytes) -> tuple[int, bool]:
    """What it costs, and whether it speaks of a colour."""
    restriction, is_coloured = decode(variant, part), False
    outer = restriction.outer
    cost = 20 + {Amount.EVERY: 0, Amount.NONE: 0, Amount.ONE: 90}.get(outer, 110)
    cost += 70 * (outer in (Amount.EVEN, Amount.ODD))
    values = (getattr(restriction, field.name) for field in fields(restriction))
    cost += sum(_of_set(each) for each in values if isinstance(each, Amount))
    if isinstance(restriction, Elements) and isinstance(variant, Variant):
        conditions = variant.conditions[restriction.subject], variant.conditions[restriction.target]
        cost += 90 * sum(condition.is_negative for condition in conditions)
        is_coloured = any(each.modifier in ("red {}", "blue {}") for each in conditions)
    return cost, is_coloured


def _of_set(sizes: Amount) -> int:
    """The primes are as natural as "odd". "Other than 7" is arbitrary, as are most residues."""
    return 0 if sizes in CODED or isinstance(sizes, Aperiodic) else 30 * max(sizes.span - 2, 0)
