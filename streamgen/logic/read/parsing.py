"""Reads a sentence in any notation, with the weights and constraints that may follow it."""

import re
from dataclasses import replace

from streamgen.errors import InputError, ParseError
from streamgen.logic.read import advice
from streamgen.logic.read.advice import with_property
from streamgen.logic.read.atoms import Atoms
from streamgen.logic.read.chains import read_chain
from streamgen.logic.read.items import NOTHING, Item
from streamgen.logic.read.precedence import conjoin
from streamgen.logic.read.scanner import Scanner
from streamgen.logic.read.scopes import resolve
from streamgen.logic.read.sets import counts_from_zero
from streamgen.logic.read.source import TOO_DEEP, Notes, Source, unify_newlines
from streamgen.logic.read.statements import Statements, split
from streamgen.logic.read.warnings import doubt_meaning, doubt_names
from streamgen.logic.read.weights import add_weights
from streamgen.logic.read.width import in_use, narrow
from streamgen.logic.syntax import (
    And,
    Evidence,
    Formula,
    Quantified,
    Sentence,
    Weight,
    arities,
    walk,
)

MAX_LENGTH = 20_000
"""Characters in one sentence."""
MAX_WARNINGS = 10
_AS_ASCII = {
    **{0xFEE0 + code: code for code in range(ord("!"), ord("~") + 1)},
    **dict.fromkeys([0x9, 0xA0, *range(0x2000, 0x200B), 0x202F, 0x205F, 0x3000], ord(" ")),
    **dict.fromkeys([0x2010, 0x2011, 0x2013], ord("-")),
}
"""The signs of an East Asian keyboard, and the spaces and dashes of a word processor."""


def parse(text: str) -> Sentence:
    """Read a sentence in any of the notations of docs/syntax.md.

    Raises:
        ParseError: The text is malformed.
        UnsupportedError: It is well formed, but outside our logic or past a limit.
    """
    return parse_source(Source(unify_newlines(text)))


def parse_source(source: Source, is_wfomc: bool = False) -> Sentence:
    """As `parse`, for a text that knows its place in a file, and perhaps that it is WFOMC's."""
    if len(source.text) > MAX_LENGTH:
        reason = f"the sentence's length is past the limit of {MAX_LENGTH} characters"
        # The error keeps its line, which may be megabytes long.
        raise replace(source, text=source.text[: 2 * MAX_LENGTH]).unsupported(MAX_LENGTH, reason)
    source = replace(source, text=source.text.translate(_AS_ASCII))
    statements = split(source, is_wfomc)
    # Our own notations stay ours, in a file of any name.
    has_problem = is_wfomc or statements.domain is not None
    notes = Notes(source, has_problem and advice.has_wfomc_quantifiers(source.text))
    notes.is_from_zero = counts_from_zero(statements.text)
    try:
        formula = _read_formula(notes, statements)
    except ParseError as error:
        raise with_property(error, notes) from None
    except RecursionError:
        # Words such as `both` nest without brackets, and are grouped before their depth is known.
        raise source.unsupported(0, TOO_DEEP) from None
    if notes.any_order_at is not None:
        if notes.order_at is not None:
            raise source.unsupported(max(notes.order_at, notes.any_order_at), advice.TWO_ORDERS)
        notes.warn(notes.any_order_at, advice.ANY_ORDER)
    sentence = Sentence(
        formula,
        is_unlabelled=statements.is_unlabelled,
        is_any_order=statements.is_any_order or notes.any_order_at is not None,
        evidence=_checked_evidence(source, formula, statements),
    )
    sentence = _weigh(source, sentence, statements.weights)
    doubt_names(notes, sentence)
    doubt_meaning(notes, sentence)
    if (domain := statements.domain) and not notes.is_wfomc:
        message = "this is read as the size of the domain"
        if domain["name"] in notes.predicates:
            remedy = f"for a weight write weight {domain[0].strip()}"
            notes.warn(domain.start("name"), f"{message}; {remedy}")
        elif domain["name"] in notes.variables:
            notes.warn(domain.start("name"), f"{message}; for a formula put it in brackets")
    return replace(sentence, warnings=tuple(dict.fromkeys(notes.warnings))[:MAX_WARNINGS])


def _read_formula(notes: Notes, statements: Statements) -> Formula:
    chains = _read_chains(notes, statements)
    if not notes.variables.issubset(notes.leading):
        # Some are quantified after their uses, which can only now be told from names.
        notes.leading, notes.warnings, notes.bare = [], [], {}
        notes.predicates, notes.functions = set(), {}
        chains = _read_chains(notes, statements)
    atoms = Atoms(notes)
    formulas = [*(resolve(atoms, chain) for chain in chains), *atoms.function_axioms()]
    formula = conjoin([x for f in formulas for x in (f.parts if isinstance(f, And) else (f,))])
    if NOTHING in walk(formula):
        reason = "a declaration such as f: V -> V stands by itself, set off by a comma"
        raise notes.source.malformed(0, reason)
    _check_sizes(notes, atoms.arities)
    return _in_two_variables(atoms, formula)


def _read_chains(notes: Notes, statements: Statements) -> list[list[Item]]:
    return [read_chain(Scanner(notes, statements.text[:end], at)) for at, end in statements.spans]


def _check_sizes(notes: Notes, known: dict[str, int]) -> None:
    for name, position in notes.sized.items():
        if name not in known:
            reason = (
                f"{name} has a cardinality constraint but occurs in no atom, so its arguments are "
                f"unknown; for any subset add forall x: {name}(x) or not {name}(x)"
            )
            raise notes.source.malformed(position, reason)
        if not known[name]:
            reason = f"{name} takes no arguments, so it is true or false and has no size"
            raise notes.source.unsupported(position, reason)


def _checked_evidence(
    source: Source, formula: Formula, statements: Statements
) -> tuple[Evidence, ...]:
    known, size = arities(formula), statements.domain["size"] if statements.domain else ""
    for at, fact in statements.evidence.items():
        if known.get(fact.predicate) != 1:
            reason = f"{fact.predicate} has evidence but is no unary predicate of the sentence"
            raise source.malformed(at, reason)
        if "{" in size and fact.element not in re.findall(r"\w+", size):
            raise source.malformed(at, f"{fact.element} is not an element of the domain")
    return tuple(dict.fromkeys(statements.evidence.values()))


def _in_two_variables(atoms: Atoms, formula: Formula) -> Formula:
    wide = [(part, at) for part, at in atoms.quantifiers if len(in_use(part)) > 2]
    if not wide:
        return formula
    formula = narrow(formula)
    left = [
        part for part in walk(formula) if isinstance(part, Quantified) and len(in_use(part)) > 2
    ]
    if not left:
        return formula
    part, at = next((each for each in wide if each[0] in left), wide[0])
    if part.variable not in atoms.notes.variables | atoms.notes.members:
        raise atoms.source.unsupported(at, advice.FUNCTION_AND_TWO)
    raise atoms.source.unsupported(at, advice.three_variables(part))


def _weigh(source: Source, sentence: Sentence, weights: dict[int, Weight]) -> Sentence:
    for position, weight in weights.items():
        if any(weight.predicate == earlier.predicate for earlier in sentence.weights):
            raise source.malformed(position, f"{weight.predicate} already has a weight")
        try:
            sentence = add_weights(sentence, [weight])
        except InputError as error:
            raise source.malformed(position, str(error)) from None
    return sentence
