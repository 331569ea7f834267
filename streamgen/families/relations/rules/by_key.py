"""Rules that rest on cell-graph keys: sentences with equal keys have equal spectra."""

from functools import lru_cache, reduce
from operator import and_

from streamgen.counting.graph.keys import ZERO_KEY, own_key, sentence_key
from streamgen.counting.models import Structures, ground_atoms
from streamgen.families.relations.rules.rule import Rule
from streamgen.logic.clauses import (
    Clause,
    Clauses,
    is_counting,
    literals_of,
    make_clause,
    predicate_mask,
    predicates_of,
    prefix_of,
)
from streamgen.logic.clauses.canonical import Symmetries, canonical

_SMALL_ATOMS = 12


def tautology(clause: Clause) -> bool:
    """A clause with the cell graphs of "true" has as many models as there are worlds.

    That takes in `V x E y B(x, y) | ~B(y, x)`, and no true body under a counting quantifier.
    """
    # Any renaming has the same answer, and the least one shares its key with the most clauses.
    (least,) = canonical((clause,), Symmetries())
    predicates = predicate_mask(least)
    return sentence_key(predicates, (least,)) == sentence_key(predicates, ())


def contradiction(clauses: Clauses) -> bool:
    """If the cell graphs cancel, the count is 0 for every n, and one more clause cannot cure it."""
    return own_key(clauses) == ZERO_KEY


def idle_part(seed: Clauses, clauses: Clauses) -> Clauses | None:
    """A clause whose removal, or a literal whose removal, leaves the key as it is can go.

    Removing a clause only adds models, and removing a literal under V and E only loses some. With
    equal counts the models are then the same, so the shorter sentence, returned, is equivalent.
    """
    whole = seed + clauses
    predicates = predicates_of(whole)
    own = [_small_clause_models(predicates, clause) for clause in whole]
    few = reduce(and_, own, -1)
    for i, clause in enumerate(clauses, len(seed)):
        others = reduce(and_, own[:i] + own[i + 1 :], -1)
        for replacement, models in _shortenings(predicates, clause):
            # Small models tell most sentences apart, far more cheaply than keys.
            if others & models != few:
                continue
            shorter = whole[:i] + replacement + whole[i + 1 :]
            if sentence_key(predicates, shorter) == sentence_key(predicates, whole):
                return shorter
    return None


@lru_cache(maxsize=1 << 12)
def _shortenings(predicates: int, clause: Clause) -> list[tuple[Clauses, int]]:
    body = b"" if is_counting(clause) or len(literals_of(clause)) < 2 else literals_of(clause)
    shorter = [(), *((make_clause(*prefix_of(clause), set(body) - {a}),) for a in body)]
    return [(each, _small_models(predicates, each)) for each in shorter]


def _small_models(predicates: int, clauses: Clauses) -> int:
    return reduce(and_, [_small_clause_models(predicates, clause) for clause in clauses], -1)


@lru_cache(maxsize=1 << 13)
def _small_clause_models(predicates: int, clause: Clause) -> int:
    return _small_structures(predicates).satisfying(clause)


@lru_cache(maxsize=256)
def _small_structures(predicates: int) -> Structures:
    n = next((n for n in (3, 2) if len(ground_atoms(predicates, n)) <= _SMALL_ATOMS), 1)
    return Structures(ground_atoms(predicates, n), n)


TAUTOLOGIES = Rule(
    "tautologies",
    "deleted",
    "models",
    "it has a clause that always holds, or it has no model",
    clause=lambda _, clause: tautology(clause),
    subtree=lambda seed, clauses: contradiction(seed + clauses),
    sentence=contradiction,
)
IDLE_PARTS = Rule(
    "idle-parts",
    "deleted",
    "models",
    "it is equivalent to the witness, which is shorter",
    subtree=idle_part,
    witness=idle_part,
)
# Its test needs the keys seen so far, so the dedupe stage makes it.
CELL_GRAPH = Rule(
    "cell-graph", "hidden", "labelled counts", "the witness is simpler and has the same cell graph"
)
