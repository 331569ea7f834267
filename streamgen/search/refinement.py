"""Growing sentences clause by clause, a layer being the total number of literals.

Generation is orderly: a child is kept only if it is its own canonical form, so each sentence is
made exactly once, from the parent that is its prefix. Sentences here leave out the seed.
"""

from collections import Counter
from functools import lru_cache
from typing import NamedTuple

from streamgen.counting.graph.keys import sentence_key
from streamgen.errors import InputError
from streamgen.logic.clauses import (
    Clause,
    Clauses,
    decode,
    encode,
    is_counting,
    predicate_mask,
    predicates_of,
)
from streamgen.search.language import Language
from streamgen.search.pool import clauses_of_size, estimate_clauses
from streamgen.search.pruning import pruner_for
from streamgen.search.rules import contradiction

_CLAUSES_PER_TASK = 2000

Candidate = tuple[bytes, bytes | None, str | None, bool]
"""Code, cell graph key, the rule that hides it, and whether it joins the frontier."""


class Task(NamedTuple):
    """Add to an encoded parent each clause in one of `parts` slices of the pool."""

    parent: bytes
    part: int
    parts: int


class Refined(NamedTuple):
    candidates: list[Candidate]
    """In order of simplicity."""
    deleted: dict[str, int]


def check_seed(language: Language) -> None:
    """Raises InputError if the seed uses more predicates than the language has, or has no model."""
    if not language.seed:
        return
    predicates = predicates_of(language.seed)
    for p in range(predicates.bit_length()):
        flag, letter, most = (
            ("--binary", "B", language.binary) if p % 2 else ("--unary", "U", language.unary)
        )
        if predicates >> p & 1 and p // 2 >= most:
            raise InputError(f"--seed uses {letter}{p // 2}, which needs {flag} {p // 2 + 1}")
    if contradiction(language.seed):
        raise InputError("--seed is a contradiction: no extension of it has a model")


def plan(language: Language, parent: bytes, layer: int) -> tuple[int, int]:
    """Into how many tasks a parent's children in a layer split, and roughly how many there are."""
    size = layer - parent[0]
    if layer == 0:
        return (1, 1) if language.seed and not size else (0, 0)
    if not 1 <= size <= language.max_clause_literals:
        return 0, 0
    estimate = estimate_clauses(language, size)
    return -(-estimate // _CLAUSES_PER_TASK), estimate


def refine(language: Language, layer: int, tasks: list[Task]) -> Refined:
    """Make the children that the tasks name, and apply every rule but the test for a known key."""
    if layer == 0:
        return Refined([(encode(()), search_key(language, ()), None, False)], {})
    pruner = pruner_for(language)
    candidates: list[Candidate] = []
    deleted: Counter[str] = Counter()
    for task in tasks:
        parent = decode(task.parent)
        for clause in _next_clauses(language, parent, layer - task.parent[0], task):
            if rule := pruner.deletes_clause(clause) or pruner.deletes(parent, clause):
                deleted[rule] += 1
                continue
            child = (*parent, clause)
            hidden = pruner.hides(child)
            if not hidden and pruner.has_no_model(child):
                deleted["tautologies"] += 1
                continue
            key = None if hidden else search_key(language, child)
            candidates.append((encode(child), key, hidden, len(child) < language.max_clauses))
    return Refined(candidates, dict(deleted))


def search_key(language: Language, clauses: Clauses) -> bytes | None:
    """The cell graph key of the seed with these clauses, unless that rule is off."""
    if "cell-graph" in language.disabled_rules:
        return None
    return sentence_key(predicates_of(language.seed + clauses), language.seed + clauses)


def _next_clauses(language: Language, parent: Clauses, size: int, task: Task) -> list[Clause]:
    pool = _normal_clauses(language, size)
    clauses = pool[len(pool) * task.part // task.parts : len(pool) * (task.part + 1) // task.parts]
    if sum(map(is_counting, parent)) >= language.max_counting_clauses:
        clauses = [clause for clause in clauses if not is_counting(clause)]
    if not parent:
        return clauses
    # A smaller clause that could have stood in the last one's place is never canonical after it.
    earlier = predicates_of(language.seed + parent[:-1]) or -1
    last = parent[-1]
    return [
        clause
        for clause in clauses
        if (clause > last or not predicate_mask(clause) & earlier) and clause not in parent
    ]


@lru_cache(maxsize=16)
def _normal_clauses(language: Language, size: int) -> list[Clause]:
    return list(filter(pruner_for(language).is_normal, clauses_of_size(language, size)))
