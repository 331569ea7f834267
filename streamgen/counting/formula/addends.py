"""One addend of a formula for a(n), as a sum over the sizes of some groups of elements.

Its value is weight · binomial(n, placed) times the sum, over sizes s that add up to n - placed, of
their multinomial, of each prime to a quadratic in s, of each base to its exponent, and of the
ways in which each group forms its structure. A base is a sum of polynomials times powers r^s.
"""

from collections.abc import Hashable, Iterable, Mapping
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import combinations, permutations
from math import gcd, lcm, prod
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq, fmpq_mpoly_ctx, fmpz

from streamgen.counting.compile.signed_sums import collect

Polynomial: TypeAlias = Any
"""An `fmpq_mpoly` of `RING`."""
Ratios: TypeAlias = tuple[Fraction, ...]
"""The r of r^s for each size."""
Base: TypeAlias = dict[Ratios, Polynomial]

MAX_GROUPS = 8
RING = fmpq_mpoly_ctx.get(("n", "k", "j", "i", *(f"s{g}" for g in range(MAX_GROUPS))), "deglex")
N, INDICES, SIZES = RING.gens()[0], RING.gens()[1:4], RING.gens()[4:]
ZERO = 0 * N
FLAT: Ratios = (Fraction(1),) * MAX_GROUPS


class NoFormulaError(Exception):
    """There is no formula of a readable size."""


class Addend(NamedTuple):
    weight: Fraction
    placed: int
    free: dict[int, str]
    """The structure of each group whose size varies: set, pairs or permutation."""
    exponents: dict[int, Polynomial]
    """The exponent of each prime, and of -1."""
    powers: list[tuple[Base, Polynomial]]
    """Each exponent is a size or a number."""


def number(value: Fraction | int) -> Polynomial:
    return ZERO + fmpq(value.numerator, value.denominator)


def fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def constant_of(polynomial: Polynomial) -> Fraction:
    return fraction(polynomial[(0,) * RING.nvars()])


def slope(polynomial: Polynomial, group: int) -> Polynomial:
    return polynomial.derivative(f"s{group}")


def with_sizes(polynomial: Polynomial, sizes: Mapping[int, Polynomial]) -> Polynomial:
    return polynomial.compose(N, *INDICES, *(sizes.get(g, s) for g, s in enumerate(SIZES)))


def raise_to(exponents: dict[int, Polynomial], value: Fraction | int, exponent: Polynomial) -> None:
    """Multiply a product of powers of primes by value^exponent, where the value is not 0."""
    for prime, count in _primes(Fraction(value)):
        exponents[prime] = exponents.get(prime, ZERO) + count * exponent


def content_of(values: Iterable[Fraction]) -> Fraction:
    values = list(values)
    return Fraction(gcd(*(v.numerator for v in values)), lcm(*(v.denominator for v in values)))


def multiply(one: Base, other: Base) -> Base:
    return collect(
        (tuple(r * s for r, s in zip(left, right, strict=True)), p * q)
        for left, p in one.items()
        for right, q in other.items()
    )


def simplified(addend: Addend) -> Addend | None:
    """Take common factors out of the bases, and join groups by the binomial theorem."""
    while True:
        if (plain := _normal(addend)) is None:
            return None
        sets = [group for group, structure in plain.free.items() if structure == "set"]
        joined = next(filter(None, (_joined(plain, a, b) for a, b in combinations(sets, 2))), None)
        if joined is None:
            return plain
        addend = joined


def collected(addends: Iterable[Addend]) -> list[Addend]:
    """Add up the addends that differ only in their weights and the names of their groups."""
    found: dict[Hashable, Addend] = {}
    for addend in addends:
        known = found.get(shape := _shape(addend))
        found[shape] = known._replace(weight=known.weight + addend.weight) if known else addend
    return [addend for addend in found.values() if addend.weight]


@lru_cache(1 << 10)
def _primes(value: Fraction) -> list[tuple[int, int]]:
    if max(abs(value.numerator), value.denominator).bit_length() > 2048:
        raise NoFormulaError
    parts = (abs(value.numerator), 1), (value.denominator, -1)
    factors = ((fmpz(whole).factor_smooth(12), sign) for whole, sign in parts if whole > 1)
    return [(-1, 1)] * (value < 0) + [(int(p), sign * e) for each, sign in factors for p, e in each]


