"""The steps of PARI that solve a generating function's equations, and expand it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain, count

import sympy
from sympy import Expr
from sympy.core.function import AppliedUndef

from streamgen.series.constants import with_constant
from streamgen.series.expansion import counts
from streamgen.series.functions import Equation, FixedPoint, Root, Series, X, Y, term_of
from streamgen.series.pari.bounds import is_linear, last_index
from streamgen.series.pari.precision import constants_of, gains_a_term, is_exact, loss, valuation
from streamgen.series.pari.syntax import Cut, NoProgramError, big_o, in_pari, plus

_CHECKED = 8
_MOST_UNCLIPPED = 30
"""A longer finite sum or product stops early, as an endless one does."""
_MOST_EXACT_POWER = 3
_TAKEN = frozenset("IOinptxy")
"""The letters that are PARI's own, or the program's."""


def statements_of(series: Series, terms: Sequence[int], offset: int) -> list[str]:
    """The last statement is the vector of a(`offset`), …, a(n), which starts with the `terms`.

    Raises:
        NoProgramError: The function has other terms, or cannot be written in PARI.
    """
    if offset == 0:
        series = with_constant(series, terms[0])
    first = counts(series, offset + _CHECKED)
    if any(own != term for own, term in zip(first[offset:], terms, strict=False)):
        raise NoProgramError("the function has other terms")
    series = _renamed(series)
    value, equations = series.value, series.equations
    margin = loss(value, equations, {})
    statements = _solving(equations, margin)
    text = _written(value, equations, "n", margin)
    if margin or not _is_cut(value, equations):
        text += f" + {big_o('n')}"
    text = f"serlaplace({text})" if series.is_exponential else text
    # Vec starts at the first term that is not 0, unless it is told how long to be.
    if any(first[:offset]):
        vector = f"Vec({text}, -n-1)[{offset + 1}..n+1]"
    elif first[offset]:
        vector = f"Vec({text})"
    else:
        vector = f"Vec({text}, {plus('-n', offset - 1)})"
    return [*statements, vector]


def _solving(equations: tuple[Equation, ...], margin: int) -> list[str]:
    """Leave in each unknown a polynomial that is right up to x^(n + `margin`)."""
    points = [each for each in equations if isinstance(each, FixedPoint)]
    lost = max((loss(each.right, equations, {}) for each in points), default=0)
    wider = margin + lost * (len(points) + 1)
    roots = [each for each in equations if isinstance(each, Root)]
    statements = [line for root in roots for line in _by_newton(root, wider)]
    inverses = {each: inverse for each in points if (inverse := _inverse(each)) is not None}
    for (unknown, _), inverse in inverses.items():
        text = _written(inverse, (), "n", wider)
        text += f" + {big_o('n', wider + 1)}" * (not _is_series(inverse))
        statements.append(f"my({unknown} = truncate(serreverse({text})))")
    if not (points := [each for each in points if each not in inverses]):
        return statements
    constants = constants_of(equations)
    starts = (f"{unknown} = {constants[unknown(0)]}" for unknown, _ in points)
    statements.append(f"my({', '.join(starts)})")

    def step(unknown: object, right: Expr, more: int, may_run_on: bool) -> str:
        rest = "" if may_run_on and _is_series(right) else f" + {big_o('i', more)}"
        return f"\n  {unknown} = truncate({_written(right, equations, 'i', more)}{rest})"

    loop = f"for(i=1, {plus('n', margin)},"
    for order in () if lost else (points, points[::-1]):
        if gains_a_term(order, equations):
            return [*statements, f"{loop}{';'.join(step(*each, 0, True) for each in order)})"]
    now = f"[{', '.join(str(each.unknown) for each in points)}]"
    steps = ";".join(step(*each, wider - margin, False) for each in points)
    return [*statements, f"{loop} my(old); until(old == {now}, old = {now};{steps}))"]


def _inverse(point: FixedPoint) -> Expr | None:
    """If U = x·g(U), then U is the inverse of x/g(x), and needs no iteration."""
    step = (point.right / X).xreplace({point.unknown(X): Y})
    if step.free_symbols != {Y} or step.atoms(AppliedUndef) or step.has(sympy.Integral):
        return None
    step = step.xreplace({Y: X})
    return None if valuation(step, ()) or loss(step, (), {}) else X / step


def _by_newton(root: Root, margin: int) -> list[str]:
    """Each step doubles the right terms, not counting those that the derivative's zeros cost."""
    name, start = root.unknown, sympy.Poly(root.start[::-1], X).as_expr()
    (zeros,) = sympy.Poly(root.polynomial.diff(Y).subs(Y, start), X).monoms()[-1]
    by_power = enumerate(sympy.Poly(root.polynomial, Y).all_coeffs()[::-1])
    parts = (in_pari(factor * Y**power) for power, factor in by_power if factor)
    polynomial = " + ".join(parts).replace("+ -", "- ")
    step = f"truncate({name} - subst(p, y, {name})/subst(deriv(p, y), y, {name}))"
    return [
        f"my(p = {polynomial}, {name} = {in_pari(start)})",
        f"for(i=0, logint({plus('n', margin + 1)}, 2), "
        f"{name} += {big_o('n', margin + 2 * zeros)}; {name} = {step})",
    ]


