"""One record for each sequence, across families, whatever the order in which definitions come.

A definition has up to four ids: of its first `--terms` terms, and of each of `LENGTHS` that it
reaches. Each leads to a record. Where several records share one, it leads to their *heir*: that
with a sentence of the paper's form, or else the simplest. A definition that was not counted past
such an id is a member of the heir, and moves when another record becomes that.

A definition whose numbers can hide past the terms that it shares with a record is first counted
on beside it. If they part, it has one id, of its terms up to there, and so a record of its own.
"""

from collections import Counter, defaultdict
from typing import NamedTuple

from store.engine.database import Transaction
from store.engine.packing import pack
from store.tables import catalogue, counters
from store.tables.catalogue import Editor, Finding, Recheck
from store.tables.records import Member, Sequence, ids_of
from store.tables.terms import Prepared
from streamgen.search.families import RELATIONS
from streamgen.search.families.codes import family_of, is_of_family, simplicity
from streamgen.search.families.definition import definition_of, threshold_of


class Claim(NamedTuple):
    """A definition with its terms, as a worker prepares it."""

    member: Member
    packed_terms: bytes
    """There may be more than the member's length, so that a longer record loses none."""
    ids: dict[bytes, int]
    """Each with its number of terms, shortest first."""
    postings: Prepared
    merit: bytes = b""
    agrees_with: bytes = b""
    """The code of the record's definition beside which it was counted past both thresholds."""


class Arrival(NamedTuple):
    claim: Claim | None
    """None if a simpler definition of its family is known to have these terms."""
    finding: Finding | None = None
    """Of a sentence of the paper's form."""
    rival: Claim | None = None
    """The sentence that had these first terms to itself, counted on."""


def host_of(txn: Transaction, ids: dict[bytes, int]) -> tuple[int, Sequence] | None:
    """The record that a definition with these ids joins, and its ordinal.

    A record that was counted no further than one of the ids is taken to go on like the definition.
    """
    for place, (identity, length) in enumerate(reversed(ids.items())):
        if (held := catalogue.find(txn, identity)) and (not place or held[1].length == length):
            return held
    return None


def threshold_to_reach(member: Member, host: Sequence) -> int:
    """How far the two must agree before it may join, or 0 if what is known of them is enough."""
    if any(member.is_proved_equal(other) for other in host.members if other.length == host.length):
        return 0
    definitions = (definition_of(each.code, host.seed) for each in (member, *host.members))
    threshold = max(map(threshold_of, definitions))
    return threshold if threshold > min(member.length, host.length) else 0


