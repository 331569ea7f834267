"""Preparing a definition for the record that it shares with other families. It reads the store."""

from contextlib import suppress

from stages.worker.counting import BUDGET
from store.engine.database import Transaction
from store.engine.packing import pack, unpack
from store.tables import catalogue
from store.tables import terms as index
from store.tables.catalogue import Finding
from store.tables.joining import Arrival, Claim, host_of, threshold_to_reach
from store.tables.records import Attempt, Member, Sequence, Status, ids_of, sequence_id
from streamgen.alarm import TimeLimitReached, take_within, time_limit
from streamgen.errors import InputError
from streamgen.logic.clauses import Definition
from streamgen.search.families.codes import family_of, simplicity
from streamgen.search.families.definition import AnyDefinition, definition_of
from streamgen.search.families.disputes import Counted, Dispute
from streamgen.search.families.terms import iter_definition_terms, iter_identifying, length_of
from streamgen.search.interest import Merit
from streamgen.search.lengths import LENGTHS

_SECONDS = 30.0
"""For counting one definition further than it was first counted."""


def arrival_of_family(txn: Transaction, attempt: Attempt, is_last: bool) -> Arrival | Attempt:
    """An attempt comes back in its place if there was no time to tell it from a record.

    That sends it to the slow lane, or sets it aside if this `is_last` and it comes from there.
    """
    member, terms, ids = _identified(attempt, txn.settings["terms"])
    own, agrees_with = Counted(definition_of(attempt.code), terms), b""
    while (host := _host(txn, ids)) and (dispute := _dispute(member, own, host)):
        try:
            with time_limit(_SECONDS if is_last else BUDGET):
                dispute = dispute.settled()
        except (TimeLimitReached, MemoryError, InputError) as error:
            status: Status = "timeout" if is_last else "slow"
            return attempt._replace(status="refused" if isinstance(error, InputError) else status)
        own = dispute.own
        if not (parting := dispute.parting):
            agrees_with = host.definition.code
            break
        member = member._replace(length=max(member.length, parting))
        ids = {sequence_id(own.terms[: member.length]): member.length}
    if host and any(_supersedes(other, member) for other in host.members):
        return Arrival(None)
    first, rival = _record(txn, next(iter(ids))), None
    if first and first.relation and not first.members:
        rival = _counted_on(first.relation, first.terms, txn.settings["terms"], txn)
    claim = _claim(own.definition, member, tuple(own.terms[: member.length]), ids, txn)
    return Arrival(claim._replace(agrees_with=agrees_with), rival=rival)


def dispute_of(txn: Transaction, attempt: Attempt) -> Dispute | None:
    """What has to be settled before a family's definition may join the record that it meets."""
    member, terms, ids = _identified(attempt, txn.settings["terms"])
    host = _host(txn, ids)
    return host and _dispute(member, Counted(definition_of(attempt.code), terms), host)


def _identified(attempt: Attempt, least: int) -> tuple[Member, tuple[int, ...], dict[bytes, int]]:
    terms = unpack(attempt.packed_terms)
    member = Member(attempt.code, len(terms) - attempt.surplus, attempt.bound)
    return member, terms, ids_of(terms[: member.length], least)


def _host(txn: Transaction, ids: dict[bytes, int]) -> Sequence | None:
    """A relation that no family has met is none yet, as it has to be counted on first."""
    host = host_of(txn, ids)
    return host[1] if host and host[1].members else None


def _dispute(member: Member, own: Counted, host: Sequence) -> Dispute | None:
    threshold = threshold_to_reach(member, host)
    return Dispute(own, Counted(host.definition, host.terms), threshold) if threshold else None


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
    held = catalogue.find(txn, identity)
    return held[1] if held else None


def _supersedes(one: Member, other: Member) -> bool:
    is_alike = one.length == other.length and family_of(one.code) == family_of(other.code)
    return is_alike and simplicity(one.code) <= simplicity(other.code)
