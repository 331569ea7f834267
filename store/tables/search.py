"""The state of each family's search: its position, its frontier and the set of its keys."""

from collections.abc import Iterable, Iterator
from itertools import takewhile
from typing import NamedTuple, TypeAlias

from store.engine.database import Transaction
from store.engine.pile import Pile
from streamgen.logic.clauses import Definition, encode, split_codes
from streamgen.search.families import NAMES, RELATIONS
from streamgen.search.families.codes import MARK, family_of, is_of_family
from streamgen.search.families.definition import roots

ROOT = encode(())
KEY_HOLDERS = 6
"""Kept for each key: the sentence that was counted, and five that it hid."""
Group: TypeAlias = tuple[bytes, bytes]
"""A key, and the codes of its simplest sentences, joined."""


class Position(NamedTuple):
    """The first part of a parent whose children in a layer are not yet committed."""

    layer: int
    parent: bytes = ROOT
    part: int = 0


def begin(txn: Transaction, family: str = RELATIONS) -> None:
    """Start a search, unless it has been started."""
    if txn.get_meta(_name(family)) is not None:
        return
    first = [ROOT] if family == RELATIONS else roots(NAMES.index(family))
    extend_frontier(txn, map(frontier_entry, first))
    advance(txn, Position(0), family)


def position(txn: Transaction, family: str = RELATIONS) -> Position:
    return Position(*txn.get_meta(_name(family)))


def advance(txn: Transaction, to: Position, family: str = RELATIONS) -> None:
    txn.put_meta(_name(family), to)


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


def frontier_from(txn: Transaction, start: bytes, family: str = RELATIONS) -> Iterator[bytes]:
    """A family's codes in the frontier's order, from the first that does not precede `start`."""
    first = start[1:] if family == RELATIONS else max(start[1:], bytes((MARK, NAMES.index(family))))
    codes = (layer + rest for rest, layer in txn.scan("frontier", first))
    return takewhile(lambda code: family_of(code) == family, codes)


def claim_keys(txn: Transaction, groups: Iterable[Group]) -> bytearray:
    """Record each key with its sentences, and tell for each group whether its key is new.

    An empty key is always new. The key of a family keeps only its first definition.
    """
    keys, pile = txn.cursor("keys"), Pile(groups)
    is_new = bytearray([True]) * len(pile)
    for place, key, codes in pile.put_new(keys):
        is_new[place] = False
        if not is_of_family(codes) and len(held := split_codes(keys.value())) < KEY_HOLDERS:
            keys.put(key, b"".join([*held, *split_codes(codes)][:KEY_HOLDERS]))
    return is_new


def holders(txn: Transaction, key: bytes) -> list[bytes]:
    """The simplest sentences with a cell-graph key, of which only the first was counted."""
    return split_codes(txn.fetch("keys", key)) if key else []


def _name(family: str) -> str:
    return "position" if family == RELATIONS else f"position/{family}"
