"""A formula for a sentence's a(n), derived from its cell graphs and checked against its terms.

`sums` turns the graphs into `addends`, and `composing` and `spelling` write those as text.

>>> find_formula("V x E y B(x, y)").text
'(2^n - 1)^n'
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from fractions import Fraction
from math import comb, prod
from typing import Any

import sympy
from sympy import Expr, Integer, Symbol

from streamgen.counting.formula.addends import NoFormulaError
from streamgen.counting.formula.composing import compose
from streamgen.counting.formula.sums import addends_of
from streamgen.counting.spectrum import iter_terms
from streamgen.logic.given import SentenceLike, as_sentence
from streamgen.logic.numerals import to_decimal

MAX_LENGTH = 400
LEAST_CHECKED, MOST_CHECKED = 8, 12
_N = Symbol("n")


@dataclass(frozen=True, slots=True)
class ClosedForm:
    """The right-hand side of a(n) = …, for all n ≥ 1, in which 0^0 is 1."""

    text: str
    """The formula as `sympy.sympify` reads it. With `exceptions` it is a `Piecewise`."""
    latex: str
    general: str = ""
    """What holds for every n but the exceptions."""
    exceptions: tuple[tuple[int, str], ...] = ()
    """Each small n for which it does not, with a(n)."""

    def as_json(self) -> dict[str, Any]:
        return asdict(self) | {"exceptions": [list(each) for each in self.exceptions]}


def find_formula(sentence: SentenceLike, known: Sequence[int | Fraction] = ()) -> ClosedForm | None:
    """Give a formula that also fits the `known` first terms, or None if none is readable.

    Raises:
        InputError: the sentence is past a limit of the counter.
    """
    sentence = as_sentence(sentence)
    try:
        addends = addends_of(sentence)
        general = compose(addends)
    except NoFormulaError:
        return None
    if len(general) > MAX_LENGTH:
        return None
    expression, placed = sympy.sympify(general), max((a.placed for a in addends), default=0)
    least = LEAST_CHECKED + placed
    terms = known[: max(least, MOST_CHECKED)]
    if len(terms) < least:
        terms = list(iter_terms(sentence, least))
    wrong = [n for n, term in enumerate(terms, 1) if not _gives(expression, n, term)]
    if not wrong:
        return ClosedForm(general, sympy.latex(expression), general)
    exceptions = tuple((n, to_decimal(terms[n - 1])) for n in wrong)
    pieces = "".join(f"({term}, Eq(n, {n})), " for n, term in exceptions)
    text = f"Piecewise({pieces}({general}, True))"
    if wrong[-1] > placed or len(text) > MAX_LENGTH:
        return None
    rows = "".join(f"{term} & n = {n} \\\\ " for n, term in exceptions)
    latex = f"\\begin{{cases}} {rows}{sympy.latex(expression)} & \\text{{otherwise}} \\end{{cases}}"
    return ClosedForm(text, latex, general, exceptions)


def _gives(expression: Expr, n: int, term: int | Fraction) -> bool:
    with suppress(ZeroDivisionError):
        return _evaluate(expression, {_N: n}) == term
    return False


def _evaluate(expression: Expr, values: dict[Symbol, int]) -> Fraction:
    """Evaluate exactly, a hundred times faster than `subs` and `doit`.

    Raises:
        ZeroDivisionError: some part is undefined, even if it is multiplied by zero.
    """
    if expression.is_Symbol:
        return Fraction(values[expression])
    if expression.is_Rational:
        return Fraction(int(expression.p), int(expression.q))
    if isinstance(expression, sympy.Sum):
        *inner, (index, _, last) = expression.limits
        summand = sympy.Sum(expression.function, *inner) if inner else expression.function
        indices = range(int(_evaluate(last, values)) + 1)
        if indices.stop < 0:
            # For sympy this is no empty sum.
            raise ZeroDivisionError
        return sum((_evaluate(summand, values | {index: k}) for k in indices), Fraction(0))
    residues = (part for part in expression.args if isinstance(part, sympy.Mod))
    if expression.is_Mul and not all(_evaluate(part, values) for part in residues):
        # Beside it there may be a square root, for half of an odd number of elements.
        return Fraction(0)
    arguments = [_evaluate(argument, values) for argument in expression.args]
    if expression.is_Add:
        return sum(arguments, Fraction(0))
    if expression.is_Mul:
        return prod(arguments, start=Fraction(1))
    if expression.is_Pow and arguments[1].denominator == 1:
        return arguments[0] ** arguments[1].numerator
    if isinstance(expression, sympy.binomial) and min(arguments) >= 0:
        return Fraction(comb(*map(int, arguments)))
    try:
        value = expression.func(*[Integer(a.numerator) / a.denominator for a in arguments])
    except ValueError:
        value = sympy.nan
    if not (arguments and value.is_Rational):
        raise ZeroDivisionError
    return _evaluate(value, values)
