"""The oracle: count models by enumerating every world, sharing no code with the counter.

With m ground atoms there are 2^m worlds. A set of worlds is an integer of 2^m bits, so a
connective is one bitwise operation on all the worlds at once.
"""

from fractions import Fraction
from functools import lru_cache, reduce
from itertools import combinations, permutations, product
from math import factorial
from operator import and_, or_

from streamgen.logic.syntax import (
    COMPARE,
    And,
    Atom,
    Axiom,
    Cardinality,
    Count,
    Equal,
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
)
from tests.meanings import meaning

MAX_ATOMS = 26
"""A set of worlds then takes 8 MB."""


def count_atoms(sentence: Sentence, n: int) -> int:
    """The number of ground atoms, on which the cost of `count_worlds` depends exponentially."""
    return len(_ground(_signature(sentence.formula), n))


def count_worlds(sentence: Sentence, n: int) -> int | Fraction:
    """The total weight of the sentence's models on n elements."""
    if count_atoms(sentence, n) > MAX_ATOMS:
        raise ValueError(f"{count_atoms(sentence, n)} ground atoms are too many to enumerate")
    signature = _signature(sentence.formula)
    worlds = _Worlds(signature, n)
    models = worlds.satisfying(sentence.formula, {})
    if sentence.is_unlabelled:
        models &= _least_of_their_classes(signature, n)
    names = sorted({fact.element for fact in sentence.evidence})
    if len(names) > n:
        return 0
    # Under any order, the named elements stand anywhere. The rest then differ only in name.
    placings = list(permutations(range(n), len(names))) if sentence.is_any_order else [range(n)]
    total = Fraction(0)
    for places in placings:
        given = models
        for fact in sentence.evidence:
            table = worlds.tables[fact.predicate][places[names.index(fact.element)],]
            given &= table if fact.holds else ~table
        total += worlds.weigh(given, sentence.weights)
    total *= factorial(n - len(names)) if sentence.is_any_order else 1
    return total.numerator if total.denominator == 1 else total


def count_among(sentence: Sentence, n: int, size: int, tables) -> int:
    """How many of `size` listed worlds are models. `tables` has the worlds with each atom."""
    worlds = _Worlds((), n)
    worlds.all, worlds.tables = (1 << size) - 1, tables
    return worlds.satisfying(sentence.formula, {}).bit_count()


def _signature(formula):
    """Each predicate, its arity, and whether a conjunct makes it a graph, with fewer worlds."""
    parts = formula.parts if isinstance(formula, And) else (formula,)
    return tuple(
        (name, arity, any(Axiom(kind, name) in parts for kind in ("graph", "tree", "forest")))
        for name, arity in arities(formula).items()
    )


def _ground(signature, n):
    return [
        (name, elements)
        for name, arity, is_graph in signature
        for elements in (combinations(range(n), 2) if is_graph else product(range(n), repeat=arity))
    ]


@lru_cache(maxsize=64)
def _least_of_their_classes(signature, n):
    """The worlds that no renaming of the elements makes smaller, as strings of truth values."""
    worlds = _Worlds(signature, n)
    least = worlds.all
    for to in permutations(range(n)):
        tied = least
        for name, elements in _ground(signature, n):
            own, image = (
                worlds.tables[name][e] for e in (elements, tuple(to[v] for v in elements))
            )
            least ^= tied & own & ~image
            tied &= ~(own ^ image)
    return least


def _tally(sets, among):
    """Split `among` by the sum of the scores of the (score, set) pairs that a world is in."""
    by_total = {0: among}
    for score, members in sets:
        following = {}
        for total, worlds in by_total.items():
            inside = worlds & members
            for key, part in ((total + score, inside), (total, worlds ^ inside)):
                if part:
                    following[key] = following.get(key, 0) | part
        by_total = following
    return by_total


class _Worlds:
    def __init__(self, signature, n):
        self.n = n
        ground = _ground(signature, n)
        size = 1 << len(ground)
        self.all = (1 << size) - 1
        self.tables = {}
        # World w makes atom i true when bit i of w is set.
        for index, (predicate, elements) in enumerate(ground):
            run = 1 << index
            table, period = ((1 << run) - 1) << run, 2 * run
            while period < size:
                table |= table << period
                period *= 2
            self.tables.setdefault(predicate, {})[elements] = table
        for name, _, is_graph in signature:
            for u, v in product(range(n), repeat=2) if is_graph else ():
                edges = self.tables.setdefault(name, {})
                edges[u, v] = edges.get((min(u, v), max(u, v)), 0)

    def satisfying(self, formula, values):
        match formula:
            case Truth(value):
                return self.all if value else 0
            case Atom(predicate, arguments):
                return self.tables[predicate][tuple(values[name] for name in arguments)]
            case Equal(left, right):
                return self.all if values[left] == values[right] else 0
            case Order(left, comparison, right):
                return self.all * COMPARE[comparison](values[left], values[right])
            case Step(left, right, k, is_circular):
                gap = values[right] + k - values[left]
                return self.all * ((gap % self.n if is_circular else gap) == 0)
            case Axiom(name, predicate):
                return self.all & meaning(name, self.tables[predicate], self.n)
            case Not(body):
                return self.all ^ self.satisfying(body, values)
            case And(parts):
                return reduce(and_, (self.satisfying(part, values) for part in parts), self.all)
            case Or(parts):
                return reduce(or_, (self.satisfying(part, values) for part in parts), 0)
            case Implies(left, right):
                return (self.all ^ self.satisfying(left, values)) | self.satisfying(right, values)
            case Iff(left, right):
                return self.all ^ self.satisfying(left, values) ^ self.satisfying(right, values)
            case Cardinality(summands, comparison, bound):
                scored = [(c, t) for c, name in summands for t in self.tables[name].values()]
                limit = sum(c * self.n**power for power, c in enumerate(bound))
                return self.comparing(scored, comparison, limit)
            case Quantified(quantifier, variable, body):
                cases = [self.satisfying(body, values | {variable: i}) for i in range(self.n)]
                if isinstance(quantifier, Count):
                    scored = [(1, case) for case in cases]
                    return self.comparing(scored, quantifier.comparison, quantifier.k)
                if isinstance(quantifier, Residue):
                    k, modulus = quantifier.k, quantifier.modulus
                    parts = _tally([(1, case) for case in cases], self.all).items()
                    return sum(worlds for total, worlds in parts if (total - k) % modulus == 0)
                return reduce(and_, cases, self.all) if quantifier == "V" else reduce(or_, cases, 0)
        raise TypeError(formula)

    def comparing(self, scored, comparison, limit):
        holds = COMPARE[comparison]
        parts = _tally(scored, self.all).items()
        return reduce(or_, (worlds for total, worlds in parts if holds(total, limit)), 0)

    def weigh(self, worlds, weights):
        if not weights:
            return worlds.bit_count()
        weight, *rest = weights
        tables = self.tables[weight.predicate].values()
        return sum(
            weight.true**size * weight.false ** (len(tables) - size) * self.weigh(part, rest)
            for size, part in _tally([(1, table) for table in tables], worlds).items()
        )
