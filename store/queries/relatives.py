"""A sequence by its id or A-number, and what else the store knows about it."""

from typing import Any, NamedTuple, cast

from store.engine.database import Transaction
from store.queries.finding import Hit
from store.queries.pasted import Query
from store.queries.public import described, public_coincidence, public_record
from store.tables import catalogue, oeis, ranking, search, shifts
from store.tables.records import Record
from streamgen import schema
from streamgen.families import simplicity
from streamgen.interest import FEATURES, LIKENESSES, Merit
from streamgen.interest.shifts import overlap
from streamgen.logic.numerals import to_decimal
from streamgen.oeis.layouts import Layout

_MOST_OTHERS = 5


class Named(NamedTuple):
    ordinal: int
    sequence: Record
    a_number: str | None = None
    """The entry that named it."""
    rivals: int = 0
    """How many other sequences match that entry."""


def by_name(txn: Transaction, name: Query) -> Named | None:
    """An A-number names the sequence that follows its entry most closely, and then the simplest."""
    if name.a_number is None:
        held = name.id and catalogue.find(txn, name.id)
        return Named(*held) if held else None

    def distance(named: Named) -> tuple[object, ...]:
        assert named.sequence.oeis
        match = next(m for m in named.sequence.oeis["matches"] if m["id"] == name.a_number)
        is_shifted = match["shift"] not in (0, 1)
        code = named.sequence.best.code
        layout = Layout(**match.get("layout", {}))
        omitted = layout.omitted(named.sequence.terms) if "layout" in match else 0
        is_changed = match["kind"] != "exact", bool(omitted), layout.reversed
        return is_changed, is_shifted, match["step"], simplicity(code)

    ordinals = oeis.ordinals_matching(txn, name.a_number)
    rivals = len(ordinals) - 1
    found = (Named(each, catalogue.get(txn, each), name.a_number, rivals) for each in ordinals)
    return min(found, key=distance, default=None)


def relatives(txn: Transaction, sequence: Record) -> dict[str, Any]:
    """The next simplest sentences with its terms, its factors, shifts, points and surprise."""
    codes = {*sequence.others, *search.holders(txn, sequence.key)[1:]}
    factors = [by_name(txn, Query(id=factor)) for factor in sequence.product_of or ()]
    return {
        "others": [sequence.decode(code).text for code in sorted(codes)[:_MOST_OTHERS]],
        "factors": [public_record(factor.sequence) for factor in factors if factor],
        "features": _features(txn, sequence),
        "shifts": _listed(shifts_of(txn, sequence), sequence),
        "coincidence": public_coincidence(sequence),
    }


def shifts_of(txn: Transaction, sequence: Record) -> tuple[Record, ...]:
    """The other records with its terms moved along, simplest first."""
    return tuple(each for each in shifts.group_of(txn, sequence) if each.id != sequence.id)


def _listed(others: tuple[Record, ...], shown: Record) -> list[schema.Shift]:
    """Each one's a(n) is a(n + `by`) of the one shown, for so many `terms` from n = `start`."""
    terms, less = shown.terms, _moved_by(shown)

    def entry(other: Record) -> schema.Shift:
        agreed = overlap(other.terms, terms, by := _moved_by(other) - less)
        own = described(other, other.best.code)
        return {"id": other.id.hex(), "by": by, "start": agreed.start, "terms": len(agreed), **own}

    return list(map(entry, others))


def _moved_by(record: Record) -> int:
    return shift.by if (shift := record.shift_of) else 0


def _features(txn: Transaction, sequence: Record) -> list[schema.Feature]:
    """What its interest is the sum of. A loss to a simpler sequence comes with that one's id."""
    likes = {}
    for key in Merit.load(sequence.merit).each_key:
        first = ranking.simplest_with(txn, key)
        if first and (simplest := catalogue.get(txn, first).id) != sequence.id:
            likes[LIKENESSES[key[0]]] = simplest.hex()
    return [
        {"name": name, "points": points / 100, "like": likes.get(name)}
        for name, points in zip(FEATURES, sequence.points, strict=True)
        if points
    ]


def hit_record(hit: Hit, as_coincidence: bool = False) -> schema.Hit:
    """A search result: the record, and how the pasted terms lie against it."""
    shifted = _listed(hit.shifts, hit.sequence)
    found = cast(schema.Hit, {**public_record(hit.sequence), "alignment": None, "shifts": shifted})
    if hit.alignment:
        found["alignment"] = {"start": hit.alignment.start, "terms_compared": hit.alignment[1]}
    if hit.transform:
        found["transform"] = hit.transform
    if fit := hit.fit:
        found["transform"] = fit.wording
        own = {} if fit.is_by_rows else {"terms": list(map(to_decimal, fit.terms))}
        cast(dict[str, Any], found)["section"] = fit.section._asdict() | own
    if hit.unchecked:
        found["unchecked"] = hit.unchecked
    if label := hit.matched:
        name, source = label.name, label.source
        found["matched"] = (
            {"name": name, "entry": source}
            if isinstance(source, str)
            else {"name": name, "family": source.family.name}
        )
    if as_coincidence and (coincidence := public_coincidence(hit.sequence)):
        found["coincidence"] = coincidence
    return found
