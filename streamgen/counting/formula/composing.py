"""Writing addends as one formula, with the indices that read best and as few sums as possible."""

import re
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice, permutations
from math import factorial
from typing import NamedTuple

from streamgen.counting.formula.addends import (
    FLAT,
    INDICES,
    SIZES,
    ZERO,
    Addend,
    Base,
    N,
    Polynomial,
    constant_of,
    content_of,
    fraction,
    number,
    raise_to,
    slope,
    with_sizes,
)
from streamgen.counting.formula.spelling import (
    expanded,
    is_sum,
    length,
    power_of,
    powers_of,
    product_of,
    shortest,
    spelt,
    sum_of,
)

_ONE = Fraction(1)
_TRIED = 3
"""How many choices of indices are tried for an addend, and powers of 2 for a common factor."""


class _Range(NamedTuple):
    ways: str
    """The binomial coefficient."""
    limits: str


class _Term(NamedTuple):
    ranges: tuple[_Range, ...]
    """The sums around it, outermost first."""
    weight: Fraction
    factors: list[str]


class _Summand(NamedTuple):
    """One summand of the base of a power."""

    weight: Fraction
    exponents: dict[int, Polynomial]
    factors: list[str]


class _Indexed(NamedTuple):
    """An addend whose sizes are written in n and the indices of its sums."""

    ranges: tuple[_Range, ...]
    weight: Fraction
    exponents: dict[int, Polynomial]
    powers: list[tuple[list[_Summand], Polynomial]]
    factors: list[str]

    def term(self, twos: Polynomial = ZERO) -> _Term:
        """Divide by 2^`twos`, and move powers of 2 into a base where that is shorter."""
        best = self._replace(exponents=_doubled(self.exponents, -twos))
        for at, (summands, exponent) in enumerate(self.powers):
            quotient = best.exponents[2] // exponent
            options = [best]
            for moved in quotient, number(constant_of(quotient)), number(-1):
                if moved and all(c.q == 1 for c in moved.coeffs()):
                    base = [s._replace(exponents=_doubled(s.exponents, moved)) for s in summands]
                    if not all(_is_whole(each.exponents[2]) for each in base):
                        continue
                    powers = [*best.powers[:at], (base, exponent), *best.powers[at + 1 :]]
                    exponents = _doubled(best.exponents, -moved * exponent)
                    options.append(best._replace(exponents=exponents, powers=powers))
            best = min(options, key=lambda option: _length(option.as_it_is()))
        return best.as_it_is()

    def as_it_is(self) -> _Term:
        weight, primes = powers_of(self.weight, self.exponents)
        powers = [power_of(_written(base), exponent) for base, exponent in self.powers]
        return _Term(self.ranges, weight, primes + powers + self.factors)


def compose(addends: list[Addend]) -> str:
    """Write the formula, which holds wherever n exceeds the elements that any addend places."""
    choices = [
        sorted(_indexed(addend), key=lambda option: _length(option.as_it_is()))[:_TRIED]
        for addend in addends
        if addend.free
    ]
    commons = {"0": ZERO}
    for option in (options[0] for options in choices if len(choices) > 1):
        twos = option.exponents.get(2, ZERO).subs(dict.fromkeys("kji", 0))
        commons.setdefault(str(twos), twos - number(constant_of(twos)))

    def over(twos: Polynomial) -> str:
        terms = [min((each.term(twos) for each in options), key=_length) for options in choices]
        return product_of(_ONE, [power_of("2", twos), _total(terms)]) if twos else _total(terms)

    text = shortest(map(over, islice(commons.values(), 1 + _TRIED)))
    return _tight(text) if "Sum" in text else text


def _doubled(exponents: dict[int, Polynomial], times: Polynomial) -> dict[int, Polynomial]:
    return exponents | {2: exponents.get(2, ZERO) + times}


def _is_whole(exponent: Polynomial) -> bool:
    """Whether a linear exponent is not negative where one group has nearly all the elements."""
    ends = ({"n": 9, "k": 0, "j": 0, "i": 0} | {name: 9} for name in "nkji")
    return all(constant_of(exponent.subs(end)) >= -1 for end in ends)


def _length(term: _Term) -> int:
    return length(product_of(term.weight, term.factors))


def _written(base: list[_Summand]) -> str:
    terms = ((powers_of(each.weight, each.exponents, True), each.factors) for each in base)
    return sum_of(product_of(weight, factors + powers) for (weight, powers), factors in terms)


def _total(terms: list[_Term], indices: str = "kji") -> str:
    """Terms with the same outermost range go under one sum sign, and last."""
    parts = [(term.weight, term.factors) for term in terms if not term.ranges]
    parts.sort(key=lambda part: (not part[1], "^" not in "".join(part[1])))
    for outer in dict.fromkeys(term.ranges[0] for term in terms if term.ranges):
        inner = [t._replace(ranges=t.ranges[1:]) for t in terms if t.ranges[:1] == (outer,)]
        weight = content_of(t.weight for t in inner) * (
            1 if max(t.weight for t in inner) > 0 else -1
        )
        shared = [f for f in inner[0].factors if all(f in t.factors for t in inner)]
        shared = [factor for factor in shared if not _mentions(factor, indices[1:])]
        rest = [
            _Term(t.ranges, t.weight / weight, [f for f in t.factors if f not in shared])
            for t in inner
        ]
        outside = [factor for factor in shared if not _mentions(factor, indices[0])]
        inside = [factor for factor in shared if factor not in outside]
        if (total := _total(rest, indices[1:])) != "1":
            inside.append(total[1:] if total.startswith("1/") and not is_sum(total) else total)
        body = product_of(_ONE, [outer.ways, *inside])
        parts.append((weight, [*outside, f"Sum({body}, {outer.limits})"]))
    return sum_of(product_of(*part) for part in parts)


