"""The generating functions of words up to a symmetry, by Burnside's lemma.

A rotation of order d fixes words that are d pieces, each spelled by the first. Those of length dm
number r(m), with a rational generating function. So the rotations add up to the sum over d of
phi(d)/d G(x^d), where G is the sum of r(m) x^m/m. For all walks round a matrix M that is
-log det(I - xM). What the reflections fix is rational, and Möbius inversion keeps the primitive.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cache
from math import factorial, gcd, prod

import sympy
from flint import fmpq, fmpq_poly
from sympy import Expr, S, mobius, totient
from sympy.integrals.rationaltools import ratint_ratpart

from streamgen.automata import minimal
from streamgen.automata.machines import Automaton, Machine
from streamgen.automata.monoids import Plain
from streamgen.automata.orbits import Orbits, count_orbits, cycle_length, cycle_types
from streamgen.automata.transfer import Balance, states_beside, states_of, word_rows
from streamgen.counting.recurrence.fitting import shortest
from streamgen.counting.recurrence.writing import quotient_of
from streamgen.divisors import divisors, moebius
from streamgen.rows import total_of
from streamgen.series.functions import K, Series, X, sum_over
from streamgen.series.polya.fractions import size_of
from streamgen.series.polya.systems import UnwieldyError
from streamgen.series.rational import quotient

_METHOD = "Burnside's lemma and the transfer-matrix method"
_MOST_STATES, _MOST_ORDER, _MOST_ROTATIONS, _MOST_RENAMED, _MOST_SIZE = 100, 450, 130, 6, 260
_Renaming = tuple[int, ...]


def of_orbits(automaton: Automaton, letters: int, orbits: Orbits) -> Series | None:
    """The symmetries must keep the language.

    >>> from array import array
    >>> from streamgen.series.printing import text_of
    >>> text_of(of_orbits(array("i", (1, 0, 0)).tobytes(), 2, Orbits(rotates=True)))
    '-(Sum_{k>=1} phi(k)/k*log(1 - 2*x^k))'
    """
    with suppress(UnwieldyError):
        if size_of(value := _Burnside(automaton, letters, orbits).whole()) <= _MOST_SIZE:
            return Series(value, method=_METHOD)
    return None


def of_necklace_total(automaton: Automaton, letters: int, machine: Machine) -> Series | None:
    """Add up over necklaces what a finite machine finds, if d copies have d times as much."""
    with suppress(UnwieldyError):
        if _Burnside(automaton, letters, Orbits(rotates=True)).is_kept_by_powers:
            free = Balance((0,) * letters)
            order = 2 * states_beside(automaton, machine, letters)
            totals = _rational(
                lambda n: map(total_of, word_rows(automaton, machine, free, n)), order
            )
            return Series(_over_copies(totient(K), _divided(totals), 1), method=_METHOD)
    return None


class _Burnside:
    def __init__(self, automaton: Automaton, letters: int, orbits: Orbits) -> None:
        if orbits.is_palindrome:
            automaton = minimal.intersection(
                automaton, minimal.mirrored(automaton, letters), letters
            )
        if states_of(automaton, letters) > _MOST_STATES or orbits.renames * letters > _MOST_RENAMED:
            raise UnwieldyError
        self._automaton, self._letters, self._orbits = automaton, letters, orbits
        self._monoid, self._same = Plain(automaton, letters), tuple(range(letters))
        self._classes = list(cycle_types(letters)) if orbits.renames else [(1, self._same)]
        if len(self._monoid.maps) > _MOST_ORDER:
            raise UnwieldyError
        self._spelled = cache(self._by_first_pieces)

    def whole(self) -> Expr:
        orbits = self._orbits
        is_lyndon = orbits == Orbits(rotates=True, is_primitive=True)
        if orbits.is_primitive and not (is_lyndon or self.is_kept_by_powers):
            raise UnwieldyError
        rest = self._rational_part() if orbits.reverses or not orbits.rotates else S.Zero
        rest = _over_copies(mobius(K), rest, 1) if orbits.is_primitive else rest
        if not orbits.rotates:
            return rest
        return self._rotations() / (1 + orbits.reverses) + rest / 2

    @property
    def is_kept_by_powers(self) -> bool:
        """Whether a word passes just if its powers do."""
        return len(set(self._by_order(self._same)[0])) == 1

    def _rational_part(self) -> Expr:
        """Without rotations it is everything. With them, it is twice what the reflections add.

        For each renaming, what is fixed follows the maps of the words of length n and of n/2.
        """
        orbits = self._orbits._replace(is_primitive=False)

        def terms(count: int) -> Iterable[int]:
            own = count_orbits(self._automaton, self._letters, orbits, count)
            if not orbits.rotates:
                return own
            turned = count_orbits(
                self._automaton, self._letters, orbits._replace(reverses=False), count
            )
            return (2 * both - one for both, one in zip(own, turned, strict=True))

        return _rational(
            terms, (3 - orbits.rotates) * len(self._monoid.maps) * len(self._classes) + 2
        )

    def _rotations(self) -> Expr:
        """G depends on d. Past some d it goes by gcd(d, period), so it is a sum over divisors q."""
        orbits = self._orbits
        by_divisor: dict[int, Expr] = defaultdict(lambda: S.Zero)
        total, weight = S.Zero, mobius if orbits.is_primitive else totient
        for size, renaming in self._classes:
            share = S(size) / (factorial(self._letters) if orbits.renames else 1)
            fixed, period = self._by_order(renaming)
            own = [self._spelled(*each) for each in fixed]
            late = {d % period: g for d, g in enumerate(own, 1)}
            if any(g != late[gcd(d, period) % period] for d, g in late.items()):
                raise UnwieldyError
            for q in divisors(period):
                by_divisor[q] += share * sum(
                    moebius(q // e) * late[e % period] for e in divisors(q)
                )
            for d, g in enumerate(own, 1):
                total += share * weight(d) * (g - late[d % period]).xreplace({X: X**d}) / d
        if orbits.is_primitive and orbits.renames and total != 0:
            raise UnwieldyError
        for q, g in by_divisor.items():
            own_weight = weight(q * K) / (q * K)
            if orbits.is_primitive and orbits.renames:
                # Over dc = qk, mu(c) phi(d)/d adds up to phi(q) mu(k)/(qk) if gcd(k, q) = 1.
                root = prod(sympy.primefactors(q))
                own_weight = totient(q) * mobius(root) * mobius(root * K) / (q * K)
            if q == 1:
                closed, g = _without_periodic(g, orbits.is_primitive)
                total += closed
            total += _over_copies(own_weight, g, q)
        return total

    def _by_order(self, renaming: _Renaming) -> tuple[list[tuple[_Renaming, frozenset[int]]], int]:
        """Say which first pieces a rotation of order d = 1, 2, … allows, and the last ones' period.

        An entry has the letters that d renamings restore, and the maps of the pieces that pass.
        """
        monoid, images = self._monoid, self._monoid.images(renaming, False)
        ends = [(0, at) for at in range(len(monoid.maps))]
        lengths = [cycle_length(renaming, letter) for letter in self._same]
        seen: dict[object, int] = {}
        fixed: list[tuple[_Renaming, frozenset[int]]] = []
        for d in range(1, _MOST_ROTATIONS):
            ends = [(monoid.maps[at][state], images[at]) for state, at in ends]
            turns = tuple(d % length for length in lengths)
            if (first := seen.setdefault((tuple(ends), turns), d)) < d:
                return fixed, d - first
            passing = (at for at, (end, _) in enumerate(ends) if monoid.passing(1, [(end,)], 1))
            fixed.append((tuple(a for a in self._same if not turns[a]), frozenset(passing)))
        raise UnwieldyError

    def _by_first_pieces(self, alphabet: _Renaming, passing: frozenset[int]) -> Expr:
        def terms(count: int) -> Iterator[int]:
            for m in range(1, count + 1):
                yield sum(k for at, k in self._monoid.ways(alphabet, m, 1).items() if at in passing)

        return _divided(_rational(terms, len(self._monoid.maps)))


def _rational(terms: Callable[[int], Iterable[int]], order: int) -> Expr:
    """The function of terms from n = 1 that a transfer matrix with so many states gives."""
    if order > _MOST_ORDER:
        raise UnwieldyError
    known = list(terms(2 * order + 1))
    if not any(known):
        return S.Zero
    if not (fit := shortest(known, order)):
        raise UnwieldyError
    return quotient(*quotient_of(fit, known))


def _over_copies(weight: Expr, function: Expr, step: int) -> Expr:
    """Sum weight(k) f(x^(step k)), with any number in front."""
    if function == 0:
        return S.Zero
    number, rest = function.as_content_primitive()
    scale, weight = weight.as_coeff_Mul()
    if rest.could_extract_minus_sign():
        number, rest = -number, -rest
    return number * scale * sum_over(K, 1, weight * rest.xreplace({X: X ** (step * K)}))


def _without_periodic(function: Expr, is_primitive: bool) -> tuple[Expr, Expr]:
    """Do the sum for each logarithm of a cyclotomic polynomial, and give what is left.

    Such a polynomial is a quotient of factors 1 - x^d. Each stands for the powers of one word.
    """
    closed = S.Zero
    for log in function.atoms(sympy.log):
        if order := _polynomial(log.args[0]).numer().is_cyclotomic() or int(log.args[0] == 1 - X):
            words = {d: X**d if is_primitive else X**d / (1 - X**d) for d in divisors(order)}
            closed -= function.coeff(log) * sum(moebius(order // d) * words[d] for d in words)
            function = function.subs(log, 0)
    return quotient(*sympy.fraction(sympy.together(closed))) if closed != 0 else closed, function


def _divided(function: Expr) -> Expr:
    """From Σ r(m) x^m to Σ r(m) x^m/m, if that needs only logarithms of rational polynomials.

    >>> _divided(X / (1 - X) + X / (1 - X) ** 2)
    x/(1 - x) - log(1 - x)
    """
    top, bottom = (sympy.Poly(each, X) for each in sympy.fraction(sympy.cancel(function / X)))
    whole, top = top.to_field().div(bottom)
    rational, rest = ratint_ratpart(top, bottom, X) if not bottom.is_sqf else (S.Zero, top / bottom)
    rational = sympy.together(whole.integrate().as_expr() + rational - rational.subs(X, 0))
    total = quotient(*sympy.fraction(rational)) if rational != 0 else S.Zero
    above, below = map(_polynomial, sympy.fraction(sympy.cancel(rest)))
    for factor, _ in below.factor()[1]:
        residue = above * below.derivative().xgcd(factor)[1] % factor
        if residue.degree() > 0:
            raise UnwieldyError
        unit = (sympy.Rational(str(c / factor[0])) * X**n for n, c in enumerate(factor.coeffs()))
        total += sympy.Rational(str(residue[0])) * sympy.log(sympy.Add(*unit))
    return total


def _polynomial(expression: Expr) -> fmpq_poly:
    rising = sympy.Poly(expression, X).all_coeffs()[::-1]
    return fmpq_poly([fmpq(each.p, each.q) for each in rising])
