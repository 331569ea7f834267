"""What the search does with one given sentence, worked out from the rules alone."""

from dataclasses import dataclass
from itertools import permutations
from typing import Literal

from streamgen.logic.clauses import (
    Clauses,
    count_literals,
    encode,
    format_clauses,
    is_counting,
    literals_of,
    predicates_of,
    prefix_of,
)
from streamgen.logic.clauses.canonical import canonical, normal_clause
from streamgen.search import rules
from streamgen.search.language import Language
from streamgen.search.pool import prefixes, uses_its_variables
from streamgen.search.pruning import pruner_for
from streamgen.search.refinement import search_key


@dataclass(frozen=True, slots=True)
class Fate:
    """A `candidate` is counted unless the store already has its key. Sentences include the seed."""

    outcome: Literal["outside", "deleted", "hidden", "candidate"]
    reason: str | None = None
    """Why it is outside the language, or the name of the rule."""
    form: Clauses = ()
    """The canonical form, in which the search meets it."""
    symmetry: str | None = None
    """The rule that replaces the sentence as given by its form, if they differ."""
    culprit: Clauses = ()
    """The prefix of the form that the rule deletes; the search never extends it."""
    witness: Clauses = ()
    """The clause that makes another redundant, the shorter equivalent, or the separate part."""
    code: bytes = b""
    key: bytes | None = None


def trace(language: Language, sentence: Clauses) -> Fate:
    """Follow a sentence through the search. It may spell out the seed or leave it implied."""
    pruner, seed = pruner_for(language), language.seed
    known = {normal_clause(clause, pruner.symmetries) for clause in seed}
    given = {normal_clause(clause, pruner.symmetries): clause for clause in sentence}
    clauses = tuple(clause for normal, clause in given.items() if normal not in known)
    if reason := _outside(language, clauses):
        return Fate("outside", reason)
    form = canonical(clauses, pruner.symmetries, seed)
    symmetry = None
    if set(form) != set(clauses):
        symmetry = next(
            rule
            for rule, symmetries in pruner.ladder
            if canonical(clauses, symmetries, seed) == form
        )
    for size, clause in enumerate(form):
        if rule := pruner.deletes_clause(clause) or pruner.deletes(form[:size], clause):
            prefix = form[: size + 1]
            witness = _witness(rule, seed, prefix)
            return Fate(
                "deleted", rule, seed + form, symmetry, seed + prefix, witness, encode(form)
            )
    if form and (rule := pruner.hides(form)):
        return Fate("hidden", rule, seed + form, symmetry, code=encode(form))
    if pruner.has_no_model(form):
        return Fate("deleted", "tautologies", seed + form, symmetry, seed + form, code=encode(form))
    return Fate(
        "candidate", None, seed + form, symmetry, code=encode(form), key=search_key(language, form)
    )


def _outside(language: Language, clauses: Clauses) -> str | None:
    predicates = predicates_of(language.seed + clauses)
    present = [p % 2 for p in range(predicates.bit_length()) if predicates >> p & 1]
    for flag, needed, most in (
        ("--unary", present.count(0), language.unary),
        ("--binary", present.count(1), language.binary),
        ("--max-clauses", len(clauses), language.max_clauses),
        (
            "--max-clause-literals",
            max((c[0] for c in clauses), default=0),
            language.max_clause_literals,
        ),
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


def _witness(rule: str, seed: Clauses, prefix: Clauses) -> Clauses:
    if rule == "decomposable":
        return prefix[-1:]
    if rule in ("subsumption", "trivial-constraints"):
        follows = rules.subsumption if rule == "subsumption" else rules.trivial_constraint
        pairs = permutations(seed + prefix, 2)
        return next(((one,) for one, other in pairs if other in prefix and follows(one, other)), ())
    return (rules.idle_part(seed, prefix) or ()) if rule == "idle-parts" else ()
