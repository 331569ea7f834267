"""Counting words: the models of a sentence with an order, whose predicates are unary or nullary.

The sentence is compiled straight to an automaton (`compile/words.py`). Star types would take three
for each "not both neighbours", and multiply them from conjunct to conjunct.

>>> from streamgen import parse
>>> no_101 = parse("V x U(x) | ~((E y x = y + 1 & U(y)) & (E y y = x + 1 & U(y)))")
>>> list(map(int, words_of(no_101).terms(6)))
[2, 4, 7, 12, 21, 37]
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import count
from math import factorial, prod
from typing import NamedTuple

from streamgen.counting.compile.automata import NEVER, Automaton
from streamgen.counting.compile.compiler import MAX_NULLARY_PREDICATES, OPPOSITE, assume
from streamgen.counting.compile.signed_sums import Summand
from streamgen.counting.compile.vocabulary import MAX_PREDICATES, Vocabulary, vocabulary_of
from streamgen.counting.compile.weighting import Weighting
from streamgen.counting.compile.words import (
    TooManyCountsError,
    automaton_of,
    is_within_limits,
    large_counts,
)
from streamgen.counting.graph.cells import NO_CELLS
from streamgen.counting.problem import Problem
from streamgen.counting.tables.transfer import Transfer
from streamgen.counting.tables.values import Value, Values
from streamgen.logic.syntax import (
    And,
    Atom,
    Cardinality,
    Formula,
    Iff,
    Quantified,
    Sentence,
    arities,
    evaluate,
    is_ordered,
    map_children,
    walk,
)

_MOST_CONSTRAINTS = 6
_MOST_COUNTED = 32


class _Case(NamedTuple):
    """The words that an automaton accepts and that meet some constraints, with a coefficient."""

    automaton: Automaton
    constraints: frozenset[Cardinality]
    coefficient: Fraction


class Words(NamedTuple):
    sentence: Sentence
    vocabulary: Vocabulary
    cases: list[_Case]

    def terms(self, terms: int) -> Iterator[Fraction]:
        weighting = Weighting(self.vocabulary, self.sentence.weights)
        parts = []
        for case in self.cases:
            transfer = self._transfer(case, terms)
            counts = map(transfer.values.read, transfer.sums(terms), count(1))
            parts.append((case.coefficient, counts))
        for n in range(1, terms + 1):
            total = sum(coefficient * weighting.read(next(part), n) for coefficient, part in parts)
            yield Fraction(total) * (factorial(n) if self.sentence.is_any_order else 1)

    def order_bound(self) -> int:
        """Bound the order of a recurrence for the terms without n!, or give 0 if unknown."""
        total = 1
        for case in self.cases:
            if case.constraints or (dimension := self._transfer(case, 1).dimension()) is None:
                return 0
            total += dimension
        return total

    def _transfer(self, case: _Case, terms: int) -> Transfer:
        summand, automaton = Summand((), (), case.constraints), case.automaton
        values = Values(Problem(self.vocabulary, summand, NO_CELLS, terms, beyond=self.sentence), 1)
        cells = (1 << self.vocabulary.cells) - 1
        atoms = [values.atoms[name] for name in self.vocabulary.unary]
        is_plain = not (case.constraints or self.sentence.weights)

        @lru_cache(maxsize=1 << 14)
        def weigh(mask: int, predicates: int) -> Value:
            """Add up a set of letters, of which the upper half have the last predicate."""
            if is_plain or not (mask and predicates):
                return values.one * mask.bit_count()
            half, (false, true) = 1 << predicates - 1, atoms[predicates - 1]
            low, high = mask & (1 << half) - 1, mask >> half
            return false * weigh(low, predicates - 1) + true * weigh(high, predicates - 1)

        def following(state: int) -> dict[int, Value]:
            row = automaton.moves(state).items()
            return {to: weigh(mask & cells, len(atoms)) for to, mask in row if to != NEVER}

        return Transfer(automaton.start, following, automaton.is_final, values)


def words_of(sentence: Sentence, counts_in_states: bool = False) -> Words | None:
    """Compile a sentence, or give None if it is not about words or is better left to star types.

    Large counts of elements become constraints, unless a recurrence needs the `counts_in_states`.
    """
    formula = sentence.formula
    if sentence.evidence or not is_ordered(formula) or 2 in arities(formula).values():
        return None
    if not is_within_limits(formula):
        return None
    formula = formula if counts_in_states else _counts_as_sizes(formula)
    known = arities(formula)
    nullary, unary = (tuple(name for name in known if known[name] == a) for a in range(2))
    if len(unary) > MAX_PREDICATES or len(nullary) > MAX_NULLARY_PREDICATES:
        return None
    sizes = list(dict.fromkeys(part for part in walk(formula) if isinstance(part, Cardinality)))
    if len(sizes) > _MOST_CONSTRAINTS:
        return None
    weights = {w.predicate: (w.false, w.true) for w in sentence.weights}
    cases: list[tuple[Formula, frozenset[Cardinality], Fraction]]
    cases = [(formula, frozenset(), Fraction(1))]
    undecided: list[Atom | Cardinality] = [*(Atom(name, ()) for name in nullary), *sizes]
    for closed in undecided:
        cases = [
            (rest, constraints | more, coefficient * factor)
            for whole, constraints, coefficient in cases
            for value, more, factor in _split(closed, weights)
            if evaluate(rest := assume(whole, closed, value), lambda _: None) is not False
        ]
    try:
        automata = {each: automaton_of(each, unary) for each in {case[0] for case in cases}}
    except TooManyCountsError:
        return None
    compiled = [_Case(automata[each], limits, factor) for each, limits, factor in cases]
    return Words(sentence, vocabulary_of(unary, ()), compiled)


def _split(
    closed: Atom | Cardinality, weights: dict[str, tuple[Fraction, Fraction]]
) -> list[tuple[bool, frozenset[Cardinality], int | Fraction]]:
    """List the truth values of a closed part, each with the constraints and factor that it brings.

    A constraint is an equation or an upper bound, and the words that fail it are all less the rest.
    """
    if isinstance(closed, Atom):
        false, true = weights.get(closed.predicate, (1, 1))
        return [(False, frozenset(), false), (True, frozenset(), true)]
    comparison = OPPOSITE.get(closed.comparison, closed.comparison)
    met = frozenset([replace(closed, comparison=comparison)])
    holds = comparison == closed.comparison
    return [(holds, met, 1), (not holds, frozenset(), 1), (not holds, met, -1)]


def _counts_as_sizes(formula: Formula) -> Formula:
    """Write `E=40 x φ(x)` as `|H| = 40`, where a conjunct defines H, if the counts are large.

    Each count multiplies the states, and a coefficient of a polynomial costs less than a state.
    """
    large = large_counts(formula)
    if prod(each.k + 1 for each in large.values()) <= _MOST_COUNTED:
        return formula
    if len(large) + len(arities(formula)) > MAX_PREDICATES:
        return formula
    names = {part: f" counted {number}" for number, part in enumerate(large)}

    def rewrite(part: Formula) -> Formula:
        if isinstance(part, Quantified) and (wanted := large.get(part)):
            return Cardinality(((1, names[part]),), wanted.comparison, (Fraction(wanted.k),))
        return map_children(part, rewrite)

    definitions = (
        Quantified("V", part.variable, Iff(Atom(name, (part.variable,)), rewrite(part.body)))
        for part, name in names.items()
    )
    return And((rewrite(formula), *definitions))
