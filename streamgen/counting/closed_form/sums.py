"""The sympy expression of a cell graph's value, from its arrangements.

With k_P elements in group P, the value is the multinomial of the sizes, times c_PQ for each pair
of elements, times (the total weight of one element of P and of its ends of all its links)^k_P.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import islice, product
from math import factorial as whole_factorial
from math import prod
from typing import TypeAlias, TypeVar

from sympy import (
    Add,
    Expr,
    Integer,
    KroneckerDelta,
    Max,
    Mod,
    Mul,
    Sum,
    Symbol,
    binomial,
    expand,
    expand_func,
    factor,
    factorial,
    factorial2,
    factorint,
    floor,
    symbols,
)

from streamgen.counting.closed_form.arrangements import Arranger, NoFormulaError
from streamgen.counting.graph.cells import CellGraph
from streamgen.counting.graph.groups import Cell, Factored

MAX_CASES = 24
MAX_SUMMANDS = 12
N = Symbol("n", integer=True, positive=True)

_INDICES = symbols("k j i", integer=True, nonnegative=True)
_Powers: TypeAlias = list[tuple[Fraction | int, Expr]]
_T = TypeVar("_T")


def graph_formula(graph: CellGraph, guarded: bool) -> Expr:
    """The graph's value at `N`. If `guarded`, no size is negative where N is too small.

    Raises:
        NoFormulaError: links do not factor, or the sums are too many.
    """
    arranger = Arranger(graph)
    cases = at_most(MAX_CASES, arranger.cases())
    return Add(*[_case(arranger, weight, cells, guarded) for weight, cells in cases])


def at_most(limit: int, things: Iterable[_T]) -> list[_T]:
    taken = list(islice(things, limit + 1))
    if len(taken) > limit:
        raise NoFormulaError
    return taken


def multiply_powers(powers: _Powers) -> Expr:
    """Multiply powers of non-zero numbers, with each prime in one place."""
    exponents: dict[int, Expr] = {}
    for base, exponent in powers:
        for whole, sign in (base.numerator, 1), (base.denominator, -1):
            if whole.bit_length() > 256:
                raise NoFormulaError
            for prime, count in factorint(whole, limit=1000).items():
                exponents[prime] = exponents.get(prime, 0) + sign * count * exponent
    bases: dict[Expr, int] = {}
    for prime, exponent in exponents.items():
        tidy = _tidy(expand(exponent))
        bases[tidy] = bases.get(tidy, 1) * prime
    return Mul(*[Integer(base) ** exponent for exponent, base in bases.items()])


def _case(arranger: Arranger, weight: Fraction, cells: list[Cell], guarded: bool) -> Expr:
    groups = arranger.arrange(cells)
    # The last group takes the elements that are left, which pairs cannot always do.
    groups.sort(key=lambda group: (group[0].structure != "pairs", len(group)))
    free = [group for group in groups if group[0].size is None]
    sizes = {group: Integer(group[0].size) for group in groups if group not in free}
    placed = sum(sizes.values())
    left = Max(N - placed, 0) if guarded and placed else N - placed
    indices = iter([*_INDICES, *symbols(f"m:{len(free)}", integer=True)])
    factors, ranges = [], []
    for group in free[:-1]:
        index, step = next(indices), 2 if group[0].structure == "pairs" else 1
        sizes[group] = step * index
        factors.append(binomial(left, step * index))
        ranges.append((index, 0, floor(left / step)))
        left -= step * index
    if free:
        sizes[free[-1]] = left

    powers: _Powers = [(weight, Integer(1))]
    for position, group in enumerate(groups):
        size, cell = sizes[group], group[0]
        links = []
        for other in groups:
            partners = sizes[other] - int(other is group)
            if partners == 0:
                continue
            factored = arranger.factor(group, other)
            if not factored:
                raise NoFormulaError
            links.append((factored, partners))
            if other in groups[position:]:
                powers.append((factored.common, size * partners / (2 if other is group else 1)))
        base = _tidy(Add(*[_element(member, links) for member in group]))
        if base == 0:
            if cell.size:
                return Integer(0)
            return _case(arranger, weight, [c for c in cells if c not in group], guarded)
        for part in Mul.make_args(base):
            root, exponent = part.as_base_exp()
            if root.is_Rational:
                powers.append((Fraction(root.p, root.q), exponent * size))
            else:
                factors.append(part**size)
        if cell.structure == "permutation":
            factors.append(factorial(size))
        elif cell.structure == "pairs":
            factors += [Mod(size + 1, 2), factorial2(size - 1)]
            powers.append((cell.weight, floor(size / 2)))
    if len(ranges) > len(_INDICES):
        raise NoFormulaError
    constant, summand = Mul(multiply_powers(powers), *factors).as_coeff_Mul()
    if not free:
        return constant * summand.subs(N, placed) * KroneckerDelta(N, placed)
    ways = N if placed == 1 else binomial(N, placed)
    return constant * ways * (Sum(summand, *reversed(ranges)) if ranges else summand)


def _element(cell: Cell, links: list[tuple[Factored, Expr]]) -> Expr:
    """The weight of one element and its ends of its links, in every way that meets its needs."""
    serving = [
        (group, served, weight)
        for group, (factored, _) in enumerate(links)
        for (end, served), weight in factored.ends.items()
        if end is cell and served
    ]
    summands = []
    for counts in at_most(MAX_SUMMANDS, _ways_to_serve([s for _, s, _ in serving], cell.needs)):
        powers: _Powers = [(1 if cell.structure == "pairs" else cell.weight, Integer(1))]
        powers += [(w, Integer(count)) for (_, _, w), count in zip(serving, counts, strict=True)]
        factors = []
        for group, (factored, partners) in enumerate(links):
            here = [count for (g, _, _), count in zip(serving, counts, strict=True) if g == group]
            taken = sum(here)
            choices = binomial(partners, taken)
            factors.append(expand_func(choices) if taken <= 9 else choices)
            factors.append(whole_factorial(taken) // prod(map(whole_factorial, here)))
            if idle := factored.ends.get((cell, 0)):
                powers.append((idle, partners - taken))
            else:
                factors[-2] = KroneckerDelta(partners, taken)
        summands.append(Mul(multiply_powers(powers), *factors))
    return Add(*summands)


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


def _tidy(expression: Expr) -> Expr:
    """Factor a polynomial, and know a multiple of a binomial coefficient."""
    if expression.is_Atom or not expression.is_polynomial():
        return expression
    factored = factor(expression)
    constant, rest = factored.as_coeff_Mul()
    parts = Mul.make_args(rest)
    if len(parts) > 2:
        for top in parts:
            if {top - i for i in range(len(parts))} == set(parts):
                return constant * factorial(len(parts)) * binomial(top, len(parts))
    return factored
