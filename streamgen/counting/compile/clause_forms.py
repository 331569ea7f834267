"""Forms of the miner's sentences, cached by clause and by prefix.

`predicates` is always a `predicates_of` mask: the vocabulary that models range over.
"""

from functools import lru_cache

from streamgen.counting.compile.compiler import Compiler
from streamgen.counting.compile.forms import Form, multiply_forms
from streamgen.counting.compile.vocabulary import Vocabulary, vocabulary_of
from streamgen.logic.clauses import Clause, Clauses, listed, name_of, to_formula


@lru_cache(maxsize=256)
def clause_vocabulary(predicates: int) -> Vocabulary:
    return vocabulary_of(*(tuple(map(name_of, listed(predicates, arity))) for arity in (1, 2)))


def sentence_form(predicates: int, clauses: Clauses) -> Form:
    if not clauses:
        return _clause_form(predicates, None)
    last = _clause_form(predicates, clauses[-1])
    return multiply_forms(_prefix_form(predicates, clauses[:-1]), last) if clauses[1:] else last


_prefix_form = lru_cache(maxsize=1 << 8)(sentence_form)


@lru_cache(maxsize=1 << 13)
def _clause_form(predicates: int, clause: Clause | None) -> Form:
    return Compiler(clause_vocabulary(predicates)).form(to_formula((clause,) if clause else ()))
