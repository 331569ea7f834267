"""Generating functions as the OEIS writes them, in ASCII."""

import sympy
from sympy import Expr
from sympy.core.function import AppliedUndef
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.str import StrPrinter

from streamgen.series.functions import Equation, FixedPoint, Series, X, Y

A, _OTHER = sympy.Function("A"), sympy.Function("W")
_NAMES = {"totient": "phi", "mobius": "mu", "fibonacci": "Fibonacci"}


def text_of(series: Series) -> str:
    """Write an expression, or if it has unknowns an equation for A(x) and one for each other.

    >>> from streamgen.series.functions import K, product_over
    >>> text_of(Series(product_over(K, 1, 1 / (1 - X ** (2 * K - 1))) - 1))
    '(Product_{k>=1} 1/(1 - x^(2*k - 1))) - 1'
    >>> T = sympy.Function("T")
    >>> text_of(Series(T(X), (FixedPoint(T, 1 + X * T(X) ** 3),)))
    'A(x) = 1 + x*A(x)^3'
    """
    if not series.equations:
        return written(series.value)
    own = [each for each in series.equations if each.unknown(X) == series.value]
    # Only the function itself is called A.
    names = {A: _OTHER} | {each.unknown: A for each in own}
    others = [_stated(each, names) for each in series.equations if each not in own]
    first = _stated(own[0], names) if own else f"A(x) = {written(series.value.replace(A, _OTHER))}"
    return first + f", where {' and '.join(others)}" * bool(others)


def written(expression: Expr) -> str:
    """Write any expression. Its polynomials rise."""
    return str(Printer().bare(expression)).replace("**", "^")


def _stated(equation: Equation, names: dict[Expr, Expr]) -> str:
    unknown = names.get(equation.unknown, equation.unknown)
    if isinstance(equation, FixedPoint):
        right = equation.right
        for old, new in names.items():
            right = right.replace(old, new)
        return f"{unknown}(x) = {written(right)}"
    by_power = enumerate(sympy.Poly(equation.polynomial, Y).all_coeffs()[::-1])
    terms = [_signed(factor, unknown(X) ** power) for power, factor in by_power if factor]
    start = written(sympy.Poly(equation.start[::-1], X).as_expr())
    left = " + ".join(terms).replace("+ -", "- ")
    if len(equation.start) == 1:
        return f"{left} = 0, with {unknown}(0) = {start}"
    known = f"{start} + " * any(equation.start)
    return f"{left} = 0, with {unknown}(x) = {known}O({written(X ** len(equation.start))})"


def _signed(factor: Expr, power: Expr) -> str:
    if power == 1:
        return written(factor)
    is_negative = sympy.Poly(factor, X).coeffs()[-1] < 0
    return "-" * bool(is_negative) + written((-factor if is_negative else factor) * power)


class Printer(StrPrinter):  # type: ignore[misc]
    def bare(self, expression: Expr) -> str:
        """A sum sign reaches as far as it can, so it has brackets unless it stands alone."""
        text: str = self._print(expression)
        return text[1:-1] if isinstance(expression, sympy.Sum | sympy.Product) else text

    def _as_ordered_terms(self, expression: Expr, order: object = None) -> list[Expr]:
        """Powers of x rise. An index goes before a number, and a positive term goes first."""
        terms: list[Expr] = expression.as_ordered_terms()
        if expression.has(X):
            terms.sort(key=_degree)
        if expression.has(X) and not any(_degree(each)[0] for each in terms):
            return terms
        first = next((at for at, e in enumerate(terms) if not e.could_extract_minus_sign()), 0)
        return terms[first:] + terms[:first]

    def parenthesize(self, item: Expr, level: int, strict: bool = False) -> str:
        if isinstance(item, sympy.Sum | sympy.Product):
            return str(self._print(item))
        return str(super().parenthesize(item, level, strict))

    def _print_Add(self, expression: Expr, order: object = None) -> str:
        """A sum sign in the last term has nothing further to reach."""
        text: str = super()._print_Add(expression, order)
        last = self._as_ordered_terms(expression)[-1]
        for each in last, -last:
            if isinstance(each, sympy.Sum | sympy.Product):
                return text.removesuffix(self._print(each)) + self.bare(each)
        return text

    def _print_Mul(self, expression: Expr) -> str:
        """A weight such as phi(k)/k or k! goes before what has x."""
        weight, rest = expression.as_independent(X, as_Add=False)
        is_weight = weight.has(sympy.totient, sympy.mobius) or sympy.denom(weight) == 1
        if rest == 1 or not is_weight or not weight.has(sympy.Function):
            return str(super()._print_Mul(expression))
        own = self.parenthesize(rest, PRECEDENCE["Mul"], strict=True)
        before = f"({self._print(weight)})" if weight.is_Add else str(self._print(weight))
        return before + (own[1:] if own.startswith("1/") else f"*{own}")

    def _print_Pow(self, expression: Expr, rational: bool = False) -> str:
        base, exponent = expression.args
        is_plain = exponent.is_Rational and (exponent >= -1 or not exponent.is_Integer)
        is_negative = all(e.could_extract_minus_sign() for e in sympy.Add.make_args(exponent))
        if base.is_Add and is_negative and not is_plain:
            return f"1/{self._print(base**-exponent)}"
        if isinstance(exponent, sympy.factorial):
            return f"{self.parenthesize(base, PRECEDENCE['Pow'])}**({self._print(exponent)})"
        return str(super()._print_Pow(expression, rational))

    def _print_Sum(self, expression: Expr) -> str:
        text = self.bare(term := expression.function)
        text = f"({text})" if term.is_Add else text
        for index, first, last in expression.limits:
            span = f">={first}" if last is sympy.oo else f"={first}..{last}".replace(" ", "")
            text = f"{expression.func.__name__}_{{{index}{span}}} {text}"
        return f"({text})"

    _print_Product = _print_Sum

    def _print_Integral(self, expression: Expr) -> str:
        inner = self.parenthesize(expression.function.subs(X, sympy.Symbol("t")), PRECEDENCE["Add"])
        return f"(Integral_{{t=0..x}} {inner} dt)"

    def _print_factorial(self, expression: Expr) -> str:
        return self.parenthesize(expression.args[0], PRECEDENCE["Func"]) + "!"

    def _print_Function(self, expression: Expr) -> str:
        name = expression.func.__name__
        return f"{_NAMES.get(name, name)}({', '.join(map(self.bare, expression.args))})"


def _degree(term: Expr) -> tuple[bool, Expr]:
    """Plain powers of x come first, by their exponents at an index of 9. Those of A(x) rise too."""
    powers = [each.as_base_exp() for each in sympy.Mul.make_args(term)]
    if own := [k for f, k in powers if isinstance(f, AppliedUndef) and k.is_Integer]:
        is_at_x = all(each.args == (X,) for each in term.atoms(AppliedUndef))
        return True, sum(own) if is_at_x else sympy.oo
    base, power = term.as_independent(X, as_Add=False)[1].as_base_exp()
    at_nine = power.subs(dict.fromkeys(power.free_symbols, 9)) if base == X else 0
    return term.has(X) and base != X, at_nine
