"""The refinement job: children of some parents, sorted into what the dedupe stage commits."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from store.engine.packing import pack, pack_sealed
from store.tables.search import KEY_HOLDERS, Group, frontier_entry
from streamgen.search.families import growth
from streamgen.search.language import Language
from streamgen.search.refinement import Share, refine
from streamgen.search.rules.by_key import CELL_GRAPH

PlainShare: TypeAlias = tuple[bytes, int, int]
"""The fields of a `Share`. The coordinator makes one for every parent in every layer."""


class Children(NamedTuple):
    groups: Sequence[Group]
    """In order of their simplest sentences."""
    firsts: Sequence[bytes]
    """The simplest of each group, as `backlog.enqueue` takes it."""
    frontier: Sequence[tuple[bytes, bytes]]
    tally: dict[str, int]


def refine_shares(
    language: Language, layer: int, shares: Iterable[PlainShare]
) -> Iterator[Children]:
    candidates, tally = refine(language, layer, list(map(Share._make, shares)))
    visible = [(key, code) for code, key, _ in candidates if key is not None]
    # Without a key, a sentence is a group of its own.
    groups: dict[bytes, tuple[bytes, list[bytes]]] = {}
    for key, code in visible:
        if len(codes := groups.setdefault(key or code, (key, []))[1]) < KEY_HOLDERS:
            codes.append(code)
    tally[CELL_GRAPH.tally] = len(visible) - len(groups)
    frontier = [frontier_entry(code) for code, _, is_parent in candidates if is_parent]
    yield _sealed(groups.values(), frontier, tally)


def refine_family(layer: int, shares: Iterable[PlainShare]) -> Iterator[Children]:
    """The frontier is left empty: it gains just those whose keys turn out to be new."""
    tally: Counter[str] = Counter()
    groups: dict[bytes, list[bytes]] = {}
    for code, key in growth.children(layer, list(map(Share._make, shares)), tally):
        tally[growth.SAME] += key in groups
        groups.setdefault(key, [code])
    yield _sealed(groups.items(), [], tally)


def _sealed(
    groups: Collection[tuple[bytes, list[bytes]]],
    frontier: list[tuple[bytes, bytes]],
    tally: Counter[str],
) -> Children:
    joined = [(key, b"".join(codes)) for key, codes in groups]
    firsts = [pack((codes[0], key)) for key, codes in groups]
    return Children(pack_sealed(joined), pack_sealed(firsts), pack_sealed(frontier), dict(tally))
