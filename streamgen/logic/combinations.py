"""Finds what a sentence has beyond C², and refuses the combinations that no method counts."""

from streamgen.errors import InputError
from streamgen.logic.axioms import AXIOMS, asserted, axioms_of, is_axiom
from streamgen.logic.syntax import (
    And,
    Axiom,
    Not,
    Order,
    Quantified,
    Residue,
    Sentence,
    Step,
    arities,
    conjuncts,
    is_ordered,
    walk,
)

_BY_ORDER = {
    "acyclic": "a second order, and two orders are #P₁-hard to count; if every arc is to follow "
    "the order, write V x V y {0}(x, y) -> x < y in its place",
    "equivalence": "counted without an order; a partition is also given by the arcs from each "
    "element to the next of its block, if the other rules can be said of those: "
    "(V x V y {0}(x, y) -> x < y) & (V x E<=1 y {0}(x, y)) & (V x E<=1 y {0}(y, x))",
    "": "counted without an order, and no method takes both",
}


def is_beyond(sentence: Sentence) -> bool:
    """Tell whether a sentence has more than C², shorthands, weights and cardinality constraints."""
    return bool(sentence.is_unlabelled or sentence.is_any_order or sentence.evidence) or any(
        isinstance(part, Order | Step)
        or (isinstance(part, Quantified) and isinstance(part.quantifier, Residue))
        or is_axiom(part)
        for part in walk(sentence.formula)
    )


def check_combination(sentence: Sentence) -> None:
    """Raise `InputError`, with the reason, unless some method can count the sentence."""
    if reason := _misplaced(sentence) or _clash(sentence):
        raise InputError(reason)


def _misplaced(sentence: Sentence) -> str | None:
    stated = list(asserted(sentence.formula))
    for part in walk(sentence.formula):
        if isinstance(part, Axiom) and is_axiom(part) and part not in stated:
            said = f"{part.name}({part.predicate})"
            # Without the conjunct, the models must still range over the predicate.
            parts = conjuncts(sentence.formula)
            rest = And(tuple(each for each in parts if each != Not(part)))
            is_difference = part not in walk(rest) and part.predicate in arities(rest)
            remedy = f"; count without ~{said}, then with {said}, and subtract"
            return (
                f"{said} is under a negation, an 'or', an arrow or a count, and an axiom must be "
                f"joined to the whole sentence by &{remedy * is_difference}"
            )
    known = arities(sentence.formula)
    for fact in sentence.evidence:
        if known.get(fact.predicate) != 1:
            return f"there is evidence on {fact.predicate}, which is no unary predicate of an atom"
    return None


def _clash(sentence: Sentence) -> str | None:
    axioms = axioms_of(sentence.formula)
    has_order = sentence.is_any_order or is_ordered(sentence.formula)
    if has_order and sentence.is_unlabelled:
        steps = [part for part in walk(sentence.formula) if isinstance(part, Order | Step)]
        is_circle = steps and all(isinstance(s, Step) and s.is_circular and s.k == 1 for s in steps)
        remedy = (
            "; for necklaces write Next(x, y) for y = x + 1 mod n, "
            "and add permutation(Next) & connected(Next)"
        )
        cause = "an order leaves no two models isomorphic, so it does not go with unlabelled"
        return cause + remedy if is_circle and not axioms else cause
    if sentence.evidence and sentence.is_unlabelled:
        return (
            "named elements have no place in an unlabelled count; mark one by E=1 x Chosen(x), "
            "and say of it what was given"
        )
    if sentence.evidence and has_order > sentence.is_any_order:
        return (
            "named elements have no place in the fixed order; for the first write x = 1, "
            "or to count all the n! orders add '; any order'"
        )
    if len(axioms) > 1:
        one, other, *_ = axioms
        if sum("acyclic" in each for each in axioms.values()) > 1:
            return "two acyclic relations are two orders, which are #P₁-hard to count"
        return (
            f"no method takes axioms on two predicates, here {one} and {other}; a second "
            "may only be a graph, a tournament, a function or a permutation, with rules in C²"
        )
    for predicate, names in axioms.items():
        if has_order:
            name = next(a.name for a in asserted(sentence.formula) if is_axiom(a))
            name = "acyclic" if "acyclic" in names else name
            return f"{name}({predicate}) is {_BY_ORDER.get(name, _BY_ORDER['']).format(predicate)}"
        if sentence.is_unlabelled:
            for name in sorted(name for name in names if not AXIOMS[name].has_unlabelled):
                able = ", ".join(a.name for a in AXIOMS.values() if a.worlds and a.has_unlabelled)
                return f"no method counts {name}({predicate}) unlabelled; these can be: {able}"
    return None
