"""Phrases about permutations of 1, …, n, each with its meaning in plain Python."""

from functools import cache
from itertools import combinations, groupby, pairwise, permutations
from math import lcm

from streamgen.reading import read_name
from streamgen.restrictions.family import restrictions_costing

SIZES = range(1, 7)


@cache
def everything(n):
    return list(permutations(range(1, n + 1)))


@cache
def cycles(p):
    orbits = set()
    for start in p:
        orbit = [start]
        while p[orbit[-1] - 1] != start:
            orbit.append(p[orbit[-1] - 1])
        orbits.add(frozenset(orbit))
    return list(map(len, orbits))


@cache
def shape(p):
    return "".join("u" if a < b else "d" for a, b in pairwise(p))


def runs(p, breaker):
    return [len(each) + 1 for each in shape(p).split(breaker)]


def turns(p, two):
    return sum(a + b == two for a, b in pairwise(shape(p)))


def moves(p):
    return [image - at for at, image in enumerate(p, 1)]


@cache
def inversions(p):
    return sum(a > b for a, b in combinations(p, 2))


def is_simple(p):
    parts = (p[i:j] for i, j in combinations(range(len(p) + 1), 2) if 1 < j - i < len(p))
    return all(max(each) - min(each) >= len(each) for each in parts)


NUMBERS = {
    "fixed points": lambda p: moves(p).count(0),
    "cycles": lambda p: len(cycles(p)),
    "2-cycles": lambda p: cycles(p).count(2),
    "nontrivial cycles": lambda p: sum(k > 1 for k in cycles(p)),
    "cycles of odd length": lambda p: sum(k % 2 for k in cycles(p)),
    "cycles of prime length": lambda p: sum(k in (2, 3, 5, 7) for k in cycles(p)),
    "descents": lambda p: shape(p).count("d"),
    "ascents": lambda p: shape(p).count("u"),
    "peaks": lambda p: turns(p, "ud"),
    "valleys": lambda p: turns(p, "du"),
    "double descents": lambda p: turns(p, "dd"),
    "double ascents": lambda p: turns(p, "uu"),
    "alternating runs": lambda p: len(list(groupby(shape(p)))),
    "increasing runs": lambda p: len(runs(p, "d")),
    "decreasing runs of length at least 2": lambda p: sum(k > 1 for k in runs(p, "u")),
    "increasing runs of square length": lambda p: sum(k in (1, 4) for k in runs(p, "d")),
    "inversions": inversions,
    "successions": lambda p: sum(b == a + 1 for a, b in pairwise(p)),
    "rising or falling successions": lambda p: sum(abs(a - b) == 1 for a, b in pairwise(p)),
    "components": lambda p: sum(max(p[:k]) == k for k in range(1, len(p) + 1)),
    "weak excedances": lambda p: sum(k >= 0 for k in moves(p)),
    "excedances": lambda p: sum(k > 0 for k in moves(p)),
    "deficiencies": lambda p: sum(k < 0 for k in moves(p)),
    "indices i with |p(i)-i| = 1": lambda p: sum(abs(k) == 1 for k in moves(p)),
    "indices i with p(i)-i in {0,2}": lambda p: sum(k in (0, 2) for k in moves(p)),
}
AMOUNTS = {
    "no": lambda k: k == 0,
    "exactly two": lambda k: k == 2,
    "at most two": lambda k: k <= 2,
    "at least two": lambda k: k >= 2,
    "an odd number of": lambda k: k % 2,
    "a prime number of": lambda k: k in (2, 3, 5, 7, 11, 13),
}
CONDITIONS = {
    "of order dividing 4": lambda p: 4 % lcm(*cycles(p)) == 0,
    "of order exactly 6": lambda p: lcm(*cycles(p)) == 6,
    "of order 4": lambda p: lcm(*cycles(p)) == 4,
    "of odd order": lambda p: lcm(*cycles(p)) % 2,
    "of even order": lambda p: lcm(*cycles(p)) % 2 == 0,
    "of order a power of 2": lambda p: lcm(*cycles(p)) in (1, 2, 4),
    "such that p^3 = Id": lambda p: set(cycles(p)) <= {1, 3},
    "whose cycle lengths are Fibonacci numbers": lambda p: set(cycles(p)) <= {1, 2, 3, 5},
    "without cycles whose length is a multiple of 3": lambda p: all(k % 3 for k in cycles(p)),
    "with 1 cycle": lambda p: len(cycles(p)) == 1,
    "containing a 1-cycle": lambda p: 1 in cycles(p),
    "in which the longest cycle has length 3": lambda p: max(cycles(p)) == 3,
    "in which the shortest cycle has length 2": lambda p: min(cycles(p)) == 2,
    "with longest increasing run of length 3": lambda p: max(runs(p, "d")) == 3,
    "whose longest decreasing run has length at most 2": lambda p: max(runs(p, "u")) <= 2,
    "whose shortest increasing run has length 2": lambda p: min(runs(p, "d")) == 2,
    "in which the length of every increasing run is odd": lambda p: all(
        k % 2 for k in runs(p, "d")
    ),
    "such that |p(i)-i| <= 2 for all i": lambda p: max(map(abs, moves(p))) <= 2,
    "such that |p(i)-i| > 1": lambda p: min(map(abs, moves(p))) > 1,
    "such that |p(i)-i| != 1 for all i": lambda p: 1 not in map(abs, moves(p)),
    "such that 1 <= |p(i)-i| <= 3": lambda p: {*map(abs, moves(p))} <= {1, 2, 3},
    "such that p(i) is not i or i+1": lambda p: not {0, 1} & {*moves(p)},
    "such that p(i)-i != 2": lambda p: 2 not in moves(p),
    "satisfying i-1<=p(i)<=i+3, i=1..n": lambda p: {*moves(p)} <= {-1, 0, 1, 2, 3},
    "satisfying -2 <= p(i)-i <= 3": lambda p: {*moves(p)} <= {*range(-2, 4)},
    "with displacements restricted to {-3,0,1,2}": lambda p: {*moves(p)} <= {-3, 0, 1, 2},
    "where the maximal displacement of an element equals two": lambda p: (
        max(map(abs, moves(p))) == 2
    ),
    "satisfying -k<=p(i)-i<=r and p(i)-i not in I, i=1..n, with k=2, r=3, I={-1,2}": lambda p: (
        {*moves(p)} <= {-2, 0, 1, 3}
    ),
}
KINDS = {
    "permutations": lambda p: True,
    "involutions": lambda p: max(cycles(p)) <= 2,
    "derangements": lambda p: min(cycles(p)) > 1,
    "even permutations": lambda p: inversions(p) % 2 == 0,
    "odd involutions": lambda p: max(cycles(p)) <= 2 and inversions(p) % 2,
    "up-down permutations": lambda p: ("ud" * len(p)).startswith(shape(p)),
    "down-up permutations": lambda p: ("du" * len(p)).startswith(shape(p)),
    "indecomposable permutations": lambda p: NUMBERS["components"](p) == 1,
    "simple permutations": is_simple,
}


