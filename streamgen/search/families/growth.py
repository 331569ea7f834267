"""The search of a family: each layer adds one restriction to the definitions that were kept.

Only the first definition with a key is kept, and it gains only restrictions of no higher *rank*
than its own. Nothing is lost. Of the cheapest definitions of some objects, take one with a
restriction r of the least rank. Without r, its objects are those of a kept definition, up to a
symmetry. That one and the image of r are a cheapest definition too, so none of its restrictions has
a lower rank than r, and the search makes it.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from streamgen.search.families.codes import WIDTH, is_root
from streamgen.search.families.definition import Restricted, encode
from streamgen.search.families.family import Variant
from streamgen.search.families.keys import key_of
from streamgen.search.refinement import Share

EMPTY, IDLE, SAME = "deleted/no-objects", "deleted/implied", "hidden/same-objects"
"""The tallies of what is pruned."""
_PART = 500


class Child(NamedTuple):
    code: bytes
    key: bytes


def plan(parent: bytes, layer: int) -> tuple[int, int]:
    """In how many parts to make a parent's children in a layer, and how many they are."""
    children = 1 if _is_due(parent, layer) else len(_additions(parent, layer))
    return -(-children // _PART), children


def children(layer: int, shares: list[Share], tally: Counter[str]) -> Iterator[Child]:
    """Those that have objects, and other ones than their parent."""
    for parent, part, _ in shares:
        own = key_of(Restricted(parent))
        if _is_due(parent, layer):
            tally["generated"] += 1
            assert own
            yield Child(parent, own)
            continue
        start = bytes((layer,)) + parent[1:]
        for addition in _additions(parent, layer)[part * _PART : (part + 1) * _PART]:
            tally["generated"] += 1
            key = key_of(Restricted(start + addition))
            if key and key != own:
                yield Child(start + addition, key)
            else:
                tally[IDLE if key else EMPTY] += 1


@cache
def restrictions_costing(variant: Variant, cost: int) -> list[bytes]:
    """Their codes, in order of rank, and within it those without a link first."""
    listed = (each for kind in variant.kinds for each in kind.listed(variant, cost))
    found = sorted((each.is_linking, encode(variant, each)) for own, each in listed if own == cost)
    return sorted((code for _, code in found), key=_rank)


def _rank(part: bytes) -> bytes:
    """After its cost: its kind and outer amount, which no symmetry changes."""
    return part[:2]


def _is_due(parent: bytes, layer: int) -> bool:
    """A variant without restrictions is its own child, in the layer of its cost."""
    return is_root(parent) and parent[0] == layer


def _additions(parent: bytes, layer: int) -> list[bytes]:
    variant, cost = Restricted(parent).variant, layer - parent[0]
    if cost < 1:
        return []
    if is_root(parent):
        return restrictions_costing(variant, cost)
    last = parent[-WIDTH:]
    if cost > (own := _cost(variant, last)):
        return []
    listed = restrictions_costing(variant, cost)
    return listed if cost < own else listed[: bisect_right(listed, _rank(last), key=_rank)]


@cache
def _cost(variant: Variant, part: bytes) -> int:
    cost = 1
    while part not in restrictions_costing(variant, cost):
        cost += 1
    return cost
