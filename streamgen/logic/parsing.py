"""Reads a sentence in any notation, with the weights and constraints that may follow it."""

import pkgutil
import re
from collections.abc import Iterator
from functools import cache

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedToken

from streamgen.logic.errors import InputError
from streamgen.logic.formulas import FormulaReader
from streamgen.logic.source import Source, unify_newlines
from streamgen.logic.syntax import And, Formula, Sentence, Weight
from streamgen.logic.tokens import Node, position_of, tokens_of
from streamgen.logic.weights import add_weights, parse_weight

MAX_LENGTH = 20_000
"""Characters in one sentence."""

DOMAIN_LINE = re.compile(r"(?m)^[^\S\n]*\w+[^\S\n]*=\s*(?P<size>[0-9]+|\{[^{}]*\})[^\S\n]*(#.*)?$")
"""The line that ends the formula of a .wfomcs file: `V = 7` or `people = {ann, bob}`."""

_EXPECTED = (
    ("NOT", "a formula"),
    ("VARIABLE", "a variable"),
    ("ARGUMENT", "a variable"),
    ("COMMA", "a comma or a closing bracket"),
    ("CONNECTIVE", "a connective"),
    ("COMPARISON", "a comparison"),
    ("N", "a number or n"),
    ("SIZE", "a size such as |P|"),
)


def parse(text: str) -> Sentence:
    """Read a sentence in any of the notations of docs/syntax.md.

    Raises:
        ParseError: The text is malformed.
        UnsupportedError: It is well formed, but outside C² or past a limit.
    """
    return parse_source(Source(unify_newlines(text)))


def parse_source(source: Source) -> Sentence:
    """As `parse`, for a text that knows its place in a file."""
    if len(source.text) > MAX_LENGTH:
        reason = f"the sentence's length is past the limit of {MAX_LENGTH} characters"
        raise source.unsupported(MAX_LENGTH, reason)
    reader = FormulaReader(source)
    (start, text), *statements = _split(source.text)
    formula = reader.read(_parse_chain(source, start, text))
    constraints: list[Formula] = []
    weights: dict[int, Weight] = {}
    for start, text in statements:
        if "|" in text:
            constraints.append(reader.read(_parse_chain(source, start, text)))
        elif re.match(r"~?\s*\w+\s*\([^=]*$", text):
            reason = "evidence about named elements is not supported: a sentence has no constants"
            raise source.unsupported(start, reason)
        else:
            try:
                weights[start] = parse_weight(text)
            except InputError as error:
                raise source.malformed(start, str(error)) from None
    for name, position in reader.sized.items():
        if name not in reader.arities:
            reason = f"{name} has a cardinality constraint but occurs in no atom"
            raise source.malformed(position, reason)
        if not reader.arities[name]:
            reason = f"{name} takes no arguments, so it is true or false and has no size"
            raise source.unsupported(position, reason)
    if constraints:
        parts = formula.parts if isinstance(formula, And) else (formula,)
        formula = And((*parts, *constraints))
    return _weigh(source, Sentence(formula), weights)


def _weigh(source: Source, sentence: Sentence, weights: dict[int, Weight]) -> Sentence:
    for position, weight in weights.items():
        if any(weight.predicate == earlier.predicate for earlier in sentence.weights):
            raise source.malformed(position, f"{weight.predicate} already has a weight")
        try:
            sentence = add_weights(sentence, [weight])
        except InputError as error:
            raise source.malformed(position, str(error)) from None
    return sentence


def _split(text: str) -> Iterator[tuple[int, str]]:
    """Yield the formula, then each statement after it, with their positions.

    The formula ends at a semicolon or a domain line, and a statement with its line or at a
    semicolon. Comments and the domain line are blanked, so that positions stay as they were.
    """
    text = re.sub(r"#.*", lambda comment: " " * len(comment[0]), text)
    end = len(text)
    domain = DOMAIN_LINE.search(text)
    if domain and text[: domain.start()].strip():
        end = domain.start()
        text = text[:end] + " " * len(domain[0]) + text[domain.end() :]
    if semicolon := re.search(r"(?<!\\);", text[:end]):
        end = semicolon.start()
    yield 0, text[:end]
    for statement in re.finditer(r"[^\s;](\\;|[^;\n])*", text[end:]):
        yield end + statement.start(), statement[0].rstrip()


@cache
def _parser() -> Lark:
    grammar = pkgutil.get_data("streamgen.logic", "grammar.lark")
    assert grammar is not None
    return Lark(grammar.decode(), parser="lalr", maybe_placeholders=False)


def _parse_chain(source: Source, start: int, text: str) -> Node:
    text = " " * start + text.rstrip()
    try:
        tree: Tree[Token] = _parser().parse(text)
    except UnexpectedCharacters as error:
        raise _unexpected(source, text, error.pos_in_stream or 0, error.allowed) from None
    except UnexpectedToken as error:
        position = len(text) if error.token.type == "$END" else position_of(error.token)
        raise _unexpected(source, text, position, error.expected) from None
    for subtree in tree.iter_subtrees():
        brackets = [token for token in tokens_of(subtree) if token.type in ("OPEN", "CLOSE")]
        for opening, closing in zip(brackets[::2], brackets[1::2], strict=True):
            if opening + closing not in ("()", "[]", "{}"):
                reason = f"'{closing}' does not close '{opening}'"
                raise source.malformed(position_of(closing), reason)
    return tree.children[0]


def _unexpected(source: Source, text: str, position: int, allowed: set[str]) -> InputError:
    expected = next((words for name, words in _EXPECTED if name in allowed), "the end")
    complete = expected in ("a connective", "the end")
    found = re.match(r"\\?\w{1,20}|.", text[position:])
    if found is None:
        expected = "a closing bracket" if complete and "CLOSE" in allowed else expected
        return source.malformed(position, f"expected {expected}, but the sentence ends")
    if found[0] == "\ufffd":
        return source.malformed(position, "this byte is not UTF-8: save the file as UTF-8")
    if found[0] in ")]}" and complete:
        return source.malformed(position, f"'{found[0]}' closes no bracket")
    shown = f"'{found[0]}'" if found[0].isprintable() else ascii(found[0])
    return source.malformed(position, f"expected {expected}, found {shown}")
