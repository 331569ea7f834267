"""A sentence's value as a sum of cases, from the arrangements of its cell graphs.

With s_P elements in group P, the value is the multinomial of the sizes, times c_PQ for each pair
of elements, times (the total weight of one element of P and of its ends of all its links)^s_P.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import islice, product
from math import comb, factorial, prod
from typing import TypeVar

from streamgen.counting.compile.compiler import compile_sentence
from streamgen.counting.compile.weighting import Weighting
from streamgen.counting.formula.arrangements import Arranger, NoFormulaError
from streamgen.counting.formula.cases import (
    FLAT,
    MAX_GROUPS,
    SIZES,
    Case,
    Polynomial,
    Ratios,
    add,
    collected,
    number,
    raise_to,
    simplified,
)
from streamgen.counting.graph.cells import build_graph
from streamgen.counting.graph.groups import Cell, Factored, Group
from streamgen.logic.combinations import is_beyond
from streamgen.logic.syntax import Sentence

MAX_GRAPHS = 16
MAX_ARRANGEMENTS = 24
MAX_SUMMANDS = 12
MAX_CASES = 600

_T = TypeVar("_T")


def cases_of(sentence: Sentence) -> list[Case]:
    """Raises `NoFormulaError` if links do not factor, or the cases are too many."""
    if is_beyond(sentence):
        raise NoFormulaError
    vocabulary, form, scale = compile_sentence(sentence)
    if any(summand.limits for summand in form):
        raise NoFormulaError
    weighting = Weighting(vocabulary, sentence.weights, frozenset(), 1, 0)

    def unscaled(case: Case) -> Case:
        n = case.placed + sum((SIZES[group] for group in case.free), number(0))
        for name, denominator in weighting.denominators.items():
            atoms = n if name in vocabulary.unary else n * n
            raise_to(case.exponents, Fraction(1, denominator), atoms)
        return case

    found = (
        case
        for summand, coefficient in at_most(MAX_GRAPHS, form.items())
        for arranger in [Arranger(build_graph(vocabulary, summand, weighting))]
        for weight, cells in at_most(MAX_ARRANGEMENTS, arranger.cases())
        for case in _Arrangement(arranger, cells).cases(scale * coefficient * weight, {}, set())
    )
    return collected(filter(None, (simplified(unscaled(c)) for c in at_most(MAX_CASES, found))))


def at_most(limit: int, things: Iterable[_T]) -> list[_T]:
    taken = list(islice(things, limit + 1))
    if len(taken) > limit:
        raise NoFormulaError
    return taken


class _Arrangement:
    def __init__(self, arranger: Arranger, cells: list[Cell]) -> None:
        self._arranger = arranger
        self._groups: list[Group] = sorted(arranger.arrange(cells), key=lambda g: bool(g[0].size))
        self._given = {g: each[0].size for g, each in enumerate(self._groups) if each[0].size}
        if len(self._groups) - len(self._given) > MAX_GROUPS:
            raise NoFormulaError

    def cases(self, weight: Fraction, fixed: dict[int, int], large: set[int]) -> Iterator[Case]:
        """Where every link to a group serves a need, that group is small or the element absent.

        So the value is what it would be if the group were `large`, mended for each small size.
        """
        for g, group in enumerate(self._groups):
            if g not in {*self._given, *fixed, *large} and (most := self._most_served(group)):
                yield from self.cases(weight, fixed, large | {g})
                for size in range(most + 1):
                    yield from self.cases(weight, fixed | {g: size}, large)
                    yield from self.cases(-weight, fixed | {g: size}, large | {g})
                return
        placed = sum(self._given.values())
        for g, size in fixed.items():
            placed += size
            weight *= comb(placed, size) * _structures(self._groups[g][0].structure, size)
        if weight:
            yield self._case(weight, placed, self._given | fixed, large)

    def _most_served(self, far: Group) -> int:
        """The largest size that elements without an idle link to it allow, or 0 if all have one."""
        bounds = [
            sum(cell.needs) + 1
            for near in self._groups
            if (factored := self._arranger.factor(near, far))
            for cell in near
            if not factored.ends.get((cell, 0))
        ]
        return max(bounds, default=0)

    def _case(self, weight: Fraction, placed: int, fixed: dict[int, int], large: set[int]) -> Case:
        groups = list(enumerate(self._groups))
        sizes = {g: number(fixed[g]) if g in fixed else SIZES[g] for g, _ in groups}
        free = {g: group[0].structure for g, group in groups if g not in fixed}
        case = Case(weight, placed, dict(free), {}, [])
        for g, group in (each for each in groups if sizes[each[0]]):
            links = []
            for h, other in groups:
                partners = sizes[h] - (g == h)
                if partners or h in large:
                    if not (factored := self._arranger.factor(group, other)):
                        raise NoFormulaError
                    if not factored.common and partners:
                        raise NoFormulaError
                    links.append((factored, h if h in free else None, partners, h in large))
                    if h >= g and partners:
                        raise_to(
                            case.exponents, factored.common, sizes[g] * partners / (1 + (g == h))
                        )
            case.powers.append((add(s for c in group for s in _element(c, links)), sizes[g]))
            if group[0].structure == "pairs":
                raise_to(case.exponents, group[0].weight, sizes[g] / 2)
        return case


def _structures(structure: str, size: int) -> int:
    if structure == "pairs":
        return 0 if size % 2 else prod(range(1, size, 2))
    return factorial(size) if structure == "permutation" else 1


def _element(
    cell: Cell, links: list[tuple[Factored, int | None, Polynomial, bool]]
) -> Iterator[tuple[Ratios, Polynomial]]:
    """The weight of one element and its ends of its links, in every way that meets its needs.

    Each link has the group if its size varies, the number of partners, and whether that is large.
    """
    serving = [
        (place, served, weight)
        for place, (factored, *_) in enumerate(links)
        for (end, served), weight in factored.ends.items()
        if end is cell and served
    ]
    for counts in at_most(MAX_SUMMANDS, _ways_to_serve([s for _, s, _ in serving], cell.needs)):
        value, ratios = number(1 if cell.structure == "pairs" else cell.weight), list(FLAT)
        for (_, _, weight), count in zip(serving, counts, strict=True):
            value *= number(Fraction(weight**count, factorial(count)))
        for place, (factored, group, partners, is_large) in enumerate(links):
            taken = sum(c for (at, _, _), c in zip(serving, counts, strict=True) if at == place)
            value *= prod(partners - i for i in range(taken))
            if idle := factored.ends.get((cell, 0)):
                rest = partners - taken - (0 if group is None else SIZES[group])
                value *= number(Fraction(idle) ** int(sum(rest.coeffs())))
                if group is not None:
                    ratios[group] *= idle
            elif is_large or partners != taken:
                value *= 0
        yield tuple(ratios), value


def _ways_to_serve(kinds: list[int], needs: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    """How many links of each kind (the set of needs that it serves) meet the needs exactly."""
    bounds = [1 + min(n for i, n in enumerate(needs) if kind >> i & 1) for kind in kinds]
    if prod(bounds) > 5000:
        raise NoFormulaError
    for counts in product(*map(range, bounds)):
        if all(
            need == sum(count for kind, count in zip(kinds, counts, strict=True) if kind >> i & 1)
            for i, need in enumerate(needs)
        ):
            yield counts
