"""The whole way from a text to a `Sentence`. `parse_source` shows it, one step after another."""

import re
from dataclasses import replace

from streamgen.errors import InputError, ParseError
from streamgen.logic.read import advice
from streamgen.logic.read.chains import read_chains
from streamgen.logic.read.scopes import resolve
from streamgen.logic.read.sets import counts_from_zero
from streamgen.logic.read.source import TOO_DEEP, Notes, Source, unify_newlines
from streamgen.logic.read.statements import Statements, normalise, split
from streamgen.logic.read.warnings import warnings_for
from streamgen.logic.read.weights import add_weights
from streamgen.logic.read.width import in_use, is_wide, narrow
from streamgen.logic.syntax import Evidence, Formula, Sentence, Weight, arities, walk


def parse(text: str) -> Sentence:
    """Read a sentence in any of the notations of docs/syntax.md.

    Raises:
        ParseError: The text is malformed.
        UnsupportedError: It is well formed, but outside our logic or past a limit.
    """
    return parse_source(Source(unify_newlines(text)))


def parse_source(source: Source, is_wfomc: bool = False) -> Sentence:
    """Read a sentence that may come from a file. `is_wfomc` says that the file is a .wfomcs."""
    # 1. Normalise the text, and set weights, options and evidence apart from the formulas.
    source = normalise(source)
    statements = split(source, is_wfomc)
    # WFOMC's grammar applies only with its quantifiers, whatever the file is called.
    is_wfomc = (is_wfomc or bool(statements.domain)) and advice.has_wfomc_quantifiers(source.text)
    notes = Notes(source, is_wfomc, counts_from_zero(statements.text))
    try:
        # 2. Scan and parse each formula into a flat chain of items.
        chains = read_chains(notes, statements)
        # 3. Resolve scopes, precedence and the meaning of each leaf.
        formula = resolve(notes, chains)
        # 4. Check that the result is within our logic.
        _check_sizes(notes)
        formula = _in_two_variables(notes, formula)
    except ParseError as error:
        raise advice.with_property(error, notes) from None
    except RecursionError:
        # Words such as `both` nest without brackets, and are grouped before their depth is known.
        raise source.unsupported(0, TOO_DEEP) from None
    if notes.any_order_at is not None and notes.order_at is not None:
        raise source.unsupported(max(notes.order_at, notes.any_order_at), advice.TWO_ORDERS)
    sentence = Sentence(
        formula,
        is_unlabelled=statements.is_unlabelled,
        is_any_order=statements.is_any_order or notes.any_order_at is not None,
        evidence=_checked_evidence(source, formula, statements),
    )
    sentence = _with_weights(source, sentence, statements.weights)
    # 5. Warn of whatever may have been meant otherwise.
    return replace(sentence, warnings=warnings_for(notes, sentence, statements.domain))


def _check_sizes(notes: Notes) -> None:
    for name, position in notes.sized.items():
        if name not in notes.arities:
            reason = (
                f"{name} has a cardinality constraint but occurs in no atom, so its arguments are "
                f"unknown; for any subset add forall x: {name}(x) or not {name}(x)"
            )
            raise notes.source.malformed(position, reason)
        if not notes.arities[name]:
            reason = f"{name} takes no arguments, so it is true or false and has no size"
            raise notes.source.unsupported(position, reason)


def _in_two_variables(notes: Notes, formula: Formula) -> Formula:
    """Rewrite a formula with two variables, or refuse it at a quantifier that needs three."""
    formula = narrow(formula)
    if not is_wide(formula):
        return formula
    wide = [(part, at) for part, at in notes.quantifiers if len(in_use(part)) > 2]
    part, at = next((each for each in wide if each[0] in walk(formula)), wide[0])
    is_typed = part.variable in notes.variables | notes.members
    reason = advice.three_variables(part) if is_typed else advice.FUNCTION_AND_TWO
    raise notes.source.unsupported(at, reason)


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


def _with_weights(source: Source, sentence: Sentence, weights: dict[int, Weight]) -> Sentence:
    for position, weight in weights.items():
        if any(weight.predicate == earlier.predicate for earlier in sentence.weights):
            raise source.malformed(position, f"{weight.predicate} already has a weight")
        try:
            sentence = add_weights(sentence, [weight])
        except InputError as error:
            raise source.malformed(position, str(error)) from None
    return sentence
