"""The known phrases that are nearest to a word that was refused."""

from collections.abc import Callable, Collection, Iterable
from difflib import SequenceMatcher
from heapq import nlargest
from typing import Any

from streamgen.errors import ParseError
from streamgen.names.tokens import Trie, american

_SHOWN = 4
_FORMS = {"DIGITS": "K", "SIZE": "2n+1", "RANGE": "[n]"}
"""Samples of the phrases that no table lists. K stands for a number."""


class UnhintedError(ParseError):
    """A refusal that lacks its hint so far.

    A hint costs more than reading a name does, and most refusals give way to another reading.
    """

    def __init__(self, reason: str, hint: Callable[[], str], column: int, text: str) -> None:
        super().__init__(reason, None, column, text)
        self._hint = hint

    def hinted(self) -> ParseError:
        return ParseError(f"{self.reason} {self._hint()}", None, self.column, self.text)

    def __reduce__(self) -> str | tuple[Any, ...]:
        """Where Dask is imported, an error is pickled with its context, which may be this."""
        return self.hinted().__reduce__()


class Phrases:
    """A table's phrases, the shortest first."""

    def __init__(self, trie: Trie) -> None:
        self._listed: list[tuple[str, str]] = []
        nodes = [("", trie)]
        for text, node in nodes:
            nodes += ((f"{text} {word}", rest) for word, rest in node.items() if word)
            if "" in node:
                shown = text.lstrip().replace("#", "K").replace("@", "{...}")
                self._listed.append((node[""][0], shown))

    def every(self) -> list[str]:
        return [text for _, text in self._listed]

    def of_kinds(self, kinds: Collection[str]) -> list[str]:
        return [text for kind, text in (*self._listed, *_FORMS.items()) if kind in kinds]


def nearest(word: str, phrases: Iterable[str]) -> str:
    """A phrase is as near as its nearest word. Each such word is shown once, in a short phrase.

    >>> nearest("avoding", ["with", "avoiding", "that avoid", "which avoid"])
    '"avoiding", "that avoid", "with"'
    """
    matcher, shortest = SequenceMatcher(b=american(word)), dict[str, str]()
    for phrase in phrases:
        for each in phrase.split():
            shortest.setdefault(each, phrase)

    def likeness(each: str) -> float:
        matcher.set_seq1(each)
        return matcher.ratio()

    telling = [each for each in shortest if len(each) > 2 or len(word) < 4]
    best = dict.fromkeys(shortest[each] for each in nlargest(_SHOWN, telling or shortest, likeness))
    return ", ".join(f'"{each}"' for each in best)
