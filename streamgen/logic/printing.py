"""Prints sentences so that `parse` reads them back unchanged, in ASCII, Unicode or LaTeX."""

import re
from collections.abc import Iterable
from fractions import Fraction
from typing import Literal, TypeAlias

from streamgen.logic.glued import unglue
from streamgen.logic.syntax import (
    And,
    Atom,
    Axiom,
    Cardinality,
    Count,
    Equal,
    Formula,
    Iff,
    Implies,
    Not,
    Or,
    Order,
    Quantified,
    Quantifier,
    Residue,
    Sentence,
    Step,
    Truth,
    children,
    walk,
)

Notation: TypeAlias = Literal["ascii", "unicode", "latex"]

_SYMBOLS = (
    ("~", "¬", r"\neg "),
    ("&", "∧", r"\land"),
    ("|", "∨", r"\lor"),
    ("->", "⇒", r"\Rightarrow"),
    ("<->", "⇔", r"\Leftrightarrow"),
    ("V ", "∀", r"\forall "),
    ("E ", "∃", r"\exists "),
    ("true", "⊤", r"\top"),
    ("false", "⊥", r"\bot"),
    ("!=", "≠", r"\neq"),
    ("<=", "≤", r"\leq"),
    (">=", "≥", r"\geq"),
    ("mod", "mod", r"\bmod"),
)
_SPELLINGS = {
    notation: {row[0]: row[column] for row in _SYMBOLS}
    for column, notation in enumerate(("ascii", "unicode", "latex"))
}
_CONNECTIVES: dict[type, tuple[int, str]] = {
    Iff: (0, "<->"),
    Implies: (1, "->"),
    Or: (2, "|"),
    And: (3, "&"),
}
"""How tightly each binds, and its symbol."""


def format_sentence(sentence: Sentence, notation: Notation = "ascii") -> str:
    """Print a sentence with its weights, evidence and options.

    >>> from streamgen import parse
    >>> format_sentence(parse("for all x there is a unique y such that not xRy"), "unicode")
    '(∀x ∃=1 y ¬R(x, y))'
    """
    variables = (part.variable for part in walk(sentence.formula) if isinstance(part, Quantified))
    printer = _Printer(notation, set(variables))
    weights = (f"weight {w.predicate} = {w.true}, {w.false}" for w in sentence.weights)
    facts = (
        printer.spell("~") * (not fact.holds) + f"{printer.name(fact.predicate)}({fact.element})"
        for fact in sentence.evidence
    )
    options = {
        f"given {', '.join(facts)}": sentence.evidence,
        "any order": sentence.is_any_order,
        "unlabelled": sentence.is_unlabelled,
    }
    return "; ".join((printer.show(sentence.formula), *weights, *filter(options.get, options)))


class _Printer:
    def __init__(self, notation: Notation, variables: set[str]) -> None:
        self.variables = variables
        self.notation = notation
        self.spellings = _SPELLINGS[notation]

    def spell(self, symbol: str) -> str:
        return self.spellings.get(symbol, symbol)

    def show(self, formula: Formula, tightest_bracketed: int = -1) -> str:
        match formula:
            case Truth(value):
                return self.spell("true" if value else "false")
            case Atom(predicate, arguments):
                # Without brackets, `Ax` would be read back as A(x), and `FALSE` as a truth value.
                is_plain = not (arguments or unglue(predicate, self.variables))
                if is_plain and predicate.lower() not in ("true", "false"):
                    return self.name(predicate)
                return f"{self.name(predicate)}({', '.join(arguments)})"
            case Equal(left, right):
                return f"{left} = {right}"
            case Not(Equal(left, right)):
                return f"{left} {self.spell('!=')} {right}"
            case Order(left, comparison, right):
                return f"{left} {self.spell(comparison)} {right}"
            case Step(left, right, k, is_circular):
                return f"{left} = {right} + {k}" + f" {self.spell('mod')} n" * is_circular
            case Axiom(name, predicate):
                return f"{self.name(name)}({self.name(predicate)})"
            case Not(Order() | Step() as body):
                return f"{self.spell('~')}({self.show(body)})"
            case Not(body):
                return self.spell("~") + self.show(body, len(_CONNECTIVES))
            case Cardinality(summands, comparison, bound):
                sizes = _sum((c, f"|{self.name(name)}|") for c, name in summands)
                powers = [(c, {0: "", 1: "n"}.get(k, f"n^{k}")) for k, c in enumerate(bound)]
                return f"({sizes} {self.spell(comparison)} {_sum(reversed(powers))})"
            case Quantified():
                return f"({self.quantified(formula)})"
            case And(()) | Or(()):
                return self.show(Truth(isinstance(formula, And)))
        tightness, symbol = _CONNECTIVES[type(formula)]
        parts = (self.show(part, tightness) for part in children(formula))
        text = f" {self.spell(symbol)} ".join(parts)
        return f"({text})" if tightness <= tightest_bracketed else text

    def quantified(self, formula: Formula) -> str:
        prefix = []
        while isinstance(formula, Quantified):
            prefix.append(self.quantifier(formula.quantifier) + formula.variable)
            formula = formula.body
        body = self.show(formula, -1 if _is_flat(formula) else len(_CONNECTIVES))
        return " ".join(prefix) + (r"\; " if self.notation == "latex" else " ") + body

    def quantifier(self, quantifier: Quantifier) -> str:
        if isinstance(quantifier, Residue):
            bound = f"={quantifier.k} {self.spell('mod')} {quantifier.modulus}"
        elif isinstance(quantifier, Count):
            bound = f"{self.spell(quantifier.comparison)}{quantifier.k}"
        else:
            return self.spell(f"{quantifier} ")
        if self.notation == "latex":
            return rf"\exists^{{{bound}}} "
        return f"{self.spell('E ').strip()}{bound} "

    def name(self, predicate: str) -> str:
        if self.notation != "latex" or re.fullmatch(r"\w\d*'*|.*'", predicate):
            return predicate
        return r"\mathit{" + predicate.replace("_", r"\_") + "}"


def _is_flat(formula: Formula, tightest_bracketed: int = -1) -> bool:
    """Tell whether a formula prints without brackets, at which a quantifier's scope could end."""
    match formula:
        case Quantified() | Cardinality() | Axiom() | Not(Order() | Step()):
            return False
        case Not(body):
            return _is_flat(body, len(_CONNECTIVES))
    tightness, _ = _CONNECTIVES.get(type(formula), (len(_CONNECTIVES) + 1, ""))
    parts = children(formula)
    return tightness > tightest_bracketed and all(_is_flat(part, tightness) for part in parts)


def _sum(terms: Iterable[tuple[int | Fraction, str]]) -> str:
    text = ""
    for coefficient, unit in terms:
        if coefficient:
            size, divisor = abs(coefficient.numerator), coefficient.denominator
            text += " - " if coefficient < 0 else " + "
            text += unit if size == 1 and unit else f"{size}{unit}"
            text += f"/{divisor}" if divisor > 1 else ""
    return ("-" if text.startswith(" -") else "") + text[3:] or "0"
