"""Growing sentences clause by clause, a layer being the total number of literals.

Generation is orderly: a child is kept only if it is its own canonical form, so each sentence is
made exactly once, from the parent that is its prefix. Sentences here leave out the seed.
"""

from collections import Counter
from functools import lru_cache
from typing import NamedTuple

from streamgen.errors import InputError
from streamgen.logic.clauses import (
    Clause,
    Clauses,
    Definition,
    count_literals,
    encode,
    is_counting,
    listed,
    name_of,
    predicate_mask,
    predicates_of,
)
from streamgen.logic.clauses.canonical import normal_clause
from streamgen.search.language import Language, clauses_of_size, estimate_clauses
from streamgen.search.pruning import pruner_for
from streamgen.search.rules.by_key import contradiction
from streamgen.search.rules.rule import Rule

_CLAUSES_PER_SHARE = 2000

Candidate = tuple[bytes, bytes | None, bool]
"""Code; cell-graph key, or None if a rule hides it; and whether it joins the frontier."""


class Share(NamedTuple):
    """A parent's code, with one of `parts` slices of the clauses that could be added to it."""

    parent: bytes
    part: int
    parts: int


def check_seed(language: Language) -> None:
    """Raises InputError if the seed uses more predicates than the language has, or has no model."""
    for arity, flag, most in (1, "--unary", language.unary), (2, "--binary", language.binary):
        for p in listed(predicates_of(language.seed), arity):
            if p // 2 >= most:
                raise InputError(f"--seed uses {name_of(p)}, which needs {flag} {p // 2 + 1}")
    if language.seed and contradiction(language.seed):
        raise InputError("--seed is a contradiction: no extension of it has a model")


def plan(language: Language, parent: bytes, layer: int) -> tuple[int, int]:
    """Into how many shares a parent's children in a layer split, and roughly how many there are."""
    size = layer - Definition(parent).layer
    if layer == 0:
        return (1, 1) if language.seed and not size else (0, 0)
    if not 1 <= size <= language.max_clause_literals:
        return 0, 0
    estimate = estimate_clauses(language, size)
    return -(-estimate // _CLAUSES_PER_SHARE), estimate


def refine(
    language: Language, layer: int, shares: list[Share]
) -> tuple[list[Candidate], Counter[str]]:
    """The children that no rule deletes, simplest first, and a tally of all by their fates."""
    pruner = pruner_for(language)
    if layer == 0 and shares:
        return [(encode(()), pruner.key(()), False)], Counter(generated=1)
    candidates: list[Candidate] = []
    verdicts: Counter[Rule | None] = Counter()
    for share in shares:
        parent = Definition(share.parent).added
        for clause in _next_clauses(language, parent, layer - count_literals(parent), share):
            rule = pruner.judge(parent, clause)
            verdicts[rule] += 1
            if not rule or rule.effect == "hidden":
                child = (*parent, clause)
                key = None if rule else pruner.key(child)
                candidates.append((encode(child), key, len(child) < language.max_clauses))
    tally = Counter({rule.tally: count for rule, count in verdicts.items() if rule})
    return candidates, tally + Counter(generated=verdicts.total())


def _next_clauses(language: Language, parent: Clauses, size: int, share: Share) -> list[Clause]:
    every, (_, part, parts) = _normal_clauses(language, size), share
    clauses = every[len(every) * part // parts : len(every) * (part + 1) // parts]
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
    symmetries = pruner_for(language).symmetries
    return [c for c in clauses_of_size(language, size) if normal_clause(c, symmetries) == c]
