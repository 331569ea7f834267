"""Backtracks over the atoms of a structure, and turns back where the sentence is surely false."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import NamedTuple, TypeAlias

from streamgen.listing.degrees import degrees
from streamgen.listing.evaluation import Compiler, Test
from streamgen.listing.structures import Layout, members
from streamgen.logic.axioms import AXIOMS, asserted
from streamgen.logic.syntax import Axiom, Formula, arities, conjuncts


class Node(NamedTuple):
    """A partly decided structure, with the conjuncts that are not yet surely true of it."""

    sure: int
    possible: int
    pending: list[Test]


Decision: TypeAlias = Callable[[Node], Iterable[Node]]


def refine(node: Node, sure: int, possible: int) -> list[Node]:
    """Give the node with more atoms decided, or nothing if no model can come of it."""
    if sure & possible != sure:
        return []
    pending = []
    for test in node.pending:
        must, may = test(sure, possible)
        if not may:
            return []
        if not must:
            pending.append(test)
    return [Node(sure, possible, pending)]


def backtrack(roots: Iterable[Node], decisions: list[Decision]) -> Iterator[Node]:
    """Yield every outcome of making the decisions in turn. They are too many for recursion."""
    stack = [iter(roots)]
    while stack:
        node = next(stack[-1], None)
        if node is None:
            stack.pop()
        elif len(stack) > len(decisions):
            yield node
        else:
            stack.append(iter(decisions[len(stack) - 1](node)))


def decide(atom: int, node: Node) -> Iterator[Node]:
    """Make a nullary or unary atom false, and then true."""
    yield from refine(node, node.sure, node.possible & ~atom)
    yield from refine(node, node.sure | atom, node.possible)


class Relation:
    """A binary predicate, what the sentence asserts of it, and the decisions that fit that."""

    def __init__(self, formula: Formula, layout: Layout, name: str) -> None:
        self.name, self._layout = name, layout
        self.axioms = {each.name for each in asserted(formula) if each.predicate == name}
        self.is_symmetric = any(AXIOMS[each].is_symmetric for each in self.axioms)
        self.out, self.into = (degrees(formula, name, layout.n, way) for way in (False, True))
        if self.is_symmetric:
            self.out = self.into = self.out & self.into
        self._plain, self._turned = layout.offsets[name]
        self._most_out, self._most_in = max(self.out, default=0), max(self.into, default=0)
        is_bounded_tree = "tree" in self.axioms and self._most_out < layout.n - 1
        self._is_greedy = is_bounded_tree or 1 in (len(self.out), len(self.into))
        self._leaving = [layout.atom(name, u) for u in range(layout.n)]
        self._entering = [layout.arcs_into(name, u) for u in range(layout.n)]
        if self.is_symmetric:
            lines = [a | b for a, b in zip(self._leaving, self._entering, strict=True)]
            self._leaving = self._entering = lines

    def _arc(self, u: int, v: int) -> int:
        arc = self._layout.atom(self.name, u, v)
        return arc | self._layout.atom(self.name, v, u) if self.is_symmetric else arc

    def _with_arc(self, node: Node, u: int, v: int, without: int = 0) -> list[Node]:
        """Add an arc. An end that reaches its greatest degree can have no others."""
        sure, possible = node.sure | self._arc(u, v), node.possible & ~without
        row = self._layout.row
        if row(sure, self._plain, u).bit_count() >= self._most_out:
            possible &= sure | ~self._leaving[u]
        if row(sure, self._turned, v).bit_count() >= self._most_in:
            possible &= sure | ~self._entering[v]
        return refine(node, sure, possible)

    def decide_arc(self, u: int, v: int, node: Node) -> Iterator[Node]:
        """Leave an arc out and then put it in, so that sparse models come first.

        Regular graphs and trees of bounded degree take the other order. None of them is sparser
        than another, and putting arcs off would fill the last elements too early.
        """
        if not (node.sure ^ node.possible) >> self._plain + u * self._layout.stride + v & 1:
            yield node
            return
        if self._is_greedy:
            yield from self._with_arc(node, u, v)
        yield from refine(node, node.sure, node.possible & ~self._arc(u, v))
        if not self._is_greedy:
            yield from self._with_arc(node, u, v)

    def _decide_winner(self, u: int, v: int, node: Node) -> Iterator[Node]:
        yield from self._with_arc(node, u, v, without=self._arc(v, u))
        yield from self._with_arc(node, v, u, without=self._arc(u, v))

    def _decide_image(self, u: int, node: Node) -> Iterator[Node]:
        if 0 in self.out:
            yield from refine(node, node.sure, node.possible & ~self._leaving[u])
        known, candidates = (self._layout.row(atoms, self._plain, u) for atoms in node[:2])
        for v in members(known or candidates):
            yield from self._with_arc(node, u, v)

    def _decide_block(self, v: int, node: Node) -> Iterator[Node]:
        """Put an element into each block of the earlier ones, and then into a new block."""
        blocks = dict.fromkeys(self._layout.row(node.sure, self._plain, u) for u in range(v))
        arcs = [self._arc(u, v) for u in range(v)]
        others = node.possible & ~sum(arcs)
        for block in (*blocks, 0):
            joined = sum(arcs[u] for u in members(block))
            yield from refine(node, node.sure | joined, others | joined & node.possible)

    def between(self, u: int, v: int) -> list[Decision]:
        """List the decisions that settle both arcs between two elements."""
        if "tournament" in self.axioms:
            return [partial(self._decide_winner, u, v)]
        ways = [(u, v)] if self.is_symmetric else [(u, v), (v, u)]
        return [partial(self.decide_arc, *way) for way in ways]

    def by_rows(self) -> tuple[list[list[Decision]], set[str]]:
        """List each element's decisions in a labelled search, and the axioms that they ensure."""
        elements = range(self._layout.n)
        if self._most_out <= 1:
            ensured = {"graph", "function", "permutation"}
            return [[partial(self._decide_image, u)] for u in elements], ensured
        if "equivalence" in self.axioms:
            return [[partial(self._decide_block, u)] for u in elements], {"equivalence"}
        if self.is_symmetric or "tournament" in self.axioms:
            pairs = [[d for v in elements[u + 1 :] for d in self.between(u, v)] for u in elements]
            return pairs, {"graph", "tournament"}
        return [[partial(self.decide_arc, u, v) for v in elements] for u in elements], set()


