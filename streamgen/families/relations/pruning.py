"""The rules that a language has switched on, applied in order of cost."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from streamgen.counting.graph.keys import own_key
from streamgen.families.relations.language import Language
from streamgen.families.relations.rules import RULES
from streamgen.families.relations.rules.by_key import CELL_GRAPH
from streamgen.families.relations.rules.rule import Rule
from streamgen.families.relations.rules.spellings import RENAMINGS
from streamgen.logic.clauses import Clause, Clauses
from streamgen.logic.clauses.canonical import Symmetries, canonical, extension_test

_CACHED = 1 << 16
_UNKNOWN = 255


@dataclass(frozen=True, slots=True, eq=False)
class Menu:
    """Clauses that are offered to many parents. What is learnt of them is kept by their places."""

    clauses: Sequence[Clause]


class Pruner:
    """Names the rule that deletes or hides a sentence. Get one from `pruner_for`."""

    def __init__(self, language: Language) -> None:
        self._seed, self._max_clauses = language.seed, language.max_clauses
        self._rules = [rule for rule in RULES if rule.name not in language.disabled_rules]
        self._of_extensions = [(rule, rule.extension) for rule in self._rules if rule.extension]
        self._of_pairs = [(rule, rule.pair) for rule in self._rules if rule.pair]
        self._of_subtrees = [(rule, rule.subtree) for rule in self._rules if rule.subtree]
        self._of_sentences = [(rule, rule.sentence) for rule in self._rules if rule.sentence]
        self.symmetries = self._symmetries(RULES)
        # The paper's three symmetries, each on top of those before it.
        self.ladder = [(r, self._symmetries(RULES[: RULES.index(r) + 1])) for r in RENAMINGS]
        self._has_keys = CELL_GRAPH in self._rules
        self._verdicts = [None, *self._rules]
        self.against_clause = lru_cache(_CACHED)(self._judge_clause)
        self._against_subtree = lru_cache(_CACHED)(self._judge_subtree)
        self._pair_verdicts = lru_cache(_CACHED // 8)(_blank_row)

    def judge(self, parent: Clauses, clause: Clause) -> Rule | None:
        """The first rule against adding a clause to a parent that was not deleted."""
        return self.against_clause(clause) or next(self.judge_each(parent, Menu((clause,)), [0]))

    def judge_each(
        self, parent: Clauses, menu: Menu, places: Iterable[int]
    ) -> Iterator[Rule | None]:
        """The same for some clauses of a menu, which `against_clause` has passed."""
        prefix, clauses = self._seed + parent, menu.clauses
        rows = [(other, self._pair_verdicts(other, menu)) for other in parent]
        extends = extension_test(parent, self.symmetries, self._seed)
        for place in places:
            clause = clauses[place]
            for rule, extension in self._of_extensions:
                if extension(prefix, clause):
                    yield rule
                    break
            else:
                for other, row in rows:
                    if row[place] == _UNKNOWN:
                        row[place] = self._verdicts.index(self._judge_pair(other, clause))
                    if verdict := row[place]:
                        yield self._verdicts[verdict]
                        break
                else:
                    judge = self._judge_child if extends(clause) else self._symmetry_against
                    yield judge(parent, clause)

    def _symmetry_against(self, parent: Clauses, clause: Clause) -> Rule:
        """The first rung of the ladder on which a child that is not canonical fails."""
        for rule, some in self.ladder[:-1]:
            if not extension_test(parent, some, self._seed)(clause):
                return rule
        return self.ladder[-1][0]

    def _judge_child(self, parent: Clauses, clause: Clause) -> Rule | None:
        seed, child = self._seed, (*parent, clause)
        if len(child) < self._max_clauses:
            # Only one clause or two are ever met again.
            judge = self._against_subtree if len(child) <= 2 else self._judge_subtree
            if rule := judge(child):
                return rule
        for rule, test in self._of_sentences:
            if test(seed + child):
                return rule
        return None

    def key(self, added: Clauses) -> bytes:
        """The cell-graph key of the seed with these clauses, which is empty if that rule is off."""
        return own_key(self._seed + added) if self._has_keys else b""

    def _symmetries(self, rules: Sequence[Rule]) -> Symmetries:
        turned_on = {rule.symmetry for rule in rules if rule in self._rules}
        return Symmetries(*(name in turned_on for name in Symmetries._fields))

    def _judge_clause(self, clause: Clause) -> Rule | None:
        for rule in self._rules:
            if rule.clause and rule.clause(self._seed, clause):
                return rule
        return self._against_subtree(canonical((clause,), self.symmetries, self._seed))

    def _judge_pair(self, one: Clause, other: Clause) -> Rule | None:
        for rule, test in self._of_pairs:
            if test(one, other) or test(other, one):
                return rule
        if self._max_clauses > 2:
            return self._against_subtree(canonical((one, other), self.symmetries, self._seed))
        return None

    def _judge_subtree(self, added: Clauses) -> Rule | None:
        for rule, test in self._of_subtrees:
            if test(self._seed, added):
                return rule
        return None


def _blank_row(_: Clause, menu: Menu) -> bytearray:
    """Make room for a clause's verdict beside each clause of the menu, as one byte each."""
    return bytearray((_UNKNOWN,)) * len(menu.clauses)


pruner_for = lru_cache(maxsize=2)(Pruner)
