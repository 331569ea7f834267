"""The method "cycle types": Burnside's lemma in compiled code, modulo as many primes as it takes.

The count is the sum, over the cycle types with m(L) cycles of length L, of the models that such a
permutation fixes, over the product of L^m(L) · m(L)!. As in "tables", cycles are added by length,
and those that the rest cannot tell apart merge.

An acyclic digraph is built in *layers* of sources, by inclusion and exclusion: each cycle and each
layer changes the sign. Connected structures are the inverse Euler transform of all of them.

>>> list(series_by_cycle_types(Problem.example("acyclic(B) & connected(B); unlabelled", 6)))
[1, 1, 4, 24, 267, 5647]
"""

from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from itertools import count, islice, product, repeat
from math import prod
from operator import mul
from typing import NamedTuple

from gmpy2 import is_prime

from streamgen.counting.compile.signed_sums import collect, residue_of
from streamgen.counting.local.series import Algebra, Series
from streamgen.counting.methods import cycle_sums
from streamgen.counting.problem import Problem
from streamgen.counting.tables.stars import Allowed, Counts, Effect, StarTypes, is_neutral
from streamgen.logic.axioms import axioms_of

_PRIME_BITS = 61
_MOST_MARKS = 256
_MOST_WORDS = 1 << 24
"""In the weights of all pairs of profiles."""
_MOST_WEIGHTED_PRIMES = 48
"""A large weight makes few numbers large, and then whole numbers are faster than residues."""
_ONE_PASS = 48
"""With up to so many profiles, all the terms come at once."""
_ONE_LAYERED_PASS = 16
"""With layers, no more terms than these come at once, since the work grows exponentially."""


class Star(NamedTuple):
    degrees: Counts
    weights: list[dict[int, int]]
    """For the lengths 1, 2, …, the weight of a cycle by the number of its marks."""
    within: list[Effect]
    across: list[Effect]
    """Between opposite elements of a cycle."""
    between: list[list[Effect]]
    """With each star type. With layers, first in the same layer and then in an earlier one."""

    @property
    def size(self) -> int:
        return prod(k + 1 for k in self.degrees)


class Plan(NamedTuple):
    """All that `Sums` is given. Its numbers are modulo the product of the primes."""

    reach: int
    is_layered: bool
    primes: tuple[int, ...]
    roots: list[int]
    """The powers of ω."""
    mark_sums: list[list[int]]
    """The number of the sum of two vectors of marks, or -1 if that has too many."""
    stars: list[Star]


def series_by_cycle_types(problem: Problem) -> Iterator[int | None] | None:
    sentence, summand = problem.beyond, problem.summand
    assert sentence
    [(predicate, axioms)] = (axioms_of(sentence.formula) or {"": frozenset[str]()}).items()
    if summand.constraints or sentence.evidence or not axioms <= {"acyclic", "connected"}:
        return None
    if prod(map(_mark_values, summand.mark_counts)) > _MOST_MARKS:
        return None
    stars = StarTypes(problem)
    # The compiled code keeps a star type's witnesses in the bytes of one word.
    if stars.max_degree > 127 or any(len(degrees) > 8 for degrees in stars.degrees):
        return None
    forward, backward = stars.arcs(predicate) if axioms else (0, 0)
    inside = stars.all_two_tables & ~(forward | backward)
    everyone = range(len(stars.degrees))
    if "connected" in axioms and (
        sentence.weights or not all(stars.is_idle(star, Allowed(inside)) for star in everyone)
    ):
        return None
    if "acyclic" not in axioms:
        return _Count(problem, stars, [stars.all_two_tables]).terms("connected" in axioms)
    if stars.have_at_most_one(forward) or stars.have_at_most_one(backward):
        return None  # These are forests, for which "tables" has a series.
    one_way = (stars.all_two_tables & ~arcs for arcs in (backward, forward))
    sides = [inside, min(one_way, key=partial(_disturbance, stars, summand.mark_counts))]
    return _Count(problem, stars, sides).terms("connected" in axioms)


