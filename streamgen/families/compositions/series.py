"""The generating functions of compositions.

If S(x) is the sum of x^s over the sizes that a part may have, those in a row have 1/(1 - S(x)).
The other forms are its relatives, and `marks` puts the conditions in as weights.
"""

from collections.abc import Callable, Sequence
from math import gcd

import sympy
from sympy import Expr

from streamgen.divisors import divisors
from streamgen.families.compositions.restrictions import Adjacent, More, OnParts, Sizes, Special
from streamgen.families.compositions.species import Arranged
from streamgen.families.compositions.statistics import Other, SumOf, What
from streamgen.families.compositions.traits import COPRIME, DISTINCT, PALINDROMIC, Trait
from streamgen.families.words.steps import EQUAL, FALL, RISE
from streamgen.names.amounts import Amount
from streamgen.restrictions import part_series
from streamgen.restrictions.leads import AT_LEAST_AS_MANY
from streamgen.restrictions.marks import (
    ALL_PARTS,
    PARTS,
    SIZE,
    UNITS,
    Alike,
    Conditions,
    Marks,
    Things,
    U,
    by_marks,
    joined,
    only_sizes,
    positive,
    sized,
)
from streamgen.restrictions.part_series import Beside, by_extreme, finished, periodic
from streamgen.restrictions.size_sums import NoFormError, or_none, ordinary, sum_in
from streamgen.series.functions import J, K, Series, X, sum_over
from streamgen.series.tidying import tidied

_LEVELS, _RISES, _FALLS, _NOT_STRICT = "levels", "rises", "falls", "breaches of a strict order"
_LARGEST = 2
_AROUND_AN_EXTREME: dict[str, Callable[[Beside], Expr]] = {
    "unimodal": lambda at: (
        X**at.size / (1 - X**at.size) / at.over(sympy.Product, lambda s: 1 - X**s) ** 2
    ),
    "strictly unimodal": lambda at: X**at.size * at.over(sympy.Product, lambda s: 1 + X**s) ** 2,
    "first is largest": lambda at: X**at.size * at.rows(with_own=True),
}
_AROUND_AN_EXTREME["first is smallest"] = _AROUND_AN_EXTREME["first is largest"]


@or_none
def series_of(species: Arranged, rules: Sequence[OnParts], totalled: What | None = None) -> Series:
    """Count the compositions, or add up the `what` of a statistic over them."""
    method = "the cycle construction" if species.is_cyclic else "the sequence construction"
    return finished(_value(species, rules, totalled), method)


def _value(species: Arranged, rules: Sequence[OnParts], what: What | None) -> Expr:
    """At most one rule or statistic may be other than a count of things."""
    others = [each for each in rules if not _condition(each)]
    own = joined(filter(None, map(_condition, rules)))
    totalled = _things(what) if what else None
    is_coprime = Trait(Amount.NONE, COPRIME) in others
    if is_coprime and all(each and each.is_scale_free for each in [*own, *[totalled] * bool(what)]):
        rest = [each for each in rules if each != Trait(Amount.NONE, COPRIME)]
        if all(each == Trait(Amount.NONE, DISTINCT) for each in others if each in rest):
            return part_series.coprime(_value(species, rest, what))
    match [*others, *[what] * bool(what and not totalled)]:
        case [] if species.is_cyclic:
            return by_marks(own, totalled, lambda marks: _circles(marks, species.is_aperiodic))
        case []:
            return _rows(own, totalled)
        case [Trait(Amount.NONE, name)] if name == DISTINCT and totalled in (None, ALL_PARTS):
            return _distinct(own, species.is_cyclic, bool(totalled))
        case _ if species.is_cyclic:
            pass
        case [Special(which=which, size=size) as end] if which < _LARGEST:
            return by_marks(own, totalled, lambda marks: _from_an_end(marks, size, end is what))
        case [only] if not totalled:
            return _by_sizes(only_sizes(own), only, only is what)
    raise NoFormError("these conditions do not go together")


def _rows(own: Conditions, totalled: Things | None) -> Expr:
    """Without weights for neighbours, the number of parts is the power of S(x)."""
    if any(each.kind not in (PARTS, UNITS) for each in [*own, totalled] if each):
        return by_marks(own, totalled, lambda marks: marks.coefficient(_by_neighbours(marks)))
    number = own.pop(ALL_PARTS, Amount.ANY)
    return by_marks(
        own, totalled, lambda marks: marks.coefficient(ordinary(number, _parts(marks), 0, J))
    )


