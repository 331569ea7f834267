"""Every parse of a name's phrases under grammar.lark, and what each says."""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from lark.load_grammar import load_grammar

from streamgen.names.earley import END, START, Forest, Grammar, Rule
from streamgen.names.meanings import MEANINGS
from streamgen.names.said import MeaninglessError, MisparsedError, Statement, UncountableError
from streamgen.names.tokens import Phrase
from streamgen.names.wording import Either, Wording

_MOST_PHRASES, _MOST_PARSES = 160, 200
_APART = (
    'the words do not fit together in any known way; give each condition its own "with" or "no"'
)


class StuckError(Exception):
    """No parse goes on with the phrase at this place, which may be the end."""

    def __init__(self, place: int, expected: Collection[str]) -> None:
        self.place, self.expected = place, expected
        """The symbols, and among them the kinds of phrase, that could stand there."""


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
    forest, walk = _forest(phrases, grammar_of(wording)), _Walk(_meanings_of(wording))
    try:
        found = [statements for (statements,) in walk.values(forest)]
    except RecursionError:
        raise UncountableError("the name is nested too deeply") from None
    telling = [each for each in walk.refusals if not isinstance(each, MisparsedError)]
    return [*found, *sorted(telling, key=str)] or [MeaninglessError(_APART)]


def _forest(phrases: Sequence[Phrase], grammar: Grammar) -> Forest:
    column = grammar.first(phrases[0].kind)
    if not column.takes(phrases[0].kind):
        raise StuckError(0, grammar.first().predicted)
    for place, phrase in enumerate(phrases, 1):
        ahead = phrases[place].kind if place < len(phrases) else END
        before, column = column, grammar.after(column, phrase.kind, phrase, ahead)
        if not (column.takes(ahead) if ahead else column.forest):
            column = grammar.after(before, phrase.kind)
            raise StuckError(place, {*column.waiting, *column.predicted})
    return column.forest


class _Walk:
    """Gives each node of a parse forest all its values: one for each way to parse its part."""

    def __init__(self, meanings: Mapping[str, Callable[..., Any]]) -> None:
        self._meanings = meanings
        self.refusals: list[MeaninglessError] = []
        self._known: dict[int, list[tuple[Any, ...]]] = {}

    def values(self, node: Forest | Phrase | None) -> list[tuple[Any, ...]]:
        """A rule's value is a tuple of one. A half-read rule's has those of its parts so far."""
        if node is None:
            return [()]
        if isinstance(node, Phrase):
            if node.kind[0] == "_":
                return [()]
            if isinstance(node.meaning, Either):
                return [(each,) for each in node.meaning.meanings]
            return [(node.meaning,)]
        if (found := self._known.get(id(node))) is not None:
            return found
        found = []
        for alias, left, right in node:
            starts, ends = self.values(left), self.values(right)
            for start in starts:
                for end in ends:
                    try:
                        parts = start + end
                        found.append(parts if alias is None else (self._meanings[alias](*parts),))
                    except MeaninglessError as error:
                        self.refusals.append(error)
                if len(found) > _MOST_PARSES:
                    raise UncountableError("this name has too many parses; part it with commas")
        self._known[id(node)] = found
        return found


@cache
def _meanings_of(wording: Wording) -> dict[str, Callable[..., Any]]:
    return {**MEANINGS, **wording.meanings}


@cache
def grammar_of(wording: Wording) -> Grammar:
    common = "" if wording.stands_alone else Path(__file__).with_name("grammar.lark").read_text()
    return _grammar(common + wording.rules)


@cache
def _grammar(text: str) -> Grammar:
    """Lark reads the rules, and writes out their optional parts and choices."""
    loaded, _ = load_grammar(text, "grammar.lark", [], False)  # type: ignore[no-untyped-call]
    _, rules, _ = loaded.compile([START], set())
    return Grammar(
        [
            Rule(str(e.origin.name), tuple(str(part.name) for part in e.expansion), str(e.alias))
            for e in rules
        ]
    )
