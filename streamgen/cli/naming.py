"""The sequence that `show`, `extend` or `bfile` is asked for, by its id or an A-number."""

from typing import Any, NamedTuple

from store.engine.database import Store
from store.queries.pasted import parse_name
from store.queries.relatives import by_name
from store.tables.records import Sequence, public_record
from store.tables.settings import Settings
from streamgen.cli.wording import say
from streamgen.explain.absence import why_absent
from streamgen.logic.clauses import Clauses, decode
from streamgen.oeis.presenting import named_match


class Stored(NamedTuple):
    ordinal: int
    sequence: Sequence
    seed: Clauses
    a_number: str | None
    """The entry by which it was named."""

    @property
    def clauses(self) -> Clauses:
        return self.seed + decode(self.sequence.code)

    @property
    def record(self) -> dict[str, Any]:
        return public_record(self.sequence, self.seed)


def load(store: Store, text: str) -> Stored | None:
    """Say why there is no such sequence, or which one an A-number has led to."""
    name = parse_name(text)
    with store.read() as txn:
        named = by_name(txn, name)
        if named is None:
            say(why_absent(txn, store.path, name, f" in {store.path}"))
            return None
        seed = Settings.load(txn).language.seed
    stored = Stored(named.ordinal, named.sequence, seed, name.a_number)
    if match := name.a_number and named_match(stored.record, name.a_number):
        say(f"taking {named.sequence.id.hex()}, for which {match['relation']}")
    if named.rivals:
        say(f"`streamgen search {name.a_number}` lists the {named.rivals + 1} sequences that match")
    return stored