def _normal(addend: Addend) -> Addend | None:
    exponents, powers, weight = dict(addend.exponents), [], addend.weight
    for base, exponent in addend.powers:
        if not exponent:
            continue
        if not base:
            if exponent.is_constant():
                return None
            return _normal(_without_group(addend, SIZES.index(exponent)))
        first = max(base, key=lambda ratios: (abs(prod(ratios)), ratios))
        shared = [content_of(column) for column in zip(*base, strict=True)]
        shared = [-r if all(each[g] < 0 for each in base) else r for g, r in enumerate(shared)]
        content = content_of(fraction(c) for each in base.values() for c in each.coeffs())
        content *= -1 if base[first].leading_coefficient() < 0 else 1
        raise_to(exponents, content, exponent)
        for ratio, size in zip(shared, SIZES, strict=True):
            raise_to(exponents, ratio, size * exponent)
        rest = multiply(base, {tuple(1 / ratio for ratio in shared): number(1 / content)})
        if rest != {FLAT: 1}:
            powers.append((rest, exponent))
    for prime, exponent in exponents.items():
        whole = int(constant_of(exponent))
        weight *= Fraction(prime) ** whole
        exponents[prime] = parity(exponent - whole) if prime < 0 else exponent - whole
    return Addend(weight, addend.placed, addend.free, collect(exponents.items()), powers)


def parity(exponent: Polynomial) -> Polynomial:
    """Give the simplest exponent that has the same effect on -1."""
    total = ZERO
    for monomial, coefficient in exponent.terms():
        if coefficient.q != 1:
            return exponent
        total += coefficient * RING.term(1, tuple(min(degree, 1) for degree in monomial))
    return sum((RING.term(1, monomial) for monomial, c in total.terms() if c.p % 2), ZERO)


def _without_group(addend: Addend, group: int) -> Addend:
    """Give the addend with no element in one of its groups."""
    empty = {group: ZERO}

    def without(base: Base) -> Base:
        return collect(
            ((*r[:group], Fraction(1), *r[group + 1 :]), with_sizes(p, empty))
            for r, p in base.items()
        )

    return addend._replace(
        free={g: structure for g, structure in addend.free.items() if g != group},
        exponents={prime: with_sizes(e, empty) for prime, e in addend.exponents.items()},
        powers=[(without(base), with_sizes(e, empty)) for base, e in addend.powers],
    )


def _joined(addend: Addend, a: int, b: int) -> Addend | None:
    """Join groups a and b by Σ C(m, k)·p^k·q^(m - k) = (p + q)^m, or give None if it fails."""
    for base, _ in addend.powers:
        if any(r[a] != r[b] or slope(p, a) != slope(p, b) for r, p in base.items()):
            return None
    ratios, constant = list(FLAT), Fraction(1)
    for prime, exponent in addend.exponents.items():
        gain = slope(exponent, a) - slope(exponent, b)
        if slope(gain, a) != slope(gain, b) or any(c.q != 1 for c in gain.coeffs()):
            return None
        constant *= Fraction(prime) ** int(constant_of(gain))
        for group in addend.free:
            ratios[group] *= Fraction(prime) ** int(constant_of(slope(gain, group)))

    def each_of(group: int, first: Base) -> Base:
        return reduce(multiply, (base for base, e in addend.powers if e == SIZES[group]), first)

    both = each_of(a, {tuple(ratios): number(constant)}), each_of(b, {FLAT: number(1)})
    others = [(base, e) for base, e in addend.powers if e not in (SIZES[a], SIZES[b])]
    total = collect(item for base in both for item in base.items())
    return _without_group(addend._replace(powers=[*others, (total, SIZES[b])]), a)


def _shape(addend: Addend) -> Hashable:
    def under(order: tuple[int, ...]) -> tuple[object, ...]:
        names = {group: SIZES[index] for index, group in enumerate(order)}

        def text(polynomial: Polynomial) -> str:
            return str(with_sizes(polynomial, names))

        return (
            tuple(addend.free[group] for group in order),
            tuple(sorted((prime, text(e)) for prime, e in addend.exponents.items())),
            *sorted(
                (text(e), *sorted((tuple(r[g] for g in order), text(p)) for r, p in base.items()))
                for base, e in addend.powers
            ),
        )

    if len(addend.free) > len(INDICES) + 1:
        raise NoFormulaError
    return addend.placed, min(map(under, permutations(addend.free)))
