"""Each way in which a query may come from one of our sequences, undone.

The query is b, and the sequence that is sought is a.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import accumulate, pairwise
from math import comb, factorial, gcd
from typing import NamedTuple, TypeAlias

from store.queries.pasted import Terms
from streamgen.logic.numerals import to_decimal
from streamgen.oeis import convolutions
from streamgen.oeis.presenting import linear

_Wording: TypeAlias = Callable[[int, Sequence[int]], str | None]
_Undone: TypeAlias = tuple[Sequence[int | Fraction | None], _Wording, bool]

_MOST_CONSTANT = 12
_EVEN_LARGER = 10**6
"""A constant past this is not worth a line of text."""


class Preimage(NamedTuple):
    terms: Terms
    """What a would have to be."""
    wording: _Wording
    """How b comes from a, given the n of the first of `terms`, and a. None if not at that n."""
    has_constant: bool = False
    """Whether the transform has a constant to choose, and so fits by chance more often."""


def preimages(query: Sequence[int]) -> Iterator[Preimage]:
    """Undo each transform, and give the results that could be counts, the plainest first."""
    unsigned = [abs(term) for term in query]
    seen: set[Terms] = set()
    for given in dict.fromkeys((tuple(unsigned), tuple(query))):
        for values, wording, has_constant in _undone(given):
            if all(v is None or (v >= 0 and v.denominator == 1) for v in values):
                terms = tuple(None if value is None else int(value) for value in values)
                if given != tuple(query):
                    wording = partial(_with_signs, wording, query)
                if terms not in seen:
                    seen.add(terms)
                    yield Preimage(terms, wording, has_constant)


def _undone(b: Sequence[int]) -> Iterator[_Undone]:
    yield b, _from("a(n)"), False
    yield [each for term in b for each in (term, None)][:-1], _bisection, False
    for first, place in enumerate(("first", "second")):
        yield b[first::2], _from(f"a(n) at every second place, from your {place} term and"), False
    common = gcd(*b)
    for c in sorted({common, *range(2, _MOST_CONSTANT + 1)} - {0, 1}, reverse=True):
        if common % c == 0 and c < _EVEN_LARGER:
            yield [term // c for term in b], _from(f"{c}*a(n)"), c != common
    yield [after - before for before, after in pairwise(b)], partial(_sums, b[0]), False
    for first in range(3):
        yield list(accumulate(b, initial=first)), _from("a(n+1) - a(n)"), first != 1
    for c in range(2, _MOST_CONSTANT + 1):
        yield [term * c for term in b], _from(f"a(n)/{c}"), True
    for c in sorted(
        {*range(-_MOST_CONSTANT, _MOST_CONSTANT + 1), b[0], b[0] - 1, b[0] - 2}, key=abs
    ):
        if 0 < abs(c) < _EVEN_LARGER:
            yield [term - c for term in b], _from(f"a(n) {'+-'[c < 0]} {abs(c)}"), True
    yield from _by_index(b)
    yield from _by_convolution(b)


def _by_index(b: Sequence[int]) -> Iterator[_Undone]:
    factors: dict[str, Callable[[int], int]] = {"n!": factorial, "2^n": (2).__pow__}
    for name, factor in factors.items():
        for offset in 1, 0, 2:
            pairs = [(term, factor(n)) for n, term in enumerate(b, offset)]
            yield [Fraction(t, f) for t, f in pairs], _at(f"{name}*{{}}", offset), False
            yield [t * f for t, f in pairs], _at(f"{{}}/{name}", offset), False


def _by_convolution(b: Sequence[int]) -> Iterator[_Undone]:
    for name, sign in ("binomial", -1), ("inverse binomial", 1):
        yield _binomial(b, sign), partial(_of_all, name, b[0]), False
        yield (
            _binomial([0, *b], sign)[1:],
            _exactly(f"the {name} transform of a, from n = 1"),
            False,
        )
    for given in (b, b[1:]) if b[0] == 1 else (b,):
        lead = "" if given is b else "1, and then "
        for name, values in (
            ("Euler", convolutions.inverse_euler_transform(given)),
            ("inverse Euler", convolutions.euler_transform(given)),
            ("exp", convolutions.log_transform(given)),
            ("log", convolutions.exp_transform(given)),
        ):
            yield values, _exactly(f"{lead}the {name} transform of a, from n = 1"), False


def _binomial(b: Sequence[int], sign: int) -> list[int]:
    return [sum(sign ** (n - k) * comb(n, k) * b[k] for k in range(n + 1)) for n in range(len(b))]


def _from(formula: str) -> _Wording:
    comma = "," * (not formula.endswith("and"))
    return lambda start, _: f"{formula}{comma} from n = {start}"


def _at(formula: str, offset: int) -> _Wording:
    def wording(start: int, _: Sequence[int]) -> str | None:
        term = f"a({linear(1, start - offset).replace(' ', '')})"
        return f"{formula.format(term)}, from n = {offset}" if abs(start - offset) < 2 else None

    return wording


def _exactly(text: str) -> _Wording:
    return lambda start, _: text if start == 1 else None


def _of_all(name: str, first: int, start: int, _: Sequence[int]) -> str | None:
    if start == 0:
        return f"the {name} transform of a, from n = 0, with a(0) = {to_decimal(first)}"
    return f"the {name} transform of a(n+1), from n = 0" if start == 1 else None


def _bisection(start: int, _: Sequence[int]) -> str:
    return f"a({'2n-1' if start % 2 else '2n'}), from n = {(start + 1) // 2}"


def _sums(first: int, start: int, a: Sequence[int]) -> str | None:
    if start < 1:
        return None
    constant = first - sum(a[: start - 1])
    extra = f" {'+-'[constant < 0]} {to_decimal(abs(constant))}" if constant else ""
    return f"the partial sums a(1) + ... + a(n){extra}, from n = {start - 1}"


def _with_signs(
    wording: _Wording, query: Sequence[int], start: int, a: Sequence[int]
) -> str | None:
    signs = {(term < 0) ^ (place % 2) for place, term in enumerate(query) if term}
    how = "with alternating signs" if len(signs) == 1 else "up to signs"
    how = "negated" if max(query) <= 0 else how
    return (text := wording(start, a)) and f"{text}, {how}"
