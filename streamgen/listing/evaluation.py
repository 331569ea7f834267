"""Evaluates formulas in Kleene's three-valued logic, on a structure that is partly decided.

Such a structure is two sets of atoms: those that surely hold, and those that possibly do. The
value of a formula is likewise two matrices, with one variable down the rows and the other along
the columns. Once every atom is decided, the two are equal.
"""

from collections.abc import Callable
from functools import lru_cache
from itertools import product
from typing import TypeAlias

from streamgen.listing import graphs
from streamgen.listing.degrees import holds
from streamgen.listing.structures import Layout
from streamgen.logic.axioms import first_order, is_axiom
from streamgen.logic.syntax import (
    COMPARE,
    And,
    Atom,
    Axiom,
    Cardinality,
    Equal,
    Formula,
    Iff,
    Implies,
    Not,
    Or,
    Order,
    Quantified,
    Step,
    Truth,
    free_variables,
)

Value: TypeAlias = tuple[int, int]
"""Where a formula surely holds, and where it possibly does."""
Test: TypeAlias = Callable[[int, int], Value]
"""A compiled formula, which takes the sure atoms and the possible atoms."""


class Compiler:
    """Turns formulas into closures.

    `descents` names the predicates that the sentence makes partial functions, or their converses,
    each with the offset of the matrix that leads from an image to its preimages.

    >>> layout = Layout({"U": 1}, 2)
    >>> test = Compiler(layout, {}).compile(Quantified("V", "x", Atom("U", ("x",))))
    >>> [bool(each) for each in test(layout.atom("U", 0), layout.atom("U"))]
    [False, True]
    """

    def __init__(self, layout: Layout, descents: dict[str, int]) -> None:
        self._layout, self._descents = layout, descents

    def compile(self, formula: Formula, row: str = "") -> Test:
        """Compile a formula, with the variable `row` down the rows."""
        full = self._layout.full
        match formula:
            case Truth(value):
                return lambda *_: (full * value, full * value)
            case Atom():
                return self._atom(formula, row)
            case Equal() | Order() | Step():
                matrix = self._fixed(formula, row)
                return lambda *_: (matrix, matrix)
            case Not(body):
                return _negation(self.compile(body, row), full)
            case And(parts):
                return _conjunction([self.compile(part, row) for part in parts], full)
            case Or(parts):
                return _disjunction([self.compile(part, row) for part in parts])
            case Implies(left, right):
                return self.compile(Or((Not(left), right)), row)
            case Iff(left, right):
                return _equivalence(self.compile(left, row), self.compile(right, row), full)
            case Cardinality():
                return self._cardinality(formula)
            case Axiom(name, predicate):
                names = ["forest", "connected"] if name == "tree" else [name] * is_axiom(formula)
                tests = [self._axiom(each, predicate) for each in names]
                return _conjunction([*tests, self.compile(first_order(formula))], full)
        if not (free := free_variables(formula)):
            return self._closed(formula)
        (outer,) = free
        return self._turned(self._open(formula, outer), outer != row)

    def _turned(self, test: Test, is_needed: bool) -> Test:
        def turned(sure: int, possible: int) -> Value:
            low, high = test(sure, possible)
            return self._layout.transpose(low), self._layout.transpose(high)

        return turned if is_needed else test

    def _atom(self, atom: Atom, row: str) -> Test:
        layout, at, full = self._layout, atom.arguments, self._layout.full
        plain, turned = layout.offsets[atom.predicate]
        if len(set(at)) == len(at):
            offset = plain if at[:1] == (row,) else turned
            return lambda sure, possible: (sure >> offset & full, possible >> offset & full)

        def loops(atoms: int) -> int:
            return layout.at_least(atoms >> plain & layout.diagonal, 1)[1]

        return self._turned(lambda sure, possible: (loops(sure), loops(possible)), at[0] != row)

    def _fixed(self, fact: Equal | Order | Step, row: str) -> int:
        n, matrix = self._layout.n, 0
        for u, v in product(range(n), repeat=2):
            left, right = (u if name == row else v for name in (fact.left, fact.right))
            if isinstance(fact, Step):
                holds = left == ((right + fact.k) % n if fact.is_circular else right + fact.k)
            else:
                holds = COMPARE[fact.comparison if isinstance(fact, Order) else "="](left, right)
            matrix |= holds << u * self._layout.stride + v
        return matrix

    def _accepted(self, formula: Quantified) -> int:
        """Give the bit set of the numbers of witnesses with which a quantifier holds."""
        n = self._layout.n
        return sum(holds(formula.quantifier, count, n) << count for count in range(n + 1))

    def _closed(self, formula: Quantified) -> Test:
        body, accepted = self.compile(formula.body, formula.variable), self._accepted(formula)
        column, full = self._layout.first_column, self._layout.full

        def test(sure: int, possible: int) -> Value:
            low, high = body(sure, possible)
            counts = (2 << (high & column).bit_count()) - (1 << (low & column).bit_count())
            return 0 if counts & ~accepted else full, full if counts & accepted else 0

        return test

    def _open(self, formula: Quantified, row: str) -> Test:
        """Count witnesses in each row. Its count lies between the sure and the possible ones."""
        n, at_least = self._layout.n, self._layout.at_least
        if formula.quantifier == "V":
            counterexample = Quantified("E", formula.variable, Not(formula.body))
            return self.compile(Not(counterexample), row)
        body, accepted = self.compile(formula.body, row), self._accepted(formula)
        changes = [k for k in range(n + 2) if (accepted ^ accepted << 1) >> k & 1]
        most = max((k for k in changes if k <= n), default=0)
        # The accepted counts are runs start <= count < stop. No row reaches n + 1, read at -1.
        runs = [(a, b if b <= n else -1) for a, b in zip(changes[::2], changes[1::2], strict=True)]

        def test(sure: int, possible: int) -> Value:
            low, high = body(sure, possible)
            must, may = [*at_least(low, most), 0], [*at_least(high, most), 0]
            low = high = 0
            for start, stop in runs:
                low |= must[start] & ~may[stop]
                high |= may[start] & ~must[stop]
            return low, high

        return test

    def _cardinality(self, constraint: Cardinality) -> Test:
        layout, compare = self._layout, COMPARE[constraint.comparison]
        bound, scale = constraint.bound_at(layout.n).as_integer_ratio()
        kept = (1, layout.first_column, layout.full)
        summands = [
            (c * scale, kept[layout.arities[name]] << layout.offsets[name][0])
            for c, name in constraint.summands
        ]

        def test(sure: int, possible: int) -> Value:
            low = high = 0
            for c, atoms in summands:
                low += c * ((sure if c > 0 else possible) & atoms).bit_count()
                high += c * ((possible if c > 0 else sure) & atoms).bit_count()
            # A comparison changes its value only at the bound.
            values = [compare(total, bound) for total in (low, high, min(max(low, bound), high))]
            return layout.full * all(values), layout.full * any(values)

        return test

    def _axiom(self, name: str, predicate: str) -> Test:
        """Compile what an axiom says beyond C². Most are kept by adding arcs, or by taking them."""
        layout, full = self._layout, self._layout.full
        plain, turned = layout.offsets[predicate]

        def rows(atoms: int, offset: int) -> list[int]:
            return layout.rows(atoms >> offset & full)

        def undirected(atoms: int) -> list[int]:
            return layout.rows((atoms >> plain | atoms >> turned) & full)

        # A decision often leaves the sure atoms as they were, or else the possible ones.
        @lru_cache(256)
        def holds(atoms: int) -> bool:
            match name:
                case "connected" if predicate in self._descents:
                    # This sees at once that two cycles of a function can never be joined.
                    return graphs.has_root(rows(atoms, self._descents[predicate]))
                case "connected":
                    return graphs.reached(undirected(atoms), 0) == layout.first_row
                case "strongly_connected":
                    ways = (graphs.reached(rows(atoms, at), 0) for at in (plain, turned))
                    return all(way == layout.first_row for way in ways)
                case "acyclic":
                    return graphs.is_acyclic(rows(atoms, plain))
                case "forest":
                    return graphs.is_forest(undirected(atoms))
            return graphs.is_bipartite(undirected(atoms))

        def test(sure: int, possible: int) -> Value:
            sure, possible = sure & own, possible & own
            if name.endswith("connected"):
                return full * holds(sure), full * holds(possible)
            may_hold = is_transitive(sure, possible) if name == "equivalence" else holds(sure)
            return full * (may_hold and sure == possible), full * may_hold

        def is_transitive(sure: int, possible: int) -> bool:
            return not any(
                (sure >> plain + v & layout.first_column) * heads & ~(possible >> plain)
                for v, heads in enumerate(rows(sure, plain))
            )

        own = layout.atom(predicate)
        return test


def _negation(body: Test, full: int) -> Test:
    def test(sure: int, possible: int) -> Value:
        low, high = body(sure, possible)
        return full ^ high, full ^ low

    return test


def _conjunction(parts: list[Test], full: int) -> Test:
    def test(sure: int, possible: int) -> Value:
        low = high = full
        for part in parts:
            must, may = part(sure, possible)
            low, high = low & must, high & may
            if not high:
                break
        return low, high

    return test


def _disjunction(parts: list[Test]) -> Test:
    def test(sure: int, possible: int) -> Value:
        low = high = 0
        for part in parts:
            must, may = part(sure, possible)
            low, high = low | must, high | may
        return low, high

    return test


def _equivalence(left: Test, right: Test, full: int) -> Test:
    def test(sure: int, possible: int) -> Value:
        (a, may_a), (b, may_b) = left(sure, possible), right(sure, possible)
        return a & b | full ^ (may_a | may_b), may_a & may_b | full ^ (a | b)

    return test
