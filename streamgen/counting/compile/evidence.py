"""Evidence, as a choice of elements to bear the names.

By symmetry, every way to give the names to elements has as many models. So the choices are counted
along with the models, and then divided out.
"""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from math import factorial, perm, prod

from streamgen.counting.compile.signed_sums import Summand
from streamgen.counting.compile.vocabulary import Vocabulary
from streamgen.logic.syntax import (
    And,
    Atom,
    Cardinality,
    Formula,
    Implies,
    Not,
    Quantified,
    Sentence,
)

_Facts = frozenset[tuple[str, bool]]
"""All that the evidence says of one named element."""


def evidence_classes(sentence: Sentence) -> Counter[_Facts]:
    said: dict[str, set[tuple[str, bool]]] = {}
    for fact in sentence.evidence:
        said.setdefault(fact.element, set()).add((fact.predicate, fact.holds))
    return Counter(map(frozenset, said.values()))


def one_naming(classes: Counter[_Facts], n: int) -> Fraction:
    return Fraction(prod(map(factorial, classes.values())), perm(n, classes.total()) or 1)


def evidence_as_sizes(sentence: Sentence) -> Sentence:
    """Each profile gets a helper predicate, for as many elements as have it."""
    parts: list[Formula] = []
    earlier: list[Formula] = []
    for number, (facts, size) in enumerate(evidence_classes(sentence).items()):
        named = Atom(f" named {number}", ("x",))
        atoms = (Atom(p, ("x",)) if holds else Not(Atom(p, ("x",))) for p, holds in sorted(facts))
        parts.append(Quantified("V", "x", Implies(named, And((*atoms, *earlier)))))
        parts.append(Cardinality(((1, named.predicate),), "=", (Fraction(size),)))
        earlier.append(Not(named))
    return replace(sentence, formula=And((sentence.formula, *parts)), evidence=())


def evidence_as_marks(
    vocabulary: Vocabulary, summand: Summand, classes: Counter[_Facts]
) -> Summand:
    """Each profile gets a tag, which costs no cells. An element takes at most one."""
    if not classes:
        return summand
    indicators = []
    for cell, indicator in enumerate(summand.indicators):
        marks = [
            1 << mark
            for mark, facts in enumerate(classes if indicator else (), len(summand.mark_counts))
            if all(vocabulary.of_itself(Atom(p, ("x",)), cell) == holds for p, holds in facts)
        ]
        marked = {
            ((star[0], star[1], star[2] | mark), w) for star, w in indicator for mark in marks
        }
        indicators.append(indicator | marked)
    return Summand(
        tuple(indicators), (*summand.mark_counts, *classes.values()), summand.constraints
    )
