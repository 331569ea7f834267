"""Forms of the miner's sentences, cached by clause and by prefix.

`predicates` is always a `predicates_of` mask: the vocabulary that models range over.
"""

from functools import lru_cache

from streamgen.counting.compile.compiler import Compiler
from streamgen.counting.compile.forms import Form, multiply_forms
from streamgen.counting.compile.vocabulary import Vocabulary, vocabulary_of
from streamgen.logic.clauses import Clause, Clauses, to_formula


@lru_cache(maxsize=256)
def clause_vocabulary(predicates: int) -> Vocabulary:
    present = [p for p in range(predicates.bit_length()) if predicates >> p & 1]
    return vocabulary_of(
        tuple(f"U{p // 2}" for p in present if p % 2 == 0),
        tuple(f"B{p // 2}" for p in present if p % 2),
    )


def sentence_form(predicates: int, clauses: Clauses) -> Form:
    if not clauses:
        return _clause_form(predicates, None)
    last = _clause_form(predicates, clauses[-1])
    return multiply_forms(_prefix_form(predicates, clauses[:-1]), last) if clauses[1:] else last


_prefix_form = lru_cache(maxsize=1 << 8)(sentence_form)


@lru_cache(maxsize=1 << 13)
def _clause_form(predicates: int, clause: Clause | None) -> Form:
    return Compiler(clause_vocabulary(predicates)).form(to_formula((clause,) if clause else ()))
