"""The rules that a language has switched on, applied in order of cost."""

from collections.abc import Sequence
from functools import lru_cache

from streamgen.counting.graph.keys import sentence_key
from streamgen.logic.clauses import Clause, Clauses, predicates_of
from streamgen.logic.clauses.canonical import Symmetries, canonical, is_canonical
from streamgen.search.language import Language
from streamgen.search.rules import RULES
from streamgen.search.rules.by_key import CELL_GRAPH
from streamgen.search.rules.rule import Rule
from streamgen.search.rules.spellings import RENAMINGS

_CACHED = 1 << 16


class Pruner:
    """Names the rule that deletes or hides a sentence. Get one from `pruner_for`."""

    def __init__(self, language: Language) -> None:
        self._seed, self._max_clauses = language.seed, language.max_clauses
        self._rules = [rule for rule in RULES if rule.name not in language.disabled_rules]
        self._of_extensions = [(rule, rule.extension) for rule in self._rules if rule.extension]
        self._of_sentences = [(rule, rule.sentence) for rule in self._rules if rule.sentence]
        self.symmetries = self._symmetries(RULES)
        # The paper's three symmetries, each on top of those before it.
        self.ladder = [(r, self._symmetries(RULES[: RULES.index(r) + 1])) for r in RENAMINGS]
        self._against_clause = lru_cache(_CACHED)(self._judge_clause)
        self._against_pair = lru_cache(2 * _CACHED)(self._judge_pair)
        self._against_subtree = lru_cache(_CACHED)(self._judge_subtree)

    def judge(self, parent: Clauses, clause: Clause) -> Rule | None:
        """The first rule against adding a clause to a parent that was not deleted."""
        if rule := self._against_clause(clause):
            return rule
        for rule, extension in self._of_extensions:
            if extension(self._seed + parent, clause):
                return rule
        for other in parent:
            if rule := self._against_pair(other, clause):
                return rule
        child = (*parent, clause)
        if not is_canonical(child, self.symmetries, self._seed):
            return next(r for r, some in self.ladder if not is_canonical(child, some, self._seed))
        if len(child) < self._max_clauses and (rule := self._against_subtree(child)):
            return rule
        for rule, test in self._of_sentences:
            if test(self._seed + child):
                return rule
        return None

    def key(self, added: Clauses) -> bytes:
        """The cell-graph key of the seed with these clauses, which is empty if that rule is off."""
        clauses = self._seed + added
        return sentence_key(predicates_of(clauses), clauses) if CELL_GRAPH in self._rules else b""

    def _symmetries(self, rules: Sequence[Rule]) -> Symmetries:
        turned_on = {rule.symmetry for rule in rules if rule in self._rules}
        return Symmetries(*(name in turned_on for name in Symmetries._fields))

    def _judge_clause(self, clause: Clause) -> Rule | None:
        for rule in self._rules:
            if rule.clause and rule.clause(self._seed, clause):
                return rule
        return self._against_subtree(canonical((clause,), self.symmetries, self._seed))

    def _judge_pair(self, one: Clause, other: Clause) -> Rule | None:
        for rule in self._rules:
            if rule.pair and (rule.pair(one, other) or rule.pair(other, one)):
                return rule
        if self._max_clauses > 2:
            return self._against_subtree(canonical((one, other), self.symmetries, self._seed))
        return None

    def _judge_subtree(self, added: Clauses) -> Rule | None:
        return next((r for r in self._rules if r.subtree and r.subtree(self._seed, added)), None)


pruner_for = lru_cache(maxsize=2)(Pruner)
