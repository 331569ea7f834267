"""Taking the rules about words out of a sentence that also has binary predicates or evidence.

They become an automaton, the *guide*, which reads each element's cell as the elements are added
from left to right. Only the rest of the sentence is compiled to star types. A loop B(x, x) is part
of a cell, so a rule may speak of it as of a unary predicate.

>>> from streamgen import format_sentence, parse
>>> rest, guide = with_guide(parse("(V x U(x) -> B(x, x)) & (V x V y y = x + 1 -> U(x) | U(y))"))
>>> guide.automaton.size, "+" in format_sentence(rest)
(4, False)
"""

from dataclasses import replace
from typing import NamedTuple

from streamgen.counting.compile.automata import NEVER, Automaton
from streamgen.counting.compile.vocabulary import MAX_PREDICATES, Vocabulary
from streamgen.counting.compile.words import (
    TooManyCountsError,
    automaton_of,
    is_within_limits,
    large_counts,
)
from streamgen.logic.syntax import (
    And,
    Atom,
    Axiom,
    Cardinality,
    Formula,
    Implies,
    Order,
    Quantified,
    Sentence,
    arities,
    conjuncts,
    is_ordered,
    walk,
)

ORDERED = Quantified("V", "x", Order("x", "<=", "x"))
"""A conjunct that says nothing, but gives a sentence an order."""


class Guide(NamedTuple):
    automaton: Automaton
    predicates: tuple[str, ...]

    def following(self, state: int, vocabulary: Vocabulary, cell: int) -> int:
        atoms = (vocabulary.of_itself(Atom(name, ("x",)), cell) for name in self.predicates)
        letter = sum(holds << bit for bit, holds in enumerate(atoms))
        row = self.automaton.moves(state).items()
        return next((to for to, mask in row if mask >> letter & 1), NEVER)


def with_guide(sentence: Sentence) -> tuple[Sentence, Guide | None]:
    """Give the rest of a sentence, over the same predicates, and a guide if there is any rule."""
    parts = conjuncts(sentence.formula)
    rules = [part for part in parts if is_ordered(part) and _is_about_words(part)]
    known = arities(And(tuple(rules)))
    predicates = tuple(known)
    if not 0 < len(predicates) <= MAX_PREDICATES:
        return sentence, None
    try:
        guide = Guide(automaton_of(And(tuple(rules)), predicates), predicates)
    except TooManyCountsError:
        return sentence, None
    atoms = (Atom(name, ("x",) * arity) for name, arity in known.items())
    mentions = (Quantified("V", "x", Implies(atom, atom)) for atom in atoms)
    rest = And((*(part for part in parts if part not in rules), *mentions, ORDERED))
    return replace(sentence, formula=rest), guide


def _is_about_words(conjunct: Formula) -> bool:
    """Large counts stay behind, since star types carry them in their values and not in states."""
    parts = list(walk(conjunct))
    if any(isinstance(part, Cardinality | Axiom) for part in parts):
        return False
    variables = {len(set(part.arguments)) for part in parts if isinstance(part, Atom)}
    return variables == {1} and not large_counts(conjunct) and is_within_limits(conjunct)
