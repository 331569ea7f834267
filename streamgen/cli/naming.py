"""The sequence that `show`, `extend` or `bfile` is asked for, by its id or an A-number."""

from store.engine.database import Store
from store.queries.public import public_record
from store.queries.relatives import Named
from streamgen.cli.wording import say
from streamgen.explain.absence import resolve
from streamgen.oeis.presenting import named_match


def load(store: Store, text: str) -> Named:
    """Find the sequence, or raise `AbsentError`. Say which one an A-number has led to."""
    with store.read() as txn:
        named = resolve(txn, store.path, text, f" in {store.path}")
    if match := named.a_number and named_match(public_record(named.sequence), named.a_number):
        say(f"taking {named.sequence.id.hex()}, for which {match['relation']}")
    if named.rivals:
        command = f"streamgen search {named.a_number} --shifts"
        say(f"`{command}` lists the {named.rivals + 1} sequences that match")
    return named
