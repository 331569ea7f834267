"""The ordered trees of one size, lazily and without dead ends.

The *sort* of a tree or a forest is all that the rules can tell of it: its marks, and its height as
far as that matters. The sorts that each size has are found first, and trees are built to order.
"""

from collections.abc import Iterator
from functools import cache
from itertools import product
from typing import Any, TypeAlias

from streamgen.counting.ordered_trees.rules import Marks, Node, Rules

Tree: TypeAlias = tuple[Any, ...]
"""The subtrees of its root, from left to right."""
_Sort: TypeAlias = tuple[Marks, int]
"""Marks, and the height that a node above would have."""


def list_trees(rules: Rules, size: int) -> Iterator[Tree]:
    """Yield each tree as the tuple of its subtrees.

    >>> nodes = (Node(1),) * 3
    >>> list(list_trees(Rules(nodes, nodes), 3))
    [(((),),), ((), ())]
    """
    return _Lister(rules).whole(size)


class _Lister:
    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._tree_sorts = cache(self._sorts_of_trees)
        self._forest_sorts = cache(self._sorts_of_forests)
        self._pairs = cache(self._joined)

    def whole(self, size: int) -> Iterator[Tree]:
        # From the smallest up, so that no call goes deep.
        for smaller in range(size):
            self._tree_sorts(smaller)
        for degree, node, below in self._choices(True, size):
            marks = self._rules.together(below[0], node.marks)
            if marks is not None and self._rules.accepts(marks) and below[1] >= self._rules.lowest:
                yield from self._forests(degree, size - node.size, below)

    def _trees(self, size: int, sort: _Sort) -> Iterator[Tree]:
        for degree, node, below in self._choices(False, size):
            if self._topped(node, below) == sort:
                yield from self._forests(degree, size - node.size, below)

    def _forests(self, trees: int, size: int, sort: _Sort) -> Iterator[Tree]:
        if not trees:
            yield ()
            return
        for own, firsts, rests in self._splits(trees, size):
            for first, rest in self._pairs(firsts, rests).get(sort, ()):
                for tree in self._trees(own, first):
                    yield from (
                        (tree, *more) for more in self._forests(trees - 1, size - own, rest)
                    )

    def _choices(self, is_root: bool, size: int) -> Iterator[tuple[int, Node, _Sort]]:
        """List the outdegrees of a tree's top node, each with the sorts of the forests below it."""
        rules = self._rules
        nodes = list(rules.roots if is_root else rules.nodes)
        while rules.period and len(nodes) <= size:
            nodes.append(nodes[-rules.period])
        for degree, node in enumerate(nodes):
            if node and node.size <= size:
                sorts = self._forest_sorts(degree, size - node.size)
                yield from ((degree, node, each) for each in sorted(sorts))

    def _splits(
        self, trees: int, size: int
    ) -> Iterator[tuple[int, frozenset[_Sort], frozenset[_Sort]]]:
        """List the sizes of a forest's first tree, with its sorts and those of the others."""
        leaf = self._rules.nodes[0]
        least = leaf.size if leaf else 1
        for own in range(least if trees > 1 else size, size - least * (trees - 1) + 1):
            if own >= least and (rests := self._forest_sorts(trees - 1, size - own)):
                yield own, self._tree_sorts(own), rests

    def _sorts_of_trees(self, size: int) -> frozenset[_Sort]:
        sorts = (self._topped(node, below) for _, node, below in self._choices(False, size))
        return frozenset(filter(None, sorts))

    def _sorts_of_forests(self, trees: int, size: int) -> frozenset[_Sort]:
        if not trees:
            return frozenset([] if size else [(self._rules.unmarked, 0)])
        splits = {(firsts, rests) for _, firsts, rests in self._splits(trees, size)}
        return frozenset(sort for each in splits for sort in self._pairs(*each))

    def _joined(
        self, firsts: frozenset[_Sort], rests: frozenset[_Sort]
    ) -> dict[_Sort, list[tuple[_Sort, _Sort]]]:
        found: dict[_Sort, list[tuple[_Sort, _Sort]]] = {}
        for first, rest in product(sorted(firsts), sorted(rests)):
            if (marks := self._rules.together(first[0], rest[0])) is not None:
                found.setdefault((marks, max(first[1], rest[1])), []).append((first, rest))
        return found

    def _topped(self, node: Node, below: _Sort) -> _Sort | None:
        """The sort of a subtree, or None if no tree can have it."""
        rules, height = self._rules, below[1] + 1
        marks = rules.together(below[0], node.marks)
        if marks is None or (rules.highest is not None and height > rules.highest):
            return None
        return marks, min(height, rules.lowest) if rules.highest is None else height
