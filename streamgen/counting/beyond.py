"""Rewriting a sentence that goes beyond C² as one that is cheaper to count."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from math import factorial, perm, prod

from streamgen.counting.by_degree import ByDegree, by_degree
from streamgen.counting.compile.signed_sums import Summand
from streamgen.counting.compile.vocabulary import Vocabulary
from streamgen.counting.local.fragment import Local, local_form
from streamgen.logic.axioms import axioms_of
from streamgen.logic.combinations import check_combination, is_beyond
from streamgen.logic.syntax import (
    MAX_K,
    And,
    Atom,
    Axiom,
    Cardinality,
    Count,
    Fact,
    Formula,
    Iff,
    Implies,
    Not,
    Or,
    Quantified,
    Residue,
    Sentence,
    arities,
    conjuncts,
    free_variables,
    is_ordered,
    map_children,
    rename,
    walk,
)

_LARGE_MODULUS = 6
_FEW_PREDICATES = 7
_MAX_FORMULA_SIZE = 5000


def simplify(sentence: Sentence, terms: int) -> Iterator[tuple[Sentence | Local | ByDegree, int]]:
    """Yield what to count in place of a sentence, each with the n up to which it is equivalent.

    A little evidence and large moduli can be said in C², whose methods are faster. The caller
    multiplies by `evidence_factor`. Raises `InputError` for a combination that no method takes.
    """
    named = len(_evidence_classes(sentence)) if sentence.evidence else 0
    if named and named + len(arities(sentence.formula)) <= _FEW_PREDICATES:
        check_combination(sentence)
        sentence = sentence if is_beyond(plain := _evidence_as_sizes(sentence)) else plain
    if not is_beyond(sentence):
        shorter = _has_costly_degrees(sentence) and (by_degree(sentence) or local_form(sentence))
        yield shorter or sentence, terms
        return
    if (found := by_degree(sentence)) and found.is_quick(terms):
        yield found, terms
        return
    done = 0
    if not is_beyond(_residues_as_counts(sentence, 1, _LARGE_MODULUS)):
        while done < (reach := min(terms, MAX_K, max(10, 2 * done))):
            yield _residues_as_counts(sentence, reach, _LARGE_MODULUS), reach
            done = reach
    if done < terms:
        sentence = _residues_as_counts(sentence, terms, max(terms + 1, _LARGE_MODULUS))
        check_combination(sentence)
        local = local_form(sentence, by_degrees=True)
        yield local or replace(sentence, formula=_with_sides(without_definitions(sentence))), terms


def evidence_factor(sentence: Sentence, n: int) -> Fraction:
    """Give 1 over the number of ways to choose the named elements among n.

    By symmetry every choice has as many models, so all are counted together and then divided out.
    """
    classes = _evidence_classes(sentence)
    return Fraction(prod(map(factorial, classes.values())), perm(n, classes.total()) or 1)


def evidence_as_marks(sentence: Sentence, vocabulary: Vocabulary, summand: Summand) -> Summand:
    """Give each class of named elements a mark, which costs no cells. No element takes two."""
    if not (classes := _evidence_classes(sentence)):
        return summand
    indicators, counts = [], (*summand.mark_counts, *classes.values())
    for cell, stars in enumerate(summand.indicators):
        marks = [
            1 << mark
            for mark, facts in enumerate(classes if stars else (), len(summand.mark_counts))
            if all(vocabulary.of_itself(Atom(p, ("x",)), cell) == holds for p, holds in facts)
        ]
        indicators.append(stars | {((*s[:2], s[2] | mark), w) for s, w in stars for mark in marks})
    return Summand(tuple(indicators), counts, summand.constraints)


def _has_costly_degrees(sentence: Sentence) -> bool:
    """C² can count the preimages in a function and the wins in a tournament, but slowly.

    It is quick where a count leaves every element the same degree, or next to it.
    """
    parts = conjuncts(sentence.formula)
    if {"function", "tournament"}.isdisjoint(p.name for p in parts if isinstance(p, Axiom)):
        return False
    of_all = conjuncts(sentence.formula, under=("V",))
    return any(
        part not in of_all or (part.quantifier.comparison != "=" and part.quantifier.k > 1)
        for part in walk(sentence.formula)
        if isinstance(part, Quantified) and isinstance(part.quantifier, Count)
        if free_variables(part)
    )


def _evidence_as_sizes(sentence: Sentence) -> Sentence:
    """Give each class of named elements a new predicate, with a constraint on its size."""
    parts: list[Formula] = []
    earlier: list[Formula] = []
    for number, (facts, size) in enumerate(_evidence_classes(sentence).items()):
        named = Atom(f" named {number}", ("x",))
        atoms = (Atom(p, ("x",)) if holds else Not(Atom(p, ("x",))) for p, holds in sorted(facts))
        parts.append(Quantified("V", "x", Implies(named, And((*atoms, *earlier)))))
        parts.append(Cardinality(((1, named.predicate),), "=", (Fraction(size),)))
        earlier.append(Not(named))
    return replace(sentence, formula=And((sentence.formula, *parts)), evidence=())


def _evidence_classes(sentence: Sentence) -> Counter[frozenset[tuple[str, bool]]]:
    """Count the named elements by the facts that the evidence gives about them."""
    said: dict[str, set[tuple[str, bool]]] = {}
    for fact in sentence.evidence:
        said.setdefault(fact.element, set()).add((fact.predicate, fact.holds))
    return Counter(map(frozenset, said.values()))


def _residues_as_counts(sentence: Sentence, reach: int, least: int) -> Sentence:
    """Write `E=1 mod 7 y` as "exactly 1 or 8 or …", up to `reach`, for moduli from `least` on.

    A residue modulo m costs m star types, and an exact count one. Quantifiers nested deeper are
    left alone, since each count there would take a helper predicate.
    """

    def rewrite(part: Formula) -> Formula:
        if not (isinstance(part, Quantified) and free_variables(part)):
            return map_children(part, rewrite)
        if not isinstance(part.quantifier, Residue) or (m := part.quantifier.modulus) < least:
            return part
        counts = range(part.quantifier.k % m, max(m, reach + 1), m)
        return Or(tuple(replace(part, quantifier=Count("=", k)) for k in counts))

    return replace(sentence, formula=rewrite(sentence.formula))


def _with_sides(formula: Formula) -> Formula:
    """Add a proper 2-colouring of a bipartite relation, which its axiom's series divides out."""
    for predicate, axioms in axioms_of(formula).items():
        if "bipartite" in axioms:
            differ = Iff(Atom(" side", ("x",)), Not(Atom(" side", ("y",))))
            rule = Implies(Atom(predicate, ("x", "y")), differ)
            return And((formula, Quantified("V", "x", Quantified("V", "y", rule))))
    return formula


