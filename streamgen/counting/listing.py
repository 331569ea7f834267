"""The actual models of any sentence on a few elements, evaluated on all structures at once."""

from collections import defaultdict
from collections.abc import Iterator
from functools import reduce
from itertools import islice, product
from operator import and_, or_

from streamgen.counting.models import MAX_ATOMS, MAX_VERTICES, GroundAtom, Model, Structures
from streamgen.errors import InputError
from streamgen.logic.axioms import AXIOMS, asserted, first_order
from streamgen.logic.syntax import (
    COMPARE,
    And,
    Atom,
    Axiom,
    Cardinality,
    Count,
    Equal,
    Formula,
    Iff,
    Implies,
    Not,
    Or,
    Order,
    Quantified,
    Residue,
    Sentence,
    Step,
    Truth,
    arities,
    is_ordered,
)


def largest_listed(sentence: Sentence) -> int:
    """The most elements that `list_models` accepts. Named elements are never listed."""
    sizes = () if sentence.evidence else range(1, MAX_VERTICES + 1)
    return sum(len(_free_atoms(sentence.formula, n)) <= MAX_ATOMS for n in sizes)


def list_models(sentence: Sentence, n: int, limit: int | None) -> tuple[int, list[Model], bool]:
    """The number of labelled models, the first classes of them, and whether these are all.

    Predicates are numbered in order of appearance. Under an order, each model is a class.

    Raises:
        InputError: n is below 1 or above `largest_listed`.
    """
    if not 1 <= n <= (largest := largest_listed(sentence)):
        raise InputError(
            f"n must be from 1 to {largest} to list this sentence's models"
            if largest
            else "this sentence has named elements, or too many predicates, to be listed"
        )
    listing = _Listing(sentence.formula, n)
    models = listing.where(sentence.formula, {})
    is_rigid = sentence.is_any_order or is_ordered(sentence.formula)
    found = list(islice(listing.models(models, is_rigid), limit))
    total = models.bit_count()
    return total, found, sum(model.labellings for model in found) == total


def _free_atoms(formula: Formula, n: int) -> list[GroundAtom]:
    """Not those that an axiom settles: a graph on six vertices has 15."""
    atoms = []
    for number, (name, arity) in enumerate(arities(formula).items()):
        said = [AXIOMS[each.name] for each in asserted(formula) if each.predicate == name]
        for at in product(range(n), repeat=arity):
            is_settled = (
                each.is_symmetric if at[0] > at[1] else at[0] == at[1] and each.loops is not None
                for each in said
            )
            atoms += [] if any(is_settled) else [(number, at)]
    return atoms


class _Evaluator(Structures):
    _numbers: dict[str, int]

    def where(self, formula: Formula, values: dict[str, int]) -> int:
        match formula:
            case Truth(value):
                return self.all * value
            case Atom(name, arguments):
                return self.having[self._numbers[name], tuple(values[a] for a in arguments)]
            case Equal(left, right):
                return self.all * (values[left] == values[right])
            case Order(left, comparison, right):
                return self.all * COMPARE[comparison](values[left], values[right])
            case Step(left, right, k, is_circular):
                to = values[right] + k
                return self.all * (values[left] == (to % self.n if is_circular else to))
            case Axiom(name, predicate):
                number, elements, worlds = (
                    self._numbers[predicate],
                    range(self.n),
                    AXIOMS[name].worlds,
                )
                arcs = [[self.having[number, (u, v)] for v in elements] for u in elements]
                return self.where(first_order(formula), {}) & (worlds(arcs) if worlds else -1)
            case Cardinality():
                return self._of_size(formula)
            case Not(body):
                return self.all ^ self.where(body, values)
            case And(parts):
                return reduce(and_, (self.where(part, values) for part in parts), self.all)
            case Or(parts):
                return reduce(or_, (self.where(part, values) for part in parts), 0)
            case Implies(left, right):
                return self.where(Or((Not(left), right)), values)
            case Iff(left, right):
                return self.where(Not(left), values) ^ self.where(right, values)
        return self._quantified(formula, values)

    def _quantified(self, formula: Quantified, values: dict[str, int]) -> int:
        cases = [self.where(formula.body, values | {formula.variable: v}) for v in range(self.n)]
        counts = enumerate(self.by_count(cases))
        match formula.quantifier:
            case Count(comparison, k):
                return sum(worlds for count, worlds in counts if COMPARE[comparison](count, k))
            case Residue(k, modulus):
                return sum(worlds for count, worlds in counts if (count - k) % modulus == 0)
        return reduce(and_ if formula.quantifier == "V" else or_, cases)

    def _of_size(self, limit: Cardinality) -> int:
        totals = {0: self.all}
        for factor, name in limit.summands:
            atoms = (worlds for (p, _), worlds in self.having.items() if p == self._numbers[name])
            sizes, before, totals = list(enumerate(self.by_count(atoms))), totals, {}
            for (total, some), (size, others) in product(before.items(), sizes):
                totals[total + factor * size] = totals.get(total + factor * size, 0) | some & others
        bound = sum(c * self.n**power for power, c in enumerate(limit.bound))
        return sum(
            worlds for total, worlds in totals.items() if COMPARE[limit.comparison](total, bound)
        )


class _Listing(_Evaluator):
    def __init__(self, formula: Formula, n: int) -> None:
        super().__init__(_free_atoms(formula, n), n)
        self._numbers = {name: number for number, name in enumerate(arities(formula))}
        self._loops: list[GroundAtom] = []
        for axiom in asserted(formula):
            number, said = self._numbers[axiom.predicate], AXIOMS[axiom.name]
            for u, v in product(range(n), repeat=2):
                if u > v and said.is_symmetric:
                    self.bits[number, (u, v)] = self.bits[number, (v, u)]
                    self.having[number, (u, v)] = self.having[number, (v, u)]
                elif u == v and said.loops is not None:
                    self.having[number, (u, u)] = self.all * said.loops
                    self._loops += [(number, (u, u))] * said.loops

    def models(self, models: int, is_rigid: bool) -> Iterator[Model]:
        for model in self.classes(models, is_rigid):
            yield Model((*model.true_atoms, *dict.fromkeys(self._loops)), model.labellings)


class Worlds(_Evaluator):
    """Just these structures, each given by its true atoms. Bit i of a set stands for the ith."""

    def __init__(self, worlds: list[dict[str, list[tuple[int, ...]]]], n: int) -> None:
        super().__init__([], n)
        self.all, self.having, self._numbers = (1 << len(worlds)) - 1, defaultdict(int), {}
        for place, atoms in enumerate(worlds):
            for name, facts in atoms.items():
                number = self._numbers.setdefault(name, len(self._numbers))
                for at in facts:
                    self.having[number, at] |= 1 << place

    def define(self, name: str, value: Formula) -> None:
        """Add a unary predicate, by a formula in x that may use it at earlier elements."""
        number = self._numbers.setdefault(name, len(self._numbers))
        for element in range(self.n):
            self.having[number, (element,)] = self.where(value, {"x": element})
