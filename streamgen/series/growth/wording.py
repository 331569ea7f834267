"""Asymptotic forms as the OEIS writes them, with no digit that their intervals leave open."""

import re
from typing import Any

import sympy
from flint import arb
from sympy import Expr

from streamgen.series.growth.forms import Asymptotics, Coefficients, Constant, Form
from streamgen.series.printing import written

DECIMALS = 6
_MOST_DIGITS, _FEWEST_DIGITS = 10, 3
_MOST_ZEROS = 4
_LONGEST_CONSTANT = 32
_MOST_CLAUSES = 4
_ZERO = "a(n) = 0"
_N = sympy.Symbol("n")
_SHIFTS = sorted((sympy.Rational(each, 2) for each in range(-6, 7)), key=abs)
"""Powers of the rate that may move out of the constant, if 4^(n + 1) is shorter than 4*4^n."""
_TWO_ROOTS = re.compile(r"sqrt\(([\w*]+)\)\*sqrt\(([\w*]+)\)")
_PHI = (1 + sympy.sqrt(5)) / 2
_NAMES = {sympy.pi: sympy.Symbol("Pi"), sympy.E: sympy.Symbol("e")}


def rounded(number: Constant) -> str | None:
    """Round to six decimals, if the whole interval rounds alike.

    >>> rounded(Constant(arb(2).sqrt())), rounded(Constant(arb(1.4142135, 1e-7)))
    ('1.414214', None)
    """
    if number.exact is not None and number.exact.is_Rational:
        whole = int(number.exact * 10**DECIMALS + sympy.S.Half)
    elif (whole := (number.ball * 10**DECIMALS + 0.5).floor().unique_fmpz()) is None:
        return None
    return _with_point(int(whole), DECIMALS)


