"""What is stored of a sequence, and of an attempt to count a definition."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from hashlib import blake2b
from operator import itemgetter
from typing import Any, Literal, NamedTuple, Self, TypeAlias

from store.engine.packing import pack, unpack
from streamgen.families import definition_of, family_of
from streamgen.interest import Merit, points
from streamgen.rows import are_rows
from streamgen.seam.definition import Definition
from streamgen.seam.family import Family
from streamgen.seam.lengths import LENGTHS, ROW_LENGTHS

Status: TypeAlias = Literal["counted", "zero", "slow", "timeout", "crash", "refused"]
Terms: TypeAlias = tuple[Any, ...]
"""For n = 1, 2, …, each an integer, or each a row of them."""
Ids: TypeAlias = dict[bytes, int]
"""The ids that lead to a definition, each with its number of terms, shortest first."""

_by_length = itemgetter(1)


class Attempt(NamedTuple):
    """How counting a definition ended. `slow` is the one status that is not final."""

    code: bytes
    key: bytes
    """The key under which the search kept it, or empty."""
    status: Status
    packed_terms: bytes
    """The terms reached, or a triangle's rows."""
    bound: int = 0
    """A bound on the order of its recurrence, or 0 if none is known."""
    extra_terms: int = 0
    """How many of its terms lie past those that identify it."""

    @property
    def layer(self) -> int:
        return self.code[0]


class Member(NamedTuple):
    """One of a record's definitions."""

    code: bytes
    length: int = 0
    """How many of its terms were counted and compared, or 0 for just the store's `--terms`."""
    bound: int = 0
    """A bound on the order of its recurrence, or 0 if none is known."""

    def is_proved_equal(self, other: "Member") -> bool:
        """Tell whether two members, whose terms agree, must agree for ever.

        Their difference obeys a recurrence whose order is the sum of theirs, and that many zeros
        make it 0.

        >>> Member(b"", 30, bound=3).is_proved_equal(Member(b"", 30, bound=4))
        True
        """
        orders = self.bound + other.bound
        return bool(self.bound and other.bound) and orders <= min(self.length, other.length)


class Shift(NamedTuple):
    """A record's a(n) is a(n + `by`) of the record with this id, wherever both are known."""

    id: bytes
    by: int


