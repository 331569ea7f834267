"""What the search does with one given sentence, worked out from the rules alone."""

from collections.abc import Callable
from itertools import permutations

from streamgen.families.relations.language import Language, prefixes, uses_its_variables
from streamgen.families.relations.pruning import pruner_for
from streamgen.families.relations.rules.rule import Rule
from streamgen.logic.clauses import (
    Clauses,
    count_literals,
    encode,
    format_clauses,
    is_counting,
    listed,
    literals_of,
    predicates_of,
    prefix_of,
)
from streamgen.logic.clauses.canonical import canonical, normal_clause
from streamgen.seam.definition import Definition
from streamgen.seam.family import Fate


def trace(language: Language, decode: Callable[[bytes], Definition], sentence: Clauses) -> Fate:
    """Follow a sentence through the search. It may spell out the seed or leave it implied."""
    pruner, seed = pruner_for(language), language.seed
    known = {normal_clause(clause, pruner.symmetries) for clause in seed}
    given = {normal_clause(clause, pruner.symmetries): clause for clause in sentence}
    clauses = tuple(clause for normal, clause in given.items() if normal not in known)
    if reason := _outside(language, clauses):
        return Fate("outside", why=reason)
    form = canonical(clauses, pruner.symmetries, seed)
    fate = Fate("candidate", form=decode(encode(form)))
    if set(form) != set(clauses):
        replacing = (r for r, some in pruner.ladder if canonical(clauses, some, seed) == form)
        fate = fate._replace(symmetry=next(replacing).name)
    for size in range(1, len(form) + 1):
        rule = pruner.judge(form[: size - 1], form[size - 1])
        if rule and (rule.effect == "deleted" or size == len(form)):
            fate = fate._replace(outcome=rule.effect, rule=rule.name, why=rule.why)
            met = form[:size]
            prefix = format_clauses(seed + met) if met != form else None
            witness = format_clauses(_witness(rule, seed, met)) or None
            return fate._replace(deleted_prefix=prefix, witness=witness)
    return fate


def _witness(rule: Rule, seed: Clauses, met: Clauses) -> Clauses:
    if rule.witness:
        return rule.witness(seed, met) or ()
    pairs = permutations(seed + met, 2)
    return next(((a,) for a, b in pairs if b in met and rule.pair and rule.pair(a, b)), ())


def _outside(language: Language, clauses: Clauses) -> str | None:
    predicates = predicates_of(language.seed + clauses)
    longest = max((len(literals_of(clause)) for clause in clauses), default=0)
    for flag, needed, most in (
        ("--unary", len(listed(predicates, 1)), language.unary),
        ("--binary", len(listed(predicates, 2)), language.binary),
        ("--max-clauses", len(clauses), language.max_clauses),
        ("--max-clause-literals", longest, language.max_clause_literals),
        ("--max-counting-clauses", sum(map(is_counting, clauses)), language.max_counting_clauses),
        ("--max-literals", count_literals(clauses), language.last_layer),
    ):
        if needed > most:
            return f"it needs {flag} {needed}, and the search has {most}"
    for clause in clauses:
        text = format_clauses((clause,))
        if prefix_of(clause) not in prefixes(language, clause[0]):
            return f"--max-k, --max-counting-literals or --double-counting rules out {text}"
        if not uses_its_variables(prefix_of(clause)[1], literals_of(clause)):
            return f"a quantified variable does not occur in {text}"
    return None
