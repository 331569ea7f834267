"""A sequence by its id or A-number, and what else the store knows about it."""

from typing import Any, NamedTuple

from store.engine.database import Transaction
from store.queries.finding import Hit
from store.queries.pasted import Query
from store.tables import catalogue, oeis, ranking, search
from store.tables.records import OTHER_SENTENCES, Sequence, public_record
from streamgen.logic.clauses import Definition
from streamgen.search.families.codes import simplicity
from streamgen.search.interest import FEATURES, LIKENESSES, Merit


class Named(NamedTuple):
    ordinal: int
    sequence: Sequence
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
        code = named.sequence.definition.code
        return match["kind"] != "exact", is_shifted, match["step"], simplicity(code)

    ordinals = oeis.ordinals_matching(txn, name.a_number)
    rivals = len(ordinals) - 1
    found = (Named(each, catalogue.get(txn, each), name.a_number, rivals) for each in ordinals)
    return min(found, key=distance, default=None)


def relatives(txn: Transaction, sequence: Sequence) -> dict[str, Any]:
    """The next simplest sentences with its terms, its factors, and the features of its interest."""
    own, seed = sequence.relation or (b"", ())
    codes = {*sequence.others, *search.holders(txn, sequence.key)} - {own}
    others = sorted(codes)[:OTHER_SENTENCES]
    factors = [by_name(txn, Query(id=factor)) for factor in sequence.product_of or ()]
    return {
        "others": [Definition(code, seed).text for code in others],
        "factors": [public_record(factor.sequence) for factor in factors if factor],
        "features": _features(txn, sequence),
    }


def _features(txn: Transaction, sequence: Sequence) -> list[dict[str, Any]]:
    """What its interest is the sum of. A loss to a simpler sequence comes with that one's id."""
    keys = Merit.load(sequence.merit).each_key if sequence.merit and ranking.is_kept(txn) else []
    likes = {}
    for key in keys:
        first = ranking.leader(txn, key)
        if first and (leader := catalogue.get(txn, first).id) != sequence.id:
            likes[LIKENESSES[key[0]]] = leader.hex()
    return [
        {"name": name, "points": points / 100, "like": likes.get(name)}
        for name, points in zip(FEATURES, sequence.points, strict=True)
        if points
    ]


def hit_record(hit: Hit) -> dict[str, Any]:
    """A search result: the record, and how the pasted terms lie against it."""
    alignment = hit.alignment._asdict() if hit.alignment else None
    remarks = {"transform": hit.transform, "unchecked": hit.unchecked}
    said = {name: text for name, text in remarks.items() if text}
    return public_record(hit.sequence) | {"alignment": alignment} | said