def _disturbance(stars: StarTypes, mark_counts: Counts, to_earlier: int) -> tuple[int, bool]:
    """Tell how much a new layer does to the earlier ones, to choose between sources and sinks.

    Giving them witnesses is worst. It is best to see only the few elements that have a mark.
    """
    everyone, few = (
        range(len(stars.degrees)),
        sum(1 << t for t, k in enumerate(mark_counts) if k > 0),
    )
    met = [(b, stars.effects(a, b, to_earlier, 0)) for a, b in product(everyone, repeat=2)]
    many = {b for b in everyone if any(not marks & few for marks, _, _ in stars.weights(b))}
    given = sum(any(each.other) or each.other_phase > 0 for _, effects in met for each in effects)
    return given, any(b in many and not is_neutral(effects) for b, effects in met)


class _Count:
    def __init__(self, problem: Problem, stars: StarTypes, sides: list[int]) -> None:
        """`sides` has the 2-tables within a layer, and if there are layers, to an earlier one."""
        self._problem, self._stars, self._sides = problem, stars, sides
        wanted = problem.summand.mark_counts
        self._wanted = tuple(residue_of(k).k if k < 0 else k for k in wanted)
        self._marks = list(product(*(range(_mark_values(k)) for k in wanted)))
        self._numbers = {marks: number for number, marks in enumerate(self._marks)}
        self._algebra = Algebra(self._marks[0], self._reduced, is_unlabelled=True)
        self._alike = self._classes()

    def terms(self, is_connected: bool) -> Iterator[int | None]:
        rows: list[dict[Counts, int]] = []
        series = Series(lambda n: rows[n].items())
        series = self._algebra.parts(series) if is_connected else series
        size = sum(prod(k + 1 for k in self._stars.degrees[first]) for first, *_ in self._alike)
        done, at_once = 0, max(2, _ONE_PASS // max(size, 1))
        if len(self._sides) > 1:
            at_once = min(at_once, _ONE_LAYERED_PASS)
        for reach in passes(self._problem.terms, at_once):
            if not (plan := self._plan(reach)):
                break
            totals = cycle_sums.Sums(plan).totals(_is_short_first(plan.stars))
            whole = _reconstruction(plan.primes)
            rows[:] = [{self._marks[at]: whole(each[at]) for at in each} for each in totals]
            yield from (series[n].get(self._wanted, 0) for n in range(done + 1, reach + 1))
            done = reach
        yield from repeat(None, self._problem.terms - done)

    def _reduced(self, marks: Counts) -> Counts | None:
        wanted = zip(marks, self._problem.summand.mark_counts, strict=True)
        marks = tuple([t % residue_of(k).modulus if k < 0 else t for t, k in wanted])
        return marks if marks in self._numbers else None

    def _classes(self) -> list[list[int]]:
        """Group the star types that differ only in weight, as those of unused colours do."""
        stars, everyone = self._stars, range(len(self._stars.degrees))
        classes: dict[object, list[int]] = {}
        for star in everyone:
            ends = [pair for other in everyone for pair in ((star, other), (other, star))]
            effects = [stars.effects(*pair, side, 0) for pair in ends for side in self._sides]
            key = stars.degrees[star], tuple(self._across(star)), *map(tuple, effects)
            classes.setdefault(key, []).append(star)
        return list(classes.values())

    def _across(self, star: int) -> list[Effect]:
        return self._stars.effects(star, star, self._sides[0] & self._stars.symmetric(), 0)

    def _plan(self, reach: int) -> Plan | None:
        """Give None if it would be too large."""
        stars, firsts = self._stars, [first for first, *_ in self._alike]
        lanes = (self._bits(reach) + 1) // _PRIME_BITS + 1
        weights = self._problem.beyond and self._problem.beyond.weights
        if lanes * reach * reach > _MOST_WORDS or (weights and lanes > _MOST_WEIGHTED_PRIMES):
            return None
        primes, root = _primes(lanes, stars.turn)
        modulus = prod(primes)
        roots = [pow(root, k, modulus) for k in range(stars.turn)]
        unit = pow(stars.scale, -1, modulus) * (-1 if self._sides[1:] else 1)
        planned = [
            Star(
                stars.degrees[alike[0]],
                self._weights(alike, reach, [unit * each for each in roots], modulus),
                stars.effects(alike[0], alike[0], self._sides[0], 0),
                self._across(alike[0]),
                [stars.effects(alike[0], b, side, 0) for side in self._sides for b in firsts],
            )
            for alike in self._alike
        ]
        profiles = sum(each.size * sum(map(bool, each.weights)) for each in planned)
        if (lanes + 5) * profiles**2 * len(self._sides) > _MOST_WORDS:
            return None
        add, numbers = self._algebra.add, self._numbers
        sums = [[numbers.get(add(a, b), -1) for b in numbers] for a in numbers]  # type: ignore[arg-type]
        return Plan(reach, len(self._sides) > 1, primes, roots, sums, planned)

    def _weights(
        self, alike: list[int], reach: int, phases: list[int], modulus: int
    ) -> list[dict[int, int]]:
        """A cycle takes its star type once, but has atoms and marks at each element."""
        places, times = range(len(self._wanted)), self._algebra.times
        parts = [
            (tuple([marks >> t & 1 for t in places]), factor * phases[phase], atoms)
            for star in alike
            for atoms in [int(self._stars.atoms(star))]
            for marks, phase, factor in self._stars.weights(star)
        ]
        by_length = (
            collect(
                (self._numbers[total], factor * pow(atoms, length, modulus))
                for marks, factor, atoms in parts
                if (total := times(marks, length)) is not None
            )
            for length in range(1, reach + 1)
        )
        return [{at: w for at, w in each.items() if w % modulus} for each in by_length]

    def _bits(self, n: int) -> int:
        """Bound the absolute weight of all the worlds on n elements that the star types allow."""
        stars, vocabulary = self._stars, self._problem.vocabulary
        heaviest = {
            p: max(1, *(abs(int(w)) for w in pair)) for p, pair in stars.values.atoms.items()
        }
        element = vocabulary.cells * prod(heaviest.values())
        pair = stars.possible().bit_count() * prod(heaviest[p] for p in vocabulary.binary) ** 2
        return n * (element - 1).bit_length() + n * (n - 1) // 2 * (pair - 1).bit_length()


def passes(terms: int, first: int) -> list[int]:
    """No term is known before the last cycle length is added, so early terms get short passes."""
    return [*passes(terms * 2 // 3, first), terms] if terms > first else [terms]


def _is_short_first(stars: list[Star]) -> bool:
    """Short cycles tell few lengths apart, so they come last as a rule.

    They come first if the long ones find their witnesses in them, or ignore each other.
    """
    long = [at for at, star in enumerate(stars) if star.weights[-1]]
    ignored = all(is_neutral(stars[a].between[b]) for a, b in product(long, repeat=2))
    return ignored or any(star.degrees for star in stars)


def _mark_values(wanted: int) -> int:
    return residue_of(wanted).modulus if wanted < 0 else wanted + 1


@lru_cache(1 << 8)
def _primes(how_many: int, turn: int) -> tuple[tuple[int, ...], int]:
    """Give primes above 2^61, and a root of unity that has the order `turn` modulo each."""
    step = 2 * turn
    candidates = count(((1 << _PRIME_BITS) // step + 1) * step + 1, step)
    primes = tuple(islice(filter(is_prime, candidates), how_many))

    def root(p: int) -> int:
        powers = (pow(base, (p - 1) // turn, p) for base in count(2))
        return next(w for w in powers if all(pow(w, k, p) != 1 for k in range(1, turn)))

    return primes, _reconstruction(primes)(list(map(root, primes)))


@lru_cache(1 << 6)
def _reconstruction(primes: tuple[int, ...]) -> Callable[[list[int]], int]:
    """Give the Chinese remainder theorem, from residues to the integer that is nearest to 0."""
    modulus = prod(primes)
    units, half = [modulus // p * pow(modulus // p, -1, p) for p in primes], modulus // 2
    return lambda residues: int(sum(map(mul, residues, units), half) % modulus - half)
