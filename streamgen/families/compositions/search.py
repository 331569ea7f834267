"""Which restrictions the search adds to compositions that are read part by part.

These are slower to count than words, and three conditions seldom make a natural definition. So a
definition has at most two, on different *topics*, and the search ends with `LAST_LAYER`. The topics
come in a fixed order, so each pair is made once, and no key is needed to prune.
"""

from functools import cache
from typing import Any

from streamgen.families.compositions.encoding import AS_WORDS
from streamgen.families.compositions.restrictions import Adjacent, OnParts, Sizes
from streamgen.families.compositions.species import CYCLIC, IN_A_ROW, LYNDON, Arranged
from streamgen.families.compositions.traits import HAS_DISTINCT_PARTS, IS_PALINDROME
from streamgen.restrictions.amounts import ANY_SIZE, sized
from streamgen.restrictions.codes import decode
from streamgen.restrictions.family import restrictions_costing
from streamgen.restrictions.species import Species

LAST_LAYER = 7
"""That of cyclic compositions, which start late. Those in a row end one layer sooner."""
_ON_WORDS = {Sizes(outer, size) for _, outer, size in sized()}
"""Alone or together, the search on words has these."""


def additions(species: Arranged, parts: tuple[bytes, ...], start: int, layer: int) -> list[bytes]:
    """The restrictions that take a definition from its layer to a later one.

    A second one costs 2 more than it does alone.
    """
    if layer > LAST_LAYER - (not species.is_cyclic) or parts[1:]:
        return []
    return _after(species, parts[0] if parts else None, layer - start - 2 * len(parts))


@cache
def _after(species: Arranged, first: bytes | None, cost: int) -> list[bytes]:
    before = first and decode(species, first)
    listed = restrictions_costing(species, cost)
    return [code for code in listed if _may_follow(species, before, decode(species, code))]


def _may_follow(species: Arranged, first: Any, each: OnParts) -> bool:
    if species.is_cyclic and (each.minds_ends or (first and isinstance(first, Adjacent))):
        return False
    if not first:
        return species.is_cyclic or each not in _ON_WORDS
    # Distinct parts in some order would have to be told apart by their sets, which is slow.
    return _topic(first) < _topic(each) and not (first == HAS_DISTINCT_PARTS and each.minds_order)


def _topic(each: OnParts) -> int:
    if isinstance(each, Sizes):
        return 4 + (each.size is ANY_SIZE)
    if each in (HAS_DISTINCT_PARTS, IS_PALINDROME):
        return int(each == IS_PALINDROME)
    return 2 if each.minds_order else 3


def numbered() -> dict[int, Species]:
    return {0: AS_WORDS, 1: IN_A_ROW, 2: CYCLIC, 3: LYNDON}
