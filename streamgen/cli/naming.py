"""The sequence that `show`, `extend` or `bfile` is asked for, by its id or an A-number."""

from store.engine.database import Store
from store.queries.pasted import parse_name
from store.queries.public import public_record
from store.queries.relatives import Named, by_name
from streamgen.cli.wording import say
from streamgen.explain.absence import why_absent
from streamgen.oeis.presenting import named_match


def load(store: Store, text: str) -> Named | None:
    """Say why there is no such sequence, or which one an A-number has led to."""
    name = parse_name(text)
    with store.read() as txn:
        named = by_name(txn, name)
        if named is None:
            say(why_absent(txn, store.path, name, f" in {store.path}"))
            return None
    if match := name.a_number and named_match(public_record(named.sequence), name.a_number):
        say(f"taking {named.sequence.id.hex()}, for which {match['relation']}")
    if named.rivals:
        say(f"`streamgen search {name.a_number}` lists the {named.rivals + 1} sequences that match")
    return named
