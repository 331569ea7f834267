"""Preparing a definition for the record that it shares with other families. It reads the store."""

from contextlib import suppress

from store.engine.database import Transaction
from store.engine.packing import pack, unpack
from store.tables import catalogue
from store.tables import terms as index
from store.tables.catalogue import Finding
from store.tables.joining import Arrival, Claim
from store.tables.records import Attempt, Member, Sequence, ids_of
from streamgen.alarm import TimeLimitReached, take_within, time_limit
from streamgen.errors import InputError
from streamgen.logic.clauses import Definition
from streamgen.search.families.codes import family_of, simplicity
from streamgen.search.families.definition import AnyDefinition, definition_of
from streamgen.search.families.terms import iter_definition_terms, iter_identifying, length_of
from streamgen.search.interest import Merit
from streamgen.search.lengths import LENGTHS

_SECONDS = 30.0
"""For counting one definition further than it was first counted."""


def arrival_of_family(txn: Transaction, attempt: Attempt) -> Arrival:
    terms, least = unpack(attempt.packed_terms), txn.settings["terms"]
    member = Member(attempt.code, len(terms), attempt.bound)
    ids = ids_of(terms, least)
    first, known = (_record(txn, identity) for identity in (next(iter(ids)), next(reversed(ids))))
    if known and any(_supersedes(other, member) for other in known.members):
        return Arrival(None)
    rival = None
    if first and first.relation and not first.members:
        rival = _counted_on(first.relation, first.terms, least, txn)
    return Arrival(_claim(definition_of(attempt.code), member, terms, ids, txn), rival=rival)


def arrival_of_relation(txn: Transaction, finding: Finding, held: Sequence) -> Arrival:
    """For a sentence of the paper's form whose first terms a family has met."""
    own = Sequence.load(finding.packed_record, held.seed)
    assert own.relation
    if held.relation and held.relation.code <= own.relation.code:
        return Arrival(None, finding)
    return Arrival(_counted_on(own.relation, own.terms, len(own.terms), txn), finding)


def _counted_on(
    definition: Definition, known: tuple[int, ...], least: int, txn: Transaction
) -> Claim:
    """To its full length, or if there is no time for that, to the longest that it reaches."""
    terms = length_of(definition).take(known, least)
    if not length_of(definition).is_reached(terms, least):
        with suppress(TimeLimitReached, InputError), time_limit(_SECONDS):
            for further in iter_identifying(definition, least):
                terms = max(terms, further, key=len)
    reached = (each.take(terms, least) for each in LENGTHS if each.is_reached(terms, least))
    terms = max(reached, key=len, default=terms[:least])
    member = Member(definition.code, len(terms))
    return _claim(definition, member, tuple(terms), ids_of(tuple(terms), least), txn)


def _claim(
    definition: AnyDefinition,
    member: Member,
    terms: tuple[int, ...],
    ids: dict[bytes, int],
    txn: Transaction,
) -> Claim:
    """If it is to replace the definition of a longer record, it is counted as far."""
    known = _record(txn, next(reversed(ids))) or _record(txn, next(iter(ids)))
    is_replacing = known and simplicity(member.code) < simplicity(known.definition.code)
    if known and is_replacing and known.length <= member.length:
        stored = known.terms
        if len(stored) > len(terms) and stored[: len(terms)] == terms:
            with suppress(InputError):
                further = take_within(_SECONDS, iter_definition_terms(definition, len(stored)))
                terms = max(terms, tuple(further), key=len)
    record = Sequence(b"", b"", definition, b"", members=(member,))
    postings = index.prepare(index.posted_terms(record, terms), txn.settings["terms"])
    merit = Merit.of(definition, terms[: member.length]).packed()
    return Claim(member, pack(terms), ids, postings, merit)


def _record(txn: Transaction, identity: bytes) -> Sequence | None:
    ordinal = catalogue.ordinal_of(txn, identity)
    return catalogue.get(txn, ordinal) if ordinal else None


def _supersedes(one: Member, other: Member) -> bool:
    is_alike = one.length == other.length and family_of(one.code) == family_of(other.code)
    return is_alike and simplicity(one.code) <= simplicity(other.code)
