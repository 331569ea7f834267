"""Compiling conjunctions of clauses, with a cache for each clause and each prefix.

`predicates` is always a bit set from `predicates_of`: the predicates that models range over.
"""

from functools import lru_cache

from streamgen.counting.compile.compiler import Compiler
from streamgen.counting.compile.signed_sums import SignedSum, multiply_sums
from streamgen.counting.compile.vocabulary import Vocabulary, vocabulary_of
from streamgen.logic.clauses import Clause, Clauses, listed, name_of, to_formula


@lru_cache(maxsize=256)
def clause_vocabulary(predicates: int) -> Vocabulary:
    return vocabulary_of(*(tuple(map(name_of, listed(predicates, arity))) for arity in (1, 2)))


def compile_clauses(predicates: int, clauses: Clauses) -> SignedSum:
    if not clauses:
        return _compile_clause(predicates, None)
    last = _compile_clause(predicates, clauses[-1])
    return multiply_sums(_compile_prefix(predicates, clauses[:-1]), last) if clauses[1:] else last


_compile_prefix = lru_cache(maxsize=1 << 8)(compile_clauses)


@lru_cache(maxsize=1 << 13)
def _compile_clause(predicates: int, clause: Clause | None) -> SignedSum:
    return Compiler(clause_vocabulary(predicates)).compile(to_formula((clause,) if clause else ()))
