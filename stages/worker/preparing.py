"""The job that turns a batch's attempts into just what the coordinator has to write."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple, TypeAlias

from stages.worker.claiming import arrival_of_family, arrival_of_relation
from stages.worker.factoring import find_factors, store_at
from stages.worker.rows import seal
from store.engine.database import Transaction
from store.engine.packing import pack_sealed, unpack
from store.tables import backlog, catalogue, ranking, records
from store.tables import terms as index
from store.tables.catalogue import Finding
from store.tables.joining import Arrival
from store.tables.records import OTHER_SENTENCES, Attempt, sequence_id
from streamgen.logic.clauses import Definition
from streamgen.search.families.codes import is_of_family
from streamgen.search.interest import WITHOUT_KEYS, Merit

Row: TypeAlias = Finding | Arrival | Attempt | None
"""The attempt itself if it did not finish, and None if it changes no record.

That is so of a sentence whose terms a simpler one of its batch has, as that one's finding holds it.
"""


class Prepared(NamedTuple):
    rows: Sequence[Row]
    """One for each attempt."""
    statuses: dict[str, int]
    ids: Sequence[bytes] | None = None
    """For each row, that of its finding or an empty one. None if any is an arrival."""


def prepare_findings(path: Path, attempts: Sequence[Attempt], is_last: bool) -> Iterator[Prepared]:
    with store_at(path).read() as txn:
        prepared = prepare(txn, list(attempts), is_last)
    yield prepared


def prepare(txn: Transaction, attempts: list[Attempt], is_last: bool = False) -> Prepared:
    """They share a family and a layer, and the earlier layers of relations are committed.

    An attempt `is_last` if it comes from the slow lane.
    """
    rows = _unfinished(attempts)
    counted = [place for place, each in enumerate(attempts) if each.status == "counted"]
    if is_of_family(attempts[0].code):
        for place in counted:
            rows[place] = arrival_of_family(txn, attempts[place], is_last)
        attempts = [r if isinstance(r, Attempt) else a for r, a in zip(rows, attempts, strict=True)]
    else:
        provisional = backlog.is_deferred_before(txn, attempts[0].layer)
        by_terms = defaultdict(list)
        for place in sorted(counted, key=lambda place: attempts[place].code):
            by_terms[attempts[place].packed_terms].append(place)
        for first, *others in by_terms.values():
            codes = tuple([attempts[place].code for place in others[:OTHER_SENTENCES]])
            rows[first] = _of_relation(txn, attempts[first], codes, provisional)
    return Prepared(seal(rows, Finding), _statuses(attempts), _ids(rows))


def unprepared(attempts: Sequence[Attempt]) -> Prepared:
    """For attempts of which none was counted."""
    return Prepared(_unfinished(attempts), _statuses(attempts))


def _unfinished(attempts: Sequence[Attempt]) -> list[Row]:
    return [None if each.status in ("counted", "zero") else each for each in attempts]


def _ids(rows: list[Row]) -> Sequence[bytes] | None:
    if any(isinstance(row, Arrival) for row in rows):
        return None
    return pack_sealed([row.id if isinstance(row, Finding) else b"" for row in rows])


def _statuses(attempts: Sequence[Attempt]) -> dict[str, int]:
    return dict(Counter([each.status for each in attempts]))


def _of_relation(
    txn: Transaction, attempt: Attempt, others: tuple[bytes, ...], provisional: bool
) -> Row:
    terms, layer, code = unpack(attempt.packed_terms), attempt.layer, attempt.code
    ordinal = catalogue.ordinal_of(txn, identity := sequence_id(terms))
    known = catalogue.get(txn, ordinal) if ordinal else None
    # A record's sentences only ever give way to simpler ones.
    if known and len(known.others) == OTHER_SENTENCES and known.others[-1] < code:
        return None
    # So too it only moves to an earlier layer, and a later sentence cannot decide its factors.
    is_later = known and known.relation and known.relation.layer <= layer
    factors = None if is_later else find_factors(txn, terms, layer)
    postings = b"" if is_later else index.prepare(terms)
    merit = b"" if known else Merit.of(Definition(code, txn.settings["seed"]), terms).packed()
    own = Definition(code), attempt.key, others, factors
    packed = records.Sequence(identity, attempt.packed_terms, *own, merit=merit).packed()
    is_product, entry = factors is not None, b""
    if len(merit) == WITHOUT_KEYS:
        entry = ranking.relation_entry(None, is_product, layer, merit, len(others))
    finding = Finding(identity, packed, postings, is_product, provisional, (code, *others), entry)
    return arrival_of_relation(txn, finding, known) if known and known.members else finding
