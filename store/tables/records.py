"""What is stored of a sentence and of a sequence, and its public JSON form."""

from collections.abc import Iterable
from hashlib import blake2b
from typing import Any, Literal, NamedTuple, Self, TypeAlias

from store.engine.packing import pack, unpack
from streamgen.logic.clauses import Clauses, Definition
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

    @property
    def layer(self) -> int:
        return Definition(self.code).layer


class Sequence(NamedTuple):
    """A catalogue record. Its terms stay packed, since most changes do not look at them."""

    id: bytes
    packed_terms: bytes
    definition: Definition
    """The simplest."""
    key: bytes
    others: tuple[bytes, ...] = ()
    """The codes of the next simplest counted sentences with these terms."""
    product_of: tuple[bytes, bytes] | None = None
    oeis: dict[str, Any] | None = None
    """The public `oeis` object, or None while the lookup is pending."""

    @classmethod
    def load(cls, packed: bytes, seed: Clauses) -> Self:
        identity, terms, code, *rest = unpack(packed)
        return cls(identity, terms, Definition(code, seed), *rest)

    def packed(self) -> bytes:
        return pack((self.id, self.packed_terms, self.definition.code, *self[3:]))

    @property
    def layer(self) -> int:
        return self.definition.layer

    @property
    def terms(self) -> tuple[int, ...]:
        terms: tuple[int, ...] = unpack(self.packed_terms)
        return terms


def sequence_id(terms: Iterable[int]) -> bytes:
    """Hash the terms, written in hexadecimal with commas, to 80 bits."""
    return blake2b(b",".join(b"%x" % term for term in terms), digest_size=10).digest()


def public_record(sequence: Sequence) -> dict[str, Any]:
    """The JSON record that every command and route gives for a sequence."""
    terms = [to_decimal(term) for term in sequence.terms]
    oeis: dict[str, Any] = sequence.oeis or {"status": "pending", "matches": []}
    if oeis["matches"]:
        oeis = oeis | {"matches": tuple(presented(oeis["matches"], terms))}
    return {
        "id": sequence.id.hex(),
        "terms": terms,
        "sentence": sequence.definition.text,
        "layer": sequence.layer,
        "product_of": sequence.product_of and [factor.hex() for factor in sequence.product_of],
        "oeis": oeis,
    }
