"""Rewords a reading about digraphs in the terms of functions or of graphs, where those apply."""

import re
from functools import lru_cache
from typing import NamedTuple


class Terminology(NamedTuple):
    replacements: tuple[tuple[str, str], ...]
    """Patterns and their replacements, which are applied in this order."""
    arc: str
    """What B(x, y) means."""
    glosses: tuple[tuple[str, str], ...] = ()
    """Patterns, each with the explanation that a name needs if it matches."""


_OWN_NEIGHBOUR = "loop|neighbor", "a loop makes a vertex its own neighbor"
DIGRAPHS = Terminology((), "there is {arc} from x to y")
GRAPHS = Terminology(
    (
        (r"(?:starts|ends) at", "has at each end"),
        (r"no 2-cycles", "no other edges"),
        (r"every 2-cycle", "every edge that is no loop"),
        (r"arc( back)? from", r"arc\1 to"),
        (r"\ban (?:in|out)-", "a "),
        (r"(?:in-|out-|two-way )(?=neighbor)", ""),
        (r"\barc", "edge"),
    ),
    "x and y are adjacent",
)
LOOPED_GRAPHS = GRAPHS._replace(glosses=(_OWN_NEIGHBOUR,))
FUNCTIONS = Terminology(
    (
        (r"a vertex with a loop", "a fixed point"),
        (r"there are no loops", "there are no fixed points"),
        (r"have loops or none has", "are fixed or none is"),
        (r"has a loop\b", "is fixed"),
        (r"have a loop\b", "are fixed"),
        (r"has no loop\b", "is not fixed"),
        (r"have no loop\b", "are not fixed"),
        (r"looped", "fixed"),
        (r"loopless", "non-fixed"),
        (r"has an arc to", "is mapped to"),
        (r"has no arc to", "is not mapped to"),
        (r"has an arc from", "is the image of"),
        (r"out-neighbor", "image"),
        (r"an in-neighbor", "a preimage"),
        (r"in-neighbor", "preimage"),
        (r"\ba vertex", "an element"),
        (r"vertex", "element"),
        (r"vertices", "elements"),
    ),
    "x is mapped to y",
    (
        ("arc|loop|neighbor", "an arc leads from each element to its image"),
        ("neighbor", "a fixed point is its own neighbor"),
    ),
)
NAMED = {
    "perfect matching": ("perfect matchings on n labeled vertices", GRAPHS),
    "involution": ("involutions of n labeled elements", FUNCTIONS),
    "permutation": ("permutations of n labeled elements", FUNCTIONS),
    "function": ("functions from a set of n labeled elements to itself", FUNCTIONS),
    "simple graph": ("simple graphs on n labeled vertices", GRAPHS),
    "graph with loops allowed": ("graphs with loops allowed on n labeled vertices", LOOPED_GRAPHS),
    "oriented graph": ("oriented graphs on n labeled vertices", DIGRAPHS),
}
"""The kinds that the paper's clauses can state."""


@lru_cache(1 << 14)
def reworded(text: str, terminology: Terminology) -> str:
    for pattern, replacement in terminology.replacements:
        text = re.sub(pattern, replacement, text)
    return text
