"""A sequence by its id, and what else the store knows about it."""

from typing import Any

from store import catalogue, search
from store.database import Transaction
from store.finding import Hit
from store.pasted import parse_id
from store.records import Sequence, public_record
from streamgen.logic.clauses import Clauses, decode, format_clauses


def by_id(txn: Transaction, text: str) -> Sequence | None:
    """Raises `InputError` if the text is not an id at all."""
    ordinal = catalogue.ordinal_of(txn, parse_id(text))
    return None if ordinal is None else catalogue.get(txn, ordinal)


def relatives(txn: Transaction, sequence: Sequence, seed: Clauses) -> dict[str, Any]:
    """The next simplest sentences with its terms, counted or hidden, and its factors' records."""
    codes = {*sequence.others, *search.holders(txn, sequence.key)} - {sequence.code}
    others = sorted(codes)[: catalogue.OTHER_SENTENCES]
    factors = [by_id(txn, factor.hex()) for factor in sequence.product_of or ()]
    return {
        "others": [format_clauses(seed + decode(code)) for code in others],
        "factors": [public_record(factor, seed) for factor in factors if factor],
    }


def hit_record(hit: Hit, seed: Clauses) -> dict[str, Any]:
    """A search result: the record, and how the pasted terms lie against it."""
    alignment = hit.alignment._asdict() if hit.alignment else None
    return public_record(hit.sequence, seed) | {"alignment": alignment}
