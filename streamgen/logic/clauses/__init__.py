"""Sentences of the paper's form (equation 2), in the compact shape that the search works on.

A clause is a byte string: its number of literals, its outer and inner quantifier, then its
literals in descending order. Byte strings hash, compare and rename (`bytes.translate`) in C, and
are their own stored form. Their order, shortest first, is the fixed order of the search.

A literal is `12 * index + 2 * shape + negated`, where the shape is one of `SHAPES`.
"""

from collections.abc import Iterable
from functools import lru_cache
from typing import TypeAlias

from streamgen.logic.printing import format_sentence
from streamgen.logic.syntax import (
    And,
    Atom,
    Count,
    Formula,
    Not,
    Or,
    Quantified,
    Quantifier,
    Sentence,
    connect,
)

Clause: TypeAlias = bytes
Clauses: TypeAlias = tuple[Clause, ...]

NO_QUANTIFIER, FORALL, EXISTS = 0, 1, 2
SHAPES = (
    ("U", ("x",)),
    ("U", ("y",)),
    ("B", ("x", "y")),
    ("B", ("y", "x")),
    ("B", ("x", "x")),
    ("B", ("y", "y")),
)
U_X, U_Y, B_XY, B_YX, B_XX, B_YY = range(6)
MAX_PREDICATES = 21
"""Of each arity, so that a literal fits in a byte."""
MAX_K = 255 - EXISTS
QUANTIFIERS: list[Quantifier | None] = [None, "V", "E", *(Count("=", k + 1) for k in range(MAX_K))]
"""The quantifier that each code stands for."""


def exactly(k: int) -> int:
    """The code of the quantifier E=k, for k from 1."""
    return EXISTS + k


def make_literal(index: int, shape: int, negated: bool) -> int:
    return 12 * index + 2 * shape + negated


def shape_of(literal: int) -> int:
    return literal % 12 // 2


def predicate_of(literal: int) -> int:
    """Number the literal's predicate: U0, B0, U1, B1, … are 0, 1, 2, 3, …"""
    return literal // 12 * 2 + (shape_of(literal) >= B_XY)


def arity_of(predicate: int) -> int:
    return 1 + predicate % 2


def name_of(predicate: int) -> str:
    return f"{'UB'[predicate % 2]}{predicate // 2}"


def make_clause(outer: int, inner: int, literals: Iterable[int]) -> Clause:
    body = sorted(set(literals), reverse=True)
    return bytes((len(body), outer, inner, *body))


def prefix_of(clause: Clause) -> tuple[int, int]:
    return clause[1], clause[2]


def literals_of(clause: Clause) -> bytes:
    return clause[3:]


def is_counting(clause: Clause) -> bool:
    return clause[1] > EXISTS or clause[2] > EXISTS


def count_literals(clauses: Clauses) -> int:
    return sum(clause[0] for clause in clauses)


@lru_cache(maxsize=1 << 16)
def predicate_mask(clause: Clause) -> int:
    """The set of a clause's predicates, one bit for each `predicate_of`."""
    return sum({1 << predicate_of(literal) for literal in literals_of(clause)})


def predicates_of(clauses: Clauses) -> int:
    mask = 0
    for clause in clauses:
        mask |= predicate_mask(clause)
    return mask


def listed(predicates: int, arity: int | None = None) -> list[int]:
    """The predicates in a `predicates_of` mask, or those of one arity."""
    present = (p for p in range(predicates.bit_length()) if predicates >> p & 1)
    return [p for p in present if arity in (None, arity_of(p))]


def encode(clauses: Clauses) -> bytes:
    """Serialise a sentence so that byte order is simplicity: literals, clauses, then the rest."""
    return bytes((count_literals(clauses), len(clauses))) + b"".join(clauses)


def decode(code: bytes) -> Clauses:
    """Reverse `encode`.

    >>> loop = make_clause(FORALL, NO_QUANTIFIER, [make_literal(0, B_XX, False)])
    >>> format_clauses(decode(encode((loop,))))
    '(V x B0(x, x))'
    """
    clauses, start = [], 2
    while start < len(code):
        clauses.append(code[start : start + 3 + code[start]])
        start += 3 + code[start]
    return tuple(clauses)


def to_formula(clauses: Clauses) -> Formula:
    return connect(And, map(_clause_formula, clauses))


def format_clauses(clauses: Clauses) -> str:
    """Print as the paper's authors' tools do: `(V x E=1 y ~B0(x, y)) & (E x U0(x))`."""
    return " & ".join(map(_format_clause, clauses))


def atom_of(literal: int) -> Atom:
    return Atom(name_of(predicate_of(literal)), SHAPES[shape_of(literal)][1])


def _clause_formula(clause: Clause) -> Formula:
    """Build a clause's formula, with the literals in the alphabetical order of their text."""
    literals = [(literal & 1, atom_of(literal)) for literal in literals_of(clause)]
    literals.sort(key=lambda each: (each[0], each[1].predicate, each[1].arguments))
    formula = connect(Or, (Not(atom) if is_negated else atom for is_negated, atom in literals))
    for code, variable in zip(reversed(prefix_of(clause)), "yx", strict=True):
        if quantifier := QUANTIFIERS[code]:
            formula = Quantified(quantifier, variable, formula)
    return formula


@lru_cache(maxsize=1 << 14)
def _format_clause(clause: Clause) -> str:
    return format_sentence(Sentence(_clause_formula(clause)))
