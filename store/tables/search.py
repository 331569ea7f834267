"""The state of the search: its position, its frontier and the set of cell-graph keys."""

from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from store.engine.database import Transaction
from streamgen.logic.clauses import Definition, encode, split_codes

ROOT = encode(())
KEY_HOLDERS = 6
"""Kept for each key: the sentence that was counted, and five that it hid."""


class Position(NamedTuple):
    """The first part of a parent whose children in a layer are not yet committed."""

    layer: int
    parent: bytes = ROOT
    part: int = 0


def begin(txn: Transaction) -> None:
    extend_frontier(txn, [frontier_entry(ROOT)])
    advance(txn, Position(0))


def position(txn: Transaction) -> Position:
    return Position(*txn.get_meta("position"))


def advance(txn: Transaction, to: Position) -> None:
    txn.put_meta("position", to)


def has_passed(txn: Transaction, definition: Definition) -> bool:
    """Whether the search has committed all the children of its parent in its layer."""
    layer, parent, _ = position(txn)
    return (definition.layer, frontier_entry(definition.parent.code)) < (
        layer,
        frontier_entry(parent),
    )


def frontier_entry(code: bytes) -> tuple[bytes, bytes]:
    """Key a parent by all but its layer, which is the order in which its children are simplest."""
    return code[1:], code[:1]


def extend_frontier(txn: Transaction, entries: Iterable[tuple[bytes, bytes]]) -> None:
    txn.cursor("frontier").putmulti(entries)


def frontier_from(txn: Transaction, start: bytes, limit: int) -> list[bytes]:
    """List codes in the frontier's order, from the first that does not precede `start`."""
    return [layer + rest for rest, layer in islice(txn.scan("frontier", start[1:]), limit)]


def claim_keys(
    txn: Transaction, groups: Iterable[tuple[bytes, list[bytes]]]
) -> list[tuple[bytes, bytes]]:
    """Record each key with its sentences, and return (first sentence, key) for the new keys.

    An empty key is always new.
    """
    keys = txn.cursor("keys")
    new = []
    for key, codes in groups:
        if not key or keys.put(key, b"".join(codes), overwrite=False):
            new.append((codes[0], key))
        elif len(held := split_codes(keys.value())) < KEY_HOLDERS:
            keys.put(key, b"".join((held + codes)[:KEY_HOLDERS]))
    return new


def holders(txn: Transaction, key: bytes) -> list[bytes]:
    """The simplest sentences with a cell-graph key, of which only the first was counted."""
    return split_codes(txn.fetch("keys", key)) if key else []
