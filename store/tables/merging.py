"""Merging two records of one sequence. The result does not depend on which of them came first."""

from collections import Counter
from collections.abc import Iterable

from store.engine.packing import pack
from store.tables.records import Member, Record, sequence_id
from streamgen.families import family_of, simplicity


def merge(one: Record, other: Record) -> Record:
    """The two agree on all the terms that both have. The merit and the shift are left to update.

    The terms are those of the best definition. The other's later terms are dropped, since they
    were never counted for that one, and need not hold for it.
    """
    first, second = sorted((one, other), key=_bulk_first)
    merged = first._replace(
        members=kept_members([*one.members, *other.members]),
        oeis=one.oeis or other.oeis,
        optional={**second.optional, **first.optional},
    )
    if first.bulk and second.bulk and first.bulk.code[0] < second.bulk.code[0]:
        # Factors come from earlier layers, so those of the later definition may be too late.
        merged = merged.with_fields(product_of=first.product_of)
    best, both = merged.best, (one, other)
    if own := [each.packed_terms for each in both if each.best.code == best.code]:
        merged = merged._replace(packed_terms=max(own, key=len))
    else:
        holder = one if best in one.members else other
        merged = merged._replace(packed_terms=pack(holder.terms[: best.length]))
    short_id = next((each.id for each in both if _has_short_id(each)), None)
    long_id = next((each.id for each in both if each.length == best.length and not each.bulk), None)
    return merged._replace(id=short_id or long_id or sequence_id(merged.terms[: best.length]))


def kept_members(members: Iterable[Member]) -> tuple[Member, ...]:
    """Keep the simplest few of each family and length, as many as the family asks for.

    Of the bulk family, only the simplest keeps its length. The others may not be compared so far.
    """
    kept: dict[bytes, Member] = {}
    room: Counter[tuple[int, int]] = Counter()
    for member in sorted(members, key=lambda each: (simplicity(each.code), -each.length)):
        family = family_of(member.code)
        group = family.tag, 0 if family.is_bulk else member.length
        most = family.kept if member.code[0] <= family.last_plain_layer else 1
        if member.code not in kept and room[group] < most:
            kept[member.code] = Member(member.code) if family.is_bulk and room[group] else member
            room[group] += 1
    return tuple(kept.values())


def _bulk_first(record: Record) -> tuple[bool, bytes]:
    return (False, bulk.code) if (bulk := record.bulk) else (True, b"")


def _has_short_id(record: Record) -> bool:
    """A bulk definition gives a record the id of its first terms, unless another has that id."""
    if not record.length or not record.bulk:
        return not record.length
    return record.id == sequence_id(record.terms[: record.options["terms"]])
