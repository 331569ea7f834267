"""Tests of one digraph, which is given by the bit set of each vertex's successors."""

from collections.abc import Iterator

from streamgen.listing.structures import members


def reached(rows: list[int], start: int) -> int:
    """Give the vertices to which a path leads from `start`, which is one of them."""
    seen = waiting = 1 << start
    everything = (1 << len(rows)) - 1
    while waiting and seen != everything:
        u = waiting.bit_length() - 1
        waiting ^= 1 << u | rows[u] & ~seen
        seen |= rows[u]
    return seen


def _sweeps(rows: list[int]) -> Iterator[int]:
    """Yield what is reached from a vertex not reached before, until none is left.

    In an undirected graph these are the components.
    """
    left = (1 << len(rows)) - 1
    while left:
        yield (seen := reached(rows, left.bit_length() - 1))
        left &= ~seen


def has_root(rows: list[int]) -> bool:
    """Tell whether some vertex reaches all. If one does, then so does the last sweep.

    >>> has_root([0b110, 0, 0]), has_root([0, 0b001, 0b001])
    (True, False)
    """
    *_, last = _sweeps(rows)
    return last.bit_count() == len(rows)


def is_forest(rows: list[int]) -> bool:
    """Tell whether an undirected graph has as many edges as vertices less components."""
    return sum(map(int.bit_count, rows)) == 2 * (len(rows) - len(list(_sweeps(rows))))


def is_acyclic(rows: list[int]) -> bool:
    """Tell whether taking away sinks, again and again, leaves nothing."""
    left = (1 << len(rows)) - 1
    while sinks := sum(1 << u for u in members(left) if not rows[u] & left):
        left ^= sinks
    return not left


def is_bipartite(rows: list[int]) -> bool:
    """Tell whether no vertex of an undirected graph reaches its own copy in the double cover.

    >>> is_bipartite([0b110, 0b001, 0b001]), is_bipartite([0b110, 0b101, 0b011])
    (True, False)
    """
    n = len(rows)
    return not any(part & part >> n for part in _sweeps([row << n for row in rows] + rows))