class Joiner:
    """Call `flush` before the commit."""

    def __init__(self, txn: Transaction, editor: Editor) -> None:
        self._txn, self._editor, self._seed = txn, editor, txn.settings["seed"]
        self._ids = txn.cursor("ids")
        self._tallies: dict[tuple[str, int], Counter[str]] = defaultdict(Counter)

    def add(self, arrival: Arrival) -> bool:
        """False, without entering it, if a record that came meanwhile calls for more terms."""
        claim, finding, rival = arrival
        if finding and self._add_other(finding):
            return True
        if claim is None:
            return finding is None
        if not finding and not any(map(self._ids.set_key, claim.ids)):
            self._enter(claim)
            return True
        if (first := catalogue.find(self._txn, next(iter(claim.ids)))) and not first[1].members:
            if rival is None or rival.member.code != first[1].definition.code:
                return False
            self._count_on(*first, rival)
        host = host_of(self._txn, claim.ids)
        if (
            host
            and not finding
            and host[1].definition.code != claim.agrees_with
            and threshold_to_reach(claim.member, host[1])
        ):
            return False
        self._place(claim, finding, host)
        return True

    def flush(self) -> None:
        for (family, layer), changes in self._tallies.items():
            counters.add(self._txn, layer, changes, family)
        self._tallies.clear()

    def _enter(self, claim: Claim) -> None:
        """`_place` for a family's definition that meets no record, as most do."""
        member, identity = claim.member, next(reversed(claim.ids))
        head = identity, claim.packed_terms, definition_of(member.code), b""
        record = Sequence(*head, members=(member,), seed=self._seed, merit=claim.merit)
        ordinal = self._editor.append(record, claim.postings).to_bytes(4)
        for identity in claim.ids:
            self._ids.put(identity, ordinal)
        self._tallies[family_of(member.code), member.code[0]]["sequences"] += 1

    def _add_other(self, finding: Finding) -> bool:
        """Enter a sentence of the paper's form under a simpler one with its first terms, if any."""
        held, new = (
            catalogue.find(self._txn, finding.id),
            Sequence.load(finding.packed_record, self._seed),
        )
        assert held
        ordinal, old = held
        if not old.relation or new.definition.code < old.relation.code:
            return False
        self._rewrite(ordinal, old, catalogue.with_relation(old, new))
        return True

    def _count_on(self, ordinal: int, old: Sequence, own: Claim) -> None:
        terms = max(old.packed_terms, own.packed_terms, key=len)
        new = old._replace(packed_terms=terms, members=(own.member,), seed=self._seed)
        self._rewrite(ordinal, old, new)
        for identity in own.ids:
            self._ids.put(identity, ordinal.to_bytes(4))

    def _place(
        self, claim: Claim, finding: Finding | None, host: tuple[int, Sequence] | None
    ) -> None:
        held = {identity: catalogue.find(self._txn, identity) for identity in claim.ids}
        ordinal, old = host or (0, None)
        new = self._led(old, claim)
        if finding:
            new = catalogue.with_relation(new, Sequence.load(finding.packed_record, self._seed))
            holder = held[finding.id]
            is_free = not holder or holder[0] == ordinal or holder[1].id != finding.id
            new = new._replace(id=finding.id) if is_free else new
            new = _with_members(new, [m for m in new.members if is_of_family(m.code)])
        new = _with_members(new, [*new.members, claim.member])
        if new.definition.code not in [member.code for member in new.members]:
            new = self._cut_back(new)
        heirs = {i: each for i, each in held.items() if each and each[0] != ordinal}
        for identity, (other, heir) in heirs.items():
            length = claim.ids[identity]
            if heir.id != identity and _rank(new, length) < _rank(heir, length):
                heir = catalogue.get(self._txn, other)
                moving = [m for m in heir.members if m.length == length and is_of_family(m.code)]
                staying = [member for member in heir.members if member not in moving]
                self._rewrite(other, heir, _with_members(heir, staying))
                new, held[identity] = _with_members(new, [*new.members, *moving]), None
        if old:
            self._rewrite(ordinal, old, new)
        else:
            ordinal = self._editor.append(new._replace(merit=claim.merit), claim.postings)
            self._tally(new, 1)
        for identity, each in held.items():
            if each is None:
                self._ids.put(identity, ordinal.to_bytes(4))
        if finding and old and old.relation and old.relation != new.relation:
            self._editor.trust(Recheck(old.relation.layer, ordinal))
        if finding and finding.provisional and new.relation:
            self._editor.doubt(Recheck(new.relation.layer, ordinal))

    def _led(self, old: Sequence | None, claim: Claim) -> Sequence:
        """With the claim's definition and terms, if that was counted further or is simpler."""
        member, own = claim.member, next(reversed(claim.ids))
        ours = -member.length, simplicity(member.code)
        if old and (-old.length, simplicity(old.definition.code)) <= ours:
            return old
        definition = definition_of(member.code, self._seed)
        if old is None:
            return Sequence(own, claim.packed_terms, definition, b"", seed=self._seed)
        identity = old.id if old.relation else own
        return old._replace(id=identity, packed_terms=claim.packed_terms, definition=definition)

    def _cut_back(self, sequence: Sequence) -> Sequence:
        """Its terms were a replaced relation's, which was counted further than the simpler one."""
        leader = min(sequence.members, key=lambda each: (-each.length, simplicity(each.code)))
        terms, least = sequence.terms[: leader.length], self._txn.settings["terms"]
        for identity in ids_of(sequence.terms, least).keys() - ids_of(terms, least).keys():
            if (held := catalogue.find(self._txn, identity)) and held[1].id == sequence.id:
                self._txn.delete("ids", identity)
        definition = definition_of(leader.code, self._seed)
        return sequence._replace(packed_terms=pack(terms), definition=definition)

    def _rewrite(self, ordinal: int, old: Sequence, new: Sequence) -> None:
        if new != old:
            self._editor.rewrite(ordinal, old, new)
            self._tally(old, -1)
            self._tally(new, 1)

    def _tally(self, sequence: Sequence, sign: int) -> None:
        for family, code in sequence.codes.items():
            self._tallies[family, code[0]]["sequences"] += sign
            if family == RELATIONS and sequence.product_of:
                self._tallies[family, code[0]]["products"] += sign


def _with_members(sequence: Sequence, members: list[Member]) -> Sequence:
    kept: dict[tuple[str, int], Member] = {}
    for member in sorted(members, key=lambda each: (simplicity(each.code), -each.length)):
        kept.setdefault((family_of(member.code), member.length), member)
    return sequence._replace(members=tuple(kept.values()))


def _rank(sequence: Sequence, length: int) -> tuple[object, ...]:
    """As the heir of so many terms."""
    further = [simplicity(member.code) for member in sequence.members if member.length > length]
    return sequence.relation is None, not further, further[:1]
