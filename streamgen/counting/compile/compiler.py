"""Compiling a closed formula to a signed sum, by inclusion and exclusion.

"Some y is a witness" is 1 minus "exactly 0 are", and every quantifier is such a combination of the
events "exactly k witnesses". One Boolean algebra serves three levels, and each quantifier goes up
one: masks for a body in x and y, indicators for a property of x, signed sums for a closed formula.

>>> some = Quantified("E", "x", Atom("U", ("x",)))  # All the worlds, less those without a U.
>>> sorted(compile_sentence(Sentence(some))[1].values())
[-1, 1]
"""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from itertools import product
from typing import Generic, NamedTuple, TypeVar

from streamgen.counting.compile.signed_sums import (
    MAX_MARKS,
    NOBODY,
    Indicator,
    SignedSum,
    Summand,
    add_indicators,
    add_sums,
    code_of,
    multiply_indicators,
    multiply_sums,
    residue_of,
    star_type,
    sum_of,
)
from streamgen.counting.compile.vocabulary import Vocabulary, ordered_vocabulary_of, vocabulary_of
from streamgen.errors import InputError
from streamgen.logic.axioms import first_order
from streamgen.logic.syntax import (
    COMPARE,
    MAX_K,
    MAX_STEP,
    And,
    Atom,
    Cardinality,
    Comparison,
    Count,
    Fact,
    Formula,
    Iff,
    Implies,
    Not,
    Or,
    Quantified,
    Residue,
    Sentence,
    Step,
    Truth,
    arities,
    free_variables,
    is_ordered,
    map_children,
    walk,
)

MAX_NULLARY_PREDICATES = 8
_LONG_MASK = 1 << 16
OPPOSITE: dict[Comparison, Comparison] = {"!=": "=", ">": "<=", ">=": "<"}
_T = TypeVar("_T")


class BooleanAlgebra(NamedTuple, Generic[_T]):
    one: _T
    add: Callable[[_T, _T, int], _T]
    multiply: Callable[[_T, _T], _T]

    def negate(self, value: _T) -> _T:
        return self.add(self.one, value, -1)

    def fold(self, formula: Formula, leaf: Callable[[Formula], _T]) -> _T:
        """Evaluate the connectives, and leave the rest to `leaf`. The commonest cases are first."""
        match formula:
            case Atom():
                return leaf(formula)
            case Not():
                return self.negate(self.fold(formula.body, leaf))
            case And(parts) | Or(parts):
                is_or, result = isinstance(formula, Or), self.one
                for part in parts:
                    value = self.fold(part, leaf)
                    result = self.multiply(result, self.negate(value) if is_or else value)
                    # Most cells fail an early clause of a long `ExactlyOne`.
                    if not result:
                        break
                return self.negate(result) if is_or else result
            case Truth(truth):
                return self.one if truth else self.negate(self.one)
            case Implies(left, right):
                return self.fold(Not(And((left, Not(right)))), leaf)
            case Iff(left, right):
                a, b = self.fold(left, leaf), self.fold(right, leaf)
                neither = self.multiply(self.negate(a), self.negate(b))
                return self.add(self.multiply(a, b), neither, 1)
            case _:
                return leaf(formula)

    def quantify(self, formula: Quantified, exactly: Callable[[int], _T]) -> _T:
        """Combine the events `exactly(k)`, that there are k witnesses, as the quantifier asks."""
        count = formula.quantifier
        if isinstance(count, Residue):
            if not 1 <= count.modulus <= MAX_K:
                raise InputError(f"a modulus is from 1 to {MAX_K}, and not {count.modulus}")
            return exactly(code_of(count))
        if not isinstance(count, Count):
            count = Count("=" if count == "V" else ">", 0)
        if count.k > MAX_K:
            raise InputError(f"a counting quantifier asks for {count.k}; the limit is {MAX_K}")
        comparison = OPPOSITE.get(count.comparison, count.comparison)
        total = self.negate(self.one)
        for k in range(count.k + 1):
            if COMPARE[comparison](k, count.k):
                total = self.add(total, exactly(k), 1)
        return total if comparison == count.comparison else self.negate(total)


