"""The refinement job: children of some parents, sorted into what the dedupe stage commits."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from store.engine.packing import pack, pack_list
from store.tables.search import frontier_entry
from streamgen.seam.family import Family, Part


class Refined(NamedTuple):
    groups: Sequence[tuple[bytes, bytes]]
    """Each key with the packed codes of its simplest definitions, in order of the first."""
    firsts: Sequence[bytes]
    """The simplest of each group, as `backlog.enqueue` takes it."""
    frontier: Sequence[tuple[bytes, bytes]] | None
    """None if the frontier gains just those whose keys turn out to be new."""
    kept: int
    """How many children have one of the keys."""
    tally: dict[str, int]


def refine_parts(family: Family, layer: int, parts: Iterable[Part]) -> Iterator[Refined]:
    kept, tally, parents = family.refine(layer, parts)
    # Without a key, a definition is a group of its own.
    groups: dict[bytes, tuple[bytes, list[bytes]]] = {}
    for key, code in kept:
        if len(codes := groups.setdefault(key or code, (key, []))[1]) <= family.hidden_kept:
            codes.append(code)
    packed = pack_list([(key, pack(codes)) for key, codes in groups.values()])
    firsts = pack_list([pack((codes[0], key)) for key, codes in groups.values()])
    frontier = None if parents is None else pack_list(list(map(frontier_entry, parents)))
    yield Refined(packed, firsts, frontier, len(kept), dict(tally))
