"""What a search ranges over, and which rules prune it."""

from dataclasses import dataclass

from streamgen.logic.clauses import Clauses

RULES = (
    "decomposable",
    "tautologies",
    "isomorphic",
    "negations",
    "permuting-arguments",
    "reflexive-atoms",
    "subsumption",
    "trivial-constraints",
    "cell-graph",
    "quantifier-scope",
    "idle-parts",
)
"""The paper's nine rules in the order of its figures, then ours. `tautologies` includes
contradictions."""


@dataclass(frozen=True, slots=True)
class Language:
    """The limits on generated sentences. A seed's clauses and literals count against none."""

    unary: int = 1
    binary: int = 1
    max_clauses: int = 4
    max_clause_literals: int = 5
    max_literals: int | None = None
    max_k: int = 1
    max_counting_clauses: int = 2
    max_counting_literals: int = 1
    double_counting: bool = False
    seed: Clauses = ()
    disabled_rules: frozenset[str] = frozenset()

    @property
    def last_layer(self) -> int:
        longest = self.max_clauses * self.max_clause_literals
        return longest if self.max_literals is None else min(longest, self.max_literals)


PRESETS = {
    "paper-fo2": Language(max_clauses=2, max_literals=10, max_k=0, max_counting_clauses=0),
    "paper-c2": Language(max_clauses=2, max_literals=10),
}
