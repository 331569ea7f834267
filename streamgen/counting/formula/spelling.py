"""Polynomials and powers of primes as text, each in the shortest of a few usual forms."""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import lru_cache

from flint import fmpq_mpoly

from streamgen.counting.formula.addends import (
    INDICES,
    RING,
    ZERO,
    N,
    Polynomial,
    constant_of,
    content_of,
    fraction,
    number,
    parity,
)

_NAMES = RING.names()


def length(text: str) -> int:
    """Measure how hard a text is to read: spaces are free, and a division counts threefold."""
    return len(text) - text.count(" ") + 2 * text.count("/")


def shortest(texts: Iterable[str]) -> str:
    return min(texts, key=length)


def is_sum(text: str) -> bool:
    return text.startswith("-") or _has_outside_brackets(text, "+-")


def operand(text: str) -> str:
    return f"({text})" if is_sum(text) or _has_outside_brackets(text, "*/^") else text


def sum_of(terms: Iterable[str]) -> str:
    """Join terms with their signs. A positive term comes first, if there is one."""
    listed = list(terms) or ["0"]
    first = listed.pop(next((i for i, term in enumerate(listed) if not term.startswith("-")), 0))
    return first + "".join(f" - {t[1:]}" if t.startswith("-") else f" + {t}" for t in listed)


def product_of(weight: Fraction, factors: Iterable[str]) -> str:
    parts = [str(abs(weight.numerator))] * (abs(weight.numerator) != 1)
    parts += factors
    above = [f"({p})" if is_sum(p) else p for p in parts if not p.startswith("/")] or ["1"]
    below = [p for p in parts if p.startswith("/")]
    below += [f"/{weight.denominator}"] * (weight.denominator != 1)
    return "-" * (weight < 0) + "*".join(above) + "".join(below)


def power_of(base: str, exponent: Polynomial) -> str:
    return base if exponent == 1 else f"{operand(base)}^{operand(spelt(exponent))}"


def expanded(polynomial: Polynomial) -> str:
    return sum_of(
        product_of(fraction(c), (x if d == 1 else f"{x}^{d}" for x, d in factors if d))
        for monomial, c in polynomial.terms()
        for factors in [sorted(zip(_NAMES, monomial, strict=True), key=lambda p: p[0] == "n")]
    )


def spelt(polynomial: Polynomial) -> str:
    return _spelt(str(polynomial))


@lru_cache(1 << 14)
def _spelt(text: str) -> str:
    # The cache takes text, as flint's polynomials have no hash.
    polynomial = fmpq_mpoly(text, RING)
    return expanded(polynomial) if polynomial.total_degree() < 2 else shortest(_forms(polynomial))


def powers_of(
    weight: Fraction, exponents: Mapping[int, Polynomial], is_plain: bool = False
) -> tuple[Fraction, list[str]]:
    """A number and some factors, whose product is the weight times the primes to the exponents."""
    factors, left = [], {}
    for prime, exponent in sorted(exponents.items()):
        whole = int(constant_of(exponent))
        weight *= Fraction(prime) ** whole
        if rest := parity(exponent - whole) if prime < 0 else exponent - whole:
            if prime < 0:
                factors.append(power_of("-1", rest))
            else:
                left[prime] = rest
    options = [_each_alone(weight, bases) for bases in _regrouped(left)]
    if is_plain:
        options = [each for each in options if "/" not in product_of(*each)] or options
    weight, powers = min(options, key=lambda option: length(product_of(*option)))
    return weight, factors + powers


def _regrouped(exponents: dict[int, Polynomial]) -> Iterator[dict[Fraction, Polynomial]]:
    """Yield the powers as they are, and with the second exponent on a base such as 6 or 3/4."""
    plain = {Fraction(prime): exponent for prime, exponent in exponents.items()}
    yield plain
    if len(plain) > 1:
        (p, first), (q, second), *others = plain.items()
        for times in 1, -1, -2:
            changed = {p: first - times * second, q * p**times: second} | dict(others)
            yield {base: exponent for base, exponent in changed.items() if exponent}


def _each_alone(weight: Fraction, bases: dict[Fraction, Polynomial]) -> tuple[Fraction, list[str]]:
    factors = []
    for base, exponent in bases.items():
        held = _times_dividing(base, weight)
        options = [
            (weight / base**shift, text)
            for shift in dict.fromkeys((held, min(held, 0)))
            for text in _single(base, exponent + shift)
        ]
        weight, text = min(options, key=lambda option: length(product_of(option[0], [option[1]])))
        factors.append(text)
    return weight, factors


def _single(base: Fraction, exponent: Polynomial) -> Iterator[str]:
    yield power_of(str(base), exponent)
    yield "/" + power_of(str(base), -exponent)
    content = content_of(map(fraction, exponent.coeffs()))
    if content.denominator == 1 < content <= 4:
        yield power_of(str(base ** int(content)), exponent / int(content))


def _times_dividing(base: Fraction, weight: Fraction) -> int:
    times = 0
    while base.denominator == 1 and weight.numerator % base ** (times + 1) == 0:
        times += 1
    while base.denominator == 1 and weight.denominator % base ** (1 - times) == 0 and times <= 0:
        times -= 1
    return times


def _forms(polynomial: Polynomial) -> Iterator[str]:
    yield _factored(polynomial)
    yield expanded(polynomial)
    content = content_of(map(fraction, polynomial.coeffs()))
    if content != 1:
        yield product_of(content, [spelt(polynomial / number(content))])
    for variable in *INDICES, N:
        quotient, rest = divmod(polynomial, variable)
        if quotient and rest and len(quotient) > 1:
            yield sum_of([_factored(quotient * variable), spelt(rest)])


def _factored(polynomial: Polynomial) -> str:
    content, factors = polynomial.factor()
    ordered = sorted(factors, key=lambda factor: len(factor[0]))
    return product_of(fraction(content), (power_of(expanded(f), ZERO + e) for f, e in ordered))


@lru_cache(1 << 14)
def _has_outside_brackets(text: str, signs: str) -> bool:
    depth = 0
    for character in text:
        depth += (character == "(") - (character == ")")
        if not depth and character in signs:
            return True
    return False
