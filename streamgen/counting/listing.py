"""The actual models of any sentence on a few elements, evaluated on all structures at once."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice, permutations, product

from streamgen.counting.models import GroundAtom, Model, Structures
from streamgen.errors import InputError
from streamgen.logic.axioms import AXIOMS, asserted
from streamgen.logic.syntax import Formula, Sentence, arities, is_ordered

MAX_ATOMS = 20
MAX_VERTICES = 6


def largest_listed(sentence: Sentence) -> int:
    """The most elements that `list_models` accepts. Named elements are never listed."""
    sizes = () if sentence.evidence else range(1, MAX_VERTICES + 1)
    return sum(len(_free_atoms(sentence.formula, n)) <= MAX_ATOMS for n in sizes)


def list_models(sentence: Sentence, n: int, limit: int | None) -> tuple[int, list[Model], bool]:
    """The number of labelled models, the first classes of them, and whether these are all.

    Under an order, each model is a class.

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
    found = list(islice(listing.classes(models, is_rigid), limit))
    total = models.bit_count()
    return total, found, sum(model.labellings for model in found) == total


def _free_atoms(formula: Formula, n: int) -> list[GroundAtom]:
    """Not those that an axiom settles: a graph on six vertices has 15."""
    atoms = []
    for name, arity in arities(formula).items():
        said = [AXIOMS[each.name] for each in asserted(formula) if each.predicate == name]
        for at in product(range(n), repeat=arity):
            is_settled = (
                each.is_symmetric if at[0] > at[1] else at[0] == at[1] and each.loops is not None
                for each in said
            )
            atoms += [] if any(is_settled) else [(name, at)]
    return atoms


class _Listing(Structures):
    def __init__(self, formula: Formula, n: int) -> None:
        super().__init__(_free_atoms(formula, n), n)
        self._predicates = list(arities(formula))
        self._loops: list[GroundAtom] = []
        for axiom in asserted(formula):
            name, said = axiom.predicate, AXIOMS[axiom.name]
            for u, v in product(range(n), repeat=2):
                if u > v and said.is_symmetric:
                    self.bits[name, (u, v)] = self.bits[name, (v, u)]
                    self.having[name, (u, v)] = self.having[name, (v, u)]
                elif u == v and said.loops is not None:
                    self.having[name, (u, u)] = self.all * said.loops
                    self._loops += [(name, (u, u))] * said.loops

    def classes(self, models: int, is_rigid: bool) -> Iterator[Model]:
        """Yield one model of each class, sparsest first. If `is_rigid`, each is its own class."""
        renamings = list(islice(permutations(range(self.n)), 1 if is_rigid else None))
        for of_one_size in self.by_count(self.having.values()):
            remaining = models & of_one_size
            while remaining:
                first = (remaining & -remaining).bit_length() - 1
                atoms = [atom for atom, bit in self.bits.items() if first & bit]
                orbit = {
                    sum({self.bits[p, tuple(to[v] for v in vertices)] for p, vertices in atoms})
                    for to in renamings
                }
                for structure in orbit:
                    remaining ^= 1 << structure
                atoms += dict.fromkeys(self._loops)
                yield Model(tuple((self._predicates.index(p), at) for p, at in atoms), len(orbit))


class Worlds(Structures):
    """Just these structures, each given by its true atoms. Bit i of a set stands for the ith."""

    def __init__(self, worlds: list[dict[str, list[tuple[int, ...]]]], n: int) -> None:
        super().__init__([], n)
        self.all, self.having = (1 << len(worlds)) - 1, defaultdict(int)
        for place, atoms in enumerate(worlds):
            for name, facts in atoms.items():
                for at in facts:
                    self.having[name, at] |= 1 << place

    def define(self, name: str, value: Formula) -> None:
        """Add a unary predicate, by a formula in x that may use it at earlier elements."""
        for element in range(self.n):
            self.having[name, (element,)] = self.where(value, {"x": element})
