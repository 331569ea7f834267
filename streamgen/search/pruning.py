"""The rules that a language has switched on, applied in order of cost."""

from functools import lru_cache

from streamgen.logic.clauses import Clause, Clauses
from streamgen.logic.clauses.canonical import Symmetries, canonical, is_canonical, normal_clause
from streamgen.search import rules
from streamgen.search.language import RULES, Language

_CACHED = 1 << 16


class Pruner:
    """Names the rule that deletes or hides a sentence. Get one from `pruner_for`."""

    def __init__(self, language: Language) -> None:
        self._language = language
        self._seed = language.seed
        self.active = frozenset(RULES) - language.disabled_rules
        self.symmetries = Symmetries(
            rename="isomorphic" in self.active,
            negate="negations" in self.active,
            flip="permuting-arguments" in self.active,
            split="quantifier-scope" in self.active,
        )
        # The paper's three symmetries, each on top of the one before.
        self.ladder = (
            ("isomorphic", self.symmetries._replace(negate=False, flip=False)),
            ("negations", self.symmetries._replace(flip=False)),
            ("permuting-arguments", self.symmetries),
        )
        self.deletes_clause = lru_cache(_CACHED)(self._deletes_clause)
        self._deletes_pair = lru_cache(2 * _CACHED)(self._judge_pair)
        self._deletes_whole = lru_cache(_CACHED)(self._judge_whole)

    def deletes(self, parent: Clauses, clause: Clause) -> str | None:
        """The rule against adding a clause, itself not deleted, to a parent that was kept."""
        if "decomposable" in self.active and rules.decomposable(self._seed + parent, clause):
            return "decomposable"
        for other in parent:
            if rule := self._deletes_pair(other, clause):
                return rule
        child = (*parent, clause)
        if not is_canonical(child, self.symmetries, self._seed):
            return next(r for r, some in self.ladder if not is_canonical(child, some, self._seed))
        # Proofs by cell graph cost several keys, which pays only if they prune a subtree.
        return self._deletes_whole(child) if len(child) < self._language.max_clauses else None

    def hides(self, clauses: Clauses) -> str | None:
        if "reflexive-atoms" in self.active and rules.reflexive_atoms(self._seed + clauses):
            return "reflexive-atoms"
        return None

    def has_no_model(self, clauses: Clauses) -> bool:
        return "tautologies" in self.active and rules.contradiction(self._seed + clauses)

    def is_normal(self, clause: Clause) -> bool:
        return normal_clause(clause, self.symmetries) == clause

    def _deletes_clause(self, clause: Clause) -> str | None:
        if "quantifier-scope" in self.active and rules.quantifier_scope(clause):
            return "quantifier-scope"
        for given in self._seed:
            if "subsumption" in self.active and rules.subsumption(given, clause):
                return "subsumption"
        (least,) = canonical((clause,), self.symmetries)
        if "tautologies" in self.active and rules.tautology(least):
            return "tautologies"
        return self._deletes_whole(canonical((clause,), self.symmetries, self._seed))

    def _judge_pair(self, one: Clause, other: Clause) -> str | None:
        both_ways = ((one, other), (other, one))
        if "subsumption" in self.active and any(rules.subsumption(*p) for p in both_ways):
            return "subsumption"
        if "trivial-constraints" in self.active and any(
            rules.trivial_constraint(*p) for p in both_ways
        ):
            return "trivial-constraints"
        if self._language.max_clauses > 2:
            return self._deletes_whole(canonical((one, other), self.symmetries, self._seed))
        return None

    def _judge_whole(self, clauses: Clauses) -> str | None:
        if self.has_no_model(clauses):
            return "tautologies"
        if "idle-parts" in self.active and rules.idle_part(self._seed, clauses):
            return "idle-parts"
        return None


@lru_cache(maxsize=2)
def pruner_for(language: Language) -> Pruner:
    return Pruner(language)
