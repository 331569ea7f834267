"""Sums and products over a set of sizes, for generating functions.

A set is written as a few *runs* such as 2k - 1 or prime(k), each of which is added or taken away.
The term of a size s must be a multiple of x^s, and a factor must be 1 plus such a multiple.
It imports SymPy, so whatever only counts imports this late.
"""

from collections.abc import Callable, Iterator
from functools import wraps
from itertools import count, takewhile
from math import gcd
from typing import NamedTuple, ParamSpec, TypeAlias, TypeVar

import sympy
from sympy import Expr, Integer, factorial

from streamgen.names.amounts import Amount, Varying
from streamgen.names.aperiodic import Aperiodic
from streamgen.names.said import UncountableError
from streamgen.series.functions import K, X, prime

_P = ParamSpec("_P")
_T = TypeVar("_T")
Term: TypeAlias = Callable[[Expr], Expr]
_MOST_RUNS = 24
_MOST_SPELLED = 12
"""A longer range of sizes is not written out."""
_POLYNOMIALS: dict[str, Term] = {
    "a square": lambda k: k**2,
    "a cube": lambda k: k**3,
    "a fourth power": lambda k: k**4,
    "triangular": lambda k: k * (k + 1) / 2,
    "pentagonal": lambda k: k * (3 * k - 1) / 2,
    "hexagonal": lambda k: k * (2 * k - 1),
    "tetrahedral": lambda k: k * (k + 1) * (k + 2) / 6,
}
_SEQUENCES: dict[str, tuple[int, Term]] = {
    "prime": (1, prime),
    "a Fibonacci number": (2, sympy.fibonacci),
    "a factorial": (1, factorial),
    **{said: (1, term) for said, term in _POLYNOMIALS.items()},
}
"""Each rises strictly from this index on, through all the positive members of its set."""


class NoFormError(UncountableError):
    """There is no formula here, or none that a person could read."""


def or_none(derive: Callable[_P, _T]) -> Callable[_P, _T | None]:
    """Make a derivation give None where a set of sizes is too involved for it."""

    @wraps(derive)
    def tried(*args: _P.args, **kwargs: _P.kwargs) -> _T | None:
        try:
            return derive(*args, **kwargs)
        except UncountableError:
            return None

    return tried


class _Run(NamedTuple):
    """The sizes for `K` from `first` to `last`, each so many `times`."""

    times: Expr
    size: Expr
    first: int = 0
    last: Expr = Integer(0)

    def negated(self) -> "_Run":
        return self._replace(times=-self.times)


def sum_in(sizes: Amount, term: Term, least: int = 1, index: Expr = K) -> Expr:
    """Add up a term over the sizes from `least` on.

    >>> from streamgen.names.aperiodic import PRIME
    >>> sum_in(Amount.ODD & PRIME, lambda s: X**s)
    Sum(x**prime(k), (k, 2, oo))

    Raises:
        NoFormError: The set has no short formula. The same holds of all the functions here.
    """
    return _joined(sympy.Sum, sizes, least, index, lambda size, times: times * term(size))


def product_in(sizes: Amount, factor: Term, least: int = 1, index: Expr = K) -> Expr:
    """Multiply a factor over the sizes from `least` on.

    >>> product_in(~Amount.congruent([0], 5), lambda s: 1 / (1 - X**s))
    Product((1 - x**(5*k))/(1 - x**k), (k, 1, oo))
    """
    return _joined(sympy.Product, sizes, least, index, lambda size, times: factor(size) ** times)


def ordinary(sizes: Amount, at: Expr = X, least: int = 1, index: Expr = K) -> Expr:
    """The sum of `at`^s, which is rational if the sizes repeat.

    >>> ordinary(Amount.ODD), ordinary(~Amount.TWO, least=0)
    (x/(1 - x**2), -x**2 + 1/(1 - x))
    """
    if isinstance(sizes, Aperiodic):
        rest = _complement(sizes, least)
        if rest is None:
            return sum_in(sizes, lambda s: at**s, least, index)
        return ordinary(sizes.usual, at, least) - sum_in(rest, lambda s: at**s, least, index)
    sizes = _from(sizes, least)
    if sizes.is_finite:
        if len(sizes.members) > _MOST_SPELLED and sizes.bounds:
            return (at ** min(sizes.members) - at**sizes.start) / (1 - at)
        return sympy.Add(*(at**s for s in sizes.members))
    firsts, odd_ones = _classes(sizes)
    endless = sympy.Add(*(at**s for s in firsts)) / (1 - at**sizes.period)
    return endless + sympy.Add(*(sign * at**s for sign, s in odd_ones))