def _parts(marks: Marks, copies: int = 1) -> Expr:
    """S(x), or the same where each part comes in so many copies."""
    return marks.total(lambda alike: marks.part(alike) ** copies * U, X**copies)


def _by_neighbours(marks: Marks) -> Expr:
    """Weigh the asymmetry, the rises or falls, or else the levels and runs.

    A part and its mirror image are equal in S(x^2) of S(x)^2 ways, and one part may be left in the
    middle. A weight z = 1 + (z - 1) for each rise marks some rises, which join parts into
    increasing blocks. Those have the function (Product (1 + (z - 1) x^s) - 1)/(z - 1).
    """
    kinds = {each.kind for each in marks.weights} - {PARTS, UNITS}
    if kinds <= {_LEVELS, Other.RUNS}:
        return 1 / (1 - marks.total(lambda alike: _unlike(marks, alike)))
    if kinds == {_LEVELS, Other.ASYMMETRY} and marks.weight(Other.ASYMMETRY) == 0:
        return _palindromes(marks)
    if len(kinds) > 1:
        raise NoFormError("these conditions do not go together")
    z = marks.weight(kind := kinds.pop())
    if kind == _NOT_STRICT:
        return marks.product(lambda alike: 1 + marks.part(alike) * U)
    if kind is not Other.ASYMMETRY and marks.at_zero(z) != 1:
        return (1 - z) / (marks.product(lambda alike: 1 + (z - 1) * marks.part(alike) * U) - z)
    single, equal = _parts(marks), _parts(marks, 2)
    if kind is Other.ASYMMETRY:
        return (1 + single) / (1 - equal - z * (single**2 - equal))
    # For a total z is 1 + t, and only blocks of one or two parts matter.
    return 1 / (1 - single - (z - 1) * (single**2 - equal) / 2)


def _unlike(marks: Marks, alike: Alike) -> Expr:
    """Where a run of one size has the function r, neighbours differ if r/(1 + r) stands for it."""
    part, run = marks.part(alike) * U, marks.weight(Other.RUNS)
    return run * part / (1 + (run - marks.weight(_LEVELS)) * part)


def _palindromes(marks: Marks) -> Expr:
    """The first half has each part and level twice. In the middle is one part, or a level."""
    z = marks.weight(_LEVELS)

    def summed(term: Callable[[Expr], Expr]) -> Expr:
        def unlike(part: Expr) -> Expr:
            return term(part) / (1 + (1 - z**2) * part**2)

        return marks.total(lambda alike: unlike(marks.part(alike) * U))

    return 1 + summed(lambda part: part + z * part**2) / (1 - summed(lambda part: part**2))


def _from_an_end(marks: Marks, sizes: Amount, is_total: bool) -> Expr:
    """The first part, or likewise the last, is of some sizes, or is added up."""
    if any(each.kind not in (PARTS, UNITS, _LEVELS, Other.RUNS) for each in marks.weights):
        raise NoFormError("these conditions do not go together")
    first = marks._replace(sets=(sizes,)).total(
        lambda alike: SIZE ** int(is_total) * int(sizes in alike.within) * _unlike(marks, alike)
    )
    return marks.coefficient(first * _by_neighbours(marks))


def _circles(marks: Marks, is_aperiodic: bool) -> Expr:
    """Sum_{k>=1} phi(k)/k log(1/(1 - S(x^k))), with mu for phi if no rotation may fix it.

    With levels, the logarithm is that of the determinant of the transfer matrix, which has the
    further factor Product (1 + (1 - z) x^s). Only k copies that divide j can have exactly j things.
    """
    if any(each.kind not in (PARTS, UNITS, _LEVELS) for each in marks.weights):
        raise NoFormError("these conditions do not go together")

    def term(k: Expr, index: Expr) -> Expr:
        def part(alike: Alike) -> Expr:
            return (own := marks.part(alike)) and own**k * U

        level = marks.copied(k).weight(_LEVELS)
        runs = marks.total(lambda e: part(e) / (1 + (1 - level) * part(e)), X**k, index=index)
        lone = marks.total(lambda e: sympy.log(1 + (1 - level) * part(e)), X**k, index=index)
        factor = sympy.mobius(k) if is_aperiodic else sympy.totient(k)
        value = marks.coefficient(sympy.log(1 / (1 - runs)) - lone)
        if not k.is_Integer and not (plain := value.subs(X**k, U)).has(X, sympy.Sum):
            value = tidied(plain.xreplace({U: X})).xreplace({X: X**k})
        return factor / k * value

    if marks.exact and marks.is_total:
        raise NoFormError("the formula would be too long")
    if marks.exact:
        return sympy.Add(*(term(sympy.Integer(k), K) for k in divisors(gcd(*marks.exact))))
    return sum_over(K, 1, term(K, J))