def without_definitions(sentence: Sentence) -> Formula:
    """Write out the predicates that a sentence defines, as in `V x V y P(x, y) <-> U(x) & x < y`.

    Each model has just one value for P, so no count changes, and the cells are fewer. The
    definition itself becomes a tautology, in which its other predicates still occur.
    """
    formula = sentence.formula
    kept = {w.predicate for w in sentence.weights} | {e.predicate for e in sentence.evidence}
    for part in walk(formula):
        if isinstance(part, Cardinality):
            kept.update(name for _, name in part.summands)
        elif isinstance(part, Axiom):
            kept.add(part.predicate)
    while found := next((d for d in _definitions(formula) if d[0].predicate not in kept), None):
        kept.add(found[0].predicate)
        written = _write_out(formula, *found)
        formula = written if sum(1 for _ in walk(written)) <= _MAX_FORMULA_SIZE else formula
    return formula


def _definitions(formula: Formula) -> Iterator[tuple[Atom, Formula]]:
    match formula:
        case And(parts):
            for part in parts:
                yield from _definitions(part)
        case Quantified("V", _, body):
            yield from _definitions(body)
        case Iff(left, right):
            for atom, meaning in (left, right), (right, left):
                if (
                    isinstance(atom, Atom)
                    and len(set(atom.arguments)) == len(atom.arguments)
                    and free_variables(meaning) <= set(atom.arguments)
                    and atom.predicate not in arities(meaning)
                    and not any(isinstance(p, Quantified | Axiom) for p in walk(meaning))
                ):
                    yield atom, meaning


def _write_out(formula: Formula, atom: Atom, meaning: Formula) -> Formula:
    if isinstance(formula, Atom) and formula.predicate == atom.predicate:
        return _renamed(meaning, dict(zip(atom.arguments, formula.arguments, strict=True)))
    return map_children(formula, lambda part: _write_out(part, atom, meaning))


def _renamed(formula: Formula, names: dict[str, str]) -> Formula:
    if isinstance(formula, Fact):
        return rename(formula, names)
    return map_children(formula, lambda part: _renamed(part, names))


def independent_parts(sentence: Sentence) -> list[Sentence]:
    """Split an ordered sentence into conjunctions with no predicate in common.

    Their counts multiply, whereas their states would if they were counted together.

    >>> from streamgen import parse
    >>> len(independent_parts(parse("(E x E y x < y & U(x)) & (E x W(x) & R(x)) & |R| = |W|")))
    2
    """
    if sentence.evidence or not is_ordered(sentence.formula):
        return [sentence]
    parts = conjuncts(sentence.formula)
    names = list(map(_predicates_in, parts))
    groups: list[set[str]] = []
    for own in filter(None, names):
        linked = own.union(*(group for group in groups if group & own))
        groups = [*(group for group in groups if not group & own), linked]
    if len(groups) < 2:
        return [sentence]
    return [
        Sentence(
            # A conjunct without predicates is true or false of n, so it may go with every group.
            And(tuple(part for part, own in zip(parts, names, strict=True) if own <= group)),
            tuple(weight for weight in sentence.weights if weight.predicate in group),
            is_any_order=sentence.is_any_order and group is groups[0],
        )
        for group in groups
    ]


def _predicates_in(formula: Formula) -> set[str]:
    sizes = (part for part in walk(formula) if isinstance(part, Cardinality))
    return {*arities(formula), *(name for size in sizes for _, name in size.summands)}
