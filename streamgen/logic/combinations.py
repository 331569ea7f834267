"""What a sentence has beyond C², and why some of it cannot be counted together."""

from streamgen.errors import InputError
from streamgen.logic.axioms import AXIOMS, asserted, axioms_of, is_axiom
from streamgen.logic.syntax import (
    Axiom,
    Order,
    Quantified,
    Residue,
    Sentence,
    Step,
    arities,
    is_ordered,
    walk,
)

_BY_ORDER = {
    "acyclic": "a second order, and two orders are #P₁-hard to count; for arcs that follow the "
    "order write V x V y {0}(x, y) -> x < y",
    "equivalence": "counted without an order; for a partition let {0} join each element to the "
    "next of its block: "
    "(V x V y {0}(x, y) -> x < y) & (V x E<=1 y {0}(x, y)) & (V x E<=1 y {0}(y, x))",
    "": "counted without an order; leave one of the two out, or for increasing trees write "
    "(V x V y {0}(x, y) -> y < x) & (V x (E y y < x) -> (E=1 y {0}(x, y)))",
}


def is_beyond(sentence: Sentence) -> bool:
    """Whether it has more than C², shorthands, weights and cardinality constraints."""
    return bool(sentence.is_unlabelled or sentence.is_any_order or sentence.evidence) or any(
        isinstance(part, Order | Step)
        or (isinstance(part, Quantified) and isinstance(part.quantifier, Residue))
        or is_axiom(part)
        for part in walk(sentence.formula)
    )


def check_combination(sentence: Sentence) -> None:
    """Raises `InputError`, with the reason and what would work, unless some method takes it."""
    if reason := _misplaced(sentence) or _clash(sentence):
        raise InputError(reason)


def _misplaced(sentence: Sentence) -> str | None:
    stated = list(asserted(sentence.formula))
    for part in walk(sentence.formula):
        if isinstance(part, Axiom) and is_axiom(part) and part not in stated:
            said = f"{part.name}({part.predicate})"
            return (
                f"{said} is under a negation, an 'or', an arrow or a count, and an axiom must be "
                f"joined to the whole sentence by &; count with and without {said}, and subtract"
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
        return (
            "an order leaves no two models isomorphic, so it does not go with unlabelled; leave "
            "that out, or for necklaces put the elements on permutation(B) & connected(B)"
        )
    if sentence.evidence and (sentence.is_unlabelled or has_order > sentence.is_any_order):
        return (
            "named elements have no place in an unlabelled count or in the fixed order; mark one "
            "by E=1 x Chosen(x), or count all the orders by adding '; any order'"
        )
    if len(axioms) > 1:
        one, other, *_ = axioms
        if sum("acyclic" in each for each in axioms.values()) > 1:
            return (
                "two acyclic relations are two orders, which are #P₁-hard to count; keep acyclic "
                f"for one, and put the other inside it, as in V x V y {other}(x, y) -> {one}(x, y)"
            )
        return (
            f"no method takes axioms on two predicates, here {one} and {other}; keep those of one, "
            "and give the other only graph, tournament, function, permutation or rules in C²"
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
