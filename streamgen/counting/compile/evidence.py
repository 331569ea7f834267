"""Evidence, as a choice of elements to bear the names.

By symmetry, every way to give the names to elements has as many models. So the choices are counted
along with the models, and then divided out.
"""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from math import factorial, perm, prod

from streamgen.counting.compile.forms import Summand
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

_Profile = frozenset[tuple[str, bool]]
"""All that the evidence says of one named element."""


def profiles_of(sentence: Sentence) -> Counter[_Profile]:
    said: dict[str, set[tuple[str, bool]]] = {}
    for fact in sentence.evidence:
        said.setdefault(fact.element, set()).add((fact.predicate, fact.holds))
    return Counter(map(frozenset, said.values()))


def share_of_one_naming(profiles: Counter[_Profile], n: int) -> Fraction:
    return Fraction(prod(map(factorial, profiles.values())), perm(n, profiles.total()) or 1)


def evidence_as_sizes(sentence: Sentence) -> Sentence:
    """Each profile gets a helper predicate, for as many elements as have it."""
    parts: list[Formula] = []
    earlier: list[Formula] = []
    for number, (profile, size) in enumerate(profiles_of(sentence).items()):
        named = Atom(f" named {number}", ("x",))
        facts = (Atom(p, ("x",)) if holds else Not(Atom(p, ("x",))) for p, holds in sorted(profile))
        parts.append(Quantified("V", "x", Implies(named, And((*facts, *earlier)))))
        parts.append(Cardinality(((1, named.predicate),), "=", (Fraction(size),)))
        earlier.append(Not(named))
    return replace(sentence, formula=And((sentence.formula, *parts)), evidence=())


def evidence_as_tags(
    vocabulary: Vocabulary, summand: Summand, profiles: Counter[_Profile]
) -> Summand:
    """Each profile gets a tag, which costs no cells. An element takes at most one."""
    if not profiles:
        return summand
    locals_ = []
    for cell, local in enumerate(summand.locals):
        tags = [
            1 << tag
            for tag, profile in enumerate(profiles if local else (), len(summand.targets))
            if all(vocabulary.of_itself(Atom(p, ("x",)), cell) == holds for p, holds in profile)
        ]
        tagged = {((role[0], role[1], role[2] | tag), w) for role, w in local for tag in tags}
        locals_.append(local | tagged)
    return Summand(tuple(locals_), (*summand.targets, *profiles.values()), summand.limits)