class Search:
    """The models of one formula on n elements."""

    def __init__(self, formula: Formula, n: int) -> None:
        self._formula, self.layout = formula, Layout(arities(formula), n)
        self.relations = [Relation(formula, self.layout, name) for name in self.predicates(2)]

    def predicates(self, arity: int) -> list[str]:
        return [name for name, each in self.layout.arities.items() if each == arity]

    def roots(self, ensured: set[Axiom]) -> list[Node]:
        """Give the node with only the axioms' loops decided. Ensured axioms are not evaluated."""
        layout, descents = self.layout, {}
        sure, possible = 0, sum(map(layout.atom, layout.arities))
        for relation in self.relations:
            plain, turned = layout.offsets[relation.name]
            if relation.out <= {0, 1} or relation.into <= {0, 1}:
                descents[relation.name] = turned if relation.out <= {0, 1} else plain
            loops = layout.diagonal << plain | layout.diagonal << turned
            said = {AXIOMS[name].loops for name in relation.axioms}
            sure |= loops * (True in said)
            possible ^= loops * (False in said)
        compiler = Compiler(layout, descents)
        tests = [compiler.compile(p) for p in conjuncts(self._formula) if p not in ensured]
        return refine(Node(sure, possible, tests), sure, possible)

    def decide_unary(self, u: int) -> list[Decision]:
        return [partial(decide, self.layout.atom(name, u)) for name in self.predicates(1)]

    def decide_nullary(self) -> list[Decision]:
        return [partial(decide, self.layout.atom(name)) for name in self.predicates(0)]

    def labelled(self) -> Iterator[Node]:
        """Decide the nullary and unary atoms, and then the arcs of one element after another."""
        elements = range(self.layout.n)
        decisions = self.decide_nullary() + [d for u in elements for d in self.decide_unary(u)]
        plans = {relation.name: relation.by_rows() for relation in self.relations}
        decisions += [d for u in elements for rows, _ in plans.values() for d in rows[u]]
        ensured = {Axiom(axiom, name) for name, (_, axioms) in plans.items() for axiom in axioms}
        return backtrack(self.roots(ensured), decisions)
