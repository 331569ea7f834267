"""The refinement job: children of some parents, sorted into what the dedupe stage commits."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from store.tables.search import KEY_HOLDERS, frontier_entry
from streamgen.search.families import growth
from streamgen.search.language import Language
from streamgen.search.refinement import Share, refine
from streamgen.search.rules.by_key import CELL_GRAPH


class Children(NamedTuple):
    groups: list[tuple[bytes, list[bytes]]]
    """Each cell-graph key with its simplest sentences, in order of the simplest."""
    frontier: list[tuple[bytes, bytes]]
    tally: dict[str, int]


def refine_shares(language: Language, layer: int, shares: list[Share]) -> Iterator[Children]:
    candidates, tally = refine(language, layer, shares)
    visible = [(key, code) for code, key, _ in candidates if key is not None]
    # Without a key, a sentence is a group of its own.
    groups: dict[bytes, tuple[bytes, list[bytes]]] = {}
    for key, code in visible:
        if len(codes := groups.setdefault(key or code, (key, []))[1]) < KEY_HOLDERS:
            codes.append(code)
    tally[CELL_GRAPH.tally] = len(visible) - len(groups)
    frontier = [frontier_entry(code) for code, _, is_parent in candidates if is_parent]
    yield Children(list(groups.values()), frontier, dict(tally))


def refine_family(layer: int, shares: list[Share]) -> Iterator[Children]:
    """The frontier is left empty: it gains just those whose keys turn out to be new."""
    tally: Counter[str] = Counter()
    groups: dict[bytes, tuple[bytes, list[bytes]]] = {}
    for code, key in growth.children(layer, shares, tally):
        tally[growth.SAME] += key in groups
        groups.setdefault(key, (key, [code]))
    yield Children(list(groups.values()), [], dict(tally))
