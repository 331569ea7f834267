"""The grammar of ordered trees.

Let F(d) count a node that has had d children, together with its further ones. Then
F(d) = w(d) + T F(d + 1), and a tree is T = F(0). There is one F for each depth that matters, each
outdegree until they repeat, and each value of the counters.
"""

from collections.abc import Callable, Iterator
from itertools import product
from typing import NamedTuple

from streamgen.counting.ordered_trees.rules import Marks, Rules
from streamgen.series.systems import Grammar, Rule


class Summand(NamedTuple):
    """A statistic that is a sum over the nodes. It must repeat with the period of the rules."""

    of_node: Callable[[int, int], int] = lambda *_: 0
    """What a node adds, by its outdegree and its depth."""
    of_child: Callable[[int], int] = lambda _: 0
    """What each of its children adds, by the node's depth."""
    below: Callable[[int], int] = lambda _: 1
    """The least positive depth that it treats like the next one."""


class _Node(NamedTuple):
    depth: int
    room: int | None
    """How many levels there may be below it."""
    children: int
    marks: Marks


def tree_grammar(rules: Rules, summand: Summand) -> Grammar:
    """The rules must hold at every size. These are the unary-binary trees, by their nodes:

    >>> from streamgen.counting.ordered_trees.rules import Node
    >>> from streamgen.series.expansion import counts
    >>> from streamgen.series.grammars import series_of
    >>> nodes = (Node(1),) * 3
    >>> list(map(int, counts(series_of(tree_grammar(Rules(nodes, nodes), Summand()), ""), 7)))
    [0, 1, 1, 2, 4, 9, 21, 51]
    """
    values = product(*(range(len(counter.passes)) for counter in rules.counters))
    possible = [each for each in values if rules.together(each, rules.unmarked) is not None]
    splits: dict[Marks | None, list[tuple[Marks, Marks]]] = {}
    for own, others in product(possible, possible):
        splits.setdefault(rules.together(own, others), []).append((own, others))

    def rules_of(symbol: _Node | None) -> Iterator[Rule]:
        if symbol is None:
            for marks in filter(rules.accepts, possible):
                yield Rule((_Node(0, rules.highest, 0, marks),))
                if rules.lowest:
                    yield Rule((_Node(0, rules.lowest - 1, 0, marks),), ways=-1)
            return
        depth, room, children, marks = symbol
        node = (rules.nodes if depth else rules.roots)[children]
        if node and rules.together(node.marks, rules.unmarked) == marks:
            yield Rule((), node.size, summand.of_node(children, depth))
        children += 1 - rules.period * (children + 1 == len(rules.nodes))
        if room != 0 and children < len(rules.nodes):
            for own, others in splits[marks]:
                child = _Node(summand.below(depth), room and room - 1, 0, own)
                parts = child, _Node(depth, room, children, others)
                yield Rule(parts, found=summand.of_child(depth), deepens=True)

    return Grammar(None, rules_of)