def leading_digits(ball: Any) -> str | None:
    """Cut off the digits where the interval leaves them open, or after ten.

    >>> leading_digits(arb(1.4142135, 1e-5)), leading_digits(arb(2, 1e-9))
    ('1.4142...', '2.000000 (rounded)')
    """
    if not abs(ball) > 0:
        return None
    size, sign = abs(ball), "-" * (ball < 0)
    before = int(float(size.mid().log() / arb(10).log()) // 1) + 1
    if not -_MOST_ZEROS <= before <= _MOST_DIGITS:
        digits = leading_digits(ball / arb(10) ** (before - 1))
        return digits and f"{digits}*10^({before - 1})"
    for places in range(max(_MOST_DIGITS - before, 1), max(_FEWEST_DIGITS - before, 1) - 1, -1):
        if (whole := (size * 10**places).floor().unique_fmpz()) is not None:
            return f"{sign}{_with_point(int(whole), places)}..."
    near = rounded(Constant(size)) if before > -3 else None
    return near and f"{sign}{near} (rounded)"


def text_of_growth(found: Asymptotics, coefficients: Coefficients, is_exponential: bool) -> str:
    """Say what holds for each remainder of n, or if that is too much to read, just the rate."""
    period = len(found.forms)
    clauses: dict[tuple[str, str, int], list[int]] = {}
    for remainder, form in enumerate(found.forms):
        clause = _clause(form, is_exponential) if form else (_ZERO, "")
        # Constants that differ beyond the printed digits must not pass for one.
        first = next(at for at, other in enumerate(found.forms) if _are_alike(form, other))
        clauses.setdefault((*clause, first), []).append(remainder)
    rates = [form.rate for form in found.forms if form]
    if not rates:
        return "a(n) = 0 for large n"
    if found.is_limsup or len(clauses) > _MOST_CLAUSES:
        has_limit = len(rates) == period and all(e.ball.overlaps(rates[0].ball) for e in rates)
        return _limit(greatest_rate(found), is_exponential, found.is_limsup or not has_limit)
    parts = []
    for (claim, where, _), remainders in sorted(clauses.items(), key=lambda c: c[0][0] == _ZERO):
        is_late = claim == _ZERO and any(
            any(coefficients[each or period :: period]) for each in remainders
        )
        parts.append(claim + _for_which(remainders, period, "large " * is_late) + where)
    return "; ".join(parts)


def greatest_rate(found: Asymptotics) -> Constant:
    rates = (form.rate for form in found.forms if form)
    return max(rates, key=lambda each: float(each.ball), default=Constant(arb(0)))


def _are_alike(form: Form | None, other: Form | None) -> bool:
    if not (form and other):
        return form is other
    pairs = [(form.rate, other.rate), (form.scale, other.scale)]
    return form.power == other.power and all(a.ball.overlaps(b.ball) for a, b in pairs if a and b)


def _for_which(remainders: list[int], period: int, large: str) -> str:
    shifts = (p for p in range(1, period + 1) if period % p == 0)
    least = next(p for p in shifts if {(r + p) % period for r in remainders} == set(remainders))
    remainders = [each for each in remainders if each < least]
    if least <= 2:
        return f" for {large}{'odd' if remainders[0] else 'even'} n" * (least - 1)
    if len(remainders) == least - 1:
        (other,) = set(range(least)) - set(remainders)
        return f" for {large}n != {other} (mod {least})"
    return f" for {large}n == {', '.join(map(str, remainders))} (mod {least})"


def _limit(rate: Constant, is_exponential: bool, is_limsup: bool = False) -> str:
    value = _closed(rate.exact) or leading_digits(rate.ball) or rounded(rate)
    term = "a(n)/n!" if is_exponential else "a(n)"
    if is_limsup:
        return f"lim sup_{{n->oo}} |{term}|^(1/n) = {value}"
    return f"lim_{{n->oo}} {f'({term})' if is_exponential else term}^(1/n) = {value}"


def _clause(form: Form, is_exponential: bool) -> tuple[str, str]:
    """Give a claim, and what the letters in it stand for."""
    letters = {}
    scale: Expr = form.scale and form.scale.exact
    rate: Expr = form.rate.exact
    if scale and not _closed(scale) and form.power.is_Integer and form.power > 0:
        rest = scale * sympy.factorial(form.power)
        is_short = len(_plain(rest)) <= _MOST_DIGITS
        scale = rest / sympy.Symbol(f"{form.power}!") if is_short else scale
    if form.scale and not _closed(scale):
        scale, letters["c"] = sympy.Symbol("c"), leading_digits(form.scale.ball)
    if not _closed(rate):
        rate, letters["d"] = sympy.Symbol("d"), leading_digits(form.rate.ball)
    if not form.scale or not all(letters.values()):
        return _limit(form.rate, is_exponential), ""
    base, exponent = rate.as_base_exp()
    if base in (_PHI, sympy.expand(_PHI**2)):
        base, exponent = sympy.Symbol("phi"), exponent * (1 if base == _PHI else 2)
        letters["phi"] = _plain(_PHI)
    shifts = _SHIFTS if base != 1 and not scale.is_Symbol else (0,)
    products = (
        _product(form, scale / base**shift, base, exponent * _N + shift, is_exponential)
        for shift in shifts
    )
    where = " and ".join(f"{letter} = {value}" for letter, value in letters.items())
    claim = min(products, key=lambda text: (text.count("*") + text.count("/"), len(text)))
    return f"a(n) ~ {claim}", where and f", where {where}"


def _product(form: Form, scale: Expr, base: Expr, exponent: Expr, is_exponential: bool) -> str:
    """Write scale * n! * base^exponent, and the form's other factors, as one quotient."""
    top, bottom = sympy.fraction(sympy.together(scale))
    for root in sympy.Mul.make_args(top):
        if root.is_Pow and root.base.is_Integer and bottom.as_coeff_Mul()[0] % root.base == 0:
            # SymPy writes 1/sqrt(5) as sqrt(5)/5.
            top, bottom = top / root, bottom / root
    above, below = [_factor(top), *["n!"] * is_exponential], [_factor(bottom)]
    size = _plain(_N ** abs(form.power))
    above += [size] * bool(form.power > 0)
    if base != 1:
        is_rising = exponent.coeff(_N) > 0
        (above if is_rising else below).append(_power(base, exponent if is_rising else -exponent))
    if form.stretch:
        above.append(f"exp({_stretch(form.stretch)})")
    below += [size] * bool(form.power < 0)
    below = [_merged_roots("*".join(each for each in below if each != "1"))]
    return _quotient(above, below)


def _merged_roots(text: str) -> str:
    """Write sqrt(2)*sqrt(Pi)*sqrt(n) as sqrt(2*Pi*n)."""
    while (merged := _TWO_ROOTS.sub(r"sqrt(\1*\2)", text)) != text:
        text = merged
    return text


def _stretch(stretch: Constant) -> str:
    top, bottom = sympy.fraction((stretch.exact / sympy.pi) ** 2)
    return f"Pi*sqrt({_quotient([str(top), 'n'], [str(bottom)])})"


def _quotient(above: list[str], below: list[str]) -> str:
    top, bottom = ("*".join(each for each in side if each != "1") for side in (above, below))
    top = "-" + top[3:] if top.startswith("-1*") else top or "1"
    is_product = "*" in re.sub(r"\([^()]*\)", "", bottom)
    return top + (f"/({bottom})" if is_product else bottom and f"/{bottom}")


def _power(base: Expr, exponent: Expr) -> str:
    if base == sympy.E:
        return f"exp({written(exponent)})"
    is_bare = base.is_Integer or base.is_Function or base.is_Symbol or base == sympy.pi
    text = _plain(base) if is_bare else f"({_plain(base)})"
    return f"{text}^{exponent if exponent.is_Symbol else f'({written(exponent)})'}"


def _factor(number: Expr) -> str:
    return f"({_plain(number)})" if number.is_Add else _plain(number)


def _closed(number: Expr | None) -> str | None:
    text = None if number is None else _plain(number)
    return text if text and len(text) <= _LONGEST_CONSTANT else None


def _plain(number: Expr) -> str:
    return written(sympy.together(number).xreplace(_NAMES))


def _with_point(whole: int, places: int) -> str:
    return f"{whole // 10**places}.{whole % 10**places:0{places}}"
