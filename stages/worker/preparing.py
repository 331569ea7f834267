"""The job that turns a batch's attempts into just what the coordinator has to write.

It reads the store, to do here all that depends on the record which a definition will join: look for
factors, count on where two definitions meet, and drop what changes nothing.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple, TypeAlias

from stages.worker.comparing import Comparison, KnownTerms
from stages.worker.counting import BUDGET, GROWTH
from stages.worker.factoring import FactorFinder, store_at
from stages.worker.rows import pack_rows
from store.engine.database import Transaction
from store.engine.packing import pack, pack_list, unpack
from store.tables import backlog, catalogue
from store.tables.editor import entries_of
from store.tables.joining import Finding, host_of, threshold_to_reach
from store.tables.merging import kept_members
from store.tables.records import Attempt, Ids, Member, Record, Status, Terms, ids_of, sequence_id
from streamgen.alarm import TimeLimitReached, growth_limit, take_within, time_limit
from streamgen.errors import InputError
from streamgen.families import definition_of, family_of, simplicity
from streamgen.interest import worth
from streamgen.seam.lengths import LENGTHS

Row: TypeAlias = Finding | Attempt | None
"""The attempt itself if it did not finish, and None if it changes no record."""

_SECONDS = 30.0
"""The time for counting one definition further than it was first counted."""


class Prepared(NamedTuple):
    rows: Sequence[Row]
    """One for each attempt."""
    statuses: dict[str, int]
    ids: Sequence[bytes] | None = None
    """For each row, the id of its finding or an empty one. None if a finding has several."""
    worth: float = 0
    """That of the sequences which seem to be new."""


def prepare_findings(path: Path, attempts: Sequence[Attempt], is_last: bool) -> Iterator[Prepared]:
    with store_at(path).read() as txn:
        prepared = prepare(txn, list(attempts), is_last)
    yield prepared


def prepare(txn: Transaction, attempts: list[Attempt], is_last: bool = False) -> Prepared:
    """The attempts share a family and a layer. One `is_last` if it comes from the slow lane."""
    rows, family = _unfinished(attempts), family_of(attempts[0].code)
    counted = [place for place, each in enumerate(attempts) if each.status == "counted"]
    if family.is_bulk:
        is_provisional = backlog.is_deferred_before(txn, family, attempts[0].layer)
        by_terms, finder = defaultdict(list), FactorFinder(txn, attempts[0].layer)
        for place in sorted(counted, key=lambda place: attempts[place].code):
            by_terms[attempts[place].packed_terms].append(place)
        for places in by_terms.values():
            codes = tuple([attempts[place].code for place in places[: family.kept]])
            rows[places[0]] = _of_bulk(txn, finder, attempts[places[0]], codes, is_provisional)
    else:
        for place in counted:
            rows[place] = row = _of_one(txn, attempts[place], is_last)
            attempts[place] = row if isinstance(row, Attempt) else attempts[place]
    findings = [row if isinstance(row, Finding) else None for row in rows]
    ids = [next(iter(each.ids)) if each else b"" for each in findings]
    has_long = any(each and each.is_counted_on for each in findings)
    packed, total = pack_rows(rows, Finding), sum(each.worth for each in findings if each)
    return Prepared(packed, _statuses(attempts), None if has_long else pack_list(ids), total)


def unprepared(attempts: Sequence[Attempt]) -> Prepared:
    """Prepare attempts of which none was counted. That needs no worker and no store."""
    return Prepared(_unfinished(attempts), _statuses(attempts))


def comparison_due(txn: Transaction, attempt: Attempt) -> Comparison | None:
    """What has to be settled before a definition may join the record that it meets."""
    member, terms, ids = _identified(txn, attempt)
    own = KnownTerms(definition_of(attempt.code, txn.settings), terms)
    return _comparison(member, own, _host(txn, ids))


def _of_bulk(
    txn: Transaction,
    finder: FactorFinder,
    attempt: Attempt,
    codes: tuple[bytes, ...],
    is_provisional: bool,
) -> Row:
    """Prepare bulk definitions with equal terms. The earlier layers are committed."""
    terms, layer, code = unpack(attempt.packed_terms), attempt.layer, attempt.code
    known = _record(txn, identity := sequence_id(terms))
    held = known.bulk if known else None
    # A record's definitions only ever give way to simpler ones.
    if known and len(others := known.others) + 1 == family_of(code).kept and others[-1] < code:
        return None
    # So too it only moves to an earlier layer, and a later definition cannot decide its factors.
    factors = None if held and held.code[0] <= layer else finder.find(terms)
    optional = {"key": attempt.key, "product_of": factors} if factors else {"key": attempt.key}
    members = tuple(map(Member, codes))
    record = Record(identity, attempt.packed_terms, members, b"", None, optional, txn.settings)
    if known and known.length and not (held and held.code <= code):
        return _counted_on(txn, record)._replace(is_provisional=is_provisional)
    return _finding(record, terms, {identity: len(terms)}, not known, is_provisional)


def _of_one(txn: Transaction, attempt: Attempt, is_last: bool) -> Row:
    """Prepare a definition that was counted until its terms identify it.

    If there is no time to tell it from a record, it goes to the slow lane, or is set aside.
    """
    member, terms, ids = _identified(txn, attempt)
    if not attempt.extra_terms and not any(txn.get("ids", identity) for identity in ids):
        return _finding(_alone(txn, member, attempt.packed_terms, ids), terms, ids, is_new=True)
    own, leaves = KnownTerms(definition_of(attempt.code, txn.settings), terms), b""
    while comparison := _comparison(member, own, host := _host(txn, ids)):
        seconds, growth = (_SECONDS, None) if is_last else (BUDGET, GROWTH)
        try:
            with time_limit(seconds), growth_limit(growth):
                comparison = comparison.settled()
        except (TimeLimitReached, MemoryError, InputError) as error:
            status: Status = "timeout" if is_last else "slow"
            return attempt._replace(status="refused" if isinstance(error, InputError) else status)
        own = comparison.own
        if not (parting := comparison.parting):
            break
        if host and any(each.code == member.code for each in host.members):
            leaves = host.id
        member = member._replace(length=max(member.length, parting))
        ids = {sequence_id(own.terms[: member.length]): member.length}
    if host and kept_members([*host.members, member]) == host.members:
        return None
    first = _record(txn, next(iter(ids)))
    met = _counted_on(txn, first) if first and not first.length else None
    terms = _as_far_as_stored(txn, member, tuple(own.terms[: member.length]), ids)
    finding = _finding(_alone(txn, member, pack(terms), ids), terms, ids, is_new=not host)
    return finding._replace(agrees_with=host.best.code if host else b"", met=met, leaves=leaves)


def _alone(txn: Transaction, member: Member, packed_terms: bytes, ids: Ids) -> Record:
    return Record(next(reversed(ids)), packed_terms, (member,), b"", None, {}, txn.settings)


def _counted_on(txn: Transaction, record: Record) -> Finding:
    """Count a bulk definition to its full length, or to the longest that there is time for."""
    countable, least = record.definition.countable(), txn.settings["terms"]
    reached = countable.length.take(record.terms, least)
    if not countable.length.is_reached(reached, least):
        with suppress(TimeLimitReached, InputError), time_limit(_SECONDS):
            for further in countable.identify(least):
                reached = max(reached, further, key=len)
    whole = (each.take(reached, least) for each in LENGTHS if each.is_reached(reached, least))
    terms = tuple(reached[: max(map(len, whole), default=least)])
    member, ids = Member(record.best.code, len(terms)), ids_of(terms, least)
    terms = _as_far_as_stored(txn, member, terms, ids)
    longer = record._replace(packed_terms=pack(terms), members=(member, *record.members[1:]))
    return _finding(longer, terms, ids, is_new=False)


def _as_far_as_stored(txn: Transaction, member: Member, terms: Terms, ids: Ids) -> Terms:
    """If it is to become the best definition of a record that has more terms, count those too."""
    known = _record(txn, next(reversed(ids))) or _record(txn, next(iter(ids)))
    if not known or known.length > member.length:
        return terms
    stored, is_better = known.terms, simplicity(member.code) < simplicity(known.best.code)
    if is_better and len(stored) > len(terms) and stored[: len(terms)] == terms:
        with suppress(InputError):
            further = known.decode(member.code).countable().by_size(len(stored))
            return max(terms, tuple(take_within(_SECONDS, further)), key=len)
    return terms


def _finding(
    record: Record, terms: Terms, ids: Ids, is_new: bool, is_provisional: bool = False
) -> Finding:
    """One that seems to be new is scored and indexed here, to spare the coordinator."""
    entries = entries_of(record := record.scored(terms), terms) if is_new else None
    codes, is_product = tuple([each.code for each in record.members]), bool(record.product_of)
    head = ids, record.packed(), codes, bool(record.length), is_product, entries, is_provisional
    return Finding(*head, worth=worth(record.merit) if is_new else 0)


def _identified(txn: Transaction, attempt: Attempt) -> tuple[Member, Terms, Ids]:
    terms = unpack(attempt.packed_terms)
    member = Member(attempt.code, len(terms) - attempt.extra_terms, attempt.bound)
    return member, terms, ids_of(terms[: member.length], txn.settings["terms"])


def _host(txn: Transaction, ids: Ids) -> Record | None:
    """A record of bulk definitions alone is no host yet, as it has to be counted on first."""
    host = host_of(txn, ids)
    return host[1] if host and host[1].length else None


def _comparison(member: Member, own: KnownTerms, host: Record | None) -> Comparison | None:
    if host and (threshold := threshold_to_reach(member, host)):
        return Comparison(own, KnownTerms(host.definition, host.terms), threshold)
    return None


def _record(txn: Transaction, identity: bytes) -> Record | None:
    held = catalogue.find(txn, identity)
    return held[1] if held else None


def _unfinished(attempts: Sequence[Attempt]) -> list[Row]:
    return [None if each.status in ("counted", "zero") else each for each in attempts]


def _statuses(attempts: Sequence[Attempt]) -> dict[str, int]:
    return dict(Counter([each.status for each in attempts]))