def counted(amount, things, numbers=NUMBERS):
    return f"with {amount} {things}", lambda p: AMOUNTS[amount](numbers[things](p))


def condition(rng):
    if rng.random() < 0.5:
        return rng.choice(list(CONDITIONS.items()))
    return counted(rng.choice(list(AMOUNTS)[:-1]), rng.choice(list(NUMBERS)))


def check(kind, *conditions, sizes=SIZES):
    """Hold a name's terms and objects to enumeration, and tell whether there is any object."""
    name = ", ".join([f"{kind} of [n]", *(phrase for phrase, _ in conditions)])
    tests = [KINDS[kind], *(test for _, test in conditions)]
    wanted = [[p for p in everything(n) if all(test(p) for test in tests)] for n in sizes]
    definition = read_name(name)
    assert list(definition.terms(sizes[-1])) == list(map(len, wanted)), name
    assert sorted(definition.listing(5)) == wanted[4], name
    assert read_name(definition.name).name == definition.name
    return any(wanted)


def unpruned(family, last_layer, numbers):
    """Every set of mined restrictions up to a layer, on the species with these numbers."""

    def extended(code, before):
        yield family.countable(code)
        species = family.variant_of(code)
        if code[4:] and not species.takes_several:
            return
        for cost in range(1, last_layer - code[0] + 1):
            for part in restrictions_costing(species, cost):
                if (cost, part) > before:
                    yield from extended(bytes([code[0] + cost]) + code[1:] + part, (cost, part))

    roots = (code for code in family.roots() if code[3] in numbers)
    return [each for root in roots for each in extended(root, (0, b""))]
