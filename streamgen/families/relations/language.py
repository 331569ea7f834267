"""What a search ranges over: its limits, and the clauses within them."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations
from math import comb

from streamgen.logic.clauses import (
    B_XX,
    B_XY,
    B_YY,
    EXISTS,
    FORALL,
    NO_QUANTIFIER,
    SHAPES,
    U_X,
    U_Y,
    Clause,
    Clauses,
    exactly,
    make_clause,
    make_literal,
    shape_of,
    to_formula,
)
from streamgen.logic.syntax import Sentence
from streamgen.logic.threshold import threshold

MOST_LITERALS = 255
"""A code keeps its number of literals in a byte."""


@dataclass(frozen=True, slots=True)
class Language:
    """The limits on generated sentences. A seed's clauses and literals count against none."""

    unary: int = 1
    binary: int = 1
    max_clauses: int = 4
    max_clause_literals: int = 5
    max_literals: int | None = None
    max_k: int = 1
    max_counting_clauses: int = 2
    max_counting_literals: int = 1
    double_counting: bool = False
    seed: Clauses = ()
    disabled_rules: frozenset[str] = frozenset()

    @property
    def last_layer(self) -> int:
        longest = self.max_clauses * self.max_clause_literals
        return longest if self.max_literals is None else min(longest, self.max_literals)


PRESETS = {
    "paper-fo2": Language(max_clauses=2, max_literals=10, max_k=0, max_counting_clauses=0),
    "paper-c2": Language(max_clauses=2, max_literals=10),
}


def prefixes(language: Language, size: int) -> list[tuple[int, int]]:
    """The quantifier prefixes that a clause of `size` literals may have."""
    quantifiers = [FORALL, EXISTS]
    if language.max_counting_clauses and size <= language.max_counting_literals:
        quantifiers += map(exactly, range(1, language.max_k + 1))
    return [
        (outer, inner)
        for outer in quantifiers
        for inner in (NO_QUANTIFIER, *quantifiers)
        if language.double_counting or min(outer, inner) < EXISTS or max(outer, inner) == EXISTS
    ]


def language_threshold(language: Language) -> int:
    """The number of terms in which its seed's numbers, and each k from 2, have room to show."""
    most = min(language.max_counting_clauses, language.max_clauses, language.last_layer)
    arc = make_literal(0, B_XY, False)
    counting = (each for each in prefixes(language, 1) if max(each) > exactly(1))
    added = [(make_clause(*prefix, [arc]),) * most for prefix in counting]
    return max(threshold(Sentence(to_formula(each))) for each in [language.seed, *added])


@lru_cache(maxsize=256)
def estimate_clauses(language: Language, size: int) -> int:
    """An upper bound on the number of clauses of that size, without listing them."""
    return sum(comb(len(_literals(language, inner)), size) for _, inner in prefixes(language, size))


@lru_cache(maxsize=16)
def clauses_of_size(language: Language, size: int) -> list[Clause]:
    """In order, the clauses in which every quantified variable occurs."""
    return sorted(
        make_clause(outer, inner, body)
        for outer, inner in prefixes(language, size)
        for body in combinations(_literals(language, inner), size)
        if uses_its_variables(inner, bytes(body))
    )


def uses_its_variables(inner: int, literals: bytes) -> bool:
    shapes = set(map(shape_of, literals))
    if inner == NO_QUANTIFIER:
        return shapes <= {U_X, B_XX}
    return not (shapes <= {U_X, B_XX} or shapes <= {U_Y, B_YY})


def _literals(language: Language, inner: int) -> list[int]:
    return [
        make_literal(index, shape, negated)
        for shape in ((U_X, B_XX) if inner == NO_QUANTIFIER else range(len(SHAPES)))
        for index in range(language.unary if shape < B_XY else language.binary)
        for negated in (False, True)
    ]
