"""What the statistics of plane trees measure: a sum over the nodes, or a maximum."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, TypeAlias

from streamgen.names.amounts import Amount

_Tree: TypeAlias = tuple[Any, ...]


class Quantity(ABC):
    @abstractmethod
    def value(self, tree: _Tree) -> int:
        """Read it off one tree, which is the tuple of its subtrees."""


class Summed(Quantity):
    @abstractmethod
    def of(self, degree: int, depth: int) -> int:
        """What a node of this outdegree adds at this depth."""

    @property
    def told_apart(self) -> Amount | None:
        """It treats two outdegrees alike unless this set tells them apart. None tells all apart."""
        return None

    @property
    def reads_depth(self) -> bool:
        """Whether it tells any two depths below the root apart."""
        return False


@dataclass(frozen=True)
class Nodes(Summed):
    """The number of nodes with one of some outdegrees, at one of some depths."""

    degrees: Amount
    depths: Amount = Amount.ANY

    def of(self, degree: int, depth: int) -> int:
        return degree in self.degrees and depth in self.depths

    @property
    def told_apart(self) -> Amount:
        return self.degrees

    @property
    def reads_depth(self) -> bool:
        return self.depths not in (Amount.ANY, Amount.SOME)

    def value(self, tree: _Tree) -> int:
        return sum(len(node) in self.degrees for node, at in _nodes(tree) if at in self.depths)


@dataclass(frozen=True)
class Depths(Summed):
    """The sum of the depths of the nodes with one of some outdegrees."""

    degrees: Amount

    def of(self, degree: int, depth: int) -> int:
        return depth * (degree in self.degrees)

    @property
    def told_apart(self) -> Amount:
        return self.degrees

    @property
    def reads_depth(self) -> bool:
        return True

    def value(self, tree: _Tree) -> int:
        return sum(depth for node, depth in _nodes(tree) if len(node) in self.degrees)


@dataclass(frozen=True)
class RootDegree(Summed):
    def of(self, degree: int, depth: int) -> int:
        return 0 if depth else degree

    def value(self, tree: _Tree) -> int:
        return len(tree)


@dataclass(frozen=True)
class Deepest(Quantity):
    def value(self, tree: _Tree) -> int:
        return max(depth for _, depth in _nodes(tree))


@dataclass(frozen=True)
class Widest(Quantity):
    def value(self, tree: _Tree) -> int:
        return max(len(node) for node, _ in _nodes(tree))


def _nodes(tree: _Tree, depth: int = 0) -> Iterator[tuple[_Tree, int]]:
    yield tree, depth
    for child in tree:
        yield from _nodes(child, depth + 1)
