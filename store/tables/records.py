"""What is stored of a sentence and of a sequence, and its public JSON form."""

from collections.abc import Iterable
from hashlib import blake2b
from typing import Any, Literal, NamedTuple, TypeAlias

from store.engine.packing import unpack
from streamgen.logic.clauses import Clauses, decode, format_clauses
from streamgen.logic.numerals import to_decimal
from streamgen.oeis.presenting import presented

Status: TypeAlias = Literal["counted", "zero", "slow", "timeout", "crash", "refused"]


class Attempt(NamedTuple):
    """How counting a sentence ended. `slow` is the one status that is not final."""

    code: bytes
    key: bytes
    """The cell-graph key, or empty."""
    status: Status
    packed_terms: bytes
    """The terms reached."""


class Sequence(NamedTuple):
    """A catalogue record. Its terms stay packed, since most changes do not look at them."""

    id: bytes
    packed_terms: bytes
    code: bytes
    """The simplest sentence, without the seed."""
    key: bytes
    others: tuple[bytes, ...] = ()
    """The next simplest counted sentences with these terms."""
    product_of: tuple[bytes, bytes] | None = None
    oeis: dict[str, Any] | None = None
    """The public `oeis` object, or None while the lookup is pending."""

    @property
    def layer(self) -> int:
        return self.code[0]

    @property
    def terms(self) -> tuple[int, ...]:
        terms: tuple[int, ...] = unpack(self.packed_terms)
        return terms


def sequence_id(terms: Iterable[int]) -> bytes:
    """Hash the terms, written in hexadecimal with commas, to 80 bits."""
    return blake2b(b",".join(b"%x" % term for term in terms), digest_size=10).digest()


def public_record(sequence: Sequence, seed: Clauses) -> dict[str, Any]:
    """The JSON record that every command and route gives for a sequence."""
    terms = [to_decimal(term) for term in sequence.terms]
    oeis: dict[str, Any] = sequence.oeis or {"status": "pending", "matches": []}
    if oeis["matches"]:
        oeis = oeis | {"matches": tuple(presented(oeis["matches"], terms))}
    return {
        "id": sequence.id.hex(),
        "terms": terms,
        "sentence": format_clauses(seed + decode(sequence.code)),
        "layer": sequence.layer,
        "product_of": sequence.product_of and [factor.hex() for factor in sequence.product_of],
        "oeis": oeis,
    }