class Record(NamedTuple):
    """A sequence of the catalogue. Its terms stay packed, as most changes do not look at them.

    A triangle is a sequence of rows. So its `terms` are tuples, and its lengths count rows.
    """

    id: bytes
    packed_terms: bytes
    members: tuple[Member, ...]
    """Its definitions in all families, simplest first."""
    merit: bytes
    """A packed `Merit`, or empty until it is scored."""
    oeis: dict[str, Any] | None
    """The answer of the lookup, or None while that is pending."""
    optional: Mapping[str, Any]
    """The fields that most records lack, by name. One that is not known here is kept as it is."""
    options: Mapping[str, Any]
    """The settings of its store, under which its codes are read. They are not stored with it."""

    @classmethod
    def load(cls, packed: bytes, options: Mapping[str, Any]) -> Self:
        identity, terms, members, merit, oeis, optional = unpack(packed)
        members = tuple([tuple.__new__(Member, each) for each in members])
        return cls(identity, terms, members, merit, oeis, optional, options)

    def packed(self) -> bytes:
        return pack(self[:-1])

    def with_fields(self, **fields: object) -> Self:
        """Set optional fields. One that is None or empty is left out."""
        merged = {**self.optional, **fields}
        return self._replace(optional={name: value for name, value in merged.items() if value})

    def scored(self, terms: Terms = ()) -> Self:
        """Give it the merit of its best definition and of the terms that identify it."""
        merit = Merit.of(self.definition, (terms or self.terms)[: self.identifying])
        identity, packed_terms, members, _, oeis, optional, options = self
        return type(self)(identity, packed_terms, members, merit.packed(), oeis, optional, options)

    @property
    def terms(self) -> Terms:
        terms: Terms = unpack(self.packed_terms)
        return terms

    @property
    def is_triangle(self) -> bool:
        code = self.members[0].code
        return family_of(code).is_triangle(code)

    @property
    def best(self) -> Member:
        """The simplest of the members that were counted furthest. The terms are its own."""
        members = self.members
        return max(members, key=_by_length) if len(members) > 1 else members[0]

    @property
    def definition(self) -> Definition:
        return self.decode(self.best.code)

    def decode(self, code: bytes) -> Definition:
        return definition_of(code, self.options)

    def threshold_of(self, code: bytes) -> int:
        return threshold_in(family_of(code).configured(self.options), code)

    @property
    def layer(self) -> int:
        return self.best.code[0]

    @property
    def length(self) -> int:
        return self.best.length

    @property
    def identifying(self) -> int:
        """The number of terms that identify it. It may have more."""
        return self.length or int(self.options["terms"])

    @property
    def codes(self) -> dict[str, bytes]:
        """Its simplest definition in each family that has one, by the family's name."""
        return {family_of(member.code).name: member.code for member in reversed(self.members)}

    @property
    def bulk(self) -> Member | None:
        """Its simplest definition in the bulk family. `key` and `product_of` belong to that."""
        for member in self.members:
            if family_of(member.code).is_bulk:
                return member
        return None

    @property
    def others(self) -> list[bytes]:
        """The bulk family's further definitions, which agree on `--terms` terms at least."""
        short = [member.code for member in self.members if not member.length]
        return short if self.length else short[1:]

    @property
    def key(self) -> bytes:
        key: bytes = self.optional.get("key", b"")
        return key

    @property
    def product_of(self) -> tuple[bytes, bytes] | None:
        return self.optional.get("product_of")

    @property
    def shift_of(self) -> Shift | None:
        return Shift(*shift) if (shift := self.optional.get("shift_of")) else None

    @property
    def first_of_shifts(self) -> bytes:
        """The id of the record of which it is a shift, or its own."""
        return shift.id if (shift := self.shift_of) else self.id

    @property
    def points(self) -> tuple[int, ...]:
        """Its points for each feature of interest."""
        if not self.members[1:]:
            return points(self.merit, 0, 1, "product_of" in self.optional)
        codes = self.codes.values()
        kinds = len({self.decode(code).kind for code in codes}) if len(codes) > 1 else 1
        return points(self.merit, len(self.others), kinds, bool(self.product_of))


@lru_cache(1 << 16)
def threshold_in(family: Family, code: bytes) -> int:
    """A definition's threshold. Those of a well-known sequence are asked for again and again."""
    return family.decode(code).threshold


def sequence_id(terms: Iterable[Any]) -> bytes:
    """Hash the terms, written in hexadecimal with commas, to 80 bits. A row ends in a semicolon."""
    numbers = tuple(terms)
    if are_rows(numbers):
        rows = ((b"%x," * len(row) % row)[:-1] + b";" for row in numbers)
        return blake2b(b"".join(rows), digest_size=10).digest()
    return blake2b((b"%x," * len(numbers) % numbers)[:-1], digest_size=10).digest()


def ids_of(terms: Terms, least: int) -> Ids:
    """Hash the first `least` terms, those of each of `LENGTHS` that they reach, and all of them.

    >>> list(ids_of(tuple(2**n for n in range(1, 38)), least=10).values())
    [10, 12, 32, 37]
    """
    if are_rows(terms):
        counts = sorted({len(terms), *(len(length.take(terms)) for length in ROW_LENGTHS)})
        return {sequence_id(terms[:count]): count for count in counts}
    lengths = least, *(len(length.take(terms, least)) for length in LENGTHS), len(terms)
    ids, done, hashed = {}, 0, blake2b(digest_size=10)
    for length in sorted(set(lengths)):
        more = terms[done:length]
        hashed.update((b",%x" * len(more) % more)[not done :])
        ids[hashed.digest()], done = length, length
    return ids
