"""What is stored of a sentence and of a sequence, and its public JSON form."""

from collections.abc import Iterable
from hashlib import blake2b
from typing import Any, Literal, NamedTuple, Self, TypeAlias

from store.engine.packing import pack, unpack
from streamgen.logic.clauses import Clauses, Definition
from streamgen.logic.numerals import to_decimal
from streamgen.oeis.presenting import presented
from streamgen.search.families import RELATIONS
from streamgen.search.families.codes import family_of
from streamgen.search.families.definition import AnyDefinition, definition_of, name_of, threshold_of
from streamgen.search.interest import Merit, points
from streamgen.search.lengths import LENGTHS

Status: TypeAlias = Literal["counted", "zero", "slow", "timeout", "crash", "refused"]
OTHER_SENTENCES = 5
_USUAL_TERMS = 10


class Attempt(NamedTuple):
    """How counting a sentence ended. `slow` is the one status that is not final."""

    code: bytes
    key: bytes
    """The cell-graph key, or empty."""
    status: Status
    packed_terms: bytes
    """The terms reached."""
    bound: int = 0
    """A bound on the order of its recurrence, or 0 if none is known."""
    surplus: int = 0
    """How many of its terms lie past those that identify it."""

    @property
    def layer(self) -> int:
        return self.code[0]


class Member(NamedTuple):
    """A definition in a record that a family has found."""

    code: bytes
    length: int
    """The number of its terms that were counted and compared."""
    bound: int = 0
    """Unless it is 0, its terms satisfy a linear recurrence of this order."""

    def is_proved_equal(self, other: "Member") -> bool:
        """Where their terms agree, since the difference obeys a recurrence of both orders."""
        orders = self.bound + other.bound
        return bool(self.bound and other.bound) and orders <= min(self.length, other.length)


class Sequence(NamedTuple):
    """A catalogue record. Its terms stay packed, since most changes do not look at them.

    `key`, `others` and `product_of` belong to its simplest sentence of the paper's form.
    """

    id: bytes
    packed_terms: bytes
    definition: AnyDefinition
    """The simplest of those that were counted furthest. The terms are its own."""
    key: bytes
    others: tuple[bytes, ...] = ()
    """The codes of the next simplest counted sentences with these terms."""
    product_of: tuple[bytes, bytes] | None = None
    oeis: dict[str, Any] | None = None
    """The public `oeis` object, or None while the lookup is pending."""
    members: tuple[Member, ...] = ()
    """Simplest first, one for each family and length. None until a family has met it."""
    seed: Clauses = ()
    """That of the store, if there are members. It is not stored."""
    merit: bytes = b""
    """A packed `Merit`. Records before format 4 have none."""

    @classmethod
    def load(cls, packed: bytes, seed: Clauses) -> Self:
        identity, terms, code, key, others, product_of, oeis, *members = unpack(packed)
        merit = members.pop() if members and isinstance(members[-1], bytes) else b""
        if not members:
            rest = key, others, product_of, oeis, (), (), merit
            return cls(identity, terms, Definition(code, seed), *rest)
        joined = key, others, product_of, oeis, tuple(map(Member._make, members)), seed, merit
        return cls(identity, terms, definition_of(code, seed), *joined)

    def packed(self) -> bytes:
        head = self.id, self.packed_terms, self.definition.code, *self[3:7], *self.members
        return pack((*head, self.merit) if self.merit else head)

    def appraised(self, least: int) -> Self:
        """With the merit of its definition and of the terms that identify it."""
        merit = Merit.of(self.definition, self.terms[: self.length or least])
        return self._replace(merit=merit.packed())

    @property
    def points(self) -> tuple[int, ...]:
        """For each feature of its interest."""
        merit = self.merit or self.appraised(_USUAL_TERMS).merit
        families = len(self.codes) if self.members else 1
        return points(merit, len(self.others), families, bool(self.product_of))

    @property
    def layer(self) -> int:
        return self.definition.layer

    @property
    def codes(self) -> dict[str, bytes]:
        """Its simplest definition in each family that has one."""
        if not self.members:
            return {RELATIONS: self.definition.code}
        return {family_of(member.code): member.code for member in reversed(self.members)}

    @property
    def relation(self) -> Definition | None:
        """Its simplest sentence of the paper's form."""
        if not self.members and isinstance(self.definition, Definition):
            return self.definition
        code = self.codes.get(RELATIONS)
        return Definition(code, self.seed) if code else None

    @property
    def is_outlasted(self) -> bool:
        """Whether its relation is from an earlier layer than it, as a later was counted further."""
        return bool(self.members and self.relation and self.relation.layer < self.layer)

    @property
    def length(self) -> int:
        """The number of terms that identify it, or 0 if those are the store's `--terms`."""
        return max([member.length for member in self.members], default=0)

    @property
    def terms(self) -> tuple[int, ...]:
        terms: tuple[int, ...] = unpack(self.packed_terms)
        return terms


def sequence_id(terms: Iterable[int]) -> bytes:
    """Hash the terms, written in hexadecimal with commas, to 80 bits."""
    numbers = tuple(terms)
    return blake2b((b"%x," * len(numbers) % numbers)[:-1], digest_size=10).digest()


def ids_of(terms: tuple[int, ...], least: int) -> dict[bytes, int]:
    """The ids that lead to a member with these terms, each with its length, shortest first."""
    lengths = least, *(len(length.take(terms, least)) for length in LENGTHS), len(terms)
    return {sequence_id(terms[:length]): length for length in dict.fromkeys(lengths)}


def public_record(sequence: Sequence) -> dict[str, Any]:
    """The JSON record that every command and route gives for a sequence."""
    numbers = sequence.terms
    terms = [to_decimal(term) for term in numbers]
    oeis: dict[str, Any] = sequence.oeis or {"status": "pending", "matches": []}
    if "attribution" in oeis:
        oeis = presented(oeis, terms, threshold_of(sequence.definition))
    definitions = _definitions(sequence)
    own = definitions[0]
    lengths = sorted({m.length for m in sequence.members}) if sequence.members[1:] else ()
    other_ids = (sequence_id(numbers[:length]) for length in lengths)
    return {
        "id": sequence.id.hex(),
        "terms": terms,
        "sentence": own["sentence"],
        "layer": sequence.layer,
        "product_of": sequence.product_of and [factor.hex() for factor in sequence.product_of],
        "oeis": oeis,
        "family": own["family"],
        "name": own["name"],
        "definitions": definitions,
        "other_ids": [each.hex() for each in other_ids if each != sequence.id],
        "interest": sum(sequence.points) / 100,
    }


def _definitions(sequence: Sequence) -> list[dict[str, Any]]:
    """Its own, and then the simplest of each other family, with how far that is known to agree."""

    def described(definition: AnyDefinition, agreement: object) -> dict[str, Any]:
        return {
            "family": family_of(definition.code),
            "layer": definition.layer,
            "sentence": definition.text,
            "name": name_of(definition),
            "agreement": agreement,
        }

    code, simplest = sequence.definition.code, set(sequence.codes.values())
    found = [described(sequence.definition, None)]
    own = next((member for member in sequence.members if member.code == code), None)
    for member in sequence.members:
        if own and member.code in simplest and member.code != code:
            is_proved = member.is_proved_equal(own)
            other = definition_of(member.code, sequence.seed)
            agreement = {"proved": is_proved, "terms": member.length}
            if not is_proved and member.length < max(
                map(threshold_of, (sequence.definition, other))
            ):
                agreement["unchecked"] = True
            found.append(described(other, agreement))
    return found