def _distinct(own: Conditions, is_cyclic: bool, is_total: bool) -> Expr:
    """A partition into k distinct parts has k! orders, or (k - 1)! round a circle."""
    number = periodic(own.pop(ALL_PARTS, Amount.ANY))
    sizes = only_sizes(own)

    def term(k: Expr) -> Expr:
        orders = sympy.factorial(k - int(is_cyclic)) * (k if is_total else 1)
        return orders * part_series.of_length(k, sizes, Amount.SOME)

    return sum_in(number, term)


def _by_sizes(sizes: Amount, only: object, is_total: bool) -> Expr:
    """One further rule or statistic, where the others do nothing but bar sizes."""

    def with_extreme(at: Beside) -> Expr:
        return (at.size if is_total else 1) * (at.rows(with_own=True) - at.rows(with_own=False))

    match only:
        case Special(which=which, size=values):
            return by_extreme(sizes, values, which == _LARGEST, with_extreme)
        case Trait(outer, name) if name in _AROUND_AN_EXTREME:
            own = by_extreme(sizes, sizes, name != "first is smallest", _AROUND_AN_EXTREME[name])
            return own if outer is Amount.NONE else 1 / (1 - ordinary(sizes)) - 1 - own
        case Other.SIZES:
            parts = ordinary(sizes, index=J)
            return sum_in(sizes, lambda s: tidied(1 / (1 - parts)) - 1 / (1 - parts + X**s))
        case More(lead, these, those):
            return _by_lead(sizes, lead, these, those)
    raise NoFormError("the condition has no short formula")


def _by_lead(sizes: Amount, lead: Amount, these: Amount, those: Amount) -> Expr:
    """The coefficient of y^m in 1/(C - Ay - B/y) is (2A/(C + D))^m/D, where D^2 = C^2 - 4AB."""
    up, down = ordinary(sizes & these & ~those), ordinary(sizes & those & ~these)
    rest, scale = 1 - ordinary(sizes) + up + down, sympy.S.One
    if not any(each.has(sympy.Sum) for each in (up, down, rest)):
        scale = sympy.lcm([sympy.denom(sympy.cancel(each)) for each in (up, down, rest)])
        scale /= scale.subs(X, 0)
        up, down, rest = (sympy.cancel(each * scale) for each in (up, down, rest))
    root = sympy.sqrt(rest**2 - 4 * up * down)
    least = min(lead.members)
    value = scale * (2 * up / (rest + root)) ** least / root
    is_exact = lead.is_finite and lead is not AT_LEAST_AS_MANY
    return value if is_exact else value * (rest + root) / (rest + root - 2 * up)


def _condition(rule: OnParts) -> tuple[Things, Amount] | None:
    match rule:
        case Sizes(outer, size):
            return sized(outer, size)
        case Adjacent(Amount.EVERY, way, Amount.SOME) if way:
            return Things(_NOT_STRICT), Amount.NONE
        case Adjacent(outer) if outer is not Amount.EVERY and (things := _things(rule)):
            return things, outer
        case Trait(outer, name) if name == PALINDROMIC:
            return Things(Other.ASYMMETRY), outer
    return None


def _things(what: What) -> Things | None:
    match what:
        case Sizes(size=size):
            return Things(PARTS, positive(size))
        case SumOf(size):
            return Things(UNITS, positive(size))
        case Adjacent(way=way, difference=difference):
            kinds = {(0, EQUAL): _LEVELS, (RISE, Amount.SOME): _RISES, (FALL, Amount.SOME): _FALLS}
            return Things(kinds[way, difference]) if (way, difference) in kinds else None
    return Things(what) if what in (Other.RUNS, Other.ASYMMETRY) else None
