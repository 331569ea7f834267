"""What the OEIS has said of each sequence, the index by A-number, and the entries fetched."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, takewhile
from typing import Any, NamedTuple

from store.engine.database import Transaction
from store.engine.packing import pack, unpack
from store.tables import catalogue, oeis_queue
from store.tables.editor import Editor
from streamgen.oeis.entries import Entry
from streamgen.oeis.presenting import Answer


class Sweep(NamedTuple):
    """The pass that renews the answers which were given before the dump or the clone changed."""

    version: str
    done: int
    """The last ordinal that it has passed."""
    last: int
    """The catalogue's size when it began."""


def status_counts(txn: Transaction) -> dict[str, int]:
    """The number of sequences with each status."""
    counts = _counts(txn)
    pending = catalogue.size(txn) - counts["match"] - counts["no-match"]
    return {"pending": pending, "match": counts["match"], "no-match": counts["no-match"]}


def exact_matches(txn: Transaction) -> int:
    """The number of sequences whose best match is exact."""
    return _counts(txn)["exact"]


def ordinals_matching(txn: Transaction, a_number: str) -> list[int]:
    """The sequences that match an entry such as `A000085`, in order of discovery."""
    found = re.fullmatch(r"[Aa]([0-9]{1,7})", a_number.strip())
    if not found:
        return []
    prefix = int(found[1]).to_bytes(4)
    rows = takewhile(lambda row: row[0][:4] == prefix, txn.scan("oeis_matches", prefix))
    return [int.from_bytes(key[4:]) for key, _ in rows]


def numbers_in(answer: Answer | None) -> list[int]:
    return [int(match["id"][1:]) for match in answer["matches"]] if answer else []


def sweep(txn: Transaction, version: str) -> Sweep:
    """How far the answers have been renewed for this version of the OEIS's data."""
    stored = txn.get_meta("oeis_screened")
    if stored and stored[0] == version:
        return Sweep(*stored)
    has_answers = status_counts(txn)["pending"] < catalogue.size(txn)
    return Sweep(version, 0, catalogue.size(txn) * has_answers)


def has_begun(txn: Transaction, sweep: Sweep) -> bool:
    stored = txn.get_meta("oeis_screened")
    return bool(stored) and stored[0] == sweep.version


def set_sweep(txn: Transaction, reached: Sweep) -> None:
    """When it begins, the comparisons that timed out get another try."""
    if not has_begun(txn, reached):
        oeis_queue.retry(txn)
    txn.put_meta("oeis_screened", reached)


def record_each(txn: Transaction, answers: Iterable[tuple[int, Answer]]) -> None:
    """Give each sequence its answer, and ask for the entries of the matches."""
    editor, counts, wanted = Editor(txn), _counts(txn), set[tuple[int, int]]()
    with editor.in_bulk():
        for ordinal, answer in answers:
            if old := editor.set_oeis(ordinal, answer):
                counts.subtract(_tallies(old))
                for number in numbers_in(old):
                    txn.delete("oeis_matches", _match_key(number, ordinal))
            for name in _tallies(answer):
                counts[name] += 1
            for rank, number in enumerate(numbers_in(answer)):
                txn.put("oeis_matches", _match_key(number, ordinal), b"")
                wanted.add((rank, number))
    for rank, number in wanted:
        if get_entry(txn, number) is None:
            oeis_queue.want(txn, rank, number)
    txn.put_meta("oeis_counts", dict(counts))


def get_entry(txn: Transaction, number: int) -> tuple[str, tuple[Any, ...] | None] | None:
    """The day on which an entry was fetched and its fields, which are None if it was not found."""
    value = txn.get("oeis_entries", number.to_bytes(4))
    return None if value is None else unpack(value)


def fetched_entry(txn: Transaction, number: int) -> tuple[str, Entry] | None:
    """The day on which an entry was fetched, and the entry. None unless the site had it."""
    day, fields = get_entry(txn, number) or ("", None)
    return (day, Entry(*fields)) if fields else None


def fetched_numbers(txn: Transaction) -> set[int]:
    return set(map(int.from_bytes, txn.cursor("oeis_entries").iternext(values=False)))


def fetched_among(txn: Transaction, numbers: Iterable[int]) -> set[int]:
    return {each for each in set(numbers) if txn.get("oeis_entries", each.to_bytes(4))}


def put_entry(txn: Transaction, number: int, day: str, fields: tuple[Any, ...] | None) -> None:
    """Keep a fetched entry, and have the sequences that matched it compared again."""
    old = get_entry(txn, number)
    txn.put("oeis_entries", number.to_bytes(4), pack((day, fields)))
    if fields and (old is None or old[1] != fields):
        for ordinal in ordinals_matching(txn, f"A{number}"):
            oeis_queue.request(txn, ordinal)


def check(txn: Transaction) -> Iterator[str]:
    """Describe each way in which the index by A-number or the counts disagree with the records."""
    counts: Counter[str] = Counter()
    postings = 0
    for ordinal, sequence in enumerate(catalogue.sequences_after(txn, 0), 1):
        for name in _tallies(sequence.oeis) if sequence.oeis else ():
            counts[name] += 1
        for number in numbers_in(sequence.oeis):
            if txn.get("oeis_matches", _match_key(number, ordinal)) is None:
                yield f"the match of {sequence.id.hex()} with A{number:06} is not indexed"
            else:
                postings += 1
    if stray := txn.size("oeis_matches") - postings:
        yield f"{stray} indexed OEIS matches belong to no sequence"
    if counts != _counts(txn):
        yield f"the OEIS counts are {dict(_counts(txn))}, but the records give {dict(counts)}"
    for task in chain.from_iterable(oeis_queue.tasks(txn, lane) for lane in oeis_queue.PLACES):
        if not 1 <= task.ordinal <= catalogue.size(txn):
            yield f"sequence number {task.ordinal} awaits an OEIS comparison, but does not exist"


def _counts(txn: Transaction) -> Counter[str]:
    return Counter(txn.get_meta("oeis_counts") or {})


def _tallies(answer: Answer) -> tuple[str, ...]:
    return ("match", answer["matches"][0]["kind"]) if answer["matches"] else ("no-match",)


def _match_key(number: int, ordinal: int) -> bytes:
    return number.to_bytes(4) + ordinal.to_bytes(4)