def _written(expression: Expr, equations: tuple[Equation, ...], reach: str, margin: int) -> str:
    def ready(part: Expr, outer: Mapping[Expr, Expr]) -> Expr:
        """End each sum, and make a series of whatever would be a float or too long if exact."""
        if isinstance(part, AppliedUndef | sympy.Tuple) or not part.has(X) or part == X:
            return part
        if isinstance(part, sympy.Sum | sympy.Product):
            return ended(part, outer)
        first, *others = (ready(each, outer) for each in part.args)
        return part.func(Cut(first) if _needs_series(part, first) else first, *others)

    def ended(over: Expr, outer: Mapping[Expr, Expr]) -> Expr:
        term, limits = term_of(over), over.limits[-1]
        index, first, last = limits
        inner = {**outer, index: first.xreplace(outer)}
        if not (last is sympy.oo or (last.is_Integer and last - first > _MOST_UNCLIPPED)):
            return over.func(ready(term, inner), limits)
        highest = plus(reach, margin + loss(over, equations, outer))

        def end_of(part: Expr) -> str | None:
            return last_index(sympy.Sum(part, limits), highest, equations, outer)

        # In x^k/k! - x^(2^k)/(2^k)!, the second part must stop long before the first.
        if isinstance(over, sympy.Sum) and term.is_Add and _fast_powers(term, index):
            ends = set(map(end_of, term.args))
            if len(ends) > 1 and all(ends):
                return sympy.Add(*(ended(sympy.Sum(each, limits), outer) for each in term.args))
        end, beyond = last_index(over, highest, equations, outer), sympy.Symbol(plus(highest, 1))
        fast = [each for each in _fast_powers(term, index) if end_of(each) != end]
        capped = {each: X ** sympy.Min(each.exp, beyond, evaluate=False) for each in fast}
        if last is sympy.oo:
            last = sympy.Symbol(end or plus(reach, margin + 1))
        elif end:
            last = sympy.Symbol(f"min({last}, {end})")
        return over.func(ready(term, inner).xreplace(capped), (index, first, last))

    return in_pari(ready(expression, {}), reach, margin)


def _fast_powers(term: Expr, index: Expr) -> list[Expr]:
    """Give the powers of x whose exponents are not linear in the index."""
    powers = (each for each in term.atoms(sympy.Pow) if each.base == X)
    own = (each for each in powers if each.exp.free_symbols == {index})
    return [each for each in own if not is_linear(each.exp, index)]


def _needs_series(part: Expr, argument: Expr) -> bool:
    """An unknown is a polynomial, whose high powers and whose inverse are slow to find exactly."""
    if part.is_Add or part.is_Mul or part.as_base_exp()[0] == X or _is_series(argument):
        return False
    if part.is_Pow and part.exp.is_Integer:
        return not is_exact(part.base) and not 0 <= part.exp <= _MOST_EXACT_POWER
    return True


def _is_series(part: Expr) -> bool:
    """Tell whether it has an O(…) already. A factor that is exactly 0 would take that away."""
    if part.is_Mul and any(each.free_symbols and not each.has(X) for each in part.args):
        return False
    if part.is_Add or part.is_Mul:
        return any(map(_is_series, part.args))
    if part.is_Pow:
        return bool(part.exp.is_Rational and part.has(X)) and (
            part.exp.q > 1 or _is_series(part.base)
        )
    return part.has(X) and part != X and not (isinstance(part, AppliedUndef) and part.args == (X,))


def _is_cut(part: Expr, equations: tuple[Equation, ...]) -> bool:
    """Tell whether its series has no more terms than those in it. A factor x would add one."""
    part = part.as_coeff_Mul()[1]
    if not part.has(X) or isinstance(part, sympy.Sum):
        return bool(part.has(X))
    if part.is_Add:
        return any(_is_cut(each, equations) for each in part.args)
    if isinstance(part, sympy.exp | sympy.log):
        return not _is_series(part.args[0]) or _is_cut(part.args[0], equations)
    if not _is_series(part) or valuation(part, equations):
        return False
    if part.is_Pow:
        return _needs_series(part, part.base) or _is_cut(part.base, equations)
    factors = part.args if part.is_Mul else ()
    return isinstance(part, sympy.Product) or any(_is_cut(each, equations) for each in factors)


def _renamed(series: Series) -> Series:
    """Call the function itself A, as its formula does, and free the names that are taken."""
    rights = [each.right for each in series.equations if isinstance(each, FixedPoint)]
    whole = sympy.Tuple(series.value, *rights)
    indexes = sorted(whole.atoms(sympy.Symbol) - {X}, key=str)
    used = {*map(str, indexes), *(str(each.unknown) for each in series.equations)}

    def name_for(old: object) -> str:
        if re.fullmatch(r"[A-Za-z]_?\d*", str(old)) and str(old) not in _TAKEN:
            return str(old)
        letters = "BCD" if str(old).istitle() else "jmr"
        spare = chain(letters, (f"{letters[0]}{n}" for n in count(1)))
        used.add(name := next(each for each in spare if each not in used))
        return name

    unknowns = {
        each.unknown: sympy.Function(
            "A" if each.unknown(X) == series.value and "A" not in used else name_for(each.unknown)
        )
        for each in series.equations
    }
    symbols = {each: sympy.Symbol(name_for(each), integer=True) for each in indexes}

    def new(expression: Expr) -> Expr:
        for old, unknown in unknowns.items():
            expression = expression.replace(old, unknown)
        return expression.xreplace(symbols)

    equations = tuple(
        FixedPoint(unknowns[each.unknown], new(each.right))
        if isinstance(each, FixedPoint)
        else each._replace(unknown=unknowns[each.unknown])
        for each in series.equations
    )
    return replace(series, value=new(series.value), equations=equations)
