"""An expression as PARI reads it."""

import re
from functools import reduce
from typing import NoReturn

import sympy
from sympy import Expr
from sympy.core.function import AppliedUndef
from sympy.printing.precedence import PRECEDENCE

from streamgen.series.functions import ELEMENTARY, X
from streamgen.series.printing import Printer

_NAMES = {name: name for name in (*ELEMENTARY, "prime", "binomial", "fibonacci")} | {
    "totient": "eulerphi",
    "mobius": "moebius",
    "divisor_sigma": "sigma",
    "partition": "numbpart",
    "ceiling": "ceil",
    "Abs": "abs",
}


class NoProgramError(ValueError):
    """PARI has no short way to say it."""


class Cut(sympy.Function):  # type: ignore[misc]
    """An exact expression in x, made a power series."""


def in_pari(expression: Expr, reach: str = "n", margin: int = 0) -> str:
    """Write an expression. Its power series are right up to x^(`reach` + `margin`).

    >>> k = sympy.Symbol("k")
    >>> in_pari(sympy.Sum(sympy.totient(k) * X**k, (k, 1, 9)) / sympy.sqrt(Cut(1 - X)))
    'sum(k=1, 9, eulerphi(k)*x^k, O(x*x^n))/sqrt(1 - x + O(x*x^n))'

    Raises:
        NoProgramError: It has a function that PARI lacks.
    """
    return _PariPrinter(reach, margin).bare(expression).replace("**", "^")


def plus(text: str, number: int) -> str:
    """Add a number, and join it with any that ends the text."""
    rest, own = re.fullmatch(r"(.*?)([+-]\d+)?", text).groups("0")  # type: ignore[union-attr]
    return rest + f"{number + int(own):+}" * bool(number + int(own))


def big_o(reach: str, margin: int = 0) -> str:
    return f"O(x^({reach}+{margin + 1}))" if margin else f"O(x*x^{reach})"


class _PariPrinter(Printer):
    def __init__(self, reach: str, margin: int) -> None:
        super().__init__()
        self._reach = f"({reach}+{margin})" if margin else reach
        self._rest = big_o(reach, margin)

    def bare(self, expression: Expr) -> str:
        text: str = self._print(expression)
        return text[1:-1] if isinstance(expression, Cut | sympy.Mod | sympy.floor) else text

    def parenthesize(self, item: Expr, level: int, strict: bool = False) -> str:
        is_bracketed = isinstance(item, sympy.Mod)
        return str(self._print(item)) if is_bracketed else super().parenthesize(item, level, strict)

    def _print_Cut(self, expression: Expr) -> str:
        return f"({self.bare(expression.args[0])} + {self._rest})"

    def _print_Sum(self, expression: Expr) -> str:
        """It starts from a power series, since even the exp of an exact 0 is a float."""
        is_sum, text = isinstance(expression, sympy.Sum), self.bare(expression.function)
        start = f", {'' if is_sum else '1 + '}{self._rest}" if expression.has(X) else ""
        for index, first, last in expression.limits:
            ends = (self.bare(each).replace(" ", "") for each in (first, last))
            span = ", ".join(each.replace(",", ", ") for each in ends)
            text = f"{'sum' if is_sum else 'prod'}({index}={span}, {text}{start})"
        return text

    _print_Product = _print_Sum

    def _print_Integral(self, expression: Expr) -> str:
        times = len(expression.limits)
        return "intformal(" * times + self.bare(expression.function) + ")" * times

    def _print_Pow(self, expression: Expr, rational: bool = False) -> str:
        if expression.exp == sympy.S.Half:
            return f"sqrt({self.bare(expression.base)})"
        if expression.exp == -sympy.S.Half:
            return f"1/sqrt({self.bare(expression.base)})"
        return str(super()._print_Pow(expression, rational))

    def _print_Function(self, expression: Expr) -> str:
        name, (first, *_) = expression.func.__name__, expression.args
        if isinstance(expression, AppliedUndef):
            if first == X:
                return str(name)
            power = self.parenthesize(first.exp, PRECEDENCE["Mul"])
            return f"subst({name} + O(x*x^({self._reach}\\{power})), x, {self.bare(first)})"
        if name not in _NAMES:
            self._refuse(expression)
        return f"{_NAMES[name]}({', '.join(map(self.bare, expression.args))})"

    def _print_factorial2(self, expression: Expr) -> str:
        top, step = expression.args[0], sympy.Symbol("t")
        if (half := (top + 1) / 2).as_numer_denom()[1] == 1:
            return f"prod(t=1, {self.bare(half)}, 2*t - 1)"
        return f"prod(t=0, ({self.bare(top - 1)})\\2, {self.bare(top - 2 * step)})"

    def _print_floor(self, expression: Expr) -> str:
        above, below = expression.args[0].as_numer_denom()
        return self._divided(above, "\\", below)

    def _print_Mod(self, expression: Expr) -> str:
        return self._divided(expression.args[0], "%", expression.args[1])

    def _divided(self, above: Expr, sign: str, below: Expr) -> str:
        left, right = (self.parenthesize(each, PRECEDENCE["Mul"]) for each in (above, below))
        return f"({left}{sign}{right})"

    def _print_catalan(self, expression: Expr) -> str:
        return f"({self.bare(expression.rewrite(sympy.binomial))})"

    def _print_Min(self, expression: Expr) -> str:
        name = expression.func.__name__.lower()
        return reduce(
            lambda left, right: f"{name}({left}, {right})", map(self.bare, expression.args)
        )

    _print_Max = _print_Min

    def _print_Piecewise(self, expression: Expr) -> str:
        parts = (each for value, case in expression.args for each in (case, value))
        return f"if({', '.join(self.bare(each) for each in parts if each is not sympy.true)})"

    def _print_Relational(self, expression: Expr) -> str:
        return f"{self.bare(expression.lhs)} {expression.rel_op} {self.bare(expression.rhs)}"

    def _refuse(self, expression: Expr) -> NoReturn:
        raise NoProgramError(f"PARI has no {expression.func.__name__}")

    _print_And = _print_Or = _print_Not = _refuse
