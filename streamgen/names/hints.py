"""The known phrases that are nearest to a word that was refused."""

from collections.abc import Collection, Iterable
from difflib import SequenceMatcher
from heapq import nlargest

from streamgen.names.tokens import Trie, american

_SHOWN = 4
_FORMS = {"DIGITS": "K", "SIZE": "2n+1", "RANGE": "[n]"}
"""Samples of the phrases that no table lists. K stands for a number."""


def phrases_in(trie: Trie, kinds: Collection[str] | None = None) -> list[str]:
    """List a table's phrases, or those of some kinds, the shortest first."""
    found, nodes = [], [("", trie)]
    for text, node in nodes:
        nodes += ((f"{text} {word}", rest) for word, rest in node.items() if word)
        if "" in node and (kinds is None or node[""][0] in kinds):
            found.append(text.lstrip().replace("#", "K").replace("@", "{...}"))
    return found + [text for kind, text in _FORMS.items() if kind in (kinds or ())]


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
