"""Forms and keys of the miner's sentences, cached by clause, by prefix and by term.

`predicates` is always a `predicates_of` mask: the vocabulary that models range over.
"""

from functools import lru_cache

from streamgen.counting.compiler import Compiler
from streamgen.counting.forms import Form, Term, collect, multiply_forms
from streamgen.counting.graphs import build_graph
from streamgen.counting.keys import digest, graph_key
from streamgen.counting.vocabulary import Vocabulary, vocabulary_of
from streamgen.logic.clauses import Clause, Clauses, to_formula

ZERO_KEY = digest([])
"""The key of a sentence whose cell graphs cancel: it has no model."""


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


@lru_cache(maxsize=1 << 14)
def sentence_key(predicates: int, clauses: Clauses) -> bytes:
    """The key of a sentence's signed sum of cell graphs. Equal keys mean equal spectra."""
    form = sentence_form(predicates, clauses)
    summands = collect(
        (key, coefficient * share)
        for term, coefficient in form.items()
        for key, share in _term_keys(predicates, term)
    )
    return digest(sorted(summands.items()))


_prefix_form = lru_cache(maxsize=1 << 8)(sentence_form)


@lru_cache(maxsize=1 << 13)
def _clause_form(predicates: int, clause: Clause | None) -> Form:
    return Compiler(clause_vocabulary(predicates)).form(to_formula((clause,) if clause else ()))


@lru_cache(maxsize=1 << 15)
def _term_keys(predicates: int, term: Term) -> list[tuple[bytes, int]]:
    graph = build_graph(clause_vocabulary(predicates), term)
    return [(graph_key(graph), 1)] if graph.weights else []
