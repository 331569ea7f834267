"""A formula for a sentence's a(n), derived from its cell graphs and checked against its terms."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import prod

import sympy
from sympy import Add, Expr, Integer, Rational, Symbol

from streamgen.counting.closed_form.arrangements import NoFormulaError
from streamgen.counting.closed_form.sums import N, at_most, graph_formula, multiply_powers
from streamgen.counting.compile.compiler import compile_sentence
from streamgen.counting.compile.weighting import Weighting
from streamgen.counting.graph.cells import build_graph
from streamgen.counting.spectrum import iter_terms
from streamgen.logic.combinations import is_beyond
from streamgen.logic.given import SentenceLike, as_sentence
from streamgen.logic.syntax import Sentence

MAX_GRAPHS = 16
MAX_LENGTH = 400
LEAST_CHECKED, MOST_CHECKED = 8, 12


@dataclass(frozen=True, slots=True)
class ClosedForm:
    """The right-hand side of a(n) = …, for all n ≥ 1, in which 0^0 is 1."""

    text: str
    """As `sympy.sympify` reads it."""
    latex: str


def find_formula(sentence: SentenceLike, known: Sequence[int | Fraction] = ()) -> ClosedForm | None:
    """None if there is no readable formula. It is checked against some `known` first terms too.

    Raises:
        InputError: the sentence is past a limit of the counter.
    """
    sentence = as_sentence(sentence)
    if is_beyond(sentence):
        return None
    for guarded in False, True:
        try:
            expression, carriers = _derive(sentence, guarded)
        except NoFormulaError:
            return None
        text = sympy.sstr(expression).replace("**", "^")
        if len(text) > MAX_LENGTH:
            return None
        least = LEAST_CHECKED + carriers
        terms = known[: max(least, MOST_CHECKED)]
        if len(terms) < least:
            terms = list(iter_terms(sentence, least))
        try:
            agrees = all(_evaluate(expression, {N: n}) == term for n, term in enumerate(terms, 1))
        except ZeroDivisionError:
            continue
        return ClosedForm(text, sympy.latex(expression)) if agrees else None
    return None


def _derive(sentence: Sentence, guarded: bool) -> tuple[Expr, int]:
    """The formula, and the most elements that outer counting quantifiers single out."""
    vocabulary, form, scale = compile_sentence(sentence)
    if any(summand.limits for summand in form):
        raise NoFormulaError
    weighting = Weighting(vocabulary, sentence.weights, frozenset(), 1, 0)
    total = Add(*[
        coefficient * graph_formula(graph, guarded)
        for summand, coefficient in at_most(MAX_GRAPHS, form.items())
        for graph in [build_graph(vocabulary, summand, weighting)]
    ])  # fmt: skip
    if not total.has(sympy.Sum):
        total = min(total, sympy.factor_terms(total), key=sympy.count_ops)
    atoms = dict.fromkeys(vocabulary.unary, N) | dict.fromkeys(vocabulary.binary, N**2)
    denominator = multiply_powers([(d, atoms[name]) for name, d in weighting.denominators.items()])
    carriers = max((sum(summand.targets) for summand in form), default=0)
    return Rational(scale.numerator, scale.denominator) * total / denominator, carriers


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
        return sum((_evaluate(summand, values | {index: k}) for k in indices), Fraction(0))
    arguments = [_evaluate(argument, values) for argument in expression.args]
    if expression.is_Add:
        return sum(arguments, Fraction(0))
    if expression.is_Mul:
        return prod(arguments, start=Fraction(1))
    if expression.is_Pow and arguments[1].denominator == 1:
        return arguments[0] ** arguments[1].numerator
    try:
        value = expression.func(*[Integer(a.numerator) / a.denominator for a in arguments])
    except ValueError:
        value = sympy.nan
    if not (arguments and value.is_Rational):
        raise ZeroDivisionError
    return _evaluate(value, values)
