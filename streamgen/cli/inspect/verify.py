"""`streamgen inspect verify`: the file's pages, the tables' agreement, and a recounted sample."""

import json
import random
from argparse import Namespace
from collections import Counter
from collections.abc import Generator, Iterator
from contextlib import closing, suppress
from pathlib import Path

from stages.worker.counting import count_briefly
from store import verify
from store.engine.database import page_faults
from store.engine.packing import unpack
from store.errors import DamageError, damaged
from store.migrations import open_as_it_is, open_reader
from store.tables import catalogue
from store.tables.records import Record
from streamgen.errors import InputError

_SHOWN_PAGE_FAULTS = 10


def run(args: Namespace) -> int:
    tally: Counter[str] = Counter()
    problems = list(_find_problems(args.db, args.sample, tally))
    if args.json:
        figures = {name: tally[name] for name in ("sequences", "recounted", "too_slow")}
        print(json.dumps({"ok": not problems, "problems": problems, **figures}))
    elif problems:
        print(*problems, sep="\n")
    else:
        slow = f", {tally['too_slow']:,} too slow to recount" if tally["too_slow"] else ""
        print(f"ok: {tally['sequences']:,} sequences, {tally['recounted']:,} recounted{slow}")
    return 1 if problems else 0


def raise_if_damaged(path: Path) -> None:
    with suppress(InputError), closing(_find_problems(path, 0, Counter())) as problems:
        if problem := next(problems, None):
            raise damaged(path, problem) from None


def _find_problems(path: Path, sample: int, tally: Counter[str]) -> Generator[str, None, None]:
    """Check the pages, then the tables, then a sample, and stop at the first level that fails."""
    try:
        with open_as_it_is(path) as store, store.read():
            faults = page_faults(path)[:_SHOWN_PAGE_FAULTS]
        if faults:
            yield from (f"data.mdb: {fault}" for fault in faults)
            return
        with open_reader(path, may_upgrade=False) as store:
            with store.read() as txn:
                if problems := list(verify.problems(txn)):
                    yield from problems
                    return
                size = tally["sequences"] = catalogue.size(txn)
            for ordinal in sorted(random.sample(range(1, size + 1), min(sample, size))):
                with store.read() as txn:
                    sequence = catalogue.get(txn, ordinal)
                yield from _recount(sequence, tally)
    except DamageError as error:
        yield str(error)


def _recount(sequence: Record, tally: Counter[str]) -> Iterator[str]:
    name = sequence.id.hex()
    attempt = count_briefly(sequence.definition, sequence.options["terms"])
    if attempt.status == "slow":
        tally["too_slow"] += 1
        return
    tally["recounted"] += 1
    counted, bulk = unpack(attempt.packed_terms), sequence.bulk
    if attempt.status != "counted" or counted != sequence.terms[: len(counted)]:
        yield f"sequences: the sentence of {name} has other terms when it is recounted"
    elif bulk and sequence.decode(bulk.code).family.stored_key(bulk.code) != sequence.key:
        yield f"keys: the sentence of {name} has another cell-graph key when it is recomputed"