def exponential(sizes: Amount, at: Expr = X, least: int = 1, index: Expr = K) -> Expr:
    """The sum of `at`^s/s!.

    >>> exponential(Amount.EVEN), exponential(Amount.compared(">=", 2))
    (cosh(x) - 1, -x + exp(x) - 1)
    """
    whole = {Amount.ANY: sympy.exp, Amount.EVEN: sympy.cosh, Amount.ODD: sympy.sinh}
    closed = whole.get(_in_the_end(sizes) or Amount.EMPTY)
    return _corrected(sizes, closed and closed(at), 0, lambda s: at**s / factorial(s), least, index)


def logarithmic(sizes: Amount, at: Expr = X, index: Expr = K) -> Expr:
    """The sum of `at`^s/s over the positive sizes.

    >>> logarithmic(~Amount.ONE)
    -x - log(1 - x)
    """
    closed = None
    if usual := _in_the_end(sizes):
        multiples = Amount.congruent([0], usual.period)
        of_multiples = -sympy.log(1 - at**usual.period) / usual.period
        closed = {multiples: of_multiples, ~multiples: -sympy.log(1 - at) - of_multiples}.get(usual)
    return _corrected(sizes, closed, 1, lambda s: at**s / s, 1, index)


def progression(sizes: Amount) -> tuple[int, int]:
    """The first size and the step, where the positive sizes are an endless progression."""
    if not isinstance(sizes, Aperiodic):
        firsts, odd_ones = _classes(_from(sizes, 1))
        if len(firsts) == 1 and not odd_ones:
            return firsts[0], sizes.period
    raise NoFormError("the sizes are no progression")


def _corrected(
    sizes: Amount, closed: Expr | None, first: int, term: Term, least: int, index: Expr
) -> Expr:
    """Put right a `closed` sum, which is over the whole residue classes from `first` on."""
    usual = _in_the_end(sizes)
    if closed is None or usual is None or sizes.start > _MOST_RUNS:
        return sum_in(sizes, term, least, index)
    own = _from(sizes, least)
    signs = (((s in own) - (s in usual), s) for s in range(first, own.start))
    return closed + sympy.Add(*(sign * term(Integer(s)) for sign, s in signs))


def _in_the_end(sizes: Amount) -> Amount | None:
    """The residue classes that an endless set agrees with at last, if it repeats."""
    if isinstance(sizes, Aperiodic | Varying) or sizes.is_finite:
        return None
    return Amount.where(lambda s: s + sizes.start * sizes.period in sizes, 0, sizes.period)


def _from(sizes: Amount, least: int) -> Amount:
    if isinstance(sizes, Varying):
        raise NoFormError("the sizes depend on n")
    return sizes & Amount.compared(">=", least)


def _complement(sizes: Aperiodic, least: int) -> Amount | None:
    """What a set such as the nonprimes lacks of its usual amount."""
    if sizes.is_denied or sizes.known[1:] or sizes.known[0][1]:
        return None
    return Aperiodic(_from(sizes.usual, least), ((sizes.known[0][0], True),), False)


def _classes(sizes: Amount) -> tuple[list[int], list[tuple[int, int]]]:
    """The first size of each endless residue class, and the sizes to add or take away besides."""
    period, endless = sizes.period, [s for s in sorted(sizes.members) if s >= sizes.start]
    firsts = [next(s for s in range(e % period, e + 1, period) if s in sizes) for e in endless]
    covered = {s for first in firsts for s in range(first, sizes.start, period)}
    signs = (((s in sizes) - (s in covered), s) for s in range(sizes.start))
    return sorted(firsts), [(sign, s) for sign, s in signs if sign]