def bit_sets(everything: int) -> BooleanAlgebra[int]:
    """Give the algebra of subsets. Every sum is 0 or 1 in each bit, so signs do not matter."""
    return BooleanAlgebra(everything, lambda a, b, _: a ^ b, int.__and__)


TRUTH_VALUES = bit_sets(1)


class Compiler:
    """Compiles formulas that `_name_nested_properties` has prepared and that lack nullary atoms."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        anybody = star_type(vocabulary.others)
        self._everything = Summand((anybody,) * vocabulary.cells)
        self._masks = bit_sets(vocabulary.everyone)
        self._indicators = BooleanAlgebra[Indicator](anybody, add_indicators, multiply_indicators)
        self._sums = BooleanAlgebra[SignedSum]({self._everything: 1}, add_sums, multiply_sums)

    def compile(self, formula: Formula) -> SignedSum:
        return self._sums.fold(formula, self._closed)

    def _closed(self, formula: Formula) -> SignedSum:
        if isinstance(formula, Cardinality):
            if formula.comparison in OPPOSITE:
                return self.compile(Not(replace(formula, comparison=OPPOSITE[formula.comparison])))
            return {self._everything._replace(constraints=frozenset([formula])): 1}
        assert isinstance(formula, Quantified)
        for part in walk(formula.body):
            if isinstance(part, Quantified | Cardinality) and not free_variables(part):
                true, false = (self.compile(assume(formula, part, v)) for v in (True, False))
                difference = multiply_sums(self.compile(part), add_sums(true, false, -1))
                return add_sums(false, difference, 1)
        witnesses = [
            self._indicator(_witnesses(formula), formula.variable, cell)
            for cell in range(self._vocabulary.cells)
        ]
        return self._sums.quantify(formula, lambda k: self._elements(witnesses, k))

    def _elements(self, witnesses: list[Indicator], k: int) -> SignedSum:
        """Compile "exactly k elements are witnesses", by putting a mark on each of them."""
        indicators = tuple(map(self._indicators.negate, witnesses))
        if k:
            indicators = tuple(
                rest | {((*star[:2], 1), weight) for star, weight in witness}
                for rest, witness in zip(indicators, witnesses, strict=True)
            )
        return sum_of([(Summand(indicators, (k,) if k else ()), 1)])

    def _indicator(self, formula: Formula, x: str, cell: int) -> Indicator:
        def leaf(part: Formula) -> Indicator:
            if isinstance(part, Quantified):
                if part.quantifier == "V" and self._fails_of_itself(part.body, cell):
                    return NOBODY
                mask = self._mask(_witnesses(part), x, cell)
                return self._indicators.quantify(part, lambda k: self._witnesses_in(mask, k))
            return self._indicators.one if self._mask(part, x, cell) else NOBODY

        return self._indicators.fold(formula, leaf)

    def _fails_of_itself(self, formula: Formula, cell: int) -> bool:
        """Tell whether a body fails at y = x. In a large vocabulary that saves most long masks."""

        def leaf(part: Formula) -> int:
            assert isinstance(part, Fact)
            return self._vocabulary.of_itself(part, cell)

        is_long = self._vocabulary.cells * self._vocabulary.two_tables >= _LONG_MASK
        return is_long and not TRUTH_VALUES.fold(formula, leaf)

    def _witnesses_in(self, mask: int, k: int) -> Indicator:
        """Give the indicator that the mask holds of exactly k elements y, x itself among them."""
        others = self._vocabulary.others
        if k < 0:
            code = code_of(replace(residue_of(k), k=residue_of(k).k - (mask > others)))
            return multiply_indicators(self._indicators.one, star_type(others, (mask, code)))
        k -= mask > others
        mask &= others
        if k == 0:
            return star_type(others ^ mask)
        return star_type(others, (mask, k)) if k > 0 and mask else NOBODY

    def _mask(self, formula: Formula, x: str, cell: int) -> int:
        def leaf(part: Formula) -> int:
            assert isinstance(part, Fact)
            return self._vocabulary.mask(part, x, cell)

        return self._masks.fold(formula, leaf)


def compile_sentence(
    sentence: Sentence, circle: int | None = None
) -> tuple[Vocabulary, SignedSum, Fraction]:
    """Give a sentence's vocabulary, its signed sum, and a factor by which to multiply the count.

    Nullary predicates are summed out, and only the `first_order` part of an axiom is compiled. A
    step round a circle leads back to its start only if the size of the `circle` is given.
    """
    formula = _name_nested_properties(first_order(sentence.formula))
    predicates = arities(formula)
    nullary, unary, binary = (tuple(p for p in predicates if predicates[p] == a) for a in range(3))
    vocabulary = vocabulary_of(unary, binary)
    if is_ordered(formula):
        steps = frozenset((s.k, s.is_circular) for s in walk(formula) if isinstance(s, Step))
        if not all(1 <= k <= MAX_STEP for k, _ in steps):
            raise InputError(f"a step is of 1 to {MAX_STEP} places")
        vocabulary = ordered_vocabulary_of(unary, binary, steps, circle)
    if len(nullary) > MAX_NULLARY_PREDICATES:
        raise InputError(f"too many nullary predicates: the limit is {MAX_NULLARY_PREDICATES}")
    weights = {w.predicate: (w.false, w.true) for w in sentence.weights if w.predicate in nullary}
    scale = Fraction(1)
    for false, true in weights.values():
        scale /= false.denominator * true.denominator
    compiler = Compiler(vocabulary)
    summands: SignedSum = {}
    for values in product((False, True), repeat=len(nullary)):
        case, weight = formula, 1 / scale
        for name, value in zip(nullary, values, strict=True):
            case = assume(case, Atom(name, ()), value)
            weight *= weights.get(name, (1, 1))[value]
        summands = add_sums(summands, compiler.compile(case), int(weight))
    return vocabulary, summands, scale


def assume(formula: Formula, part: Formula, value: bool) -> Formula:
    """Replace a closed part, wherever it occurs, by a truth value."""
    if formula == part:
        return Truth(value)
    return map_children(formula, lambda child: assume(child, part, value))


def _name_nested_properties(formula: Formula) -> Formula:
    """Replace each quantified property inside a body of two variables by a helper predicate.

    A conjunct defines each helper, so every model extends in exactly one way and no count
    changes. Helpers' names start with a space, which no user's can.
    """
    helpers: dict[Formula, Atom] = {}

    def rewrite(part: Formula, inside_pair: bool) -> Formula:
        if not isinstance(part, Quantified):
            return map_children(part, lambda child: rewrite(child, inside_pair))
        free = tuple(free_variables(part))
        part = replace(part, body=rewrite(part.body, bool(free)))
        if free and inside_pair:
            return helpers.setdefault(part, Atom(f" {len(helpers)}", free))
        return part

    main = rewrite(formula, False)
    definitions = (Quantified("V", h.arguments[0], Iff(h, part)) for part, h in helpers.items())
    return And((main, *definitions))


def sizes_as_quantifiers(formula: Formula) -> Formula:
    """Write each `|P| = k` of a unary P as `E=k x P(x)`, if there are several and marks suffice."""
    unary = {name for name, arity in arities(formula).items() if arity == 1}
    fixed = {
        part: Quantified(Count("=", int(k)), "x", Atom(name, ("x",)))
        for part in walk(formula)
        if isinstance(part, Cardinality) and part.comparison == "="
        if len(part.summands) == len(part.bound) == 1
        for factor, name in part.summands
        if name in unary
        and (k := Fraction(part.bound[0], factor)).denominator == 1
        and 0 <= k <= MAX_K
    }

    def rewrite(part: Formula) -> Formula:
        return fixed[part] if part in fixed else map_children(part, rewrite)

    rewritten = rewrite(formula)
    marks = sum(
        isinstance(part, Quantified) and isinstance(part.quantifier, Count)
        for part in walk(rewritten)
        if not free_variables(part)
    )
    return rewritten if len(fixed) > 1 and marks <= MAX_MARKS else formula


def _witnesses(formula: Quantified) -> Formula:
    """Give the formula whose witnesses a quantifier counts. `V` counts counter-examples."""
    return Not(formula.body) if formula.quantifier == "V" else formula.body
