"""What the search does with one given sentence, worked out from the rules alone."""

from itertools import permutations
from typing import Literal, NamedTuple

from streamgen.logic.clauses import (
    Clauses,
    Definition,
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
from streamgen.search.language import Language, prefixes, uses_its_variables
from streamgen.search.pruning import pruner_for
from streamgen.search.rules.rule import Rule


class Fate(NamedTuple):
    """A `candidate` is counted unless the store already has its key. Sentences include the seed."""

    outcome: Literal["outside", "deleted", "hidden", "candidate"]
    rule: str | None = None
    why: str | None = None
    form: Definition | None = None
    """The canonical form, in which the search meets it."""
    symmetry: str | None = None
    """The rule that replaces the sentence as given by its form, if they differ."""
    culprit: Clauses = ()
    """The prefix of the form that the rule deletes; the search never extends it."""
    witness: Clauses = ()
    key: bytes = b""


def trace(language: Language, sentence: Clauses) -> Fate:
    """Follow a sentence through the search. It may spell out the seed or leave it implied."""
    pruner, seed = pruner_for(language), language.seed
    known = {normal_clause(clause, pruner.symmetries) for clause in seed}
    given = {normal_clause(clause, pruner.symmetries): clause for clause in sentence}
    clauses = tuple(clause for normal, clause in given.items() if normal not in known)
    if reason := _outside(language, clauses):
        return Fate("outside", why=reason)
    form = canonical(clauses, pruner.symmetries, seed)
    fate = Fate("candidate", form=Definition(encode(form), seed))
    if set(form) != set(clauses):
        replacing = (r for r, some in pruner.ladder if canonical(clauses, some, seed) == form)
        fate = fate._replace(symmetry=next(replacing).name)
    for size in range(1, len(form) + 1):
        rule = pruner.judge(form[: size - 1], form[size - 1])
        if rule and (rule.effect == "deleted" or size == len(form)):
            fate = fate._replace(outcome=rule.effect, rule=rule.name, why=rule.why)
            met = form[:size]
            return fate._replace(culprit=seed + met, witness=_witness(rule, seed, met))
    return fate._replace(key=pruner.key(form))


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
