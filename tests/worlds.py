"""The oracle: count models by enumerating every world, sharing no code with the counter.

With m ground atoms there are 2^m worlds. A set of worlds is an integer of 2^m bits, so a
connective is one bitwise operation on all the worlds at once.
"""

from fractions import Fraction
from functools import reduce
from itertools import product
from operator import and_, or_

from streamgen.logic.syntax import (
    COMPARE,
    And,
    Atom,
    Cardinality,
    Count,
    Equal,
    Iff,
    Implies,
    Not,
    Or,
    Quantified,
    Sentence,
    Truth,
    arities,
)

MAX_ATOMS = 26
"""A set of worlds then takes 8 MB."""


def count_atoms(sentence: Sentence, n: int) -> int:
    """The number of ground atoms, on which the cost of `count_worlds` depends exponentially."""
    return sum(n**arity for arity in arities(sentence.formula).values())


def count_worlds(sentence: Sentence, n: int) -> int | Fraction:
    """The total weight of the sentence's models on n elements."""
    if count_atoms(sentence, n) > MAX_ATOMS:
        raise ValueError(f"{count_atoms(sentence, n)} ground atoms are too many to enumerate")
    worlds = _Worlds(sentence.formula, n)
    total = Fraction(worlds.weigh(worlds.satisfying(sentence.formula, {}), sentence.weights))
    return total.numerator if total.denominator == 1 else total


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
    def __init__(self, formula, n):
        self.n = n
        ground = [
            (predicate, elements)
            for predicate, arity in arities(formula).items()
            for elements in product(range(n), repeat=arity)
        ]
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

    def satisfying(self, formula, values):
        match formula:
            case Truth(value):
                return self.all if value else 0
            case Atom(predicate, arguments):
                return self.tables[predicate][tuple(values[name] for name in arguments)]
            case Equal(left, right):
                return self.all if values[left] == values[right] else 0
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
