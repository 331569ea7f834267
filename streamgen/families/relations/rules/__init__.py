"""The pruning rules. Of two that apply in the same way, the earlier one gets the credit."""

from streamgen.families.relations.rules import by_key, implications, products, spellings

RULES = (
    spellings.QUANTIFIER_SCOPE,
    *spellings.RENAMINGS,
    products.DECOMPOSABLE,
    products.REFLEXIVE_ATOMS,
    implications.SUBSUMPTION,
    implications.TRIVIAL_CONSTRAINTS,
    by_key.TAUTOLOGIES,
    by_key.IDLE_PARTS,
    by_key.CELL_GRAPH,
)
RULE_NAMES = tuple(rule.name for rule in RULES)