def _joined(
    over: type[Expr], sizes: Amount, least: int, index: Expr, part: Callable[[Expr, Expr], Expr]
) -> Expr:
    """Runs over the same indexes share one sign."""
    join = sympy.Add if over is sympy.Sum else sympy.Mul
    if len(runs := list(_runs(sizes, least))) > _MOST_RUNS:
        raise NoFormError("the sizes are too many to write")
    by_range: dict[tuple[int, Expr], list[Expr]] = {}
    for times, size, first, last in runs:
        own = part(size.xreplace({K: index}), times.xreplace({K: index}))
        by_range.setdefault((first, last), []).append(own)
    single = by_range.pop((0, Integer(0)), [])
    left = {ends: join(*own) for ends, own in by_range.items() if join(*own) != join.identity}
    return join(*single, *(over(own, (index, *ends)) for ends, own in left.items()))


def _runs(sizes: Amount, least: int) -> Iterator[_Run]:
    if isinstance(sizes, Aperiodic):
        return _aperiodic_runs(sizes, least)
    own = _from(sizes, least)
    plain = list(_periodic_runs(own))
    if own.is_finite:
        return iter(plain)
    everything, lacking = Amount.compared(">=", least), _from(~sizes, least)
    other = [*_periodic_runs(everything), *map(_Run.negated, _periodic_runs(lacking))]
    return iter(other if len(other) < len(plain) else plain)


def _periodic_runs(sizes: Amount) -> Iterator[_Run]:
    """A class is written as 5k - 4 from k = 1 on, not as 5k + 1 from 0 on."""
    if sizes.is_finite and sizes.bounds and len(sizes.members) > _MOST_SPELLED:
        yield _Run(Integer(1), K, min(sizes.members), Integer(sizes.start - 1))
        return
    firsts, odd_ones = _classes(sizes)
    for first in firsts:
        start = -(-first // sizes.period)
        yield _Run(Integer(1), sizes.period * (K - start) + first, start, sympy.oo)
    yield from (_Run(Integer(sign), Integer(size)) for sign, size in odd_ones)


def _aperiodic_runs(sizes: Aperiodic, least: int) -> Iterator[_Run]:
    if sizes.known[1:]:
        raise NoFormError("the sizes are in several sets at once")
    [(known, is_in)], usual = sizes.known, _from(sizes.usual, max(least, 1))
    yield from [_Run(Integer(1), Integer(0))] * (not least and 0 in sizes)
    if sizes.is_denied:
        yield from _runs(Amount.ANY, max(least, 1))
        yield from map(_Run.negated, _runs(~sizes, max(least, 1)))
    elif known.said == "squarefree":
        for run in _runs(usual, 1):
            is_free = sympy.mobius(run.size) ** 2
            yield run._replace(times=run.times * (is_free if is_in else 1 - is_free))
    elif (rest := _complement(sizes, max(least, 1))) is not None:
        yield from _runs(usual, 1)
        yield from map(_Run.negated, _runs(rest, 1))
    else:
        first, term = _sequence(known.said, known.base)
        for run in _periodic_runs(_indexes(known.said, first, term, usual)):
            yield run._replace(size=term(run.size))


def _sequence(said: str, base: int) -> tuple[int, Term]:
    if base:
        return 0, lambda k: base**k
    if said not in _SEQUENCES:
        raise NoFormError(f"there is no formula for a number that is {said}")
    return _SEQUENCES[said]


def _indexes(said: str, first: int, term: Term, usual: Amount) -> Amount:
    """The indexes at which a sequence is in a set that repeats.

    A polynomial with the denominator 6 repeats after 6 periods. A prime past the period is
    prime to it.
    """
    period = usual.period
    units = {r + period * usual.start in usual for r in range(period) if gcd(r, period) == 1}
    if period > 1 and said not in _POLYNOMIALS and (said != "prime" or len(units) > 1):
        raise NoFormError(f"there is no formula for the residues of a number that is {said}")
    early = takewhile(lambda k: term(Integer(k)) <= usual.span, count(first))
    return Amount.where(
        lambda k: k >= first and int(term(Integer(k))) in usual,
        first + len(list(early)),
        6 * period if said in _POLYNOMIALS else 1,
    )
