"""Puts any sentence into English word for word, with brackets wherever a scope could be unclear."""

from streamgen.logic.axioms import AXIOMS, asserted, first_order
from streamgen.logic.english.kinds import facts_of, kind_of
from streamgen.logic.printing import format_sentence
from streamgen.logic.syntax import (
    And,
    Atom,
    Axiom,
    Cardinality,
    Comparison,
    Count,
    Equal,
    Fact,
    Formula,
    Iff,
    Implies,
    Not,
    Or,
    Order,
    Quantified,
    Residue,
    Sentence,
    Step,
    Truth,
    arities,
    conjuncts,
    is_ordered,
    walk,
)

_HOW_MANY: dict[Comparison, str] = {
    "=": "exactly",
    "<": "fewer than",
    "<=": "at most",
    ">": "more than",
    ">=": "at least",
}
_WHERE = {"<": "before", "<=": "no later than", ">": "after", ">=": "no earlier than"}
_KINDS = {1: "set", 2: "relation", 0: "truth value"}


def structures_of(sentence: Sentence) -> str:
    """Say what the models are, to be followed by "in which" and the result of `say`."""
    choices = _listed(_choices(sentence) or ["nothing"])
    return f"{'weighted ' * bool(sentence.weights)}choices of {choices} on {_elements(sentence)}"


def objects_of(sentence: Sentence) -> str:
    """Describe the models in one phrase, which starts with their kind if an axiom gives it."""
    parts = conjuncts(sentence.formula)
    stated = [each for each in parts if isinstance(each, Axiom) and AXIOMS[each.name].objects]
    if not stated:
        return f"{structures_of(sentence)} in which {say(sentence.formula)}"
    name = stated[0].predicate
    words = {each: AXIOMS[each.name].objects for each in stated if each.predicate == name}
    implied = _kind(sentence, name)
    nouns = [each for each, word in words.items() if "{}" not in word and not implied][:1]
    adjectives = [each for each, word in words.items() if "{}" in word]
    kind = words[nouns[0]] if nouns else f"{implied or 'relation'}s"
    for each in reversed(adjectives):
        kind = words[each].format(kind)
    text = f"{'weighted ' * bool(sentence.weights)}{kind} {name} on {_elements(sentence)}"
    if others := _choices(sentence, name):
        text += f", each with a choice of {_listed(others)},"
    rest = tuple(each for each in parts if each not in nouns + adjectives)
    return f"{text} in which {say(And(rest))}" if rest else text.removesuffix(",")


def legend(sentence: Sentence) -> list[str]:
    parts = list(walk(sentence.formula))
    notes = []
    if len({part.variable for part in parts if isinstance(part, Quantified)}) > 1:
        notes.append("Two variables may stand for the same element.")
    if any(isinstance(part, Cardinality) for part in parts):
        notes.append("Bars give the number of elements in a set, or of pairs in a relation.")
    notes += dict.fromkeys(AXIOMS[p.name].note for p in parts if isinstance(p, Axiom))
    if any(isinstance(part, Step) and part.is_circular for part in parts):
        notes.append("Around the circle, the first element comes just after the last.")
    if sentence.is_any_order:
        notes.append("Each of the n! orders counts, as in WFOMC.")
    if sentence.is_unlabelled:
        notes.append("Choices that differ only in the names of the elements count once.")
    if sentence.evidence:
        given = (_fact(Atom(e.predicate, (e.element,)), e.holds) for e in sentence.evidence)
        notes.append(
            f"It is given that {_listed(list(given))}. Different names are different elements."
        )
    return list(filter(None, notes)) + [
        f"A choice's weight is multiplied by {weight.true} wherever {weight.predicate} holds, "
        f"and by {weight.false} wherever it fails."
        for weight in sentence.weights
    ]


def say(formula: Formula) -> str:
    """Say a whole sentence, with semicolons between its conjuncts."""
    parts = formula.parts if isinstance(formula, And) else ()
    return "; ".join(map(_say, parts or (formula,)))


def _choices(sentence: Sentence, left_out: str = "") -> list[str]:
    known = {name: arity for name, arity in arities(sentence.formula).items() if name != left_out}
    named = {name: kind for name in known if known[name] == 2 and (kind := _kind(sentence, name))}
    choices = [f"the {kind} {name}" for name, kind in named.items()]
    for arity, kind in _KINDS.items():
        if names := [name for name in known if known[name] == arity and name not in named]:
            choices.append(f"the {kind}{'s' * (len(names) > 1)} {_listed(names)}")
    return choices + ["a linear order"] * sentence.is_any_order


