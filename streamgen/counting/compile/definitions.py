"""Writes out the predicates that a sentence defines, as in `V x V y P(x, y) <-> U(x) & x < y`.

Each model has just one value for such a predicate, so no count changes, and the cells are fewer.
Programs that write sentences define many.
"""

from collections.abc import Iterator

from streamgen.logic.syntax import (
    And,
    Atom,
    Axiom,
    Cardinality,
    Fact,
    Formula,
    Iff,
    Quantified,
    Sentence,
    arities,
    free_variables,
    map_children,
    rename,
    walk,
)

_LARGEST = 5000
"""Parts in a formula that may still grow."""


def without_definitions(sentence: Sentence) -> Formula:
    """A definition itself becomes a tautology, in which its other predicates still occur."""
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
        formula = written if sum(1 for _ in walk(written)) <= _LARGEST else formula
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