def _mentions(text: str, indices: str) -> bool:
    return not set(re.findall("[a-z]+", text)).isdisjoint(indices)


def _indexed(addend: Addend) -> Iterator[_Indexed]:
    """Yield each choice of the groups that get an index. The last takes the other elements."""
    only_pairs = set(addend.free.values()) == {"pairs"}
    for *counted, last in permutations(addend.free):
        if addend.free[last] == "pairs" and not only_pairs:
            continue
        left, sizes, ranges, factors = N - addend.placed, {}, [], []
        for group, index in zip(counted, INDICES, strict=False):
            step = 2 if addend.free[group] == "pairs" else 1
            sizes[group] = step * index
            most = (
                expanded(left)
                if step == 1
                else f"floor({product_of(Fraction(1, 2), [expanded(left)])})"
            )
            ways = f"binomial({expanded(left)}, {expanded(step * index)})"
            ranges.append(_Range(ways, f"({index}, 0, {most})"))
            left -= step * index
        sizes[last] = left
        for group, structure in addend.free.items():
            if structure == "permutation":
                factors.append(f"factorial({expanded(sizes[group])})")
            elif structure == "pairs":
                factors += [f"Mod({expanded(left + 1)}, 2)"] * (group == last)
                factors.append(f"factorial2({expanded(sizes[group] - 1)})")
        yield _with_powers(_Indexed(tuple(ranges), addend.weight, {}, [], factors), addend, sizes)


def _with_powers(indexed: _Indexed, addend: Addend, sizes: dict[int, Polynomial]) -> _Indexed:
    """Powers of equal bases are joined, and a difference takes in its power of -1."""
    exponents, plain = dict(addend.exponents), dict[str, Polynomial]()
    sums: dict[str, tuple[list[_Summand], Polynomial]] = {}
    choices = number(Fraction(1, factorial(addend.placed)))
    for i in range(addend.placed):
        choices *= N - i
    for base, exponent in [({FLAT: choices}, number(1)), *addend.powers]:
        if list(base) == [FLAT]:
            content, parts = _factors(with_sizes(base[FLAT], sizes))
            raise_to(exponents, content, exponent)
            for text, times in parts:
                plain[text] = plain.get(text, ZERO) + times * with_sizes(exponent, sizes)
            continue
        sign = exponents.get(-1, ZERO)
        is_flipped = (
            exponent in SIZES
            and slope(sign, SIZES.index(exponent)) == 1
            and any(each.leading_coefficient() < 0 for each in base.values())
            and [other for other, _ in addend.powers].count(base) == 1
        )
        exponents[-1] = sign - exponent if is_flipped else sign
        summands = _summands(base, sizes, -1 if is_flipped else 1)
        _, earlier = sums.get(text := _written(summands), (summands, ZERO))
        sums[text] = summands, earlier + with_sizes(exponent, sizes)
    return indexed._replace(
        exponents={prime: with_sizes(each, sizes) for prime, each in exponents.items()},
        powers=list(sums.values()),
        factors=[power_of(text, e) for text, e in plain.items() if e] + indexed.factors,
    )


def _factors(polynomial: Polynomial) -> tuple[Fraction, list[tuple[str, int]]]:
    """Factor a polynomial, and write three or more consecutive factors as a binomial."""
    content, factors = polynomial.factor()
    if len(factors) > 2 and all(times == 1 for _, times in factors):
        top = max((factor for factor, _ in factors), key=constant_of)
        if all(any(top - i == factor for factor, _ in factors) for i in range(len(factors))):
            text = f"binomial({expanded(top)}, {len(factors)})"
            return fraction(content) * factorial(len(factors)), [(text, 1)]
    return fraction(content), [(spelt(factor), int(times)) for factor, times in factors]


def _summands(base: Base, sizes: dict[int, Polynomial], sign: int) -> list[_Summand]:
    found = []
    for ratios in sorted(base, reverse=True):
        exponents: dict[int, Polynomial] = {}
        for group, size in sizes.items():
            raise_to(exponents, ratios[group], size)
        content, parts = _factors(with_sizes(base[ratios], sizes))
        found.append(
            _Summand(sign * content, exponents, [power_of(t, number(e)) for t, e in parts])
        )
    return found


def _tight(text: str) -> str:
    """Drop the spaces in exponents and arguments, as the OEIS does in a long formula."""
    tight, out = [False], []
    for at, character in enumerate(text):
        if character == "(":
            before = text[:at]
            is_argument = before[-1:].isalnum() and not before.endswith("Sum")
            tight.append(tight[-1] or is_argument or before.endswith(("^", ", ")))
        elif character == ")":
            tight.pop()
        out.append("" if character == " " and tight[-1] else character)
    return "".join(out)