def _elements(sentence: Sentence) -> str:
    if is_ordered(sentence.formula) and not sentence.is_any_order:
        return "the elements 1, …, n"
    return f"n {'unlabeled' if sentence.is_unlabelled else 'labeled'} elements"


def _kind(sentence: Sentence, predicate: str) -> str | None:
    """Name the kind of a relation, unless its axioms and shorthands alone imply that kind."""
    stated = And(tuple(each for each in asserted(sentence.formula) if each.predicate == predicate))
    kind, said = (
        kind_of(facts_of(each, predicate) for each in _conjuncts(first_order(formula)))
        for formula in (sentence.formula, stated)
    )
    if kind == said:
        return None
    return "symmetric relation" if kind == "graph with loops allowed" else kind


def _conjuncts(formula: Formula) -> list[Formula]:
    match formula:
        case And(parts):
            return [each for part in parts for each in _conjuncts(part)]
        case Quantified("V", variable, body):
            return [Quantified("V", variable, each) for each in _conjuncts(body)]
    return [formula]


def _say(formula: Formula) -> str:
    match formula:
        case Truth(value):
            return "anything goes" if value else "the impossible holds"
        case (Atom() as atom) | Not(Atom() as atom):
            return _fact(atom, holds=atom is formula)
        case Equal() | Not(Equal()) | Cardinality():
            return format_sentence(Sentence(formula), "unicode").strip("()")
        case Order(left, comparison, right):
            return f"{left} comes {_WHERE[comparison]} {right}"
        case Step(left, right, k, is_circular):
            far = "just" if k == 1 else f"{k} places"
            return f"{left} comes {far} after {right}" + " around the circle" * is_circular
        case Axiom(name, predicate):
            return f"{predicate} is {AXIOMS[name].reading}"
        case Quantified(Residue(k, modulus), variable, body):
            many = ("even", "odd")[k % 2] if modulus == 2 else f"{k} modulo {modulus}"
            return f"the number of {variable} such that {_operand(body)} is {many}"
        case Not(Quantified("E", variable, body)):
            return f"there is no {variable} such that {_say(body)}"
        case Not(Quantified(Count("=", k), variable, body)) | Quantified(
            Count("!=", k), variable, body
        ):
            return f"the number of {variable} such that {_operand(body)} is not {k}"
        case Not(body):
            return f"it is false that {_operand(body)}"
        case And(()) | Or(()):
            return _say(Truth(isinstance(formula, And)))
        case And(parts):
            return " and ".join(map(_operand, parts))
        case Or(parts):
            return " or ".join(map(_operand, parts))
        case Implies(left, right):
            return f"if {_operand(left)}, then {_operand(right)}"
        case Iff(left, right):
            return f"{_operand(left)} exactly when {_operand(right)}"
        case Quantified("V", first, Quantified("V", second, body)) if first != second:
            return f"for all {first} and {second}, {_say(body)}"
        case Quantified(Count(comparison, k), variable, body):
            many = f"{_HOW_MANY[comparison]} {k} {variable}"
            return f"there {'is' if k == 1 else 'are'} {many} such that {_say(body)}"
        case Quantified("V", variable, body):
            return f"for every {variable}, {_say(body)}"
        case _:
            return f"there is some {formula.variable} such that {_say(formula.body)}"


def _operand(formula: Formula) -> str:
    is_plain = isinstance(formula, Truth | Fact | Axiom | Cardinality) or (
        isinstance(formula, Not) and isinstance(formula.body, Atom | Equal)
    )
    return _say(formula) if is_plain else f"({_say(formula)})"


def _fact(atom: Atom, holds: bool) -> str:
    if len(atom.arguments) == 1:
        return f"{atom.arguments[0]} is {'in' if holds else 'not in'} {atom.predicate}"
    arguments = f"({', '.join(atom.arguments)})" if atom.arguments else ""
    return f"{atom.predicate}{arguments} {'holds' if holds else 'fails'}"


def _listed(words: list[str]) -> str:
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else words[0]
