"""Which ordered trees are meant: the nodes that they may have, and how many, and their height."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

Marks: TypeAlias = tuple[int, ...]
"""A value for each counter."""


class Node(NamedTuple):
    size: int
    """What it adds to the size of its tree: 0 or 1."""
    marks: Marks = ()


class Counter(NamedTuple):
    """Counts some nodes. From `start` on, it goes round the remaining places of `passes`."""

    start: int
    passes: tuple[bool, ...]

    def reduced(self, count: int) -> int | None:
        """The least count with the same future, or None if it can never pass."""
        if count < self.start:
            return count
        tail = self.passes[self.start :]
        return (count - self.start) % len(tail) + self.start if any(tail) else None


class Rules(NamedTuple):
    """Each size must have finitely many trees. So a node of outdegree 1 has size 1, and either a
    leaf has size 1, or every other node has and there is no `period`.
    """

    nodes: Sequence[Node | None]
    """By outdegree, a node that is not the root, or None where there may be none."""
    roots: Sequence[Node | None]
    """As many for the root."""
    period: int = 0
    """So many of the last in both lists repeat for ever."""
    counters: Sequence[Counter] = ()
    lowest: int = 0
    highest: int | None = None
    """The bounds on a tree's height, which is 0 for a single node."""

    @property
    def unmarked(self) -> Marks:
        return (0,) * len(self.counters)

    def together(self, these: Marks, those: Marks) -> Marks | None:
        """Add marks, or give None if no tree with them all can be accepted."""
        found = []
        for counter, one, other in zip(self.counters, these, those, strict=True):
            if (count := counter.reduced(one + other)) is None:
                return None
            found.append(count)
        return tuple(found)

    def accepts(self, marks: Marks) -> bool:
        pairs = zip(self.counters, marks, strict=True)
        return all((k := each.reduced(own)) is not None and each.passes[k] for each, own in pairs)
