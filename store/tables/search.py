"""The state of each family's search: its revision, position, frontier and set of keys.

The *frontier* has the definitions that can be extended. Each layer walks it once.
"""

from collections.abc import Iterable, Iterator
from itertools import takewhile
from typing import NamedTuple

from store.engine.database import Transaction
from store.engine.packing import pack, unpack
from store.engine.pairs import PairBuffer
from store.tables import backlog, counters
from streamgen.errors import InputError
from streamgen.families import family_of
from streamgen.seam.definition import Definition
from streamgen.seam.family import Family


class Position(NamedTuple):
    """The first part of a parent whose children in a layer are not yet committed."""

    layer: int = 0
    parent: bytes = b""
    """Empty at the start of a layer."""
    part: int = 0


def revision(txn: Transaction, family: Family) -> int:
    """The revision of the family whose search the store holds, or 0 if it has not begun."""
    return txn.get_meta(f"revision/{family.name}") or 0


def begin(txn: Transaction, family: Family) -> None:
    """Start a search, unless this revision of it has been started. The records stay.

    Raises:
        InputError: A later revision has been started.
    """
    if (stored := revision(txn, family)) > family.revision:
        raise InputError(
            f"--db: {family.name} was mined at revision {stored}, and this streamgen has revision "
            f"{family.revision}; upgrade streamgen, or leave that family out"
        )
    if stored == family.revision:
        return
    if stored:
        _clear(txn, family)
    extend_frontier(txn, map(frontier_entry, family.roots()))
    advance(txn, family, Position())
    txn.put_meta(f"revision/{family.name}", family.revision)


def position(txn: Transaction, family: Family) -> Position:
    return Position(*txn.get_meta(f"position/{family.name}") or ())


def advance(txn: Transaction, family: Family, to: Position) -> None:
    txn.put_meta(f"position/{family.name}", to)


def has_passed(txn: Transaction, definition: Definition) -> bool:
    """Whether the search has committed all the children of its parent in its layer."""
    layer, parent, _ = position(txn, definition.family)
    return (definition.layer, (definition.parent or definition.code)[1:]) < (layer, parent[1:])


def frontier_entry(code: bytes) -> tuple[bytes, bytes]:
    """Key a parent by all but its layer, which is the order in which its children are simplest."""
    return code[1:], code[:1]


def extend_frontier(txn: Transaction, entries: Iterable[tuple[bytes, bytes]]) -> None:
    txn.cursor("frontier").putmulti(entries)


def frontier_from(txn: Transaction, family: Family, start: bytes = b"") -> Iterator[bytes]:
    """A family's codes in the frontier's order, from the first that does not precede `start`."""
    codes = (layer + rest for rest, layer in txn.scan("frontier", max(start[1:], family.prefix)))
    return takewhile(lambda code: family_of(code).tag == family.tag, codes)


def claim_keys(
    txn: Transaction, family: Family, groups: Iterable[tuple[bytes, bytes]]
) -> bytearray:
    """Record each key with the packed codes that have it, and tell for each whether it is new.

    An empty key is always new.
    """
    keys, pairs = txn.cursor("keys"), PairBuffer(groups)
    is_new = bytearray([True]) * len(pairs)
    for place, key, codes in pairs.put_new(keys):
        is_new[place] = False
        if family.hidden_kept and len(held := unpack(keys.value())) <= family.hidden_kept:
            keys.put(key, pack((held + unpack(codes))[: 1 + family.hidden_kept]))
    return is_new


def holders(txn: Transaction, key: bytes) -> tuple[bytes, ...]:
    """The simplest definitions with a key, of which only the first was counted."""
    held = key and txn.get("keys", key)
    return unpack(held) if held else ()


def _clear(txn: Transaction, family: Family) -> None:
    frontier, keys = txn.cursor("frontier"), txn.cursor("keys")
    frontier.set_range(family.prefix)
    while frontier.key() and family_of(frontier.value() + frontier.key()).tag == family.tag:
        frontier.delete()
    keys.set_range(family.prefix)
    while keys.key() and keys.key().startswith(family.prefix):
        # Another family's keys may start so by chance.
        keys.delete() if family_of(unpack(keys.value())[0]).tag == family.tag else keys.next()
    backlog.clear(txn, family)
    counters.clear_search(txn, family)
