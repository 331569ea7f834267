"""Every parse of a name's phrases under grammar.lark, by Earley's algorithm."""

from collections import ChainMap
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from copy import copy
from functools import cache
from itertools import product
from pathlib import Path
from typing import Any

from lark import Lark, Token, UnexpectedEOF, UnexpectedToken
from lark.grammar import Rule, Terminal
from lark.lexer import Lexer
from lark.parsers.earley_forest import TokenNode

from streamgen.names.meanings import MEANINGS
from streamgen.names.said import MeaninglessError, MisparsedError, Statement, UncountableError
from streamgen.names.tokens import Phrase
from streamgen.names.wording import Either, Wording

_MOST_PHRASES, _MOST_PARSES = 160, 200
_APART = (
    'the words do not fit together in any known way; give each condition its own "with" or "no"'
)
_NOTHING = "?"
"""A kind of phrase that fits nowhere, and before which every rule is tried."""


class StuckError(Exception):
    """No parse goes on with the phrase at this place, which may be the end."""

    def __init__(self, place: int, expected: Collection[str]) -> None:
        self.place, self.expected = place, expected
        """The kinds of phrase that could stand there."""


class _Given(Lexer):
    """The phrases, one at a time.

    Lark's Earley parser has no lookahead. So before each phrase, this leaves it only the rules
    that can start there, which makes it four times as fast.
    """

    def __init__(self, parser: Any, phrases: Sequence[Phrase] = (), rules: str = "") -> None:
        self._parser, self._phrases, self._rules = parser, phrases, rules

    def lex(self, *_: Any) -> Iterator[Token]:
        for place, phrase in enumerate(self._phrases):
            self._parser.predictions = _rules_starting(self._rules, phrase.kind)
            yield Token(phrase.kind, phrase.meaning, place)
        self._parser.predictions = _rules_starting(self._rules, "")


def parses_of(
    phrases: Sequence[Phrase], wording: Wording
) -> list[list[Statement] | MeaninglessError]:
    """List what each parse says, and then why others mean nothing.

    Raises:
        StuckError: There is no parse.
        UncountableError: The phrases or their parses are too many.
    """
    if len(phrases) > _MOST_PHRASES:
        raise UncountableError(f"a name has at most {_MOST_PHRASES} phrases")
    rules = _rules_of(wording)
    try:
        forest = _forest(phrases, rules)
    except UnexpectedToken as error:
        place = error.token.start_pos or 0
        raise StuckError(place, _expected_after(phrases[:place], rules)) from None
    except UnexpectedEOF:
        raise StuckError(len(phrases), _expected_after(phrases, rules)) from None
    walk = _Walk(ChainMap(dict(wording.meanings), MEANINGS))
    try:
        found = [statements for (statements,) in walk.values(forest)]
    except RecursionError:
        raise UncountableError("the name is nested too deeply") from None
    telling = [each for each in walk.refusals if not isinstance(each, MisparsedError)]
    return [*found, *sorted(telling, key=str)] or [MeaninglessError(_APART)]


def rules_in(wording: Wording) -> list[tuple[str, tuple[str, ...]]]:
    """List a wording's rules, each as a symbol and what it stands for, with no optional part."""
    rules = _grammar(_rules_of(wording)).rules
    return [(str(e.origin.name), tuple(str(part.name) for part in e.expansion)) for e in rules]


def _forest(phrases: Sequence[Phrase], rules: str) -> Any:
    parser = copy(_grammar(rules).parser.parser)
    parser.predictions = _rules_starting(rules, phrases[0].kind)
    return parser.parse(_Given(parser, phrases, rules), "name")


def _expected_after(phrases: Sequence[Phrase], rules: str) -> set[str]:
    try:
        _forest([*phrases, Phrase(_NOTHING, None, 0, 0)], rules)
    except UnexpectedToken as error:
        return set(error.expected)
    raise AssertionError


class _Walk:
    """Gives each node of a parse forest all its values: one for each way to parse its part."""

    def __init__(self, meanings: Mapping[str, Callable[..., Any]]) -> None:
        self._meanings = meanings
        self.refusals: list[MeaninglessError] = []
        self._known: dict[int, list[tuple[Any, ...]]] = {}

    def values(self, node: Any) -> list[tuple[Any, ...]]:
        """A rule's value is a tuple of one. A half-read rule's has those of its parts so far."""
        if node is None:
            return [()]
        if isinstance(node, TokenNode):
            meaning = node.token.value
            if node.token.type.startswith("_"):
                return [()]
            return [
                (each,) for each in (meaning.meanings if isinstance(meaning, Either) else [meaning])
            ]
        if id(node) not in self._known:
            self._known[id(node)] = found = list(self._each(node))
            if len(found) > _MOST_PARSES:
                raise UncountableError("this name has too many parses; part it with commas")
        return self._known[id(node)]

    def _each(self, node: Any) -> Iterator[tuple[Any, ...]]:
        for way in node:
            for left, right in product(self.values(way.left), self.values(way.right)):
                if node.is_intermediate:
                    yield left + right
                    continue
                try:
                    yield (self._meanings[way.rule.alias](*left, *right),)
                except MeaninglessError as error:
                    self.refusals.append(error)


@cache
def _rules_of(wording: Wording) -> str:
    common = "" if wording.stands_alone else Path(__file__).with_name("grammar.lark").read_text()
    return common + wording.rules


@cache
def _grammar(rules: str) -> Any:
    options = {"ambiguity": "forest", "maybe_placeholders": False, "ordered_sets": False}
    return Lark(rules, start="name", lexer=_Given, **options)


@cache
def _rules_starting(rules: str, kind: str) -> dict[Any, list[Rule]]:
    """For each symbol, its rules that can start with a phrase of this kind, or be empty."""
    grammar, terminal = _grammar(rules), Terminal(kind)
    parser = grammar.parser.parser
    if kind == _NOTHING:
        return dict(parser.predictions)
    found: dict[Any, list[Rule]] = {origin: [] for origin in parser.predictions}
    for rule in grammar.rules:
        for symbol in rule.expansion:
            if terminal in parser.FIRST[symbol]:
                found[rule.origin].append(rule)
            elif symbol in parser.NULLABLE:
                continue
            break
        else:
            found[rule.origin].append(rule)
    return found
